/* A problem's expressions, with the derivatives that Newton's method needs. */

#ifndef BG_ADAPT_GEOMETRY_H
#define BG_ADAPT_GEOMETRY_H

#include "expr/eval.h"
#include "problem/singularity.h"

/* Pieces follow a slope that nears its limit like this power of the distance
   from an end, even where the equation does not foretell it. */
#define BG_LEAST_RATE (1.0 / 12)

/* The outputs of an equation's tape: R and its linearisation
   a u'' + b u' + c u. */
enum
{
    BG_TERM_R,
    BG_TERM_A,
    BG_TERM_B,
    BG_TERM_C,
    BG_TERM_COUNT
};

/* A condition's value is followed by its derivatives in BG_UA .. BG_DUB. */
enum
{
    BG_CONDITION_OUTPUTS = 5
};

typedef struct
{
    /* R = lead u'' + share * rest, with the share of a continuation in BG_W.
     */
    bg_tape equation;
    bg_tape flux;     /* and its derivatives in u and u' */
    bg_tape features; /* whatever may vary sharply or be singular */

    arb_t centre, half;

    /* At a singular end, the last piece's equation is multiplied by the
       distance from that end to the power of its weight. */
    bool singular[2];
    fmpq weights[2];
    bg_singularity ends[2]; /* ordinary unless the survey finds otherwise */
} bg_stretch;

typedef struct
{
    bg_problem *problem;   /* a copy, whose graph holds the derivatives */
    bg_stretch *stretches; /* one per segment */
    bg_tape conditions;
    slong prec;   /* of the stretches' geometry */
    slong length; /* the size of half the interval */
    bool callbacks;
    bool floating; /* adding a constant to u changes nothing */
} bg_formulas;

/* Clear them whatever the status. */
bg_status bg_formulas_init(bg_context *context, bg_formulas *formulas,
                           const bg_problem *problem);
void bg_formulas_clear(bg_formulas *formulas);

/* Makes the geometry good to `prec` bits of each segment's length. */
void bg_formulas_sharpen(bg_formulas *formulas, slong prec);

/* Encloses the left (side 0) or right (side 1) end of a segment. */
void bg_stretch_end(arb_t x, const bg_stretch *stretch, int side);

/* Fails with the message `before` + "x = 0.5" + `after`. */
bg_status bg_fail_at(bg_context *context, bg_status status,
                     const bg_formulas *formulas, const char *before,
                     const arb_t x, const char *after);

#endif
