/* The well-conditioned basis in which an approximant is computed.

   H_0 = (1 - s)/2, H_1 = (1 + s)/2 and H_k = (P_k - P_(k-2))/(4k - 2) on
   [-1, 1]. Unknown k multiplies H_k times a power of two near sqrt(k), which
   gives all the derivatives about the same mean square. */

#ifndef BG_BERNOULLI_HIERARCHY_H
#define BG_BERNOULLI_HIERARCHY_H

#include "base/compat.h"

static inline slong
bg_hierarchy_shift(slong k)
{
    return (slong) FLINT_BIT_COUNT((ulong) k) / 2;
}

void bg_hierarchy_to_chebyshev(arb_poly_t chebyshev, arb_srcptr unknowns,
                               slong degree, slong prec);

/* The unknowns of a series whose Legendre terms are cut off after `degree`. */
void bg_hierarchy_from_chebyshev(arb_ptr unknowns, slong degree,
                                 const arb_poly_t chebyshev, slong prec);

/* Bounds on a polynomial and on its derivative in s, given one on the 2-norm
   of its unknowns. */
void bg_hierarchy_bounds(mag_t value, mag_t slope, const mag_t norm,
                         slong degree);

/* Makes the balls hold the Chebyshev coefficients of every polynomial of that
   degree within `error` of one that they held. */
void bg_chebyshev_widen(arb_poly_t series, slong degree, const mag_t error);

/* Upper bounds of the 2-norms of the midpoints, and of the radii. */
void bg_vector_norms(mag_t midpoints, mag_t radii, arb_srcptr vector,
                     slong length);

#endif
