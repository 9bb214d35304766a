/* One step is solve, try and accept, in the order of this file; `take_step`
   puts them together. Only this file changes solver->known. */

#include "adapt/newton.h"

#include "adapt/refine.h"

enum
{
    /* An iterate that loses this many bits twice running is on its way to 0,
       which no relative accuracy can reach. */
    COLLAPSE_BITS = 16,

    STALLS = 8,       /* small corrections in a row that set no new record */
    COARSEN_EVERY = 4 /* steps, while the iterates are still far off */
};

void
bg_newton_assume(bg_solver *solver, slong accuracy)
{
    solver->known = (bg_convergence){accuracy, BG_UNKNOWN};
}

void
bg_newton_restart(bg_solver *solver)
{
    bg_mesh_outdate(&solver->mesh);
    bg_newton_assume(solver, 0);
}

static bg_scale
larger_scale(bg_scale a, bg_scale b)
{
    return (bg_scale){FLINT_MAX(a.value, b.value),
                      FLINT_MAX(a.slope, b.slope)};
}

/* BG_TRIAL = BG_ITERATE + damping * BG_CORRECTION, rounded 6 bits below what
   the residual can tell. */
static void
set_trial(bg_solver *solver, const bg_sampling *sampling, double damping)
{
    bg_scale scale = bg_solver_scale(solver, BG_CORRECTION);
    arb_t factor;

    arb_init(factor);
    arb_set_d(factor, damping);
    scale.value += ilogb(damping);
    scale.slope += ilogb(damping);
    scale = larger_scale(scale, sampling->scale);
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_mesh_piece *piece = solver->mesh.pieces + i;
        const slong unit =
            bg_piece_level(piece, scale, sampling->accuracy) - 6;

        bg_series_round(piece->of + BG_TRIAL, piece->of + BG_ITERATE, unit);
        bg_series_addmul(piece->of + BG_TRIAL, piece->of + BG_CORRECTION,
                         factor, unit);
    }
    arb_clear(factor);
}

/* Lowers an accuracy to what the particular solutions were computed to. They
   can be far larger than the correction, as near a pole of order two. */
static slong
limit_by_rounding(slong accuracy, const bg_solver *solver, bg_scale scale,
                  slong bits)
{
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        const bg_mesh_piece *piece = solver->mesh.pieces + i;
        const slong clear = bg_piece_level(piece, scale, solver->loss) -
                            bg_series_size(piece->linear->parts + 2) + bits;

        accuracy = FLINT_MIN(accuracy, FLINT_MAX(clear, 0));
    }
    return accuracy;
}

bg_status
bg_step_solve(bg_step *step, bg_solver *solver, slong target, bool strict)
{
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    const slong accuracy = solver->known.accuracy, loss = solver->loss;
    const bg_mesh *mesh = &solver->mesh;
    bg_status status = BG_OK;
    bool refined;

    /* Once the iterate is about rough, the decay of its coefficients tells
       the degrees that the target will need. */
    if (accuracy >= BG_ROUGH - 4)
        status = bg_refine(solver, &refined,
                           &(bg_resolution){BG_ITERATE, scale, target + loss,
                                            accuracy + loss, false});

    /* The residual must show errors as small as the target, but the linear
       solve need only supply the missing bits. Conditioning costs both. */
    const slong bits =
        bg_solve_bits(target - accuracy + loss, bg_mesh_degree(mesh));

    *step = (bg_step){.sampling = {BG_ITERATE, scale, target + loss + 2, bits},
                      .scale = scale};

    /* Solve the linearised problem. Refine and solve again until the mesh
       resolves the full step, so that no iterate is an artefact of it. */
    for (refined = true; status == BG_OK && refined;)
    {
        status = bg_linear_solve(solver, &step->junctions, BG_CORRECTION,
                                 &step->sampling);
        if (status != BG_OK)
            break;
        set_trial(solver, &step->sampling, 1);
        step->scale = larger_scale(scale, bg_solver_scale(solver, BG_TRIAL));

        const slong below =
            bg_mesh_bits_below(mesh, BG_CORRECTION, step->scale);
        const slong gain = bits - bg_guard_bits(bg_mesh_degree(mesh)) - loss;

        step->correction = FLINT_MAX(below, 0);
        step->resolved = limit_by_rounding(
            bg_useful_accuracy(target, step->correction, gain,
                               solver->problem->linear),
            solver, step->scale, bits);
        status = bg_refine(solver, &refined,
                           &(bg_resolution){BG_TRIAL, step->scale,
                                            step->resolved + loss,
                                            step->resolved + loss, strict});
    }
    return status;
}

bg_status
bg_step_try(double *contraction, const bg_step *step, bg_solver *solver,
            double damping)
{
    bg_sampling sampling = step->sampling;

    BG_ASSERT(damping > 0 && damping <= 1);
    set_trial(solver, &sampling, damping);
    sampling.at = BG_TRIAL;
    sampling.scale = bg_solver_scale(solver, BG_TRIAL);

    const bg_status status =
        bg_linear_simplified(solver, &step->junctions, &sampling);

    *contraction = status != BG_OK
                       ? INFINITY
                       : bg_mesh_norm(&solver->mesh, BG_SIMPLIFIED) -
                             bg_mesh_norm(&solver->mesh, BG_CORRECTION);
    return status == BG_NO_CONVERGENCE ? BG_OK : status;
}

slong
bg_step_accept(const bg_step *step, bg_solver *solver, bg_convergence known)
{
    for (slong i = 0; i < solver->mesh.count; i++)
        bg_series_swap(solver->mesh.pieces[i].of + BG_ITERATE,
                       solver->mesh.pieces[i].of + BG_TRIAL);
    bg_mesh_outdate(&solver->mesh);

    /* Accuracy is relative, so an iterate that shrank has that much less. */
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    const slong shrinkage = FLINT_MAX(step->scale.value - scale.value,
                                      step->scale.slope - scale.slope);

    known.accuracy =
        FLINT_MAX(FLINT_MIN(known.accuracy, step->resolved) - shrinkage, 0);
    solver->known = known;
    return shrinkage;
}

/* What the iteration remembers from step to step. */
typedef struct
{
    bg_newton_plan *plan;
    double damping;  /* of the last step that needed a trial */
    slong record;    /* the smallest correction so far, in bits */
    slong stalls;    /* small corrections in a row that did not beat it */
    slong collapses; /* steps in a row that shrank the iterate */
} history;

/* Shortens the step until it passes the monotonicity test. */
static bg_status
damp(bg_convergence *known, history *past, const bg_step *step,
     bg_solver *solver)
{
    const bool undamped = past->plan->undamped;
    double damping = undamped ? 1 : bg_first_damping(past->damping);
    double contraction = 0;

    while (damping > 0)
    {
        const bg_status status =
            bg_step_try(&contraction, step, solver, damping);

        if (status != BG_OK)
            return status;
        bg_trace(solver->context, "    damping 2^%d: %s", ilogb(damping),
                 bg_is_monotone(damping, contraction) ? "contracts"
                 : isfinite(contraction)              ? "does not contract"
                                                      : "leaves the domain");
        if (undamped ? isfinite(contraction)
                     : bg_is_monotone(damping, contraction))
        {
            past->damping = damping;
            past->plan->damped -= damping < 1;
            *known = bg_measure_step(step->correction, step->resolved, damping,
                                     contraction);
            return BG_OK;
        }
        damping = bg_next_damping(damping, contraction);
    }
    return bg_fail(solver->context, BG_NO_CONVERGENCE, "%s",
                   isfinite(contraction)
                       ? "no step, however short, came closer to a solution"
                       : "every step left the domain of the equation");
}

static bg_status
take_step(history *past, bg_solver *solver, slong target, bool strict)
{
    bg_convergence known = solver->known;
    bg_step step;

    /* The correction; then the full step if it is sure to converge, and
       otherwise as much of it as a trial allows. */
    bg_status status = bg_step_solve(&step, solver, target, strict);

    if (status == BG_OK &&
        !bg_predict_step(&known, step.correction, step.resolved,
                         solver->problem->linear))
        status = damp(&known, past, &step, solver);
    bg_junctions_clear(&step.junctions);
    if (status != BG_OK)
        return status;

    /* Small corrections that stop shrinking belie the rate that was measured.
     */
    const bool stalled =
        step.correction > BG_ROUGH / 2 && step.correction <= past->record;

    past->stalls = stalled ? past->stalls + 1 : 0;
    past->record = FLINT_MAX(past->record, FLINT_MIN(step.correction, target));
    if (past->stalls > 1)
        known.lipschitz = BG_UNKNOWN;

    const slong shrinkage = bg_step_accept(&step, solver, known);

    /* The solution 0 is exact once it is reached, and must be jumped to. */
    if (step.scale.value == BG_NOTHING)
        solver->known.accuracy = FLINT_MAX(past->plan->goal, target);
    past->collapses = shrinkage >= COLLAPSE_BITS ? past->collapses + 1 : 0;
    if (past->collapses == 2)
    {
        for (slong i = 0; i < solver->mesh.count; i++)
            fmpz_poly_zero(solver->mesh.pieces[i].of[BG_ITERATE].entries);
        bg_newton_restart(solver);
    }
    bg_trace(solver->context,
             "  step: target %ld bits, solved with %ld; correction 2^-%ld; "
             "accuracy %ld bits; "
             "%ld pieces of degree up to %ld",
             (long) target, (long) step.sampling.bits,
             (long) FLINT_MIN(step.correction, step.sampling.accuracy),
             (long) solver->known.accuracy, (long) solver->mesh.count,
             (long) bg_mesh_degree(&solver->mesh));
    return BG_OK;
}

bg_status
bg_newton(bg_solver *solver, bg_newton_plan *plan)
{
    history past = {.plan = plan, .damping = 1};
    bg_status status = BG_OK;

    for (slong count = 1;
         status == BG_OK && solver->known.accuracy < plan->goal; count++)
    {
        const bg_convergence known = solver->known;

        if (past.stalls >= STALLS)
            return bg_fail(solver->context, BG_NO_CONVERGENCE,
                           "the iteration stalled at about %ld digits",
                           bg_digits_in_bits(past.record));
        if (plan->steps-- <= 0 || plan->damped < 0)
            return bg_fail(solver->context, BG_NO_CONVERGENCE,
                           "the iteration had not settled after %ld steps",
                           (long) count - 1);
        if (count % COARSEN_EVERY == 0 && known.accuracy < BG_ROUGH / 2)
            bg_coarsen(solver, BG_ROUGH);

        /* The work done grows about as the square of the accuracy. */
        if (plan->goal > 4 * BG_ROUGH)
            solver->fraction =
                pow((double) known.accuracy / (double) plan->goal, 2);
        status = take_step(
            &past, solver,
            bg_target_accuracy(known, plan->goal, solver->problem->linear),
            false);
    }
    return status;
}

bg_status
bg_newton_confirm(bg_solver *solver)
{
    bg_newton_plan plan = {.goal = solver->known.accuracy};
    history past = {.plan = &plan, .damping = 1};

    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_mesh_piece *piece = solver->mesh.pieces + i;

        piece->points = bg_grid_count(piece->points + 1);
        bg_piece_set_degree(piece, piece->degree + 4 + piece->degree / 64);
    }
    return take_step(&past, solver, plan.goal + 4, true);
}
