/* The singular ends of segments. */

#ifndef BG_ADAPT_ENDS_H
#define BG_ADAPT_ENDS_H

#include "adapt/solver.h"

/* The depth that pieces must reach at a singular end. */
slong bg_end_depth(const bg_context *context, const bg_singularity *end);

/* Chooses the weight that makes the coefficients bounded at each singular end.
   Fails where no solution with a finite slope can be found, or more than one.
 */
bg_status bg_weigh_singular_ends(bg_context *context, bg_geometry *geometry);

/* Fails if a singular end that was left open admits a family of solutions
   beside the iterate. */
bg_status bg_check_open_ends(bg_solver *solver);

/* Whether a condition puts the solution of a nonlinear problem where its
   equation is singular. If so, the message says that. */
bool bg_blame_singular_end(bg_context *context, bg_geometry *geometry);

#endif
