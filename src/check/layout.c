/* Finding x, u and u' among the columns. */

#include "base/text.h"
#include "check/columns.h"

enum
{
    MOST_CANDIDATES = 5
};

static const char CHOOSE[] = "choose them, as in --columns 1,2";
static const char OF_DEGREE[] = ", degree ";

/* Whether any of the first rows has such a field in the columns from `first`
 * to `last`. */
static bool
holds(bg_scanner *scanner, slong first, slong last,
      bool (*is_such)(const bg_field *))
{
    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        for (slong i = first; i <= last && i < scanner->row.count; i++)
            if (is_such(scanner->row.fields + i))
                return true;
    return false;
}

static bool
is_fractional(const bg_field *field)
{
    return field->mark != 0 || field->fraction;
}

/* "0,5,0,25" may be two numbers. Whole numbers alone give it away. */
static bg_status
check_commas(bg_context *context, bg_scanner *scanner)
{
    if (scanner->separator != ',' || scanner->width < 4 ||
        holds(scanner, 0, WORD_MAX, is_fractional))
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

/* Whether the name is that of something which is no result. */
static bool
names_comparison(const char *name)
{
    static const char *const parts[] = {"xact",  "rr",   "ref",  "true",
                                        "nalyt", "diff", "resid"};

    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strstr(name, parts[i]) != NULL)
            return true;
    return false;
}

/* Whether the header has names to go by. Without a familiar one, a comment
   is just words, as "# second order run"; so is a line that is a word short,
   unless it stands over an index. */
static bool
has_names(bg_scanner *scanner, const slong named[3])
{
    bool familiar =
        !scanner->header.comment &&
        (scanner->offset == 0 || !holds(scanner, 0, 0, is_fractional));

    for (int i = 0; i < 3; i++)
        familiar |= named[i] != BG_NO_COLUMN;
    for (slong i = 0; i < scanner->header.count; i++)
        familiar |= names_comparison(scanner->header.fields[i].text);
    return familiar && scanner->header.count > 0 &&
           scanner->header.numeric == 0;
}

/* `*skip` says whether the first of three or more columns counts the rows. */
static bg_status
detect_index(bg_context *context, bool *skip, bg_scanner *scanner,
             const slong *candidates, slong count, const bg_interval *interval)
{
    const bool marked =
        count >= 3 && candidates[0] == 0 && bg_has_index(scanner);

    *skip = marked ? !holds(scanner, 0, 0, is_fractional)
                   : count >= 3 && bg_column_is_index(scanner, candidates[0]);
    if (!*skip || count > 3 || marked ||
        !bg_course_could_be_x(
            bg_column_course(scanner, candidates[0], interval)))
        return BG_OK;
    *skip = false;
    if (!bg_course_could_be_x(
            bg_column_course(scanner, candidates[1], interval)))
        return BG_OK;
    return bg_fail(context, BG_BAD_INPUT,
                   "the columns are ambiguous: the first may be x, or count "
                   "the rows; %s",
                   CHOOSE);
}

static bg_status
find_by_order(bg_context *context, slong columns[3], bg_scanner *scanner,
              slong degree_column, const bg_interval *interval)
{
    const bool named = has_names(scanner, columns);
    slong candidates[MOST_CANDIDATES], count = 0;
    bool skip;

    for (slong i = 0; i < scanner->width && count < MOST_CANDIDATES; i++)
        if (i != degree_column && holds(scanner, i, i, bg_field_is_numeric))
            candidates[count++] = i;

    const bg_status status =
        detect_index(context, &skip, scanner, candidates, count, interval);

    count -= skip;
    if (status != BG_OK)
        return status;
    if (count < 2)
        return bg_fail(context, BG_BAD_INPUT,
                       "there is one column of numbers, and values need two: "
                       "x and u; coefficients and F need --degree");

    /* A third column is u' unless its name says otherwise. */
    bool clear =
        count == 2 || (count == 3 && (!named || columns[2] != BG_NO_COLUMN));

    for (slong i = 0; i < 3; i++)
    {
        const slong column = i < count ? candidates[i + skip] : BG_NO_COLUMN;

        clear &= columns[i] == BG_NO_COLUMN || columns[i] == column;
        columns[i] = column;
    }
    if (!named)
        scanner->header.count = 0;
    if (clear)
        return BG_OK;
    if (scanner->width > 4 && !named && !scanner->transposed &&
        scanner->sample_count - scanner->first_row <= 3)
        return bg_fail(
            context, BG_BAD_INPUT,
            "the table seems transposed, but %s; write one point to "
            "a line",
            scanner->sample_count - scanner->first_row == 1
                ? "it has one row, and values need x and u"
                : "no row runs through the interval as x would");
    return bg_fail(context, BG_BAD_INPUT,
                   "it is ambiguous which of the %ld %s are x, u and u'; %s",
                   scanner->width, scanner->transposed ? "rows" : "columns",
                   CHOOSE);
}

/* The CSV of `solve` has these names whatever the problem's are. */
static bool
find_own_names(slong columns[3], const bg_scanner *scanner)
{
    static const char *const names[] = {"x", "u", "du"};
    const slong first = strcmp(bg_scanner_name(scanner, 0), "degree") == 0;

    for (int i = 0; i < 3; i++)
    {
        columns[i] = first + i;
        if (first + i >= scanner->width ||
            strcmp(bg_scanner_name(scanner, first + i), names[i]) != 0)
            return false;
    }
    return true;
}

static bg_status
find_foreign(bg_context *context, slong columns[3], bg_scanner *scanner,
             slong degree_column, const bg_interval *interval)
{
    if (find_own_names(columns, scanner))
        return BG_OK;
    find_by_name(columns, scanner, interval->problem);
    if (columns[0] != BG_NO_COLUMN &&
        (columns[1] != BG_NO_COLUMN ||
         (columns[2] != BG_NO_COLUMN && scanner->tables > 1)))
        return BG_OK;
    if (scanner->tables > 1)
        return bg_fail(
            context, BG_BAD_INPUT,
            "line %ld starts another table, and no header says that "
            "it holds x and u; give each table a file of its own",
            scanner->sample_lines[scanner->first_row]);

    const bg_status status = check_commas(context, scanner);

    return status == BG_OK ? find_by_order(context, columns, scanner,
                                           degree_column, interval)
                           : status;
}

static slong
degree_of(const bg_scanner *scanner, slong column)
{
    const char *suffix = strstr(bg_scanner_name(scanner, column), OF_DEGREE);

    return suffix != NULL ? bg_report_degree(suffix + strlen(OF_DEGREE))
                          : scanner->caption.degree;
}

/* A table of `solve`, or a page of one: x, then any of u, u', the closed form
   and the error, for one degree or several. */
static void
find_reported(bg_layout *layout, const bg_scanner *scanner)
{
    const slong x = *bg_scanner_name(scanner, 0) == '\0';
    bg_column_set *set = NULL;

    layout->count = 0;
    for (slong i = x + 1; i < scanner->width; i++)
    {
        const char *name = bg_scanner_name(scanner, i);
        const size_t length = strcspn(name, ",");
        const slong degree = degree_of(scanner, i);

        if (length == 0 || (length == 5 && (bg_text_starts(name, "exact") ||
                                            bg_text_starts(name, "error"))))
            continue;

        const bool slope =
            name[length - 1] == '\'' || (set && strcmp(name, "du") == 0);

        if (set == NULL || set->degree != degree)
        {
            set = layout->sets + layout->count++;
            *set =
                (bg_column_set){{x, BG_NO_COLUMN, BG_NO_COLUMN}, degree, NULL};
        }
        if (set->columns[1 + slope] == BG_NO_COLUMN)
            set->columns[1 + slope] = i;
    }
}

static bool
is_reported(const bg_scanner *scanner)
{
    return scanner->header.count > 0 && scanner->offset == 0 &&
           (scanner->caption.kind == BG_CHECK_VALUES ||
            degree_of(scanner, scanner->width - 1) > 0);
}

/* "# fourth degree run" heads no column of degrees. */
static slong
find_degrees(bg_scanner *scanner)
{
    const slong column = bg_column_named(scanner, "degree");
    slong cursor = 0, degree;

    return column != BG_NO_COLUMN && bg_scanner_peek(scanner, &cursor) &&
                   column < FLINT_MIN(scanner->width, scanner->row.count) &&
                   bg_field_get_integer(&degree,
                                        scanner->row.fields + column) &&
                   degree > 0
               ? column
               : BG_NO_COLUMN;
}

bg_status
bg_layout_find(bg_context *context, bg_layout *layout, bg_scanner *scanner,
               const bg_interval *interval, const char *list)
{
    const slong degrees = find_degrees(scanner);
    bg_column_set *set = flint_calloc((size_t) scanner->width, sizeof *set);
    bg_status status = BG_OK;

    *layout = (bg_layout){set, 1, degrees};
    if (list != NULL)
    {
        status = bg_columns_parse(context, set->columns, 2, 3, scanner, list);
        set->degree = degree_of(scanner, set->columns[1]);
    }
    else if (scanner->caption.keyed)
    {
        *set = (bg_column_set){{bg_column_named(scanner, "x"),
                                bg_column_named(scanner, "u"),
                                bg_column_named(scanner, "du")},
                               scanner->caption.degree,
                               NULL};
        layout->count =
            set->columns[0] != BG_NO_COLUMN && set->columns[1] != BG_NO_COLUMN;
    }
    else if (is_reported(scanner))
        find_reported(layout, scanner);
    else
        status = find_foreign(context, set->columns, scanner,
                              layout->degree_column, interval);
    if (status != BG_OK)
        return status;

    if (degrees == set->columns[0] || degrees == set->columns[1] ||
        degrees == set->columns[2])
        layout->degree_column = BG_NO_COLUMN;

    slong *used = flint_calloc(3 * (size_t) layout->count + 1, sizeof(slong));

    used[0] = layout->degree_column;
    for (slong i = 0; i < layout->count; i++)
        memcpy(used + 1 + 3 * i, set[i].columns, sizeof set[i].columns);
    bg_columns_leave_out(scanner, used, 3 * layout->count + 1);
    flint_free(used);
    return BG_OK;
}
