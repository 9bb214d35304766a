#include "check/growing.h"

enum
{
    MOST_CLAUSES = 100
};

void *
bg_grow(void *items, slong *capacity, slong count, size_t size)
{
    const size_t before = (size_t) *capacity * size;

    if (count <= *capacity)
        return items;
    *capacity = FLINT_MAX(count, 2 * *capacity);

    char *grown = flint_realloc(items, (size_t) *capacity * size);

    memset(grown + before, 0, (size_t) *capacity * size - before);
    return grown;
}

/* Lengthens the string, and returns the first of the new bytes. */
static char *
extend(bg_string *string, size_t length)
{
    if (string->length + length >= string->capacity)
    {
        string->capacity = 2 * string->length + length + 1;
        string->text = flint_realloc(string->text, string->capacity);
    }
    string->length += length;
    string->text[string->length] = '\0';
    return string->text + string->length - length;
}

void
bg_string_put(bg_string *string, const char *text, size_t length)
{
    memcpy(extend(string, length), text, length);
}

void
bg_string_join(bg_string *string, const char *joiner, const char *text)
{
    if (string->length > 0)
        bg_string_put(string, joiner, strlen(joiner));
    bg_string_put(string, text, strlen(text));
}

static void
put_formatted(bg_string *string, const char *format, va_list arguments)
{
    va_list copy;

    va_copy(copy, arguments);

    const int length = vsnprintf(NULL, 0, format, copy);
    const size_t size = (size_t) FLINT_MAX(length, 0);

    va_end(copy);
    (void) vsnprintf(extend(string, size), size + 1, format, arguments);
}

void
bg_string_print(bg_string *string, const char *joiner, const char *format, ...)
{
    va_list arguments;

    bg_string_join(string, joiner, "");
    va_start(arguments, format);
    put_formatted(string, format, arguments);
    va_end(arguments);
}

char *
bg_string_take(bg_string *string)
{
    char *text = string->text;

    *string = (bg_string){0};
    return text;
}

void
bg_string_clear(bg_string *string)
{
    flint_free(bg_string_take(string));
}

static bool
has_clause(const char *list, const char *clause)
{
    const size_t length = strlen(clause);

    for (const char *at = list; at && (at = strstr(at, clause)) != NULL; at++)
        if ((at == list || (at > list + 1 && at[-2] == ';')) &&
            (at[length] == '\0' || at[length] == ';'))
            return true;
    return false;
}

void
bg_clauses_add(bg_clauses *clauses, const char *format, ...)
{
    bg_string clause = {0};
    va_list arguments;

    va_start(arguments, format);
    put_formatted(&clause, format, arguments);
    va_end(arguments);
    if (clauses->count <= MOST_CLAUSES &&
        !has_clause(clauses->list.text, clause.text))
        bg_string_join(&clauses->list, "; ",
                       clauses->count++ < MOST_CLAUSES ? clause.text
                                                       : "and more");
    bg_string_clear(&clause);
}
