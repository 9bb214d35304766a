/* The rules that choose the precision and the damping of Newton's method, as
   functions of numbers alone.

   Everything is counted in bits below the scale of the iterate: a correction
   of 40 bits is 2^-40 times its size, and an accuracy of 40 bits is an error
   of that size. */

#ifndef BG_ADAPT_RULES_H
#define BG_ADAPT_RULES_H

#include "base/compat.h"

/* The bits that one solve in doubles is trusted to give: 53, less 9 for the
   condition of a piece's banded matrix. */
#define BG_DOUBLE_BITS 44

/* What is left of those after bg_guard_bits at a low degree. A solution of
   this accuracy is called rough. */
#define BG_ROUGH 24

/* What is known of the iterate. */
typedef struct
{
    slong accuracy;

    /* log2 of the Lipschitz constant omega of the Jacobian, in the sense that
       a full step takes an error e to omega e^2: an accuracy a becomes
       2a - lipschitz. It is BG_UNKNOWN until steps are seen to contract. */
    slong lipschitz;
} bg_convergence;

enum
{
    BG_UNKNOWN = -1
};

/* ---- Precision ---- */

/* The accuracy at which the next step should aim, on the way to `goal`. */
slong bg_target_accuracy(bg_convergence known, slong goal, bool linear);

/* The bits that a linear solve loses to rounding, at this largest degree. */
slong bg_guard_bits(slong degree);

/* The working precision of a linear solve that is to gain this many bits. */
slong bg_solve_bits(slong gain, slong degree);

/* The accuracy to which the next iterate is worth resolving, after a solve
   that gained `gain` bits on a correction of `correction` bits. */
slong bg_useful_accuracy(slong target, slong correction, slong gain,
                         bool linear);

/* ---- Damping ----

   A trial step, of `damping` times the correction, is judged by the simplified
   Newton correction: the one that the trial point would need, by the old
   Jacobian. `contraction` is log2 of the ratio of the two, and infinite if the
   trial point is outside the equation's domain. */

/* Whether a full step is sure to converge, so that no trial is needed. If so,
   sets the accuracy that it gives. */
bool bg_predict_step(bg_convergence *known, slong correction, slong resolved,
                     bool linear);

/* The first factor to try, after a step that was damped by `previous`. */
double bg_first_damping(double previous);

bool bg_is_monotone(double damping, double contraction);

/* The factor to try after one that failed; 0 if it is time to give up. */
double bg_next_damping(double damping, double contraction);

/* What an accepted trial shows. */
bg_convergence bg_measure_step(slong correction, slong resolved,
                               double damping, double contraction);

#endif
