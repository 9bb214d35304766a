#include "adapt/step.h"

#include "adapt/refine.h"

static bg_scale
larger_scale(bg_scale a, bg_scale b)
{
    return (bg_scale){FLINT_MAX(a.value, b.value),
                      FLINT_MAX(a.slope, b.slope)};
}

static void
advance(bg_solver *solver, const bg_sampling *sampling, double share)
{
    bg_scale scale = bg_solver_scale(solver, BG_STEP);
    arb_t factor;

    arb_init(factor);
    arb_set_d(factor, share);
    scale.value += ilogb(share);
    scale.slope += ilogb(share);
    scale = larger_scale(scale, sampling->scale);
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_cell *cell = solver->mesh.cells + i;
        const slong unit = bg_cell_level(cell, scale, sampling->accuracy) - 6;

        bg_series_round(cell->of + BG_NEXT, cell->of + BG_ITERATE, unit);
        bg_series_addmul(cell->of + BG_NEXT, cell->of + BG_STEP, factor, unit);
    }
    arb_clear(factor);
}

static void
assess(bg_step *step, const bg_solver *solver, slong wanted)
{
    step->scale =
        larger_scale(step->sampling.scale, bg_solver_scale(solver, BG_NEXT));

    const slong smallness =
        bg_mesh_smallness(&solver->mesh, BG_STEP, step->scale);
    const slong small = FLINT_MAX(smallness, 0);
    const slong gain =
        step->sampling.bits - bg_linear_guard(solver) - solver->loss;

    step->smallness = small;
    step->reach = FLINT_MIN(wanted, small + gain);

    /* Near a pole of order two, rounding errors in u show up in u'. */
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        const bg_cell *cell = solver->mesh.cells + i;
        const slong clear = bg_cell_level(cell, step->scale, solver->loss) -
                            bg_series_size(cell->linear->parts + 2) +
                            step->sampling.bits;

        step->reach = FLINT_MIN(step->reach, FLINT_MAX(clear, 0));
    }
    if (!solver->formulas.problem->linear)
        step->reach =
            FLINT_MIN(step->reach, small + FLINT_MAX(small, BG_ROUGH));
}

bg_status
bg_step_find(bg_step *step, bg_solver *solver, slong wanted, bool strict)
{
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    const slong loss = solver->loss;
    bg_resolution resolution = {BG_ITERATE, scale, wanted + loss,
                                solver->accuracy + loss, false};
    bg_status status = BG_OK;
    bool changed;

    *step = (bg_step){.scale = scale};
    if (solver->accuracy >= BG_ROUGH - 4)
        status = bg_refine(solver, &changed, &resolution);
    step->sampling = (bg_sampling){
        BG_ITERATE, scale, wanted + loss + 2,
        bg_linear_bits(solver, wanted - solver->accuracy + loss)};
    for (changed = true; status == BG_OK && changed;)
    {
        status =
            bg_linear_solve(solver, &step->joins, BG_STEP, &step->sampling);
        if (status != BG_OK)
            break;
        advance(solver, &step->sampling, 1);
        assess(step, solver, wanted);
        resolution = (bg_resolution){BG_NEXT, step->scale, step->reach + loss,
                                     step->reach + loss, strict};
        status = bg_refine(solver, &changed, &resolution);
    }
    return status;
}

void
bg_step_clear(bg_step *step)
{
    bg_joins_clear(&step->joins);
}

bg_status
bg_step_try(double *growth, const bg_step *step, bg_solver *solver,
            double share)
{
    bg_sampling sampling = step->sampling;

    advance(solver, &sampling, share);
    sampling.at = BG_NEXT;
    sampling.scale = bg_solver_scale(solver, BG_NEXT);

    const bg_status status = bg_linear_echo(solver, &step->joins, &sampling);

    *growth = status == BG_OK ? bg_mesh_norm(&solver->mesh, BG_ECHO) -
                                    bg_mesh_norm(&solver->mesh, BG_STEP)
                              : INFINITY;
    return status == BG_NO_CONVERGENCE ? BG_OK : status;
}

slong
bg_step_accept(const bg_step *step, bg_solver *solver, slong accuracy)
{
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_cell *cell = solver->mesh.cells + i;

        bg_series_swap(cell->of + BG_ITERATE, cell->of + BG_NEXT);
        bg_cell_outdate(cell);
    }

    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    const slong shrinkage = FLINT_MAX(step->scale.value - scale.value,
                                      step->scale.slope - scale.slope);

    solver->accuracy =
        FLINT_MAX(FLINT_MIN(accuracy, step->reach) - shrinkage, 0);
    return shrinkage;
}
