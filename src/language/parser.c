#include "language/parser.h"

#include "base/limits.h"

/* The work of reading one operand. */
enum
{
    OPERAND_WORK = 16
};

static bg_node parse_signed(bg_parser *parser);

static bool
comes_next(const bg_parser *parser, bg_token_kind kind)
{
    return bg_script_ok(&parser->script) && parser->next->kind == kind;
}

bool
bg_parse_accept(bg_parser *parser, bg_token_kind kind)
{
    if (!comes_next(parser, kind))
        return false;
    parser->next++;
    return true;
}

bg_node
bg_parse_unexpected(bg_parser *parser)
{
    static const char *const causes[] = {
        [BG_TOKEN_END] = "expected an expression, but the statement ends",
        [BG_TOKEN_NUMBER] = "expected an operator before this number",
        [BG_TOKEN_NAME] = "expected an operator before this name",
        [BG_TOKEN_PRIMES] = "a prime must follow a name or a bracket",
        [BG_TOKEN_OPEN] = "expected an operator before this bracket",
        [BG_TOKEN_CLOSE] = "expected an expression before this bracket",
        [BG_TOKEN_PLUS] = "unexpected '+'",
        [BG_TOKEN_MINUS] = "unexpected '-'",
        [BG_TOKEN_TIMES] = "expected an expression before '*'",
        [BG_TOKEN_DIVIDE] = "expected an expression before '/'",
        [BG_TOKEN_POWER] = "expected an expression before '^'",
        [BG_TOKEN_EQUALS] = "unexpected '='",
        [BG_TOKEN_COMMA] = "unexpected ','; decimals take a point, as in 0.5",
    };

    return bg_script_fail(&parser->script, parser->next, "%s",
                          causes[parser->next->kind]);
}

static slong
rational_words(const bg_graph *graph, bg_node node)
{
    const fmpq *value = bg_graph_rational(graph, node);

    return value == NULL ? 0 : (slong) (fmpq_height_bits(value) / 64);
}

/* Charges for the arithmetic behind a new node, and reports its failure. */
static bg_node
checked(bg_parser *parser, const bg_token *place, bg_node node)
{
    bg_script_spend(&parser->script, place,
                    64 * rational_words(parser->script.graph, node));
    return node;
}

slong
bg_parse_arguments(bg_parser *parser, bg_node *arguments, slong capacity)
{
    slong count = 0;

    parser->next++;
    do
        arguments[count++] = bg_parse_sum(parser);
    while (count < capacity && bg_parse_accept(parser, BG_TOKEN_COMMA));
    if (capacity > 1 && comes_next(parser, BG_TOKEN_COMMA))
        bg_script_fail(&parser->script, parser->next,
                       "this is past the limit of %ld arguments",
                       (long) capacity);
    if (!bg_parse_accept(parser, BG_TOKEN_CLOSE))
        bg_parse_unexpected(parser);
    return count;
}

static bg_node
parse_primary(bg_parser *parser)
{
    const bg_token *first = parser->next;
    bg_node node;

    if (bg_parse_accept(parser, BG_TOKEN_NUMBER))
        return checked(parser, first, first->value);
    if (first->kind == BG_TOKEN_NAME)
        node = parser->read_name(parser);
    else if (first->kind == BG_TOKEN_OPEN)
        bg_parse_arguments(parser, &node, 1);
    else
        return bg_parse_unexpected(parser);

    if (comes_next(parser, BG_TOKEN_PRIMES))
        node = parser->differentiate(parser, parser->next++, node);
    return checked(parser, first, node);
}

static bool
is_euler_number(const bg_graph *graph, bg_node node)
{
    return graph->entries[node].op == BG_OP_EXP &&
           graph->entries[node].argument[0] == BG_ONE;
}

/* The exponents of (a^m)^n count together. */
static bool
exponent_is_too_large(const bg_graph *graph, bg_node base, bg_node exponent)
{
    double total = 1;

    for (int level = 0; level < BG_MAX_NESTING; level++)
    {
        const fmpq *value = bg_graph_rational(graph, exponent);
        const bg_graph_entry *entry = graph->entries + base;

        if (value == NULL || entry->op == BG_OP_NUMBER)
            break;
        total *= fabs(fmpq_get_d(value));
        if (entry->op != BG_OP_POW)
            break;
        base = entry->argument[0];
        exponent = entry->argument[1];
    }
    return total > BG_MAX_POWER;
}

static bg_node
parse_power(bg_parser *parser)
{
    bg_graph *graph = parser->script.graph;
    const bg_node base = parse_primary(parser);
    const bg_token *caret = parser->next;

    if (!bg_parse_accept(parser, BG_TOKEN_POWER))
        return base;

    const bg_node exponent = parse_signed(parser);
    const bg_token *next = parser->next;

    if (is_euler_number(graph, base))
    {
        if (next[-1].kind == BG_TOKEN_NUMBER && next->kind == BG_TOKEN_NAME &&
            !next->spaced)
            return bg_script_fail(&parser->script, next,
                                  "a power such as e^2x is ambiguous; write "
                                  "e^(2x) or e^2*x");
        return bg_graph_unary(graph, BG_OP_EXP, exponent);
    }
    if (exponent_is_too_large(graph, base, exponent))
        return bg_script_fail(&parser->script, caret,
                              "this exponent is past the limit of %ld",
                              BG_MAX_POWER);
    return checked(parser, caret, bg_graph_pow(graph, base, exponent));
}

/* Every recursion passes through here, that through definitions included. */
static bg_node
parse_signed(bg_parser *parser)
{
    bool negative = false;

    for (;; parser->next++)
    {
        if (!bg_script_spend(&parser->script, parser->next, OPERAND_WORK))
            return BG_ONE;
        if (parser->next->kind == BG_TOKEN_MINUS)
            negative = !negative;
        else if (parser->next->kind != BG_TOKEN_PLUS)
            break;
    }
    if (parser->depth > BG_MAX_NESTING)
        return bg_script_fail(&parser->script, parser->next,
                              "brackets, powers and definitions are nested "
                              "past the limit of %d levels",
                              BG_MAX_NESTING);
    parser->depth++;
    parser->size++;

    const bg_node node = parse_power(parser);

    parser->depth--;
    return negative ? bg_graph_unary(parser->script.graph, BG_OP_NEG, node)
                    : node;
}

/* Whether a factor follows without a sign. Fails where a reader could take
   the two for something other than a product. */
static bool
implicit_factor_follows(bg_parser *parser, bg_node left, bool after_division)
{
    const bg_token *next = parser->next;

    if (!comes_next(parser, BG_TOKEN_NAME) &&
        !comes_next(parser, BG_TOKEN_OPEN))
        return false;
    if (next->spaced)
        return true;
    if (after_division)
        bg_script_fail(&parser->script, next,
                       "a quotient such as 1/2x is ambiguous; write 1/(2x) "
                       "or (1/2)*x");
    else if (bg_token_opens_single(next) && next[-1].kind != BG_TOKEN_NUMBER &&
             bg_graph_uses(parser->script.graph, left,
                           BG_USES_UNKNOWN | BG_USES_DEFERRED))
        bg_script_fail(&parser->script, next,
                       "only a name can take an argument; write p(0)*u'(0) "
                       "for (p u')(0), or put * before a factor");
    return true;
}

static bg_node
parse_product(bg_parser *parser)
{
    bg_graph *graph = parser->script.graph;
    bg_node product = parse_signed(parser), factor = product;
    bool division = false;

    for (;;)
    {
        const bg_token *place = parser->next;

        if (!bg_parse_accept(parser, BG_TOKEN_TIMES) &&
            !bg_parse_accept(parser, BG_TOKEN_DIVIDE) &&
            !implicit_factor_follows(parser, factor, division))
            return product;
        division = place->kind == BG_TOKEN_DIVIDE;
        factor = parse_signed(parser);
        product = checked(parser, place,
                          division ? bg_graph_div(graph, product, factor)
                                   : bg_graph_mul(graph, product, factor));
    }
}

bg_node
bg_parse_sum(bg_parser *parser)
{
    bg_graph *graph = parser->script.graph;
    bg_node sum = parse_product(parser);

    while (comes_next(parser, BG_TOKEN_PLUS) ||
           comes_next(parser, BG_TOKEN_MINUS))
    {
        const bg_token *sign = parser->next++;
        const bg_node term = parse_product(parser);

        sum = checked(parser, sign,
                      sign->kind == BG_TOKEN_PLUS
                          ? bg_graph_add(graph, sum, term)
                          : bg_graph_sub(graph, sum, term));
    }
    return sum;
}
