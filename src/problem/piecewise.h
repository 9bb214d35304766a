/* A piecewise polynomial on a problem's interval. */

#ifndef BG_PROBLEM_PIECEWISE_H
#define BG_PROBLEM_PIECEWISE_H

#include "poly/panel.h"
#include "problem/problem.h"

/* An interval named without rounding: number `index` of the 2^depth equal
   parts of the interval between two constants of the problem's graph. */
typedef struct
{
    slong segment; /* the segment, or BG_WHOLE_INTERVAL */
    slong depth;
    fmpz_t index;
} bg_span;

enum
{
    BG_WHOLE_INTERVAL = -1
};

typedef struct
{
    bg_span span;
    arb_poly_t series; /* exact Chebyshev coefficients, for t in [-1, 1] */
} bg_piece;

/* The pieces tile the interval from left to right. */
typedef struct
{
    bg_piece *pieces;
    slong count;
} bg_piecewise;

/* `count` pieces, each zero on the whole interval. */
void bg_piecewise_init(bg_piecewise *function, slong count);
void bg_piecewise_clear(bg_piecewise *function);

/* As bg_dyadic_geometry and bg_panel_init. */
void bg_span_geometry(arb_t centre, arb_t half, const bg_span *span,
                      const bg_problem *problem, slong prec);
void bg_span_panel(bg_panel *panel, const bg_span *span,
                   const bg_problem *problem, slong prec);

/* Encloses the length of the interval. */
void bg_interval_length(arb_t length, const bg_problem *problem, slong prec);

#endif
