/* Models of functions that can only be sampled. No proof relies on them. */

#ifndef BG_POLY_ESTIMATE_H
#define BG_POLY_ESTIMATE_H

#include "poly/model.h"

/* A guess at a model of the frame's one output, from samples alone. Returns
   false unless its coefficients fall below the tolerance. */
bool bg_model_estimate(arb_poly_t model, bg_frame *frame,
                       const bg_inputs *inputs, const mag_t tolerance);

#endif
