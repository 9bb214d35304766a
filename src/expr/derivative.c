/* Partial derivatives. */

#include "expr/store.h"

static bg_node
square(bg_graph *graph, bg_node a)
{
    return bg_graph_mul(graph, a, a);
}

static bg_node
negative(bg_graph *graph, bg_node a)
{
    return bg_graph_unary(graph, BG_OP_NEG, a);
}

static bg_node
inverse(bg_graph *graph, bg_node a)
{
    return bg_graph_div(graph, BG_ONE, a);
}

static bg_node
polygamma(bg_graph *graph, bg_node a, int32_t order)
{
    return bg_graph_intern(graph, BG_OP_POLYGAMMA, a, BG_NO_NODE, BG_NO_NODE,
                           order);
}

static bg_node
inverse_function_slope(bg_graph *graph, bg_op op, bg_node a)
{
    bg_node base = op == BG_OP_ATAN || op == BG_OP_ASINH
                       ? bg_graph_add(graph, BG_ONE, square(graph, a))
                       : bg_graph_sub(graph, BG_ONE, square(graph, a));

    if (op == BG_OP_ACOSH)
        base = negative(graph, base);
    if (op != BG_OP_ATAN && op != BG_OP_ATANH)
        base = bg_graph_unary(graph, BG_OP_SQRT, base);
    return inverse(graph, op == BG_OP_ACOS ? negative(graph, base) : base);
}

static bg_node
error_function_slope(bg_graph *graph, bg_op op, bg_node a)
{
    const bg_node factor =
        bg_graph_div(graph, bg_graph_integer(graph, op == BG_OP_ERF ? 2 : -2),
                     bg_graph_unary(graph, BG_OP_SQRT, bg_graph_pi(graph)));

    return bg_graph_mul(
        graph, factor,
        bg_graph_unary(graph, BG_OP_EXP, negative(graph, square(graph, a))));
}

/* f'(a), where `node` is f(a). */
static bg_node
function_slope(bg_graph *graph, bg_node node)
{
    const bg_graph_entry entry = graph->entries[node];
    const bg_node a = entry.argument[0];

    switch (entry.op)
    {
    case BG_OP_CALLBACK:
    {
        bg_callback next = graph->callbacks[entry.index];

        next.order++;
        return bg_graph_callback(graph, next, a);
    }
    case BG_OP_POLYGAMMA:
        return polygamma(graph, a, entry.index + 1);
    case BG_OP_GAMMA:
        return bg_graph_mul(graph, node, polygamma(graph, a, 0));
    case BG_OP_NEG:
        return negative(graph, BG_ONE);
    case BG_OP_EXP:
        return node;
    case BG_OP_LOG:
        return inverse(graph, a);
    case BG_OP_SQRT:
        return inverse(graph, bg_graph_add(graph, node, node));
    case BG_OP_CBRT:
        return inverse(graph, bg_graph_mul(graph, bg_graph_integer(graph, 3),
                                           square(graph, node)));
    case BG_OP_SIN:
        return bg_graph_unary(graph, BG_OP_COS, a);
    case BG_OP_COS:
        return negative(graph, bg_graph_unary(graph, BG_OP_SIN, a));
    case BG_OP_TAN:
        return bg_graph_add(graph, BG_ONE, square(graph, node));
    case BG_OP_SINH:
        return bg_graph_unary(graph, BG_OP_COSH, a);
    case BG_OP_COSH:
        return bg_graph_unary(graph, BG_OP_SINH, a);
    case BG_OP_TANH:
        return bg_graph_sub(graph, BG_ONE, square(graph, node));
    case BG_OP_ERF:
    case BG_OP_ERFC:
        return error_function_slope(graph, entry.op, a);
    case BG_OP_ABS:
        return bg_graph_unary(graph, BG_OP_SIGN, a);
    case BG_OP_SIGN:
    case BG_OP_STEP:
        return BG_ZERO;
    default:
        return inverse_function_slope(graph, entry.op, a);
    }
}

static bg_node
power_slope(bg_graph *graph, bg_node node, bg_node da, bg_node db)
{
    const bg_node a = graph->entries[node].argument[0];
    const bg_node b = graph->entries[node].argument[1];
    bg_node by_base = BG_ZERO, by_exponent = BG_ZERO;

    if (da != BG_ZERO)
        by_base = bg_graph_mul(
            graph, b, bg_graph_pow(graph, a, bg_graph_sub(graph, b, BG_ONE)));
    if (db != BG_ZERO)
        by_exponent =
            bg_graph_mul(graph, node, bg_graph_unary(graph, BG_OP_LOG, a));
    by_base = bg_graph_mul(graph, by_base, da);
    return bg_graph_add(graph, by_base, bg_graph_mul(graph, by_exponent, db));
}

/* Nested calls would number their nodes in an order that C leaves open, and
   with it the rounding; hence the named steps. */
static bg_node
differentiate(bg_graph *graph, bg_node node, const bg_node *slopes)
{
    const bg_graph_entry entry = graph->entries[node];
    const bg_node a = entry.argument[0], b = entry.argument[1];

    if (entry.op == BG_OP_VARIABLE)
        return BG_ONE;

    const bg_node da = slopes[a], db = b == BG_NO_NODE ? BG_ZERO : slopes[b];

    if (entry.op == BG_OP_ADD)
        return bg_graph_add(graph, da, db);
    if (entry.op == BG_OP_SUB)
        return bg_graph_sub(graph, da, db);
    if (entry.op == BG_OP_POW)
        return power_slope(graph, node, da, db);
    if (entry.op == BG_OP_MUL)
    {
        const bg_node first = bg_graph_mul(graph, da, b);

        return bg_graph_add(graph, first, bg_graph_mul(graph, a, db));
    }
    if (entry.op == BG_OP_DIV || entry.op == BG_OP_QUOTIENT)
    {
        const bg_node top =
            bg_graph_sub(graph, da, bg_graph_mul(graph, node, db));

        return entry.op == BG_OP_DIV
                   ? bg_graph_div(graph, top, b)
                   : bg_graph_quotient(graph, top, b,
                                       slopes[entry.argument[2]]);
    }
    return da == BG_ZERO
               ? BG_ZERO
               : bg_graph_mul(graph, function_slope(graph, node), da);
}

bg_node
bg_graph_derivative(bg_graph *graph, bg_node node, bg_variable variable)
{
    if (!bg_graph_uses(graph, node, BG_USES(variable)))
        return BG_ZERO;

    bg_node *parts = bg_graph_parts(graph, &node, 1, BG_USES(variable));
    bg_node *slopes = flint_calloc((size_t) node + 1, sizeof(bg_node));

    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
        slopes[*part] = differentiate(graph, *part, slopes);

    const bg_node slope = slopes[node];

    flint_free(parts);
    flint_free(slopes);
    return slope;
}

bg_node
bg_graph_root(bg_graph *graph, bg_node function, bg_node low, bg_node high)
{
    /* Evaluation needs the derivative, but may not add to the graph. */
    return bg_graph_intern(graph, BG_OP_ROOT, function, low, high,
                           bg_graph_derivative(graph, function, BG_X));
}
