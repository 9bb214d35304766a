/* The checker's settings, and its way through a file. */

#include "check/checker.h"

#include "base/text.h"
#include "check/curve.h"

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
    result->summary = bg_summary_new();
    arb_init(result->spacing);
    arb_init(result->error);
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
    bg_tolerance_clear(&checker->tolerance);
    arb_clear(checker->spacing);
    arb_clear(checker->error);
    flint_free(checker);
}

static bg_status
set_kind(bg_context *context, bg_checker *checker, const char *value)
{
    for (int kind = 0; bg_check_kinds[kind] != NULL; kind++)
        if (strcmp(value, bg_check_kinds[kind]) == 0)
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
    if (strcmp(key, "kind") == 0)
        return set_kind(context, checker, value);
    if (strcmp(key, "tolerance") == 0)
        return bg_tolerance_set(context, &checker->tolerance, checker->problem,
                                value);
    if (strcmp(key, "columns") == 0)
    {
        flint_free(checker->columns);
        checker->columns = *value != '\0' ? bg_text_copy(value) : NULL;
        return BG_OK;
    }
    if (strcmp(key, "reference") != 0)
        return bg_fail(context, BG_BAD_INPUT, "there is no setting '%s'", key);
    if (strcmp(value, "auto") != 0 && strcmp(value, "solution") != 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "the reference must be auto or solution, not '%s'",
                       value);
    checker->against_solution = strcmp(value, "solution") == 0;
    return BG_OK;
}

const bg_table *
bg_checker_summary(const bg_checker *checker)
{
    return checker->summary;
}

static bg_status
inspect_table(bg_inspection *inspection)
{
    bg_scanner *scanner = &inspection->scanner;
    const bg_check_kind asked = inspection->checker->kind;
    const bg_check_kind given = bg_holds_pieces(inspection)
                                    ? BG_CHECK_COEFFICIENTS
                                    : scanner->caption.kind;
    const bg_check_kind kind = asked != BG_CHECK_ANY ? asked : given;

    if (given != BG_CHECK_ANY && kind != given &&
        !(kind == BG_CHECK_RHS && given == BG_CHECK_MATRIX))
    {
        bg_clauses_add(bg_left_out(scanner), "the %s at line %ld",
                       bg_check_kinds[given],
                       scanner->sample_lines[scanner->first_row]);
        return BG_OK;
    }
    if (given == BG_CHECK_COEFFICIENTS)
        return bg_check_pieces(inspection);
    return (kind == BG_CHECK_ANY ? bg_looks_like_array(inspection)
                                 : kind != BG_CHECK_VALUES)
               ? bg_check_array(inspection)
               : bg_check_values(inspection);
}

static bg_status
inspect(bg_inspection *inspection)
{
    bg_context *context = inspection->context;
    bg_scanner *scanner = &inspection->scanner;
    bg_status status = BG_OK;

    while (bg_scanner_next_table(context, &status, scanner))
        status = inspect_table(inspection);
    for (const bg_findings *own = inspection->findings;
         own != NULL && status == BG_OK; own = own->next)
        if (own->curve != NULL)
            status = bg_curve_conclude(own->curve);
    if (status == BG_OK && inspection->findings == NULL)
    {
        const char *rest = bg_left_out(scanner)->list.text;

        return bg_fail(context, BG_BAD_INPUT,
                       "nothing in the file is of the degree and kind asked "
                       "for; it holds: %s",
                       rest != NULL ? rest : "x alone");
    }
    return status;
}

bg_status
bg_checker_read(bg_context *context, bg_table **details, bg_checker *checker,
                FILE *file, const char *name)
{
    bg_inspection *inspection = flint_calloc(1, sizeof *inspection);

    inspection->context = context;
    inspection->checker = checker;
    bg_scanner_init(&inspection->scanner, file);
    bg_interval_init(&inspection->interval, checker->problem);

    const bg_status status = inspect(inspection);
    bg_table *table = status == BG_OK ? bg_summarise(inspection, name) : NULL;

    if (details != NULL)
        *details = table;
    else
        bg_table_free(table);
    for (const bg_findings *own = inspection->findings; own != NULL;
         own = own->next)
        bg_curve_free(own->curve);
    bg_findings_free(inspection->findings);
    bg_scanner_clear(&inspection->scanner);
    bg_interval_clear(&inspection->interval);
    flint_free(inspection);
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
