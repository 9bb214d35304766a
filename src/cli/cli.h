/* What a command is, and what it has to work with.

   A command puts its results in `out`. They are delivered only if it returns
   CLI_DONE or CLI_CHECK_FAILED. */

#ifndef BG_CLI_CLI_H
#define BG_CLI_CLI_H

#include "cli/options.h"
#include "io/destination.h"
#include "io/json.h"
#include "io/plot.h"

/* The exit status. */
typedef enum
{
    CLI_DONE = 0,
    CLI_CHECK_FAILED = 1,
    CLI_BAD_INPUT = 2,
    CLI_NO_ANSWER = 3
} cli_status;

typedef struct cli_run cli_run;

typedef struct
{
    const char *name;
    const char *summary;     /* one line */
    const char *usage;       /* what follows the name */
    const char *description; /* for --help, with its line breaks */
    const char *example;
    cli_option_set options; /* beside COMMON_OPTIONS */
    cli_option_set required;
    size_t min_operands, max_operands; /* not counting PROBLEM */
    long digits;                       /* the default, if not the library's */
    bool writes_mtx;
    cli_status (*run)(cli_run *run);
} cli_command;

/* Ended by NULL. */
extern const cli_command *const cli_commands[];

extern const cli_command cli_solve_command;
extern const cli_command cli_show_command;
extern const cli_command cli_system_command;
extern const cli_command cli_basis_command;
extern const cli_command cli_cond_command;
extern const cli_command cli_check_command;

struct cli_run
{
    io_pool *pool; /* lasts until the results are delivered */
    const cli_command *command;
    cli_options options;
    bg_context *context; /* set from the options */
    bg_problem *problem;
    const char *problem_name; /* its file; NULL under -e */
    io_buffer *out;

    /* The rest is not for commands. */
    io_buffer *remarks, *image;
    io_destination output, plot;
    const char *gnuplot;
    bool after_sheet;
};

/* ---- Failing (report.c) ---- */

/* Prints "berngal: MESSAGE" on standard error. */
void cli_complain(const char *format, ...) IO_PRINTF(1, 2);

/* A macro, so that static analysis sees which status comes back. */
#define cli_fail(status, ...) (cli_complain(__VA_ARGS__), (status))

/* The exit status for that of a library call. A failure is reported as one of
   the file `name`, which may be NULL. */
cli_status cli_library(const cli_run *run, const char *name, bg_status status);

/* ---- Results (report.c) ---- */

/* These free their object, which may be NULL, once the results are delivered.
 */
void cli_keep(cli_run *run, bg_table *table);
void cli_keep_solution(cli_run *run, bg_solution *solution);

/* Whether the results are approximants of the paper, not the solution. */
bool cli_wants_approximants(const cli_run *run);

/* Whether the format is table, Markdown or LaTeX. */
bool cli_for_people(const cli_run *run);

/* Adds sentences to a format for people. Beside CSV and Matrix Market they go
   to standard error, unless --quiet; JSON has keys in their place. */
void cli_say(cli_run *run, const char *format, ...) IO_PRINTF(2, 3);

/* Says "LABEL: TEXT.", unless `text` is NULL. */
void cli_say_if(cli_run *run, const char *label, const char *text);

/* Adds a sheet, in any format but JSON and Matrix Market. */
void cli_show(cli_run *run, const io_sheet *sheet);

/* Opens the outermost object, with "format", "problem" and any "set". */
io_json cli_begin_json(const cli_run *run);

/* Draws the picture for --plot, which must have been given. */
cli_status cli_plot(cli_run *run, const io_plot *plot);

/* ---- The steps of main ---- */

cli_status cli_parse_arguments(cli_run *run, int count, char **arguments);
cli_status cli_parse_values(cli_run *run);
cli_status cli_parse_integer(long *value, const char *what, const char *text,
                             long low, long high);
void cli_write_help(io_buffer *out, const cli_command *command);
cli_status cli_read_problem(cli_run *run);
cli_status cli_prepare_delivery(cli_run *run);
cli_status cli_deliver(cli_run *run);

#endif
