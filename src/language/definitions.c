/* Reading the bodies of definitions. */

#include "language/reader.h"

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

bool
bg_reader_has_one_value(const bg_reader *reader, const bg_symbol *symbol)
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

bg_node
bg_reader_value(bg_reader *reader, const bg_token *place, bg_symbol *symbol)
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

bg_node
bg_reader_natural_argument(bg_reader *reader, const bg_token *parameter)
{
    if (parameter->value == reader->unknown)
        return bg_graph_variable(reader->graph, BG_U);
    return parameter->value == reader->variable
               ? bg_graph_variable(reader->graph, BG_X)
               : BG_NO_NODE;
}

void
bg_reader_define(bg_reader *reader, bg_symbol *symbol)
{
    const bg_token *head = symbol->head;
    bg_node generic = bg_graph_variable(reader->graph, BG_X);
    bg_node arguments[BG_MAX_ARGUMENTS];

    if (symbol->read)
        return;
    if (bg_reader_has_one_value(reader, symbol))
    {
        bg_reader_value(reader, head, symbol);
        return;
    }

    /* Any arguments will do that cannot cancel each other. */
    for (int i = 0; i < bg_head_arity(head); i++)
    {
        const bg_node natural =
            bg_reader_natural_argument(reader, head + 2 + 2 * i);

        if (bg_head_arity(head) > 1)
            generic = bg_graph_unary(reader->graph, BG_OP_SIN, generic);
        arguments[i] = natural != BG_NO_NODE ? natural : generic;
    }
    symbol->value = bg_reader_call(reader, head, symbol, arguments);
}
