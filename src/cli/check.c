/* berngal check */

#include "cli/cli.h"

#include <errno.h>
#include <string.h>

typedef struct
{
    const bg_table *summary;
    long count;         /* of its rows, which are the results */
    bg_table **details; /* one for each file */
    long *ends;         /* for each file, the row after its results */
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

    bg_status status = bg_checker_new(
        run->context, checker, run->problem,
        options->degree_count ? options->degrees[0] : 0, options->bases[0]);

    io_adopt(run->pool, *checker, release_checker);
    if (status == BG_OK && options->degree_count == 1 &&
        options->degrees[0] == 0)
        status =
            bg_checker_set(run->context, *checker, "reference", "solution");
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

static const char *
cell(const report *found, long row, const char *key)
{
    return io_cell(found->summary, row, key);
}

static bool
cell_is(const report *found, long row, const char *key, const char *text)
{
    const char *own = cell(found, row, key);

    return own == NULL || text == NULL ? own == text : strcmp(own, text) == 0;
}

static size_t
file_of(const report *found, long row)
{
    size_t file = 0;

    while (found->ends[file] <= row)
        file++;
    return file;
}

/* The file, and which of its results this is. */
static const char *
result_name(const cli_run *run, const report *found, long row)
{
    const char *name = cell(found, row, "file");
    const char *degree = cell(found, row, "degree");
    const size_t file = file_of(found, row);
    const long first = file > 0 ? found->ends[file - 1] : 0;

    if (found->ends[file] - first > 1 &&
        !cell_is(found, row, "kind", "values"))
        name = io_print(run->pool, "%s, %s", name, cell(found, row, "kind"));
    return degree != NULL && !cell_is(found, row, "kind", "matrix")
               ? io_print(run->pool, "%s, degree %s", name, degree)
               : name;
}

/* The details of one result: "x" and "error" for values, else the entries. */
static io_sheet *
details_of(const cli_run *run, const report *found, long row)
{
    static const char *const keys[2][5] = {
        {"entry", "given", "expected", "error"}, {"x", "error"}};
    const bg_table *table = found->details[file_of(found, row)];
    const char *result = io_print(run->pool, "%ld", row);
    long first = 0, count = 0;

    for (long i = bg_table_rows(table) - 1; i >= 0; i--)
        if (strcmp(io_cell(table, i, "result"), result) == 0)
        {
            first = i;
            count++;
        }

    io_sheet *sheet = io_sheet_new(run->pool, (size_t) count);

    for (const char *const *key = keys[cell_is(found, row, "kind", "values")];
         *key != NULL; key++)
    {
        const io_column *column = io_sheet_add(sheet, *key);

        for (long i = 0; i < count; i++)
            column->cells[i] = io_cell(table, first + i, *key);
    }
    return sheet;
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
            const char *text = bg_table_cell(found->summary, row, i);

            if (text != NULL &&
                (strcmp(key, "rows") == 0 || strcmp(key, "pass") == 0 ||
                 strstr(key, "degree")))
                io_json_literal(&json, key, text);
            else
                io_json_optional(&json, key, text);
        }
        if (!cell_is(found, row, "kind", "values"))
            io_json_rows(&json, "differences", details_of(run, found, row),
                         NULL);
        io_json_close(&json);
    }
    io_json_close(&json);
    io_json_close(&json);
}

/* People see only the columns that hold something, and the rest as sentences.
 */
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
        {"pass"},
        {"verdict"},
        {"kind"},
        {"degree"},
        {"reference"},
        {"reference_degree"},
        {"judged"},
        {"from"},
        {"to"},
        {"left_out"}};
    const bool people = cli_for_people(run);
    io_sheet *sheet = io_sheet_new(run->pool, (size_t) found->count);

    sheet->paged = true;
    for (size_t i = 0; i < IO_COUNT(columns); i++)
    {
        bool shown = !people;

        for (long row = 0; row < found->count; row++)
            shown |= cell(found, row, columns[i][0]) != NULL;
        if (shown && columns[i][people] != NULL)
            io_sheet_import(sheet, columns[i][people], found->summary,
                            columns[i][0])
                ->words = i == 0;
    }
    for (long row = 0; row < found->count && people; row++)
        sheet->columns[0]->cells[row] = result_name(run, found, row);
    cli_show(run, sheet);
}

/* Says each reference once for a run of results. */
static void
say_references(cli_run *run, const report *found)
{
    for (long row = 0; row < found->count; row++)
    {
        const char *degree = cell(found, row, "reference_degree");
        const char *status = cell(found, row, "reference");

        if (row > 0 && cell_is(found, row - 1, "reference_degree", degree) &&
            cell_is(found, row - 1, "reference", status))
            continue;
        if (degree != NULL)
            cli_say(run, "Reference: the approximant of degree %s, %s.",
                    degree, status);
        else
            cli_say(run, "Reference: the true solution, %s.", status);
        cli_say_if(run, "Not proven", cell(found, row, "reason"));
    }
}

static void
say_verdict(cli_run *run, const report *found, long row, const char *name)
{
    const char *tolerance = run->options.given[OPTION_TOL];
    const char *verdict = cell_is(found, row, "verdict", "passes") ? "passes"
                          : cell_is(found, row, "verdict", "fails")
                              ? "FAILS"
                              : "is UNDECIDED, and so does not pass,";

    if (tolerance != NULL)
        cli_say(run, "%s %s at the tolerance %s%s.", name, verdict, tolerance,
                cell_is(found, row, "reference", "estimated")
                    ? ", against a reference that is only estimated"
                    : "");
    else if (cell_is(found, row, "verdict", "fails"))
        cli_say(run, "%s FAILS.", name);
}

static void
say_findings(cli_run *run, const report *found, long row)
{
    const char *name = result_name(run, found, row);
    const char *left_out = cell(found, row, "left_out");
    const char *from = cell(found, row, "from");
    io_sheet *details = details_of(run, found, row);

    cli_say(run, "%s: judged %s%s.", name, cell(found, row, "judged"),
            from == NULL
                ? ""
                : io_print(run->pool, "; %s from %s to %s",
                           bg_problem_property(run->problem, "variable"), from,
                           cell(found, row, "to")));
    if (left_out != NULL && found->ends[file_of(found, row)] == row + 1)
        cli_say(run, "%s: not judged: %s.", cell(found, row, "file"),
                left_out);
    cli_say_if(run, name, cell(found, row, "note"));
    if (cli_for_people(run) && !cell_is(found, row, "kind", "values") &&
        details->rows > 0)
    {
        details->columns[0]->words = true;
        cli_show(run, details);
    }
    say_verdict(run, found, row, name);
}

static void
write_text(cli_run *run, const report *found)
{
    show_summary(run, found);
    say_references(run, found);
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
                            result_name(run, found, row));

        const io_sheet *sheet = details_of(run, found, row);

        curves[row] =
            (io_curve){result_name(run, found, row),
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
    const size_t files = options->operand_count;
    report found = {.details =
                        io_allocate(run->pool, files, sizeof(bg_table *)),
                    .ends = io_allocate(run->pool, files, sizeof(long))};
    bg_checker *checker = NULL;
    cli_status status = open_checker(run, &checker);

    for (size_t i = 0; i < files && status == CLI_DONE; i++)
    {
        status =
            read_file(run, found.details + i, checker, options->operands[i]);
        found.summary = bg_checker_summary(checker);
        found.ends[i] = found.count = bg_table_rows(found.summary);
    }
    if (status != CLI_DONE)
        return status;
    (options->format == IO_JSON ? write_json : write_text)(run, &found);
    if (options->given[OPTION_PLOT])
        status = draw(run, &found);
    for (long i = 0; i < found.count && status == CLI_DONE; i++)
        if (!cell_is(&found, i, "verdict", "passes") &&
            !cell_is(&found, i, "verdict", "none"))
            status = CLI_CHECK_FAILED;
    return status;
}

const cli_command cli_check_command = {
    .name = "check",
    .summary = "how right another program's numbers are",
    .usage = "PROBLEM FILE...",
    .description = "Compares each FILE (- for standard input) of x, u and "
                   "perhaps u' with the true\n"
                   "solution, or with the approximant of --degree. Several "
                   "files give the order of\n"
                   "convergence. With --degree, a file may also hold "
                   "coefficients, D or F. Several\n"
                   "degrees in a file go against their own approximants, or "
                   "under --degree 0\n"
                   "against the true solution.",
    .example = "berngal check heat.bvp coarse.csv fine.csv --tol 1e-8",
    .options = PROBLEM_OPTIONS | OPTION(DEGREE) | OPTION(TOL) |
               OPTION(COLUMNS) | OPTION(KIND) | OPTION(BASIS) | OPTION(PLOT),
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_check,
};
