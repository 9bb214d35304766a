/* The moments of one integrand, as they are gathered part by part. */

#ifndef BG_BERNOULLI_MOMENT_SUM_H
#define BG_BERNOULLI_MOMENT_SUM_H

#include "bernoulli/moments.h"

typedef struct
{
    slong length, prec;
    arb_poly_t whole;  /* a model of the parts that span the interval */
    arb_ptr chebyshev; /* the others' integrals against T_k; NULL if none */
    const char *unproven;
} bg_moment_sum;

void bg_moment_sum_init(bg_moment_sum *sum, slong length, slong prec);
void bg_moment_sum_clear(bg_moment_sum *sum);

/* Adds a function that is zero outside centre ± half, by its model there. */
void bg_moment_sum_add_model(bg_moment_sum *sum, const arb_poly_t model,
                             const arb_t centre, const arb_t half);

/* Adds `weight` times a delta function at t. */
void bg_moment_sum_add_delta(bg_moment_sum *sum, const arb_t weight,
                             const arb_t t);

/* Adds sum->length integrals against T_k. */
void bg_moment_sum_add_integrals(bg_moment_sum *sum, arb_srcptr integrals);

/* Converts to Legendre moments (Lemma 4), which spoils the sum. A NULL
   tolerance says that the integrand is one polynomial, whose coefficients lie
   in sum->whole. */
void bg_moment_sum_finish(bg_moments *moments, bg_moment_sum *sum,
                          mag_srcptr tolerance);

#endif
