/* What the builders of a graph share. */

#ifndef BG_EXPR_STORE_H
#define BG_EXPR_STORE_H

#include "expr/graph.h"

/* The node with exactly this entry; nothing is folded. */
bg_node bg_graph_intern(bg_graph *graph, bg_op op, bg_node a, bg_node b,
                        bg_node c, int32_t index);

/* Records the first failure, and returns a harmless node. */
bg_node bg_graph_fail(bg_graph *graph, const char *failure);

#endif
