/* Where a function of x changes sign between two constants. */

#ifndef BG_PROBLEM_ZEROS_H
#define BG_PROBLEM_ZEROS_H

#include "problem/constants.h"

/* Appends, in order, points strictly between `left` and `right` such that
   `function` keeps its sign between neighbours. */
bg_status bg_find_zeros(bg_context *context, bg_node_list *zeros,
                        bg_problem *problem, bg_node function, bg_node left,
                        bg_node right);

#endif
