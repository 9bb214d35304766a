/* Sorting the arguments into a command, its options and its operands. */

#include "cli/cli.h"

#include <ctype.h>
#include <string.h>

const cli_command *const cli_commands[] = {
    &cli_solve_command,
    &cli_show_command,
    &cli_system_command,
    &cli_basis_command,
    &cli_cond_command,
    &cli_check_command,
    NULL,
};

static const cli_option conflicts[][2] = {
    {OPTION_DEGREE, OPTION_TOLERANCE},
    {OPTION_AT, OPTION_POINTS},
    {OPTION_QUIET, OPTION_VERBOSE},
};

/* "-" and negative numbers are operands. */
static bool
is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' && argument[1] != '.' &&
           !isdigit((unsigned char) argument[1]);
}

/* OPTION_COUNT if there is none. *attached is the value in --name=value or
   -nvalue, or NULL. */
static cli_option
find_option(const char **attached, const char *argument)
{
    const bool is_long = argument[1] == '-';
    const size_t length = is_long ? strcspn(argument + 2, "=") : 0;
    const char *rest = argument + 2 + length;
    cli_option option = 0;

    *attached = *rest == '\0' ? NULL : rest + (*rest == '=');
    for (; option < OPTION_COUNT; option++)
    {
        const cli_option_spec *spec = cli_option_specs + option;

        if (is_long ? strlen(spec->name) == length &&
                          strncmp(spec->name, argument + 2, length) == 0
                    : spec->letter == argument[1])
            break;
    }
    return option;
}

static cli_status
refuse_option(const char *argument)
{
    if (strchr(argument, '\'') != NULL)
        return cli_fail(
            CLI_BAD_INPUT,
            "'%s' is not an option; put -e before a problem's text", argument);
    return cli_fail(CLI_BAD_INPUT, "unknown option '%s'; see 'berngal --help'",
                    argument);
}

static void
record(cli_run *run, cli_option option, const char *value)
{
    cli_options *options = &run->options;
    const char *joiner = cli_option_specs[option].joiner;

    if (option == OPTION_SET)
        options->settings[options->setting_count++] = value;
    if (joiner != NULL && options->given[option] != NULL)
        value = io_print(run->pool, "%s%s%s", options->given[option], joiner,
                         value);
    options->given[option] = value;
}

/* Takes the option at **next and its value, whatever that starts with. */
static cli_status
take_option(cli_run *run, char ***next)
{
    const char *argument = *(*next)++, *value;
    const cli_option option = find_option(&value, argument);

    if (option == OPTION_COUNT)
        return refuse_option(argument);

    const cli_option_spec *spec = cli_option_specs + option;

    if (spec->value == NULL && value != NULL)
        return cli_fail(CLI_BAD_INPUT, "--%s takes no value", spec->name);
    if (spec->value != NULL && value == NULL)
    {
        if (**next == NULL)
            return cli_fail(CLI_BAD_INPUT, "%s needs a value: %s %s", argument,
                            argument, spec->value);
        value = *(*next)++;
    }
    record(run, option, value != NULL ? value : "");
    return CLI_DONE;
}

static const char *
take_operand(cli_options *options)
{
    if (options->operand_count == 0)
        return NULL;
    options->operand_count--;
    return *options->operands++;
}

static cli_status
take_command(cli_run *run)
{
    const char *name = take_operand(&run->options);

    if (name != NULL && strcmp(name, "help") == 0)
    {
        run->options.given[OPTION_HELP] = "";
        name = take_operand(&run->options);
    }
    if (name == NULL)
        return CLI_DONE;
    for (const cli_command *const *entry = cli_commands; *entry; entry++)
        if (strcmp((*entry)->name, name) == 0)
        {
            run->command = *entry;
            return CLI_DONE;
        }
    return cli_fail(CLI_BAD_INPUT,
                    "unknown command '%s'; see 'berngal --help'", name);
}

static cli_status
check_options(const cli_command *command, const char *const *given)
{
    for (cli_option option = 0; option < OPTION_COUNT; option++)
    {
        const cli_option_set bit = (cli_option_set) 1 << option;
        const cli_option_spec *spec = cli_option_specs + option;

        if (given[option] && !(bit & (command->options | COMMON_OPTIONS)))
            return cli_fail(
                CLI_BAD_INPUT,
                "--%s does not apply to %s; see 'berngal %s --help'",
                spec->name, command->name, command->name);
        if (!given[option] && (bit & command->required))
            return cli_fail(CLI_BAD_INPUT, "%s needs --%s", command->name,
                            spec->name);
    }
    for (size_t i = 0; i < IO_COUNT(conflicts); i++)
        if (given[conflicts[i][0]] && given[conflicts[i][1]])
            return cli_fail(CLI_BAD_INPUT, "give --%s or --%s, not both",
                            cli_option_specs[conflicts[i][0]].name,
                            cli_option_specs[conflicts[i][1]].name);
    return CLI_DONE;
}

static cli_status
check_operands(cli_run *run)
{
    const cli_command *command = run->command;
    cli_options *options = &run->options;

    if ((command->options & OPTION(EXPRESSION)) &&
        !options->given[OPTION_EXPRESSION])
    {
        run->problem_name = take_operand(options);
        if (run->problem_name == NULL)
            return cli_fail(CLI_BAD_INPUT,
                            "%s needs a problem: a file, - for standard "
                            "input, or -e TEXT",
                            command->name);
    }
    if (options->operand_count > command->max_operands)
        return cli_fail(CLI_BAD_INPUT,
                        "unexpected argument '%s'; usage: berngal %s %s",
                        options->operands[command->max_operands],
                        command->name, command->usage);
    if (options->operand_count < command->min_operands)
        return cli_fail(CLI_BAD_INPUT,
                        "an argument is missing; usage: berngal %s %s",
                        command->name, command->usage);
    return CLI_DONE;
}

cli_status
cli_parse_arguments(cli_run *run, int count, char **arguments)
{
    cli_options *options = &run->options;
    cli_status status = CLI_DONE;
    bool only_operands = false;

    options->operands = io_allocate(run->pool, (size_t) count, sizeof(char *));
    options->settings = io_allocate(run->pool, (size_t) count, sizeof(char *));
    for (char **next = arguments + (count > 0); *next && status == CLI_DONE;)
    {
        if (only_operands || !is_option(*next))
            options->operands[options->operand_count++] = *next++;
        else if (strcmp(*next, "--") != 0)
            status = take_option(run, &next);
        else
        {
            only_operands = true;
            next++;
        }
    }
    if (status == CLI_DONE)
        status = take_command(run);
    if (status != CLI_DONE || options->given[OPTION_HELP] ||
        options->given[OPTION_VERSION])
        return status;
    if (run->command == NULL)
        return cli_fail(CLI_BAD_INPUT,
                        "no command was given; see 'berngal --help'");
    status = check_options(run->command, options->given);
    return status == CLI_DONE ? check_operands(run) : status;
}
