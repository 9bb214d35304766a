/* Square systems J x = b, solved through the Cholesky factor of J J^T.

   It needs no pivoting, so a band with a few full rows at the bottom stays
   one. The factor of J J^T - shift also bounds the inverse of J (Lemma 14). */

#ifndef BG_BERNOULLI_GRAM_H
#define BG_BERNOULLI_GRAM_H

#include "base/context.h"

/* Entry k, an exact number, stands in column first + k. */
typedef struct
{
    slong first, length;
    arb_ptr entries;
} bg_profile_row;

typedef struct
{
    bg_profile_row *rows;
    slong size;
} bg_profile;

/* All rows are empty. */
void bg_profile_init(bg_profile *matrix, slong size);
void bg_profile_clear(bg_profile *matrix);

/* Makes a row zero in the columns first .. first + length - 1, and nothing
   elsewhere. */
void bg_profile_reset_row(bg_profile_row *row, slong first, slong length);

/* Finds a lower triangular L with L L^T near J J^T - shift, and a bound
   `defect` on the 2-norm of the difference. False if a pivot is not positive,
   or if the context is interrupted. */
bool bg_gram_factor(bg_profile *factor, mag_t defect, const bg_profile *matrix,
                    const mag_t shift, const bg_context *context, slong prec);

/* Replaces b by an approximate solution, given the factor without a shift. */
void bg_gram_solve(arb_ptr b, const bg_profile *matrix,
                   const bg_profile *factor, slong prec);

/* Estimates the least singular value from the same factor. */
void bg_gram_least_singular_value(mag_t value, const bg_profile *factor,
                                  slong prec);

#endif
