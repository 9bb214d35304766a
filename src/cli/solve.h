/* The results of `solve`, and the ways of presenting them. */

#ifndef BG_CLI_SOLVE_H
#define BG_CLI_SOLVE_H

#include "cli/cli.h"

/* One solution with its tables, all owned by the run's pool. */
typedef struct
{
    bg_solution *solution;
    bg_table *values, *mesh;
    bg_table **coefficients; /* one for each piece, or NULL */
} cli_result;

void cli_solve_write_json(cli_run *run, const cli_result *results,
                          size_t count);
void cli_solve_write_csv(cli_run *run, const cli_result *results,
                         size_t count);
void cli_solve_write_text(cli_run *run, const cli_result *results,
                          size_t count);

/* Says each result's status, bounds, reason and note. */
void cli_solve_say_status(cli_run *run, const cli_result *results,
                          size_t count);

/* It changes the options of the context, so it comes last. */
cli_status cli_solve_plot(cli_run *run, const cli_result *results,
                          size_t count);

#endif
