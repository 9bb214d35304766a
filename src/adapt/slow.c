/* A step along the slow mode leaves an error of its square in the others, and
   that swamps the tiny eigenvalue in the next Jacobian. So each such step is
   followed by steps with a shifted Jacobian, which hold the slow mode still
   and settle all others. */

#include "adapt/slow.h"

#include "adapt/newton.h"
#include "adapt/probe.h"
#include "adapt/refine.h"
#include "adapt/step.h"

enum
{
    CYCLES = 80,
    SETTLING_STEPS = 30,
    SAFE_SMALLNESS = 3, /* of the longest step that is taken */
    EFFORT = 40000000
};

/* Takes a step without testing it, and gives its smallness. */
static bg_status
advance(slong *smallness, bg_solver *solver, slong wanted)
{
    double growth = 0;
    bg_step step;

    bg_newton_restart(solver);

    bg_status status = bg_step_find(&step, solver, wanted, false);

    *smallness =
        bg_mesh_smallness(&solver->mesh, BG_STEP, step.sampling.scale);
    if (status == BG_OK && *smallness < SAFE_SMALLNESS)
        status = bg_step_try(
            &growth, &step, solver,
            ldexp(1, (int) FLINT_MAX(*smallness - SAFE_SMALLNESS, -1000)));
    if (status == BG_OK)
        bg_step_accept(&step, solver, 0);
    bg_step_clear(&step);
    return status;
}

/* `smallness` is that of the step before. */
static bg_status
settle(bg_solver *solver, slong smallness)
{
    const slong loss = solver->loss, enough = 3 * loss / 2 + 2 * BG_ROUGH;
    bg_status status = BG_OK;

    solver->loss = loss / 2 + 2;
    arb_one(solver->shift);
    arb_mul_2exp_si(solver->shift, solver->shift,
                    -2 * solver->formulas.length - loss / 2);
    for (int i = 0; i < SETTLING_STEPS && status == BG_OK; i++)
    {
        const slong before = smallness;
        const slong wanted = FLINT_MIN(4 * before + BG_ROUGH, enough);

        status = advance(&smallness, solver, wanted);
        smallness = FLINT_MIN(FLINT_MAX(smallness, 0), wanted);
        if (wanted == enough && smallness < before + SAFE_SMALLNESS)
            break;
        if (smallness < before + SAFE_SMALLNESS && smallness > BG_ROUGH / 2)
            smallness = enough / 4 + 1;
    }
    arb_zero(solver->shift);
    solver->loss = loss;
    bg_newton_restart(solver);
    return status;
}

static bg_status
cycle(slong *smallness, bg_solver *solver, slong goal)
{
    const slong assumed = solver->loss;
    bg_status status = settle(solver, *smallness);

    if (status == BG_OK)
        status = bg_probe(solver, goal);

    /* The other modes must be settled again, further than before. */
    if (status != BG_OK || solver->loss > 3 * assumed / 2)
        return status;
    status = advance(smallness, solver, solver->loss + 2 * BG_ROUGH);
    if (*smallness < BG_ROUGH / 2)
    {
        *smallness = FLINT_MAX(*smallness, 0);
        bg_coarsen(solver, BG_ROUGH);
    }
    return status;
}

bg_status
bg_follow_slow_mode(bg_solver *solver, slong goal)
{
    bg_status status = BG_OK;
    slong smallness = 0;

    solver->stage = "following a slow mode";
    solver->effort_limit = solver->effort + EFFORT;
    for (int i = 0; status == BG_OK && smallness < solver->loss + BG_ROUGH;
         i++)
        status = i < CYCLES ? cycle(&smallness, solver, goal)
                            : bg_fail(solver->context, BG_NO_CONVERGENCE,
                                      "it is still moving after %d steps", i);
    solver->effort_limit = WORD_MAX;
    solver->accuracy = solver->loss + BG_ROUGH;
    return status;
}
