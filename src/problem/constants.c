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

int
bg_sign_between(bg_problem *problem, bg_node function, bg_node left,
                bg_node right)
{
    bg_graph *graph = &problem->graph;
    const bg_node length = bg_graph_sub(graph, right, left);
    int sign = 0;

    /* It may touch zero at the first point tried. */
    for (slong share = 37; sign == 0 && share < 101; share += 29)
    {
        const bg_node step =
            bg_graph_mul(graph, length,
                         bg_graph_div(graph, bg_graph_integer(graph, share),
                                      bg_graph_integer(graph, 101)));

        sign = bg_constant_sign(
            graph,
            bg_value_at(graph, function, bg_graph_add(graph, left, step)));
    }
    return sign;
}
