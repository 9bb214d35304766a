#include "bernoulli/terms.h"

#include "poly/polynomial.h"

enum
{
    MAX_FROZEN_EXPONENT = 4096,

    /* A longer constant is a rounded one, which a singular end must still be
       able to tell from its limit. */
    MAX_FROZEN_BITS = 64
};

static bg_terms
single_term(bg_node node, bg_term_kind kind)
{
    bg_terms terms = {{BG_ZERO, BG_ZERO, BG_ZERO}};

    terms.of[kind] = node;
    return terms;
}

/* The share of one kind in a node that is linear in its arguments' terms, or
   BG_NO_NODE for any other node. */
static bg_node
distribute(bg_graph *graph, const bg_terms *all, const bg_tape *tape,
           slong position, int kind)
{
    const bg_graph_entry entry = graph->entries[tape->nodes[position]];
    const int32_t *of = tape->arguments[position];
    const bg_node a = entry.argument[0], b = entry.argument[1];

    if (entry.op == BG_OP_NEG)
        return bg_graph_unary(graph, BG_OP_NEG, all[of[0]].of[kind]);
    if (entry.op == BG_OP_ADD || entry.op == BG_OP_SUB)
        return (entry.op == BG_OP_ADD ? bg_graph_add : bg_graph_sub)(
            graph, all[of[0]].of[kind], all[of[1]].of[kind]);
    if (entry.op != BG_OP_MUL && entry.op != BG_OP_DIV)
        return BG_NO_NODE;
    if (!bg_graph_uses(graph, b, BG_USES_VARIABLES | BG_USES_CALLBACK))
        return (entry.op == BG_OP_MUL ? bg_graph_mul : bg_graph_div)(
            graph, all[of[0]].of[kind], b);
    if (entry.op == BG_OP_MUL &&
        !bg_graph_uses(graph, a, BG_USES_VARIABLES | BG_USES_CALLBACK))
        return bg_graph_mul(graph, a, all[of[1]].of[kind]);
    return BG_NO_NODE;
}

static bool
needs_samples(const bool *sampled, const bg_tape *tape, slong position)
{
    const bg_graph_entry *entry = tape->graph->entries + tape->nodes[position];

    for (int i = 0; i < bg_graph_arity(entry); i++)
        if (sampled[tape->arguments[position][i]])
            return true;
    return entry->op == BG_OP_CALLBACK || entry->op == BG_OP_QUOTIENT;
}

bg_terms
bg_terms_split(bg_graph *graph, bg_node node, const bg_inputs *inputs,
               slong max_degree)
{
    bg_tape tape;

    bg_tape_init(&tape, graph, &node, 1);

    slong *degrees = bg_tape_degrees(&tape, inputs);
    bool *sampled = flint_calloc((size_t) tape.length, sizeof *sampled);
    bg_terms *all = flint_calloc((size_t) tape.length, sizeof *all);

    for (slong i = 0; i < tape.length; i++)
    {
        sampled[i] = needs_samples(sampled, &tape, i);
        if (degrees[i] <= max_degree)
        {
            all[i] = single_term(tape.nodes[i], BG_POLYNOMIAL_TERMS);
            continue;
        }
        for (int kind = 0; kind < BG_TERM_KINDS; kind++)
            all[i].of[kind] = distribute(graph, all, &tape, i, kind);
        if (all[i].of[0] == BG_NO_NODE || graph->failure != NULL)
            all[i] =
                single_term(tape.nodes[i],
                            sampled[i] ? BG_SAMPLED_TERMS : BG_ANALYTIC_TERMS);
        graph->failure = NULL;
    }

    const bg_terms terms = all[tape.outputs[0]];

    flint_free(all);
    flint_free(sampled);
    flint_free(degrees);
    bg_tape_clear(&tape);
    return terms;
}

/* The number that a model stands for, or BG_NO_NODE. */
static bg_node
constant_of(bg_graph *graph, const arb_poly_t model)
{
    bg_node node;
    fmpq_t value;

    if (model->length == 0)
        return BG_ZERO;
    if (model->length > 1 || !arb_is_exact(model->coeffs) ||
        arb_bits(model->coeffs) > MAX_FROZEN_BITS ||
        labs(arf_abs_bound_lt_2exp_si(arb_midref(model->coeffs))) >
            MAX_FROZEN_EXPONENT)
        return BG_NO_NODE;
    fmpq_init(value);
    arf_get_fmpq(value, arb_midref(model->coeffs));
    node = bg_graph_number(graph, value);
    fmpq_clear(value);
    return node;
}

bg_node
bg_terms_freeze(bg_graph *graph, bg_node node, const bg_inputs *inputs)
{
    bg_node values[BG_VARIABLE_COUNT], frozen;
    bool any = false;

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
    {
        values[v] = v != BG_X && bg_graph_uses(graph, node, BG_USES(v))
                        ? constant_of(graph, inputs->of + v)
                        : BG_NO_NODE;
        any = any || values[v] != BG_NO_NODE;
    }
    frozen =
        any ? bg_graph_substitute(graph, node, BG_X, values, BG_VARIABLE_COUNT)
            : node;
    if (graph->failure == NULL)
        return frozen;

    /* Evaluation will meet the same fault, and name its place. */
    graph->failure = NULL;
    return node;
}
