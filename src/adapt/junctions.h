/* The equations that tie the pieces together: the problem's two conditions,
   and at each junction the continuity of u and of the flux. Their unknowns are
   the weights of each piece's two homogeneous solutions. */

#ifndef BG_ADAPT_JUNCTIONS_H
#define BG_ADAPT_JUNCTIONS_H

#include "adapt/sample.h"

typedef struct
{
    slong count, prec;
    bg_wide_band band;
    arb_ptr gradients; /* BG_END_VALUES for each equation */
    arb_ptr defects;   /* the equations' values at the iterate */
} bg_junctions;

/* The precision for values at the pieces' ends. */
slong bg_junctions_precision(const bg_solver *solver, slong bits);

/* Linearises about the iterate, as every piece must have been, and factors. A
   zeroed or used `junctions` will do; clear it whatever the status. */
bg_status bg_junctions_factor(bg_junctions *junctions, bg_solver *solver,
                              const bg_sampling *sampling);
void bg_junctions_clear(bg_junctions *junctions);

/* The values of the 2 * count equations at the sampled function, and unless
   NULL their gradients. */
bg_status bg_junctions_evaluate(arb_ptr defects, arb_ptr gradients,
                                bg_solver *solver,
                                const bg_sampling *sampling);

/* Sets the function `into` to each piece's particular solution plus the
   homogeneous ones that cancel `defects`. NULL stands for zeros. */
void bg_junctions_solve(bg_solver *solver, bg_function into,
                        const bg_junctions *junctions, arb_srcptr defects);

#endif
