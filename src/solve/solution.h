/* A solution: polynomial pieces, with bounds on their error. */

#ifndef BG_SOLVE_SOLUTION_H
#define BG_SOLVE_SOLUTION_H

#include "basis/piecewise.h"
#include "problem/problem.h"

typedef enum
{
    BG_ESTIMATED,
    BG_PROVEN,
    BG_EXACT
} bg_certainty;

struct bg_solution
{
    bg_problem *problem; /* a copy */
    bg_piecewise function;
    slong degree, digits;
    bg_certainty certainty;

    /* Bounds on the distance of u and u' from `function`, everywhere. For an
       exact approximant they cover its rounding to `function`. */
    mag_t error[2];

    /* For BG_EXACT: the approximant is the sum of entry k times P_k. */
    fmpq_poly_t legendre;

    /* Set by bg_solution_finish. */
    slong place[2]; /* u and u' are printed to multiples of 10^place */
    bool has_coefficients;
    bg_table *properties;
};

/* An empty, estimated solution with the context's digits. */
bg_solution *bg_solution_new(const bg_context *context,
                             const bg_problem *problem);

/* Chooses the printed places from `function` and `error`. Returns the number
   of bits by which the errors must still shrink for the digits to hold, the
   coefficients' included if they are asked for; 0 means that the solution is
   complete. `spent` is the number of bits by which the accuracy already
   exceeds the digits: once that is large, a u or u' that cannot be told from
   zero is printed as zero. */
slong bg_solution_finish(bg_solution *solution, slong spent);

/* Sets "reason", "note" or "iterate", and takes over the allocated `text`. */
void bg_solution_annotate(bg_solution *solution, const char *key, char *text);

#endif
