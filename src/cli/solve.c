/* berngal solve */

#include "cli/solve.h"

static bg_status
find_solution(cli_run *run, bg_solution **solution, size_t index)
{
    const cli_options *options = &run->options;

    if (options->degree_count > 0)
        return bg_solve_degree(run->context, solution, run->problem,
                               options->degrees[index]);
    if (options->given[OPTION_TOLERANCE])
        return bg_solve_tolerance(run->context, solution, run->problem,
                                  options->given[OPTION_TOLERANCE]);
    return bg_solve(run->context, solution, run->problem);
}

static bg_status
tabulate_coefficients(cli_run *run, cli_result *result)
{
    const long pieces = bg_solution_pieces(result->solution);
    bg_status status = BG_OK;

    result->coefficients =
        io_allocate(run->pool, (size_t) pieces, sizeof(bg_table *));
    for (long i = 0; i < pieces && status == BG_OK; i++)
    {
        status = bg_solution_coefficients(
            run->context, result->coefficients + i, result->solution, i);
        cli_keep(run, result->coefficients[i]);
    }
    return status;
}

static bg_status
compute(cli_run *run, cli_result *result, size_t index)
{
    const cli_options *options = &run->options;
    bg_status status = find_solution(run, &result->solution, index);

    cli_keep_solution(run, result->solution);
    if (status == BG_OK)
        status =
            bg_solution_values(run->context, &result->values, result->solution,
                               options->given[OPTION_AT], options->points);
    cli_keep(run, result->values);
    if (status == BG_OK)
        status =
            bg_solution_mesh(run->context, &result->mesh, result->solution);
    cli_keep(run, result->mesh);
    if (status == BG_OK && options->given[OPTION_COEFFICIENTS])
        status = tabulate_coefficients(run, result);
    return status;
}

static cli_status
check_options(const cli_run *run)
{
    static const cli_option of_approximants[] = {OPTION_RATIONAL,
                                                 OPTION_ITERATIONS};
    const char *const *given = run->options.given;

    for (size_t i = 0; i < IO_COUNT(of_approximants); i++)
        if (given[of_approximants[i]] && !cli_wants_approximants(run))
            return cli_fail(CLI_BAD_INPUT,
                            "--%s needs --degree: it applies to the "
                            "approximant of a given degree only",
                            cli_option_specs[of_approximants[i]].name);
    if (run->options.format == IO_CSV && given[OPTION_COEFFICIENTS] &&
        (given[OPTION_AT] || given[OPTION_POINTS]))
        return cli_fail(CLI_BAD_INPUT,
                        "CSV holds either the values or the coefficients; "
                        "--format json holds both");
    return CLI_DONE;
}

static cli_status
run_solve(cli_run *run)
{
    const cli_options *options = &run->options;
    const size_t count = options->degree_count ? options->degree_count : 1;
    cli_result *results = io_allocate(run->pool, count, sizeof *results);

    if (check_options(run))
        return CLI_BAD_INPUT;
    for (size_t i = 0; i < count; i++)
    {
        const bg_status status = compute(run, results + i, i);

        if (status != BG_OK)
            return cli_library(run,
                               count > 1 ? io_print(run->pool, "degree %ld",
                                                    options->degrees[i])
                                         : run->problem_name,
                               status);
    }
    if (options->format == IO_JSON)
        cli_solve_write_json(run, results, count);
    else if (options->format == IO_CSV)
        cli_solve_write_csv(run, results, count);
    else
        cli_solve_write_text(run, results, count);
    return options->given[OPTION_PLOT] ? cli_solve_plot(run, results, count)
                                       : CLI_DONE;
}

const cli_command cli_solve_command = {
    .name = "solve",
    .summary = "the solution, or the paper's approximant of a given degree",
    .usage = "PROBLEM",
    .description =
        "Solves the problem to 30 digits, or to --digits, choosing degrees "
        "and pieces\nitself. With --degree or --tolerance it gives the "
        "Galerkin approximant that is\none polynomial. Each number is within "
        "one unit of its last printed place.",
    .example = "berngal solve -e \"u'' + u = x; u(0) = 0; u'(1) = 1/2\" "
               "--at 1/2,pi/4 -d 50",
    .options = PROBLEM_OPTIONS | OPTION(DEGREE) | OPTION(TOLERANCE) |
               OPTION(AT) | OPTION(POINTS) | OPTION(RATIONAL) |
               OPTION(COEFFICIENTS) | OPTION(PLOT),
    .run = run_solve,
};
