/* The Galerkin equations of a u'' + b u' + c u on one piece, [-1, 1].

   For u of degree n, the residual is tested against Br_2 .. Br_n with the
   weight sqrt(1 - t^2). Those n - 1 equations say that its first coefficients
   in the Gegenbauer polynomials C^(2) vanish, and in Chebyshev coefficients
   they are banded. They leave two unknowns free, which the junctions settle.

   The matrix is factored once, in doubles. Any further accuracy comes from
   refinement against exact residuals. */

#ifndef BG_ADAPT_ULTRASPHERICAL_H
#define BG_ADAPT_ULTRASPHERICAL_H

#include "adapt/band.h"
#include "adapt/rules.h"
#include "poly/series.h"

typedef struct
{
    /* The operator as (a u')' + drift u' + c u. */
    bg_series a, drift, c;
    slong degree, size;

    /* The last equation is mixed with the next by this many 256ths. */
    slong upwind;
    bg_band band;
} bg_ultraspherical;

void bg_ultraspherical_init(bg_ultraspherical *local);
void bg_ultraspherical_clear(bg_ultraspherical *local);

/* `coefficients` are a, b and c. False if the equations are dependent. */
bool bg_ultraspherical_factor(bg_ultraspherical *local,
                              const bg_series coefficients[3], slong degree);

/* A solution for which the operator's value plus `residual` tests to zero, to
   `bits` bits. False if the matrix is too ill conditioned for doubles, or if
   the context is interrupted. */
bool bg_ultraspherical_particular(bg_series *solution,
                                  const bg_ultraspherical *local,
                                  const bg_series *residual, slong bits,
                                  const bg_context *context);

/* Homogeneous solution 0 or 1, of size about 1, in doubles. On a short piece
   it is nearly a line, and `fine` more bits keep what little it bends. */
bool bg_ultraspherical_homogeneous(bg_series *solution,
                                   const bg_ultraspherical *local, int which,
                                   slong fine);

/* Improves such a solution, which may be one of a similar operator, to `bits`
   bits. False also if it does not solve this one to `known` bits. */
bool bg_ultraspherical_polish(bg_series *solution,
                              const bg_ultraspherical *local, slong bits,
                              slong fine, slong known,
                              const bg_context *context);

#endif
