#include "adapt/solver.h"

#include "base/limits.h"

bg_status
bg_solver_init(bg_context *context, bg_solver *solver,
               const bg_compiled *compiled)
{
    *solver = (bg_solver){.context = context,
                          .compiled = compiled,
                          .problem = compiled->problem,
                          .known = {0, BG_UNKNOWN},
                          .effort_limit = WORD_MAX,
                          .piece_limit = BG_MAX_PIECES,
                          .stage = "solving",
                          .fraction = -1};
    arb_init(solver->homotopy);
    arb_init(solver->shift);
    arb_one(solver->homotopy);
    bg_geometry_init(&solver->geometry, compiled->problem);
    bg_mesh_init(&solver->mesh, &solver->geometry);
    if (compiled->unsolvable != NULL)
        return bg_fail(context, BG_BAD_INPUT,
                       "cannot differentiate the problem: %s",
                       compiled->unsolvable);
    return BG_OK;
}

void
bg_solver_clear(bg_solver *solver)
{
    for (slong i = 0; i < solver->grid_count; i++)
        bg_grid_clear(solver->grids + i);
    flint_free(solver->grids);
    bg_mesh_clear(&solver->mesh);
    bg_geometry_clear(&solver->geometry);
    arb_clear(solver->homotopy);
    arb_clear(solver->shift);
}

static slong
find_grid(const bg_solver *solver, slong points)
{
    slong i = 0;

    while (i < solver->grid_count && solver->grids[i].count != points)
        i++;
    return i;
}

void
bg_solver_prepare_grid(bg_solver *solver, slong points, slong prec)
{
    const slong i = find_grid(solver, points);

    if (i == solver->grid_count)
        solver->grids = flint_realloc(
            solver->grids, (size_t) ++solver->grid_count * sizeof(bg_grid));
    else if (bg_grid_serves(solver->grids + i, prec))
        return;
    else
        bg_grid_clear(solver->grids + i);
    bg_grid_init(solver->grids + i, points, prec + 48);
}

const bg_grid *
bg_solver_grid(const bg_solver *solver, slong points)
{
    return solver->grids + find_grid(solver, points);
}

bool
bg_solver_spreads(const bg_solver *solver, slong points, slong bits)
{
    return !solver->compiled->callbacks && points * (bits + 200) > 60000;
}

bg_status
bg_solver_checkpoint(bg_solver *solver)
{
    if (solver->mesh.count > solver->piece_limit)
        return bg_fail(solver->context, BG_LIMIT,
                       "the solution needs more than %ld pieces: it "
                       "oscillates too fast, or is rough in many places",
                       (long) solver->piece_limit);
    if (solver->effort > solver->effort_limit)
        return bg_fail(solver->context, BG_LIMIT,
                       "it reached the limit of work");
    return bg_checkpoint(solver->context, solver->stage, solver->fraction);
}

bool
bg_solver_may_retry(const bg_solver *solver, bg_status status)
{
    return status != BG_OK && !bg_interrupted(solver->context);
}
