/* Changing between Chebyshev and Legendre coefficients, in balls. Each result
   is one sum of the inputs times known weights, so radii do not compound. The
   output may be the input. Proofs trust this (Lemma 4). */

#ifndef BG_POLY_LEGENDRE_H
#define BG_POLY_LEGENDRE_H

#include "base/compat.h"

/* A new vector of binomial(2j, j)/4^j. */
arb_ptr bg_central_binomials(slong length, slong prec);

void bg_legendre_to_chebyshev(arb_poly_t chebyshev, const arb_poly_t legendre,
                              slong prec);

/* The first `length` Legendre coefficients. */
void bg_chebyshev_to_legendre(arb_poly_t legendre, const arb_poly_t chebyshev,
                              slong length, slong prec);

/* Turns the values of a linear functional on T_0 .. T_(length-1) into its
   values on P_0 .. P_(length-1). Each is a weighted mean of the former. */
void bg_chebyshev_to_legendre_moments(arb_ptr moments, slong length,
                                      slong prec);

/* The sum of entry k times P_k, and its derivative, exactly. */
void bg_legendre_eval(fmpq_t value, fmpq_t derivative,
                      const fmpq_poly_t legendre, const fmpq_t t);

#endif
