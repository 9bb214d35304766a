/* Expressions of a problem near an end of a segment, along trial functions. */

#ifndef BG_PROBLEM_GERM_H
#define BG_PROBLEM_GERM_H

#include "expr/expansion.h"
#include "problem/problem.h"

typedef struct
{
    bg_tape tape;
    bg_node point, length;
    int direction; /* of the segment, seen from the point */
    slong prec;

    /* The condition about this end alone, if it is linear: the constants of
       value u + slope u' + offset = 0. Otherwise all are BG_ZERO. */
    bg_node value, slope, offset;

    bg_node u, du; /* of the trial function at the point */
} bg_germ;

/* The trial function starts as 0. */
void bg_germ_init(bg_germ *germ, bg_problem *problem, slong segment, int side,
                  const bg_node *outputs, slong count);
void bg_germ_clear(bg_germ *germ);

/* Takes the trial function with this value and slope, but for the one that the
   condition settles. Returns whether it lies in the outputs' domain. */
bool bg_germ_try(bg_germ *germ, bg_graph *graph, bg_node u, bg_node du);

/* Takes the first of a list that does, from number `*next` on. Returns false
   if none is left. */
bool bg_germ_next_trial(bg_germ *germ, bg_graph *graph, int *next);

typedef enum
{
    BG_AT_POINT,
    BG_ABOUT_POINT, /* on both sides of it too */
    BG_INSIDE_SEGMENT
} bg_germ_place;

/* Whether the outputs have values there. */
bool bg_germ_is_finite(const bg_germ *germ, bg_germ_place where);

/* Expands the outputs, with the room and precision that they have. */
void bg_germ_expand(bg_expansion *outputs, const bg_germ *germ);

#endif
