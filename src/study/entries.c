/* Comparing coefficients, D or F with the reference, entry by entry. */

#include "base/table.h"
#include "base/text.h"
#include "solve/degree.h"
#include "study/array.h"
#include "study/checker.h"
#include "study/columns.h"
#include "study/system.h"

enum
{
    PREC = 64,
    MOST_LISTED = 100,
    TRUSTED_DIGITS =
        10 /* without a tolerance, smaller differences are noise */
};

static const char COEFFICIENT_NAMES[] = "a a_i coefficient coefficients coef";
static const char RHS_NAMES[] = "F rhs b";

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

static slong
vector_column(const bg_scanner *scanner)
{
    const slong column = bg_column_named(scanner, COEFFICIENT_NAMES);

    return column != BG_NO_COLUMN ? column
                                  : bg_column_named(scanner, RHS_NAMES);
}

bool
bg_looks_like_array(const bg_checker *checker, bg_scanner *scanner)
{
    const slong degree = checker->reference.degree;
    const slong rows = scanner->sample_count - scanner->first_row;

    if (scanner->banner != NULL)
        return true;
    if (degree == 0 || checker->columns != NULL ||
        bg_column_named(scanner, checker->problem->variable_name) !=
            BG_NO_COLUMN)
        return false;
    return scanner->width == 1 || vector_column(scanner) != BG_NO_COLUMN ||
           (FLINT_ABS(scanner->width - degree) <= 2 &&
            (scanner->width > 3 || bg_scanner_name(scanner, 0)[0] == 'B' ||
             (rows == scanner->width && rows > 2)));
}

/* A matrix may have a column of labels, and a vector one of indices. */
static bg_status
read_array(comparison *c, bg_scanner *scanner)
{
    const slong size = bg_space_size(c->space), most = c->space.degree + 2;
    const bg_check_kind kind = c->findings->kind;
    slong first = 0, count = scanner->width, cursor = 0;
    bg_status status = BG_OK;

    if (c->checker->columns != NULL)
    {
        status = bg_columns_parse(c->context, &first, 1, 1, scanner,
                                  c->checker->columns);
        count = 1;
    }
    else if (bg_column_named(scanner, COEFFICIENT_NAMES) != BG_NO_COLUMN ||
             (kind == BG_CHECK_RHS && vector_column(scanner) != BG_NO_COLUMN))
    {
        first = vector_column(scanner);
        count = 1;
    }
    else if (count > 1 && bg_scanner_peek(scanner, &cursor) &&
             (!bg_field_is_numeric(scanner->row.fields) ||
              (count != size &&
               scanner->sample_count - scanner->first_row > 1 &&
               bg_column_is_index(scanner, 0))))
    {
        first = 1;
        count--;
    }
    if (kind == BG_CHECK_ANY && count == 1 && first == vector_column(scanner))
        c->findings->kind =
            first == bg_column_named(scanner, COEFFICIENT_NAMES)
                ? BG_CHECK_COEFFICIENTS
                : BG_CHECK_RHS;
    if (status != BG_OK)
        return status;
    return bg_array_init(c->context, &c->array, scanner, first, count, most);
}

/* Decides the kind by the shape. All degree + 1 coefficients hold the lift. */
static bg_status
classify(comparison *c, bool market)
{
    const slong size = bg_space_size(c->space), all = c->space.degree + 1;
    bg_check_kind *kind = &c->findings->kind;
    bg_array *a = &c->array;

    if (a->rows == 1 && size > 1 && *kind != BG_CHECK_MATRIX)
    {
        a->rows = a->columns;
        a->columns = 1;
    }
    if (*kind == BG_CHECK_ANY && a->columns > 1)
        *kind = BG_CHECK_MATRIX;
    else if (*kind == BG_CHECK_ANY && (a->rows != size || market))
        *kind = a->rows == size ? BG_CHECK_RHS : BG_CHECK_COEFFICIENTS;
    else if (*kind == BG_CHECK_ANY)
        return bg_fail(c->context, BG_BAD_INPUT,
                       "%ld numbers are ambiguous: they may be the "
                       "coefficients or the vector F; say which, as in --kind "
                       "rhs",
                       size);
    if (*kind == BG_CHECK_COEFFICIENTS && a->rows == all && a->columns == 1)
        c->space.dirichlet[0] = c->space.dirichlet[1] = false;
    else if (a->rows != size ||
             (*kind == BG_CHECK_MATRIX
                  ? a->columns < size || a->columns > size + 1
                  : a->columns != 1))
        return bg_fail(c->context, BG_BAD_INPUT,
                       "the file holds %ld by %ld numbers; at degree %ld, D "
                       "has %ld by %ld, F has %ld, and there are %ld "
                       "coefficients",
                       a->rows, a->columns, c->space.degree, size, size, size,
                       all);
    return BG_OK;
}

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
    if (status == BG_OK && unproven != NULL &&
        c->context->options.proof == BG_PROOF_REQUIRE)
        return bg_fail(c->context, BG_NO_PROOF, "no proof: %s", unproven);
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
    const bg_resolution relative = {1, 1 - digits, 2 - digits};
    const bg_resolution absolute = {!short_numbers, printed->place,
                                    printed->place + 1};
    arb_t size;

    arb_set(threshold, c->checker->tolerance);
    if (arb_is_finite(threshold))
        return;
    arb_init(size);
    arb_min(size, row_size, column_size, PREC);
    arb_zero(threshold);
    bg_resolution_unit(arb_radref(threshold), &relative);
    arb_mul(threshold, threshold, size, PREC);
    bg_resolution_unit(arb_radref(size), &absolute);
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
        status = read_array(&c, scanner);
    if (status == BG_OK)
        status = classify(&c, scanner->banner != NULL);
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
