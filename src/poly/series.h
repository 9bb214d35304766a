/* Chebyshev series on [-1, 1] with integer coefficients and one exponent: the
   solver's fast arithmetic. No proof relies on it.

   Sizes are base-2 logarithms, rounded up. A `unit` is the size below which a
   result may be dropped. */

#ifndef BG_POLY_SERIES_H
#define BG_POLY_SERIES_H

#include "poly/grid.h"

/* The size of zero. A few of these can be added without overflow. */
#define BG_NOTHING (-(WORD(1) << (FLINT_BITS - 5)))

/* 2^exponent times the sum of entry k times T_k. */
typedef struct
{
    fmpz_poly_t entries;
    slong exponent;
} bg_series;

void bg_series_init(bg_series *series);
void bg_series_clear(bg_series *series);
void bg_series_set(bg_series *series, const bg_series *source);
void bg_series_swap(bg_series *a, bg_series *b);

/* From `length` doubles times 2^exponent. */
void bg_series_set_doubles(bg_series *series, const double *values,
                           slong length, slong exponent, slong unit);

/* The first `length` coefficients, divided by 2^exponent. */
void bg_series_get_doubles(double *values, slong length,
                           const bg_series *series, slong exponent);
void bg_series_get_poly(arb_poly_t poly, const bg_series *series);

/* The size of a midpoint. */
slong bg_ball_size(const arb_t x);

/* The size of the largest coefficient from index `first` on. */
slong bg_series_tail(const bg_series *series, slong first);
slong bg_series_size(const bg_series *series);

/* The size of the largest k c_k, which stands for the derivative's. */
slong bg_series_slope_size(const bg_series *series);

/* The number of coefficients up to the last one larger than `unit`. */
slong bg_series_length_above(const bg_series *series, slong unit);

/* Rounds towards zero, so that noise vanishes. */
void bg_series_round(bg_series *rounded, const bg_series *series, slong unit);

/* sum += term, and sum += the midpoint of `factor` times term. */
void bg_series_add(bg_series *sum, const bg_series *term, slong unit);
void bg_series_addmul(bg_series *sum, const bg_series *term,
                      const arb_t factor, slong unit);

/* The exact product. With `parity` -1, entry k of `series` and `product`
   belongs to U_(k-1), the polynomial of the second kind, and not to T_k. */
void bg_series_mul(bg_series *product, const bg_series *factor,
                   const bg_series *series, int parity);

void bg_series_derivative(bg_series *derivative, const bg_series *series);

/* The value and derivative at the left (side 0) or right (side 1) end. */
void bg_series_end(arb_t value, arb_t slope, const bg_series *series,
                   int side);

/* The same function on the left or right half of its interval. */
void bg_series_halve(bg_series *part, const bg_series *series, int side);

/* The values of a series no longer than the grid, to `prec` bits of its size.
   Like the points, they have radius zero. */
void bg_grid_evaluate(arb_ptr values, const bg_grid *grid,
                      const bg_series *series, slong prec);

/* The series through the values' midpoints, to `prec` bits of the largest. */
void bg_grid_interpolate(bg_series *series, const bg_grid *grid,
                         arb_srcptr values, slong prec);

#endif
