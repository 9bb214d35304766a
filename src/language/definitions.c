/* Reading the bodies of definitions. */

#include "language/reader.h"

void
bg_reader_refuse_call(bg_reader *reader, const bg_token *name)
{
    const char *spelling = bg_script_name(reader->script, name);

    bg_script_fail(reader->script, name,
                   "%s(...) is ambiguous; write %s*(...) for a product, or "
                   "define %s(%s) to call it",
                   spelling, spelling, spelling, bg_reader_variable(reader));
}

bg_call
bg_reader_frame(const bg_reader *reader, const bg_token *head)
{
    const bg_call *caller = reader->call;

    return (bg_call){.head = head,
                     .caller = caller,
                     .depth = caller != NULL ? caller->depth + 1 : 0,
                     .rereads = caller != NULL && caller->rereads};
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
        (!bg_graph_uses(reader->graph, value, BG_USES_VARYING) &&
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
