/* A problem as statements of its language. */

#include "base/table.h"
#include "base/text.h"
#include "language/writer.h"
#include "problem/problem.h"

enum
{
    PART,
    TEXT,
    FROM,
    TO,
    FLUX,
    COLUMN_COUNT
};

/* Takes over `text`. */
static slong
add_row(bg_table *table, const char *part, char *text)
{
    const slong row = bg_table_append_row(table);

    bg_table_set_cell(table, row, PART, bg_text_copy(part));
    bg_table_set_cell(table, row, TEXT, text);
    return row;
}

static void
add_abbreviations(bg_table *table, bg_writer *writer, bool stated)
{
    for (bg_node node = 0; node < writer->graph->length; node++)
        if (writer->nodes[node].label > 0 &&
            writer->nodes[node].stated == stated)
            add_row(table, stated ? "definition" : "abbreviation",
                    bg_write_abbreviation(writer, node));
}

static void
add_reserved(bg_table *table, bg_writer *writer, const char *name,
             const bg_node *nodes, slong count)
{
    if (count > 0 && nodes[0] != BG_NO_NODE)
        add_row(table, name, bg_write_list(writer, name, nodes, count));
}

static void
add_segment(bg_table *table, bg_writer *writer, const bg_segment *segment)
{
    const slong row = add_row(table, "segment",
                              bg_write_relation(writer, segment->residual));
    const bg_node cells[COLUMN_COUNT] = {
        [FROM] = segment->left, [TO] = segment->right, [FLUX] = segment->flux};

    for (int column = FROM; column < COLUMN_COUNT; column++)
        bg_table_set_cell(table, row, column,
                          bg_write_expression(writer, cells[column]));
}

bg_status
bg_problem_describe(bg_context *context, bg_table **table,
                    const bg_problem *problem)
{
    static const char *const columns[] = {"part", "text", "from", "to",
                                          "flux"};
    bg_writer writer;

    *table = NULL;
    if (problem == NULL)
        return bg_fail(context, BG_BAD_INPUT, "the problem is NULL");
    if (problem->graph.callback_count > 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "a problem that holds a C function cannot be written "
                       "out");

    bg_table *parts = *table = bg_table_new(0, COLUMN_COUNT, columns);

    bg_writer_init(&writer, &problem->graph, &problem->stated);
    for (slong i = 0; i < problem->segment_count; i++)
    {
        bg_writer_expect(&writer, problem->segments[i].residual, true);
        bg_writer_expect(&writer, problem->segments[i].flux, false);
        bg_writer_expect(&writer, problem->segments[i].left, false);
        bg_writer_expect(&writer, problem->segments[i].right, false);
    }
    bg_writer_abbreviate(&writer);
    bg_table_set_property(parts, "variable", bg_text_copy(writer.variable));
    bg_table_set_property(parts, "from",
                          bg_write_expression(&writer, problem->left));
    bg_table_set_property(parts, "to",
                          bg_write_expression(&writer, problem->right));
    add_abbreviations(parts, &writer, true);
    add_row(parts, "equation",
            bg_write_relation(&writer, problem->stated.marked_residual));
    for (int i = 0; i < 2; i++)
        add_row(parts, "condition",
                bg_write_relation(&writer, problem->conditions[i]));
    add_reserved(parts, &writer, "breaks", problem->stated.breaks.nodes,
                 problem->stated.breaks.count);
    add_reserved(parts, &writer, "guess", &problem->guess, 1);
    add_reserved(parts, &writer, "exact", &problem->exact, 1);
    add_abbreviations(parts, &writer, false);
    for (slong i = 0; i < problem->segment_count; i++)
        add_segment(parts, &writer, problem->segments + i);
    if (writer.uses_digamma)
        add_row(parts, "definition", bg_write_digamma(&writer));
    bg_writer_clear(&writer);
    return BG_OK;
}
