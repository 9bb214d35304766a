/* Solving the linearised problem on the whole mesh. */

#ifndef BG_ADAPT_LINEAR_H
#define BG_ADAPT_LINEAR_H

#include "adapt/junctions.h"

/* Sets BG_CORRECTION or BG_PROBE, on the mesh as it is but for pieces that
   must be split to be solved at all. `sampling` is of the iterate. Pieces that
   are up to date are not worked on again. */
bg_status bg_linear_solve(bg_solver *solver, bg_junctions *junctions,
                          bg_function into, const bg_sampling *sampling);

/* Sets BG_SIMPLIFIED, with the factors that gave the step. `sampling` is of
   BG_TRIAL. Fails with BG_NO_CONVERGENCE where that leaves the equation's
   domain. */
bg_status bg_linear_simplified(bg_solver *solver,
                               const bg_junctions *junctions,
                               const bg_sampling *sampling);

/* Solves for a function until the mesh resolves it to `wanted` bits of its own
   scale. It was resolved to `known` bits before, or that is 0. */
bg_status bg_resolve(bg_solver *solver, bg_function which, slong wanted,
                     slong known);

#endif
