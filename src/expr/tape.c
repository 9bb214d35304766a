/* Ordering the nodes that some outputs need. */

#include "expr/eval.h"

static void
find_partners(bg_tape *tape)
{
    /* By the argument's position: the last circular or hyperbolic function. */
    int32_t *last =
        flint_calloc(2 * (size_t) tape->length + 1, sizeof(int32_t));

    for (int32_t i = 0; i < tape->length; i++)
    {
        const bg_op op = tape->graph->entries[tape->nodes[i]].op;
        const bool hyperbolic = op == BG_OP_SINH || op == BG_OP_COSH;

        if (op != BG_OP_SIN && op != BG_OP_COS && !hyperbolic)
            continue;

        int32_t *other = last + 2L * tape->arguments[i][0] + hyperbolic;

        tape->partners[i] = *other;
        if (*other != 0)
            tape->partners[*other] = i;
        *other = i;
    }
    flint_free(last);
}

void
bg_tape_init(bg_tape *tape, const bg_graph *graph, const bg_node *outputs,
             slong count)
{
    bg_node *parts = bg_graph_parts(graph, outputs, count, 0);
    int32_t *positions =
        flint_malloc((size_t) graph->length * sizeof(int32_t));
    int32_t length = 0;

    for (; parts[length] != BG_NO_NODE; length++)
        positions[parts[length]] = length;

    const size_t size = (size_t) length + 1;

    *tape =
        (bg_tape){.graph = graph,
                  .nodes = parts,
                  .arguments = flint_calloc(size, sizeof(int32_t[3])),
                  .partners = flint_calloc(size, sizeof(int32_t)),
                  .length = length,
                  .outputs = flint_calloc((size_t) count + 1, sizeof(int32_t)),
                  .output_count = count};
    for (int32_t k = 0; k < length; k++)
    {
        const bg_graph_entry *entry = graph->entries + parts[k];

        for (int i = 0; i < bg_graph_arity(entry); i++)
            tape->arguments[k][i] = positions[entry->argument[i]];
    }
    for (slong i = 0; i < count; i++)
    {
        tape->outputs[i] = positions[outputs[i]];
        tape->uses |= graph->entries[outputs[i]].uses;
    }
    find_partners(tape);
    flint_free(positions);
}

void
bg_tape_clear(bg_tape *tape)
{
    flint_free(tape->nodes);
    flint_free(tape->arguments);
    flint_free(tape->partners);
    flint_free(tape->outputs);
}
