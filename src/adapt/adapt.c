#include "adapt/adapt.h"

#include "adapt/ends.h"
#include "adapt/newton.h"
#include "adapt/probe.h"
#include "adapt/refine.h"
#include "adapt/search.h"
#include "adapt/slow_mode.h"
#include "adapt/survey.h"

enum
{
    /* Bits beyond the goal down to which a coefficient's features count. */
    SURVEY_MARGIN = 32,

    /* Refinement needs few steps; these only end one that goes nowhere. */
    STEPS = 200,
    DAMPED_STEPS = 12
};

static bg_status
converge(bg_solver *solver, slong goal)
{
    solver->stage = "refining";
    bg_trace(solver->context, "refining to %ld bits", (long) goal);
    return bg_newton(solver,
                     &(bg_newton_plan){goal, STEPS, DAMPED_STEPS, false});
}

bg_status
bg_adapt_reach(bg_solver *solver, slong goal)
{
    if (solver->problem->linear || solver->loss < BG_ROUGH / 2)
    {
        const bg_status status = converge(solver, goal);

        return status != BG_NO_CONVERGENCE
                   ? status
                   : bg_fail(
                         solver->context, status,
                         "no convergence while refining the solution: %.800s",
                         bg_context_message(solver->context));
    }

    bg_mesh start = {NULL, 0, 0};

    bg_mesh_set(&start, &solver->mesh);

    bg_status status = converge(solver, goal);

    if (status == BG_NO_CONVERGENCE)
    {
        bg_mesh_set(&solver->mesh, &start);
        status = bg_follow_slow_mode(solver, goal);
        if (status == BG_OK)
            status = converge(solver, goal);
    }
    bg_mesh_clear(&start);
    if (status == BG_NOT_UNIQUE || !bg_solver_may_retry(solver, status))
        return status;
    return bg_fail(
        solver->context, BG_NO_CONVERGENCE,
        "no convergence: a rough solution was found, but could not "
        "be refined (%.500s). The problem loses at least %ld digits "
        "to conditioning, as near a fold or where a layer can move "
        "almost freely; a condition that pins the layer, such as "
        "one of symmetry on half the interval, may help",
        bg_context_message(solver->context), bg_digits_in_bits(solver->loss));
}

/* The Jacobian is only as good as the iterate, which must therefore be more
   accurate than the loss that it shows. */
static bg_status
probe_along_iterate(bg_solver *solver, slong goal)
{
    bg_status status = bg_probe(solver, goal);

    while (status == BG_OK &&
           solver->loss > solver->known.accuracy - BG_ROUGH / 2)
    {
        const slong accuracy = 2 * solver->loss + BG_ROUGH;

        bg_newton_assume(solver,
                         FLINT_MAX(solver->known.accuracy - solver->loss, 0));
        status = bg_adapt_reach(solver, accuracy);
        if (status == BG_OK)
            status = bg_probe(solver, goal);
    }
    return status;
}

bg_status
bg_adapt_begin(bg_solver *solver, bool *strayed, slong goal)
{
    bg_status status = bg_survey_coefficients(solver, goal + SURVEY_MARGIN);

    *strayed = false;
    if (status == BG_OK)
        status = bg_weigh_singular_ends(solver->context, &solver->geometry);
    if (status != BG_OK)
        return status;
    if (solver->problem->linear)
        return bg_probe(solver, goal);
    status = bg_search(solver, strayed);
    if (status != BG_OK)
        return status;
    if (solver->mesh.count > 1)
        bg_coarsen(solver, BG_ROUGH + 4);
    return probe_along_iterate(solver, goal);
}

void
bg_adapt_errors(mag_ptr errors, const bg_solver *solver, slong accuracy)
{
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    const ulong nonzero = scale.value != BG_NOTHING;

    mag_set_ui_2exp_si(errors, nonzero, scale.value - accuracy);
    mag_set_ui_2exp_si(errors + 1, nonzero, scale.slope - accuracy);
}

/* Raises `bounds` to twice those of a piece's step and of its derivative. */
static void
include_step(mag_ptr bounds, const bg_mesh_piece *piece)
{
    const bg_series *step = piece->of + BG_CORRECTION;
    mag_ptr sums = _mag_vec_init(3), term = sums + 2;

    for (slong k = 0; k < step->entries->length; k++)
    {
        mag_set_fmpz(term, step->entries->coeffs + k);
        mag_add(sums, sums, term);
        mag_mul_ui(term, term, (ulong) (k * k));
        mag_add(sums + 1, sums + 1, term);
    }
    mag_mul_2exp_si(sums, sums, step->exponent + 1);
    mag_mul_2exp_si(sums + 1, sums + 1, step->exponent + 2 - piece->width);
    for (int order = 0; order < 2; order++)
        mag_max(bounds + order, bounds + order, sums + order);
    _mag_vec_clear(sums, 3);
}

bg_status
bg_adapt_confirm(mag_ptr errors, bg_solver *solver)
{
    const slong accuracy = solver->known.accuracy;
    bg_status status =
        solver->problem->linear ? BG_OK : bg_survey_iterate(solver);

    solver->stage = "confirming";
    if (status == BG_OK)
        status = bg_newton_confirm(solver);
    if (status != BG_OK)
        return status;
    bg_adapt_errors(errors, solver, accuracy - 4);
    for (slong i = 0; i < solver->mesh.count; i++)
        include_step(errors, solver->mesh.pieces + i);
    return BG_OK;
}

bg_status
bg_adapt_correct(bg_solver *solver, const bool *refuted)
{
    const slong accuracy = solver->known.accuracy;

    bg_newton_restart(solver);
    return bg_split_marked(solver, refuted, accuracy);
}
