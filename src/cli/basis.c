/* berngal basis */

#include "cli/cli.h"

#include <limits.h>
#include <string.h>

static const char *
coefficient(const bg_table *table, long row, long power)
{
    const char *cell = bg_table_cell(table, row, power);

    return cell != NULL ? cell : "0";
}

/* `size` is a positive integer or fraction. */
static void
put_term(io_buffer *out, const char *size, long power, bool latex)
{
    const char *slash = strchr(size, '/');

    if (latex && slash != NULL)
        io_put_format(out, "\\frac{%.*s}{%s}", (int) (slash - size), size,
                      slash + 1);
    else if (power == 0 || strcmp(size, "1") != 0)
        io_put_format(out, "%s%s", size, power > 0 && !latex ? "*" : "");
    io_put(out, power > 0 ? "t" : "");
    if (power > 1)
        io_put_format(out, latex ? "^{%ld}" : "^%ld", power);
}

static const char *
formula(io_pool *pool, const bg_table *table, long row, bool latex)
{
    io_buffer *text = io_buffer_new(pool);

    for (long power = row; power >= 0; power--)
    {
        const char *cell = coefficient(table, row, power);

        if (strcmp(cell, "0") == 0)
            continue;
        if (power < row)
            io_put(text, *cell == '-' ? " - " : " + ");
        put_term(text, cell + (*cell == '-'), power, latex);
    }
    return text->data;
}

static void
write_json(cli_run *run, const bg_table *table, long degree)
{
    io_json json = io_json_begin(run->out);

    io_json_integer(&json, "degree", degree);
    io_json_open(&json, "polynomials", IO_JSON_ARRAY);
    for (long row = 0; row <= degree; row++)
    {
        io_json_open(&json, NULL, IO_JSON_FLAT_ARRAY);
        for (long power = 0; power <= row; power++)
            io_json_string(&json, NULL, coefficient(table, row, power));
        io_json_close(&json);
    }
    io_json_close(&json);
    io_json_close(&json);
}

static void
write_sheet(cli_run *run, const bg_table *table, long degree)
{
    const io_format format = run->options.format;
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) degree + 1);

    io_sheet_add_counter(sheet, "i");
    if (format == IO_CSV)
        for (long power = 0; power <= degree; power++)
        {
            const io_column *column =
                io_sheet_add(sheet, io_print(run->pool, "t^%ld", power));

            for (long row = 0; row <= degree; row++)
                column->cells[row] = coefficient(table, row, power);
        }
    else
    {
        io_column *column = io_sheet_add(sheet, "Br_i(t)");

        column->words = column->math = true;
        for (long row = 0; row <= degree; row++)
            column->cells[row] =
                formula(run->pool, table, row, format == IO_LATEX);
    }
    cli_show(run, sheet);
}

static cli_status
run_basis(cli_run *run)
{
    bg_table *table;
    long degree;

    if (cli_parse_integer(&degree, "the degree", run->options.operands[0], 0,
                          LONG_MAX))
        return CLI_BAD_INPUT;

    const bg_status status =
        bg_bernoulli_polynomials(run->context, &table, degree);

    if (status != BG_OK)
        return cli_library(run, NULL, status);
    cli_keep(run, table);
    if (run->options.format == IO_JSON)
        write_json(run, table, degree);
    else if (run->options.format != IO_TABLE)
        write_sheet(run, table, degree);
    else
        for (long row = 0; row <= degree; row++)
            cli_say(run, "Br_%ld(t) = %s", row,
                    formula(run->pool, table, row, false));
    return CLI_DONE;
}

const cli_command cli_basis_command = {
    .name = "basis",
    .summary = "the Bernoulli polynomials Br_0 .. Br_N, exactly",
    .usage = "N",
    .description = "Prints Br_0 = 1 and Br_i(t) = B_i(t) - B_i(0) for i up to "
                   "N, with exact\ncoefficients.",
    .example = "berngal basis 10 --format latex",
    .options = OPTION(RATIONAL),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_basis,
};
