/* Where a function of x changes sign between two constants. */

#ifndef BG_PROBLEM_ZEROS_H
#define BG_PROBLEM_ZEROS_H

#include "problem/problem.h"

typedef struct
{
    bg_node *nodes;
    slong count;
} bg_constants;

void bg_constants_append(bg_constants *list, bg_node node);

/* The sign of a - b. Constants that agree to thousands of bits count as equal,
   and then the problem is marked unproven. */
int bg_compare_constants(bg_problem *problem, bg_node a, bg_node b);

/* Appends, in order, points strictly between `left` and `right` such that
   `function` keeps its sign between neighbours. */
bg_status bg_find_zeros(bg_context *context, bg_constants *zeros,
                        bg_problem *problem, bg_node function, bg_node left,
                        bg_node right);

/* That sign, between two such neighbours; 0 if it cannot be told. */
int bg_sign_between(bg_problem *problem, bg_node function, bg_node left,
                    bg_node right);

#endif
