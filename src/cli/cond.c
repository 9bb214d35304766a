/* berngal cond */

#include "cli/cli.h"

#include "io/number.h"

#include <string.h>

enum
{
    DEFAULT_DIGITS = 6,
    MAX_BASES = 4
};

static const char *const measures[] = {"cond1",        "cond2", "cond_inf",
                                       "cond2_scaled", "error", "float_error"};

/* The rows of one basis, which are adjacent in the table. */
typedef struct
{
    const bg_table *table;
    const char *basis;
    long first;
    size_t count;
} series;

static series
series_of(const cli_run *run, const bg_table *table, size_t index)
{
    const cli_options *options = &run->options;

    return (series){table, cli_basis_names[options->bases[index]],
                    (long) (index * options->degree_count),
                    options->degree_count};
}

static const char **
cells_of(io_pool *pool, const series *rows, const char *key)
{
    const char **cells = io_allocate(pool, rows->count, sizeof *cells);

    for (size_t i = 0; i < rows->count; i++)
        cells[i] = io_cell(rows->table, rows->first + (long) i, key);
    return cells;
}

/* The first row of least float_error, or -1. */
static long
best_row(const series *rows)
{
    MPFR_DECL_INIT(error, 64);
    MPFR_DECL_INIT(least, 64);
    long best = -1;

    for (long row = rows->first; row < rows->first + (long) rows->count; row++)
        if (io_read_number(error, io_cell(rows->table, row, "float_error")) &&
            (best < 0 || mpfr_less_p(error, least)))
        {
            mpfr_set(least, error, MPFR_RNDN);
            best = row;
        }
    return best;
}

static void
write_json(cli_run *run, const bg_table *table)
{
    static const char *const integers[] = {"degree", "size", NULL};
    io_json json = cli_begin_json(run);

    io_json_integer(&json, "float", run->options.float_bits);
    io_json_rows(&json, "results", io_sheet_of_table(run->pool, table),
                 integers);
    io_json_open(&json, "best_degree", IO_JSON_FLAT_OBJECT);
    for (size_t i = 0; i < run->options.basis_count; i++)
    {
        const series rows = series_of(run, table, i);

        io_json_literal(&json, rows.basis,
                        io_cell(table, best_row(&rows), "degree"));
    }
    io_json_close(&json);
    io_json_string(&json, "status", bg_table_property(table, "status"));
    io_json_optional(&json, "reason", bg_table_property(table, "reason"));
    io_json_optional(&json, "note", bg_table_property(table, "note"));
    io_json_close(&json);
}

static void
write_csv(cli_run *run, const bg_table *table)
{
    static const char *const labels[] = {"degree", "basis", "size"};
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) bg_table_rows(table));

    for (size_t i = 0; i < IO_COUNT(labels); i++)
        (void) io_sheet_import(sheet, labels[i], table, labels[i]);
    for (size_t i = 0; i < IO_COUNT(measures); i++)
        (void) io_sheet_import(sheet, measures[i], table, measures[i]);
    (void) io_sheet_import(sheet, "status", table, "status");
    cli_show(run, sheet);
}

static void
show_series(cli_run *run, const series *rows)
{
    io_sheet *sheet = io_sheet_new(run->pool, rows->count);

    sheet->paged = true;
    io_sheet_add(sheet, "degree")->cells = cells_of(run->pool, rows, "degree");
    io_sheet_add(sheet, "size")->cells = cells_of(run->pool, rows, "size");
    for (size_t i = 0; i < IO_COUNT(measures); i++)
    {
        const char **cells = cells_of(run->pool, rows, measures[i]);

        for (size_t row = 0; row < rows->count; row++)
            if (cells[row] != NULL && !run->options.given[OPTION_RATIONAL])
                cells[row] = io_round_scientific(run->pool, cells[row],
                                                 run->options.digits);
        io_sheet_add(sheet, measures[i])->cells = cells;
    }
    cli_say(run, "Conditioning in the %s basis", rows->basis);
    cli_show(run, sheet);
}

/* Says each note once for a run of degrees. */
static void
say_notes(cli_run *run, const series *rows)
{
    const char **notes = cells_of(run->pool, rows, "note");
    const char **degrees = cells_of(run->pool, rows, "degree");

    for (size_t first = 0, last; first < rows->count; first = last + 1)
    {
        last = first;
        if (notes[first] == NULL)
            continue;
        while (last + 1 < rows->count && notes[last + 1] != NULL &&
               strcmp(notes[last + 1], notes[first]) == 0)
            last++;
        if (last == first)
            cli_say(run, "Degree %s, %s: %s.", degrees[first], rows->basis,
                    notes[first]);
        else
            cli_say(run, "Degrees %s to %s, %s: %s.", degrees[first],
                    degrees[last], rows->basis, notes[first]);
    }
}

static void
say_best(cli_run *run, const series *rows)
{
    const long row = best_row(rows);

    if (row >= 0)
        cli_say(run,
                "Best degree for %ld-bit floats in the %s basis: %s, with "
                "error %s.",
                run->options.float_bits, rows->basis,
                io_cell(rows->table, row, "degree"),
                io_round_scientific(
                    run->pool, io_cell(rows->table, row, "float_error"), 3));
}

static void
write_text(cli_run *run, const bg_table *table)
{
    const char *reason = bg_table_property(table, "reason");

    for (size_t i = 0; i < run->options.basis_count; i++)
    {
        const series rows = series_of(run, table, i);

        if (cli_for_people(run))
            show_series(run, &rows);
        say_notes(run, &rows);
    }
    if (reason != NULL)
        cli_say(run, "Status: estimated.");
    cli_say_if(run, "Not proven", reason);
    cli_say_if(run, "Note", bg_table_property(table, "note"));
    for (size_t i = 0; i < run->options.basis_count; i++)
    {
        const series rows = series_of(run, table, i);

        say_best(run, &rows);
    }
}

static io_curve
curve_of(io_pool *pool, const series *rows, const char *key, size_t colour)
{
    return (io_curve){rows->basis,
                      IO_LINE_AND_DOTS,
                      colour,
                      rows->count,
                      cells_of(pool, rows, "degree"),
                      cells_of(pool, rows, key)};
}

static cli_status
draw(cli_run *run, const bg_table *table)
{
    const size_t count = run->options.basis_count;
    const series first = series_of(run, table, 0);
    io_curve conditions[MAX_BASES], errors[MAX_BASES + 1];

    for (size_t i = 0; i < count; i++)
    {
        const series rows = series_of(run, table, i);

        conditions[i] = curve_of(run->pool, &rows, "cond2", i);
        errors[i] = curve_of(run->pool, &rows, "float_error", i);
        errors[i].label = io_print(run->pool, "%s, %ld bits", rows.basis,
                                   run->options.float_bits);
    }
    errors[count] = curve_of(run->pool, &first, "error", IO_BLACK);
    errors[count].label = "without rounding";
    errors[count].stroke = IO_DASHED;

    const io_panel panels[] = {
        {"condition number, 2-norm", true, count, conditions},
        {"error", true, count + 1, errors}};
    const io_plot plot = {run->problem_name, "degree", true, IO_COUNT(panels),
                          panels};

    return cli_plot(run, &plot);
}

static cli_status
run_cond(cli_run *run)
{
    const cli_options *options = &run->options;
    bg_table *table;
    const bg_status status =
        bg_conditioning(run->context, &table, run->problem, options->degrees,
                        options->degree_count, options->bases,
                        options->basis_count, options->float_bits);

    if (status != BG_OK)
        return cli_library(run, run->problem_name, status);
    cli_keep(run, table);
    if (options->format == IO_JSON)
        write_json(run, table);
    else if (options->format == IO_CSV)
        write_csv(run, table);
    write_text(run, table);
    return options->given[OPTION_PLOT] ? draw(run, table) : CLI_DONE;
}

const cli_command cli_cond_command = {
    .name = "cond",
    .summary = "condition numbers, and errors in floating point, by degree",
    .usage = "PROBLEM --degree LIST",
    .description =
        "For each degree and basis: the condition numbers of D, the error of "
        "the\napproximant, and its error when the system is rounded to "
        "--float bits (53 by\ndefault) and solved at that width. Numbers have "
        "6 digits, or --digits.",
    .example = "berngal cond -e \"u'' + u = x; u(0) = u(10) = 0\" -n 2..30 "
               "--plot cond.svg",
    .options = PROBLEM_OPTIONS | OPTION(DEGREE) | OPTION(RATIONAL) |
               OPTION(BASIS) | OPTION(FLOAT) | OPTION(PLOT),
    .required = OPTION(DEGREE),
    .digits = DEFAULT_DIGITS,
    .run = run_cond,
};
