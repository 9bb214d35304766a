/* berngal check */

#include "cli/cli.h"

#include <errno.h>
#include <string.h>

typedef struct
{
    const bg_table *summary;
    bg_table **details; /* one for each file */
    long count;
} report;

static void
release_checker(void *checker)
{
    bg_checker_free(checker);
}

static cli_status
open_checker(cli_run *run, bg_checker **checker)
{
    static const struct
    {
        cli_option option;
        const char *key;
    } settings[] = {{OPTION_TOL, "tolerance"},
                    {OPTION_COLUMNS, "columns"},
                    {OPTION_KIND, "kind"}};
    const cli_options *options = &run->options;

    if (options->degree_count > 1 || options->basis_count > 1)
        return cli_fail(CLI_BAD_INPUT,
                        "check takes one degree and one basis, not a list");
    if (options->degree_count == 1 && options->degrees[0] == 0)
        return cli_fail(CLI_BAD_INPUT, "--degree must be at least 1");

    bg_status status = bg_checker_new(
        run->context, checker, run->problem,
        options->degree_count ? options->degrees[0] : 0, options->bases[0]);

    io_adopt(run->pool, *checker, release_checker);
    for (size_t i = 0; i < IO_COUNT(settings) && status == BG_OK; i++)
        if (options->given[settings[i].option] != NULL)
            status = bg_checker_set(run->context, *checker, settings[i].key,
                                    options->given[settings[i].option]);
    return cli_library(run, NULL, status);
}

static cli_status
read_file(cli_run *run, bg_table **details, bg_checker *checker,
          const char *name)
{
    const bool piped = strcmp(name, "-") == 0;
    FILE *file = piped ? stdin : fopen(name, "rb");

    /* A folder opens, and fails only when it is read. */
    if (file == NULL || (ungetc(getc(file), file) == EOF && ferror(file)))
    {
        cli_complain("cannot read %s: %s", name, strerror(errno));
        if (file != NULL && !piped)
            (void) fclose(file);
        return CLI_BAD_INPUT;
    }

    const bg_status status =
        bg_checker_read(run->context, details, checker, file, name);

    if (!piped)
        (void) fclose(file);
    cli_keep(run, *details);
    return cli_library(run, piped ? "standard input" : name, status);
}

static bool
cell_is(const report *found, long row, const char *key, const char *text)
{
    return strcmp(io_cell(found->summary, row, key), text) == 0;
}

static void
write_json(cli_run *run, const report *found)
{
    io_json json = cli_begin_json(run);

    io_json_open(&json, "results", IO_JSON_ARRAY);
    for (long row = 0; row < found->count; row++)
    {
        io_json_open(&json, NULL, IO_JSON_OBJECT);
        for (long i = 0; i < bg_table_columns(found->summary); i++)
        {
            const char *key = bg_table_name(found->summary, i);
            const bool bare = !strcmp(key, "rows") || !strcmp(key, "pass");

            (bare ? io_json_literal : io_json_optional)(
                &json, key, bg_table_cell(found->summary, row, i));
        }
        if (!cell_is(found, row, "kind", "values"))
            io_json_rows(&json, "differences", found->details[row], NULL);
        io_json_close(&json);
    }
    io_json_close(&json);
    io_json_close(&json);
}

/* People see only the columns that hold something. */
static void
show_summary(cli_run *run, const report *found)
{
    static const char *const columns[][2] = {
        {"file", "file"},
        {"rows", "rows"},
        {"max_error", "max error"},
        {"max_error_at", "at"},
        {"rms_error", "RMS error"},
        {"correct_digits", "digits"},
        {"max_du_error", "max error of u'"},
        {"order", "order"},
        {"pass", "pass"}};
    const bool people = cli_for_people(run);
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) found->count);

    sheet->paged = true;
    for (size_t i = 0; i < IO_COUNT(columns); i++)
    {
        const char *key = columns[i][0];
        bool shown = !people;

        for (long row = 0; row < found->count; row++)
            shown |= io_cell(found->summary, row, key) != NULL;
        if (shown && !(people && strcmp(key, "pass") == 0))
            io_sheet_import(sheet, columns[i][people], found->summary, key)
                ->words = i == 0;
    }
    cli_show(run, sheet);
}

static void
say_findings(cli_run *run, const report *found, long row)
{
    const char *file = io_cell(found->summary, row, "file");
    const char *note = io_cell(found->summary, row, "note");
    const char *tolerance = run->options.given[OPTION_TOL];

    if (note != NULL)
        cli_say(run, "%s: %s.", file, note);
    if (cli_for_people(run) && !cell_is(found, row, "kind", "values") &&
        bg_table_rows(found->details[row]) > 0)
    {
        io_sheet *sheet = io_sheet_of_table(run->pool, found->details[row]);

        sheet->columns[0]->words = true;
        cli_show(run, sheet);
    }
    if (tolerance != NULL)
        cli_say(run, "%s %s at the tolerance %s.", file,
                cell_is(found, row, "pass", "true") ? "passes" : "FAILS",
                tolerance);
    else if (cell_is(found, row, "pass", "false"))
        cli_say(run, "%s FAILS.", file);
}

static void
write_text(cli_run *run, const report *found)
{
    const char *reference = io_cell(found->summary, 0, "reference");

    for (long row = 0; row < found->count; row++)
        if (!cell_is(found, row, "reference", "exact") &&
            strcmp(reference, "estimated") != 0)
            reference = io_cell(found->summary, row, "reference");
    show_summary(run, found);
    if (run->options.degree_count > 0)
        cli_say(run, "Reference: the approximant of degree %ld, %s.",
                run->options.degrees[0], reference);
    else
        cli_say(run, "Reference: the true solution, %s.", reference);
    for (long row = 0; row < found->count; row++)
        say_findings(run, found, row);
}

static cli_status
draw(cli_run *run, const report *found)
{
    io_curve *curves =
        io_allocate(run->pool, (size_t) found->count, sizeof *curves);

    for (long row = 0; row < found->count; row++)
    {
        if (!cell_is(found, row, "kind", "values"))
            return cli_fail(CLI_BAD_INPUT,
                            "--plot draws errors along x, and %s holds no "
                            "values",
                            io_cell(found->summary, row, "file"));

        const io_sheet *sheet =
            io_sheet_of_table(run->pool, found->details[row]);

        curves[row] =
            (io_curve){io_cell(found->summary, row, "file"),
                       sheet->rows > 100 ? IO_LINE : IO_LINE_AND_DOTS,
                       (size_t) row,
                       sheet->rows,
                       sheet->columns[0]->cells,
                       sheet->columns[1]->cells};
    }

    const io_panel panel = {"error", true, (size_t) found->count, curves};
    const io_plot plot = {run->problem_name,
                          bg_problem_property(run->problem, "variable"), false,
                          1, &panel};

    return cli_plot(run, &plot);
}

static cli_status
run_check(cli_run *run)
{
    const cli_options *options = &run->options;
    report found = {.count = (long) options->operand_count};
    bg_checker *checker = NULL;
    cli_status status = open_checker(run, &checker);

    found.details =
        io_allocate(run->pool, options->operand_count, sizeof(bg_table *));
    for (long i = 0; i < found.count && status == CLI_DONE; i++)
        status =
            read_file(run, found.details + i, checker, options->operands[i]);
    if (status != CLI_DONE)
        return status;
    found.summary = bg_checker_summary(checker);
    (options->format == IO_JSON ? write_json : write_text)(run, &found);
    if (options->given[OPTION_PLOT])
        status = draw(run, &found);
    for (long i = 0; i < found.count && status == CLI_DONE; i++)
        if (cell_is(&found, i, "pass", "false"))
            status = CLI_CHECK_FAILED;
    return status;
}

const cli_command cli_check_command = {
    .name = "check",
    .summary = "how right another program's numbers are",
    .usage = "PROBLEM FILE...",
    .description =
        "Compares each FILE (- for standard input) of x, u and perhaps u' "
        "with "
        "the true\nsolution, or with the approximant of --degree. Several "
        "files give the order of\nconvergence. With --degree, a file may also "
        "hold coefficients, D or F.",
    .example = "berngal check heat.bvp coarse.csv fine.csv --tol 1e-8",
    .options = PROBLEM_OPTIONS | OPTION(DEGREE) | OPTION(TOL) |
               OPTION(COLUMNS) | OPTION(KIND) | OPTION(BASIS) | OPTION(PLOT),
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_check,
};
