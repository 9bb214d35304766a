#include "problem/writer.h"

#include "base/decimal.h"
#include "base/text.h"
#include "expr/builtins.h"
#include "expr/eval.h"

enum
{
    LONGEST_REPEATED = 40, /* in nodes */
    DEEPEST = 60,          /* three of these may nest, within BG_MAX_NESTING */
    DIGITS_PER_NODE = 4,
    MOST_ZEROS = 6, /* more are written as an exponent */
    ROOT_DIGITS = 20
};

/* How tightly a text binds. */
typedef enum
{
    SUM,
    PRODUCT,
    POWER,
    ATOM
} level;

static void put_node(bg_writer *writer, bg_node node, level needed);

/* What a marker is the derivative of, or BG_NO_NODE for any other node. */
static bg_node
differentiated(const bg_problem *problem, bg_node node)
{
    for (int i = 0; i < problem->stated.derivative_count; i++)
        if (problem->stated.markers[i] == node)
            return problem->stated.differentiated[i];
    return BG_NO_NODE;
}

/* The node's entry, with a marker's operand for its argument. */
static bg_graph_entry
written_entry(const bg_problem *problem, bg_node node)
{
    bg_graph_entry entry = problem->graph.entries[node];

    if (entry.op == BG_OP_ERF && differentiated(problem, node) != BG_NO_NODE)
        entry.argument[0] = differentiated(problem, node);
    return entry;
}

static void
use(bg_writer *writer, bg_node node, bool stated)
{
    if (node == BG_NO_NODE)
        return;
    writer->nodes[node].uses++;
    writer->nodes[node].stated |= stated;
}

static void
use_arguments(bg_writer *writer, bg_node node, bool stated)
{
    const bg_graph_entry entry = written_entry(writer->problem, node);

    for (int i = 0; i < bg_graph_arity(&entry); i++)
        use(writer, entry.argument[i], stated);
}

/* The top of a relation is never abbreviated: that would be a definition. */
static void
count_uses(bg_writer *writer)
{
    const bg_problem *problem = writer->problem;
    const bg_node ends[] = {problem->left, problem->right};

    use_arguments(writer, problem->stated.residual, true);
    use(writer, problem->exact, true);
    use(writer, problem->guess, true);
    for (int i = 0; i < 2; i++)
    {
        use_arguments(writer, problem->conditions[i], true);
        use(writer, ends[i], true);
    }
    for (slong i = 0; i < problem->stated.break_count; i++)
        use(writer, problem->stated.breaks[i], true);
    for (slong i = 0; i < problem->segment_count; i++)
    {
        use_arguments(writer, problem->segments[i].residual, false);
        use(writer, problem->segments[i].flux, false);
        use(writer, problem->segments[i].left, false);
        use(writer, problem->segments[i].right, false);
    }
    for (bg_node node = (bg_node) problem->graph.length - 1; node >= 0; node--)
        if (writer->nodes[node].uses > 0)
            use_arguments(writer, node, writer->nodes[node].stated);
}

/* Returns whether a statement holds the variable. */
static bool
choose_abbreviations(bg_writer *writer)
{
    const bg_graph *graph = &writer->problem->graph;
    struct extent
    {
        slong size, depth;
    } *extents = flint_calloc(graph->length, sizeof(struct extent));
    bool has_variable = false;
    int32_t count = 0;

    for (bg_node node = 0; node < graph->length; node++)
    {
        const bg_graph_entry entry = written_entry(writer->problem, node);
        const fmpq *number = bg_graph_rational(graph, node);
        bg_written_node *written = writer->nodes + node;
        struct extent own = {1, 1};

        if (number != NULL)
            own.size += (slong) fmpq_height_bits(number) / 3 / DIGITS_PER_NODE;
        for (int i = 0; i < bg_graph_arity(&entry); i++)
        {
            own.size += extents[entry.argument[i]].size;
            own.depth =
                FLINT_MAX(own.depth, extents[entry.argument[i]].depth + 1);
        }
        if (written->uses > 0 &&
            (own.depth > DEEPEST ||
             (written->uses > 1 && own.size > LONGEST_REPEATED)))
            written->label = ++count;
        extents[node] = written->label > 0 || written->uses == 0
                            ? (struct extent){1, 1}
                            : own;
        has_variable |= written->stated && entry.op == BG_OP_VARIABLE &&
                        entry.index == BG_X;
    }
    flint_free(extents);
    return has_variable;
}

void
bg_writer_init(bg_writer *writer, const bg_problem *problem)
{
    const char *unknown = problem->unknown_name;
    const char *variable = problem->variable_name;

    /* The text left it no name. */
    if (variable[0] == '(')
        variable = strcmp(unknown, "x") != 0 ? "x" : "t";
    *writer = (bg_writer){
        .problem = problem,
        .nodes = flint_calloc(problem->graph.length, sizeof(bg_written_node)),
        .variable = variable,
        .prefix = 'a'};
    while (writer->prefix == unknown[0] || writer->prefix == variable[0])
        writer->prefix++;
    count_uses(writer);

    const bool has_variable = choose_abbreviations(writer);

    writer->shows_variable =
        strcmp(variable, "x") != 0 &&
        !(has_variable && bg_name_is_among(variable, " t r z "));
}

void
bg_writer_clear(bg_writer *writer)
{
    flint_free(writer->nodes);
    flint_free(writer->text);
}

static void
put(bg_writer *writer, const char *text)
{
    const size_t length = strlen(text);

    if (writer->length + length >= writer->capacity)
    {
        writer->capacity = 2 * (writer->length + length + 1);
        writer->text = flint_realloc(writer->text, writer->capacity);
    }
    memcpy(writer->text + writer->length, text, length + 1);
    writer->length += length;
}

static void
put_and_free(bg_writer *writer, char *text)
{
    put(writer, text);
    flint_free(text);
}

static char *
take_text(bg_writer *writer)
{
    writer->length = 0;
    return bg_text_copy(writer->text);
}

/* Built-in names ignore case, which gets round an unknown such as gamma. */
static void
put_builtin(bg_writer *writer, const char *name)
{
    put(writer, name);
    if (strcmp(name, writer->problem->unknown_name) == 0)
        writer->text[writer->length - strlen(name)] += 'A' - 'a';
}

static void
put_magnitude(bg_writer *writer, const fmpz_t integer)
{
    char *text = fmpz_get_str(NULL, 10, integer);
    const size_t length = strlen(text);
    size_t zeros = 0;

    while (zeros + 1 < length && text[length - 1 - zeros] == '0')
        zeros++;
    if (zeros > MOST_ZEROS)
        (void) snprintf(text + length - zeros, zeros, "e%zu", zeros);
    put(writer, text + (text[0] == '-'));
    flint_free(text);
}

static void
put_variable(bg_writer *writer, bg_variable variable)
{
    const bg_problem *problem = writer->problem;
    const int order = variable >= BG_UA ? (int) (variable - BG_UA) % 2
                                        : (int) variable - BG_U;

    if (variable == BG_X)
    {
        put(writer, writer->variable);
        return;
    }
    put(writer, problem->unknown_name);
    for (int i = 0; i < order; i++)
        put(writer, "'");
    if (variable < BG_UA && !writer->shows_variable)
        return;
    put(writer, "(");
    if (variable < BG_UA)
        put(writer, writer->variable);
    else
        put_node(writer, variable < BG_UB ? problem->left : problem->right,
                 SUM);
    put(writer, ")");
}

/* Only the end of a segment can be one, and no statement holds that. */
static void
put_root(bg_writer *writer, bg_node node)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, &writer->problem->graph, node,
                     bg_bits_for_digits(2L * ROOT_DIGITS));

    char *text = bg_decimal_known_digits(value, ROOT_DIGITS);

    put_and_free(writer, text != NULL ? text : bg_decimal_rough(value));
    put(writer, "...");
    arb_clear(value);
}

static void
put_function(bg_writer *writer, bg_node node)
{
    const bg_graph_entry entry = written_entry(writer->problem, node);
    const bool marker = differentiated(writer->problem, node) != BG_NO_NODE;

    if (entry.op == BG_OP_POLYGAMMA)
    {
        writer->uses_digamma = true;
        put_and_free(writer, bg_text_format("%c_psi", writer->prefix));
        for (int32_t i = 0; i < entry.index; i++)
            put(writer, "'");
    }
    else if (!marker)
        put_builtin(writer, bg_builtin_name(entry.op));
    put(writer, "(");
    put_node(writer, entry.argument[0], SUM);
    put(writer, marker ? ")'" : ")");
}

/* The rational factor of a node, or NULL; `core` is what it multiplies. */
static const fmpq *
factor_of(const bg_writer *writer, bg_node node, bg_node *core)
{
    const bg_graph *graph = &writer->problem->graph;
    const bg_graph_entry *entry = graph->entries + node;

    *core = entry->op == BG_OP_MUL ? entry->argument[1] : BG_ONE;
    if (entry->op != BG_OP_MUL)
        return bg_graph_rational(graph, node);
    return writer->nodes[entry->argument[0]].label == 0
               ? bg_graph_rational(graph, entry->argument[0])
               : NULL;
}

/* A node that is no sum, without the sign of its rational factor. */
static void
put_term(bg_writer *writer, bg_node node)
{
    const bg_graph_entry *entry = writer->problem->graph.entries + node;
    const bg_op op = entry->op;
    bg_node core;
    const fmpq *factor = factor_of(writer, node, &core);

    if (factor != NULL)
    {
        const bool shown = core == BG_ONE || !fmpz_is_pm1(fmpq_numref(factor));

        if (shown)
            put_magnitude(writer, fmpq_numref(factor));
        put(writer, shown && core != BG_ONE ? "*" : "");
        if (core != BG_ONE)
            put_node(writer, core, PRODUCT);
        if (!fmpz_is_one(fmpq_denref(factor)))
        {
            put(writer, "/");
            put_magnitude(writer, fmpq_denref(factor));
        }
    }
    else if (op == BG_OP_MUL || op == BG_OP_DIV || op == BG_OP_POW)
    {
        put_node(writer, entry->argument[0], op == BG_OP_POW ? ATOM : PRODUCT);
        put(writer, op == BG_OP_MUL ? "*" : op == BG_OP_DIV ? "/" : "^");
        put_node(writer, entry->argument[1],
                 op == BG_OP_MUL   ? PRODUCT
                 : op == BG_OP_DIV ? POWER
                                   : ATOM);
    }
    else if (op == BG_OP_PI)
        put_builtin(writer, "pi");
    else if (op == BG_OP_VARIABLE)
        put_variable(writer, (bg_variable) entry->index);
    else if (op == BG_OP_ROOT)
        put_root(writer, node);
    else
        put_function(writer, node);
}

static void
put_label(bg_writer *writer, bg_node node)
{
    put_and_free(writer, bg_text_format("%c%d", writer->prefix,
                                        (int) writer->nodes[node].label));
}

/* The terms of a sum with their signs. `open` writes out a node even if it has
   a name. */
static void
put_terms(bg_writer *writer, bg_node node, bool negative, bool first,
          bool open)
{
    const bg_graph_entry *entry = writer->problem->graph.entries + node;
    const bg_op op = entry->op;
    const bool named = !open && writer->nodes[node].label > 0;
    bg_node core;
    const fmpq *factor = named ? NULL : factor_of(writer, node, &core);

    if (!named && (op == BG_OP_ADD || op == BG_OP_SUB || op == BG_OP_NEG))
    {
        put_terms(writer, entry->argument[0], negative != (op == BG_OP_NEG),
                  first, false);
        if (op != BG_OP_NEG)
            put_terms(writer, entry->argument[1],
                      negative != (op == BG_OP_SUB), false, false);
        return;
    }
    negative ^= factor != NULL && fmpq_sgn(factor) < 0;
    put(writer, negative ? (first ? "-" : " - ") : (first ? "" : " + "));
    (named ? put_label : put_term)(writer, node);
}

static level
level_of(const bg_writer *writer, bg_node node)
{
    const bg_op op = writer->problem->graph.entries[node].op;
    bg_node core;
    const fmpq *factor = factor_of(writer, node, &core);

    if (writer->nodes[node].label > 0)
        return ATOM;
    if (op == BG_OP_ADD || op == BG_OP_SUB || op == BG_OP_NEG ||
        op == BG_OP_ROOT || (factor != NULL && fmpq_sgn(factor) < 0))
        return SUM;
    if (op == BG_OP_MUL || op == BG_OP_DIV ||
        (factor != NULL && !fmpz_is_one(fmpq_denref(factor))))
        return PRODUCT;
    return op == BG_OP_POW ? POWER : ATOM;
}

static void
put_node(bg_writer *writer, bg_node node, level needed)
{
    const bool bracket = level_of(writer, node) < needed;

    put(writer, bracket ? "(" : "");
    put_terms(writer, node, false, true, false);
    put(writer, bracket ? ")" : "");
}

char *
bg_write_expression(bg_writer *writer, bg_node node)
{
    put_node(writer, node, SUM);
    return take_text(writer);
}

char *
bg_write_relation(bg_writer *writer, bg_node residual)
{
    const bg_graph *graph = &writer->problem->graph;
    const bg_graph_entry *entry = graph->entries + residual;
    const bg_node left = entry->argument[0];

    /* A left side such as a1 or exp(u) would read as a definition. */
    if (entry->op == BG_OP_SUB && writer->nodes[left].label == 0 &&
        bg_graph_uses(graph, left, BG_USES_VARIABLES & ~BG_USES(BG_X)) &&
        (graph->entries[left].op <= BG_OP_POW ||
         graph->entries[left].op == BG_OP_NEG ||
         differentiated(writer->problem, left) != BG_NO_NODE))
    {
        put_node(writer, left, SUM);
        put(writer, " = ");
        put_node(writer, entry->argument[1], SUM);
    }
    else
    {
        put_terms(writer, residual, false, true, true);
        put(writer, " = 0");
    }
    return take_text(writer);
}

char *
bg_write_abbreviation(bg_writer *writer, bg_node node)
{
    put_label(writer, node);
    put(writer, " = ");
    put_terms(writer, node, false, true, true);
    return take_text(writer);
}

char *
bg_write_list(bg_writer *writer, const char *name, const bg_node *nodes,
              slong count)
{
    put(writer, name);
    for (slong i = 0; i < count; i++)
    {
        put(writer, i == 0 ? " = " : ", ");
        put_node(writer, nodes[i], SUM);
    }
    return take_text(writer);
}

char *
bg_write_digamma(bg_writer *writer)
{
    const char *name = writer->variable;

    put_and_free(writer,
                 bg_text_format("%c_psi(%s) = ", writer->prefix, name));
    for (int i = 0; i < 2; i++)
    {
        put_builtin(writer, "gamma");
        put_and_free(writer, bg_text_format(i == 0 ? "(%s)'/" : "(%s)", name));
    }
    return take_text(writer);
}
