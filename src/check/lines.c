#include "check/lines.h"

#include "base/limits.h"

enum
{
    MINUS_SIGN = 0x2212,
    BOX_HORIZONTAL = 0x2500,
    BOX_VERTICAL = 0x2502,
    BOX_CROSS = 0x253C,
    END_OF_FILE_MARK = 0x1A,
    FIRST_CAPACITY = 256
};

static const char *const CONTAINERS[] = {"array", "matrix", "Matrix", "tensor",
                                         NULL};
static const char *const WRAPPERS[] = {
    "float64", "float32", "longdouble", "int64", "mpf", "Decimal", NULL};
static const char *const TRAILERS[] = {"dtype", "shape", NULL};

void
bg_lines_init(bg_lines *lines, FILE *file)
{
    *lines = (bg_lines){.capacity = FIRST_CAPACITY, .next_number = 1};
    bg_decoder_init_file(&lines->decoder, file);
    lines->text = flint_calloc(lines->capacity, 1);
}

void
bg_lines_clear(bg_lines *lines)
{
    flint_free(lines->text);
}

static int32_t
plain(int32_t character)
{
    if (character == MINUS_SIGN || character == BOX_HORIZONTAL ||
        character == BOX_CROSS)
        return '-';
    return character == END_OF_FILE_MARK || character == BOX_VERTICAL ||
                   (character != '\t' && bg_is_blank(character))
               ? ' '
               : character;
}

static void
append(bg_lines *lines, int32_t character)
{
    if (lines->length + BG_UTF8_MAX + 1 > lines->capacity)
    {
        lines->capacity *= 2;
        lines->text = flint_realloc(lines->text, lines->capacity);
    }
    if (character >= ' ' && character <= '~')
        lines->text[lines->length++] = (char) character;
    else
        lines->length += (size_t) bg_utf8_encode(lines->text + lines->length,
                                                 plain(character));
    lines->text[lines->length] = '\0';
}

static bool
is_among(int32_t character, const char *set)
{
    return character > 0 && character < 128 && strchr(set, character) != NULL;
}

/* Where one of the words starts that ends the first `length` bytes, with a
   module before it as in np.array; `length` if none does. */
static size_t
word_start(const char *text, size_t length, const char *const *words)
{
    for (; *words != NULL; words++)
    {
        size_t start = length - strlen(*words);

        if (strlen(*words) > length ||
            strncmp(text + start, *words, length - start) != 0)
            continue;
        while (start > 0 && is_among(text[start - 1], "numpy."))
            start--;
        return start;
    }
    return length;
}

static bool
drop_word(bg_lines *lines, const char *const *words)
{
    const size_t before = lines->length;

    lines->length = word_start(lines->text, before, words);
    lines->text[lines->length] = '\0';
    return lines->length < before;
}

/* The depth of the list that the text opens, or 0. After a name, one bracket
   alone is more likely a title's, as in "interval = [0, 1]". */
static slong
opened_depth(const bg_lines *lines)
{
    const char *text = lines->text, *start = text + strspn(text, " \t");
    size_t length = lines->length;
    slong depth = 0;

    while (length > 0 && is_among(text[length - 1], "{[( \t"))
    {
        depth += is_among(text[--length], "{[(");
        if (text[length] == '(')
            length = word_start(text, length, CONTAINERS);
    }
    if (length == 0)
        return depth;
    return is_among(text[length - 1], "=:") && !is_among(*start, "#%!/") &&
                   (depth > 1 || lines->by_line || !strncmp(start, "Out[", 4))
               ? depth
               : 0;
}

static void
restart(bg_lines *lines)
{
    lines->length = 0;
    lines->text[0] = '\0';
    lines->number = lines->next_number;
}

/* R labels a row "[2,]" and a stretch of a vector "[7]". Neither is a list. */
static bool
restore_label(bg_lines *lines)
{
    const size_t digits = strspn(lines->text, "0123456789");

    if (digits == 0 || lines->length != digits + (lines->text[digits] == ','))
        return false;
    append(lines, ']');
    append(lines, ']');
    memmove(lines->text + 1, lines->text, lines->length - 1);
    lines->text[0] = '[';
    return true;
}

static bool
take_line_break(bg_lines *lines)
{
    size_t end = lines->length;

    if (end > 0 && lines->text[end - 1] == '\\')
    {
        lines->text[--lines->length] = '\0';
        return false;
    }
    while (end > 0 && lines->text[end - 1] == ' ')
        end--;
    if (lines->by_line && lines->depth == 1 && end > 0 &&
        lines->text[end - 1] != ',')
        return true;
    append(lines, ' ');
    return false;
}

/* Takes one character inside a list. True if that ends a record. */
static bool
take_listed(bg_lines *lines, int32_t character, bool first_record)
{
    if (lines->depth == lines->trailer && is_among(character, " \t\n,;)]}"))
        lines->trailer = 0;
    if (character == '(' && drop_word(lines, WRAPPERS))
        lines->wrappers++;
    else if (character == ')' && lines->wrappers > 0)
        lines->wrappers--;
    else if (character == '=' && drop_word(lines, TRAILERS))
        lines->trailer = lines->depth;
    else if (is_among(character, "{[("))
    {
        lines->depth++;
        (void) drop_word(lines, CONTAINERS);
        if (lines->text[strspn(lines->text, " ,\t")] != '\0')
            return true;
        restart(lines);
    }
    else if (is_among(character, "}]);"))
    {
        lines->depth -= character != ';';
        return !(character == ']' && first_record && lines->depth == 0 &&
                 restore_label(lines));
    }
    else if (character == '\n')
        return take_line_break(lines);
    else if (!lines->trailer)
    {
        if (lines->length < FIRST_CAPACITY &&
            lines->text[strspn(lines->text, " ,")] == '\0')
            lines->number = lines->next_number;
        append(lines, character);
    }
    return false;
}

/* Whether a quote here starts a field of CSV, or goes on with one. */
static bool
opens_quote(const bg_lines *lines)
{
    const char *start = lines->text + strspn(lines->text, " ");

    return *start == '\0' ||
           (!is_among(*start, "#%!/") &&
            is_among(lines->text[lines->length - 1], ",;\t\""));
}

static bool
opens_json(const bg_lines *lines)
{
    const char *brace = lines->text + strspn(lines->text, " \t[");

    return *brace == '{' && brace[1 + strspn(brace + 1, " \t")] == '\0';
}

/* After an opening bracket: decides whether a list starts with `character`. */
static void
try_opening(bg_lines *lines, int32_t character)
{
    lines->json = character == '"' && opens_json(lines);
    if (!lines->json && is_among(character, "0123456789-+.\"nm"))
        lines->depth = opened_depth(lines);

    /* A letter may start np.float64( or mpf(, but also a unit as [m]. */
    if (lines->depth == 1 && is_among(character, "nm"))
        lines->depth = 0;
    if (lines->depth > 0)
        restart(lines);
}

static bool
take_unlisted(bg_lines *lines, int32_t character)
{
    if (character == '"')
        lines->quoted = !lines->quoted && opens_quote(lines);
    if (character == '\n' && lines->opening)
        lines->by_line = true;
    if (character == '\n' && !lines->quoted &&
        !(lines->opening && opened_depth(lines) > 0))
        return true;
    append(lines, character == '\n' ? ' ' : character);
    return false;
}

bg_status
bg_lines_character(bg_context *context, int32_t *character, bg_lines *lines)
{
    *character = bg_decoder_next(&lines->decoder);
    if (*character >= ' ' && *character <= '~')
        return BG_OK;
    if (*character == BG_BAD_CHARACTER)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: this is not text; save the table as CSV or "
                       "plain text",
                       lines->next_number);
    if (*character == BG_END_OF_TEXT && ferror(lines->decoder.file))
        return bg_fail(context, BG_BAD_INPUT, "reading failed at line %ld",
                       lines->next_number);
    lines->next_number += *character == '\n';
    return BG_OK;
}

static bg_status
end_file(bg_context *context, bool *found, const bg_lines *lines)
{
    if (lines->depth > 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "the file ends inside a bracketed list");
    if (lines->quoted)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: a quote is opened and never closed",
                       lines->number);
    *found = lines->length > 0;
    return BG_OK;
}

bg_status
bg_lines_next(bg_context *context, bool *found, bg_lines *lines)
{
    const bool outside = lines->depth == 0;

    restart(lines);
    lines->opening = false;
    lines->by_line &= !outside;
    for (*found = true;;)
    {
        int32_t character;
        const bg_status status =
            bg_lines_character(context, &character, lines);

        if (status != BG_OK)
            return status;
        if (character == BG_END_OF_TEXT)
            return end_file(context, found, lines);
        if (lines->length > BG_MAX_LINE_BYTES)
            return bg_fail(context, BG_BAD_INPUT,
                           "line %ld is longer than the limit of %ld bytes",
                           lines->number, BG_MAX_LINE_BYTES);
        if (lines->opening)
            try_opening(lines, character);
        if (lines->json ||
            (lines->depth > 0 ? take_listed(lines, character, outside)
                              : take_unlisted(lines, character)))
            return BG_OK;
        lines->opening =
            lines->depth == 0 && lines->length < FIRST_CAPACITY &&
            (character == '{' || character == '[' || character == '(' ||
             (lines->opening && is_among(character, " \t\n")));
    }
}
