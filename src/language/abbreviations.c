/* Which parts of a problem get a name when it is written out. */

#include "language/writer.h"

#include "language/builtins.h"

enum
{
    LONGEST_REPEATED = 40, /* in nodes */
    DEEPEST = 60,          /* three of these may nest, within BG_MAX_NESTING */
    DIGITS_PER_NODE = 4
};

bg_node
bg_marker_operand(const bg_writer *writer, bg_node node)
{
    for (int i = 0; i < writer->stated->marker_count; i++)
        if (writer->stated->markers[i] == node)
            return writer->stated->differentiated[i];
    return BG_NO_NODE;
}

bg_graph_entry
bg_written_entry(const bg_writer *writer, bg_node node)
{
    bg_graph_entry entry = writer->graph->entries[node];

    if (entry.op == BG_OP_ERF && bg_marker_operand(writer, node) != BG_NO_NODE)
        entry.argument[0] = bg_marker_operand(writer, node);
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
    const bg_graph_entry entry = bg_written_entry(writer, node);

    for (int i = 0; i < bg_graph_arity(&entry); i++)
        use(writer, entry.argument[i], stated);
}

/* The top of a relation is never abbreviated: that would be a definition. */
void
bg_writer_expect(bg_writer *writer, bg_node node, bool relation)
{
    (relation ? use_arguments : use)(writer, node, false);
}

static void
count_uses(bg_writer *writer)
{
    const bg_stated *stated = writer->stated;
    const bg_node ends[] = {stated->left, stated->right};

    use_arguments(writer, stated->marked_residual, true);
    use(writer, stated->exact, true);
    use(writer, stated->guess, true);
    for (int i = 0; i < 2; i++)
    {
        use_arguments(writer, stated->conditions[i], true);
        use(writer, ends[i], true);
    }
    for (slong i = 0; i < stated->breaks.count; i++)
        use(writer, stated->breaks.nodes[i], true);
    for (bg_node node = (bg_node) writer->graph->length - 1; node >= 0; node--)
        if (writer->nodes[node].uses > 0)
            use_arguments(writer, node, writer->nodes[node].stated);
}

void
bg_writer_abbreviate(bg_writer *writer)
{
    const bg_graph *graph = writer->graph;
    struct extent
    {
        slong size, depth;
    } *extents = flint_calloc(graph->length, sizeof(struct extent));
    bool has_variable = false; /* in a statement */
    int32_t count = 0;

    count_uses(writer);
    for (bg_node node = 0; node < graph->length; node++)
    {
        const bg_graph_entry entry = bg_written_entry(writer, node);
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
    writer->shows_variable =
        strcmp(writer->variable, "x") != 0 &&
        !(has_variable && bg_name_is_among(writer->variable, " t r z "));
}

void
bg_writer_init(bg_writer *writer, const bg_graph *graph,
               const bg_stated *stated)
{
    const char *unknown = stated->unknown_name;
    const char *variable = stated->variable_name;

    /* The text left it no name. */
    if (variable[0] == '(')
        variable = strcmp(unknown, "x") != 0 ? "x" : "t";
    *writer = (bg_writer){
        .graph = graph,
        .stated = stated,
        .nodes = flint_calloc(graph->length, sizeof(bg_written_node)),
        .variable = variable,
        .prefix = 'a'};
    while (writer->prefix == unknown[0] || writer->prefix == variable[0])
        writer->prefix++;
}

void
bg_writer_clear(bg_writer *writer)
{
    flint_free(writer->nodes);
    flint_free(writer->text);
}
