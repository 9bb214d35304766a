/* The linear problems whose solutions are the iterates (docs/method.md). */

#ifndef BG_BERNOULLI_ITERATE_FORM_H
#define BG_BERNOULLI_ITERATE_FORM_H

#include "bernoulli/weak_form.h"

typedef enum
{
    BG_ABOUT_ZERO, /* these keep the constant and linear terms */
    BG_ABOUT_LIFT,
    BG_ABOUT_SLOPES, /* the first of bg_sloped_starts */
    BG_ABOUT_GUESS,
    BG_ABOUT_ITERATE,
    BG_DIVIDED_DIFFERENCES /* between the lift and the iterate */
} bg_linearisation;

/* Whether the coefficient of u'' is zero at a natural end of the lift. The
   condition there has that weight, so the lift may pass for a solution
   whatever its slope. */
bool bg_lift_voids_condition(bg_weak_form *form);

/* A linear form, which knows the iterate before as BG_PREVIOUS. Clear it
   whether or not this fails. */
bg_status bg_iterate_form_init(bg_context *context, bg_weak_form *form,
                               const bg_problem *problem, slong degree,
                               bg_linearisation linearisation);

#endif
