/* Where Newton's method starts, if there is no guess. The starts are distinct
   functions of x, the likeliest first; each call returns their number. */

#ifndef BG_ADAPT_STARTS_H
#define BG_ADAPT_STARTS_H

#include "problem/problem.h"

enum
{
    BG_MOST_STARTS = 6
};

/* The line through the values that the conditions suggest, and its like. */
slong bg_default_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem);

/* Lines and parabolas that also meet the conditions on slopes. */
slong bg_sloped_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem);

#endif
