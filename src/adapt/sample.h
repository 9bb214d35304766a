/* The equation on one piece, as Chebyshev series in the piece's own variable.
 */

#ifndef BG_ADAPT_SAMPLE_H
#define BG_ADAPT_SAMPLE_H

#include "adapt/solver.h"

typedef enum
{
    BG_SOUND,
    BG_UNDEFINED,  /* the equation is not real and finite */
    BG_DEGENERATE, /* the coefficient of u'' vanishes or changes sign */
    BG_TOO_WIDE    /* the piece is too wide for its coefficients */
} bg_fault;

typedef struct
{
    bg_function at;
    bg_scale scale; /* of that function */

    /* The residual must tell errors of this many bits of the scale, and its
       series keep `bits` bits, as must the coefficients'. */
    slong accuracy, bits;
} bg_sampling;

/* The precision of the grid and the geometry that bg_sample needs. */
slong bg_sample_precision(const bg_mesh_piece *piece,
                          const bg_sampling *sampling);

/* Sets the first `count` of the series of R, a, b and c, and the sign of a. */
bg_fault bg_sample(bg_series *terms, slong count, int *sign,
                   const bg_solver *solver, const bg_mesh_piece *piece,
                   const bg_sampling *sampling);

#endif
