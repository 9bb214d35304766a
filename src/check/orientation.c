/* Whether the points run down a table or across it, and whether its first row
   is a point at all. */

#include "check/columns.h"

enum
{
    WIDEST_TABLE = 8 /* that is likely to have x, u and more in its columns */
};

/* How far x may miss an end, as a part of the interval. */
static const double SLACK = 0.01;

static void
step(bg_course *course, const bg_interval *interval, const bg_field *field)
{
    const double position = bg_field_position(interval, field);

    if (course->count++ == 0)
        course->first = position;
    else
    {
        course->rises |= position > course->last;
        course->falls |= position < course->last;
        course->repeats |= position == course->last;
    }
    course->leaves |= !(fabs(position - 0.5) < 0.5 + SLACK);
    course->last = position;
}

bg_course
bg_column_course(bg_scanner *scanner, slong column,
                 const bg_interval *interval)
{
    bg_course course = {0};

    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        if (column < scanner->row.count)
            step(&course, interval, scanner->row.fields + column);
    return course;
}

static bool
is_grid(bg_course course)
{
    return bg_course_could_be_x(course) && !course.repeats;
}

static bool
spans_interval(bg_course course)
{
    return bg_course_could_be_x(course) &&
           fabs(course.last - course.first) > 1 - 2 * SLACK;
}

/* Whether a column is named x, or could be x after one that counts the rows.
 */
static bool
has_x_down(bg_scanner *scanner, const bg_interval *interval)
{
    return bg_column_named(scanner, "x") != BG_NO_COLUMN ||
           (!bg_has_index(scanner) && bg_column_is_index(scanner, 0) &&
            is_grid(bg_column_course(scanner, 1, interval)));
}

/* Whether one row starts with the name of x. */
static bool
rows_are_named(bg_scanner *scanner, const bg_problem *problem)
{
    slong named = 0;

    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor);)
        named +=
            strcmp(scanner->row.fields->text, "x") == 0 ||
            strcmp(scanner->row.fields->text, problem->variable_name) == 0;
    return named == 1;
}

bool
bg_is_transposed(bg_scanner *scanner, const bg_interval *interval, bool chosen)
{
    const bool indexed = bg_has_index(scanner);
    const bg_course down = bg_column_course(scanner, 0, interval);
    bool spans = false, starts = false, labelled = true, first_is_grid = false;
    slong rows = 0;

    if (!scanner->whole || scanner->caption.kind != BG_CHECK_ANY ||
        down.count < 2 || down.count > BG_MOST_TRANSPOSED ||
        (scanner->header.count > 0 && !scanner->header.comment &&
         scanner->header.numeric == 0))
        return false;
    for (slong cursor = 0; bg_scanner_peek(scanner, &cursor); rows++)
    {
        const bg_record *row = &scanner->row;
        const bool has_label = row->fields->kind == BG_FIELD_TEXT;
        bg_course across = {0};

        labelled &= has_label && row->numeric == row->count - 1;
        for (slong i = has_label || indexed; i < row->count; i++)
            step(&across, interval, row->fields + i);
        if (across.count < 3 || across.count < down.count)
            continue;
        spans |= spans_interval(across) && (rows == 0 || across.count > 3);
        first_is_grid |= rows == 0 && spans && is_grid(across);
        starts |= rows == 0 && bg_course_could_be_x(across) &&
                  across.first != across.last;
    }
    if (labelled && rows_are_named(scanner, interval->problem))
        return true;

    if (scanner->width <= WIDEST_TABLE && !first_is_grid &&
        has_x_down(scanner, interval))
        return false;

    /* Three columns are x, u and u' unless that cannot be. */
    if (scanner->width - indexed <= 3)
        return (spans || (starts && down.first == 0 && down.last == 0)) &&
               !indexed && !is_grid(down) && down.count <= 3 && !labelled;
    if (scanner->width > WIDEST_TABLE)
        return spans || starts;
    if (chosen || indexed || labelled)
        return spans && !is_grid(down) && !labelled;
    return spans || (starts && !bg_column_is_index(scanner, 0));
}

/* Whether the first row is 0, 1, 2, ... and the others are written as floats,
   which is how pandas writes a frame without names. */
static bool
may_number_columns(bg_scanner *scanner)
{
    slong cursor = 0, rows = 0;

    if (bg_column_named(scanner, "x t u y") != BG_NO_COLUMN ||
        scanner->caption.kind != BG_CHECK_ANY ||
        scanner->caption.market_rows > 0 ||
        !bg_scanner_peek(scanner, &cursor) ||
        !bg_record_counts_columns(&scanner->row, 0))
        return false;
    for (; bg_scanner_peek(scanner, &cursor); rows++)
        for (slong i = 0; i < scanner->row.count; i++)
        {
            const bg_field *field = scanner->row.fields + i;

            if (field->kind == BG_FIELD_NUMBER && field->mark == 0 &&
                strchr(field->text, 'e') == NULL)
                return false;
        }
    return rows > 0;
}

bool
bg_skip_numbering(bg_scanner *scanner)
{
    if (!may_number_columns(scanner))
        return false;
    bg_clauses_add(bg_left_out(scanner),
                   "line %ld, a header that numbers the columns",
                   scanner->sample_lines[scanner->first_row]);
    scanner->first_row++;
    scanner->header.count = scanner->offset = 0;
    return true;
}

/* Such a row is a header if x can only run through the others. */
static void
settle_numbering(bool *doubtful, bg_scanner *scanner,
                 const bg_interval *interval)
{
    *doubtful = may_number_columns(scanner);
    if (!*doubtful)
        return;

    const bg_course with = bg_column_course(scanner, 0, interval);

    scanner->first_row++;

    const bg_course without = bg_column_course(scanner, 0, interval);
    const bool across = bg_is_transposed(scanner, interval, false);

    scanner->first_row--;
    if (across || (bg_course_could_be_x(without) && !is_grid(with) &&
                   (without.count > 1 || scanner->width <= 3) &&
                   (without.rises || without.falls || without.count == 1) &&
                   (!without.repeats || with.first == without.first)))
        *doubtful = !bg_skip_numbering(scanner);
}

bg_status
bg_orient(bg_context *context, bool *doubtful, bg_scanner *scanner,
          const bg_interval *interval, bool chosen)
{
    settle_numbering(doubtful, scanner, interval);
    if (!bg_is_transposed(scanner, interval, chosen))
        return BG_OK;

    const bg_status status = bg_scanner_transpose(context, scanner);

    if (status == BG_OK)
        settle_numbering(doubtful, scanner, interval);
    return status;
}
