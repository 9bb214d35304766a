/* Square rational systems whose rows keep only their nonzero stretch. */

#ifndef BG_BERNOULLI_ROWS_H
#define BG_BERNOULLI_ROWS_H

#include "base/context.h"

/* Entry k stands in column first + k. */
typedef struct
{
    slong first, length;
    fmpq *entries;
    fmpq_t rhs;
} bg_row;

typedef struct
{
    bg_row *of;
    slong count;
} bg_rows;

void bg_rows_init(bg_rows *rows, slong count);
void bg_rows_clear(bg_rows *rows);

/* Gives an empty row the entries dense[from .. to - 1], leaving zeros there.
 */
void bg_row_take(bg_row *row, fmpq *dense, slong from, slong to);

/* The leading block of the size of `matrix`. */
void bg_rows_get_matrix(fmpq_mat_t matrix, const bg_rows *rows);

typedef enum
{
    BG_ONE_SOLUTION,
    BG_MANY_SOLUTIONS,
    BG_NO_SOLUTION
} bg_solvability;

/* Decides how many solutions the leading block of the given size has. If there
   is one, and `solution` is not NULL, sets its coefficient k to unknown k. */
bg_status bg_rows_solve(bg_context *context, bg_solvability *solvability,
                        fmpq_poly_struct *solution, const bg_rows *rows,
                        slong size);

#endif
