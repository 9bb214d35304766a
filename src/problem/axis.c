#include "problem/axis.h"

#include "expr/eval.h"

enum
{
    MAX_ORDER = 64
};

/* A node as (x - a)^order times `core`. */
typedef struct
{
    slong order;
    bg_node core;
} factored;

typedef struct
{
    bg_graph *graph;
    bg_node distance;    /* x - a */
    fmpq_poly_t divisor; /* the same */
} factoriser;

bg_node
bg_substitute_state(bg_graph *graph, bg_node node, bg_node x, bg_node u,
                    bg_node du)
{
    return bg_graph_substitute(graph, node, BG_X, (const bg_node[]){x, u, du},
                               3);
}

/* Whether `node` is a polynomial in x with a zero at a. */
static bool
factor_polynomial(factored *result, const factoriser *f, bg_node node)
{
    fmpq_poly_t polynomial, quotient, remainder;
    slong order = 0;

    fmpq_poly_init(polynomial);
    fmpq_poly_init(quotient);
    fmpq_poly_init(remainder);
    if (f->graph->entries[node].uses == BG_USES(BG_X) &&
        bg_graph_get_polynomial(polynomial, f->graph, node))
        for (; order < MAX_ORDER && fmpq_poly_degree(polynomial) > 0; order++)
        {
            fmpq_poly_divrem(quotient, remainder, polynomial, f->divisor);
            if (!fmpq_poly_is_zero(remainder))
                break;
            fmpq_poly_swap(polynomial, quotient);
        }
    if (order > 0)
        *result = (factored){
            order, bg_graph_polynomial(f->graph, polynomial,
                                       bg_graph_variable(f->graph, BG_X))};
    fmpq_poly_clear(polynomial);
    fmpq_poly_clear(quotient);
    fmpq_poly_clear(remainder);
    return order > 0;
}

/* The core that `term` has at a lower order. */
static bg_node
core_at(const factoriser *f, factored term, slong order)
{
    const bg_node power = bg_graph_pow(
        f->graph, f->distance, bg_graph_integer(f->graph, term.order - order));

    return bg_graph_mul(f->graph, power, term.core);
}

static factored
factor_sum(const factoriser *f, bg_op op, factored a, factored b)
{
    const slong order = FLINT_MIN(a.order, b.order);
    const bg_node first = core_at(f, a, order), second = core_at(f, b, order);

    return (factored){order, (op == BG_OP_ADD ? bg_graph_add : bg_graph_sub)(
                                 f->graph, first, second)};
}

/* The exponent's value if it is a small integer, or else 0. */
static slong
small_exponent(const bg_graph *graph, bg_node exponent)
{
    const fmpq *value = bg_graph_rational(graph, exponent);

    return value != NULL && fmpz_is_one(fmpq_denref(value)) &&
                   fmpz_bits(fmpq_numref(value)) < 8
               ? fmpz_get_si(fmpq_numref(value))
               : 0;
}

/* Factors a node, given its factored arguments. */
static factored
factor_node(const factoriser *f, bg_node node, factored a, factored b)
{
    bg_graph *graph = f->graph;
    const bg_graph_entry entry = graph->entries[node];
    factored result = {0, node};

    if (factor_polynomial(&result, f, node))
        return result;
    if (entry.op == BG_OP_ADD || entry.op == BG_OP_SUB)
        result = factor_sum(f, entry.op, a, b);
    else if (entry.op == BG_OP_NEG)
        result = (factored){a.order, bg_graph_unary(graph, BG_OP_NEG, a.core)};
    else if (entry.op == BG_OP_MUL)
        result =
            (factored){a.order + b.order, bg_graph_mul(graph, a.core, b.core)};
    else if (entry.op == BG_OP_DIV)
        result =
            (factored){a.order - b.order, bg_graph_div(graph, a.core, b.core)};
    else if (entry.op == BG_OP_POW &&
             small_exponent(graph, entry.argument[1]) != 0)
    {
        result.order = a.order * small_exponent(graph, entry.argument[1]);
        result.core = bg_graph_pow(graph, a.core, entry.argument[1]);
    }

    /* Equal cores fold away, and with them the test that they are defined. */
    const bg_node core = bg_graph_multiple(graph, a.core).core;
    const bool folded =
        core != BG_ONE && bg_graph_rational(graph, result.core) != NULL;

    return FLINT_ABS(result.order) <= MAX_ORDER && !folded
               ? result
               : (factored){0, node};
}

static factored
factor(const factoriser *f, bg_node node)
{
    factored *parts, result;
    bg_tape tape;

    bg_tape_init(&tape, f->graph, &node, 1);
    parts = flint_calloc((size_t) tape.length, sizeof(factored));
    for (slong i = 0; i < tape.length; i++)
        parts[i] =
            bg_graph_uses(f->graph, tape.nodes[i], BG_USES(BG_X))
                ? factor_node(f, tape.nodes[i], parts[tape.arguments[i][0]],
                              parts[tape.arguments[i][1]])
                : (factored){0, tape.nodes[i]};
    result = parts[tape.outputs[0]];
    flint_free(parts);
    bg_tape_clear(&tape);
    return result;
}

/* Whether one condition is a multiple of `slope` and the other is free of it.
 */
static bool
has_zero_slope(bg_graph *graph, const bg_problem *problem, bg_variable slope)
{
    const bg_node variable = bg_graph_variable(graph, slope);
    const int own =
        bg_graph_uses(graph, problem->conditions[1], BG_USES(slope));
    const bg_node condition = problem->conditions[own];

    return graph->entries[condition].uses == BG_USES(slope) &&
           !bg_graph_uses(graph, problem->conditions[1 - own],
                          BG_USES(slope)) &&
           !bg_graph_uses(graph, bg_graph_derivative(graph, condition, slope),
                          BG_USES_VARIABLES) &&
           bg_graph_replace(graph, condition, variable, BG_ZERO) == BG_ZERO;
}

bool
bg_axis_rewrite(bg_node *lead, bg_node *rest, bg_graph *graph,
                const bg_problem *problem, bg_node f, int end)
{
    const bg_node point = end == 0 ? problem->left : problem->right;
    factoriser work = {.graph = graph};
    factored whole = {0, f};

    if (bg_graph_rational(graph, point) == NULL ||
        !has_zero_slope(graph, problem, end == 0 ? BG_DUA : BG_DUB))
        return false;
    work.distance = bg_graph_sub(graph, bg_graph_variable(graph, BG_X), point);
    fmpq_poly_init(work.divisor);
    if (bg_graph_get_polynomial(work.divisor, graph, work.distance))
        whole = factor(&work, f);
    fmpq_poly_clear(work.divisor);
    if (whole.order != -1 ||
        bg_substitute_state(graph, whole.core, point, BG_NO_NODE, BG_ZERO) !=
            BG_ZERO)
        return false;
    *lead = work.distance;
    *rest = bg_graph_unary(graph, BG_OP_NEG, whole.core);
    return true;
}
