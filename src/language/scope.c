/* How far a parameter reaches, and what a call does with it.

   A parameter stands for its argument in the function's body and in every
   definition that the body uses. So the body is written out with a symbol for
   the parameter, and the arguments then replace their symbols all at once. The
   variable and the unknown are their own symbols; any other name has a
   placeholder. A name that the text defines as a constant or a function keeps
   that meaning in the other definitions.

   The first placeholders go with names, and the rest with depths of calls. */

#include "language/reader.h"

static bool
is_fixed(bg_reader *reader, const bg_token *place, bg_symbol *symbol)
{
    return bg_head_arity(symbol->head) > 0 ||
           (!bg_graph_uses(reader->graph,
                           bg_reader_own_value(reader, place, symbol),
                           BG_USES_VARYING) &&
            !bg_reader_varies(reader, symbol));
}

/* Parameter i is named like a constant or function that other definitions go
   on using. If the body has no other use for it, that cannot be meant. */
static void
report_hiding(bg_reader *reader, bg_symbol *function, int i)
{
    const bg_token *parameter = function->head + 2 + 2 * i;
    const char *name = bg_script_name(reader->script, parameter);
    const char *owner = bg_script_name(reader->script, function->head);

    if (function->mentioned >> i & 1)
        bg_script_note(reader->script,
                       "the parameter '%s' of '%s' is also defined; in the "
                       "definitions that '%s' uses, '%s' keeps its defined "
                       "value",
                       name, owner, owner, name);
    else
        bg_script_fail(reader->script, parameter,
                       "'%s' is ambiguous in the definitions that '%s' uses: "
                       "it is both defined and a parameter; make them "
                       "functions of '%s', or rename the parameter",
                       name, owner, name);
    function->reaching &= ~(1U << i);
}

/* The node for a parameter's name outside the function, or BG_NO_NODE. */
static bg_node
outer_value(bg_reader *reader, const bg_token *parameter, bool reaching)
{
    bg_symbol *symbol = reader->symbols + parameter->value;

    if (!reaching)
        return bg_reader_natural_argument(reader, parameter);
    if (symbol->kind == BG_SYMBOL_PARAMETER)
        return bg_reader_atom(reader, BG_PLACEHOLDER, parameter->value);
    return bg_head_arity(symbol->head) == 0
               ? bg_reader_own_value(reader, parameter, symbol)
               : BG_NO_NODE;
}

/* Sets what each parameter stands for while the body is read. */
static void
bind_parameters(bg_reader *reader, bg_symbol *function, bg_call *call)
{
    const int arity = bg_head_arity(call->head);

    for (int i = 0; i < arity; i++)
    {
        const bg_token *parameter = call->head + 2 + 2 * i;
        bg_symbol *symbol = reader->symbols + parameter->value;
        const bool reaching = function->reaching >> i & 1;
        const bool defined = reaching && symbol->kind == BG_SYMBOL_DEFINED;

        call->values[i] = outer_value(reader, parameter, reaching);

        const bool differs = call->values[i] != call->arguments[i];

        if (defined && is_fixed(reader, parameter, symbol))
        {
            if (differs)
                report_hiding(reader, function, i);
            call->values[i] = BG_NO_NODE;
            continue;
        }
        call->shared |= (uint32_t) defined << i;
        call->moves |= differs && call->values[i] != BG_NO_NODE;
    }
    if (!call->moves && !call->rereads)
        call->shared = 0;
    call->rereads |= call->shared != 0;

    /* An argument that varies stands in the body itself, where nothing could
       capture it, so that f(s) = u(s) can be called with x. */
    for (int i = 0; i < arity; i++)
        if (call->shared >> i & 1)
            call->values[i] = bg_reader_atom(reader, BG_PLACEHOLDER,
                                             call->head[2 + 2 * i].value);
        else if (call->values[i] == BG_NO_NODE)
            call->values[i] =
                !call->moves && !call->rereads &&
                        bg_graph_uses(reader->graph, call->arguments[i],
                                      BG_USES_VARYING)
                    ? call->arguments[i]
                    : bg_reader_atom(reader, BG_PLACEHOLDER,
                                     BG_MAX_NAMES +
                                         call->depth * BG_MAX_ARGUMENTS + i);
}

bg_node
bg_reader_call(bg_reader *reader, const bg_token *place, bg_symbol *function,
               const bg_node *arguments)
{
    const int arity = bg_head_arity(function->head);
    bg_call call = bg_reader_frame(reader, function->head);
    bg_substitution changes = {.count = 0};

    if (!function->surveyed)
        bg_reader_survey_parameters(reader, function);
    memcpy(call.arguments, arguments, arity * sizeof(bg_node));
    bind_parameters(reader, function, &call);

    const bg_node body = bg_reader_body(reader, place, function, &call);
    const int x = bg_head_parameter(call.head, reader->variable);
    const int u = bg_head_parameter(call.head, reader->unknown);

    /* In f(2, u), u stays where it is although x moves. */
    for (int i = 0; i < arity; i++)
        if (call.values[i] != arguments[i] ||
            (i == u && x >= 0 && call.values[x] != arguments[x]))
            bg_substitution_add(&changes, call.values[i], arguments[i]);
    return bg_reader_substitute(reader, place, body, changes);
}

bg_node
bg_reader_reached(bg_reader *reader, const bg_token *name)
{
    bool moved = false;

    for (const bg_call *call = reader->call; call != NULL && call->rereads;
         call = call->caller)
    {
        const int i = bg_head_parameter(call->head, name->value);

        if (i >= 0 && (call->shared >> i & 1))
            return moved || bg_name_takes_bracket(name)
                       ? bg_reader_refuse_reach(reader, name)
                       : call->values[i];
        moved |= call->moves;
    }
    return BG_NO_NODE;
}

bg_node
bg_reader_refuse_reach(bg_reader *reader, const bg_token *name)
{
    return bg_script_fail(reader->script, name,
                          "'%s' is ambiguous here: it rests on a name that is "
                          "both defined and a parameter of the function being "
                          "called; rename the parameter",
                          bg_script_name(reader->script, name));
}
