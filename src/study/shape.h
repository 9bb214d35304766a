/* Telling coefficients, D and F apart, by a file's names and shape. */

#ifndef BG_STUDY_SHAPE_H
#define BG_STUDY_SHAPE_H

#include "basis/space.h"
#include "study/array.h"
#include "study/checker.h"

/* Whether a table of unknown kind is a vector or a matrix. */
bool bg_looks_like_array(const bg_checker *checker, bg_scanner *scanner);

/* Reads a zeroed array, and settles its kind. For coefficients that hold the
   lift, the space loses its Dirichlet ends. */
bg_status bg_shape_read(bg_context *context, bg_array *array,
                        bg_check_kind *kind, bg_space *space,
                        const bg_checker *checker, bg_scanner *scanner);

#endif
