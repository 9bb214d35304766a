/* Where Newton's method starts. */

#ifndef BG_ADAPT_START_H
#define BG_ADAPT_START_H

#include "adapt/solver.h"

enum
{
    BG_MOST_STARTS = 6
};

/* Distinct functions of x that suit the conditions, the likeliest first.
   Returns their number. The problem's guess plays no part. */
slong bg_default_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem);

/* More of them, which also meet the conditions on slopes. */
slong bg_sloped_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem);

/* Makes a function of x the iterate, refining the mesh for it. */
bg_status bg_start_from(bg_solver *solver, bg_node start);

#endif
