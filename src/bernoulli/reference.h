/* A solution whose digits rise as the comparisons need them. */

#ifndef BG_BERNOULLI_REFERENCE_H
#define BG_BERNOULLI_REFERENCE_H

#include "solve/solution.h"

typedef struct
{
    const bg_problem *problem;
    slong degree;          /* of the approximant; 0 for the true solution */
    bg_solution *solution; /* NULL until needed */
} bg_reference;

void bg_reference_clear(bg_reference *reference);

/* Solves again unless there are so many digits already. After a failure, the
   solution is the one before. */
bg_status bg_reference_require(bg_context *context, bg_reference *reference,
                               slong digits);

/* The largest distance between the solution and a Chebyshev series over the
   whole interval: a peak to `bits` bits, with both errors as its radius. */
void bg_reference_distance(arb_t distance, const bg_reference *reference,
                           const arb_poly_t series, slong bits);

#endif
