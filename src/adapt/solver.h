/* The state of an adaptive solve (docs/solver.md). Nothing here is rigorous.
 */

#ifndef BG_ADAPT_SOLVER_H
#define BG_ADAPT_SOLVER_H

#include "adapt/mesh.h"
#include "adapt/rules.h"
#include "poly/grid.h"
#include "problem/compiled.h"

typedef struct
{
    bg_context *context;
    const bg_compiled *compiled;
    bg_problem *problem; /* the compiled one */
    bg_geometry geometry;
    bg_mesh mesh;
    bg_grid *grids;
    slong grid_count;

    /* The equation in hand is lead u'' + homotopy * rest = 0, and its Jacobian
       has shift * lead subtracted. The problem itself has 1 and 0. */
    arb_t homotopy, shift;

    /* If positive, conditions that link the ends are disturbed by 2^-this. */
    slong detuning;

    bg_convergence known; /* of the iterate */
    slong loss;           /* the bits that conditioning costs */

    /* The size of the interval's length times the fastest rate at which a
       solution of the linearised equation can change. */
    slong stiffness;

    /* Effort is counted in sampled points, so that no result depends on the
       clock. Going past a limit is BG_LIMIT. */
    slong effort, effort_limit, piece_limit;

    const char *stage;
    double fraction;
} bg_solver;

/* Clear the solver whatever the status. */
bg_status bg_solver_init(bg_context *context, bg_solver *solver,
                         const bg_compiled *compiled);
void bg_solver_clear(bg_solver *solver);

/* Makes sure of a grid for transforms of `prec` bits. Not for workers. */
void bg_solver_prepare_grid(bg_solver *solver, slong points, slong prec);
const bg_grid *bg_solver_grid(const bg_solver *solver, slong points);

static inline bg_scale
bg_solver_scale(const bg_solver *solver, bg_function which)
{
    return bg_mesh_scale(&solver->mesh, which, &solver->geometry);
}

/* Whether work on `points` numbers of `bits` bits pays for waking a thread. */
bool bg_solver_spreads(const bg_solver *solver, slong points, slong bits);

/* Reports progress, and fails if interrupted or past a limit. */
bg_status bg_solver_checkpoint(bg_solver *solver);

/* Whether another approach may succeed after this failure. */
bool bg_solver_may_retry(const bg_solver *solver, bg_status status);

#endif
