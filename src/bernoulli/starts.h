/* Bringing an approximant close to a solution of its equations. */

#ifndef BG_BERNOULLI_STARTS_H
#define BG_BERNOULLI_STARTS_H

#include "bernoulli/newton.h"

/* Newton's method from the guess or the lift, then from the solution of the
   differential equation, then from a function with the slopes of the
   conditions; or the fixed-point iteration, if the context asks for it. */
bg_status bg_find_approximant(bg_approximant *newton);

/* The Chebyshev series of iterate `count` of the context's iteration, with
   each step solved to `bits` bits. With a negative count, the first iterate
   that has settled to half as many. */
bg_status bg_iterate(bg_context *context, arb_poly_t series,
                     const bg_problem *problem, slong degree, slong count,
                     slong bits);

#endif
