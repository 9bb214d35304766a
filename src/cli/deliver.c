/* Handing over the results: all of them, or none. */

#include "cli/cli.h"

#include "io/gnuplot.h"

#include <string.h>

static cli_status
outcome(const io_destination *destination, int error, cli_status failure)
{
    if (error == 0)
        return CLI_DONE;
    return cli_fail(failure, "cannot write %s: %s", destination->name,
                    strerror(error));
}

static cli_status
prepare(cli_run *run, io_destination *destination, const char *name)
{
    const cli_options *options = &run->options;

    if (outcome(destination,
                io_destination_prepare(destination, run->pool, name),
                CLI_BAD_INPUT))
        return CLI_BAD_INPUT;
    for (size_t i = 0; i <= options->operand_count; i++)
    {
        const char *input = i ? options->operands[i - 1] : run->problem_name;

        if (input != NULL && io_destination_replaces(destination, input))
            return cli_fail(CLI_BAD_INPUT,
                            "writing %s would overwrite an input", name);
    }
    return CLI_DONE;
}

static cli_status
prepare_plot(cli_run *run, const char *name)
{
    if (io_plot_terminal(name) == NULL)
        return cli_fail(CLI_BAD_INPUT,
                        "--plot needs a file that ends in .svg, .png or .pdf, "
                        "not '%s'",
                        name);
    if (prepare(run, &run->plot, name))
        return CLI_BAD_INPUT;
    if (io_same_destination(&run->plot, &run->output))
        return cli_fail(CLI_BAD_INPUT, "--output and --plot both name %s",
                        name);
    run->gnuplot = io_gnuplot_find(run->pool);
    if (run->gnuplot == NULL)
        return cli_fail(CLI_NO_ANSWER,
                        "--plot needs gnuplot, which is not in PATH; install "
                        "it (Debian and Ubuntu: apt install gnuplot-nox)");
    return CLI_DONE;
}

cli_status
cli_prepare_delivery(cli_run *run)
{
    const char *const *given = run->options.given;

    if (prepare(run, &run->output, given[OPTION_OUTPUT]))
        return CLI_BAD_INPUT;
    return given[OPTION_PLOT] ? prepare_plot(run, given[OPTION_PLOT])
                              : CLI_DONE;
}

static cli_status
write_to(io_destination *destination, const io_buffer *bytes)
{
    if (bytes == NULL)
        return CLI_DONE;
    return outcome(destination, io_destination_write(destination, bytes),
                   CLI_NO_ANSWER);
}

static cli_status
commit(io_destination *destination)
{
    return outcome(destination, io_destination_commit(destination),
                   CLI_NO_ANSWER);
}

/* What is printed cannot be taken back, so it follows the picture; and no file
   is replaced until everything has been written. */
cli_status
cli_deliver(cli_run *run)
{
    const bool failed = write_to(&run->plot, run->image) ||
                        write_to(&run->output, run->out) ||
                        commit(&run->plot) || commit(&run->output);

    io_destination_abandon(&run->plot);
    io_destination_abandon(&run->output);
    if (!failed && !run->options.given[OPTION_QUIET])
        (void) fputs(run->remarks->data, stderr);
    return failed ? CLI_NO_ANSWER : CLI_DONE;
}
