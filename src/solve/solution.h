/* A solution: polynomial pieces, with bounds on their error. */

#ifndef BG_SOLVE_SOLUTION_H
#define BG_SOLVE_SOLUTION_H

#include "base/decimal.h"
#include "problem/piecewise.h"
#include "problem/problem.h"

typedef enum
{
    BG_ESTIMATED,
    BG_PROVEN,
    BG_EXACT
} bg_certainty;

/* As results spell it. */
const char *bg_certainty_name(bg_certainty certainty);

/* What evaluating one piece needs besides its series. */
typedef struct
{
    arb_t centre, half;
    arb_poly_t slope; /* u', the derivative in x */
} bg_piece_view;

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
    bg_notation notation[2];
    bg_piece_view *views;
    slong view_count;
    slong prec, point_prec; /* enough bits for values, and for x */
    bool has_coefficients;
    bg_table *properties;
};

/* An empty, estimated solution with the context's digits. For a nonlinear
   problem its note says that there may be others. */
bg_solution *bg_solution_new(const bg_context *context,
                             const bg_problem *problem);

/* Chooses the printed places from `function` and `error`. Returns the number
   of bits by which the errors must still shrink for the digits to hold, the
   coefficients' included if they are asked for; 0 means that the solution is
   complete. `spent` is the number of bits by which the accuracy already
   exceeds the digits: once that is large, a u or u' that cannot be told from
   zero is printed as zero. */
slong bg_solution_finish(bg_solution *solution, slong spent);

/* The largest error of u (order 0) or u' (order 1) that the places allow. */
void bg_solution_allowance(mag_t allowance, const bg_solution *solution,
                           int order);

/* Frees `views`. */
void bg_solution_drop_views(bg_solution *solution);

/* Sets "reason", "note" or "iterate", and takes over the allocated `text`. */
void bg_solution_annotate(bg_solution *solution, const char *key, char *text);

/* Encloses u and u' (either may be NULL) at the points of `x` that lie in
   `segment`, or anywhere for BG_WHOLE_INTERVAL. False if there are none. */
bool bg_solution_enclose(arb_ptr u, arb_ptr du, const bg_solution *solution,
                         const arb_t x, slong segment);

/* u(x) and u'(x) of an exact solution's `legendre`. False if x is outside the
 * interval. */
bool bg_solution_eval_exact(fmpq_t u, fmpq_t du, const bg_problem *problem,
                            const fmpq_poly_t legendre, const fmpq_t x);

/* The place to which Bernoulli coefficient `index` of a polynomial of the
   given degree is printed, so that the sum of all of them keeps the digits. */
slong bg_solution_coefficient_place(const bg_solution *solution, slong index,
                                    slong degree);

/* The distance of that coefficient from the one of `function`. */
void bg_solution_coefficient_error(mag_t error, const bg_solution *solution,
                                   slong index);

#endif
