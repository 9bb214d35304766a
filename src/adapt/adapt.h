/* The adaptive solver, as its driver sees it. */

#ifndef BG_ADAPT_ADAPT_H
#define BG_ADAPT_ADAPT_H

#include "adapt/solver.h"

/* Finds a rough solution, and how well conditioned it is, on the way to `goal`
   bits. `*strayed` is as for bg_search. */
bg_status bg_adapt_begin(bg_solver *solver, bool *strayed, slong goal);

/* Improves the iterate to `goal` bits. */
bg_status bg_adapt_reach(bg_solver *solver, slong goal);

/* The errors of u and u' if the iterate has this accuracy. */
void bg_adapt_errors(mag_ptr errors, const bg_solver *solver, slong accuracy);

/* Solves again on other points, and estimates the errors from the change. */
bg_status bg_adapt_confirm(mag_ptr errors, bg_solver *solver);

/* Splits the pieces on which the iterate was shown to be wrong. */
bg_status bg_adapt_correct(bg_solver *solver, const bool *refuted);

#endif
