/* Telling coefficients, D and F apart, by a file's names and shape. */

#ifndef BG_CHECK_SHAPE_H
#define BG_CHECK_SHAPE_H

#include "bernoulli/basis.h"
#include "check/checker.h"

/* Whether a table of unknown kind is a vector or a matrix. */
bool bg_looks_like_array(bg_inspection *inspection);

/* The space at the degree of the reference for `caption`, whose basis it
   settles. The degree is BG_LEFT_OUT if there is nothing to compare. */
bg_status bg_shape_space(bg_inspection *inspection, bg_space *space,
                         bg_caption *caption);

/* Settles the kind by the shape. For coefficients that hold the lift, the
   space loses its Dirichlet ends. */
bg_status bg_shape_classify(bg_context *context, bg_caption *caption,
                            bg_space *space, bg_array *array);

#endif
