/* Banded linear systems in floating point, with spare unknowns.

   Equation i involves the unknowns i - below .. i + above. There may be more
   unknowns than equations; elimination pivots among the unknowns, and those
   left over are free. bg_band works in doubles and bg_wide_band in any
   precision. Nothing here is rigorous. */

#ifndef BG_ADAPT_BAND_H
#define BG_ADAPT_BAND_H

#include "base/context.h"

typedef struct
{
    slong equations, unknowns, below, above;
    slong *pivots;
} bg_band_shape;

typedef struct
{
    bg_band_shape shape;
    double *entries;
} bg_band;

typedef struct
{
    bg_band_shape shape;
    arf_struct *entries;
} bg_wide_band;

/* Storage goes by unknown, with room for the fill that pivoting causes. */
static inline slong
bg_band_stride(const bg_band_shape *shape)
{
    return 2 * shape->above + shape->below + 1;
}

static inline slong
bg_band_index(const bg_band_shape *shape, slong equation, slong unknown)
{
    return unknown * bg_band_stride(shape) + equation - unknown + shape->above;
}

/* A zero matrix. `above` must be at least unknowns - equations. */
void bg_band_init(bg_band *band, slong equations, slong unknowns, slong below,
                  slong above);
void bg_band_clear(bg_band *band);

/* Returns false if a pivot is zero or not finite. */
bool bg_band_factor(bg_band *band);

/* On entry `x` holds the right-hand sides, followed by values for the free
   unknowns; on return, all the unknowns. */
void bg_band_solve(const bg_band *band, double *x);

void bg_wide_band_init(bg_wide_band *band, slong equations, slong unknowns,
                       slong below, slong above);
void bg_wide_band_clear(bg_wide_band *band);

/* Returns false if a pivot is zero, or if the context is interrupted. */
bool bg_wide_band_factor(bg_wide_band *band, const bg_context *context,
                         slong prec);

/* Only the midpoints of `x` are read and written. */
void bg_wide_band_solve(const bg_wide_band *band, arb_ptr x, slong prec);

#endif
