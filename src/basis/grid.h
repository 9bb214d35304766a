/* Chebyshev points of the first kind, and fast transforms between values there
   and series. The points avoid both ends, where coefficients may be singular
   or jump. */

#ifndef BG_BASIS_GRID_H
#define BG_BASIS_GRID_H

#include "basis/series.h"

typedef struct
{
    slong count, prec;
    fmpz *cosines; /* 2^prec cos(pi j / (2 count)), for j = 0 .. count */
    fmpz *secants; /* 2^prec / (2 cos), for j < count */
} bg_grid;

/* The least usable number of points that is at least `wanted`. */
slong bg_grid_count(slong wanted);

/* A grid for transforms of up to `prec` bits. */
void bg_grid_init(bg_grid *grid, slong count, slong prec);
void bg_grid_clear(bg_grid *grid);
bool bg_grid_serves(const bg_grid *grid, slong prec);

/* Point j, counted from the right. */
void bg_grid_point(arb_t t, const bg_grid *grid, slong j);

/* The values of a series no longer than the grid, to `prec` bits of its size.
   Like the points, they have radius zero. */
void bg_grid_evaluate(arb_ptr values, const bg_grid *grid,
                      const bg_series *series, slong prec);

/* The series through the values' midpoints, to `prec` bits of the largest. */
void bg_grid_interpolate(bg_series *series, const bg_grid *grid,
                         arb_srcptr values, slong prec);

#endif
