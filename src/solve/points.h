/* The points at which a solution is tabulated, known without rounding. */

#ifndef BG_SOLVE_POINTS_H
#define BG_SOLVE_POINTS_H

#include "problem/piecewise.h"

typedef struct
{
    const bg_problem *problem;
    bg_graph graph; /* the problem's, with the points added */
    bg_node *nodes; /* NULL for equally spaced points */
    slong count, prec;
    arb_ptr ends; /* of the segments, to `prec` bits */
} bg_points;

/* The points `at`, or if that is NULL, `count` equally spaced ones. Clear them
   whatever the status. */
bg_status bg_points_init(bg_context *context, bg_points *points,
                         const bg_problem *problem, const char *at,
                         slong count, slong prec);
void bg_points_clear(bg_points *points);

void bg_points_enclose(arb_t x, const bg_points *points, slong index,
                       slong prec);

/* Whether the point is rational by construction. If so, sets `x`. */
bool bg_points_rational(fmpq_t x, const bg_points *points, slong index);

enum
{
    BG_OUTSIDE = BG_WHOLE_INTERVAL - 1
};

/* The segment that holds the point enclosed by `x`; BG_WHOLE_INTERVAL if that
   cannot be told; or BG_OUTSIDE. A break belongs to the segment on its right.
 */
slong bg_points_segment(bg_points *points, slong index, const arb_t x);

#endif
