/* What a name, its primes and the bracket after it stand for. */

#include "language/reader.h"

/* One use of a name. */
typedef struct
{
    const bg_token *name, *primes; /* `primes` may be NULL */
    const char *spelling;
    bg_symbol *symbol;
    bool has_bracket;
} mention;

static bg_node
variable_node(bg_reader *reader)
{
    return bg_graph_variable(reader->graph, BG_X);
}

static bool
is_constant(const bg_reader *reader, bg_node node)
{
    return !bg_graph_uses(reader->graph, node, BG_USES_VARIABLES);
}

/* A parameter may or may not vary with x. Only the derivative of a function
   in its own parameter is sure to hold the others fixed. */
static void
check_no_parameter(bg_reader *reader, const bg_token *primes, bg_node node)
{
    if (bg_graph_uses(reader->graph, node, BG_USES_PLACEHOLDER))
        bg_script_fail(reader->script, primes,
                       "this prime is ambiguous, since it acts on a parameter "
                       "of a function; differentiate the function instead");
}

/* Whether a token is a parameter of the body being read, other than x or u,
   whose primes have their usual meaning. */
static bool
is_own_parameter(const bg_reader *reader, const bg_token *token)
{
    return reader->call != NULL && token->kind == BG_TOKEN_NAME &&
           token->value != reader->variable &&
           token->value != reader->unknown &&
           bg_head_parameter(reader->call->head, token->value) >= 0;
}

bg_node
bg_reader_primes(bg_parser *parser, const bg_token *primes, bg_node node)
{
    bg_reader *reader = (bg_reader *) parser;
    const bg_token *token = primes;
    bool has_parameter = false;
    int depth = 0;

    do
    {
        token--;
        depth +=
            (token->kind == BG_TOKEN_CLOSE) - (token->kind == BG_TOKEN_OPEN);
        has_parameter |= is_own_parameter(reader, token);
    } while (depth > 0);

    if (has_parameter)
        bg_reader_check_primes(reader, primes);

    const bg_node derivative = bg_reader_differentiate(reader, primes, node);

    check_no_parameter(reader, primes, node);
    return derivative;
}

static bg_node
with_primes(bg_reader *reader, const mention *use, bg_node node)
{
    if (use->primes == NULL)
        return node;
    if (bg_head_arity(use->symbol->head) == 0 ||
        bg_reader_may_jump(reader, node, BG_USES(BG_X)))
        check_no_parameter(reader, use->primes, node);
    return bg_reader_differentiate(reader, use->primes, node);
}

/* A bracket after a mere value is a factor, but k(x) is too like a call. */
static bg_node
plain_value(bg_reader *reader, const mention *use, bg_node value)
{
    if (bg_token_opens_single(reader->parser.next))
        return bg_script_fail(reader->script, use->name,
                              "'%s' is not a function; put * before the "
                              "bracket for a product",
                              use->spelling);
    return with_primes(reader, use, value);
}

static slong
read_arguments(bg_reader *reader, bg_node *arguments, slong capacity)
{
    const slong count =
        bg_parse_arguments(&reader->parser, arguments, capacity);

    if (count == 1 && is_constant(reader, arguments[0]) &&
        reader->parser.next->kind == BG_TOKEN_PRIMES)
        bg_script_fail(reader->script, reader->parser.next,
                       "the prime goes before the point, as in u'(0)");
    return count;
}

/* The unknown, or a plain definition that varies: w(0) and w(x) are values,
   w(1 - u) is a product, and w(1 - x) could be either. */
static bg_node
varying_value(bg_reader *reader, const mention *use, bg_node value)
{
    const bg_token *open = reader->parser.next;
    const bool defined = use->symbol->kind == BG_SYMBOL_DEFINED;
    bg_node point;

    value = with_primes(reader, use, value);
    if (!use->has_bracket || !bg_script_ok(reader->script))
        return value;
    read_arguments(reader, &point, 1);
    if (point == variable_node(reader))
        return value;
    point = bg_reader_known(reader, use->name, point);

    const bool constant = is_constant(reader, point);
    const bool single = bg_token_opens_single(open);

    if (!constant && !single &&
        (is_constant(reader, value) ||
         bg_graph_uses(reader->graph, point,
                       BG_USES_UNKNOWN | BG_USES_DEFERRED) ||
         (defined && open->spaced)))
    {
        reader->parser.next = open;
        return value;
    }
    if (defined && !constant)
        bg_reader_refuse_call(reader, use->name);
    else if (defined && !single)
        reader->doubtful_call = use->name;
    return bg_reader_at(reader, use->name, value, point);
}

static bg_node
call_function(bg_reader *reader, const mention *use, const bg_node *arguments)
{
    const bg_binding *binding = use->symbol->binding;

    if (use->symbol->kind == BG_SYMBOL_DEFINED)
        return bg_reader_call(reader, use->name, use->symbol, arguments);
    bg_script_spend(reader->script, use->name,
                    16 * fmpq_poly_length(binding->polynomial));
    return bg_binding_apply(reader->graph, binding, arguments[0]);
}

/* k'(a): the derivative in the function's own parameter, taken at a. */
static bg_node
call_derivative(bg_reader *reader, const mention *use, bg_node argument)
{
    bg_graph *graph = reader->graph;
    const bg_node dummy = bg_graph_variable(graph, BG_DUMMY);
    bg_node node = call_function(reader, use, &dummy);

    if (!use->has_bracket && argument != variable_node(reader))
        bg_script_note(reader->script,
                       "%s' was read as %s'(%s), the derivative in its "
                       "parameter; that in %s is %s(%s)'",
                       use->spelling, use->spelling, bg_reader_unknown(reader),
                       bg_reader_variable(reader), use->spelling,
                       bg_reader_unknown(reader));
    argument = bg_reader_known(reader, use->name, argument);
    if (argument == variable_node(reader) &&
        !bg_graph_uses(graph, node,
                       BG_USES(BG_X) | BG_USES_UNKNOWN | BG_USES_DEFERRED))
        return with_primes(reader, use, call_function(reader, use, &argument));
    for (int32_t i = 0;
         i < use->primes->value &&
         bg_script_spend(reader->script, use->name, graph->length);
         i++)
    {
        if (!is_constant(reader, argument) &&
            bg_reader_may_jump(reader, node, BG_USES(BG_DUMMY)))
            return bg_script_fail(reader->script, use->name,
                                  "'%s' may jump, so this derivative of it "
                                  "is not supported",
                                  use->spelling);
        node = bg_graph_derivative(graph, node, BG_DUMMY);
    }
    return bg_reader_substitute(reader, use->name, node,
                                (bg_substitution){{dummy}, {argument}, 1});
}

static void
read_call(bg_reader *reader, const mention *use, bg_node *arguments)
{
    const bg_token *head =
        use->symbol->kind == BG_SYMBOL_DEFINED ? use->symbol->head : NULL;
    const int arity = head == NULL ? 1 : bg_head_arity(head);
    bool complete = true;

    if (use->has_bracket)
        complete =
            read_arguments(reader, arguments, BG_MAX_ARGUMENTS) == arity;
    for (int i = 0; i < arity && !use->has_bracket; i++)
    {
        arguments[i] =
            head == NULL
                ? variable_node(reader)
                : bg_reader_natural_argument(reader, head + 2 + 2 * i);
        complete &= arguments[i] != BG_NO_NODE;
    }
    if (!complete)
        bg_script_fail(reader->script, use->name,
                       "'%s' needs %d argument%s in brackets", use->spelling,
                       arity, arity == 1 ? "" : "s");
    else if (arity > 1 && use->primes != NULL)
        bg_script_fail(reader->script, use->primes,
                       "'%s' has several parameters; write (%s(...))' for "
                       "its derivative in %s",
                       use->spelling, use->spelling,
                       bg_reader_variable(reader));
}

static bg_node
function_value(bg_reader *reader, const mention *use)
{
    bg_symbol *symbol = use->symbol;
    bg_node arguments[BG_MAX_ARGUMENTS] = {BG_ZERO};

    read_call(reader, use, arguments);
    if (!bg_script_ok(reader->script))
        return BG_ONE;
    if (symbol->kind != BG_SYMBOL_DEFINED ||
        !bg_reader_has_one_value(reader, symbol))
        return use->primes != NULL ? call_derivative(reader, use, arguments[0])
                                   : call_function(reader, use, arguments);

    const bg_node value = bg_reader_value(reader, use->name, symbol);

    if (value != symbol->value &&
        (use->primes != NULL || arguments[0] != variable_node(reader)))
        return bg_reader_refuse_reach(reader, use->name);
    return bg_reader_at(reader, use->name, with_primes(reader, use, value),
                        arguments[0]);
}

static bg_node
defined_value(bg_reader *reader, const mention *use)
{
    if (bg_name_is_among(use->spelling, BG_RESERVED_NAMES))
        return bg_script_fail(reader->script, use->name,
                              "'%s' is reserved and cannot be used in an "
                              "expression; define another name for both uses",
                              use->spelling);
    if (bg_head_arity(use->symbol->head) > 0)
        return function_value(reader, use);

    bg_node value = bg_reader_reached(reader, use->name);

    if (value == BG_NO_NODE)
        value = bg_reader_value(reader, use->name, use->symbol);
    if (use->has_bracket &&
        bg_graph_uses(reader->graph, value, BG_USES_PLACEHOLDER))
        bg_reader_refuse_call(reader, use->name);
    return bg_graph_uses(reader->graph, value, BG_USES_VARYING) ||
                   (use->has_bracket && bg_reader_varies(reader, use->symbol))
               ? varying_value(reader, use, value)
               : plain_value(reader, use, value);
}

static bg_node
builtin_value(bg_reader *reader, const mention *use)
{
    const bg_node constant = bg_builtin_constant(reader->graph, use->spelling);
    const bg_builtin *function = bg_builtin_function(use->spelling);
    bg_node arguments[BG_MAX_ARGUMENTS];

    if (constant != BG_NO_NODE)
        return plain_value(reader, use, constant);
    if (function == NULL)
        return bg_reader_undefined(reader, use->name);
    if (!use->has_bracket || use->primes != NULL)
        return bg_script_fail(reader->script, use->name,
                              "the function '%s' needs a bracket right after "
                              "its name, as in %s(x)^2 or %s(x)'",
                              use->spelling, use->spelling, use->spelling);

    const slong count = read_arguments(reader, arguments, BG_MAX_ARGUMENTS);
    const bool several = function->form == BG_BUILTIN_EXTREME;

    if (several != (count > 1))
        return bg_script_fail(
            reader->script, use->name, "'%s' takes %s", use->spelling,
            several ? "two or more arguments" : "one argument");
    return bg_builtin_apply(reader->graph, function, arguments, count);
}

bg_node
bg_reader_name(bg_parser *parser)
{
    bg_reader *reader = (bg_reader *) parser;
    const bg_token *name = parser->next++;
    const bool primed = bg_parse_accept(parser, BG_TOKEN_PRIMES);
    const mention use = {
        name, primed ? name + 1 : NULL, bg_script_name(reader->script, name),
        reader->symbols + name->value, parser->next->kind == BG_TOKEN_OPEN};
    const bg_call *call = reader->call;
    const int parameter =
        call != NULL ? bg_head_parameter(call->head, name->value) : -1;

    if (primed && is_own_parameter(reader, name))
        bg_reader_check_primes(reader, use.primes);
    if (parameter >= 0)
        return plain_value(reader, &use, call->values[parameter]);
    switch (use.symbol->kind)
    {
    case BG_SYMBOL_DEFINED:
        return defined_value(reader, &use);
    case BG_SYMBOL_SUPPLIED:
        return function_value(reader, &use);
    case BG_SYMBOL_PARAMETER:
        return plain_value(
            reader, &use, bg_reader_atom(reader, BG_PLACEHOLDER, name->value));
    case BG_SYMBOL_HIDDEN:
        return bg_script_fail(reader->script, name,
                              "the problem gives '%s' a meaning of its own, "
                              "which is not a constant",
                              use.spelling);
    case BG_SYMBOL_UNKNOWN:
        return varying_value(reader, &use,
                             bg_graph_variable(reader->graph, BG_U));
    case BG_SYMBOL_VARIABLE:
        return plain_value(reader, &use, variable_node(reader));
    default:
        return builtin_value(reader, &use);
    }
}
