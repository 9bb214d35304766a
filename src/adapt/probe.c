#include "adapt/probe.h"

#include "adapt/linear.h"
#include "adapt/refine.h"

enum
{
    /* The loss, beyond the goal, that is followed at any price, and the most
       that is followed while the work stays moderate: 1000 digits. */
    SURE_LOSS = 400,
    MOST_LOSS = 3400,
    MODERATE_WORK = 20000000,

    SHIFT_BITS = 48
};

/* Solves for a function until the mesh resolves it to `wanted` bits of its own
   scale. It was resolved to `known` bits before, or that is 0. */
static bg_status
resolve(bg_solver *solver, bg_function which, slong wanted, slong known)
{
    bg_resolution resolution = {which, bg_solver_scale(solver, which), wanted,
                                known, false};
    bg_joins joins = {.count = 0};
    bool changed;
    bg_status status =
        known > 0 ? bg_refine(solver, &changed, &resolution) : BG_OK;
    const bg_sampling sampling = {BG_ITERATE,
                                  bg_solver_scale(solver, BG_ITERATE), wanted,
                                  bg_linear_bits(solver, wanted)};

    for (changed = true; status == BG_OK && changed;)
    {
        status = bg_linear_solve(solver, &joins, which, &sampling);
        resolution.scale = bg_solver_scale(solver, which);
        resolution.known = resolution.wanted =
            FLINT_MIN(wanted, sampling.bits - bg_linear_guard(solver));
        if (status == BG_OK)
            status = bg_refine(solver, &changed, &resolution);
    }
    bg_joins_clear(&joins);
    return status;
}

/* Shifted slightly off resonance, a problem whose data are inconsistent has a
   solution that grows as the shift shrinks. */
static bg_status
test_consistency(bool *consistent, bg_solver *solver, const bg_mesh *start)
{
    slong sizes[2];
    bg_status status = BG_OK;

    bg_mesh_set(&solver->mesh, start);
    for (slong i = 0; status == BG_OK && i < 2; i++)
    {
        arb_one(solver->shift);
        arb_mul_2exp_si(solver->shift, solver->shift,
                        -2 * solver->formulas.length - (i + 1) * SHIFT_BITS);
        bg_mesh_outdate(&solver->mesh);
        status = resolve(solver, BG_STEP,
                         3L * SHIFT_BITS + 2 * solver->stiffness, 0);
        sizes[i] = bg_solver_scale(solver, BG_STEP).value;
    }
    *consistent = status == BG_OK && sizes[1] < sizes[0] + SHIFT_BITS / 2;
    return status;
}

static bg_status
diagnose(bg_solver *solver, const bg_mesh *start, slong loss)
{
    char cause[160] = "adding a constant to a solution gives another";
    bool consistent = false;

    if (!solver->formulas.floating)
        (void) snprintf(cause, sizeof cause,
                        "resonance: to %ld digits, the homogeneous problem "
                        "has a nonzero solution",
                        (long) (loss * 3 / 10));
    if (!solver->formulas.problem->linear)
        return bg_fail(
            solver->context, BG_NOT_UNIQUE,
            "no unique solution, as far as can be told: the one found is not "
            "isolated, lies at a fold or branch point, or is too ill "
            "conditioned to follow (linearised about it, %s)",
            cause);

    const bg_status status = test_consistency(&consistent, solver, start);

    if (status != BG_OK && !bg_solver_may_retry(solver, status))
        return status;
    return bg_fail(
        solver->context, BG_NOT_UNIQUE, "no unique solution (%s)%s", cause,
        status != BG_OK ? ""
        : consistent ? "; the data look consistent, so there are infinitely "
                       "many, none isolated: one more condition is needed"
                     : "; the data look inconsistent, so there is none");
}

static bool
is_hopeless(const bg_solver *solver, slong loss, slong goal)
{
    return solver->formulas.floating || loss >= goal + MOST_LOSS ||
           (loss >= goal + SURE_LOSS &&
            loss * bg_mesh_size(&solver->mesh) > MODERATE_WORK);
}

bg_status
bg_probe(bg_solver *solver, slong goal)
{
    slong assumed = solver->loss, known = BG_ROUGH;
    bg_mesh start = {NULL, 0, 0};

    bg_mesh_set(&start, &solver->mesh);

    bg_status status = resolve(solver, BG_PROBE, known, 0);

    while (status == BG_OK)
    {
        const slong wanted =
            BG_ROUGH + 2 * FLINT_MAX(solver->stiffness - 3, 0) + assumed;

        if (wanted > known)
        {
            status = resolve(solver, BG_PROBE, wanted, known);
            known = wanted;
            continue;
        }

        /* A response as large as the errors allow may be limited by them. */
        const slong seen =
            FLINT_MAX(bg_solver_scale(solver, BG_PROBE).value, 0);

        if (seen <= assumed + 6 && !solver->formulas.floating)
        {
            solver->loss = seen;
            break;
        }
        if (is_hopeless(solver, assumed, goal))
            status = diagnose(solver, &start, assumed);
        assumed = FLINT_MIN(seen > assumed + 12 ? seen + seen / 2 : seen,
                            goal + MOST_LOSS);
    }
    bg_mesh_clear(&start);
    return status;
}
