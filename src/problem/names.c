/* What a name, its primes and the bracket after it stand for. */

#include "problem/reader.h"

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

bg_node
bg_reader_primes(bg_parser *parser, const bg_token *primes, bg_node node)
{
    const bg_node derivative = bg_reader_primed_bracket(parser, primes, node);

    check_no_parameter((bg_reader *) parser, primes, node);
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

void
bg_reader_refuse_call(bg_reader *reader, const bg_token *name)
{
    const char *spelling = bg_script_name(reader->script, name);

    bg_script_fail(reader->script, name,
                   "%s(...) is ambiguous; write %s*(...) for a product, or "
                   "define %s(%s) to call it",
                   spelling, spelling, spelling, bg_reader_variable(reader));
}

bg_node
bg_reader_body(bg_reader *reader, const bg_token *place, bg_symbol *symbol,
               const bg_call *call)
{
    const bg_token *next = reader->parser.next;
    const bg_token *doubtful_call = reader->doubtful_call;
    const bg_call *caller = reader->call;

    if (symbol->reading)
        return bg_script_fail(reader->script, place,
                              "the definition of '%s' is circular: it "
                              "depends on itself",
                              bg_script_name(reader->script, place));
    symbol->read = symbol->reading = true;
    reader->parser.next = symbol->body;
    reader->doubtful_call = NULL;
    reader->call = call;

    const bg_node value = bg_parse_sum(&reader->parser);
    const bg_token *end = reader->parser.next;

    /* In the problem's own text a comma starts another statement. */
    if (end->kind != BG_TOKEN_END &&
        (end->kind != BG_TOKEN_COMMA || end->origin != NULL))
        bg_parse_unexpected(&reader->parser);
    if (reader->doubtful_call != NULL)
        bg_reader_refuse_call(reader, reader->doubtful_call);
    reader->call = caller;
    reader->doubtful_call = doubtful_call;
    reader->parser.next = next;
    symbol->reading = false;
    return value;
}

/* Whether a definition is `p = ...` or `p(x) = ...`, and so is read once. */
static bool
has_one_value(const bg_reader *reader, const bg_symbol *symbol)
{
    const int arity = bg_head_arity(symbol->head);

    return arity == 0 ||
           (arity == 1 && symbol->head[2].value == reader->variable);
}

bg_node
bg_reader_own_value(bg_reader *reader, const bg_token *place,
                    bg_symbol *symbol)
{
    bg_parser *parser = &reader->parser;
    const slong size_before = parser->size;

    if (!symbol->read || symbol->reading)
    {
        symbol->value = bg_reader_body(reader, place, symbol, NULL);
        symbol->size = parser->size - size_before;
        bg_reader_check_constants(reader, symbol->head, symbol->value);
    }
    else if (size_before + symbol->size <= BG_MAX_EXPANDED_SIZE)
        parser->size += symbol->size;
    else
        bg_script_fail(
            reader->script, place,
            "with its definitions written out, the problem is past the "
            "size limit of %ld terms",
            BG_MAX_EXPANDED_SIZE);
    return symbol->value;
}

/* The same inside the present call, whose parameters may reach it. */
static bg_node
value_of(bg_reader *reader, const bg_token *place, bg_symbol *symbol)
{
    const bg_node value = bg_reader_own_value(reader, place, symbol);

    if (reader->call == NULL || !reader->call->rereads ||
        (!bg_graph_uses(reader->graph, value,
                        BG_USES_VARIABLES & ~BG_USES_ENDS) &&
         !bg_reader_varies(reader, symbol)))
        return value;

    const bg_call call = bg_reader_frame(reader, NULL);

    return bg_reader_body(reader, place, symbol, &call);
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

/* The value that a parameter has when the function is named bare: k for
   k(u). BG_NO_NODE if it is neither the variable nor the unknown. */
static bg_node
natural_argument(bg_reader *reader, const bg_token *parameter)
{
    if (parameter->value == reader->unknown)
        return bg_graph_variable(reader->graph, BG_U);
    return parameter->value == reader->variable ? variable_node(reader)
                                                : BG_NO_NODE;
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
        arguments[i] = head == NULL
                           ? variable_node(reader)
                           : natural_argument(reader, head + 2 + 2 * i);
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
    if (symbol->kind != BG_SYMBOL_DEFINED || !has_one_value(reader, symbol))
        return use->primes != NULL ? call_derivative(reader, use, arguments[0])
                                   : call_function(reader, use, arguments);

    const bg_node value = value_of(reader, use->name, symbol);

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
        value = value_of(reader, use->name, use->symbol);
    if (use->has_bracket &&
        bg_graph_uses(reader->graph, value, BG_USES_PLACEHOLDER))
        bg_reader_refuse_call(reader, use->name);
    return bg_graph_uses(reader->graph, value,
                         BG_USES_VARIABLES & ~BG_USES_ENDS) ||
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

    if (parameter >= 0 && primed)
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
        return plain_value(reader, &use,
                           bg_reader_placeholder(reader, name->value));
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

void
bg_reader_define(bg_reader *reader, bg_symbol *symbol)
{
    const bg_token *head = symbol->head;
    bg_node generic = variable_node(reader);
    bg_node arguments[BG_MAX_ARGUMENTS];

    if (symbol->read)
        return;
    if (has_one_value(reader, symbol))
    {
        value_of(reader, head, symbol);
        return;
    }

    /* Any arguments will do that cannot cancel each other. */
    for (int i = 0; i < bg_head_arity(head); i++)
    {
        const bg_node natural = natural_argument(reader, head + 2 + 2 * i);

        if (bg_head_arity(head) > 1)
            generic = bg_graph_unary(reader->graph, BG_OP_SIN, generic);
        arguments[i] = natural != BG_NO_NODE ? natural : generic;
    }
    symbol->value = bg_reader_call(reader, head, symbol, arguments);
}
