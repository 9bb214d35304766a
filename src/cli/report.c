/* What commands use to report results and failures. */

#include "cli/cli.h"

#include "cli/watch.h"
#include "io/escape.h"
#include "io/gnuplot.h"

#include <string.h>

void
cli_complain(const char *format, ...)
{
    io_pool pool = {0};
    io_buffer *message = io_buffer_new(&pool);
    va_list arguments;

    va_start(arguments, format);

    char *text = io_vprint(&pool, format, arguments), *rest;

    va_end(arguments);
    for (const char *line = strtok_r(text, "\n", &rest); line != NULL;
         line = strtok_r(NULL, "\n", &rest))
    {
        io_put_escaped(message, line, IO_IN_TERMINAL);
        io_put(message, "\n");
    }
    cli_erase_progress();
    (void) fprintf(stderr, "berngal: %s", message->data);
    io_pool_clear(&pool);
}

cli_status
cli_library(const cli_run *run, const char *name, bg_status status)
{
    if (status == BG_OK)
        return CLI_DONE;
    return cli_fail(status == BG_BAD_INPUT ? CLI_BAD_INPUT : CLI_NO_ANSWER,
                    "%s%s%s", name ? name : "", name ? ": " : "",
                    bg_context_message(run->context));
}

static void
release_table(void *table)
{
    bg_table_free(table);
}

void
cli_keep(cli_run *run, bg_table *table)
{
    io_adopt(run->pool, table, release_table);
}

static void
release_solution(void *solution)
{
    bg_solution_free(solution);
}

void
cli_keep_solution(cli_run *run, bg_solution *solution)
{
    io_adopt(run->pool, solution, release_solution);
}

bool
cli_wants_approximants(const cli_run *run)
{
    const char *const *given = run->options.given;

    return given[OPTION_DEGREE] || given[OPTION_TOLERANCE];
}

bool
cli_for_people(const cli_run *run)
{
    const io_format format = run->options.format;

    return format == IO_TABLE || format == IO_MARKDOWN || format == IO_LATEX;
}

void
cli_say(cli_run *run, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    const char *text = io_vprint(run->pool, format, arguments);

    va_end(arguments);
    if (cli_for_people(run))
    {
        if (run->after_sheet ||
            (run->options.format != IO_TABLE && run->out->length > 0))
            io_put(run->out, "\n");
        io_write_prose(run->out, run->pool, text, run->options.format);
        run->after_sheet = false;
    }
    else if (run->options.format != IO_JSON)
        io_write_prose(run->remarks, run->pool, text, IO_TABLE);
}

void
cli_say_if(cli_run *run, const char *label, const char *text)
{
    if (text != NULL)
        cli_say(run, "%s: %s.", label, text);
}

void
cli_show(cli_run *run, const io_sheet *sheet)
{
    if (run->out->length > 0)
        io_put(run->out, "\n");
    io_write_sheet(run->out, sheet, run->options.format);
    run->after_sheet = true;
}

io_json
cli_begin_json(const cli_run *run)
{
    const cli_options *options = &run->options;
    io_json json = io_json_begin(run->out);

    io_json_string(&json, "problem",
                   bg_problem_property(run->problem, "text"));
    if (options->setting_count > 0)
    {
        io_json_open(&json, "set", IO_JSON_FLAT_ARRAY);
        for (size_t i = 0; i < options->setting_count; i++)
            io_json_string(&json, NULL, options->settings[i]);
        io_json_close(&json);
    }
    return json;
}

cli_status
cli_plot(cli_run *run, const io_plot *plot)
{
    const char *path = run->options.given[OPTION_PLOT];
    io_buffer *script = io_buffer_new(run->pool);

    io_plot_script(script, run->pool, plot, io_plot_terminal(path));
    run->image = io_buffer_new(run->pool);

    const char *failure = io_gnuplot_run(run->image, run->pool, run->gnuplot,
                                         script, cli_watched_child());

    if (failure != NULL)
        return cli_fail(CLI_NO_ANSWER, "gnuplot could not draw %s: %s", path,
                        failure);
    return CLI_DONE;
}
