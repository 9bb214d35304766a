/* The singular ends of segments. */

#ifndef BG_ADAPT_ENDS_H
#define BG_ADAPT_ENDS_H

#include "adapt/formulas.h"

/* Marks an end as singular, and classifies it. Returns the depth that the
   cells must reach there. */
slong bg_mark_singular_end(const bg_context *context, bg_formulas *formulas,
                           slong segment, int side);

/* Chooses the weight that makes the coefficients bounded at each singular end.
   Fails where no solution with a finite slope can be found, or more than one.
 */
bg_status bg_weigh_singular_ends(bg_context *context, bg_formulas *formulas);

/* Whether a condition puts the solution of a nonlinear problem where its
   equation is singular. If so, the message says that. */
bool bg_blame_singular_end(bg_context *context, bg_formulas *formulas);

#endif
