/* The equations that tie the cells together: the problem's two conditions,
   and at each join the continuity of u and of the flux. Their unknowns are the
   weights of each cell's two homogeneous solutions. */

#ifndef BG_ADAPT_JUNCTIONS_H
#define BG_ADAPT_JUNCTIONS_H

#include "adapt/sample.h"

typedef struct
{
    slong count, prec;
    bg_wide_band band;
    arb_ptr gradients; /* BG_END_VALUES for each equation */
    arb_ptr defects;   /* the equations' values at the iterate */
} bg_joins;

/* The precision for values at the cells' ends. */
slong bg_joins_precision(const bg_solver *solver, slong bits);

/* Linearises about the iterate, as every cell must have been, and factors. A
   zeroed or used `joins` will do; clear it whatever the status. */
bg_status bg_joins_factor(bg_joins *joins, bg_solver *solver,
                          const bg_sampling *sampling);
void bg_joins_clear(bg_joins *joins);

/* The values of the 2 * count equations at the sampled function, and unless
   NULL their gradients. */
bg_status bg_joins_evaluate(arb_ptr defects, arb_ptr gradients,
                            bg_solver *solver, const bg_sampling *sampling);

/* Sets the function `into` to each cell's particular solution plus the
   homogeneous ones that cancel `defects`. NULL stands for zeros. */
void bg_joins_solve(bg_solver *solver, bg_function into, const bg_joins *joins,
                    arb_srcptr defects);

#endif
