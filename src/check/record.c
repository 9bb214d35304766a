#include "check/record.h"

#include "base/text.h"

enum
{
    MAX_FIELDS = 100000
};

static const char BLANKS[] = " \t";

void
bg_record_clear(bg_record *record)
{
    for (slong i = 0; i < record->capacity; i++)
        bg_field_clear(record->fields + i);
    flint_free(record->fields);
    flint_free(record->buffer);
}

/* The length of the comment sign that starts `text`, or 0. A spreadsheet's
   #N/A or #NUM! is a cell, and no comment. */
static size_t
comment_sign(const char *text)
{
    if (*text == '#')
    {
        const size_t word = strspn(text + 1, "ADEFILMNRUV/0");

        if (strncmp(text, "#N/A", 4) == 0 ||
            (word >= 3 && (text[word + 1] == '!' || text[word + 1] == '?')))
            return 0;
    }
    if (strncmp(text, "//", 2) == 0 || strncmp(text, "(*", 2) == 0)
        return 2;
    return strspn(text, "#%!");
}

static void
drop_trailing_comment(char *text)
{
    bool quoted = false;

    for (char *next = text; *next != '\0'; next++)
    {
        quoted ^= *next == '"';

        /* "5 %" is no 5 with a comment, and ### is a cell that overflowed. */
        if (!quoted && strchr(BLANKS, *next) != NULL &&
            comment_sign(next + 1) > 0 &&
            ((next[1] != '%' && !bg_text_starts(next + 1, "###")) ||
             strpbrk(next, "aeiouAEIOU") != NULL))
        {
            *next = '\0';
            return;
        }
    }
}

static char *
trim(char *text)
{
    size_t length;

    text += strspn(text, BLANKS);
    for (length = strlen(text);
         length > 0 && strchr(BLANKS, text[length - 1]) != NULL; length--)
        text[length - 1] = '\0';
    if (length >= 2 && (*text == '"' || *text == '\'') &&
        text[length - 1] == *text)
    {
        text[length - 1] = '\0';
        text++;
        text += strspn(text, BLANKS);
        for (length = strlen(text); length > 0 && text[length - 1] == ' ';)
            text[--length] = '\0';
    }
    return text;
}

/* Ends the field at `text`, and returns the start of the next, or NULL. */
static char *
cut_field(char *text, char separator)
{
    bool quoted = false;

    for (; *text != '\0'; text++)
    {
        quoted ^= *text == '"';
        if (!quoted &&
            (*text == separator || (separator == ' ' && *text == '\t')))
        {
            *text++ = '\0';
            return separator == ' ' ? text + strspn(text, BLANKS) : text;
        }
    }
    return NULL;
}

/* Whether a sign starts a second number, as in "0.25-0.50". Without a point
   after it, it starts an exponent that lost its letter. */
static bool
parts_numbers(const char *sign)
{
    return (*sign == '-' || *sign == '+') && sign[-1] >= '0' &&
           sign[-1] <= '9' && sign[1 + strspn(sign + 1, "0123456789")] == '.';
}

/* A copy with a blank between such numbers. */
static char *
copy_apart(const char *text)
{
    char *copy = flint_malloc(2 * strlen(text) + 1), *to = copy;

    while (*text != '\0')
    {
        const size_t length = FLINT_MAX(strcspn(text, BLANKS), 1);

        const bool numeric =
            length > 1 && strspn(text, "0123456789.+-eEdD") >= length;

        for (size_t i = 0; i < length; i++)
        {
            if (numeric && i > 0 && parts_numbers(text + i))
                *to++ = ' ';
            *to++ = text[i];
        }
        text += length;
    }
    *to = '\0';
    return copy;
}

void
bg_record_split(bg_record *record, const char *text, char separator)
{
    const char *start = text + strspn(text, BLANKS);
    const size_t sign = comment_sign(start);

    flint_free(record->buffer);
    record->comment = sign > 0;
    record->count = record->numeric = record->filled = 0;
    if (separator == '\t' && !record->comment)
        start = text;
    else
        start += sign + strspn(start + sign, BLANKS);
    record->buffer = (separator == ' ' ? copy_apart : bg_text_copy)(start);
    drop_trailing_comment(record->buffer);

    char *next = record->buffer;

    for (slong i = 0; next != NULL; i++)
    {
        record->fields = bg_grow(record->fields, &record->capacity, i + 1,
                                 sizeof(bg_field));

        bg_field *field = record->fields + i;
        char *own = next;

        next = i < MAX_FIELDS ? cut_field(own, separator) : NULL;
        bg_field_read(field, trim(own));
        record->cells = i + 1;
        record->numeric += bg_field_is_numeric(field);
        if (field->kind != BG_FIELD_EMPTY)
        {
            record->filled++;
            record->count = i + 1;
        }
    }
}

bg_status
bg_record_require_number(bg_context *context, const bg_record *record,
                         slong column, slong line)
{
    if (column >= record->count ||
        record->fields[column].kind == BG_FIELD_EMPTY)
        return bg_fail(context, BG_BAD_INPUT, "line %ld: field %ld is empty",
                       line, column + 1);

    const bg_field *field = record->fields + column;

    if (field->kind != BG_FIELD_TEXT && field->kind != BG_FIELD_OUT_OF_RANGE)
        return BG_OK;
    return bg_fail(context, BG_BAD_INPUT, "line %ld, field %ld: '%.40s' %s",
                   line, column + 1, field->text,
                   field->kind == BG_FIELD_OUT_OF_RANGE
                       ? "is past the limit on digits or exponents"
                   : bg_is_run_together(field->text)
                       ? "seems to be numbers run together; print a blank "
                         "between them"
                       : "is not a number");
}

bool
bg_is_run_together(const char *text)
{
    const char *first = strchr(text, '.');

    return first != NULL && strcspn(first + 1, ".") > 2 &&
           strchr(first + 1, '.') != NULL &&
           text[strspn(text, "0123456789.+-eEdD")] == '\0';
}
