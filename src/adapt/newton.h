/* Damped Newton iteration, which doubles its accuracy as it converges. For a
   linear problem the same steps are iterative refinement. */

#ifndef BG_ADAPT_NEWTON_H
#define BG_ADAPT_NEWTON_H

#include "adapt/solver.h"

typedef struct
{
    slong goal;          /* the accuracy to reach */
    slong steps, damped; /* how many it may take; counted down */
    bool reckless;       /* shorten a step only to stay in the domain */
} bg_newton_plan;

bg_status bg_newton(bg_solver *solver, bg_newton_plan *plan);

/* Takes one more step, with other points and higher degrees on every cell, and
   leaves it in BG_STEP as a measure of the error before it. */
bg_status bg_newton_confirm(bg_solver *solver);

/* Forgets what was known of the iterate's accuracy. */
void bg_newton_restart(bg_solver *solver);

#endif
