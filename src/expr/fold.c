/* The builders of sums, products and powers. Rational multiples of a node take
   one form, so that pi/4 and 0.25 pi are the same node. */

#include "base/limits.h"
#include "expr/store.h"

enum
{
    /* A longer rational is left as an expression, for balls to evaluate. */
    FOLDED_BITS = 1 << 17,
    LARGEST_ROOT = 64
};

typedef void (*operation)(fmpq_t, const fmpq_t, const fmpq_t);

static bg_node
binary(bg_graph *graph, bg_op op, bg_node a, bg_node b)
{
    return bg_graph_intern(graph, op, a, b, BG_NO_NODE, 0);
}

static bool
is_foldable(const bg_graph *graph, bg_node node)
{
    const fmpq *value = bg_graph_rational(graph, node);

    return value != NULL && fmpq_height_bits(value) <= FOLDED_BITS;
}

static bg_node
fold(bg_graph *graph, operation apply, bg_node a, bg_node b)
{
    fmpq_t value;

    fmpq_init(value);
    apply(value, bg_graph_rational(graph, a), bg_graph_rational(graph, b));

    const bg_node node = bg_graph_number(graph, value);

    fmpq_clear(value);
    return node;
}

bg_multiple
bg_graph_multiple(bg_graph *graph, bg_node node)
{
    const bg_graph_entry entry = graph->entries[node];

    if (is_foldable(graph, node))
        return (bg_multiple){node, BG_ONE};
    if (entry.op == BG_OP_NEG)
        return (bg_multiple){bg_graph_integer(graph, -1), entry.argument[0]};
    if (entry.op == BG_OP_MUL && is_foldable(graph, entry.argument[0]))
        return (bg_multiple){entry.argument[0], entry.argument[1]};
    return (bg_multiple){BG_ONE, node};
}

/* `factor` is a rational, and `core` no multiple of anything. */
static bg_node
scaled(bg_graph *graph, bg_node factor, bg_node core)
{
    if (factor == BG_ZERO || core == BG_ONE)
        return factor;
    if (factor == BG_ONE)
        return core;
    if (fmpq_is_pm1(bg_graph_rational(graph, factor)))
        return binary(graph, BG_OP_NEG, core, BG_NO_NODE);
    return binary(graph, BG_OP_MUL, factor, core);
}

bg_node
bg_graph_add(bg_graph *graph, bg_node a, bg_node b)
{
    if (a == BG_ZERO || b == BG_ZERO)
        return a == BG_ZERO ? b : a;

    const bg_multiple x = bg_graph_multiple(graph, a);
    const bg_multiple y = bg_graph_multiple(graph, b);

    if (x.core == y.core)
        return scaled(graph, fold(graph, fmpq_add, x.factor, y.factor),
                      x.core);
    if (graph->entries[b].op == BG_OP_NEG)
        return binary(graph, BG_OP_SUB, a, y.core);
    if (graph->entries[a].op == BG_OP_NEG)
        return binary(graph, BG_OP_SUB, b, x.core);
    return binary(graph, BG_OP_ADD, FLINT_MIN(a, b), FLINT_MAX(a, b));
}

bg_node
bg_graph_sub(bg_graph *graph, bg_node a, bg_node b)
{
    if (b == BG_ZERO)
        return a;

    const bg_multiple x = bg_graph_multiple(graph, a);
    const bg_multiple y = bg_graph_multiple(graph, b);

    if (x.core == y.core || a == BG_ZERO)
        return scaled(graph, fold(graph, fmpq_sub, x.factor, y.factor),
                      y.core);
    if (graph->entries[b].op == BG_OP_NEG)
        return bg_graph_add(graph, a, y.core);
    return binary(graph, BG_OP_SUB, a, b);
}

bg_node
bg_graph_mul(bg_graph *graph, bg_node a, bg_node b)
{
    if (a == BG_ZERO || b == BG_ZERO)
        return BG_ZERO;

    const bg_multiple x = bg_graph_multiple(graph, a);
    const bg_multiple y = bg_graph_multiple(graph, b);
    const bg_node first = FLINT_MIN(x.core, y.core);
    bg_node core = FLINT_MAX(x.core, y.core);

    if (first != BG_ONE)
        core = first == core
                   ? binary(graph, BG_OP_POW, core, bg_graph_integer(graph, 2))
                   : binary(graph, BG_OP_MUL, first, core);
    return scaled(graph, fold(graph, fmpq_mul, x.factor, y.factor), core);
}

bg_node
bg_graph_div(bg_graph *graph, bg_node a, bg_node b)
{
    if (b == BG_ZERO)
        return bg_graph_fail(graph, "division by zero");

    const bg_multiple x = bg_graph_multiple(graph, a);
    const bg_multiple y = bg_graph_multiple(graph, b);
    bg_node core = x.core;

    /* Other constants than pi may be zero in disguise. */
    if (x.core == y.core && (graph->entries[core].op == BG_OP_PI ||
                             bg_graph_uses(graph, core, BG_USES_VARIABLES)))
        core = BG_ONE;
    else if (y.core != BG_ONE)
        core = binary(graph, BG_OP_DIV, x.core, y.core);
    return scaled(graph, fold(graph, fmpq_div, x.factor, y.factor), core);
}

/* Replaces `x` by its n-th root, if that is an integer. */
static bool
take_root(fmpz_t x, slong n)
{
    fmpz_t root, power;

    fmpz_init(root);
    fmpz_init(power);
    fmpz_root(root, x, n);
    fmpz_pow_ui(power, root, (ulong) n);

    const bool exact = fmpz_equal(power, x);

    fmpz_swap(x, root);
    fmpz_clear(root);
    fmpz_clear(power);
    return exact;
}

/* A nonzero rational to a rational power, or BG_NO_NODE. */
static bg_node
rational_power(bg_graph *graph, const fmpq_t base, const fmpq_t exponent)
{
    if (fmpz_cmp_ui(fmpq_denref(exponent), LARGEST_ROOT) > 0)
        return BG_NO_NODE;

    const slong root = fmpz_get_si(fmpq_denref(exponent));
    const slong power = fmpz_get_si(fmpq_numref(exponent));
    const double size = fabs(fmpz_dlog(fmpq_denref(base)) -
                             (double) fmpz_bits(fmpq_numref(base)) * log(2));
    bg_node node = BG_NO_NODE;
    fmpq_t value;

    if ((size / log(2) - 1) * fabs((double) power / (double) root) >
        BG_MAX_EXPONENT)
        return bg_graph_fail(graph, "a power is too large");
    if ((root > 1 && fmpq_sgn(base) < 0) ||
        (!fmpq_is_pm1(base) &&
         (double) fmpq_height_bits(base) * fabs((double) power) >
             (double) (FOLDED_BITS * root)))
        return BG_NO_NODE;
    fmpq_init(value);
    fmpq_set(value, base);
    if (take_root(fmpq_numref(value), root) &&
        take_root(fmpq_denref(value), root))
    {
        fmpq_pow_si(value, value, power);
        node = bg_graph_number(graph, value);
    }
    fmpq_clear(value);
    return node;
}

bg_node
bg_graph_pow(bg_graph *graph, bg_node base, bg_node exponent)
{
    const bg_graph_entry entry = graph->entries[base];
    const fmpq *power = bg_graph_rational(graph, exponent);
    const fmpq *number = bg_graph_rational(graph, base);

    if (exponent == BG_ZERO || base == BG_ONE)
        return BG_ONE;
    if (exponent == BG_ONE)
        return base;
    if (entry.op == BG_OP_EXP && entry.argument[0] == BG_ONE)
        return binary(graph, BG_OP_EXP, exponent, BG_NO_NODE);
    if (power == NULL)
        return binary(graph, BG_OP_POW, base, exponent);
    if (fabs(fmpq_get_d(power)) > BG_MAX_EXPONENT)
        return bg_graph_fail(graph, "an exponent is too large");
    if (base == BG_ZERO)
        return fmpq_sgn(power) > 0 ? BG_ZERO
                                   : bg_graph_fail(graph, "division by zero");

    const bg_node folded =
        number == NULL ? BG_NO_NODE : rational_power(graph, number, power);

    return folded != BG_NO_NODE ? folded
                                : binary(graph, BG_OP_POW, base, exponent);
}

bg_node
bg_graph_quotient(bg_graph *graph, bg_node a, bg_node b, bg_node limit)
{
    if (b == BG_ZERO)
        return limit;
    if (bg_graph_rational(graph, b) != NULL ||
        (a == BG_ZERO && limit == BG_ZERO))
        return bg_graph_div(graph, a, b);
    return bg_graph_intern(graph, BG_OP_QUOTIENT, a, b, limit, 0);
}
