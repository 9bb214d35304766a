#include "check/columns.h"

#include "base/limits.h"
#include "base/text.h"

enum
{
    NAME_BYTES = 2 * BG_MAX_NAME_BYTES
};

/* Lower case, without blanks, up to the first bracket. */
static void
simplify(char simple[NAME_BYTES], const char *name, size_t length)
{
    size_t count = 0;

    for (size_t i = 0;
         i < length && count + 1 < NAME_BYTES && strchr("([", name[i]) == NULL;
         i++)
        if (name[i] >= 'A' && name[i] <= 'Z')
            simple[count++] = (char) (name[i] - 'A' + 'a');
        else if (name[i] != ' ')
            simple[count++] = name[i];
    simple[count] = '\0';
}

static bool
is_called(const char *name, const char *word, size_t length, bool loosely)
{
    char simple[2][NAME_BYTES];

    if (!loosely)
        return strncmp(name, word, length) == 0 &&
               (name[length] == '\0' || name[length] == '(');
    simplify(simple[0], name, strlen(name));
    simplify(simple[1], word, length);
    return simple[0][0] != '\0' && strcmp(simple[0], simple[1]) == 0;
}

/* `*count` is the number of columns with that name. */
static slong
find_name(slong *count, const bg_scanner *scanner, const char *word,
          size_t length)
{
    slong first = BG_NO_COLUMN;

    *count = 0;
    for (int loosely = 0; loosely < 2 && *count == 0; loosely++)
        for (slong i = scanner->width - 1; i >= 0; i--)
            if (is_called(bg_scanner_name(scanner, i), word, length, loosely))
            {
                first = i;
                ++*count;
            }
    return first;
}

slong
bg_column_named(const bg_scanner *scanner, const char *names)
{
    for (size_t length; *names != '\0'; names += length + (names[length] != 0))
    {
        slong count;

        length = strcspn(names, " ");

        const slong column = find_name(&count, scanner, names, length);

        if (count == 1)
            return column;
    }
    return BG_NO_COLUMN;
}

static bg_status
parse_column(bg_context *context, slong *column, const bg_scanner *scanner,
             const char *word, size_t length)
{
    slong count = 1;

    if (length > 0 && length < 8 && strspn(word, "0123456789") == length)
        *column = strtol(word, NULL, 10) - 1;
    else
        *column = find_name(&count, scanner, word, length);
    if (count > 1)
        return bg_fail(context, BG_BAD_INPUT,
                       "%ld columns are named '%.*s'; give a number", count,
                       (int) length, word);
    if (length == 0 || *column < 0 || *column >= scanner->width)
        return bg_fail(context, BG_BAD_INPUT,
                       "there is no column '%.*s': the rows have %ld, counted "
                       "from 1, %s",
                       (int) length, word, scanner->width,
                       scanner->header.count > 0 ? "and the header has other "
                                                   "names"
                                                 : "and no header");
    return BG_OK;
}

bg_status
bg_columns_parse(bg_context *context, slong *columns, slong least, slong most,
                 const bg_scanner *scanner, const char *list)
{
    bg_status status = BG_OK;
    slong count = 0;

    for (slong i = 0; i < most; i++)
        columns[i] = BG_NO_COLUMN;
    for (; list != NULL && count < most && status == BG_OK; count++)
    {
        list += strspn(list, " ");

        const size_t length = strcspn(list, ",");

        status = parse_column(context, columns + count, scanner, list, length);
        list = list[length] == ',' ? list + length + 1 : NULL;
    }
    if (status == BG_OK && (count < least || list != NULL))
        return bg_fail(context, BG_BAD_INPUT, "the columns to give are %s",
                       most == 1 ? "one, for a vector" : "x,u or x,u,du");
    return status;
}

bool
bg_column_is_index(bg_scanner *scanner, slong column)
{
    slong cursor = 0, rows = 0, start = 0, value;

    for (; bg_scanner_peek(scanner, &cursor); rows++)
    {
        if (column >= scanner->row.count ||
            !bg_field_get_integer(&value, scanner->row.fields + column))
            return false;
        start = rows == 0 ? value : start;
        if (value != start + rows || start < 0 || start > 1)
            return false;
    }
    return true;
}

bool
bg_has_index(const bg_scanner *scanner)
{
    return scanner->header.count > 0 &&
           (scanner->offset > 0 || (scanner->separator != '|' &&
                                    *bg_scanner_name(scanner, 0) == '\0'));
}

char *
bg_column_text(const bg_scanner *scanner, slong column)
{
    const char *noun = scanner->transposed ? "row" : "column";
    const char *name = bg_scanner_name(scanner, column);

    return *name == '\0' || scanner->header.numeric > 0
               ? bg_text_format("%s %ld", noun, column + 1)
               : bg_text_format("%s %ld (%s)", noun, column + 1, name);
}

void
bg_columns_leave_out(bg_scanner *scanner, const slong *used, slong count)
{
    const slong width = scanner->width,
                all = FLINT_MAX(width, scanner->header.count);
    bool *unused = flint_calloc((size_t) width, sizeof(bool));

    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        for (slong i = 0; i < FLINT_MIN(width, scanner->row.count); i++)
            unused[i] |= scanner->row.fields[i].kind != BG_FIELD_EMPTY ||
                         *bg_scanner_name(scanner, i) != '\0';
    for (slong i = 0; i < count; i++)
        if (used[i] != BG_NO_COLUMN)
            unused[used[i]] = false;
    for (slong i = 0; i < all; i++)
        if (i >= width || unused[i])
        {
            char *column = bg_column_text(scanner, i);

            bg_clauses_add(bg_left_out(scanner), "%s", column);
            flint_free(column);
        }
    flint_free(unused);
}

bg_status
bg_column_degree(bg_context *context, slong *degree, const bg_scanner *scanner,
                 slong column)
{
    if (column == BG_NO_COLUMN ||
        (bg_field_get_integer(degree, scanner->row.fields + column) &&
         *degree > 0 && *degree <= BG_MAX_DEGREE))
        return BG_OK;
    return bg_fail(
        context, BG_BAD_INPUT, "line %ld, field %ld: '%.40s' is not a degree",
        scanner->line, column + 1, scanner->row.fields[column].text);
}
