#include "study/columns.h"

#include "base/limits.h"
#include "base/text.h"

enum
{
    NAME_BYTES = 2 * BG_MAX_NAME_BYTES,
    MOST_CANDIDATES = 5
};

static const char CHOOSE[] = "choose them, as in --columns 1,2";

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

static bool
has_numbers(bg_scanner *scanner, slong column)
{
    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        if (column < scanner->row.count &&
            bg_field_is_numeric(scanner->row.fields + column))
            return true;
    return false;
}

/* Whether the first rows move one way through about the interval. */
static bool
could_be_x(bg_scanner *scanner, slong column, arb_srcptr ends)
{
    arb_ptr t = _arb_vec_init(2), width = t + 1;
    bool fits = true, rises = false, falls = false;
    double last = NAN;

    arb_sub(width, ends + 1, ends, MAG_BITS);
    for (slong cursor = 0; fits && bg_scanner_peek(scanner, &cursor);)
    {
        if (column >= scanner->row.count)
            continue;
        bg_field_get_arb(t, scanner->row.fields + column, 128);
        arb_sub(t, t, ends, 64);
        arb_div(t, t, width, 64);

        const double position = arf_get_d(arb_midref(t), ARF_RND_NEAR);

        rises |= position > last;
        falls |= position < last;
        fits = fabs(position - 0.5) < 0.51 && !(rises && falls);
        last = position;
    }
    _arb_vec_clear(t, 2);
    return fits;
}

/* "0,5,0,25" may be two numbers. Whole numbers alone give it away. */
static bg_status
check_commas(bg_context *context, bg_scanner *scanner)
{
    if (scanner->separator != ',' || scanner->width < 4)
        return BG_OK;
    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        for (slong i = 0; i < scanner->row.count; i++)
            if (scanner->row.fields[i].mark != 0 ||
                scanner->row.fields[i].fraction)
                return BG_OK;
    return bg_fail(context, BG_BAD_INPUT,
                   "the commas are ambiguous: they seem to be decimal marks "
                   "as well as separators; use semicolons, or quotes");
}

static void
find_by_name(slong columns[3], const bg_scanner *scanner,
             const bg_problem *problem)
{
    const char *x = problem->variable_name, *u = problem->unknown_name;
    char *names[3] = {
        bg_text_format("%s x", x),
        bg_text_format("%s u y u_h uh u_n approx approximate approximation "
                       "solution numerical value",
                       u),
        bg_text_format("%s' d%s d%s/d%s d%sd%s d%s_d%s %s_%s %sp %sprime "
                       "%s_prime %s\u2032 du u' du/dx dudx up uprime y' dy yp "
                       "dy/dx dydx derivative slope",
                       u, u, u, x, u, x, u, x, u, x, u, u, u, u)};

    for (int i = 0; i < 3; i++)
    {
        columns[i] = bg_column_named(scanner, names[i]);
        for (int j = 0; j < i; j++)
            if (columns[i] == columns[j])
                columns[i] = BG_NO_COLUMN;
        flint_free(names[i]);
    }
}

/* `*skip` says whether the first of three or more columns counts the rows. */
static bg_status
detect_index(bg_context *context, bool *skip, bg_scanner *scanner,
             const slong *candidates, slong count, arb_srcptr ends)
{
    *skip = count >= 3 && bg_column_is_index(scanner, candidates[0]);
    if (!*skip || count > 3 || !could_be_x(scanner, candidates[0], ends) ||
        (scanner->header.count > 0 &&
         bg_scanner_name(scanner, candidates[0])[0] == '\0'))
        return BG_OK;
    *skip = false;
    if (!could_be_x(scanner, candidates[1], ends))
        return BG_OK;
    return bg_fail(context, BG_BAD_INPUT,
                   "the columns are ambiguous: the first may be x, or count "
                   "the rows; %s",
                   CHOOSE);
}

static bg_status
find_by_order(bg_context *context, slong columns[3], bg_scanner *scanner,
              arb_srcptr ends)
{
    slong candidates[MOST_CANDIDATES], count = 0;
    bool skip;

    for (slong i = 0; i < scanner->width && count < MOST_CANDIDATES; i++)
        if (has_numbers(scanner, i))
            candidates[count++] = i;

    const bg_status status =
        detect_index(context, &skip, scanner, candidates, count, ends);

    count -= skip;
    if (status != BG_OK)
        return status;
    if (count < 2)
        return bg_fail(context, BG_BAD_INPUT,
                       "there is one column of numbers, and values need two: "
                       "x and u");

    /* A third column is u' unless its name says otherwise. */
    bool clear = count == 2 || (count == 3 && (scanner->header.count == 0 ||
                                               columns[2] != BG_NO_COLUMN));

    for (slong i = 0; i < 3; i++)
    {
        const slong column = i < count ? candidates[i + skip] : BG_NO_COLUMN;

        clear &= columns[i] == BG_NO_COLUMN || columns[i] == column;
        columns[i] = column;
    }
    if (clear)
        return BG_OK;
    if (scanner->width > 4 && scanner->sample_count - scanner->first_row <= 3)
        return bg_fail(context, BG_BAD_INPUT,
                       "the table seems transposed: it needs one point to a "
                       "row; or else %s",
                       CHOOSE);
    return bg_fail(context, BG_BAD_INPUT,
                   "it is ambiguous which of the %ld columns are x, u and u'; "
                   "%s",
                   scanner->width, CHOOSE);
}

bg_status
bg_columns_find(bg_context *context, slong columns[3], bg_scanner *scanner,
                const bg_problem *problem, arb_srcptr ends)
{
    find_by_name(columns, scanner, problem);
    if (columns[0] != BG_NO_COLUMN && columns[1] != BG_NO_COLUMN)
        return BG_OK;

    const bg_status status = check_commas(context, scanner);

    return status == BG_OK ? find_by_order(context, columns, scanner, ends)
                           : status;
}
