/* Expressions as text of the problem language. */

#ifndef BG_LANGUAGE_WRITER_H
#define BG_LANGUAGE_WRITER_H

#include "language/stated.h"

typedef struct
{
    int32_t uses;  /* by what will be written */
    int32_t label; /* the number in its name, if it is abbreviated; or 0 */
    bool stated;   /* a statement needs it, and not only a segment */
} bg_written_node;

/* Written out as a tree, a graph may be exponentially long. So a long part
   that recurs gets a name, as does one that is nested deeply. */
typedef struct
{
    const bg_graph *graph;
    const bg_stated *stated;
    bg_written_node *nodes; /* indexed like the graph */
    const char *variable;
    char prefix;         /* of abbreviations */
    bool shows_variable; /* by u''(s), or it would not be read back */
    bool uses_digamma;
    char *text;
    size_t length, capacity;
} bg_writer;

void bg_writer_init(bg_writer *writer, const bg_graph *graph,
                    const bg_stated *stated);
void bg_writer_clear(bg_writer *writer);

/* Tell it of each relation or expression, beside the statements, that it will
   be asked for; then let it choose the abbreviations. */
void bg_writer_expect(bg_writer *writer, bg_node node, bool relation);
void bg_writer_abbreviate(bg_writer *writer);

/* What a marker is the derivative of, or BG_NO_NODE for any other node. */
bg_node bg_marker_operand(const bg_writer *writer, bg_node node);

/* The node's entry, with a marker's operand for its argument. */
bg_graph_entry bg_written_entry(const bg_writer *writer, bg_node node);

/* These return allocated text, for a statement or an expected node. */
char *bg_write_expression(bg_writer *writer, bg_node node);
char *bg_write_relation(bg_writer *writer, bg_node residual);
char *bg_write_abbreviation(bg_writer *writer, bg_node node);
char *bg_write_list(bg_writer *writer, const char *name, const bg_node *nodes,
                    slong count);

/* The definition that the derivatives of gamma are written with. */
char *bg_write_digamma(bg_writer *writer);

#endif
