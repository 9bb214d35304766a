/* The checker's settings, and its summary of each file. */

#include "study/checker.h"

#include "base/table.h"
#include "base/text.h"
#include "solve/degree.h"
#include "study/shape.h"

enum
{
    PREC = 64
};

static const char *const KINDS[] = {"auto",   "values", "coefficients",
                                    "matrix", "rhs",    NULL};

static const char *const COLUMNS[] = {"file",
                                      "kind",
                                      "rows",
                                      "max_error",
                                      "max_error_at",
                                      "rms_error",
                                      "correct_digits",
                                      "max_du_error",
                                      "max_du_error_at",
                                      "order",
                                      "reference",
                                      "pass",
                                      "note"};

bg_status
bg_checker_new(bg_context *context, bg_checker **checker,
               const bg_problem *problem, long degree, bg_basis basis)
{
    *checker = NULL;
    if (degree < 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "the degree must not be negative");

    bg_checker *result = flint_calloc(1, sizeof *result);

    result->problem = bg_problem_copy(problem);
    result->reference = (bg_reference){result->problem, degree, NULL};
    result->basis = basis;
    result->summary =
        bg_table_new(0, sizeof COLUMNS / sizeof *COLUMNS, COLUMNS);
    arb_init(result->tolerance);
    arb_init(result->spacing);
    arb_init(result->error);
    arb_indeterminate(result->tolerance);
    arb_indeterminate(result->spacing);
    *checker = result;
    return BG_OK;
}

void
bg_checker_free(bg_checker *checker)
{
    if (checker == NULL)
        return;
    bg_reference_clear(&checker->reference);
    bg_problem_free(checker->problem);
    bg_table_free(checker->summary);
    flint_free(checker->columns);
    arb_clear(checker->tolerance);
    arb_clear(checker->spacing);
    arb_clear(checker->error);
    flint_free(checker);
}

static bg_status
set_kind(bg_context *context, bg_checker *checker, const char *value)
{
    for (int kind = 0; KINDS[kind] != NULL; kind++)
        if (strcmp(value, KINDS[kind]) == 0)
        {
            checker->kind = (bg_check_kind) kind;
            return BG_OK;
        }
    return bg_fail(context, BG_BAD_INPUT,
                   "the kind must be one of auto, values, coefficients, "
                   "matrix, rhs; not '%s'",
                   value);
}

bg_status
bg_checker_set(bg_context *context, bg_checker *checker, const char *key,
               const char *value)
{
    bg_status status = BG_OK;
    arb_t tolerance;

    arb_init(tolerance);
    if (strcmp(key, "kind") == 0)
        status = set_kind(context, checker, value);
    else if (strcmp(key, "tolerance") == 0)
    {
        status = bg_parse_tolerance(context, tolerance, checker->problem,
                                    value, 2 * PREC);
        if (status == BG_OK)
            arb_swap(checker->tolerance, tolerance);
    }
    else if (strcmp(key, "columns") == 0)
    {
        flint_free(checker->columns);
        checker->columns = *value != '\0' ? bg_text_copy(value) : NULL;
    }
    else
        status =
            bg_fail(context, BG_BAD_INPUT, "there is no setting '%s'", key);
    arb_clear(tolerance);
    return status;
}

const bg_table *
bg_checker_summary(const bg_checker *checker)
{
    return checker->summary;
}

static void
put(bg_checker *checker, const char *column, char *text)
{
    bg_table_set_cell(checker->summary, bg_table_rows(checker->summary) - 1,
                      bg_table_column(checker->summary, column), text);
}

static char *
spell_error(const bg_tally *tally, const arb_t error)
{
    return tally->not_finite > 0
               ? bg_text_copy("inf")
               : bg_decimal_known_digits(error, BG_REPORT_DIGITS);
}

/* Rounded down, and never more than the reference can vouch for. */
static char *
spell_correct_digits(const bg_findings *findings)
{
    const bg_tally *tally = findings->tallies;
    arb_t ratio;

    if (tally->not_finite > 0)
        return bg_text_copy("0.0");
    if (arb_is_zero(tally->largest))
        return bg_text_copy("inf");
    arb_init(ratio);
    arb_get_ubound_arf(arb_midref(ratio), tally->largest, PREC);
    if (arb_contains_zero(findings->scale))
        arb_inv(ratio, ratio, PREC);
    else
        arb_div(ratio, findings->scale, ratio, PREC);
    arb_log_base_ui(ratio, ratio, 10, PREC);

    const long tenths = lround(
        floor(10 * fmax(arf_get_d(arb_midref(ratio), ARF_RND_DOWN), 0)));

    arb_clear(ratio);
    return bg_text_format("%ld.%ld", tenths / 10, tenths % 10);
}

/* The power of the spacing at which the error changed from the file before. */
static void
put_order(bg_checker *checker, const bg_findings *findings)
{
    arb_ptr order = checker->error, spacing = checker->spacing;

    arb_div(order, order, findings->tallies->largest, PREC);
    arb_log(order, order, PREC);
    arb_div(spacing, spacing, findings->spacing, PREC);
    arb_log(spacing, spacing, PREC);
    arb_div(order, order, spacing, PREC);
    if (findings->tallies->not_finite == 0 &&
        arf_cmpabs_2exp_si(arb_midref(spacing), -8) > 0)
        put(checker, "order", bg_decimal_at_place(order, -2, BG_POSITIONAL));
    arb_set(spacing, findings->spacing);
    arb_set(order, findings->tallies->largest);
    if (findings->tallies->not_finite > 0)
        arb_indeterminate(order);
}

static void
summarise(bg_checker *checker, bg_findings *findings, const char *name)
{
    static const char *const certainties[] = {"estimated", "proven", "exact"};
    static const char *const keys[2][2] = {
        {"max_error", "max_error_at"}, {"max_du_error", "max_du_error_at"}};
    bg_tally *tally = findings->tallies;
    bool pass = true;

    (void) bg_table_append_row(checker->summary);
    put(checker, "file", bg_text_copy(name));
    put(checker, "kind", bg_text_copy(KINDS[findings->kind]));
    put(checker, "rows", bg_text_format("%ld", findings->rows));
    for (int i = 0; i < 2 && tally[i].where != NULL; i++)
    {
        put(checker, keys[i][0], spell_error(tally + i, tally[i].largest));
        put(checker, keys[i][1], bg_text_copy(tally[i].where));
        pass &= tally[i].not_finite == 0 &&
                !arb_gt(tally[i].largest, checker->tolerance);
        if (tally[i].not_finite > 0)
            bg_findings_note(
                findings,
                bg_text_format("%s NaN or Inf %ld time%s, first at line %ld",
                               i ? "u' is" : "the file has",
                               tally[i].not_finite,
                               tally[i].not_finite > 1 ? "s" : "",
                               tally[i].first_not_finite));
    }
    arb_div_si(tally->squares, tally->squares, tally->count, PREC);
    arb_sqrtpos(tally->squares, tally->squares, PREC);
    put(checker, "rms_error", spell_error(tally, tally->squares));
    put(checker, "correct_digits", spell_correct_digits(findings));
    put_order(checker, findings);
    put(checker, "reference", bg_text_copy(certainties[findings->certainty]));
    put(checker, "pass", bg_text_copy(pass ? "true" : "false"));
    put(checker, "note", findings->note ? bg_text_copy(findings->note) : NULL);
}

static bg_status
compare(bg_context *context, bg_findings *findings, bg_checker *checker,
        FILE *file)
{
    bg_scanner *scanner = flint_malloc(sizeof *scanner);
    bg_status status = bg_scanner_init(context, scanner, file);

    if (status == BG_OK &&
        (checker->kind == BG_CHECK_ANY ? bg_looks_like_array(checker, scanner)
                                       : checker->kind != BG_CHECK_VALUES))
        status = bg_check_array(context, findings, checker, scanner);
    else if (status == BG_OK)
        status = bg_check_values(context, findings, checker, scanner);
    bg_scanner_clear(scanner);
    flint_free(scanner);
    return status;
}

bg_status
bg_checker_read(bg_context *context, bg_table **details, bg_checker *checker,
                FILE *file, const char *name)
{
    bg_findings findings = {.kind = checker->kind};

    bg_tally_init(findings.tallies);
    bg_tally_init(findings.tallies + 1);
    arb_init(findings.scale);
    arb_init(findings.spacing);
    arb_indeterminate(findings.spacing);

    const bg_status status = compare(context, &findings, checker, file);

    if (status == BG_OK)
        summarise(checker, &findings, name);
    if (details != NULL)
        *details = status == BG_OK ? findings.details : NULL;
    if (details == NULL || status != BG_OK)
        bg_table_free(findings.details);
    bg_tally_clear(findings.tallies);
    bg_tally_clear(findings.tallies + 1);
    arb_clear(findings.scale);
    arb_clear(findings.spacing);
    flint_free(findings.note);
    return status;
}

bg_status
bg_checker_read_text(bg_context *context, bg_table **details,
                     bg_checker *checker, const char *text, size_t length,
                     const char *name)
{
    /* Some C libraries refuse an empty buffer. */
    FILE *file = fmemopen((void *) (length > 0 ? text : "\n"),
                          length > 0 ? length : 1, "r");

    if (details != NULL)
        *details = NULL;
    if (file == NULL)
        return bg_fail(context, BG_LIMIT, "out of memory");

    const bg_status status =
        bg_checker_read(context, details, checker, file, name);

    (void) fclose(file);
    return status;
}
