/* Covering a piece by dyadic parts on which an expression can be enclosed. */

#ifndef BG_PROOF_PATCH_H
#define BG_PROOF_PATCH_H

#include "poly/model.h"
#include "problem/piecewise.h"

/* What a proof may still spend, in multiplications of short balls. Work is
   counted and not timed, so that results are the same on every machine. */
typedef struct
{
    const bg_context *context;
    double work;
} bg_budget;

/* The work of `count` multiplications at `prec` bits. */
double bg_work(double count, slong prec);

/* Whether work is left afterwards, and the call is not interrupted. */
bool bg_budget_spend(bg_budget *budget, double work);

/* About log2(a/b), for choosing precisions; 0 if that is negative or a or b is
   zero or infinite. */
slong bg_excess_bits(const mag_t a, const mag_t b);

typedef struct
{
    const bg_problem *problem;
    bg_span span;
    arb_t centre, half;
    bg_inputs inputs; /* x, and the function with its derivatives */
    slong prec;       /* of the inputs other than x */
    slong halvings;   /* since the piece */
} bg_patch;

void bg_patch_init(bg_patch *patch, const bg_problem *problem,
                   const bg_piece *piece, slong prec);
void bg_patch_clear(bg_patch *patch);

/* The precision for a frame, which must also tell the values of x apart. */
slong bg_patch_frame_prec(const bg_patch *patch);

/* About the work of enclosing a tape's outputs to `bits` bits. */
double bg_patch_work(const bg_patch *patch, const bg_tape *tape, slong bits);

/* Whether the patch reaches the left (0) or right (1) end of its segment. */
bool bg_patch_touches(const bg_patch *patch, int end);

/* Sets the frame's variables to the inputs' ranges. */
void bg_patch_set_ranges(bg_frame *frame, const bg_patch *patch);

/* Evaluates the frame, and returns whether all outputs are finite. */
bool bg_frame_eval_finite(bg_frame *frame);

typedef enum
{
    BG_COVERED,
    BG_NEEDS_HALVING, /* as a result: still so on the smallest patches */
    BG_OVER_BUDGET
} bg_coverage;

typedef bg_coverage (*bg_patch_visitor)(void *data, const bg_patch *patch);

/* Visits the patch and, from left to right, the halves of those that need it,
   up to `halvings` deep. Stops at the first failure. */
bg_coverage bg_patch_cover(const bg_patch *patch, slong halvings,
                           bg_patch_visitor visit, void *data);

#endif
