/* Building a node again with some of its parts replaced. */

#include "expr/eval.h"
#include "expr/store.h"

enum
{
    QUICK_BITS = 64
};

bg_node
bg_graph_rebuild(bg_graph *graph, bg_node node, const bg_node *images)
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

static bool
is_log_of_zero(const bg_graph *graph, bg_node node)
{
    return graph->entries[node].op == BG_OP_LOG &&
           graph->entries[node].argument[0] == BG_ZERO;
}

/* A constant that is finite only if the rebuilt node is defined, or else
   BG_NO_NODE. Zero times log(0) is let pass, since that is its limit. */
static bg_node
domain_witness(bg_graph *graph, bg_node node, const bg_node *images)
{
    const bg_graph_entry entry = graph->entries[node];
    bg_node witness = images[node];

    for (int i = 0; i < bg_graph_arity(&entry) && witness != node; i++)
        if (is_log_of_zero(graph, images[entry.argument[i]]) &&
            (entry.op != BG_OP_MUL || witness != BG_ZERO))
            return images[entry.argument[i]];
    switch (entry.op)
    {
    case BG_OP_DIV:
        witness = images[entry.argument[1]];
        if (witness == entry.argument[1] ||
            bg_graph_uses(graph, witness, BG_USES_VARIABLES))
            return BG_NO_NODE;
        witness = bg_graph_div(graph, BG_ONE, witness);
        break;
    case BG_OP_POW:
    case BG_OP_LOG:
    case BG_OP_SQRT:
    case BG_OP_TAN:
    case BG_OP_ASIN:
    case BG_OP_ACOS:
    case BG_OP_ACOSH:
    case BG_OP_ATANH:
    case BG_OP_GAMMA:
    case BG_OP_POLYGAMMA:
        break;
    default:
        return BG_NO_NODE;
    }
    return witness == node || bg_graph_rational(graph, witness) != NULL ||
                   is_log_of_zero(graph, witness) ||
                   bg_graph_uses(graph, witness,
                                 BG_USES_VARIABLES | BG_USES_CALLBACK)
               ? BG_NO_NODE
               : witness;
}

/* The first constant that no precision shows to be finite, or BG_NO_NODE. */
static bg_node
find_undefined(const bg_graph *graph, const bg_node *constants, slong count)
{
    bg_node found = BG_NO_NODE;
    bg_frame frame;
    bg_tape tape;
    arb_t value;

    arb_init(value);
    bg_tape_init(&tape, graph, constants, count);
    bg_frame_init(&frame, &tape, QUICK_BITS);
    for (slong i = 0; i < count && found == BG_NO_NODE; i++)
    {
        if (arb_is_finite(bg_frame_output(&frame, i)))
            continue;
        bg_eval_constant(value, graph, constants[i], 2);
        found = arb_is_finite(value) ? BG_NO_NODE : constants[i];
    }
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    arb_clear(value);
    return found;
}

/* A part that becomes undefined is the whole result, or
   else folding could hide it, as in 0 gamma(0) or log(0) - log(0). */
bg_node
bg_graph_replace_all(bg_graph *graph, bg_node top, const bg_node *from,
                     const bg_node *to, int pairs)
{
    bg_node *parts = bg_graph_parts(graph, &top, 1, 0);
    bg_node *images = flint_malloc(2 * ((size_t) top + 1) * sizeof(bg_node));
    bg_node *witnesses = images + top + 1;
    slong count = 0;

    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
    {
        const bg_node node = *part;
        int pair = 0;

        while (pair < pairs && from[pair] != node)
            pair++;
        if (pair < pairs)
            images[node] = to[pair];
        else
        {
            images[node] = bg_graph_rebuild(graph, node, images);
            witnesses[count] = domain_witness(graph, node, images);
            count += witnesses[count] != BG_NO_NODE;
        }
    }

    const bg_node undefined =
        count > 0 ? find_undefined(graph, witnesses, count) : BG_NO_NODE;
    const bg_node image = undefined != BG_NO_NODE ? undefined : images[top];

    flint_free(parts);
    flint_free(images);
    return image;
}

bg_node
bg_graph_substitute(bg_graph *graph, bg_node node, bg_variable first,
                    const bg_node *values, int count)
{
    bg_node from[BG_VARIABLE_COUNT];

    for (int i = 0; i < count; i++)
        from[i] = values[i] != BG_NO_NODE &&
                          bg_graph_uses(graph, node, BG_USES(first + i))
                      ? bg_graph_variable(graph, first + i)
                      : BG_NO_NODE;
    return bg_graph_replace_all(graph, node, from, values, count);
}

bg_node
bg_graph_replace(bg_graph *graph, bg_node node, bg_node from, bg_node to)
{
    return bg_graph_replace_all(graph, node, &from, &to, 1);
}
