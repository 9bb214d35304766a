/* The results of `solve` for people: table, Markdown and LaTeX. */

#include "cli/solve.h"

#include "io/number.h"

#include <limits.h>
#include <string.h>

enum
{
    ERROR_DIGITS = 3,
    SHORT_X_DIGITS = 7,
    FEWEST_DIGITS = 10 /* to which a comparison of degrees is shortened */
};

static const char *
name_of(const cli_run *run, const char *key)
{
    return bg_problem_property(run->problem, key);
}

/* The place of the last of `digits` digits of the largest |u|. */
static long
place_for_digits(const bg_table *values, long digits)
{
    long largest = LONG_MIN;

    for (long row = 0; row < bg_table_rows(values); row++)
    {
        const long exponent = io_number_exponent(io_cell(values, row, "u"));

        largest = exponent > largest ? exponent : largest;
    }
    return largest == LONG_MIN ? -digits : largest + 1 - digits;
}

static bool
keeps_points_apart(const char *const *shown, const char *const *points,
                   size_t rows)
{
    for (size_t row = 1; row < rows; row++)
        if (strcmp(shown[row], shown[row - 1]) == 0 &&
            strcmp(points[row], points[row - 1]) != 0)
            return false;
    return true;
}

/* Rounds the first column, but never so that neighbours look the same. Returns
   whether anything changed. */
static bool
shorten_points(const io_sheet *sheet)
{
    const char **points = sheet->columns[0]->cells;
    const char **shown = io_allocate(sheet->pool, sheet->rows, sizeof *shown);
    long digits = SHORT_X_DIGITS;

    do
    {
        for (size_t row = 0; row < sheet->rows; row++)
        {
            const long exponent = io_number_exponent(points[row]);

            shown[row] = exponent == LONG_MIN
                             ? points[row]
                             : io_round_at_place(sheet->pool, points[row],
                                                 exponent + 1 - digits);
        }
        digits *= 2;
    } while (!keeps_points_apart(shown, points, sheet->rows));
    sheet->columns[0]->cells = shown;
    return memcmp(shown, points, sheet->rows * sizeof *shown) != 0;
}

static io_sheet *
sheet_of_points(const cli_run *run, const bg_table *values)
{
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) bg_table_rows(values));

    (void) io_sheet_import(sheet, name_of(run, "variable"), values, "x");
    sheet->paged = true;
    return sheet;
}

static void
add_errors(io_sheet *sheet, const bg_table *values, const char *group)
{
    io_column *column = io_sheet_import(sheet, "error", values, "error");

    if (column == NULL)
        return;
    column->group = group;
    for (size_t row = 0; row < sheet->rows; row++)
        column->cells[row] =
            io_round_scientific(sheet->pool, column->cells[row], ERROR_DIGITS);
}

static io_sheet *
single_sheet(const cli_run *run, const bg_table *values, bool with_exact)
{
    const char *unknown = name_of(run, "unknown");
    io_sheet *sheet = sheet_of_points(run, values);

    (void) io_sheet_import(sheet, unknown, values, "u");
    (void) io_sheet_import(sheet, io_print(run->pool, "%s'", unknown), values,
                           "du");
    if (with_exact)
        (void) io_sheet_import(sheet, "exact", values, "exact");
    add_errors(sheet, values, NULL);
    return sheet;
}

static bool
fits(const io_sheet *sheet)
{
    return io_sheet_width(sheet) <= IO_PAGE_WIDTH;
}

/* What does not fit the page gives up the closed form, then digits of x. */
static void
show_single(cli_run *run, const bg_table *values)
{
    const bool on_page = run->options.format == IO_TABLE;
    const io_sheet *sheet = single_sheet(run, values, true);

    if (on_page && !fits(sheet))
        sheet = single_sheet(run, values, false);

    const bool shortened = on_page && !fits(sheet) && shorten_points(sheet);

    cli_show(run, sheet);
    if (shortened)
        cli_say(run, "The column %s is rounded; --format csv has it in full.",
                name_of(run, "variable"));
}

static void
round_column(const io_sheet *sheet, const io_column *column, long place)
{
    for (size_t row = 0; column != NULL && row < sheet->rows; row++)
        column->cells[row] =
            io_round_at_place(sheet->pool, column->cells[row], place);
}

/* The approximants side by side, rounded to `digits` unless that is 0. */
static io_sheet *
comparison_sheet(const cli_run *run, const cli_result *results, size_t count,
                 long digits)
{
    io_sheet *sheet = sheet_of_points(run, results->values);
    const io_column *exact =
        io_sheet_import(sheet, "exact", results->values, "exact");
    const long place =
        digits ? place_for_digits(results[count - 1].values, digits)
               : LONG_MIN;

    round_column(sheet, exact, place);
    for (size_t i = 0; i < count; i++)
    {
        io_column *column = io_sheet_import(sheet, name_of(run, "unknown"),
                                            results[i].values, "u");

        column->group = io_print(run->pool, "degree %ld",
                                 bg_solution_degree(results[i].solution));
        round_column(sheet, column, place);
        add_errors(sheet, results[i].values, column->group);
    }
    (void) shorten_points(sheet);
    return sheet;
}

/* Digits that were asked for are all shown; the default gives way to the page.
 */
static void
show_comparison(cli_run *run, const cli_result *results, size_t count)
{
    const char *const *given = run->options.given;
    const io_sheet *sheet = comparison_sheet(run, results, count, 0);

    if (given[OPTION_DIGITS] || given[OPTION_RATIONAL] || fits(sheet))
    {
        cli_show(run, sheet);
        return;
    }
    for (long digits = 2L * FEWEST_DIGITS;
         digits >= FEWEST_DIGITS && !fits(sheet); digits -= FEWEST_DIGITS / 2)
        sheet = comparison_sheet(run, results, count, digits);
    cli_show(run, sheet);
    cli_say(run, "The values are rounded to fit; --digits %ld shows them all.",
            run->options.digits);
}

static void
show_coefficients(cli_run *run, const cli_result *result, long piece)
{
    const bg_table *table = result->coefficients[piece];
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) bg_table_rows(table));

    io_sheet_add_counter(sheet, "i");
    (void) io_sheet_import(sheet, "a_i", table, "a");
    cli_say(run, "Coefficients of degree %s on [%s, %s]:",
            io_cell(result->mesh, piece, "degree"),
            io_trim_zeros(run->pool, io_cell(result->mesh, piece, "from")),
            io_trim_zeros(run->pool, io_cell(result->mesh, piece, "to")));
    cli_show(run, sheet);
}

static void
say_heading(cli_run *run, const bg_solution *solution, size_t count)
{
    const long degree = bg_solution_degree(solution);
    const long pieces = bg_solution_pieces(solution);
    const char *digits =
        run->options.given[OPTION_RATIONAL]
            ? "in fractions"
            : io_print(run->pool, "to %ld digit%s", run->options.digits,
                       run->options.digits == 1 ? "" : "s");

    if (count > 1)
        cli_say(run, "Galerkin approximants, %s", digits);
    else if (cli_wants_approximants(run))
        cli_say(run, "Galerkin approximant of degree %ld, %s", degree, digits);
    else if (pieces == 1)
        cli_say(run, "Solution %s: one polynomial of degree %ld", digits,
                degree);
    else
        cli_say(run, "Solution %s: %ld pieces of degree up to %ld", digits,
                pieces, degree);
}

static void
say_certainty(cli_run *run, const bg_solution *solution, bool several)
{
    const char *status = bg_solution_property(solution, "status");
    const char *iterate = bg_solution_property(solution, "iterate");
    const char *unknown = name_of(run, "unknown");
    io_buffer *line = io_buffer_new(run->pool);

    io_put(line, "Status");
    if (several)
        io_put_format(line, " at degree %ld", bg_solution_degree(solution));
    io_put_format(line, ": %s", status);
    if (strcmp(status, "exact") != 0)
        io_put_format(line, "; error %s %s for %s, %s for %s'",
                      strcmp(status, "proven") == 0 ? "bound" : "estimate",
                      bg_solution_property(solution, "error_bound"), unknown,
                      bg_solution_property(solution, "du_error_bound"),
                      unknown);
    if (iterate != NULL)
        io_put_format(line, "; iterate %s, not converged", iterate);
    cli_say(run, "%s.", line->data);
}

/* Says the property of each result, but not twice in a row. */
static void
say_property(cli_run *run, const cli_result *results, size_t count,
             const char *key, const char *label)
{
    const char *said = "";

    for (size_t i = 0; i < count; i++)
    {
        const char *text = bg_solution_property(results[i].solution, key);

        if (text != NULL && strcmp(text, said) != 0)
            cli_say(run, "%s: %s.", label, said = text);
    }
}

void
cli_solve_say_status(cli_run *run, const cli_result *results, size_t count)
{
    for (size_t i = 0; i < count; i++)
        say_certainty(run, results[i].solution, count > 1);
    say_property(run, results, count, "reason", "Not proven");
    say_property(run, results, count, "note", "Note");
    if (cli_wants_approximants(run))
        cli_say(run, "The status speaks of the approximant, not of its "
                     "distance from the solution.");
}

void
cli_solve_write_text(cli_run *run, const cli_result *results, size_t count)
{
    say_heading(run, results->solution, count);
    if (count == 1)
        show_single(run, results->values);
    else
        show_comparison(run, results, count);
    if (results->coefficients != NULL)
    {
        for (size_t i = 0; i < count; i++)
            for (long k = 0; k < bg_table_rows(results[i].mesh); k++)
                show_coefficients(run, results + i, k);
        cli_say(run,
                "On [a, b], %s is the sum of a_i Br_i(t), where "
                "t = (%s - a)/(b - a).",
                name_of(run, "unknown"), name_of(run, "variable"));
    }
    cli_solve_say_status(run, results, count);
}
