/* The variable is the one name left undefined. This file keeps a typo or a
   forgotten definition from passing for it. */

#include "language/reader.h"

#define INFINITE_NAMES " inf Inf INF infinity Infinity infty oo "
#define NOT_A_NUMBER_NAMES " nan NaN NAN "
#define IMAGINARY_NAMES " i I j im "
#define PARAMETER_NAMES " eps epsilon \u03B5 lam lambda \u03BB Re Pe Pr Da Bi "
#define OTHER_VARIABLE_NAMES " y s xi \u03BE "
#define INTEGRAL_NAMES " int integral integrate Integrate quad "
#define DELTA_NAMES " delta dirac Dirac DiracDelta \u03B4 "
#define DERIVATIVE_NAMES " diff D Derivative "

enum
{
    MAX_LISTED = 6,
    SUGGESTION_SIZE = BG_MAX_NAME_BYTES + 3
};

/* The undefined names, in the order of the text. */
typedef struct
{
    const bg_token *first[MAX_LISTED];
    bool stands_alone[MAX_LISTED]; /* somewhere no bracket follows it */
    bool is_argument[MAX_LISTED];  /* somewhere the text has u(name) */
    int count;
    slong relations;
} census;

/* A defined or built-in name that this one may be a slip for, or NULL. */
static const char *
near_name(const bg_reader *reader, const char *name, bool unused_only)
{
    const bg_script *script = reader->script;

    for (int32_t i = 0; i < script->name_count && strlen(name) > 2; i++)
    {
        slong mentions = 0;

        if (reader->symbols[i].kind != BG_SYMBOL_DEFINED ||
            !bg_names_are_near(name, script->names[i]))
            continue;
        for (slong k = 0; k < script->token_count && unused_only; k++)
            mentions += script->tokens[k].kind == BG_TOKEN_NAME &&
                        script->tokens[k].value == i;
        return mentions <= 1 ? script->names[i] : NULL;
    }
    return unused_only ? NULL : bg_builtin_near(name);
}

static bool
is_usual_variable(const char *name)
{
    return bg_name_is_among(name, " x t r z ");
}

static bool
has_meaning(const bg_reader *reader, const char *name)
{
    const int32_t index = bg_script_find(reader->script, name);

    return (index >= 0 && reader->symbols[index].kind != BG_SYMBOL_FREE) ||
           bg_name_is_among(name, " x t r pi ") ||
           bg_builtin_function(name) != NULL;
}

/* Writes what a name may be a slip for, and returns whether there is such a
   thing. Two names may have run together, as in kx or sinx. */
static bool
suggest(char text[SUGGESTION_SIZE], const bg_reader *reader, const char *name,
        bool unused_only)
{
    const char *near = near_name(reader, name, unused_only);

    for (int cut = 1; name[cut] != '\0'; cut++)
    {
        (void) snprintf(text, SUGGESTION_SIZE, "%.*s", cut, name);
        if (has_meaning(reader, text) && has_meaning(reader, name + cut))
            return snprintf(text + cut, SUGGESTION_SIZE - cut,
                            bg_builtin_function(text) != NULL ? "(%s)" : "*%s",
                            name + cut) > 0;
    }
    return near != NULL && snprintf(text, SUGGESTION_SIZE, "%s", near) > 0;
}

/* Why a well-known name has no meaning here, or NULL. */
static const char *
unsupported(const bg_script *script, const bg_token *token)
{
    const char *name = bg_script_name(script, token);

    if (bg_name_is_among(name, INFINITE_NAMES))
        return "infinite ends and values are not supported; cut the interval "
               "at a large finite point";
    if (bg_name_is_among(name, NOT_A_NUMBER_NAMES))
        return "it is not a number";
    if (bg_name_is_among(name, IMAGINARY_NAMES))
        return "complex values are not supported";
    if (token[1].kind != BG_TOKEN_OPEN)
        return NULL;
    if (bg_name_is_among(name, INTEGRAL_NAMES))
        return "integral terms are not supported";
    if (bg_name_is_among(name, DELTA_NAMES))
        return "write a point source at c as (step(x - c))'";
    if (bg_name_is_among(name, DERIVATIVE_NAMES))
        return "write derivatives as u' and u''";
    return NULL;
}

bg_node
bg_reader_undefined(bg_reader *reader, const bg_token *name)
{
    bg_script *script = reader->script;
    const char *spelling = bg_script_name(script, name);
    const char *cause = unsupported(script, name);
    char near[SUGGESTION_SIZE];
    const char *kind = name[1].kind == BG_TOKEN_OPEN ? "function" : "name";

    if (cause != NULL)
        return bg_script_fail(script, name, "'%s' is undefined: %s", spelling,
                              cause);
    if (suggest(near, reader, spelling, false))
        return bg_script_fail(script, name,
                              "undefined %s '%s'; did you mean '%s'?", kind,
                              spelling, near);
    return bg_script_fail(script, name, "undefined %s '%s'; define it%s", kind,
                          spelling,
                          name[1].kind == BG_TOKEN_OPEN
                              ? ", or put * before the bracket for a product"
                              : " in the problem");
}

static bool
is_undefined(const bg_reader *reader, const bg_token *token)
{
    return token->kind == BG_TOKEN_NAME &&
           reader->symbols[token->value].kind == BG_SYMBOL_FREE &&
           !bg_reader_is_builtin(reader,
                                 bg_script_name(reader->script, token));
}

/* Whether `token` is the x of u(x) or u''(x). */
static bool
is_argument_of_unknown(const bg_reader *reader, const bg_statement *statement,
                       const bg_token *token)
{
    if (token - statement->first < 2 || !bg_token_opens_single(token - 1))
        return false;
    token -= 2;
    if (token->kind == BG_TOKEN_PRIMES && token > statement->first)
        token--;
    return token->kind == BG_TOKEN_NAME && token->value == reader->unknown;
}

static void
count_statement(const bg_reader *reader, census *names,
                const bg_statement *statement)
{
    const bool defines = statement->body != NULL;
    const bg_token *head = defines ? statement->first : NULL;

    for (const bg_token *token = defines ? statement->body : statement->first;
         token < statement->end; token++)
    {
        int i = 0;

        names->relations += token->kind == BG_TOKEN_EQUALS;
        if (token->kind != BG_TOKEN_NAME)
            continue;
        while (i < names->count && names->first[i]->value != token->value)
            i++;
        if (i == MAX_LISTED || bg_head_parameter(head, token->value) >= 0)
            continue;
        if (i == names->count)
        {
            if (!is_undefined(reader, token))
                continue;
            names->first[names->count++] = token;
        }
        names->stands_alone[i] |= token[1].kind != BG_TOKEN_OPEN;
        names->is_argument[i] |=
            is_argument_of_unknown(reader, statement, token);
    }
}

/* What the list of undefined names most likely means. */
static void
advise(char *advice, size_t size, const bg_reader *reader, const census *names,
       const bg_token *suspect)
{
    const char *name = bg_script_name(reader->script, suspect);
    char near[SUGGESTION_SIZE];

    if (names->relations > 3)
        (void) snprintf(advice, size,
                        "; eigenvalue problems and unknown parameters are "
                        "not supported");

    else if (unsupported(reader->script, suspect) != NULL)
        (void) snprintf(advice, size, "; as for '%s', %s", name,
                        unsupported(reader->script, suspect));
    else if (suggest(near, reader, name, false))
        (void) snprintf(advice, size, "; did you mean '%s'?", near);
    else if (suspect[1].kind == BG_TOKEN_OPEN)
        (void) snprintf(advice, size, "; '%s' is not a known function", name);
    else
        (void) snprintf(advice, size, "; define the rest");
}

static void
refuse_several(bg_reader *reader, const census *names)
{
    char list[MAX_LISTED * (BG_MAX_NAME_BYTES + 8)];
    char advice[2 * BG_MAX_NAME_BYTES + 128];
    const bg_token *suspect = names->first[0];
    int length = 0;

    for (int i = 0; i < names->count; i++)
    {
        const bg_token *token = names->first[i];
        const char *name = bg_script_name(reader->script, token);

        length += snprintf(list + length, sizeof list - length, "%s'%s'",
                           i == 0                 ? ""
                           : i + 1 < names->count ? ", "
                                                  : " and ",
                           name);
        if (unsupported(reader->script, token) != NULL ||
            is_usual_variable(bg_script_name(reader->script, suspect)))
            suspect = token;
    }
    advise(advice, sizeof advice, reader, names, suspect);
    bg_script_fail(reader->script, suspect,
                   "%s are undefined, but only one name, the variable, may "
                   "be%s",
                   list, advice);
}

/* Writing u''(name) overrules every doubt about a name but these first. */
static void
check_single(bg_reader *reader, const census *names)
{
    const bg_token *token = names->first[0];
    const char *name = bg_script_name(reader->script, token);
    char near[SUGGESTION_SIZE];

    if (bg_name_is_among(name, INFINITE_NAMES) ||
        bg_name_is_among(name, NOT_A_NUMBER_NAMES) ||
        bg_name_is_among(name, BG_RESERVED_NAMES))
        bg_reader_undefined(reader, token);
    if (names->is_argument[0] || strcmp(name, "x") == 0)
        return;
    if (unsupported(reader->script, token) != NULL ||
        (!names->stands_alone[0] && !is_usual_variable(name)) ||
        suggest(near, reader, name, true))
        bg_reader_undefined(reader, token);
    else if (bg_name_is_among(name, PARAMETER_NAMES))
        bg_script_fail(reader->script, token,
                       "'%s' is undefined: give it a value, since eigenvalue "
                       "problems are not supported; if it is the variable, "
                       "write %s''(%s)",
                       name, bg_reader_unknown(reader), name);
}

static bool
is_spare(const bg_reader *reader, int32_t name)
{
    return reader->symbols[name].kind == BG_SYMBOL_FREE ||
           reader->symbols[name].kind == BG_SYMBOL_PARAMETER;
}

/* For a text that names its variable only as a parameter, or not at all. */
static int32_t
default_variable(const bg_reader *reader)
{
    static const char *const defaults[] = {"x", "t", "(variable)"};
    int32_t name = -1;

    for (slong i = 0; i < reader->statement_count; i++)
    {
        const bg_token *head = reader->statements[i].first;

        if (reader->statements[i].body != NULL && bg_head_arity(head) == 1 &&
            is_spare(reader, head[2].value) && name < 0 &&
            is_usual_variable(bg_script_name(reader->script, head + 2)))
            name = head[2].value;
    }
    for (int i = 0; name < 0 && i < 3; i++)
    {
        name = bg_script_intern(reader->script, defaults[i]);
        if (name >= 0 && !is_spare(reader, name))
            name = -1;
    }
    return name;
}

static census
take_census(const bg_reader *reader)
{
    census names = {0};

    for (slong i = 0; i < reader->statement_count; i++)
        count_statement(reader, &names, reader->statements + i);
    return names;
}

/* In g = s^2; f(s) = 1 + g, the name s need not be the variable. */
static void
set_parameters_aside(bg_reader *reader)
{
    for (slong i = 0; i < reader->statement_count; i++)
    {
        const bg_statement *s = reader->statements + i;

        for (int k = 0; s->body != NULL && k < bg_head_arity(s->first); k++)
        {
            const bg_token *name = s->first + 2 + 2 * k;
            bg_symbol *symbol = reader->symbols + name->value;

            if (!symbol->searched && is_undefined(reader, name))
            {
                symbol->searched = true;
                if (bg_reader_is_only_parameter(reader, name->value))
                    symbol->kind = BG_SYMBOL_PARAMETER;
            }
        }
    }
}

static void
note_unusual(bg_reader *reader, const census *names)
{
    const char *name = bg_script_name(reader->script, names->first[0]);

    if (!names->is_argument[0] && !is_usual_variable(name) &&
        !bg_name_is_among(name, OTHER_VARIABLE_NAMES))
        bg_script_note(reader->script,
                       "'%s' is not defined, so it was taken for the "
                       "variable; define it if it is a constant, or write "
                       "%s''(%s) to confirm",
                       name, bg_reader_unknown(reader), name);
}

void
bg_reader_find_variable(bg_reader *reader)
{
    census names = take_census(reader);

    if (names.count > 1)
    {
        set_parameters_aside(reader);
        names = take_census(reader);
    }
    if (names.count > 1)
        refuse_several(reader, &names);
    else if (names.count == 1)
    {
        if (!bg_reader_is_only_parameter(reader, names.first[0]->value))
            check_single(reader, &names);
        note_unusual(reader, &names);
    }

    reader->variable =
        names.count > 0 ? names.first[0]->value : default_variable(reader);
    if (reader->variable >= 0)
        reader->symbols[reader->variable].kind = BG_SYMBOL_VARIABLE;
    else
        bg_script_fail(reader->script, NULL,
                       "this is past the limit of %d different names",
                       BG_MAX_NAMES);
}
