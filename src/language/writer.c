#include "language/writer.h"

#include "base/decimal.h"
#include "base/text.h"
#include "expr/eval.h"
#include "language/builtins.h"

enum
{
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
    if (strcmp(name, writer->stated->unknown_name) == 0)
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
    const bg_stated *stated = writer->stated;
    const int order =
        variable >= BG_UA ? (variable - BG_UA) % 2 : variable - BG_U;

    if (variable == BG_X)
    {
        put(writer, writer->variable);
        return;
    }
    put(writer, stated->unknown_name);
    for (int i = 0; i < order; i++)
        put(writer, "'");
    if (variable < BG_UA && !writer->shows_variable)
        return;
    put(writer, "(");
    if (variable < BG_UA)
        put(writer, writer->variable);
    else
        put_node(writer, variable < BG_UB ? stated->left : stated->right, SUM);
    put(writer, ")");
}

/* Only the end of a segment can be one, and no statement holds that. */
static void
put_root(bg_writer *writer, bg_node node)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, writer->graph, node,
                     bg_bits_for_digits(2L * ROOT_DIGITS));

    char *text = bg_decimal_known_digits(value, ROOT_DIGITS);

    put_and_free(writer, text != NULL ? text : bg_decimal_rough(value));
    put(writer, "...");
    arb_clear(value);
}

static void
put_function(bg_writer *writer, bg_node node)
{
    const bg_graph_entry entry = bg_written_entry(writer, node);
    const bool marker = bg_marker_operand(writer, node) != BG_NO_NODE;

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
    const bg_graph *graph = writer->graph;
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
    const bg_graph_entry *entry = writer->graph->entries + node;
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
        put_variable(writer, entry->index);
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
    const bg_graph_entry *entry = writer->graph->entries + node;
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
    const bg_op op = writer->graph->entries[node].op;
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
    const bg_graph *graph = writer->graph;
    const bg_graph_entry *entry = graph->entries + residual;
    const bg_node left = entry->argument[0];

    /* A left side such as a1 or exp(u) would read as a definition. */
    if (entry->op == BG_OP_SUB && writer->nodes[left].label == 0 &&
        bg_graph_uses(graph, left, BG_USES_VARIABLES & ~BG_USES(BG_X)) &&
        (graph->entries[left].op <= BG_OP_POW ||
         graph->entries[left].op == BG_OP_NEG ||
         bg_marker_operand(writer, left) != BG_NO_NODE))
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
