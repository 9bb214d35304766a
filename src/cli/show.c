/* berngal show */

#include "cli/cli.h"

#include <string.h>

static bool
is_part(const bg_table *parts, long row, const char *part)
{
    return strcmp(io_cell(parts, row, "part"), part) == 0;
}

static long
count_segments(const bg_table *parts)
{
    long count = 0;

    for (long row = 0; row < bg_table_rows(parts); row++)
        count += is_part(parts, row, "segment");
    return count;
}

static bool
is_linear(const cli_run *run)
{
    return strcmp(bg_problem_property(run->problem, "linear"), "yes") == 0;
}

static const char *
heading(const cli_run *run, const bg_table *parts)
{
    return io_print(run->pool,
                    "A %s problem for the unknown %s, in the variable %s "
                    "from %s to %s",
                    is_linear(run) ? "linear" : "nonlinear",
                    bg_problem_property(run->problem, "unknown"),
                    bg_table_property(parts, "variable"),
                    bg_table_property(parts, "from"),
                    bg_table_property(parts, "to"));
}

static const char *
continuity(const cli_run *run)
{
    return io_print(run->pool,
                    "Across each break, %s and the flux are continuous",
                    bg_problem_property(run->problem, "unknown"));
}

/* Whatever is not a statement is a comment, so that this is a problem file. */
static void
write_text(cli_run *run, const bg_table *parts)
{
    const long rows = bg_table_rows(parts);

    io_put_format(run->out, "# %s\n", heading(run, parts));
    for (long row = 0; row < rows; row++)
        if (!is_part(parts, row, "segment") &&
            !is_part(parts, row, "abbreviation"))
            io_put_format(run->out, "%s\n", io_cell(parts, row, "text"));
    if (count_segments(parts) == 1)
        return;
    io_put_format(run->out, "# %s:\n", continuity(run));
    for (long row = 0; row < rows; row++)
        if (is_part(parts, row, "abbreviation"))
            io_put_format(run->out, "#   %s\n", io_cell(parts, row, "text"));
        else if (is_part(parts, row, "segment"))
            io_put_format(
                run->out, "#   from %s to %s: %s, with the flux %s\n",
                io_cell(parts, row, "from"), io_cell(parts, row, "to"),
                io_cell(parts, row, "text"), io_cell(parts, row, "flux"));
}

/* The statements of one or two parts, as an array. */
static void
put_statements(io_json *json, const char *key, const bg_table *parts,
               const char *part, const char *other)
{
    io_json_open(json, key, IO_JSON_ARRAY);
    for (long row = 0; row < bg_table_rows(parts); row++)
        if (is_part(parts, row, part) || is_part(parts, row, other))
            io_json_string(json, NULL, io_cell(parts, row, "text"));
    io_json_close(json);
}

static void
put_segments(io_json *json, const bg_table *parts)
{
    bool first = true;

    io_json_open(json, "breaks", IO_JSON_FLAT_ARRAY);
    for (long row = 0; row < bg_table_rows(parts); row++)
        if (is_part(parts, row, "segment"))
        {
            if (!first)
                io_json_string(json, NULL, io_cell(parts, row, "from"));
            first = false;
        }
    io_json_close(json);
    io_json_open(json, "segments", IO_JSON_ARRAY);
    for (long row = 0; row < bg_table_rows(parts); row++)
        if (is_part(parts, row, "segment"))
        {
            io_json_open(json, NULL, IO_JSON_FLAT_OBJECT);
            io_json_string(json, "from", io_cell(parts, row, "from"));
            io_json_string(json, "to", io_cell(parts, row, "to"));
            io_json_string(json, "equation", io_cell(parts, row, "text"));
            io_json_string(json, "flux", io_cell(parts, row, "flux"));
            io_json_close(json);
        }
    io_json_close(json);
}

static void
write_json(cli_run *run, const bg_table *parts)
{
    io_json json = cli_begin_json(run);

    io_json_string(&json, "variable", bg_table_property(parts, "variable"));
    io_json_open(&json, "unknowns", IO_JSON_FLAT_ARRAY);
    io_json_string(&json, NULL, bg_problem_property(run->problem, "unknown"));
    io_json_close(&json);
    io_json_string(&json, "from", bg_table_property(parts, "from"));
    io_json_string(&json, "to", bg_table_property(parts, "to"));
    io_json_literal(&json, "linear", is_linear(run) ? "true" : "false");
    put_statements(&json, "definitions", parts, "definition", "abbreviation");
    put_statements(&json, "equations", parts, "equation", "");
    put_statements(&json, "conditions", parts, "condition", "");
    put_segments(&json, parts);
    for (long row = 0; row < bg_table_rows(parts); row++)
        if (is_part(parts, row, "guess") || is_part(parts, row, "exact"))
            io_json_string(&json, io_cell(parts, row, "part"),
                           strchr(io_cell(parts, row, "text"), '=') + 2);
    io_json_optional(&json, "note", bg_problem_property(run->problem, "note"));
    io_json_close(&json);
}

static void
write_sheet(cli_run *run, const bg_table *parts)
{
    const io_sheet *sheet = io_sheet_of_table(run->pool, parts);

    for (size_t i = 0; i < sheet->column_count; i++)
        sheet->columns[i]->words = true;
    cli_say(run, "%s.", heading(run, parts));
    cli_show(run, sheet);
    if (count_segments(parts) > 1)
        cli_say(run, "%s.", continuity(run));
}

static cli_status
run_show(cli_run *run)
{
    bg_table *parts;
    const bg_status status =
        bg_problem_describe(run->context, &parts, run->problem);

    if (status != BG_OK)
        return cli_library(run, NULL, status);
    cli_keep(run, parts);
    if (run->options.format == IO_JSON)
        write_json(run, parts);
    else if (run->options.format == IO_TABLE)
        write_text(run, parts);
    else
        write_sheet(run, parts);
    return CLI_DONE;
}

const cli_command cli_show_command = {
    .name = "show",
    .summary = "the problem as it was understood",
    .usage = "PROBLEM",
    .description =
        "Prints the variable, the unknown, the interval, the equation and "
        "conditions with\nall definitions written out, and the breaks. What "
        "it prints is a problem file.",
    .example = "berngal show -e \"k(T) = 1 + T; (k T')' = 0; T(0) = 0; T(1) = "
               "1\"",
    .options = OPTION(EXPRESSION) | OPTION(SET),
    .run = run_show,
};
