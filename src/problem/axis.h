/* An axis is an end x = a with a term like k u'/(x - a) and the condition
   u'(a) = 0, as at the centre of a rod or a sphere (Lemma 10). */

#ifndef BG_PROBLEM_AXIS_H
#define BG_PROBLEM_AXIS_H

#include "problem/problem.h"

/* Whether the left (0) or right (1) end is an axis of u'' = f. If so, sets
   `lead` to x - a and `rest` to -(x - a) f with that factor cancelled, which
   vanishes where x = a and u' = 0. `graph` is a copy of the problem's. */
bool bg_axis_rewrite(bg_node *lead, bg_node *rest, bg_graph *graph,
                     const bg_problem *problem, bg_node f, int end);

/* Substitutes for x, u and u', each unless it is BG_NO_NODE. */
bg_node bg_substitute_state(bg_graph *graph, bg_node node, bg_node x,
                            bg_node u, bg_node du);

#endif
