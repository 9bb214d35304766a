/* berngal system */

#include "cli/cli.h"

#include "io/number.h"

#include <limits.h>

enum
{
    GUARD_DIGITS = 25 /* that decide the rounding to --float bits */
};

/* The digits that identify a float of this width. */
static long
float_digits(long bits)
{
    return (long) mpfr_get_str_ndigits(10, bits);
}

/* An entry with too few digits to decide its float keeps its own. */
static const char *
round_to_float(io_pool *pool, mpfr_ptr scratch, const char *entry, long digits)
{
    const long exponent = io_number_exponent(entry);

    if (exponent == LONG_MIN)
        return entry;
    if (exponent - io_number_place(entry) < digits + 2)
        return io_round_scientific(pool, entry, digits);
    (void) io_read_number(scratch, entry);
    return io_write_number(pool, scratch, digits);
}

static void
round_entries(const cli_run *run, const io_sheet *sheet)
{
    const cli_options *options = &run->options;
    const long digits = options->given[OPTION_DIGITS]
                            ? options->digits
                            : float_digits(options->float_bits);
    mpfr_t scratch;

    mpfr_init2(scratch, options->float_bits);
    for (size_t i = 0; i < sheet->column_count; i++)
        for (size_t row = 0; row < sheet->rows; row++)
        {
            const char **cell = sheet->columns[i]->cells + row;

            *cell = round_to_float(run->pool, scratch, *cell, digits);
        }
    mpfr_clear(scratch);
}

static void
write_json(cli_run *run, const io_sheet *sheet, const bg_table *table)
{
    static const char *const keys[] = {"status", "reason", "note"};
    const cli_options *options = &run->options;
    io_json json = cli_begin_json(run);

    io_json_integer(&json, "degree", options->degrees[0]);
    io_json_string(&json, "basis", cli_basis_names[options->bases[0]]);
    if (options->given[OPTION_FLOAT])
        io_json_integer(&json, "float", options->float_bits);
    for (size_t i = 0; i < IO_COUNT(keys); i++)
        io_json_optional(&json, keys[i], bg_table_property(table, keys[i]));
    io_json_open(&json, "matrix", IO_JSON_ARRAY);
    for (size_t row = 0; row < sheet->rows; row++)
    {
        io_json_open(&json, NULL, IO_JSON_FLAT_ARRAY);
        for (size_t i = 0; i < sheet->rows; i++)
            io_json_string(&json, NULL, sheet->columns[i]->cells[row]);
        io_json_close(&json);
    }
    io_json_close(&json);
    io_json_open(&json, "rhs", IO_JSON_ARRAY);
    for (size_t row = 0; row < sheet->rows; row++)
        io_json_string(&json, NULL, sheet->columns[sheet->rows]->cells[row]);
    io_json_close(&json);
    io_json_close(&json);
}

static void
write_matrix_market(cli_run *run, const io_sheet *sheet)
{
    io_put_format(run->out,
                  "%%%%MatrixMarket matrix array real general\n"
                  "%% The matrix D, with the vector F as a last column.\n"
                  "%zu %zu\n",
                  sheet->rows, sheet->column_count);
    for (size_t i = 0; i < sheet->column_count; i++)
        for (size_t row = 0; row < sheet->rows; row++)
            io_put_format(run->out, "%s\n", sheet->columns[i]->cells[row]);
}

/* Row j is named as column j is, after their function. */
static void
show_labelled(cli_run *run, const io_sheet *entries)
{
    const cli_options *options = &run->options;
    io_sheet *sheet = io_sheet_new(run->pool, entries->rows);
    io_column *labels = io_sheet_add(sheet, "row");

    labels->words = sheet->paged = true;
    for (size_t i = 0; i < entries->rows; i++)
        labels->cells[i] = entries->columns[i]->name;
    for (size_t i = 0; i <= entries->rows; i++)
        io_sheet_add(sheet, i < entries->rows ? labels->cells[i] : "F")
            ->cells = entries->columns[i]->cells;
    cli_say(run, "The Galerkin system D a = F of degree %ld, in the %s basis",
            options->degrees[0], cli_basis_names[options->bases[0]]);
    cli_show(run, sheet);
}

static void
say_status(cli_run *run, const bg_table *table)
{

    cli_say(run, "Status: %s.", bg_table_property(table, "status"));
    if (run->options.given[OPTION_FLOAT])
        cli_say(run, "The entries are then rounded to floats of %ld bits.",
                run->options.float_bits);
    cli_say_if(run, "Not proven", bg_table_property(table, "reason"));
    cli_say_if(run, "Note", bg_table_property(table, "note"));
}

static cli_status
check_options(const cli_options *options)
{
    if (options->degree_count > 1 || options->basis_count > 1)
        return cli_fail(CLI_BAD_INPUT,
                        "system takes one degree and one basis, not a list");
    if (options->given[OPTION_RATIONAL] && options->given[OPTION_FLOAT])
        return cli_fail(CLI_BAD_INPUT, "give --rational or --float, not both");
    if (options->given[OPTION_RATIONAL] && options->format == IO_MTX)
        return cli_fail(CLI_BAD_INPUT,
                        "Matrix Market has no fractions; with --rational, use "
                        "--format csv or json");
    return CLI_DONE;
}

static bg_status
assemble(cli_run *run, bg_table **table)
{
    const cli_options *options = &run->options;
    const long needed = float_digits(options->float_bits);
    bg_status status = BG_OK;

    if (options->given[OPTION_FLOAT])
        status = bg_context_set(
            run->context, BG_DIGITS,
            (needed > options->digits ? needed : options->digits) +
                GUARD_DIGITS);
    if (status != BG_OK)
        return status;
    return bg_system(run->context, table, run->problem, options->degrees[0],
                     options->bases[0]);
}

static cli_status
run_system(cli_run *run)
{
    const io_format format = run->options.format;
    bg_table *table;

    if (check_options(&run->options))
        return CLI_BAD_INPUT;

    const bg_status status = assemble(run, &table);

    if (status != BG_OK)
        return cli_library(run, run->problem_name, status);
    cli_keep(run, table);

    const io_sheet *sheet = io_sheet_of_table(run->pool, table);

    if (run->options.given[OPTION_FLOAT])
        round_entries(run, sheet);
    if (format == IO_JSON)
        write_json(run, sheet, table);
    else if (format == IO_MTX)
        write_matrix_market(run, sheet);
    else if (format == IO_CSV)
        cli_show(run, sheet);
    else
        show_labelled(run, sheet);
    say_status(run, table);
    return CLI_DONE;
}

const cli_command cli_system_command = {
    .name = "system",
    .summary = "the Galerkin matrix D and vector F",
    .usage = "PROBLEM --degree N",
    .description =
        "Prints the system D a = F of the approximant of degree N, one row "
        "for each test\nfunction. For a nonlinear problem it is the Newton "
        "system at the approximant.\n--format mtx writes Matrix Market, with "
        "F as a last column.",
    .example = "berngal system -e \"-u'' + u = x; u(0) = u(1) = 0\" -n 4 "
               "--rational",
    .options = PROBLEM_OPTIONS | OPTION(DEGREE) | OPTION(RATIONAL) |
               OPTION(BASIS) | OPTION(FLOAT),
    .required = OPTION(DEGREE),
    .writes_mtx = true,
    .run = run_system,
};
