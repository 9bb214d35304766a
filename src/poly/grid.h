/* The N Chebyshev points t_j = cos((j + 1/2) pi/N), and the cosine transform
   between values there and Chebyshev coefficients, in fixed point. The points
   avoid both ends, where coefficients may be singular or jump.

   Solver and prover share it, so proofs trust it (Lemma 3 (d)). */

#ifndef BG_POLY_GRID_H
#define BG_POLY_GRID_H

#include "base/compat.h"

typedef struct
{
    slong count, prec;
    fmpz *cosines; /* 2^prec cos(pi j / (2 count)), for j = 0 .. count */
    fmpz *secants; /* 2^prec / (2 cos), for j < count */
} bg_grid;

/* The least of the solver's numbers of points that is at least `wanted`. */
slong bg_grid_count(slong wanted);

/* The secants reach the number of points, and so magnify rounding errors. This
   many more bits absorb that in practice; bg_grid_lost_bits is the bound. */
slong bg_grid_guard_bits(slong count);

/* A grid for transforms of up to `prec` bits and those guard bits. The count
   is a power of two times 1, 3, 5 or 7. */
void bg_grid_init(bg_grid *grid, slong count, slong prec);
void bg_grid_clear(bg_grid *grid);
bool bg_grid_serves(const bg_grid *grid, slong prec);

/* Point j, counted from the right, with radius zero. It is within
   2^(2 - grid->prec) of t_j. */
void bg_grid_point(arb_t t, const bg_grid *grid, slong j);

/* Replace N integers below 2^bits, where bits <= grid->prec, by the values of
   their series, or by the coefficients of their interpolant. */
typedef void bg_transform(fmpz *x, const bg_grid *grid, slong bits);
bg_transform bg_grid_to_values, bg_grid_to_coefficients;

/* If the integers are within 1 of the true data and bits >= this number, then
   the error of each value, or the sum of those of the coefficients, is at most
   2 to its power. */
slong bg_grid_lost_bits(slong count);

#endif
