/* Expressions that are polynomials in the models of their variables. Proofs
   trust this (Lemma 3). */

#ifndef BG_POLY_POLYNOMIAL_H
#define BG_POLY_POLYNOMIAL_H

#include "poly/model.h"

enum
{
    BG_NOT_POLYNOMIAL = 1 << 24
};

/* Bounds the degree in t of each node of a tape. One that is no polynomial, or
   has a huge degree, gets BG_NOT_POLYNOMIAL. Free the result with flint_free.
 */
slong *bg_tape_degrees(const bg_tape *tape, const bg_inputs *inputs);

/* The same for the outputs alone. */
void bg_output_degrees(slong *degrees, const bg_tape *tape,
                       const bg_inputs *inputs);

/* A model of the frame's one output, which must be a polynomial, by arithmetic
   on the series. Nothing is sampled or truncated. */
void bg_model_expand(arb_poly_t model, const bg_frame *frame,
                     const bg_inputs *inputs);

#endif
