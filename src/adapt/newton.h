/* Damped Newton iteration in function space, which doubles its accuracy as it
   converges. For a linear problem the same steps are iterative refinement.
   rules.h has the rules for precision and damping. */

#ifndef BG_ADAPT_NEWTON_H
#define BG_ADAPT_NEWTON_H

#include "adapt/linear.h"

typedef struct
{
    slong goal;          /* the accuracy to reach */
    slong steps, damped; /* how many it may take; counted down */
    bool undamped;       /* shorten a step only to stay in the domain */
} bg_newton_plan;

bg_status bg_newton(bg_solver *solver, bg_newton_plan *plan);

/* Takes one more step, with other points and higher degrees on every piece.
   Its correction is a measure of the error before it. */
bg_status bg_newton_confirm(bg_solver *solver);

/* Replaces what was known of the iterate by this accuracy. */
void bg_newton_assume(bg_solver *solver, slong accuracy);

/* After a change to the iterate or to the equation. */
void bg_newton_restart(bg_solver *solver);

/* ---- The phases of one step, for iterations that damp in other ways ---- */

typedef struct
{
    bg_junctions junctions; /* with the pieces, the factored Jacobian */
    bg_sampling sampling;   /* the precisions */
    bg_scale scale;         /* the larger of the old and the new iterate's */
    slong correction;       /* the bits by which it lies below that scale */
    slong resolved;         /* the accuracy that mesh and precision support */
} bg_step;

/* Sets BG_CORRECTION, and BG_TRIAL to the full step. `strict` is as in
   bg_resolution. Clear step->junctions whatever the status. */
bg_status bg_step_solve(bg_step *step, bg_solver *solver, slong target,
                        bool strict);

/* Sets BG_TRIAL to the damped step, and its contraction as in rules.h. */
bg_status bg_step_try(double *contraction, const bg_step *step,
                      bg_solver *solver, double damping);

/* Makes BG_TRIAL the iterate. Returns the bits by which the iterate shrank. */
slong bg_step_accept(const bg_step *step, bg_solver *solver,
                     bg_convergence known);

#endif
