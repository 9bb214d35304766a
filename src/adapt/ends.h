/* The singular ends of segments. */

#ifndef BG_ADAPT_ENDS_H
#define BG_ADAPT_ENDS_H

#include "adapt/formulas.h"

/* Chooses the weight that makes the coefficients bounded at each singular end.
   Fails for a strong singularity at a break, and for a condition that every
   solution meets there anyway. */
bg_status bg_weigh_singular_ends(bg_context *context, bg_formulas *formulas);

#endif
