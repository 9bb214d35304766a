/* The operations of a graph on single balls, with the guarantees of eval.h.
   Arguments must be finite. */

#ifndef BG_EXPR_FUNCTIONS_H
#define BG_EXPR_FUNCTIONS_H

#include "expr/graph.h"

/* For BG_OP_NEG and the operations after it. */
void bg_real_function(arb_t y, bg_op op, const arb_t x, slong prec);
void bg_real_pow(arb_t y, const arb_t base, const arb_t exponent, slong prec);
void bg_real_polygamma(arb_t y, slong order, const arb_t x, slong prec);
void bg_real_callback(arb_t y, const bg_callback *callback, const arb_t x,
                      slong prec);

#endif
