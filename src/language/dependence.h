/* Whether conditions say less than they seem to. */

#ifndef BG_LANGUAGE_DEPENDENCE_H
#define BG_LANGUAGE_DEPENDENCE_H

#include "expr/graph.h"

typedef struct
{
    enum
    {
        BG_CONDITION_OPEN, /* nothing was found */
        BG_CONDITION_ALWAYS,
        BG_CONDITION_NEVER
    } holds;
    bool shown; /* and not only as far as numbers can tell */
} bg_dependence;

/* Whether `condition` = 0 holds always or never, wherever it is defined and
   `given` = 0 holds. `given` may be BG_NO_NODE. */
bg_dependence bg_condition_dependence(const bg_graph *graph, bg_node condition,
                                      bg_node given);

#endif
