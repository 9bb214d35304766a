/* The results of `solve` for programs: JSON and CSV. */

#include "cli/solve.h"

static void
put_piece(io_json *json, const cli_result *result, long piece)
{
    const bg_table *mesh = result->mesh;

    io_json_open(json, NULL,
                 result->coefficients ? IO_JSON_OBJECT : IO_JSON_FLAT_OBJECT);
    io_json_string(json, "from", io_cell(mesh, piece, "from"));
    io_json_string(json, "to", io_cell(mesh, piece, "to"));
    io_json_literal(json, "degree", io_cell(mesh, piece, "degree"));
    if (result->coefficients != NULL)
        io_json_column(json, "coefficients", result->coefficients[piece], 0);
    io_json_close(json);
}

static void
put_result(io_json *json, const cli_result *result, long digits)
{
    static const char *const keys[] = {"status", "error_bound",
                                       "du_error_bound", "reason", "note"};
    const bg_solution *solution = result->solution;
    const char *iterate = bg_solution_property(solution, "iterate");
    const long pieces = bg_solution_pieces(solution);

    io_json_open(json, NULL, IO_JSON_OBJECT);
    io_json_integer(json, "degree", bg_solution_degree(solution));
    io_json_integer(json, "digits", digits);
    for (size_t i = 0; i < IO_COUNT(keys); i++)
        io_json_optional(json, keys[i],
                         bg_solution_property(solution, keys[i]));
    if (iterate != NULL)
    {
        io_json_literal(json, "iterate", iterate);
        io_json_literal(json, "converged", "false");
    }
    io_json_rows(json, "points", result->values, NULL);
    if (result->coefficients != NULL && pieces == 1)
        io_json_column(json, "coefficients", result->coefficients[0], 0);
    io_json_open(json, "pieces", IO_JSON_ARRAY);
    for (long piece = 0; piece < pieces; piece++)
        put_piece(json, result, piece);
    io_json_close(json);
    io_json_close(json);
}

void
cli_solve_write_json(cli_run *run, const cli_result *results, size_t count)
{
    io_json json = cli_begin_json(run);

    io_json_open(&json, "results", IO_JSON_ARRAY);
    for (size_t i = 0; i < count; i++)
        put_result(&json, results + i, run->options.digits);
    io_json_close(&json);
    io_json_close(&json);
}

/* Adds the rows of `table`, each after the cells of `prefix`. */
static void
put_rows(cli_run *run, const bg_table *table, const char *const *prefix,
         size_t prefix_count, bool numbered)
{
    for (long row = 0; row < bg_table_rows(table); row++)
    {
        for (size_t i = 0; i < prefix_count; i++)
            io_put_format(run->out, "%s,", prefix[i]);
        if (numbered)
            io_put_format(run->out, "%ld,", row);
        for (long column = 0; column < bg_table_columns(table); column++)
        {
            const char *cell = bg_table_cell(table, row, column);

            io_put(run->out, column > 0 ? "," : "");
            io_put(run->out, cell != NULL ? cell : "");
        }
        io_put(run->out, "\n");
    }
}

static void
put_csv_header(cli_run *run, const cli_result *result, bool several)
{
    io_put(run->out, several ? "degree," : "");
    if (result->coefficients != NULL)
        io_put(run->out, "from,to,i,a");
    else
        for (long i = 0; i < bg_table_columns(result->values); i++)
            io_put_format(run->out, "%s%s", i > 0 ? "," : "",
                          bg_table_name(result->values, i));
    io_put(run->out, "\n");
}

static void
put_csv_result(cli_run *run, const cli_result *result, bool several)
{
    const char *prefix[3] = {
        io_print(run->pool, "%ld", bg_solution_degree(result->solution))};

    if (result->coefficients == NULL)
    {
        put_rows(run, result->values, prefix, several, false);
        return;
    }
    for (long piece = 0; piece < bg_table_rows(result->mesh); piece++)
    {
        prefix[several] = io_cell(result->mesh, piece, "from");
        prefix[several + 1] = io_cell(result->mesh, piece, "to");
        put_rows(run, result->coefficients[piece], prefix,
                 (size_t) several + 2, true);
    }
}

void
cli_solve_write_csv(cli_run *run, const cli_result *results, size_t count)
{
    put_csv_header(run, results, count > 1);
    for (size_t i = 0; i < count; i++)
        put_csv_result(run, results + i, count > 1);
    cli_solve_say_status(run, results, count);
}
