/* Comparing coefficients, D or F with the reference, entry by entry. */

#include "base/table.h"
#include "base/text.h"
#include "solve/degree.h"
#include "study/shape.h"
#include "study/system.h"

enum
{
    PREC = 64,
    MOST_LISTED = 100,
    TRUSTED_DIGITS =
        10 /* without a tolerance, smaller differences are noise */
};

typedef struct
{
    bg_context *context;
    const bg_checker *checker;
    bg_findings *findings;
    bg_space space; /* of the functions that the rows stand for */
    bg_array array;
    arb_mat_t given, truth;
    slong bits;
} comparison;

static bg_status
find_coefficients(comparison *c, const char **unproven)
{
    const slong size = bg_space_size(c->space);
    fmpq_mat_t fractions;
    arb_poly_t series;
    arb_mat_t change;

    fmpq_mat_init(fractions, size, size);
    arb_poly_init(series);
    arb_mat_init(change, size, size);
    bg_space_change(fractions, c->space, BG_LEGENDRE, c->checker->basis);

    /* The last coefficients are tiny, and the change magnifies errors. */
    const slong prec =
        c->bits + PREC + size * (4 + (slong) FLINT_BIT_COUNT((ulong) size));
    const bg_status status =
        bg_approximant_series(c->context, series, unproven,
                              c->checker->problem, c->space.degree, prec);

    bg_leading_block(change, fractions, prec);
    arb_mat_transpose(change, change);
    bg_lifted_coordinates(c->truth, series, c->space, prec);
    arb_mat_mul(c->truth, change, c->truth, prec);
    fmpq_mat_clear(fractions);
    arb_poly_clear(series);
    arb_mat_clear(change);
    return status;
}

static bg_status
find_truth(comparison *c)
{
    const slong size = bg_space_size(c->space);
    const slong first = c->findings->kind == BG_CHECK_RHS ? size : 0;
    const char *unproven = NULL;
    bool exact = false;
    bg_status status;
    arb_mat_t augmented;

    arb_mat_init(augmented, size, size + 1);
    if (c->findings->kind == BG_CHECK_COEFFICIENTS)
        status = find_coefficients(c, &unproven);
    else
    {
        status = bg_system_balls(c->context, augmented, &unproven, &exact,
                                 c->checker->problem, c->space,
                                 c->checker->basis, c->bits);
        for (slong i = 0; i < size; i++)
            _arb_vec_swap(arb_mat_entry(c->truth, i, 0),
                          arb_mat_entry(augmented, i, first),
                          c->array.columns);
    }
    arb_mat_clear(augmented);
    c->findings->certainty = exact      ? BG_EXACT
                             : unproven ? BG_ESTIMATED
                                        : BG_PROVEN;
    return status;
}

/* The error above which an entry is pointed at: the tolerance, or else what
   printing and floats explain among the entries of its row and column. */
static void
set_threshold(arb_t threshold, const comparison *c, arb_srcptr row_size,
              arb_srcptr column_size)
{
    const bg_resolution *printed = &c->array.resolution;
    const bool short_numbers = printed->digits < 3;
    const slong digits = short_numbers
                             ? TRUSTED_DIGITS
                             : FLINT_MIN(printed->digits, TRUSTED_DIGITS);
    arb_t size;

    arb_set(threshold, c->checker->tolerance);
    if (arb_is_finite(threshold))
        return;
    arb_init(size);
    arb_min(size, row_size, column_size, PREC);
    arb_zero(threshold);
    bg_power_of_ten(arb_radref(threshold), 1 - digits);
    arb_mul(threshold, threshold, size, PREC);
    bg_power_of_ten(arb_radref(size), printed->place);
    if (!short_numbers)
        arb_add_error_mag(threshold, arb_radref(size));
    arb_clear(size);
}

static char *
entry_name(const comparison *c, slong i, slong j)
{
    const bg_check_kind kind = c->findings->kind;

    if (kind == BG_CHECK_COEFFICIENTS)
        return bg_text_format("a_%ld",
                              bg_space_index(c->space, c->checker->basis, i));
    if (kind == BG_CHECK_RHS || j == c->array.rows)
        return bg_text_format("F[%ld]", i + 1);
    return bg_text_format("D[%ld,%ld]", i + 1, j + 1);
}

static void
list_entry(const comparison *c, slong i, slong j, const arb_t error)
{
    bg_table *table = c->findings->details;
    const slong row = bg_table_append_row(table);
    const arb_srcptr values[] = {arb_mat_entry(c->given, i, j),
                                 arb_mat_entry(c->truth, i, j), error};

    bg_table_set_cell(table, row, 0, entry_name(c, i, j));
    for (slong k = 0; k < 3; k++)
        bg_table_set_cell(table, row, k + 1,
                          arb_is_finite(values[k])
                              ? bg_decimal_known_digits(
                                    values[k], k < 2 ? 2 * BG_REPORT_DIGITS
                                                     : BG_REPORT_DIGITS)
                              : bg_text_copy("nan"));
}

/* `sizes` gets the largest true entry of each row, then of each column. */
static void
measure_entries(arb_ptr sizes, comparison *c)
{
    const bg_array *a = &c->array;
    arb_t size;

    arb_init(size);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < a->columns; j++)
        {
            arb_ptr row = sizes + i, column = sizes + a->rows + j;

            bg_field_get_arb(arb_mat_entry(c->given, i, j),
                             a->entries + i * a->columns + j, c->bits + PREC);
            arb_abs(size, arb_mat_entry(c->truth, i, j));
            arb_max(row, row, size, PREC);
            arb_max(column, column, size, PREC);
            arb_max(c->findings->scale, c->findings->scale, size, PREC);
        }

    /* A zero in a vector is computed from terms as large as the others. */
    for (slong i = 0; i < a->rows && a->columns == 1; i++)
        arb_set(sizes + i, c->findings->scale);
    arb_clear(size);
}

static void
compare_entries(comparison *c)
{
    static const char *const names[] = {"entry", "given", "expected", "error"};
    const bg_array *a = &c->array;
    bg_tally *tally = c->findings->tallies;
    const slong count = a->rows + a->columns;
    arb_ptr sizes = _arb_vec_init(count + 2), error = sizes + count;
    slong differing = 0;

    c->findings->rows = a->rows;
    c->findings->details = bg_table_new(0, 4, names);
    measure_entries(sizes, c);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < a->columns; j++)
        {
            arb_sub(error, arb_mat_entry(c->given, i, j),
                    arb_mat_entry(c->truth, i, j), PREC);
            if (bg_tally_add(tally, error, a->lines[i * a->columns + j]))
            {
                flint_free(tally->where);
                tally->where = entry_name(c, i, j);
            }
            set_threshold(error + 1, c, sizes + i, sizes + a->rows + j);
            if ((!arb_is_finite(error) || arb_gt(error, error + 1)) &&
                ++differing <= MOST_LISTED)
                list_entry(c, i, j, error);
        }
    if (differing > 0)
        bg_findings_note(c->findings,
                         bg_text_format("%ld of %ld entries differ%s",
                                        differing, a->rows * a->columns,
                                        differing > 1 ? "" : "s"));
    _arb_vec_clear(sizes, count + 2);
}

bg_status
bg_check_array(bg_context *context, bg_findings *findings,
               const bg_checker *checker, bg_scanner *scanner)
{
    comparison c = {
        .context = context, .checker = checker, .findings = findings};

    if (checker->reference.degree == 0)
        return bg_fail(
            context, BG_BAD_INPUT,
            "coefficients, D and F belong to a degree, and none was "
            "given");

    bg_status status =
        bg_study_space(context, &c.space, checker->problem,
                       checker->reference.degree, checker->basis);

    if (status == BG_OK)
        status = bg_shape_read(context, &c.array, &findings->kind, &c.space,
                               checker, scanner);
    if (status == BG_OK)
    {
        c.bits = bg_bits_for_digits(
            FLINT_MAX(context->options.digits,
                      c.array.resolution.digits + BG_SPARE_DIGITS));
        arb_mat_init(c.given, c.array.rows, c.array.columns);
        arb_mat_init(c.truth, c.array.rows, c.array.columns);
        status = find_truth(&c);
        if (status == BG_OK)
            compare_entries(&c);
        arb_mat_clear(c.given);
        arb_mat_clear(c.truth);
    }
    bg_array_clear(&c.array);
    return status;
}
