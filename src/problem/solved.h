/* The equation solved for u''. */

#ifndef BG_PROBLEM_SOLVED_H
#define BG_PROBLEM_SOLVED_H

#include "problem/problem.h"

/* Whether the coefficient of u'' on any segment uses anything in the mask. */
bool bg_lead_uses(const bg_problem *problem, uint32_t mask);

/* A copy in which each equation is divided by that coefficient. Terms cancel
   only where that cannot hide a function without a value. */
bg_problem *bg_problem_solved(const bg_problem *problem);

#endif
