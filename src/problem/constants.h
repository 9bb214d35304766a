/* Constants of a problem, and their signs. */

#ifndef BG_PROBLEM_CONSTANTS_H
#define BG_PROBLEM_CONSTANTS_H

#include "problem/problem.h"

/* 0 if no precision tells. */
int bg_constant_sign(const bg_graph *graph, bg_node node);

/* The sign of a - b. Constants that agree to thousands of bits count as equal,
   and then the problem is marked unproven. */
int bg_compare_constants(bg_problem *problem, bg_node a, bg_node b);

bg_node bg_value_at(bg_graph *graph, bg_node function, bg_node x);

/* Whether a function is zero there by construction. */
bool bg_vanishes_at(bg_graph *graph, bg_node function, bg_node x);

#endif
