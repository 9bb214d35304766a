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
bg_marker_operand(const bg_problem *problem, bg_node node)
{
    for (int i = 0; i < problem->stated.derivative_count; i++)
        if (problem->stated.markers[i] == node)
            return problem->stated.differentiated[i];
    return BG_NO_NODE;
}

bg_graph_entry
bg_written_entry(const bg_problem *problem, bg_node node)
{
    bg_graph_entry entry = problem->graph.entries[node];

    if (entry.op == BG_OP_ERF &&
        bg_marker_operand(problem, node) != BG_NO_NODE)
        entry.argument[0] = bg_marker_operand(problem, node);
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
    const bg_graph_entry entry = bg_written_entry(writer->problem, node);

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
        const bg_graph_entry entry = bg_written_entry(writer->problem, node);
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
