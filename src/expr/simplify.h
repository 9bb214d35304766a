/* Cancelling terms by exact algebra, which balls cannot do. */

#ifndef BG_EXPR_SIMPLIFY_H
#define BG_EXPR_SIMPLIFY_H

#include "expr/graph.h"

/* Where `domain` is defined, so is the original expression, and it equals
   `value`. Finitely many x, the zeros of polynomial divisors, are excepted. */
typedef struct
{
    bg_node value, domain;
    bool keeps_functions; /* no function or root has cancelled out */
} bg_simplified;

/* Brings `node` to one factored fraction in lowest terms. Its indeterminates
   are the variables and the calls of functions, and the square of a square
   root is its argument. False if that takes too many terms. */
bool bg_graph_simplify(bg_simplified *result, bg_graph *graph, bg_node node);

#endif
