/* One step of Newton's method in function space: the mesh is refined until the
   step is resolved, so that no iterate is an artefact of a coarse mesh. */

#ifndef BG_ADAPT_STEP_H
#define BG_ADAPT_STEP_H

#include "adapt/linear.h"

typedef struct
{
    bg_joins joins;
    bg_sampling sampling;
    bg_scale scale;  /* the larger of the iterate's and the next one's */
    slong smallness; /* of the step, in that scale */
    slong reach;     /* the accuracy to which the next iterate is resolved */
} bg_step;

/* Sets BG_STEP, and BG_NEXT to the iterate plus the step. `strict` is as in
   bg_resolution. Clear the step whatever the status. */
bg_status bg_step_find(bg_step *step, bg_solver *solver, slong wanted,
                       bool strict);
void bg_step_clear(bg_step *step);

/* Sets BG_NEXT to the iterate plus `share` of the step, and `*growth` to log2
   of the correction that it would need in turn, over the step. That is
   infinite if it leaves the equation's domain. */
bg_status bg_step_try(double *growth, const bg_step *step, bg_solver *solver,
                      double share);

/* Makes BG_NEXT the iterate, whose accuracy in the step's scale is given.
   Returns the bits by which the iterate shrank. */
slong bg_step_accept(const bg_step *step, bg_solver *solver, slong accuracy);

#endif
