/* A step along the slow mode leaves an error of its square in the others, and
   that swamps the tiny eigenvalue in the next Jacobian. So each such step is
   followed by steps with a shifted Jacobian, which hold the slow mode still
   and settle all others. */

#include "adapt/slow_mode.h"

#include "adapt/newton.h"
#include "adapt/probe.h"
#include "adapt/refine.h"

enum
{
    /* The allowances are by trial, on Allen-Cahn and Burgers layers. */
    CYCLES = 80,
    SETTLING_STEPS = 30,
    SAFE_BITS = 3, /* no step is longer than 1/8 of the iterate */
    EFFORT = 40000000
};

/* Takes a step without testing it, and gives its bits below the iterate. */
static bg_status
advance(slong *bits, bg_solver *solver, slong wanted)
{
    double contraction = 0;
    bg_step step;

    bg_newton_restart(solver);

    bg_status status = bg_step_solve(&step, solver, wanted, false);

    *bits =
        bg_mesh_bits_below(&solver->mesh, BG_CORRECTION, step.sampling.scale);
    if (status == BG_OK && *bits < SAFE_BITS)
        status =
            bg_step_try(&contraction, &step, solver,
                        ldexp(1, (int) FLINT_MAX(*bits - SAFE_BITS, -1000)));
    if (status == BG_OK)
        bg_step_accept(&step, solver, (bg_convergence){0, BG_UNKNOWN});
    bg_junctions_clear(&step.junctions);
    return status;
}

/* The slow eigenvalue is about 2^-loss and the others about 1, so a shift of
   2^(-loss/2) parts them, and the shifted problem loses half as much. Steps go
   on until they stop shrinking at a precision that shows the slow eigenvalue.
   `bits` is as from `advance`, for the step before. */
static bg_status
settle(bg_solver *solver, slong bits)
{
    const slong loss = solver->loss, enough = 3 * loss / 2 + 2 * BG_ROUGH;
    bg_status status = BG_OK;

    solver->loss = loss / 2 + 2;
    arb_one(solver->shift);
    arb_mul_2exp_si(solver->shift, solver->shift,
                    -2 * solver->geometry.length - loss / 2);
    for (int i = 0; i < SETTLING_STEPS && status == BG_OK; i++)
    {
        const slong before = bits;
        const slong wanted = FLINT_MIN(4 * before + BG_ROUGH, enough);

        status = advance(&bits, solver, wanted);
        bits = FLINT_MIN(FLINT_MAX(bits, 0), wanted);
        if (wanted == enough && bits < before + SAFE_BITS)
            break;
        if (bits < before + SAFE_BITS && bits > BG_ROUGH / 2)
            bits = enough / 4 + 1;
    }
    arb_zero(solver->shift);
    solver->loss = loss;
    bg_newton_restart(solver);
    return status;
}

static bg_status
cycle(slong *bits, bg_solver *solver, slong goal)
{
    const slong assumed = solver->loss;
    bg_status status = settle(solver, *bits);

    if (status == BG_OK)
        status = bg_probe(solver, goal);

    /* The other modes must be settled again, further than before. */
    if (status != BG_OK || solver->loss > 3 * assumed / 2)
        return status;
    status = advance(bits, solver, solver->loss + 2 * BG_ROUGH);
    if (*bits < BG_ROUGH / 2)
    {
        *bits = FLINT_MAX(*bits, 0);
        bg_coarsen(solver, BG_ROUGH);
    }
    return status;
}

bg_status
bg_follow_slow_mode(bg_solver *solver, slong goal)
{
    bg_status status = BG_OK;
    slong bits = 0;

    solver->stage = "following a slow mode";
    bg_trace(solver->context, "%s", solver->stage);
    solver->effort_limit = solver->effort + EFFORT;
    for (int i = 0; status == BG_OK && bits < solver->loss + BG_ROUGH; i++)
        status = i < CYCLES ? cycle(&bits, solver, goal)
                            : bg_fail(solver->context, BG_NO_CONVERGENCE,
                                      "it is still moving after %d steps", i);
    solver->effort_limit = WORD_MAX;
    bg_newton_assume(solver, solver->loss + BG_ROUGH);
    return status;
}
