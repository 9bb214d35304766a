/* The approximant in rational arithmetic. */

#ifndef BG_BERNOULLI_EXACT_H
#define BG_BERNOULLI_EXACT_H

#include "problem/problem.h"

/* NULL if the problem has an exact path; else a static text saying why not. */
const char *bg_exact_obstacle(const bg_problem *problem);

/* Fails with BG_BAD_INPUT, naming the obstacle, if there is one. */
bg_status bg_exact_require(bg_context *context, const bg_problem *problem);

/* Whether the exact solve is cheap enough to run unasked. */
bool bg_exact_is_affordable(const bg_problem *problem, slong degree);

/* The approximant is the sum of entry k of `legendre` times P_k, on the
   problem's interval mapped to [-1, 1]. */
bg_status bg_exact_solve(bg_context *context, fmpq_poly_t legendre,
                         const bg_problem *problem, slong degree);

#endif
