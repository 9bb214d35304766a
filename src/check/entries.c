/* Comparing coefficients, D or F with the reference, entry by entry. */

#include "base/table.h"
#include "base/text.h"
#include "bernoulli/approximant.h"
#include "bernoulli/exact.h"
#include "bernoulli/system.h"
#include "check/checker.h"
#include "check/rational.h"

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
    bg_checker *checker;
    bg_findings *findings;
    bg_space space; /* of the functions that the rows stand for */
    bg_basis basis;
    const bg_array *array;
    arb_mat_t truth;
    bg_error *errors; /* by rows */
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
    bg_space_change(fractions, c->space, BG_LEGENDRE, c->basis);

    /* The last coefficients are tiny, and the change magnifies errors. */
    const slong prec =
        c->bits + PREC + size * (4 + (slong) FLINT_BIT_COUNT((ulong) size));
    const bg_status status =
        bg_approximant_series(c->context, series, unproven,
                              c->checker->problem, c->space.degree, prec);

    bg_leading_block(change, fractions, prec);
    arb_mat_transpose(change, change);
    if (status == BG_OK)
    {
        bg_lifted_coordinates(c->truth, series, c->space, prec);
        arb_mat_mul(c->truth, change, c->truth, prec);
    }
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
        status =
            bg_system_balls(c->context, augmented, &unproven, &exact,
                            c->checker->problem, c->space, c->basis, c->bits);
        for (slong i = 0; i < size && status == BG_OK; i++)
            _arb_vec_swap(arb_mat_entry(c->truth, i, 0),
                          arb_mat_entry(augmented, i, first),
                          c->array->columns);
    }
    arb_mat_clear(augmented);
    if (status == BG_OK)
        bg_findings_rest_on(c->findings,
                            exact      ? BG_EXACT
                            : unproven ? BG_ESTIMATED
                                       : BG_PROVEN,
                            unproven);
    return status;
}

/* Measures the errors, and returns the digits that they demand, or 0. */
static slong
measure(const comparison *c, slong digits)
{
    const bg_array *a = c->array;
    bg_tolerance *tolerance = &c->checker->tolerance;
    slong needed = 0;

    for (slong k = 0; k < a->rows * a->columns; k++)
        bg_error_measure(
            c->errors + k, tolerance, &a->entries[k].field,
            arb_mat_entry(c->truth, k / a->columns, k % a->columns),
            c->bits + PREC);

    /* The first pass finds the largest, beside which others do not matter. */
    for (int pass = 0; pass < 2; pass++)
        for (slong k = 0; k < a->rows * a->columns; k++)
        {
            const slong own =
                bg_tally_demand(c->findings->tallies, tolerance, c->errors + k,
                                &a->entries[k].field, digits);

            needed = FLINT_MAX(needed, pass * own);
        }
    return needed;
}

static bool
has_undecided(const comparison *c)
{
    for (slong k = 0; k < c->array->rows * c->array->columns; k++)
        if (c->errors[k].verdict == BG_UNDECIDED)
            return true;
    return false;
}

static bg_status
measure_exactly(const comparison *c)
{
    const bg_problem *problem = c->checker->problem;
    const bg_array *a = c->array;
    const slong first = c->findings->kind == BG_CHECK_RHS ? a->rows : 0;
    const bool of_system = c->findings->kind != BG_CHECK_COEFFICIENTS;
    fmpq_poly_t legendre;
    fmpq_mat_t truth;

    fmpq_poly_init(legendre);
    fmpq_mat_init(truth, a->rows, of_system ? a->rows + 1 : 1);

    const bg_status status =
        of_system
            ? bg_system_fractions(c->context, truth, problem, c->space,
                                  c->basis)
            : bg_exact_solve(c->context, legendre, problem, c->space.degree);

    if (status == BG_OK && !of_system)
        bg_rational_coordinates(truth, legendre, c->space, c->basis);
    for (slong k = 0; k < a->rows * a->columns && status == BG_OK; k++)
        bg_error_measure_exactly(
            c->errors + k, &c->checker->tolerance, &a->entries[k].field,
            fmpq_mat_entry(truth, k / a->columns, first + k % a->columns));
    fmpq_mat_clear(truth);
    fmpq_poly_clear(legendre);
    return status;
}

/* Raises the digits until no error demands more, or no more can be had. */
static bg_status
find_errors(comparison *c)
{
    slong digits = FLINT_MAX(c->context->options.digits,
                             c->array->rounding.digits + BG_SPARE_DIGITS);

    for (bool first = true; digits > 0; first = false)
    {
        c->bits = bg_bits_for_digits(digits);

        const bg_status status = find_truth(c);

        if (status != BG_OK && !first)
            bg_clauses_add(&c->findings->note,
                           "the reference cannot have %ld "
                           "digits: %s",
                           digits, bg_context_message(c->context));
        if (status != BG_OK)
            return first ? status : bg_checkpoint(c->context, NULL, 0);
        digits = measure(c, digits);
        if ((digits > 0 || has_undecided(c)) &&
            bg_exact_obstacle(c->checker->problem) == NULL &&
            (c->findings->kind != BG_CHECK_COEFFICIENTS ||
             bg_exact_is_affordable(c->checker->problem, c->space.degree)))
            return measure_exactly(c);
    }
    return BG_OK;
}

/* The error above which an entry is pointed at without a tolerance: what
   printing and floats explain among the entries of its row and column. */
static void
set_threshold(arb_t threshold, const comparison *c, arb_srcptr row_size,
              arb_srcptr column_size)
{
    const bg_rounding *printed = &c->array->rounding;
    const bool short_numbers = printed->digits < 3;
    const slong digits = short_numbers
                             ? TRUSTED_DIGITS
                             : FLINT_MIN(printed->digits, TRUSTED_DIGITS);
    arb_t size;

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
        return bg_text_format("a_%ld", bg_space_index(c->space, c->basis, i));
    if (kind == BG_CHECK_RHS || j == c->array->rows)
        return bg_text_format("F[%ld]", i + 1);
    return bg_text_format("D[%ld,%ld]", i + 1, j + 1);
}

static void
list_entry(const comparison *c, slong i, slong j, const arb_t error)
{
    bg_table *table = c->findings->details;
    const slong row = bg_table_append_row(table);
    arb_t given;
    const arb_srcptr values[] = {given, arb_mat_entry(c->truth, i, j), error};

    arb_init(given);
    bg_field_get_arb(
        given, &c->array->entries[i * c->array->columns + j].field, PREC);
    bg_table_set_cell(table, row, 0, entry_name(c, i, j));
    for (slong k = 0; k < 3; k++)
        bg_table_set_cell(table, row, k + 1,
                          arb_is_finite(values[k])
                              ? bg_decimal_known_digits(
                                    values[k], k < 2 ? 2 * BG_REPORT_DIGITS
                                                     : BG_REPORT_DIGITS)
                              : bg_text_copy("nan"));
    arb_clear(given);
}

/* `sizes` gets the largest true entry of each row, then of each column. */
static void
find_sizes(arb_ptr sizes, const comparison *c)
{
    const bg_array *a = c->array;
    arb_t size;

    arb_init(size);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < a->columns; j++)
        {
            arb_ptr row = sizes + i, column = sizes + a->rows + j;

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
compare_entries(const comparison *c)
{
    static const char *const names[] = {"entry", "given", "expected", "error"};
    const bg_array *a = c->array;
    bg_tally *tally = c->findings->tallies;
    const slong count = a->rows + a->columns, total = a->rows * a->columns;
    arb_ptr sizes = _arb_vec_init(count + 1), threshold = sizes + count;
    slong differing = 0;

    c->findings->rows = a->rows;
    c->findings->details = bg_table_new(0, 4, names);
    find_sizes(sizes, c);
    for (slong k = 0; k < total; k++)
    {
        const slong i = k / a->columns, j = k % a->columns;
        const bg_error *error = c->errors + k;

        if (bg_tally_add(tally, error, a->entries[k].line))
        {
            flint_free(tally->where);
            tally->where = entry_name(c, i, j);
        }
        set_threshold(threshold, c, sizes + i, sizes + a->rows + j);
        if ((error->verdict == BG_NO_VERDICT ? arb_gt(error->size, threshold)
                                             : error->verdict == BG_FAILS) &&
            ++differing <= MOST_LISTED)
            list_entry(c, i, j, error->size);
    }
    if (differing > 0)
        bg_clauses_add(&c->findings->note, "%ld of %ld entries differ%s",
                       differing, total, differing > 1 ? "" : "s");
    _arb_vec_clear(sizes, count + 1);
}

static void
describe(const comparison *c)
{
    char *first = entry_name(c, 0, 0);
    char *last = entry_name(c, c->array->rows - 1,
                            FLINT_MIN(c->array->columns, c->array->rows) - 1);

    bg_clauses_add(&c->findings->judged, "%s to %s%s, in the %s basis", first,
                   last, c->array->columns > c->array->rows ? " and F" : "",
                   bg_basis_names[c->basis]);
    flint_free(first);
    flint_free(last);
}

bg_status
bg_check_entries(bg_inspection *inspection, const bg_array *array,
                 const bg_caption *caption, bg_space space)
{
    comparison c = {.context = inspection->context,
                    .checker = inspection->checker,
                    .space = space,
                    .basis = caption->basis,
                    .array = array};
    bg_status status = bg_findings_new(inspection, &c.findings, caption->kind,
                                       caption->degree, space.degree);

    if (status != BG_OK)
        return status;

    const slong total = array->rows * array->columns;

    c.errors = flint_malloc((size_t) total * sizeof(bg_error));
    for (slong k = 0; k < total; k++)
        arb_init(c.errors[k].size);
    arb_mat_init(c.truth, array->rows, array->columns);
    status = find_errors(&c);
    if (status == BG_OK)
    {
        compare_entries(&c);
        describe(&c);
    }
    for (slong k = 0; k < total; k++)
        arb_clear(c.errors[k].size);
    flint_free(c.errors);
    arb_mat_clear(c.truth);
    return status;
}
