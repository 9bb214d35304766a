/* The paper's method as a program in floating point would run it. */

#ifndef BG_BERNOULLI_FLOAT_SOLVE_H
#define BG_BERNOULLI_FLOAT_SOLVE_H

#include "base/compat.h"

/* The points are t = j/(BG_FLOAT_POINTS - 1). */
enum
{
    BG_FLOAT_POINTS = 257
};

/* Row k gets the values of H_k at the points. */
void bg_hierarchy_values(arb_mat_t values, slong prec);

/* Rounds everything to `bits` bits, solves matrix a = rhs by LU with partial
   pivoting, and adds a_i times row i of `functions` to the `sums`, rounding
   after each operation. False if a pivot is zero. */
bool bg_float_solve(arb_ptr sums, const arb_mat_t matrix, const arb_mat_t rhs,
                    const arb_mat_t functions, slong bits);

#endif
