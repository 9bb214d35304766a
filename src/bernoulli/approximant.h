/* The approximant of a fixed degree, for those who need its numbers. */

#ifndef BG_BERNOULLI_APPROXIMANT_H
#define BG_BERNOULLI_APPROXIMANT_H

#include "problem/problem.h"

/* Sets `series` to balls about the approximant's Chebyshev coefficients over
   the whole interval, with radii that sum to about 2^-bits of the largest
   coefficient (unless that cannot be told from zero). `*unproven` is NULL if
   the balls are enclosures, or else a static text that says why not. The
   context's proof mode and iteration apply; its digits do not. */
bg_status bg_approximant_series(bg_context *context, arb_poly_t series,
                                const char **unproven,
                                const bg_problem *problem, slong degree,
                                slong bits);

/* Encloses a constant expression, which must not be negative. */
bg_status bg_parse_tolerance(bg_context *context, arb_t tolerance,
                             const bg_problem *problem, const char *text,
                             slong prec);

#endif
