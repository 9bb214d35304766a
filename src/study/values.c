/* Comparing a table of x, u and u' with the reference, row by row. */

#include "base/table.h"
#include "base/text.h"
#include "expr/eval.h"
#include "study/checker.h"
#include "study/columns.h"

enum
{
    BINS = 512, /* of the interval, for the errors along x */
    PREC = 64
};

typedef struct
{
    bg_context *context;
    bg_checker *checker;
    bg_scanner *scanner;
    bg_findings *findings;
    slong columns[3];
    const bg_field *fields[3]; /* of the row */
    bg_resolution resolutions[2];
    slong prec;         /* of `ends` */
    arb_ptr ends, span; /* of the interval, and of the x in the file */
    arb_ptr bin_x, bin_error;
    slong clamped;
} comparison;

static void
set_ends(comparison *c, slong prec)
{
    const bg_problem *problem = c->checker->problem;

    c->prec = prec;
    bg_eval_constant(c->ends, &problem->graph, problem->left, prec);
    bg_eval_constant(c->ends + 1, &problem->graph, problem->right, prec);
}

static bg_status
require_digits(comparison *c)
{
    bg_reference *reference = &c->checker->reference;
    slong digits = c->context->options.digits - BG_SPARE_DIGITS;

    for (int i = 1; i < 3 && c->columns[i] != BG_NO_COLUMN; i++)
        digits = FLINT_MAX(digits, c->fields[i]->digits);

    const bg_status status =
        bg_reference_require(c->context, reference, digits + BG_SPARE_DIGITS);

    if (status != BG_OK)
        return status;
    if (c->prec != reference->solution->point_prec)
        set_ends(c, reference->solution->point_prec);
    c->findings->certainty =
        FLINT_MIN(c->findings->certainty, reference->solution->certainty);
    return BG_OK;
}

/* Whether an x that lies `gap` outside may be the end, printed short or
   computed in floats. */
static bool
is_rounded_end(const comparison *c, const arb_t gap)
{
    const bg_field *x = c->fields[0];
    mag_t distance, size, limit;
    arb_t width;

    mag_init(distance);
    mag_init(size);
    mag_init(limit);
    arb_init(width);
    arb_get_mag(distance, gap);
    arb_get_mag(size, c->ends);
    arb_get_mag(limit, c->ends + 1);
    mag_max(size, size, limit);
    mag_mul_2exp_si(size, size, x->digits <= 10 ? -23 : -36);
    bg_power_of_ten(limit, x->place);
    mag_mul_ui(limit, limit, x->fraction ? 0 : 63);
    mag_mul_2exp_si(limit, limit, -6);
    mag_max(limit, limit, size);
    arb_sub(width, c->ends + 1, c->ends, PREC);
    arb_get_mag(size, width);
    mag_mul_2exp_si(size, size, -6);
    mag_min(limit, limit, size);

    const bool rounded = mag_cmp(distance, limit) <= 0;

    mag_clear(distance);
    mag_clear(size);
    mag_clear(limit);
    arb_clear(width);
    return rounded;
}

static bg_status
reject_x(const comparison *c)
{
    char *left = bg_decimal_rough(c->ends),
         *right = bg_decimal_rough(c->ends + 1);

    bg_set_message(c->context,
                   "line %ld: %s = %.40s lies outside the interval from %s to "
                   "%s",
                   c->scanner->line, c->checker->problem->variable_name,
                   c->fields[0]->text, left, right);
    flint_free(left);
    flint_free(right);
    return BG_BAD_INPUT;
}

/* Moves an x that is outside through rounding to its end. */
static bg_status
locate(arb_t x, comparison *c)
{
    bg_status status = BG_OK;
    arb_t gap;

    arb_init(gap);
    bg_field_get_arb(x, c->fields[0], c->prec);
    for (int side = 0; side < 2 && status == BG_OK; side++)
    {
        arb_sub(gap, x, c->ends + side, PREC);
        if (!(side ? arb_is_positive(gap) : arb_is_negative(gap)))
            continue;
        if (!is_rounded_end(c, gap))
            status = reject_x(c);
        arb_set(x, c->ends + side);
        c->clamped++;
    }
    arb_clear(gap);
    return status;
}

static void
add_to_profile(comparison *c, const arb_t x, const arb_t error)
{
    arb_t t, width;

    arb_init(t);
    arb_init(width);
    arb_sub(t, x, c->ends, PREC);
    arb_sub(width, c->ends + 1, c->ends, PREC);
    arb_div(t, t, width, PREC);

    const double place = BINS * arf_get_d(arb_midref(t), ARF_RND_NEAR);
    const slong bin = (slong) fmin(fmax(place, 0), BINS - 1);

    if (!arb_is_finite(c->bin_error + bin) ||
        arf_cmp(arb_midref(error), arb_midref(c->bin_error + bin)) > 0)
    {
        arb_set(c->bin_x + bin, x);
        arb_set(c->bin_error + bin, error);
    }
    if (!arb_le(c->span, x))
        arb_set(c->span, x);
    if (!arb_ge(c->span + 1, x))
        arb_set(c->span + 1, x);
    arb_clear(t);
    arb_clear(width);
}

/* In the plain notation, and with the digits that it was given. */
static char *
spell_x(const bg_field *field, const arb_t x)
{
    const slong digits = field->digits - field->trailing_zeros;

    if (!arb_is_finite(x))
        return bg_text_copy("nan");
    if (field->fraction)
        return bg_decimal_known_digits(x, 20);

    arb_t value;

    arb_init(value);
    bg_field_get_arb(value, field, 4 * digits + PREC);

    char *text = bg_decimal_known_digits(value, FLINT_MAX(digits, 1));

    if (field->place + field->trailing_zeros > 0 &&
        field->place + field->digits < 10)
    {
        flint_free(text);
        text = bg_decimal_at_place(value, 0, BG_POSITIONAL);
    }
    arb_clear(value);
    return text;
}

/* Where u' jumps, its ball holds both values. Any slope between them is right,
   so the one nearest to the file's is taken. */
static void
settle_jump(arb_t slope, const comparison *c)
{
    const bg_solution *solution = c->checker->reference.solution;
    arb_t given;

    if (solution->problem->segment_count == 1 ||
        arb_rel_accuracy_bits(slope) > PREC)
        return;
    arb_init(given);
    bg_field_get_arb(given, c->fields[2], solution->prec);
    if (arb_is_finite(given) && arb_is_finite(slope))
    {
        if (arb_lt(given, slope))
            arb_get_lbound_arf(arb_midref(given), slope, solution->prec);
        else if (arb_gt(given, slope))
            arb_get_ubound_arf(arb_midref(given), slope, solution->prec);
        arb_swap(slope, given);
        arb_add_error_mag(slope, solution->error[1]);
    }
    arb_clear(given);
}

static void
tally_row(comparison *c, const arb_t x, arb_ptr truth)
{
    const slong prec = c->checker->reference.solution->prec;
    arb_t error;

    arb_init(error);
    for (int i = 0; i < 2 && c->columns[i + 1] != BG_NO_COLUMN; i++)
    {
        bg_tally *tally = c->findings->tallies + i;

        bg_field_get_arb(error, c->fields[i + 1], prec);
        arb_sub(error, error, truth + i, PREC);
        if (bg_tally_add(tally, error, c->scanner->line))
        {
            flint_free(tally->where);
            tally->where = spell_x(c->fields[0], x);
        }
        if (i == 0 && arb_is_finite(error))
            add_to_profile(c, x, error);
    }
    arb_clear(error);
}

static bg_status
compare_row(comparison *c)
{
    bg_status status = BG_OK;

    for (int i = 0; i < 3 && c->columns[i] != BG_NO_COLUMN; i++)
        if (status == BG_OK)
            status = bg_scanner_number(c->context, c->fields + i, c->scanner,
                                       c->columns[i]);
    if (status == BG_OK)
        status = require_digits(c);
    if (status != BG_OK)
        return status;

    arb_ptr truth = _arb_vec_init(3), x = truth + 2;

    status = locate(x, c);
    if (!bg_solution_enclose(
            truth, c->columns[2] != BG_NO_COLUMN ? truth + 1 : NULL,
            c->checker->reference.solution, x, BG_WHOLE_INTERVAL))
        _arb_vec_indeterminate(truth, 2);
    if (c->columns[2] != BG_NO_COLUMN)
        settle_jump(truth + 1, c);
    if (status == BG_OK)
        tally_row(c, x, truth);
    bg_resolution_add(c->resolutions, c->fields[0], false);
    bg_resolution_add(c->resolutions + 1, c->fields[1], true);
    _arb_vec_clear(truth, 3);
    c->findings->rows++;
    return status;
}

static void
conclude(const comparison *c)
{
    static const char *const names[] = {"x", "error"};
    bg_findings *findings = c->findings;

    arb_sub(findings->spacing, c->span + 1, c->span, PREC);
    arb_div_si(findings->spacing, findings->spacing, findings->rows - 1, PREC);
    bg_findings_weigh(findings, c->checker->reference.solution, c->resolutions,
                      c->clamped);
    findings->details = bg_table_new(0, 2, names);
    for (slong bin = 0; bin < BINS; bin++)
        if (arb_is_finite(c->bin_error + bin))
        {
            const slong row = bg_table_append_row(findings->details);

            bg_table_set_cell(findings->details, row, 0,
                              bg_decimal_known_digits(c->bin_x + bin, 16));
            bg_table_set_cell(
                findings->details, row, 1,
                bg_decimal_known_digits(c->bin_error + bin, BG_REPORT_DIGITS));
        }
}

static bg_status
compare_rows(comparison *c)
{
    bool found = true;
    bg_status status =
        c->checker->columns != NULL
            ? bg_columns_parse(c->context, c->columns, 2, 3, c->scanner,
                               c->checker->columns)
            : bg_columns_find(c->context, c->columns, c->scanner,
                              c->checker->problem, c->ends);

    while (status == BG_OK)
    {
        status = bg_scanner_next(c->context, &found, c->scanner);
        if (status != BG_OK || !found)
            break;
        status = compare_row(c);
        if (status == BG_OK)
            status = bg_checkpoint(c->context, "comparing", -1);
    }
    return status;
}

bg_status
bg_check_values(bg_context *context, bg_findings *findings,
                bg_checker *checker, bg_scanner *scanner)
{
    const slong count = 2 * BINS + 4;
    arb_ptr balls = _arb_vec_init(count);
    comparison c = {.context = context,
                    .checker = checker,
                    .scanner = scanner,
                    .findings = findings,
                    .ends = balls,
                    .span = balls + 2,
                    .bin_x = balls + 4,
                    .bin_error = balls + 4 + BINS};

    _arb_vec_indeterminate(balls, count);
    findings->kind = BG_CHECK_VALUES;
    findings->certainty = BG_EXACT;
    set_ends(&c, 4 * PREC);

    const bg_status status = compare_rows(&c);

    if (status == BG_OK)
        conclude(&c);
    _arb_vec_clear(balls, count);
    return status;
}
