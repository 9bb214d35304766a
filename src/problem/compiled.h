/* A problem's expressions and their derivatives as tapes, built once for the
   solver and the prover. They derive from the problem alone. */

#ifndef BG_PROBLEM_COMPILED_H
#define BG_PROBLEM_COMPILED_H

#include "expr/eval.h"
#include "problem/problem.h"

/* The variable that holds the homotopy parameter. */
#define BG_HOMOTOPY BG_SPARE

/* The outputs of `equation`: R and its linearisation a u'' + b u' + c u. */
enum
{
    BG_TERM_R,
    BG_TERM_A,
    BG_TERM_B,
    BG_TERM_C,
    BG_TERM_COUNT
};

/* The outputs of `linearisation`. With the equation as u'' = f, p and q are
   the derivatives of f in u' and in u. */
enum
{
    BG_COEFFICIENT_P,
    BG_COEFFICIENT_Q,
    BG_INVERSE_LEAD,
    BG_REST, /* this and the next only to show that they are defined */
    BG_DOMAIN,
    BG_LINEARISATION_OUTPUTS
};

enum
{
    BG_NO_AXIS = -1
};

/* Two relations between the right end of one piece and the left end of the
   next. The first piece follows the last, so the conditions are a junction. */
typedef struct
{
    bg_tape values;
    bg_tape gradients; /* of each in turn, in the order of the variables */
} bg_junction;

/* u and u' before a junction, then after it. */
extern const bg_variable bg_junction_variables[4];

typedef struct
{
    bg_junction junction; /* at the segment's right end */

    /* For the solver: R = lead u'' + BG_HOMOTOPY rest, where BG_HOMOTOPY is
       the homotopy parameter; and whatever may vary sharply or be singular. */
    bg_tape equation, features;

    /* For the prover. If the end x = a is an axis (0 left, 1 right), `on_axis`
       is the linearisation times x - a. */
    bg_tape residual, linearisation, on_axis;
    int axis;
    bool may_jump; /* as the unknown varies */
} bg_compiled_segment;

typedef struct
{
    bg_problem *problem; /* a copy, with the equation in the solver's form */
    bg_compiled_segment *segments;
    bg_junction smooth; /* between pieces of one segment */

    /* NULL, or why the solver's tapes, or the prover's, could not be built. */
    const char *unsolvable, *unprovable;

    bool callbacks;
    bool floating;  /* adding a constant to u changes nothing */
    bool shortened; /* solving for u'' cancelled something */
} bg_compiled;

/* A problem as written, and solved for u'' with its terms cancelled exactly.
   Start with both NULL: each is compiled when it is first asked for. */
typedef struct
{
    bg_compiled *of[2];
} bg_forms;

const bg_compiled *bg_forms_get(bg_forms *forms, const bg_problem *problem,
                                bool solved);
void bg_forms_clear(bg_forms *forms);

/* Whether the coefficient of u'' on any segment uses anything in the mask. */
bool bg_lead_uses(const bg_problem *problem, uint32_t mask);

#endif
