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
put_result(io_json *json, const cli_run *run, const cli_result *result)
{
    static const char *const keys[] = {"status", "error_bound",
                                       "du_error_bound", "reason", "note"};
    const bg_solution *solution = result->solution;
    const char *iterate = bg_solution_property(solution, "iterate");
    const long pieces = bg_solution_pieces(solution);

    io_json_open(json, NULL, IO_JSON_OBJECT);
    io_json_integer(json, "degree", bg_solution_degree(solution));
    io_json_integer(json, "digits", run->options.digits);
    for (size_t i = 0; i < IO_COUNT(keys); i++)
        io_json_optional(json, keys[i],
                         bg_solution_property(solution, keys[i]));
    if (iterate != NULL)
    {
        io_json_literal(json, "iterate", iterate);
        io_json_literal(json, "converged", "false");
    }
    io_json_rows(json, "points", io_sheet_of_table(run->pool, result->values),
                 NULL);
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
        put_result(&json, run, results + i);
    io_json_close(&json);
    io_json_close(&json);
}

static void
add_constant(io_sheet *sheet, const char *name, const char *text)
{
    const io_column *column = io_sheet_add(sheet, name);

    for (size_t row = 0; row < sheet->rows; row++)
        column->cells[row] = text;
}

/* The values, or else the coefficients of one piece. */
static void
put_csv(cli_run *run, const cli_result *result, long piece, bool several)
{
    const bg_table *table =
        result->coefficients ? result->coefficients[piece] : result->values;
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) bg_table_rows(table));

    if (several)
        add_constant(
            sheet, "degree",
            io_print(run->pool, "%ld", bg_solution_degree(result->solution)));
    if (result->coefficients != NULL)
    {
        add_constant(sheet, "from", io_cell(result->mesh, piece, "from"));
        add_constant(sheet, "to", io_cell(result->mesh, piece, "to"));
        io_sheet_add_counter(sheet, "i");
    }
    io_sheet_import_all(sheet, table);
    sheet->continues = run->out->length > 0;
    io_write_sheet(run->out, sheet, IO_CSV);
}

void
cli_solve_write_csv(cli_run *run, const cli_result *results, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        const long tables =
            results[i].coefficients ? bg_table_rows(results[i].mesh) : 1;

        for (long piece = 0; piece < tables; piece++)
            put_csv(run, results + i, piece, count > 1);
    }
    cli_solve_say_status(run, results, count);
}
