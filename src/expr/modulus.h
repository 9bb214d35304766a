/* Lower bounds of absolute values. A ball that holds both e^100 and e^1000
   also holds 0, so balls alone cannot divide by cosh(x) or 1 + exp(x) over a
   long interval. */

#ifndef BG_EXPR_MODULUS_H
#define BG_EXPR_MODULUS_H

#include "expr/eval.h"

/* `values` are the finite boxes of the node and of those before it. */
void bg_modulus_lower(mag_t bound, acb_srcptr values, const bg_tape *tape,
                      slong position);

#endif
