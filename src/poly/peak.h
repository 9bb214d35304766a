/* Searches for the peak of a Chebyshev series. No proof relies on them. */

#ifndef BG_POLY_PEAK_H
#define BG_POLY_PEAK_H

#include "base/compat.h"

/* The largest absolute value of the midpoints' polynomial, to about `bits`
   bits. It is found by a search, and so is no bound. */
void bg_chebyshev_peak(arf_t peak, const arb_poly_t series, slong bits);

/* A point at which that polynomial is nearly largest, found in doubles. */
double bg_chebyshev_peak_place(const arb_poly_t series);

#endif
