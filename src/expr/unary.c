/* The builder of functions, which knows their rational values. */

#include "expr/store.h"

/* sin or cos of q pi where that is rational, or else BG_NO_NODE. */
static bg_node
circular_value(bg_graph *graph, bg_op op, const fmpq_t q)
{
    /* 2 sin(k pi/6), with 3 for an irrational one. */
    static const slong doubled[12] = {0, 1, 3, 2, 3, 1, 0, -1, 3, -2, 3, -1};

    if (fmpz_cmp_ui(fmpq_denref(q), 6) > 0 ||
        6 % fmpz_get_ui(fmpq_denref(q)) != 0)
        return BG_NO_NODE;

    const ulong sixths =
        fmpz_fdiv_ui(fmpq_numref(q), 12) * 6 / fmpz_get_ui(fmpq_denref(q));
    const slong value = doubled[(sixths + (op == BG_OP_COS ? 3 : 0)) % 12];

    if (value == 3 || (op == BG_OP_TAN && value != 0))
        return BG_NO_NODE;
    return bg_graph_div(graph, bg_graph_integer(graph, value),
                        bg_graph_integer(graph, 2));
}

static bg_node
root_value(bg_graph *graph, bg_node a, slong degree)
{
    const bg_node root = bg_graph_pow(
        graph, a,
        bg_graph_div(graph, BG_ONE, bg_graph_integer(graph, degree)));

    return bg_graph_rational(graph, root) != NULL ? root : BG_NO_NODE;
}

/* The value at a rational, or BG_NO_NODE. */
static bg_node
rational_value(bg_graph *graph, bg_op op, bg_node a)
{
    const int sign = fmpq_sgn(bg_graph_rational(graph, a));

    switch (op)
    {
    case BG_OP_ABS:
        return sign < 0 ? bg_graph_sub(graph, BG_ZERO, a) : a;
    case BG_OP_SIGN:
        return bg_graph_integer(graph, sign);
    case BG_OP_STEP:
        return bg_graph_div(graph, bg_graph_integer(graph, sign + 1),
                            bg_graph_integer(graph, 2));
    case BG_OP_SQRT:
    case BG_OP_CBRT:
        return root_value(graph, a, op == BG_OP_SQRT ? 2 : 3);
    case BG_OP_EXP:
    case BG_OP_COS:
    case BG_OP_COSH:
    case BG_OP_ERFC:
        return sign == 0 ? BG_ONE : BG_NO_NODE;
    case BG_OP_LOG:
    case BG_OP_ACOS:
    case BG_OP_ACOSH:
        return a == BG_ONE ? BG_ZERO : BG_NO_NODE;
    case BG_OP_GAMMA:
        return a == BG_ONE ? BG_ONE : BG_NO_NODE;
    default:
        return sign == 0 ? BG_ZERO : BG_NO_NODE; /* the odd functions */
    }
}

bg_node
bg_graph_unary(bg_graph *graph, bg_op op, bg_node a)
{
    if (op == BG_OP_NEG)
        return bg_graph_sub(graph, BG_ZERO, a);

    const bg_multiple multiple = bg_graph_multiple(graph, a);
    const bg_graph_entry core = graph->entries[multiple.core];
    bg_node value = BG_NO_NODE;

    if (bg_graph_rational(graph, a) != NULL)
        value = rational_value(graph, op, a);
    else if (core.op == BG_OP_PI &&
             (op == BG_OP_SIN || op == BG_OP_COS || op == BG_OP_TAN))
        value = circular_value(graph, op,
                               bg_graph_rational(graph, multiple.factor));
    else if (op == BG_OP_LOG && core.op == BG_OP_EXP &&
             multiple.factor == BG_ONE)
        value = core.argument[0];
    return value != BG_NO_NODE
               ? value
               : bg_graph_intern(graph, op, a, BG_NO_NODE, BG_NO_NODE, 0);
}
