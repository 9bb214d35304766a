/* A problem as its text states it, in nodes of a graph that the caller owns.
 */

#ifndef BG_LANGUAGE_STATED_H
#define BG_LANGUAGE_STATED_H

#include "base/context.h"
#include "base/limits.h"
#include "language/indices.h"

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

    /* The terms that were differentiated as if continuous. Whether they are
       shows only once the breaks are known. */
    bg_node_list presumed;
} bg_equation;

typedef struct
{
    char *name;
    bg_node value; /* BG_NO_NODE if it only hides a built-in name */
} bg_named_constant;

typedef struct
{
    char *unknown_name, *variable_name;
    char *note; /* lines on how the text was read, or NULL */
    bg_equation equation;
    bg_node left, right;   /* constants, with left < right */
    bool equal_by_numbers; /* two spellings of an end, not provably one */

    /* Each is zero when met; they use BG_UA, BG_DUA, BG_UB and BG_DUB. Where
       one is about a single end, the left end's comes first. */
    bg_node conditions[2];

    bg_node exact, guess;         /* functions of x, or BG_NO_NODE */
    bg_node_list breaks;          /* as listed */
    bg_named_constant *constants; /* for use in lists of points */
    slong constant_count;

    /* For writing it out again: the residual, with markers for the derivatives
       of terms that jump. */
    bg_node marked_residual;
    bg_node markers[BG_MAX_JUMPING_TERMS],
        differentiated[BG_MAX_JUMPING_TERMS];
    int marker_count;
} bg_stated;

/* Reads UTF-8 text. `stated` starts as zeros, and the caller frees its strings
   and arrays whatever the status. `bindings` may be NULL. */
bg_status bg_read_problem(bg_context *context, bg_stated *stated,
                          bg_graph *graph, const char *text,
                          const bg_bindings *bindings);

/* Reads constant expressions separated by commas, which may use the problem's
   constants. `what` names the text in messages. A failure leaves no list. */
bg_status bg_read_constants(bg_context *context, bg_node_list *list,
                            bg_graph *graph, const bg_stated *stated,
                            const char *text, const char *what);

#endif
