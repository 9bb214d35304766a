/* Br_0 = 1 and Br_i = B_i - B_i(0), on [0, 1]. */

#ifndef BG_POLY_BERNOULLI_H
#define BG_POLY_BERNOULLI_H

#include "base/context.h"

void bg_bernoulli_polynomial(fmpq_poly_t polynomial, slong index);

/* An upper bound of |Br_index| on [0, 1]. */
void bg_bernoulli_bound(mag_t bound, slong index);

/* The exact Bernoulli coefficients a_0 .. a_(length-1) of a Legendre or
   Chebyshev series, with [-1, 1] mapped to [0, 1]. They fail only when
   interrupted or out of memory. */
bg_status bg_bernoulli_from_legendre(bg_context *context, fmpq *coefficients,
                                     slong length, const fmpq_poly_t series);
bg_status bg_bernoulli_from_chebyshev(bg_context *context, fmpq *coefficients,
                                      slong length, const fmpq_poly_t series);

/* An upper bound of |a_index| over all polynomials of the given degree that
   are at most 1 in absolute value on [0, 1]. */
void bg_bernoulli_sensitivity(mag_t bound, slong index, slong degree);

#endif
