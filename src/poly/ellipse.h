/* How many Chebyshev points a tape's outputs need, from their bounds on
   Bernstein ellipses. Proofs trust the bounds and the error (Lemma 3), but
   not the search, which only chooses among them. */

#ifndef BG_POLY_ELLIPSE_H
#define BG_POLY_ELLIPSE_H

#include "poly/model.h"

/* The chosen ellipse, and what it says of the outputs before any sampling. */
typedef struct
{
    slong count; /* of the outputs */
    mag_srcptr tolerances;
    slong points;   /* enough for all that are not settled; 0 if all are */
    slong *degrees; /* as from bg_output_degrees */
    arb_ptr ranges; /* enclosures over [-1, 1] */
    bool *settled;  /* whether the range is itself a good enough model */

    /* On the ellipse rho, output i stays within spreads[i] of a constant. */
    mag_t rho;
    mag_ptr spreads;
} bg_ellipse;

/* Returns false if the outputs are not shown to be analytic, or if halving
   would be cheaper even at a cost of `patience` points. Clear the ellipse in
   either case. */
bool bg_ellipse_init(bg_ellipse *ellipse, const bg_frame *frame,
                     const bg_inputs *inputs, mag_srcptr tolerances,
                     slong patience);
void bg_ellipse_clear(bg_ellipse *ellipse);

/* Bounds the error of interpolating an output in that many points. */
void bg_ellipse_error(mag_t error, const bg_ellipse *ellipse, slong output,
                      slong points);

#endif
