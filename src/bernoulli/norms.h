/* Norms of ball matrices. */

#ifndef BG_BERNOULLI_NORMS_H
#define BG_BERNOULLI_NORMS_H

#include "base/compat.h"

/* The largest sum of absolute values in a row, or else in a column. */
void bg_norm_of_sums(arb_t norm, const arb_mat_t matrix, bool rows,
                     slong prec);
void bg_exact_norm_of_sums(fmpq_t norm, const fmpq_mat_t matrix, bool rows);

/* The largest singular value of a square matrix, to `bits` bits if the radii
   allow. */
void bg_spectral_norm(arb_t norm, const arb_mat_t matrix, slong bits);

#endif
