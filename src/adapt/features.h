/* Whether samples on an interval can miss what a node of a tape does there. */

#ifndef BG_ADAPT_FEATURES_H
#define BG_ADAPT_FEATURES_H

#include "expr/ranges.h"

typedef enum
{
    BG_PLAIN, /* sums and products hide nothing of their own */
    BG_GROWTH,
    BG_SIGMOID,
    BG_POWER,      /* a natural one */
    BG_SINGULAR,   /* at 0 */
    BG_SINGULAR_1, /* at 1 and -1 */
    BG_POLES,
    BG_KINK,
    BG_JUMP
} bg_shape;

typedef struct
{
    bg_shape shape;
    slong argument; /* the position of the one that matters */
} bg_feature;

bg_feature bg_feature_of(const bg_tape *tape, slong position);

/* Whether the node is a quotient, a negative power or the like. */
bool bg_feature_has_pole(const bg_tape *tape, slong position);

/* Whether the argument's range is short beside the function's own scale. */
bool bg_feature_is_tame(const bg_tape *tape, slong position,
                        const bg_range *ranges);

/* The range by which the node is flat or not: that of the reciprocal for a
   quotient, that of the argument for a jump, otherwise its own. */
void bg_feature_profile(bg_range *profile, const bg_tape *tape, slong position,
                        const bg_range *ranges);

#endif
