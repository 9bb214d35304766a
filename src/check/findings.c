/* The findings on a file, and their rows in the summary. */

#include "base/table.h"
#include "base/text.h"
#include "check/checker.h"

enum
{
    PREC = 64,
    MOST_FINDINGS = 2000
};

const char *const bg_check_kinds[] = {"auto",   "values", "coefficients",
                                      "matrix", "rhs",    NULL};

slong
bg_inspection_degree(bg_inspection *inspection, slong label)
{
    const bg_checker *checker = inspection->checker;
    const slong asked = checker->reference.degree;

    if (label == 0 || label == asked)
        return asked;
    if (asked == 0)
        return checker->against_solution ? 0 : label;
    bg_clauses_add(bg_left_out(&inspection->scanner), "degree %ld", label);
    return BG_LEFT_OUT;
}

bg_status
bg_findings_new(bg_inspection *inspection, bg_findings **findings,
                bg_check_kind kind, slong label, slong degree)
{
    bg_findings **last = &inspection->findings;
    slong count = 0;

    for (; *last != NULL; last = &(*last)->next)
        count++;
    if (count == MOST_FINDINGS)
        return bg_fail(inspection->context, BG_BAD_INPUT,
                       "line %ld: the file is past the limit of %d tables or "
                       "degrees",
                       inspection->scanner.line, MOST_FINDINGS);

    bg_findings *own = *findings = *last = flint_malloc(sizeof *own);

    *own = (bg_findings){
        .kind = kind, .label = label, .degree = degree, .certainty = BG_EXACT};
    bg_tally_init(own->tallies);
    bg_tally_init(own->tallies + 1);
    arb_init(own->scale);
    arb_init(own->spacing);
    arb_indeterminate(own->spacing);
    return BG_OK;
}

void
bg_findings_free(bg_findings *findings)
{
    for (bg_findings *next; findings != NULL; findings = next)
    {
        next = findings->next;
        for (int i = 0; i < 2; i++)
        {
            bg_tally_clear(findings->tallies + i);
            flint_free(findings->span[i]);
        }
        arb_clear(findings->scale);
        arb_clear(findings->spacing);
        flint_free(findings->reason);
        bg_string_clear(&findings->judged.list);
        bg_string_clear(&findings->note.list);
        bg_table_free(findings->details);
        flint_free(findings);
    }
}

void
bg_findings_rest_on(bg_findings *findings, bg_certainty certainty,
                    const char *reason)
{
    findings->certainty = FLINT_MIN(findings->certainty, certainty);
    if (findings->reason == NULL && reason != NULL)
        findings->reason = bg_text_copy(reason);
}

bg_table *
bg_summary_new(void)
{
    /* clang-format off */
    static const char *const names[] = {
        "file", "kind", "rows", "max_error", "max_error_at", "rms_error",
        "correct_digits", "max_du_error", "max_du_error_at", "order",
        "reference", "pass", "note", "verdict", "degree", "reference_degree",
        "reason", "judged", "from", "to", "left_out"};
    /* clang-format on */

    return bg_table_new(0, sizeof names / sizeof *names, names);
}

/* Sets a cell of the last row. */
static void
put(bg_table *table, const char *column, char *text)
{
    bg_table_set_cell(table, bg_table_rows(table) - 1,
                      bg_table_column(table, column), text);
}

static void
put_copy(bg_table *table, const char *column, const char *text)
{
    put(table, column, text != NULL ? bg_text_copy(text) : NULL);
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
    if (arf_is_zero(tally->upper))
        return bg_text_copy("inf");
    arb_init(ratio);
    arb_set_arf(ratio, tally->upper);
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

/* The power of the spacing at which the error changed from the values before.
   Approximants of two degrees have none. */
static void
put_order(bg_checker *checker, const bg_findings *findings,
          const arb_t largest)
{
    arb_ptr order = checker->error, spacing = checker->spacing;

    arb_div(order, order, largest, PREC);
    arb_log(order, order, PREC);
    arb_div(spacing, spacing, findings->spacing, PREC);
    arb_log(spacing, spacing, PREC);
    arb_div(order, order, spacing, PREC);
    if (findings->tallies->not_finite == 0 &&
        findings->degree == checker->reference.degree &&
        arf_cmpabs_2exp_si(arb_midref(spacing), -8) > 0)
        put(checker->summary, "order",
            bg_decimal_at_place(order, -2, BG_POSITIONAL));
    arb_set(spacing, findings->spacing);
    arb_set(order, largest);
    if (findings->tallies->not_finite > 0 ||
        findings->degree != checker->reference.degree)
        arb_indeterminate(order);
}

static void
put_errors(bg_checker *checker, bg_findings *findings)
{
    static const char *const keys[2][2] = {
        {"max_error", "max_error_at"}, {"max_du_error", "max_du_error_at"}};
    bg_table *summary = checker->summary;
    bg_tally *tally = findings->tallies;
    arb_t largest;

    arb_init(largest);
    for (int i = 1; i >= 0; i--)
    {
        bg_tally_largest(largest, tally + i);
        if (tally[i].where != NULL)
            put(summary, keys[i][0], spell_error(tally + i, largest));
        put_copy(summary, keys[i][1], tally[i].where);
    }
    if (tally->where != NULL)
    {
        arb_div_si(tally->squares, tally->squares, tally->count, PREC);
        arb_sqrtpos(tally->squares, tally->squares, PREC);
        put(summary, "rms_error", spell_error(tally, tally->squares));
        put(summary, "correct_digits", spell_correct_digits(findings));
        put_order(checker, findings, largest);
    }
    arb_clear(largest);
}

static void
put_verdict(bg_table *summary, bg_findings *findings)
{
    static const char *const verdicts[] = {[BG_NO_VERDICT] = "none",
                                           [BG_PASSES] = "passes",
                                           [BG_UNDECIDED] = "undecided",
                                           [BG_FAILS] = "fails"};
    const bg_tally *tally = findings->tallies;
    const bg_judgement verdict = FLINT_MAX(tally[0].verdict, tally[1].verdict);

    for (int i = 0; i < 2; i++)
    {
        if (tally[i].not_finite > 0)
            bg_clauses_add(
                &findings->note, "%s NaN or Inf %ld time%s, first at line %ld",
                i ? "u' is" : "the file has", tally[i].not_finite,
                tally[i].not_finite > 1 ? "s" : "", tally[i].first_not_finite);
        if (tally[i].undecided > 0 && verdict == BG_UNDECIDED)
            bg_clauses_add(&findings->note,
                           "the reference cannot tell %ld error%s%s from "
                           "the tolerance, first at line %ld",
                           tally[i].undecided,
                           tally[i].undecided > 1 ? "s" : "",
                           i ? " of u'" : "", tally[i].first_undecided);
    }
    put_copy(summary, "verdict", verdicts[verdict]);
    put_copy(summary, "pass", verdict == BG_PASSES ? "true" : "false");
}

static void
add_row(bg_inspection *inspection, bg_findings *findings, const char *name)
{
    bg_table *summary = inspection->checker->summary;

    (void) bg_table_append_row(summary);
    put_copy(summary, "file", name);
    put_copy(summary, "kind", bg_check_kinds[findings->kind]);
    put(summary, "rows", bg_text_format("%ld", findings->rows));
    if (findings->label > 0)
        put(summary, "degree", bg_text_format("%ld", findings->label));
    if (findings->degree > 0)
        put(summary, "reference_degree",
            bg_text_format("%ld", findings->degree));
    put_errors(inspection->checker, findings);
    put_verdict(summary, findings);
    put_copy(summary, "reference", bg_certainty_name(findings->certainty));
    put_copy(summary, "reason", findings->reason);
    put_copy(summary, "judged", findings->judged.list.text);
    put_copy(summary, "from", findings->span[0]);
    put_copy(summary, "to", findings->span[1]);
    put_copy(summary, "left_out",
             bg_left_out(&inspection->scanner)->list.text);
    put_copy(summary, "note", findings->note.list.text);
}

bg_table *
bg_summarise(bg_inspection *inspection, const char *name)
{
    static const char *const names[2][6] = {
        {"entry", "given", "expected", "error", "x", "result"},
        {"x", "error", "entry", "given", "expected", "result"}};
    bg_table *details = bg_table_new(
        0, 6, names[inspection->findings->kind == BG_CHECK_VALUES]);

    for (bg_findings *own = inspection->findings; own != NULL; own = own->next)
    {
        const long result = bg_table_rows(inspection->checker->summary);

        add_row(inspection, own, name);
        for (long row = 0; row < bg_table_rows(own->details); row++)
        {
            (void) bg_table_append_row(details);
            put(details, "result", bg_text_format("%ld", result));
            for (long i = 0; i < bg_table_columns(own->details); i++)
                put_copy(details, bg_table_name(own->details, i),
                         bg_table_cell(own->details, row, i));
        }
    }
    return details;
}
