/* Derivatives in x, and what they imply where their argument jumps.

   Let the equation be  sum of w_i (F_i)'  +  w_0 u''  +  rest = 0,  where only
   the F_i may jump. Its delta functions cancel at a break if
   sum of w_i [F_i] + w_0 [u'] = 0. With one term the flux is F_1, whatever its
   weight; with several it is the weighted sum, if no weight jumps. */

#include "language/reader.h"

/* Whether the node is a quotient, or anything else that may have a pole. */
static bool
divides(const bg_graph *graph, const bg_graph_entry *entry, uint32_t mask)
{
    if (entry->op == BG_OP_DIV)
        return bg_graph_uses(graph, entry->argument[1], mask);
    if (entry->op != BG_OP_POW)
        return entry->op == BG_OP_LOG || entry->op == BG_OP_TAN ||
               entry->op == BG_OP_ATANH || entry->op == BG_OP_GAMMA ||
               entry->op == BG_OP_POLYGAMMA;

    const fmpq *exponent = bg_graph_rational(graph, entry->argument[1]);

    return exponent == NULL || fmpq_sgn(exponent) < 0;
}

typedef struct
{
    bool step, kink, callback, quotient;
} features;

/* Looks only at the parts of `node` that use the variables in `mask`. */
static features
find_features(bg_reader *reader, bg_node node, uint32_t mask)
{
    const bg_graph *graph = reader->graph;
    features found = {0};

    if (!bg_graph_uses(graph, node,
                       BG_USES_KINK | BG_USES_JUMP | BG_USES_CALLBACK) ||
        !bg_script_spend(reader->script, NULL, node))
        return found;

    bg_node *parts = bg_graph_parts(graph, &node, 1, mask);

    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
    {
        const bg_graph_entry *entry = graph->entries + *part;

        found.step |= entry->op == BG_OP_STEP || entry->op == BG_OP_SIGN;
        found.kink |= entry->op == BG_OP_ABS;
        found.callback |= entry->op == BG_OP_CALLBACK;
        found.quotient |= divides(graph, entry, mask);
    }
    flint_free(parts);
    return found;
}

/* A kink can make a jump, as in abs(x)/x. So can a callback, at a break. */
bool
bg_reader_may_jump(bg_reader *reader, bg_node node, uint32_t mask)
{
    const features found = find_features(reader, node, mask);

    return found.step || (found.kink && found.quotient) ||
           (found.callback && bg_script_find(reader->script, "breaks") >= 0);
}

/* The derivative away from any jump. */
static bg_node
chain_rule(bg_reader *reader, const bg_token *place, bg_node node)
{
    bg_graph *graph = reader->graph;

    if (!bg_script_spend(reader->script, place, 4 * (slong) node + 16))
        return BG_ONE;

    bg_node sum = bg_graph_derivative(graph, node, BG_X);

    for (bg_variable v = BG_U; v <= BG_DU; v++)
    {
        const bg_node partial = bg_graph_derivative(graph, node, v);

        sum = bg_graph_add(
            graph, sum,
            bg_graph_mul(graph, partial, bg_graph_variable(graph, v + 1)));
    }
    return sum;
}

/* A term can jump without a step or kink, as x/sqrt(x^2) and atan(1/x) do. */
static void
presume_continuous(bg_reader *reader, bg_node node)
{
    bg_graph *graph = reader->graph;

    if (!bg_graph_uses(graph, node, BG_USES(BG_X)) ||
        bg_graph_uses(graph, node, BG_USES(BG_DUMMY) | BG_USES_ENDS))
        return;
    for (slong i = 0; i < reader->presumed.count; i++)
        if (reader->presumed.nodes[i] == node)
            return;
    bg_node_list_append(&reader->presumed, node);
}

static bg_node
defer(bg_reader *reader, const bg_token *place, bg_node node)
{
    for (int i = 0; i < reader->deferred_count; i++)
        if (reader->deferred[i].inner == node)
            return reader->deferred[i].marker;
    if (reader->deferred_count == BG_MAX_JUMPING_TERMS)
        return bg_script_fail(reader->script, place,
                              "this is past the limit of %d derivatives of "
                              "terms that jump",
                              BG_MAX_JUMPING_TERMS);

    const bg_node marker =
        bg_reader_atom(reader, BG_DEFERRED, reader->deferred_count);
    const bg_node derivative = chain_rule(reader, place, node);

    reader->deferred[reader->deferred_count++] =
        (bg_deferred){marker, node, derivative, place};
    return marker;
}

void
bg_reader_check_primes(bg_reader *reader, const bg_token *primes)
{
    const bg_call *call = reader->call;

    for (int i = 0; call != NULL && i < bg_head_arity(call->head); i++)
    {
        const bool unknown = call->head[2 + 2 * i].value == reader->unknown;

        if (call->values[i] !=
            bg_graph_variable(reader->graph, unknown ? BG_U : BG_X))
            bg_script_fail(reader->script, primes,
                           "this prime is ambiguous in a function of other "
                           "parameters than "
                           "%s; make %s the only parameter",
                           bg_reader_variable(reader),
                           bg_reader_variable(reader));
    }
}

static bg_node
differentiate_once(bg_reader *reader, const bg_token *place, bg_node node)
{
    bg_script *script = reader->script;

    if (bg_graph_uses(reader->graph, bg_reader_expand(reader, node),
                      BG_USES(BG_DDU)))
        return bg_script_fail(script, place,
                              "this is a third derivative of %s: equations of "
                              "higher order than the second are not supported",
                              bg_reader_unknown(reader));
    if (bg_graph_uses(reader->graph, node, BG_USES_DEFERRED))
        return bg_script_fail(script, place,
                              "the second derivative of a term that jumps is "
                              "not supported");
    if (find_features(reader, node, BG_USES_UNKNOWN).step)
        return bg_script_fail(script, place,
                              "the derivative of a step or sign that depends "
                              "on %s is not supported",
                              bg_reader_unknown(reader));
    if (bg_reader_may_jump(reader, node, BG_USES(BG_X)))
        return defer(reader, place, node);
    presume_continuous(reader, node);
    return chain_rule(reader, place, node);
}

bg_node
bg_reader_differentiate(bg_reader *reader, const bg_token *primes,
                        bg_node node)
{
    for (int32_t i = 0; i < primes->value && bg_script_ok(reader->script); i++)
        node = differentiate_once(reader, primes, node);
    return node;
}

bg_node
bg_reader_expand(bg_reader *reader, bg_node node)
{
    for (int i = 0; i < reader->deferred_count; i++)
        if (bg_graph_uses(reader->graph, node, BG_USES_DEFERRED) &&
            bg_script_spend(reader->script, reader->deferred[i].place, node))
            node = bg_graph_replace(reader->graph, node,
                                    reader->deferred[i].marker,
                                    reader->deferred[i].derivative);
    return node;
}

/* The factor of a deferred derivative in the residual. */
static bg_node
weight_of(bg_reader *reader, bg_node residual, const bg_deferred *term)
{
    bg_graph *graph = reader->graph;

    if (!bg_script_spend(reader->script, term->place, 4 * (slong) residual))
        return BG_ZERO;

    const bg_node probed = bg_graph_replace(
        graph, residual, term->marker, bg_graph_variable(graph, BG_DUMMY));
    const bg_node weight = bg_graph_derivative(graph, probed, BG_DUMMY);

    if (bg_graph_uses(graph, weight,
                      BG_USES(BG_DUMMY) | BG_USES_DEFERRED |
                          BG_USES(BG_DDU)) ||
        find_features(reader, probed, BG_USES(BG_DUMMY)).step)
        bg_script_fail(reader->script, term->place,
                       "the equation is not linear in this derivative of a "
                       "term that jumps, which is not supported");
    return weight;
}

static bool
is_continuous(bg_reader *reader, bg_node weight)
{
    return !bg_graph_uses(reader->graph, weight, BG_USES(BG_DU)) &&
           !bg_reader_may_jump(reader, weight, BG_USES_VARIABLES);
}

static void
find_flux(bg_reader *reader, bg_equation *equation, bg_node residual)
{
    bg_graph *graph = reader->graph;
    const bg_token *place = NULL;

    equation->flux = bg_graph_variable(graph, BG_DU);
    equation->flux_weight = bg_graph_derivative(graph, residual, BG_DDU);

    bg_node sum = bg_graph_mul(graph, equation->flux_weight, equation->flux);
    bool continuous = is_continuous(reader, equation->flux_weight);
    int terms = equation->flux_weight != BG_ZERO;

    for (int i = 0; i < reader->deferred_count; i++)
    {
        const bg_deferred *term = reader->deferred + i;
        const bg_node weight = weight_of(reader, residual, term);

        if (weight == BG_ZERO)
            continue;
        terms++;
        place = term->place;
        continuous &= is_continuous(reader, weight);
        sum =
            bg_graph_add(graph, sum, bg_graph_mul(graph, weight, term->inner));
        equation->flux = term->inner;
        equation->flux_weight = weight;
    }
    if (terms <= 1)
        return;
    if (!continuous)
        bg_script_fail(reader->script, place,
                       "this derivative of a jump is multiplied by, or added "
                       "to, other terms that jump, so its meaning is "
                       "ambiguous; write one derivative of the whole flux, as "
                       "in (p*%s')'",
                       bg_reader_unknown(reader));
    equation->flux = sum;
    equation->flux_weight = BG_ONE;
}

void
bg_reader_equation(bg_reader *reader, bg_equation *equation,
                   const bg_token *place, bg_node residual)
{
    bg_graph *graph = reader->graph;
    const char *unknown = bg_reader_unknown(reader);

    equation->residual = bg_reader_expand(reader, residual);

    const bg_node lead =
        bg_graph_derivative(graph, equation->residual, BG_DDU);

    if (bg_graph_uses(graph, lead, BG_USES(BG_DDU)) ||
        find_features(reader, equation->residual, BG_USES(BG_DDU)).step)
        bg_script_fail(reader->script, place,
                       "the equation is not linear in %s'', which is not "
                       "supported; solve it for %s''",
                       unknown, unknown);
    else if (lead == BG_ZERO)
        bg_script_fail(reader->script, place,
                       "the equation has no %s'', or its factor is zero: only "
                       "equations of second order are supported",
                       unknown);
    find_flux(reader, equation, residual);
    equation->presumed = reader->presumed;
    reader->presumed = (bg_node_list){NULL, 0};
    bg_script_spend(reader->script, place, 0);
}
