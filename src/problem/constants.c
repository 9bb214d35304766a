#include "problem/constants.h"

#include "expr/eval.h"

int
bg_constant_sign(const bg_graph *graph, bg_node node)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, graph, node, 2);

    const int sign = arb_sgn_nonzero(value);

    arb_clear(value);
    return sign;
}

int
bg_compare_constants(bg_problem *problem, bg_node a, bg_node b)
{
    const bg_node difference = bg_graph_sub(&problem->graph, a, b);
    const int sign = bg_constant_sign(&problem->graph, difference);

    if (sign == 0 && difference != BG_ZERO)
        problem->unproven = "two break points are equal only as far as "
                            "numbers can tell";
    return sign;
}

bg_node
bg_value_at(bg_graph *graph, bg_node function, bg_node x)
{
    return bg_graph_replace(graph, function, bg_graph_variable(graph, BG_X),
                            x);
}

bool
bg_vanishes_at(bg_graph *graph, bg_node function, bg_node x)
{
    const char *const failure = graph->failure;
    const bg_graph_entry entry = graph->entries[x];
    const bool zero =
        (entry.op == BG_OP_ROOT && entry.argument[0] == function) ||
        (bg_value_at(graph, function, x) == BG_ZERO &&
         graph->failure == failure);

    graph->failure = failure;
    return zero;
}
