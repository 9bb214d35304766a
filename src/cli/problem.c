/* Reading PROBLEM, with the definitions of --set. */

#include "cli/cli.h"

#include <errno.h>
#include <string.h>

/* More than the library accepts; it keeps /dev/zero from filling memory. */
enum
{
    MAX_MEGABYTES = 64
};

static cli_status
read_file(cli_run *run, io_buffer *text)
{
    const size_t limit = (size_t) MAX_MEGABYTES << 20;
    const bool piped = strcmp(run->problem_name, "-") == 0;
    FILE *file = piped ? stdin : fopen(run->problem_name, "rb");
    const bool read = file != NULL && io_put_stream(text, file, limit);
    const int error = errno;

    if (piped)
        run->problem_name = "standard input";
    else if (file != NULL)
        (void) fclose(file);
    if (!read)
        return cli_fail(CLI_BAD_INPUT, "cannot read %s: %s%s",
                        run->problem_name, strerror(error),
                        strchr(run->problem_name, '=') != NULL
                            ? "; put -e before a problem's text"
                            : "");
    if (text->length > limit)
        return cli_fail(CLI_BAD_INPUT,
                        "%s: at over %d MB, this is past the size limit",
                        run->problem_name, MAX_MEGABYTES);
    return CLI_DONE;
}

static cli_status
bind_setting(cli_run *run, bg_bindings *bindings, const char *setting)
{
    const char *equals = strchr(setting, '=');

    if (equals == NULL || equals == setting)
        return cli_fail(CLI_BAD_INPUT, "--set needs NAME=VALUE, not '%s'",
                        setting);

    const char *start = setting + strspn(setting, " "), *end = equals;

    while (end > start && end[-1] == ' ')
        end--;

    const char *name = io_copy(run->pool, start, (size_t) (end - start));

    return cli_library(
        run, "--set",
        bg_bindings_set(run->context, bindings, name, equals + 1));
}

cli_status
cli_read_problem(cli_run *run)
{
    const cli_options *options = &run->options;
    io_buffer *text = io_buffer_new(run->pool);
    bg_bindings *bindings = bg_bindings_new();
    cli_status status = CLI_DONE;

    for (size_t i = 0; i < options->setting_count && status == CLI_DONE; i++)
        status = bind_setting(run, bindings, options->settings[i]);
    if (run->problem_name == NULL)
        io_put(text, options->given[OPTION_EXPRESSION]);
    else if (status == CLI_DONE)
        status = read_file(run, text);
    if (status == CLI_DONE)
        status =
            cli_library(run, run->problem_name,
                        bg_problem_parse(run->context, &run->problem,
                                         text->data, text->length, bindings));
    bg_bindings_free(bindings);

    /* At once, since it may be the cause of a failure to come. */
    const char *note = bg_problem_property(run->problem, "note");

    if (note != NULL && !options->given[OPTION_QUIET])
        cli_complain("note: %s", note);
    return status;
}
