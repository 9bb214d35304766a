#include "study/lines.h"

#include "base/limits.h"

enum
{
    MINUS_SIGN = 0x2212,
    END_OF_FILE_MARK = 0x1A,
    FIRST_CAPACITY = 256
};

void
bg_lines_init(bg_lines *lines, FILE *file)
{
    bg_decoder_init_file(&lines->decoder, file);
    lines->capacity = FIRST_CAPACITY;
    lines->text = flint_calloc(lines->capacity, 1);
    lines->length = 0;
    lines->number = lines->depth = 0;
    lines->next_number = 1;
}

void
bg_lines_clear(bg_lines *lines)
{
    flint_free(lines->text);
}

static void
append(bg_lines *lines, int32_t character)
{
    if (lines->length + BG_UTF8_MAX + 1 > lines->capacity)
    {
        lines->capacity *= 2;
        lines->text = flint_realloc(lines->text, lines->capacity);
    }
    if (character == MINUS_SIGN)
        character = '-';
    else if (character == END_OF_FILE_MARK ||
             (character != '\t' && bg_is_blank(character)))
        character = ' ';
    lines->length +=
        (size_t) bg_utf8_encode(lines->text + lines->length, character);
    lines->text[lines->length] = '\0';
}

static bool
is_among(int32_t character, const char *set)
{
    return character > 0 && character < 128 && strchr(set, character) != NULL;
}

/* Whether the text so far is brackets that open, and blanks. */
static slong
leading_brackets(const bg_lines *lines)
{
    slong count = 0;

    for (size_t i = 0; i < lines->length; i++)
        if (is_among(lines->text[i], "{[("))
            count++;
        else if (lines->text[i] != ' ')
            return 0;
    return count;
}

static void
restart(bg_lines *lines)
{
    lines->length = 0;
    lines->text[0] = '\0';
    lines->number = lines->next_number;
}

/* Takes one character inside a list. True if that ends a record. */
static bool
take_listed(bg_lines *lines, int32_t character)
{
    if (is_among(character, "{[("))
    {
        lines->depth++;
        if (lines->text[strspn(lines->text, " ,\t")] != '\0')
            return true;
        restart(lines);
        return false;
    }
    lines->depth -= is_among(character, "}])");
    if (is_among(character, "}]);"))
        return true;
    if (character != '\n')
        append(lines, character);
    else if (lines->length > 0 && lines->text[lines->length - 1] == '\\')
        lines->text[--lines->length] = '\0';
    else
        append(lines, ' ');
    return false;
}

/* A list starts where a line has only brackets before its first number. */
static bool
take(bg_lines *lines, int32_t character)
{
    if (lines->depth == 0 && lines->length < FIRST_CAPACITY &&
        is_among(character, "0123456789-+."))
    {
        lines->depth = leading_brackets(lines);
        if (lines->depth > 0)
            restart(lines);
    }
    if (lines->depth > 0)
        return take_listed(lines, character);
    if (character != '\n')
        append(lines, character);
    return character == '\n';
}

bg_status
bg_lines_next(bg_context *context, bool *found, bg_lines *lines)
{
    int32_t character;

    restart(lines);
    *found = true;
    while ((character = bg_decoder_next(&lines->decoder)) != BG_END_OF_TEXT)
    {
        if (character == BG_BAD_CHARACTER)
            return bg_fail(context, BG_BAD_INPUT,
                           "line %ld: this is not text; save the table as CSV "
                           "or plain text",
                           lines->next_number);
        if (lines->length > BG_MAX_LINE_BYTES)
            return bg_fail(context, BG_BAD_INPUT,
                           "line %ld is longer than the limit of %ld bytes",
                           lines->number, BG_MAX_LINE_BYTES);
        lines->next_number += character == '\n';
        if (take(lines, character))
            return BG_OK;
    }
    if (ferror(lines->decoder.file))
        return bg_fail(context, BG_BAD_INPUT, "reading failed at line %ld",
                       lines->next_number);
    if (lines->depth > 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "the file ends inside a bracketed list");
    *found = lines->length > 0;
    return BG_OK;
}
