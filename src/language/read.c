/* Text to a stated problem: the stages in their order. */

#include "language/reader.h"

#include "base/text.h"

static void
reader_init(bg_reader *reader, bg_context *context, bg_graph *graph)
{
    *reader = (bg_reader){
        .parser = {.read_name = bg_reader_name,
                   .differentiate = bg_reader_primes},
        .script = &reader->parser.script,
        .graph = graph,
        .unknown = -1,
        .variable = -1,
    };
    bg_script_init(reader->script, context, graph);
}

/* There is room for the one name that a default variable adds. */
static void
create_symbols(bg_reader *reader)
{
    reader->symbols =
        flint_calloc(reader->script->name_count + 1, sizeof(bg_symbol));
}

static bg_status
reader_finish(bg_reader *reader)
{
    bg_script_spend(reader->script, NULL, 0);

    flint_free(reader->statements);
    flint_free(reader->symbols);
    flint_free(reader->presumed.nodes);
    bg_script_clear(reader->script);
    return reader->script->status;
}

/* Appends a text that must be one statement, and so has one end. */
static void
append_single(bg_script *script, const char *text, const char *origin)
{
    slong i = script->token_count;

    bg_script_append(script, text, origin);
    if (!bg_script_ok(script))
        return;
    while (script->tokens[i].kind != BG_TOKEN_END)
        i++;
    for (slong k = i; k < script->token_count; k++)
        if (script->tokens[k].kind != BG_TOKEN_END)
            bg_script_fail(script, script->tokens + i,
                           "only one statement fits here");
    script->token_count = i + 1;
}

/* Each binding adds two statements: its name and its value. */
static void
append_bindings(bg_script *script, const bg_bindings *bindings)
{
    for (slong i = 0; i < bindings->count; i++)
    {
        const bg_binding *binding = bindings->items + i;
        const char *value = binding->value != NULL ? binding->value : "";
        const slong first = script->token_count;

        append_single(script, binding->name, binding->name_label);
        if (!bg_script_spend(script, NULL, (slong) strlen(value)))
            return;

        const bg_token *head = script->tokens + first;
        const bg_token *end = bg_head_end(head);

        if (end == NULL || end->kind != BG_TOKEN_END)
            bg_script_fail(script, head, "this is not a name");
        append_single(script, value, binding->value_label);
    }
}

static const bg_token *
next_statement(const bg_token *token)
{
    while (token->kind != BG_TOKEN_END)
        token++;
    return token + 1;
}

/* These come before the text is classified, since p' may be among them. */
static void
supply_functions(bg_reader *reader, const bg_bindings *bindings,
                 const bg_token *head)
{
    for (slong i = 0; i < bindings->count; i++)
    {
        bg_symbol *symbol = reader->symbols + head->value;
        const char *name = bg_script_name(reader->script, head);

        symbol->binding = bindings->items + i;
        symbol->kind = symbol->binding->value == NULL ? BG_SYMBOL_SUPPLIED
                                                      : BG_SYMBOL_FREE;
        if (symbol->kind == BG_SYMBOL_SUPPLIED && strcmp(name, "breaks") == 0)
            bg_script_fail(reader->script, NULL,
                           "'breaks' is a list, not a function");
        head = next_statement(next_statement(head));
    }
}

static void
override_definitions(bg_reader *reader, const bg_bindings *bindings,
                     const bg_token *head)
{
    for (slong i = 0; i < bindings->count; i++)
    {
        const bg_token *body = next_statement(head);
        bg_symbol *symbol = reader->symbols + head->value;

        if (symbol->binding == bindings->items + i &&
            symbol->binding->value != NULL)
        {
            if (symbol->kind != BG_SYMBOL_DEFINED)
                bg_script_fail(reader->script, NULL,
                               "cannot set '%s': the problem does not define "
                               "that name",
                               bg_script_name(reader->script, head));

            /* After --set p=1, p(1/2) is still a value and not a product. */
            bg_reader_varies(reader, symbol);
            symbol->searched = false;
            if (bg_head_arity(head) > 0)
                symbol->head = head;
            symbol->body = body;
            symbol->end = next_statement(body) - 1;
        }
        head = next_statement(body);
    }
}

static void
check_parameters(bg_reader *reader, const bg_token *head)
{
    if (bg_head_arity(head) > BG_MAX_ARGUMENTS)
        bg_script_fail(reader->script, head,
                       "this is past the limit of %d parameters",
                       BG_MAX_ARGUMENTS);
    for (int i = 0; i < bg_head_arity(head); i++)
        if (bg_head_parameter(head, head[2 + 2 * i].value) != i)
            bg_script_fail(reader->script, head + 2 + 2 * i,
                           "this parameter is named twice");
}

/* Reads a definition that nothing has used yet, so that its errors show. */
static void
read_definition(bg_reader *reader, bg_symbol *symbol)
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

/* Reads the definitions that have one value, or those that have parameters.
   Going in the order of the text keeps a long chain of them shallow. */
static void
read_definitions(bg_reader *reader, bool functions)
{
    for (slong i = 0;
         i < reader->statement_count && bg_script_ok(reader->script); i++)
    {
        const bg_statement *statement = reader->statements + i;

        if (statement->body == NULL)
            continue;

        bg_symbol *symbol = reader->symbols + statement->first->value;

        if (symbol->kind == BG_SYMBOL_DEFINED &&
            (bg_head_arity(symbol->head) > 0) == functions &&
            !bg_name_is_among(bg_script_name(reader->script, symbol->head),
                              BG_RESERVED_NAMES))
            read_definition(reader, symbol);
    }
}

static bg_symbol *
find_symbol(const bg_reader *reader, const char *name)
{
    const int32_t index = bg_script_find(reader->script, name);

    return index >= 0 && bg_script_ok(reader->script) ? reader->symbols + index
                                                      : NULL;
}

/* The value of `exact` or `guess`, or BG_NO_NODE. */
static bg_node
read_function_of_x(bg_reader *reader, const char *name)
{
    bg_symbol *symbol = find_symbol(reader, name);

    if (symbol != NULL && symbol->kind == BG_SYMBOL_SUPPLIED)
        return bg_binding_apply(reader->graph, symbol->binding,
                                bg_graph_variable(reader->graph, BG_X));
    if (symbol == NULL || symbol->kind != BG_SYMBOL_DEFINED)
        return BG_NO_NODE;
    read_definition(reader, symbol);

    const bg_node value = bg_reader_expand(reader, symbol->value);

    if (bg_head_arity(symbol->head) > 1 ||
        bg_graph_uses(reader->graph, value,
                      BG_USES_VARIABLES & ~BG_USES(BG_X)))
        bg_script_fail(reader->script, symbol->head,
                       "'%s' must be a function of %s alone", name,
                       bg_reader_variable(reader));
    return value;
}

static bg_node_list
read_list(bg_reader *reader, const bg_token *first)
{
    bg_parser *parser = &reader->parser;
    bg_node_list list = {NULL, 0};

    parser->next = first;
    do
    {
        const bg_token *place = parser->next;
        const bg_node node = bg_parse_sum(parser);

        if (bg_graph_uses(reader->graph, node, BG_USES_VARIABLES))
            bg_script_fail(reader->script, place,
                           "a point must be a constant");
        bg_reader_check_constants(reader, place, node);
        bg_node_list_append(&list, node);
    } while (bg_parse_accept(parser, BG_TOKEN_COMMA));
    if (parser->next->kind != BG_TOKEN_END)
        bg_parse_unexpected(parser);
    return list;
}

static bg_node_list
read_breaks(bg_reader *reader)
{
    const bg_symbol *symbol = find_symbol(reader, "breaks");

    if (symbol == NULL || symbol->kind != BG_SYMBOL_DEFINED)
        return (bg_node_list){NULL, 0};

    const bg_node_list list = read_list(reader, symbol->body);

    if (list.count >= BG_MAX_SEGMENTS)
        bg_script_fail(reader->script, symbol->head,
                       "the breaks are past the limit of %ld segments",
                       BG_MAX_SEGMENTS);
    return list;
}

static void
keep_names(bg_stated *stated, const bg_reader *reader)
{
    const bg_script *script = reader->script;

    stated->unknown_name = bg_text_copy(bg_reader_unknown(reader));
    stated->variable_name = bg_text_copy(bg_reader_variable(reader));
    stated->note = script->note != NULL ? bg_text_copy(script->note) : NULL;
    stated->constants =
        flint_malloc(script->name_count * sizeof(bg_named_constant));
    for (slong i = 0; i < script->name_count; i++)
    {
        const bg_symbol *symbol = reader->symbols + i;
        const bool constant =
            symbol->kind == BG_SYMBOL_DEFINED && symbol->read &&
            bg_head_arity(symbol->head) == 0 &&
            !bg_graph_uses(reader->graph, symbol->value, BG_USES_VARIABLES);

        if (constant || (symbol->kind != BG_SYMBOL_FREE &&
                         bg_reader_is_builtin(reader, script->names[i])))
            stated->constants[stated->constant_count++] =
                (bg_named_constant){bg_text_copy(script->names[i]),
                                    constant ? symbol->value : BG_NO_NODE};
    }
}

/* With d defined, 2d-1 is still a number. */
static void
note_exponents(bg_reader *reader)
{
    for (const char *letter = reader->script->exponent_letters;
         *letter != '\0'; letter++)
    {
        const bg_symbol *symbol = find_symbol(reader, (char[]){*letter, '\0'});

        if (symbol != NULL && symbol->kind != BG_SYMBOL_FREE)
            bg_script_note(
                reader->script,
                "in a number such as 2%c-1, '%c' marks the exponent "
                "and is not the problem's '%c'; for that, write "
                "2*%c - 1",
                *letter, *letter, *letter, *letter);
    }
}

/* Gives every name its meaning. */
static void
read_names(bg_reader *reader, const char *text, const bg_bindings *bindings)
{
    bg_script *script = reader->script;

    bg_script_append(script, text, NULL);

    const slong count = script->token_count;

    append_bindings(script, bindings);
    if (!bg_script_ok(script))
        return;
    create_symbols(reader);
    supply_functions(reader, bindings, script->tokens + count);
    bg_reader_classify(reader, count);
    if (!bg_script_ok(script))
        return;
    bg_reader_find_variable(reader);
    note_exponents(reader);
    override_definitions(reader, bindings, script->tokens + count);
    for (slong i = 0; i < script->name_count && bg_script_ok(script); i++)
        check_parameters(reader, reader->symbols[i].head);
}

bg_status
bg_read_problem(bg_context *context, bg_stated *stated, bg_graph *graph,
                const char *text, const bg_bindings *bindings)
{
    static const bg_bindings none = {NULL, 0};
    bg_reader reader;

    reader_init(&reader, context, graph);
    read_names(&reader, text, bindings != NULL ? bindings : &none);
    read_definitions(&reader, false);
    if (bg_script_ok(reader.script))
        bg_reader_relations(&reader, stated);
    stated->exact = read_function_of_x(&reader, "exact");
    stated->guess = read_function_of_x(&reader, "guess");
    stated->breaks = read_breaks(&reader);
    read_definitions(&reader, true);
    if (bg_script_ok(reader.script))
        keep_names(stated, &reader);
    return reader_finish(&reader);
}

bg_status
bg_read_constants(bg_context *context, bg_node_list *list, bg_graph *graph,
                  const bg_stated *stated, const char *text, const char *what)
{
    bg_reader reader;

    *list = (bg_node_list){NULL, 0};
    reader_init(&reader, context, graph);
    if (strlen(text) > BG_MAX_TEXT_BYTES)
        bg_script_fail(reader.script, NULL,
                       "%s is past the size limit of %ld bytes", what,
                       BG_MAX_TEXT_BYTES);
    else
        append_single(reader.script, text, what);
    create_symbols(&reader);
    for (slong i = 0; i < stated->constant_count; i++)
    {
        bg_symbol *symbol = find_symbol(&reader, stated->constants[i].name);

        if (symbol != NULL && stated->constants[i].value == BG_NO_NODE)
            symbol->kind = BG_SYMBOL_HIDDEN;
        else if (symbol != NULL)
            *symbol = (bg_symbol){.kind = BG_SYMBOL_DEFINED,
                                  .value = stated->constants[i].value,
                                  .read = true};
    }
    if (bg_script_ok(reader.script))
        *list = read_list(&reader, reader.script->tokens);

    const bg_status status = reader_finish(&reader);

    if (status != BG_OK)
    {
        flint_free(list->nodes);
        *list = (bg_node_list){NULL, 0};
    }
    return status;
}
