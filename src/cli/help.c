/* --help, from the tables of commands and options. */

#include "cli/cli.h"

enum
{
    HELP_COLUMN = 28
};

static void
put_option(io_buffer *out, const cli_option_spec *spec)
{
    const size_t start = out->length;

    if (spec->letter != 0)
        io_put_format(out, "  -%c, --%s", spec->letter, spec->name);
    else
        io_put_format(out, "      --%s", spec->name);
    io_put_format(out, " %s ", spec->value != NULL ? spec->value : "");
    if (out->length - start < HELP_COLUMN)
        io_put_repeated(out, ' ', HELP_COLUMN - (out->length - start));
    io_put_format(out, "%s\n", spec->help);
}

static void
put_command_help(io_buffer *out, const cli_command *command)
{
    io_put_format(out, "Usage: berngal %s %s [OPTION]...\n\n%s\n",
                  command->name, command->usage, command->description);
    if (command->options & OPTION(EXPRESSION))
        io_put(out, "PROBLEM is a file, - for standard input, or -e TEXT.\n");
    io_put(out, "\nOptions:\n");
    for (cli_option option = 0; option < OPTION_COUNT; option++)
        if ((command->options | COMMON_OPTIONS) >> option & 1)
            put_option(out, cli_option_specs + option);
    io_put_format(out, "\nExample:\n  %s\n", command->example);
}

static void
put_overview(io_buffer *out)
{
    io_put(out,
           "Usage: berngal COMMAND [ARGUMENT]... [OPTION]...\n\n"
           "Solves second-order two-point boundary value problems to as many "
           "digits as you\nask, by the Galerkin method with Bernoulli "
           "polynomials.\n\nCommands:\n");
    for (const cli_command *const *entry = cli_commands; *entry; entry++)
        io_put_format(out, "  %-8s %s\n", (*entry)->name, (*entry)->summary);
    io_put(out,
           "\nA problem is written as its mathematics, in a file or after "
           "-e. Example:\n"
           "  berngal solve -e \"u'' + exp(u) = 0; u(0) = 0; u(1) = 0\" "
           "--digits 50\n\n"
           "Exit status: 0 done; 1 check found an error above --tol; 2 bad "
           "input or usage;\n3 no answer as asked.\n\n"
           "See 'berngal COMMAND --help' for the options, 'berngal --version' "
           "for the\nversion, and 'man berngal' for the rest.\n");
}

void
cli_write_help(io_buffer *out, const cli_command *command)
{
    if (command != NULL)
        put_command_help(out, command);
    else
        put_overview(out);
}
