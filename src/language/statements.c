/* Telling definitions from relations. Shape does not settle it: u(a) = 0 is a
   condition and p(x) = 0 a definition, and in f = -u'' it matters whether f
   is defined elsewhere. */

#include "language/reader.h"

/* What the text does with one name. */
typedef struct
{
    const bg_token *primed; /* its first use with primes */
    bool assigned;          /* some statement starts `name =` */
    bool defined;           /* some statement can only be its definition */
    int definitions;        /* those that do not speak of the unknown */
    int mentions;
    int heads; /* statements that start `name(a) =` */
    bool bare; /* somewhere no bracket follows it */
} usage;

const bg_token *
bg_head_end(const bg_token *token)
{
    if (token++->kind != BG_TOKEN_NAME)
        return NULL;
    if (token->kind != BG_TOKEN_OPEN)
        return token;
    for (token++; token[0].kind == BG_TOKEN_NAME; token += 2)
        if (token[1].kind != BG_TOKEN_COMMA)
            return token[1].kind == BG_TOKEN_CLOSE ? token + 2 : NULL;
    return NULL;
}

int
bg_head_parameter(const bg_token *head, int32_t name)
{
    for (int i = 0; i < FLINT_MIN(bg_head_arity(head), BG_MAX_ARGUMENTS); i++)
        if (head[2 + 2 * i].value == name)
            return i;
    return -1;
}

/* A comma outside brackets ends a statement, except in a list of breaks. */
static bg_statement
scan_statement(bg_script *script, const bg_token *first)
{
    const bg_token *head_end = bg_head_end(first), *end = first;
    const bool list = head_end != NULL &&
                      strcmp(bg_script_name(script, first), "breaks") == 0;
    int equals = 0;

    while (end->kind != BG_TOKEN_END && (list || end->kind != BG_TOKEN_COMMA))
    {
        equals += end->kind == BG_TOKEN_EQUALS;
        end += end->kind == BG_TOKEN_OPEN ? end->value : 1;
    }
    if (equals == 0 && first != script->tokens &&
        first[-1].kind == BG_TOKEN_COMMA)
        bg_script_fail(script, first - 1,
                       "unexpected ','; decimals take a point, as in 0.5");
    else if (equals == 0)
        bg_script_fail(script, first,
                       "this statement has no '='; a statement takes one "
                       "line, and a comment starts with #");

    const bool definition =
        equals == 1 && head_end != NULL && head_end->kind == BG_TOKEN_EQUALS;

    return (bg_statement){first, end, definition ? head_end + 1 : NULL};
}

static void
split(bg_reader *reader, slong count)
{
    const bg_token *token = reader->script->tokens, *last = token + count;

    reader->statements = flint_malloc((count / 2 + 1) * sizeof(bg_statement));
    for (; token < last && bg_script_ok(reader->script); token++)
        if (token->kind != BG_TOKEN_END)
        {
            const bg_statement statement =
                scan_statement(reader->script, token);

            reader->statements[reader->statement_count++] = statement;
            token = statement.end;
        }
}

static bool
is_parameter(const bg_statement *statement, const bg_token *name)
{
    return statement->body != NULL &&
           bg_head_parameter(statement->first, name->value) >= 0;
}

/* The most primes that a name has in a definition's body; -1 if absent. A
   parameter counts only with two, as in exp(u) = u''. */
static int32_t
order_in_body(const bg_statement *statement, int32_t name)
{
    int32_t order = -1;

    for (const bg_token *t = statement->body; t < statement->end; t++)
        if (t->kind == BG_TOKEN_NAME && t->value == name)
            order = FLINT_MAX(order,
                              t[1].kind == BG_TOKEN_PRIMES ? t[1].value : 0);
    return order >= 2 || bg_head_parameter(statement->first, name) < 0 ? order
                                                                       : -1;
}

/* Whether the head reads as a value at a point: u(L), u(pi). */
static bool
head_is_at_point(const bg_reader *reader, const usage *usages,
                 const bg_token *head)
{
    return bg_head_arity(head) == 1 &&
           (usages[head[2].value].assigned ||
            bg_builtin_constant(reader->graph,
                                bg_script_name(reader->script, head + 2)) !=
                BG_NO_NODE);
}

static void
survey(const bg_reader *reader, usage *usages)
{
    const bg_statement *first = reader->statements;
    const bg_statement *last = first + reader->statement_count;

    for (const bg_statement *s = first; s < last; s++)
    {
        if (s->body != NULL && bg_head_arity(s->first) == 0)
            usages[s->first->value].assigned = true;
        else if (s->body != NULL)
            usages[s->first->value].heads++;
        for (const bg_token *t = s->first; t < s->end; t++)
            if (t->kind == BG_TOKEN_NAME && !is_parameter(s, t))
            {
                usages[t->value].mentions++;
                usages[t->value].bare |= !bg_name_takes_bracket(t);
                if (t[1].kind == BG_TOKEN_PRIMES && !usages[t->value].primed)
                    usages[t->value].primed = t;
            }
    }
    for (const bg_statement *s = first; s < last; s++)
        if (s->body != NULL && !head_is_at_point(reader, usages, s->first) &&
            order_in_body(s, s->first->value) < 0)
            usages[s->first->value].defined = true;
}

/* How well a name would do as the unknown; 0 for not at all. */
static int
rank(const bg_reader *reader, const usage *usages, int32_t name)
{
    const char *spelling = reader->script->names[name];

    if (usages[name].primed == NULL ||
        reader->symbols[name].kind == BG_SYMBOL_SUPPLIED ||
        bg_name_is_among(spelling, BG_RESERVED_NAMES))
        return 0;
    if (usages[name].defined)
        return 1;
    if (bg_builtin_function(spelling) != NULL)
        return 2;

    /* k(a) = ... may be a definition even though `a` is one too. */
    return usages[name].heads == 1 && !usages[name].bare ? 3 : 4;
}

/* In (r T)'' = 0 no name has primes, but the conditions take values of T. */
static int32_t
name_with_values(const bg_reader *reader, const usage *usages)
{
    for (slong i = 0; i < reader->statement_count; i++)
    {
        const bg_statement *s = reader->statements + i;
        int32_t name = -1;

        for (const bg_token *t = s->first; t < s->end; t++)
            if (t->kind == BG_TOKEN_PRIMES)
            {
                name = -1;
                break;
            }
            else if (name < 0 && t->kind == BG_TOKEN_NAME &&
                     t[1].kind == BG_TOKEN_OPEN && !is_parameter(s, t) &&
                     (s->body == NULL || t == s->first) &&
                     !usages[t->value].defined && !usages[t->value].assigned &&
                     reader->symbols[t->value].kind == BG_SYMBOL_FREE &&
                     !bg_builtin_function(bg_script_name(reader->script, t)))
                name = t->value;
        if (name >= 0)
            return name;
    }
    return -1;
}

static bool
has_primes(const bg_reader *reader)
{
    for (slong i = 0; i < reader->script->token_count; i++)
        if (reader->script->tokens[i].kind == BG_TOKEN_PRIMES)
            return true;
    return false;
}

static void
find_unknown(bg_reader *reader, const usage *usages)
{
    bg_script *script = reader->script;
    int32_t best = -1, rival = -1;
    int best_rank = 0;

    for (int32_t name = 0; name < script->name_count; name++)
    {
        const int name_rank = rank(reader, usages, name);

        if (name_rank > best_rank)
        {
            best = name;
            best_rank = name_rank;
            rival = -1;
        }
        else if (name_rank == best_rank && rival < 0)
            rival = name;
    }
    if (best_rank > 1 && rival >= 0)
        bg_script_fail(script, usages[rival].primed,
                       "'%s' and '%s' both carry primes and are not defined, "
                       "but there can be only one unknown: systems of "
                       "equations are not supported; for a product, put * "
                       "between the names",
                       script->names[best], script->names[rival]);
    if (best_rank <= 1 && has_primes(reader))
    {
        const int32_t name = name_with_values(reader, usages);

        best = name >= 0 ? name : best;
    }
    if (best < 0)
        bg_script_fail(script, reader->statements->first,
                       "there is no differential equation: no name carries "
                       "primes, as u does in u'' + u = 0");
    else
        reader->symbols[best].kind = BG_SYMBOL_UNKNOWN;
    reader->unknown = best;
}

static bool
uses_parameter(const bg_statement *statement)
{
    for (const bg_token *t = statement->body; t < statement->end; t++)
        if (t->kind == BG_TOKEN_NAME && is_parameter(statement, t))
            return true;
    return false;
}

/* For a statement that is shaped like a definition. */
static bool
is_relation(const bg_reader *reader, const usage *usages,
            const bg_statement *statement)
{
    const bg_token *head = statement->first;
    const char *name = bg_script_name(reader->script, head);
    const usage *use = usages + head->value;
    const bool supplied =
        reader->symbols[head->value].kind == BG_SYMBOL_SUPPLIED;
    const int32_t order = order_in_body(statement, reader->unknown);

    if (head->value == reader->unknown)
        return true;
    if (bg_name_is_among(name, BG_RESERVED_NAMES))
        return false;
    if (head_is_at_point(reader, usages, head) &&
        (use->defined || use->assigned || supplied ||
         (bg_builtin_function(name) != NULL && !uses_parameter(statement))))
        return true;
    if (order < 0)
        return false;
    return use->definitions > 0 || supplied ||
           (order >= 2 && bg_head_parameter(head, reader->unknown) < 0 &&
            (use->mentions == 1 || strcmp(name, "x") == 0)) ||
           (bg_head_arity(head) > 0 ? bg_builtin_function(name) != NULL
                                    : strcmp(name, "pi") == 0);
}

/* gamma(x) = 1 + u is shaped like the equation exp(x) = u + L, and is a
   definition if the problem is complete without it. Nothing that could be a
   condition counts, or a third one would go unnoticed. */
static bool
may_shadow(const bg_reader *reader, const usage *usages,
           const bg_statement *statement)
{
    const bg_token *head = statement->first;
    bool varies = !head_is_at_point(reader, usages, head);

    for (const bg_token *t = statement->body; t < statement->end; t++)
        varies |= t->kind == BG_TOKEN_NAME && t->value == reader->unknown &&
                  !bg_name_takes_bracket(t);
    return varies && bg_head_arity(head) > 0 &&
           head->value != reader->unknown &&
           bg_builtin_function(bg_script_name(reader->script, head)) != NULL &&
           reader->symbols[head->value].kind != BG_SYMBOL_SUPPLIED &&
           usages[head->value].mentions > 1 &&
           usages[head->value].definitions == 0 &&
           order_in_body(statement, reader->unknown) < 2;
}

static slong
count_sure_relations(const bg_reader *reader, const usage *usages)
{
    slong count = 0;

    for (slong i = 0; i < reader->statement_count; i++)
    {
        const bg_statement *s = reader->statements + i;

        if (s->body == NULL ||
            (is_relation(reader, usages, s) && !may_shadow(reader, usages, s)))
            for (const bg_token *t = s->first; t < s->end; t++)
                count += t->kind == BG_TOKEN_EQUALS;
    }
    return count;
}

/* Ignoring a misspelt `guess` would silently change the branch. */
static void
check_unused(bg_reader *reader, const bg_token *head)
{
    static const char *const reserved[] = {"exact", "guess", "breaks"};
    const char *name = bg_script_name(reader->script, head);

    for (size_t i = 0; i < sizeof reserved / sizeof *reserved; i++)
        if (bg_names_are_near(name, reserved[i]) &&
            strcmp(name, reserved[i]) != 0)
            bg_script_fail(reader->script, head,
                           "'%s' is never used; did you mean '%s'?", name,
                           reserved[i]);
}

static void
add_definition(bg_reader *reader, const usage *usages,
               const bg_statement *statement)
{
    const bg_token *head = statement->first;
    bg_symbol *symbol = reader->symbols + head->value;

    if (usages[head->value].mentions == 1)
        check_unused(reader, head);
    if (symbol->head != NULL)
        bg_script_fail(reader->script, head,
                       "'%s' is defined twice; it is also defined on line %d",
                       bg_script_name(reader->script, head),
                       (int) symbol->head->line);
    if (symbol->kind == BG_SYMBOL_FREE)
        symbol->kind = BG_SYMBOL_DEFINED;
    symbol->head = head;
    symbol->body = statement->body;
    symbol->end = statement->end;
}

static void
sort_statements(bg_reader *reader, usage *usages)
{
    bg_statement *first = reader->statements;
    const bg_statement *last = first + reader->statement_count;

    for (const bg_statement *s = first; s < last; s++)
        if (s->body != NULL && !head_is_at_point(reader, usages, s->first) &&
            order_in_body(s, reader->unknown) < 0)
            usages[s->first->value].definitions++;

    const bool complete = count_sure_relations(reader, usages) >= 3;

    for (bg_statement *s = first; s < last; s++)
        if (s->body != NULL && is_relation(reader, usages, s) &&
            !(complete && may_shadow(reader, usages, s)))
            s->body = NULL;
        else if (s->body != NULL)
            add_definition(reader, usages, s);
}

void
bg_reader_classify(bg_reader *reader, slong count)
{
    split(reader, count);
    if (reader->statement_count == 0)
        bg_script_fail(reader->script, NULL,
                       "the problem is empty; it needs an equation and two "
                       "conditions, such as u'' = 1; u(0) = 0; u(1) = 0");
    if (!bg_script_ok(reader->script))
        return;

    usage *usages =
        flint_calloc(reader->script->name_count + 1, sizeof(usage));

    survey(reader, usages);
    find_unknown(reader, usages);
    if (bg_script_ok(reader->script))
        sort_statements(reader, usages);
    flint_free(usages);
}
