/* The range of every node of a tape, as a pair of end points. Unlike a ball, a
   pair can say that a value lies between 1 and 1e1000000, which is what shows
   that 1/cosh(x/eps) is flat away from its peak. */

#ifndef BG_EXPR_RANGES_H
#define BG_EXPR_RANGES_H

#include "expr/eval.h"

/* Both ends are infinite if the node may be undefined. */
typedef struct
{
    arf_t low, high;
} bg_range;

bg_range *bg_ranges_new(slong count);
void bg_ranges_free(bg_range *ranges, slong count);

/* `variables` is indexed by bg_variable. The frame gives the constants. */
void bg_ranges_eval(bg_range *ranges, const bg_frame *frame,
                    const bg_range *variables);

void bg_range_set_ball(bg_range *range, const arb_t ball, slong prec);
void bg_range_set_unknown(bg_range *range);
bool bg_range_is_known(const bg_range *range);

void bg_range_width(mag_t width, const bg_range *range);
void bg_range_largest(mag_t largest, const bg_range *range);

/* The distance from the integer `point`. */
void bg_range_distance(mag_t distance, const bg_range *range, slong point);

#endif
