/* Where the text of a definition, and of those that it uses, has a name. */

#include "language/reader.h"

/* Where a search finds a name, as a mask. */
enum
{
    IN_TEXT = 1,
    IN_DEFINITIONS = 2 /* those that the text uses */
};

/* Looks for `name` where no parameter hides it. With `bare`, names that take a
   bracket are passed over. */
static int
search(bg_reader *reader, bg_statement text, int32_t name, bool bare)
{
    const slong count = reader->script->name_count;
    bool *seen = flint_calloc(count, sizeof(bool));
    int32_t *waiting = flint_malloc(count * sizeof(int32_t));
    slong length = 0;
    int found = 0;

    for (int where = IN_TEXT;
         found < IN_DEFINITIONS &&
         bg_script_spend(reader->script, NULL, text.end - text.body);
         where = IN_DEFINITIONS)
    {
        for (const bg_token *t = text.body; t < text.end; t++)
        {
            if (t->kind != BG_TOKEN_NAME || (bare && bg_name_takes_bracket(t)))
                continue;
            if (t->value == name)
                found |= where;
            else if (reader->symbols[t->value].kind == BG_SYMBOL_DEFINED &&
                     bg_head_parameter(text.first, t->value) < 0 &&
                     !seen[t->value] &&
                     (bare || bg_head_parameter(reader->symbols[t->value].head,
                                                name) < 0))
                seen[waiting[length++] = t->value] = true;
        }
        if (length == 0)
            break;

        const bg_symbol *next = reader->symbols + waiting[--length];

        text = (bg_statement){next->head, next->end, next->body};
    }
    flint_free(seen);
    flint_free(waiting);
    return found;
}

static bg_statement
definition_of(const bg_symbol *symbol)
{
    return (bg_statement){symbol->head, symbol->end, symbol->body};
}

bool
bg_reader_varies(bg_reader *reader, bg_symbol *symbol)
{
    const int32_t names[] = {reader->variable, reader->unknown};

    for (int i = 0; i < 2 && !symbol->searched && symbol->body != NULL; i++)
        symbol->varies |=
            search(reader, definition_of(symbol), names[i], true) != 0;
    symbol->searched = true;
    return symbol->varies;
}

static bool
is_free_in_problem(bg_reader *reader, int32_t name)
{
    bool found = false;

    for (slong i = 0; i < reader->statement_count && !found; i++)
    {
        bg_statement text = reader->statements[i];

        if (text.body == NULL)
            text = (bg_statement){NULL, text.end, text.first};
        else if (!bg_name_is_among(bg_script_name(reader->script, text.first),
                                   BG_RESERVED_NAMES) ||
                 bg_head_parameter(text.first, name) >= 0)
            continue;
        found = search(reader, text, name, false) != 0;
    }
    return found;
}

bool
bg_reader_is_only_parameter(bg_reader *reader, int32_t name)
{
    for (slong i = 0; i < reader->statement_count; i++)
    {
        const bg_statement *text = reader->statements + i;

        if (text->body != NULL && bg_head_parameter(text->first, name) >= 0 &&
            search(reader, *text, name, false) & IN_DEFINITIONS)
            return !is_free_in_problem(reader, name);
    }
    return false;
}

void
bg_reader_survey_parameters(bg_reader *reader, bg_symbol *function)
{
    for (int i = 0; i < bg_head_arity(function->head); i++)
    {
        const int32_t name = function->head[2 + 2 * i].value;
        const bg_symbol_kind kind = reader->symbols[name].kind;

        if (kind != BG_SYMBOL_DEFINED && kind != BG_SYMBOL_PARAMETER)
            continue;

        const int found = search(reader, definition_of(function), name, false);

        if (found & IN_DEFINITIONS)
            function->reaching |= 1U << i;
        if (found & IN_TEXT)
            function->mentioned |= 1U << i;
    }
    function->surveyed = true;
}
