/* Changing between Chebyshev and Legendre coefficients, in balls. */

#ifndef BG_BASIS_LEGENDRE_H
#define BG_BASIS_LEGENDRE_H

#include "base/compat.h"

void bg_legendre_to_chebyshev(arb_poly_t chebyshev, const arb_poly_t legendre,
                              slong prec);

/* The first `length` Legendre coefficients. */
void bg_chebyshev_to_legendre(arb_poly_t legendre, const arb_poly_t chebyshev,
                              slong length, slong prec);

#endif
