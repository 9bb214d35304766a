/* The parts of a weak form as linear functionals with rational values: exact
   where a part is polynomial, else within a known error. */

#ifndef BG_BERNOULLI_RATIONAL_MOMENTS_H
#define BG_BERNOULLI_RATIONAL_MOMENTS_H

#include "bernoulli/lift.h"

typedef struct
{
    fmpq *moments; /* as in bg_moments; zero from `support` on */
    slong length, support;
    fmpq ends[2];         /* as in bg_weak_values; zero at a Dirichlet end */
    mag_t error;          /* of each moment and end */
    const char *unproven; /* as in bg_moments */
} bg_rational_moments;

void bg_rational_moments_init(bg_rational_moments *functional, slong length);
void bg_rational_moments_clear(bg_rational_moments *functional);

/* Sets a new functional to a part of a lifted form at the Chebyshev series
   `u`, which is NULL if the form is linear. A part that is not rational is
   integrated to about `prec` bits of its size. */
bg_status bg_rational_moments_set(bg_context *context,
                                  bg_rational_moments *functional,
                                  const bg_weak_form *form, bg_part part,
                                  const arb_poly_struct *u, slong prec);

/* Moment k of s g(s) on [-1, 1], from moments k - 1 and k + 1 of g. */
void bg_moment_times_variable(fmpq_t moment, const fmpq *moments, slong k);

#endif
