/* From the texts of the options to their values. Limits that the library
   checks at once are left to it. */

#include "cli/cli.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum
{
    DEFAULT_DIGITS = 30,
    DEFAULT_POINTS = 11,
    DEFAULT_FLOAT_BITS = 53,
    MAX_DEGREE = 100000,
    MAX_DEGREE_COUNT = 10000,
    MAX_POINTS = 10000000,
    MAX_FLOAT_BITS = 100000,
    MAX_THREADS = 1024,
    MAX_SECONDS = 2000000 /* in milliseconds, this still fits 32 bits */
};

cli_status
cli_parse_integer(long *value, const char *what, const char *text, long low,
                  long high)
{
    char *end;

    errno = 0;
    *value = strtol(text, &end, 10);
    if (end == text || end[strspn(end, " ")] != '\0')
        return cli_fail(CLI_BAD_INPUT, "%s must be a whole number, not '%s'",
                        what, text);
    if (*value < low)
        return cli_fail(CLI_BAD_INPUT, "%s must be at least %ld, not %s", what,
                        low, text);
    if (*value > high)
        return cli_fail(CLI_BAD_INPUT, "%s %s is past the limit of %ld", what,
                        text, high);
    if (errno != 0)
        return cli_fail(CLI_BAD_INPUT, "%s %s is far past the limit", what,
                        text);
    return CLI_DONE;
}

static cli_status
parse_integers(cli_run *run)
{
    cli_options *options = &run->options;
    const long digits = run->command->digits;
    const struct
    {
        cli_option option;
        long *value, fallback, low, high;
    } integers[] = {
        {OPTION_DIGITS, &options->digits, digits ? digits : DEFAULT_DIGITS, 1,
         LONG_MAX},
        {OPTION_POINTS, &options->points, DEFAULT_POINTS, 2, MAX_POINTS},
        {OPTION_FLOAT, &options->float_bits, DEFAULT_FLOAT_BITS, 2,
         MAX_FLOAT_BITS},
        {OPTION_ITERATIONS, &options->iterations, -1, 0, LONG_MAX},
        {OPTION_THREADS, &options->threads, 0, 1, MAX_THREADS},
    };
    cli_status status = CLI_DONE;

    for (size_t i = 0; i < IO_COUNT(integers) && status == CLI_DONE; i++)
    {
        const cli_option option = integers[i].option;

        *integers[i].value = integers[i].fallback;
        if (options->given[option] != NULL)
            status = cli_parse_integer(
                integers[i].value,
                io_print(run->pool, "--%s", cli_option_specs[option].name),
                options->given[option], integers[i].low, integers[i].high);
    }
    return status;
}

/* The index of `text` among `choices`; the first is the default. */
static cli_status
parse_choice(cli_run *run, int *index, cli_option option, const char *text,
             const char *const *choices)
{
    for (*index = 0; choices[*index] != NULL; ++*index)
        if (text == NULL || strcmp(text, choices[*index]) == 0)
            return CLI_DONE;
    return cli_fail(CLI_BAD_INPUT, "--%s must be one of %s; not '%s'",
                    cli_option_specs[option].name,
                    io_join(run->pool, choices, (size_t) *index, ", "), text);
}

static cli_status
parse_choices(cli_run *run)
{
    static const char *const formats[] = {"table", "csv", "json", "markdown",
                                          "latex", "mtx", NULL};
    static const char *const proofs[] = {"auto", "require", "off", NULL};
    static const char *const methods[] = {"newton", "fixed-point", NULL};
    cli_options *options = &run->options;
    const char *const *given = options->given;
    int format, proof, method;

    if (parse_choice(run, &format, OPTION_FORMAT, given[OPTION_FORMAT],
                     formats) ||
        parse_choice(run, &proof, OPTION_PROOF, given[OPTION_PROOF], proofs) ||
        parse_choice(run, &method, OPTION_ITERATION, given[OPTION_ITERATION],
                     methods))
        return CLI_BAD_INPUT;
    options->format = (io_format) format;
    options->proof = (bg_proof_mode) proof;
    options->iteration = (bg_iteration) method;
    if (options->format == IO_MTX && !run->command->writes_mtx)
        return cli_fail(CLI_BAD_INPUT, "--format mtx does not apply to %s",
                        run->command->name);
    return CLI_DONE;
}

/* Ends `text` at `separator`, and returns what followed it, or NULL. */
static char *
cut(char *text, const char *separator)
{
    char *found = strstr(text, separator);

    if (found == NULL)
        return NULL;
    *found = '\0';
    return found + strlen(separator);
}

/* N, FIRST..LAST or FIRST..LAST:STEP. */
static cli_status
add_degrees(cli_run *run, char *item)
{
    cli_options *options = &run->options;
    char *last_text = cut(item, "..");
    const char *step_text = last_text != NULL ? cut(last_text, ":") : NULL;
    long first, last, step;

    if (cli_parse_integer(&first, "--degree", item, 0, MAX_DEGREE) ||
        cli_parse_integer(&last, "--degree", last_text ? last_text : item, 0,
                          MAX_DEGREE) ||
        cli_parse_integer(&step, "the step in --degree",
                          step_text ? step_text : "1", 1, MAX_DEGREE))
        return CLI_BAD_INPUT;
    if (last < first)
        return cli_fail(CLI_BAD_INPUT, "--degree %ld..%ld is an empty range",
                        first, last);
    for (long degree = first; degree <= last; degree += step)
    {
        if (options->degree_count == MAX_DEGREE_COUNT)
            return cli_fail(CLI_BAD_INPUT,
                            "--degree lists more than the limit of %d degrees",
                            MAX_DEGREE_COUNT);
        options->degrees[options->degree_count++] = degree;
    }
    return CLI_DONE;
}

static cli_status
add_basis(cli_run *run, char *item)
{
    cli_options *options = &run->options;
    int basis;

    if (parse_choice(run, &basis, OPTION_BASIS, item + strspn(item, " "),
                     cli_basis_names))
        return CLI_BAD_INPUT;
    for (size_t i = 0; i < options->basis_count; i++)
        if (options->bases[i] == (bg_basis) basis)
            return CLI_DONE;
    options->bases[options->basis_count++] = (bg_basis) basis;
    return CLI_DONE;
}

static cli_status
parse_list(cli_run *run, const char *text,
           cli_status (*add)(cli_run *, char *))
{
    cli_status status = CLI_DONE;
    char *item = io_copy(run->pool, text, strlen(text));

    while (item != NULL && status == CLI_DONE)
    {
        char *rest = cut(item, ",");

        status = add(run, item);
        item = rest;
    }
    return status;
}

static cli_status
parse_lists(cli_run *run)
{
    cli_options *options = &run->options;
    const char *degrees = options->given[OPTION_DEGREE];
    const char *bases = options->given[OPTION_BASIS];

    options->bases = io_allocate(run->pool, BG_LEGENDRE + 1, sizeof(bg_basis));
    if (parse_list(run, bases ? bases : cli_basis_names[0], add_basis))
        return CLI_BAD_INPUT;
    if (degrees == NULL)
        return CLI_DONE;
    options->degrees = io_allocate(run->pool, MAX_DEGREE_COUNT, sizeof(long));
    return parse_list(run, degrees, add_degrees);
}

static cli_status
parse_time_limit(cli_run *run)
{
    const char *text = run->options.given[OPTION_TIME_LIMIT];
    char *end;

    if (text == NULL)
        return CLI_DONE;

    const double seconds = strtod(text, &end);

    if (*end != '\0' || !(seconds > 0) || seconds > MAX_SECONDS)
        return cli_fail(CLI_BAD_INPUT,
                        "--time-limit must be a number of seconds above 0 and "
                        "at most %d, not '%s'",
                        MAX_SECONDS, text);
    run->options.time_limit_ms = lround(fmax(1, 1e3 * seconds));
    return CLI_DONE;
}

cli_status
cli_parse_values(cli_run *run)
{
    if (parse_integers(run) || parse_choices(run) || parse_lists(run))
        return CLI_BAD_INPUT;
    return parse_time_limit(run);
}
