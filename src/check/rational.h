/* True values that are fractions. Only these can show that an error is zero,
   or equal to the tolerance. */

#ifndef BG_CHECK_RATIONAL_H
#define BG_CHECK_RATIONAL_H

#include "bernoulli/basis.h"
#include "solve/solution.h"

/* Whether the solution or approximant is shown to be a polynomial with
   rational coefficients; if so, sets `legendre` as in a solution that is
   exact. */
bool bg_rational_solution(bg_context *context, fmpq_poly_t legendre,
                          const bg_solution *solution, bool is_approximant);

/* Whether a condition gives u a rational value at an end; if so, sets it. */
bool bg_rational_end_value(fmpq_t value, const bg_problem *problem, int side);

/* A column of the coordinates in `space` of such a series, less its lift. */
void bg_rational_coordinates(fmpq_mat_t column, const fmpq_poly_t legendre,
                             bg_space space, bg_basis basis);

#endif
