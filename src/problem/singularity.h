/* What the equation and its conditions do at an end of a segment. At a
   distance s from it, the equation is linearised as u'' + P u' + Q u + G = 0.
 */

#ifndef BG_PROBLEM_SINGULARITY_H
#define BG_PROBLEM_SINGULARITY_H

#include "expr/expansion.h"
#include "problem/problem.h"

typedef enum
{
    BG_ORDINARY,   /* the equation is smooth up to the end */
    BG_INTEGRABLE, /* P and Q are */
    BG_REGULAR,    /* s P and s^2 Q have limits */
    BG_IRREGULAR,
    BG_UNCLASSIFIED
} bg_singularity_kind;

typedef enum
{
    BG_END_SELECTS, /* as at an ordinary end; at a break, u and u' pass */
    BG_END_OPEN,    /* it depends on the solution, or on a callback */

    /* With these, general data give no one solution of finite slope. */
    BG_END_ROUGH, /* it selects, but the slope is in general infinite */
    BG_END_OVERDETERMINED, /* only special data give a solution */
    BG_END_MET_BY_ALL,
    BG_END_MET_BY_NONE,
    BG_END_INFINITE_SLOPE,
    BG_END_BARRIER, /* a break that is not integrable */
    BG_END_MAY_BE_VOID,
    BG_END_UNDECIDED
} bg_end_verdict;

typedef struct
{
    bg_singularity_kind kind;
    double exponents[2]; /* real parts of r in u = s^r, at a regular end */
    bg_answer source_is_integrable;
    bg_end_verdict verdict;
    bool implied; /* every solution with a finite slope meets the condition */
    bool lead_vanishes;

    /* The power of s that makes the coefficients bounded, but for integrable
       poles, and the largest of them nonzero. */
    double weight;

    double rate;  /* u' nears its limit like s^rate, at worst; at most 1 */
    double depth; /* halvings of the segment that show all it does there */
} bg_singularity;

/* Classifies the left (0) or right (1) end. The problem's graph grows. */
bg_singularity bg_singularity_at(bg_problem *problem, slong segment, int side);

/* The same, linearised about a solution with the constants u and u' there. */
bg_singularity bg_singularity_along(bg_problem *problem, slong segment,
                                    int side, const bg_node *state);

/* A sentence about the verdict, or NULL if it is BG_END_SELECTS
   or BG_END_OPEN. Free it with flint_free. */
char *bg_singularity_explain(const bg_singularity *found,
                             const bg_problem *problem, slong segment,
                             int side);

/* "x = 0.5". Free it with flint_free. */
char *bg_place_text(const bg_problem *problem, bg_node x);

#endif
