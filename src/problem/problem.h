/* A checked problem: a smooth equation on each of a row of segments, and two
   conditions. It is immutable; a solver that builds further expressions works
   on a copy. */

#ifndef BG_PROBLEM_PROBLEM_H
#define BG_PROBLEM_PROBLEM_H

#include "language/stated.h"

/* No expression here has a kink or jump that depends on x alone. */
typedef struct
{
    bg_node left, right; /* constants */
    bg_node residual;    /* lead * u'' + rest */
    bg_node lead, rest;  /* functions of x, u and u' */
    bg_node flux, flux_weight;
} bg_segment;

struct bg_problem
{
    bg_graph graph;
    char *text;
    bg_stated stated;

    /* These start as in `stated`, which owns the names. */
    const char *unknown_name, *variable_name;
    bg_node left, right, conditions[2], exact, guess;

    bg_segment *segments;
    slong segment_count;
    bool linear; /* equation, flux and conditions */

    /* NULL, or a static text that says what about the segments rests on
       numerical evidence. Nothing about such a problem counts as proven. */
    const char *unproven;
};

bg_problem *bg_problem_copy(const bg_problem *problem);

/* Whether a condition is about both ends, as a periodic one is. */
bool bg_problem_links_ends(const bg_problem *problem);

/* Fills in segments, linear and unproven. The interval is cut at the stated
   breaks and wherever a kink or jump in x switches. */
bg_status bg_problem_split(bg_context *context, bg_problem *problem);

/* Parses constant expressions separated by commas into `graph`, a copy of the
   problem's. `what` names the text in messages. Free `*nodes` with
   flint_free. */
bg_status bg_problem_parse_constants(bg_context *context, bg_node **nodes,
                                     slong *count, bg_graph *graph,
                                     const bg_problem *problem,
                                     const char *text, const char *what);

#endif
