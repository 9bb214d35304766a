/* Building a node again with some of its parts replaced. */

#include "expr/store.h"

static bg_node
rebuild(bg_graph *graph, bg_node node, const bg_node *images)
{
    const bg_graph_entry entry = graph->entries[node];
    bg_node a[3] = {BG_NO_NODE, BG_NO_NODE, BG_NO_NODE};
    bool same = true;

    for (int i = 0; i < bg_graph_arity(&entry); i++)
    {
        a[i] = images[entry.argument[i]];
        same = same && a[i] == entry.argument[i];
    }
    if (same)
        return node;
    switch (entry.op)
    {
    case BG_OP_ADD:
        return bg_graph_add(graph, a[0], a[1]);
    case BG_OP_SUB:
        return bg_graph_sub(graph, a[0], a[1]);
    case BG_OP_MUL:
        return bg_graph_mul(graph, a[0], a[1]);
    case BG_OP_DIV:
        return bg_graph_div(graph, a[0], a[1]);
    case BG_OP_POW:
        return bg_graph_pow(graph, a[0], a[1]);
    case BG_OP_QUOTIENT:
        return bg_graph_quotient(graph, a[0], a[1], a[2]);
    case BG_OP_CALLBACK:
    case BG_OP_POLYGAMMA:
        return bg_graph_intern(graph, entry.op, a[0], a[1], a[2], entry.index);
    default:
        return bg_graph_unary(graph, entry.op, a[0]);
    }
}

/* `values` may be NULL. */
static bg_node
rewrite(bg_graph *graph, bg_node top, const bg_node *values, bg_node from,
        bg_node to)
{
    bool *reached = bg_graph_reach(graph, &top, 1, 0);
    bg_node *images = flint_malloc(((size_t) top + 1) * sizeof(bg_node));

    for (bg_node node = 0; node <= top; node++)
    {
        const bg_graph_entry *entry = graph->entries + node;

        if (!reached[node])
            continue;
        if (node == from)
            images[node] = to;
        else if (values != NULL && entry->op == BG_OP_VARIABLE &&
                 values[entry->index] != BG_NO_NODE)
            images[node] = values[entry->index];
        else
            images[node] = rebuild(graph, node, images);
    }

    const bg_node image = images[top];

    flint_free(reached);
    flint_free(images);
    return image;
}

bg_node
bg_graph_substitute(bg_graph *graph, bg_node node,
                    const bg_node values[BG_VARIABLE_COUNT])
{
    return rewrite(graph, node, values, BG_NO_NODE, BG_NO_NODE);
}

bg_node
bg_graph_replace(bg_graph *graph, bg_node node, bg_node from, bg_node to)
{
    return rewrite(graph, node, NULL, from, to);
}
