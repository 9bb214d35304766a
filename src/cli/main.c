/* The berngal command. It never calls setlocale, so the locale changes
   nothing. */

#include "cli/cli.h"
#include "cli/watch.h"

#include <stdlib.h>

static cli_status
configure(cli_run *run)
{
    const cli_options *options = &run->options;
    const long settings[] = {
        [BG_DIGITS] = options->digits,
        [BG_PROOF] = options->proof,
        [BG_ITERATION] = options->iteration,
        [BG_ITERATIONS] = options->iterations,
        [BG_RATIONAL] = options->given[OPTION_RATIONAL] != NULL,
        [BG_COEFFICIENTS] = options->given[OPTION_COEFFICIENTS] != NULL,
        [BG_TIME_LIMIT_MS] = options->time_limit_ms,
    };
    bg_status status = BG_OK;

    for (size_t i = 0; i < IO_COUNT(settings) && status == BG_OK; i++)
        status = bg_context_set(run->context, (bg_option) i, settings[i]);
    return cli_library(run, NULL, status);
}

static cli_status
run_command(cli_run *run)
{
    if (cli_parse_values(run) || configure(run))
        return CLI_BAD_INPUT;
    cli_watch(run);
    if (run->options.threads > 1 && bg_threads() == 1)
        _Exit(cli_fail(CLI_NO_ANSWER,
                       "cannot start %ld threads: out of memory or of "
                       "processes; try a lower --threads",
                       run->options.threads));

    cli_status status = cli_prepare_delivery(run);

    if (status == CLI_DONE && (run->command->options & OPTION(EXPRESSION)))
        status = cli_read_problem(run);
    cli_stage("working");
    if (status == CLI_DONE)
        status = run->command->run(run);
    cli_stop_clock();
    return status;
}

/* --help and --version, which go to standard output whatever else is asked. */
static cli_status
describe(cli_run *run)
{
    if (run->options.given[OPTION_HELP])
        cli_write_help(run->out, run->command);
    else
        io_put_format(run->out, "berngal %s\n", bg_version());
    run->options = (cli_options){0};
    return cli_prepare_delivery(run);
}

int
main(int count, char **arguments)
{
    static cli_run run; /* signal handlers look at it until exit */
    const char *const *given = run.options.given;
    io_pool pool = {0};

    run.pool = &pool;
    run.context = bg_context_new();
    run.out = io_buffer_new(&pool);
    run.remarks = io_buffer_new(&pool);

    cli_status status = cli_parse_arguments(&run, count, arguments);

    if (status == CLI_DONE)
        status = given[OPTION_HELP] || given[OPTION_VERSION]
                     ? describe(&run)
                     : run_command(&run);
    if (status <= CLI_CHECK_FAILED && cli_deliver(&run) != CLI_DONE)
        status = CLI_NO_ANSWER;
    io_pool_clear(&pool);
    run.pool = NULL;
    bg_problem_free(run.problem);
    bg_context_free(run.context);
    bg_cleanup();
    return (int) status;
}
