#include "adapt/newton.h"

#include "adapt/refine.h"
#include "adapt/step.h"

enum
{
    /* Bits that a linear problem gains in its first step. */
    LINEAR_HEAD_START = 48,

    /* An iterate that loses this many bits twice running is on its way to 0.
     */
    COLLAPSE = 16,
    STALLS = 8,
    COARSEN_EVERY = 4
};

static const double LEAST_SHARE = 0x1p-14;

typedef struct
{
    bg_newton_plan *plan;
    double share;   /* of the last step */
    slong best;     /* smallness of any step */
    slong stalls;   /* small steps in a row that did not better it */
    slong collapse; /* steps in a row that shrank the iterate */
} history;

void
bg_newton_restart(bg_solver *solver)
{
    bg_mesh_outdate(&solver->mesh);
    solver->accuracy = 0;
    solver->bend = -1;
}

/* The rungs are laid down from the goal, so that the last step, which costs
   more than all others together, is not a short one. */
static slong
next_rung(const bg_solver *solver, slong goal)
{
    const slong have = solver->accuracy;
    const slong bend = solver->formulas.problem->linear
                           ? -LINEAR_HEAD_START
                           : FLINT_MAX(solver->bend, 0);
    slong rung = goal;

    while (rung > 2 * have - bend && rung > have + BG_ROUGH &&
           rung > bend + BG_ROUGH)
        rung = (rung + bend) / 2 + 5;
    if (have <= bend)
        rung = 0;
    return FLINT_MAX(FLINT_MAX(rung, BG_ROUGH),
                     FLINT_MIN(goal, have + BG_ROUGH));
}

/* Shortens the step until the next correction, by the same Jacobian, is
   smaller than this one. That test is blind to how the equation is scaled. */
static bg_status
damp(double *growth, history *past, const bg_step *step, bg_solver *solver)
{
    double share = past->plan->reckless ? 1 : fmin(1, 4 * past->share);

    while (share >= LEAST_SHARE)
    {
        const bg_status status = bg_step_try(growth, step, solver, share);

        if (status != BG_OK)
            return status;
        if (*growth <= log2(1 - share / 4) ||
            (past->plan->reckless && isfinite(*growth)))
        {
            past->share = share;
            past->plan->damped -= share < 1;
            return BG_OK;
        }
        share /= isfinite(*growth) && *growth > 5 ? 4 : 2;
    }
    return bg_fail(solver->context, BG_NO_CONVERGENCE, "%s",
                   isfinite(*growth)
                       ? "no step, however short, came closer to a solution"
                       : "every step left the domain of the equation");
}

/* Settles how much of the step to take, and the accuracy that it will give. */
static bg_status
judge(slong *accuracy, history *past, const bg_step *step, bg_solver *solver)
{
    const slong small = step->smallness;
    double growth = 0;

    *accuracy = step->reach;
    if (solver->formulas.problem->linear || small >= step->reach - 2)
        return BG_OK;
    if (solver->bend >= 0 && small > solver->bend + 3)
    {
        *accuracy = 2 * small - solver->bend;
        return BG_OK;
    }

    const bg_status status = damp(&growth, past, step, solver);

    if (status != BG_OK)
        return status;

    const slong gain = (slong) fmin(fmax(-growth, 0), (double) step->reach);

    solver->bend =
        past->share == 1 && gain >= 5 ? FLINT_MAX(small - gain, 0) + 2 : -1;
    *accuracy = past->share == 1 && gain >= 2 ? small + gain - 1 : 0;
    return BG_OK;
}

static void
set_zero(bg_solver *solver)
{
    for (slong i = 0; i < solver->mesh.count; i++)
        fmpz_poly_zero(solver->mesh.cells[i].of[BG_ITERATE].entries);
    bg_newton_restart(solver);
}

static bg_status
take_step(history *past, bg_solver *solver, slong wanted, bool strict)
{
    slong accuracy = 0;
    bg_step step;
    bg_status status = bg_step_find(&step, solver, wanted, strict);

    if (status == BG_OK)
        status = judge(&accuracy, past, &step, solver);
    if (status == BG_OK)
    {
        const slong shrinkage = bg_step_accept(&step, solver, accuracy);
        const bool stalled =
            step.smallness > BG_ROUGH / 2 && step.smallness <= past->best;

        past->collapse = shrinkage >= COLLAPSE ? past->collapse + 1 : 0;
        past->stalls = stalled ? past->stalls + 1 : 0;
        past->best = FLINT_MAX(past->best, FLINT_MIN(step.smallness, wanted));
        if (past->stalls > 1)
            solver->bend = -1;

        /* Only u = 0 can be seen to solve the problem exactly. */
        if (step.scale.value == BG_NOTHING)
            solver->accuracy = FLINT_MAX(past->plan->goal, wanted);
        if (past->collapse == 2)
            set_zero(solver);
    }
    bg_step_clear(&step);
    return status;
}

bg_status
bg_newton(bg_solver *solver, bg_newton_plan *plan)
{
    history past = {.plan = plan, .share = 1};
    bg_status status = BG_OK;

    for (slong count = 1; status == BG_OK && solver->accuracy < plan->goal;
         count++)
    {
        if (past.stalls >= STALLS)
            return bg_fail(solver->context, BG_NO_CONVERGENCE,
                           "the iteration stalled at about %ld digits",
                           (long) (past.best * 3 / 10));
        if (plan->steps-- <= 0 || plan->damped < 0)
            return bg_fail(solver->context, BG_NO_CONVERGENCE,
                           "the iteration had not settled after %ld steps",
                           (long) count - 1);
        if (count % COARSEN_EVERY == 0 && solver->accuracy < BG_ROUGH / 2)
            bg_coarsen(solver, BG_ROUGH);
        if (plan->goal > 4 * BG_ROUGH)
            solver->fraction =
                pow((double) solver->accuracy / (double) plan->goal, 2);
        status =
            take_step(&past, solver, next_rung(solver, plan->goal), false);
    }
    return status;
}

bg_status
bg_newton_confirm(bg_solver *solver)
{
    bg_newton_plan plan = {.goal = solver->accuracy};
    history past = {.plan = &plan, .share = 1};

    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_cell *cell = solver->mesh.cells + i;

        cell->points = bg_grid_count(cell->points + 1);
        bg_cell_set_degree(cell, cell->degree + 4 + cell->degree / 64);
    }
    return take_step(&past, solver, solver->accuracy + 4, true);
}
