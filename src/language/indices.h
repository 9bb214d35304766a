/* What the variables of a graph stand for in a problem. */

#ifndef BG_LANGUAGE_INDICES_H
#define BG_LANGUAGE_INDICES_H

#include "expr/graph.h"

/* A function is followed by its derivatives in x. */
enum
{
    BG_U = BG_X + 1, /* the unknown */
    BG_DU,
    BG_DDU,

    /* The first of three that no finished problem uses. A layer that needs one
       gives it a name of its own. */
    BG_SPARE,

    BG_UA = BG_SPARE + 3, /* the unknown at the two ends, in conditions */
    BG_DUA,
    BG_UB,
    BG_DUB
};

_Static_assert(BG_DUB + 1 == BG_VARIABLE_COUNT, "a frame holds just these");

#define BG_USES_UNKNOWN (BG_USES(BG_U) | BG_USES(BG_DU) | BG_USES(BG_DDU))
#define BG_USES_LEFT_END (BG_USES(BG_UA) | BG_USES(BG_DUA))
#define BG_USES_RIGHT_END (BG_USES(BG_UB) | BG_USES(BG_DUB))
#define BG_USES_ENDS (BG_USES_LEFT_END | BG_USES_RIGHT_END)

#endif
