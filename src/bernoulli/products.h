/* The integrals of g P_i P_j, from the Legendre moments of g. */

#ifndef BG_BERNOULLI_PRODUCTS_H
#define BG_BERNOULLI_PRODUCTS_H

#include "base/context.h"

/* A symmetric matrix that is zero from diagonal `width` on. */
typedef struct
{
    arb_ptr entries;
    slong degree, width;
} bg_products;

/* For i, j <= degree and the polynomial g that has these moments and no
   others. The entries mean nothing once the context is interrupted. */
void bg_products_init(bg_products *products, const arb_poly_t moments,
                      slong degree, const bg_context *context, slong prec);
void bg_products_clear(bg_products *products);

/* sum += sign * the integral of g P_i P_j. */
void bg_products_add(arb_t sum, const bg_products *products, slong i, slong j,
                     int sign, slong prec);

#endif
