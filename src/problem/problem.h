/* A checked problem: a smooth equation on each of a row of segments, and two
   conditions. It is immutable; a solver that builds further expressions works
   on a copy. */

#ifndef BG_PROBLEM_PROBLEM_H
#define BG_PROBLEM_PROBLEM_H

#include "base/context.h"
#include "base/limits.h"
#include "expr/graph.h"

/* The equation as typed, before its interval is cut at the breaks. */
typedef struct
{
    /* Left side minus right side, linear in u''. A derivative (F)' is expanded
       with the derivatives of sign and step taken as 0. */
    bg_node residual;

    /* What is continuous across a break besides u: a function of x, u and u'.
       It is u' itself unless a jump stands inside a derivative. As a
       distribution, the residual also holds flux_weight * [flux] * delta at
       each break, where [flux] is the value on the right minus that on the
       left; a weight that jumps counts with the mean of its two values. */
    bg_node flux, flux_weight;
} bg_equation;

/* No expression here has a kink or jump that depends on x alone. */
typedef struct
{
    bg_node left, right; /* constants */
    bg_node residual;    /* lead * u'' + rest */
    bg_node lead, rest;  /* functions of x, u and u' */
    bg_node flux, flux_weight;
} bg_segment;

typedef struct
{
    char *name;
    bg_node value; /* BG_NO_NODE if it only hides a built-in name */
} bg_named_constant;

/* What it takes, beside the rest, to write a problem out again. */
typedef struct
{
    /* The equation, with markers for the derivatives of terms that jump. */
    bg_node residual;
    bg_node markers[BG_MAX_JUMPING_TERMS],
        differentiated[BG_MAX_JUMPING_TERMS];
    int derivative_count;
    bg_node *breaks; /* as listed */
    slong break_count;
} bg_stated;

struct bg_problem
{
    bg_graph graph;
    char *text, *unknown_name, *variable_name;
    char *note;          /* lines on how the text was read, or NULL */
    bg_node left, right; /* constants, with left < right */
    bg_segment *segments;
    slong segment_count;

    /* Each is zero when met; they use BG_UA, BG_DUA, BG_UB and BG_DUB. Where
       one is about a single end, the left end's comes first. */
    bg_node conditions[2];

    bg_node exact, guess; /* functions of x, or BG_NO_NODE */
    bool linear;          /* equation, flux and conditions */

    /* NULL, or a static text that says what about the segments rests on
       numerical evidence. Nothing about such a problem counts as proven. */
    const char *unproven;

    bg_named_constant *constants; /* for use in lists of points */
    slong constant_count;
    bg_stated stated;
};

bg_problem *bg_problem_copy(const bg_problem *problem);

/* Fills in segments, linear and unproven, given the graph, ends and
   conditions. The interval is cut at the constants `breaks` and wherever a
   kink or jump in x switches. */
bg_status bg_problem_split(bg_context *context, bg_problem *problem,
                           const bg_equation *equation, const bg_node *breaks,
                           slong break_count);

/* Parses constant expressions separated by commas into `graph`, a copy of the
   problem's. `what` names the text in messages. Free `*nodes` with
   flint_free. */
bg_status bg_problem_parse_constants(bg_context *context, bg_node **nodes,
                                     slong *count, bg_graph *graph,
                                     const bg_problem *problem,
                                     const char *text, const char *what);

#endif
