/* Solving the linearised problem on the whole mesh. */

#ifndef BG_ADAPT_LINEAR_H
#define BG_ADAPT_LINEAR_H

#include "adapt/joins.h"

/* The bits that a solve spends beyond those it gains, and the bits to ask of
   one that is to gain `gain`. */
slong bg_linear_guard(const bg_solver *solver);
slong bg_linear_bits(const bg_solver *solver, slong gain);

/* Sets BG_STEP or BG_PROBE, on the mesh as it is but for cells that must be
   split to be solved at all. `sampling` is of the iterate. Cells that are up
   to date are not worked on again. */
bg_status bg_linear_solve(bg_solver *solver, bg_joins *joins, bg_function into,
                          const bg_sampling *sampling);

/* Sets BG_ECHO, with the factors that gave the step. `sampling` is of BG_NEXT.
   Fails with BG_NO_CONVERGENCE where that leaves the equation's domain. */
bg_status bg_linear_echo(bg_solver *solver, const bg_joins *joins,
                         const bg_sampling *sampling);

#endif
