/* The Bernoulli coefficients that `solve` prints, by degree and by piece.
   Those of an approximant have true values. The pieces of a solution are the
   solver's choice, so their polynomials are judged by their values. */

#include "base/limits.h"
#include "check/columns.h"
#include "check/curve.h"
#include "poly/bernoulli.h"

typedef struct
{
    slong label;
    slong index;      /* that the file gives the last coefficient */
    bg_field ends[2]; /* empty if the file gives none */
    bg_array array;
} piece;

bool
bg_holds_pieces(const bg_scanner *scanner)
{
    return scanner->caption.kind == BG_CHECK_COEFFICIENTS ||
           (bg_column_named(scanner, BG_COEFFICIENT_NAMES) != BG_NO_COLUMN &&
            bg_column_named(scanner, "i") != BG_NO_COLUMN &&
            bg_column_named(scanner, "degree from") != BG_NO_COLUMN);
}

static void
set_fraction(bg_field *field, const fmpq_t value, slong digits)
{
    field->kind = BG_FIELD_NUMBER;
    field->fraction = true;
    field->digits = digits;
    fmpz_set(field->numerator, fmpq_numref(value));
    fmpz_set(field->denominator, fmpq_denref(value));
}

/* False if a coefficient is not finite. */
static bool
sum_polynomial(fmpq_poly_t sum, const bg_context *context, const bg_array *a)
{
    bool finite = true;
    fmpq_poly_t term;
    fmpq_t coefficient;

    fmpq_poly_init(term);
    fmpq_init(coefficient);
    for (slong i = 0; i < a->rows && finite && !bg_interrupted(context); i++)
    {
        finite = bg_field_get_fmpq(coefficient, &a->entries[i].field);
        bg_bernoulli_polynomial(term, i);
        fmpq_poly_scalar_mul_fmpq(term, term, coefficient);
        fmpq_poly_add(sum, sum, term);
    }
    fmpq_clear(coefficient);
    fmpq_poly_clear(term);
    return finite;
}

/* At twice as many points as there are coefficients. */
static bg_status
compare_samples(bg_inspection *inspection, bg_curve *curve, const piece *p)
{
    const slong steps = 2 * p->array.rows;
    fmpq *ends = _fmpq_vec_init(4), *t = ends + 2, *value = ends + 3;
    bg_status status = BG_OK;
    fmpq_poly_t sum;
    bg_field x = {0}, u = {0};

    fmpq_poly_init(sum);
    (void) bg_field_get_fmpq(ends, p->ends);
    (void) bg_field_get_fmpq(ends + 1, p->ends + 1);
    fmpq_sub(ends + 1, ends + 1, ends);

    const bool finite = sum_polynomial(sum, inspection->context, &p->array);

    for (slong j = 0; j <= steps && status == BG_OK; j++)
    {
        const bg_field *const fields[] = {j % steps ? &x : p->ends + j / steps,
                                          &u, NULL};

        fmpq_set_si(t, j, (ulong) steps);
        fmpq_poly_evaluate_fmpq(value, sum, t);
        set_fraction(&u, value, p->array.entries->field.digits);
        u.kind = finite ? BG_FIELD_NUMBER : BG_FIELD_NOT_FINITE;
        fmpq_set(value, ends);
        fmpq_addmul(value, t, ends + 1);
        set_fraction(&x, value, 0);
        status = bg_checkpoint(inspection->context, "comparing", -1);
        if (status == BG_OK)
            status = bg_curve_add(curve, fields, p->array.entries->line);
    }
    bg_field_clear(&x);
    bg_field_clear(&u);
    fmpq_poly_clear(sum);
    _fmpq_vec_clear(ends, 4);
    return status;
}

/* Printed ends are rounded. */
static bool
is_whole_interval(const piece *p, const bg_interval *interval)
{
    return fabs(bg_field_position(interval, p->ends)) < 1e-4 &&
           fabs(bg_field_position(interval, p->ends + 1) - 1) < 1e-4;
}

static void
take_whole_interval(piece *p, const bg_problem *problem)
{
    bg_interval interval;
    fmpq_t end;

    fmpq_init(end);
    bg_interval_init(&interval, problem);
    bg_interval_set_prec(&interval,
                         interval.prec +
                             bg_bits_for_digits(p->array.rounding.digits));
    for (int side = 0; side < 2; side++)
    {
        arf_get_fmpq(end, arb_midref(interval.ends[side]));
        set_fraction(p->ends + side, end, 0);
    }
    bg_interval_clear(&interval);
    fmpq_clear(end);
}

static bg_status
compare_piece(bg_inspection *inspection, piece *p)
{
    const slong degree = bg_inspection_degree(inspection, p->label);
    bg_findings *findings;

    if (degree == BG_LEFT_OUT)
        return BG_OK;
    if (degree == 0 && p->ends->kind == BG_FIELD_EMPTY)
        take_whole_interval(p, inspection->checker->problem);
    if (p->ends[0].kind != BG_FIELD_NUMBER ||
        p->ends[1].kind != BG_FIELD_NUMBER ||
        (degree > 0 && is_whole_interval(p, &inspection->interval)))
        return bg_check_shaped(
            inspection, &p->array,
            (bg_caption){.kind = BG_CHECK_COEFFICIENTS,
                         .degree = p->label,
                         .has_basis = inspection->scanner.caption.has_basis});

    const bg_status status = bg_curve_find(inspection, &findings, p->label);

    if (status != BG_OK)
        return status;
    bg_clauses_add(&findings->judged,
                   "the coefficients, by the values of their "
                   "polynomials");
    return compare_samples(inspection, findings->curve, p);
}

static bool
is_same(const bg_field *a, const bg_field *b)
{
    return a->kind == b->kind && a->place == b->place &&
           fmpz_equal(a->numerator, b->numerator) &&
           (!a->fraction || fmpz_equal(a->denominator, b->denominator));
}

/* Coefficients are taken by their place, so an index must agree with that. The
   unknowns alone may lack a_0, a_1 or both. */
static bg_status
take_index(bg_context *context, piece *p, const bg_scanner *scanner,
           slong column)
{
    const slong before = p->array.rows > 0 ? p->index : -1;

    if (column == BG_NO_COLUMN ||
        !bg_field_get_integer(&p->index, scanner->row.fields + column) ||
        (p->index > before && p->index <= FLINT_MAX(before + 1, 2)))
        return BG_OK;
    return bg_fail(
        context, BG_BAD_INPUT,
        "line %ld: i = %ld is out of turn; give every coefficient, in order",
        scanner->line, p->index);
}

/* `columns` are those of the coefficients, their degree, the two ends and the
 * index. A row that starts another piece has the one before compared. */
static bg_status
take_row(bg_inspection *inspection, piece *p, const slong columns[5])
{
    bg_context *context = inspection->context;
    bg_scanner *scanner = &inspection->scanner;
    const bg_field *ends[2] = {p->ends, p->ends + 1};
    slong label = p->label;
    bg_status status = bg_column_degree(context, &label, scanner, columns[1]);

    for (int side = 0; side < 2 && status == BG_OK; side++)
        if (columns[2 + side] != BG_NO_COLUMN)
            status = bg_scanner_number(context, ends + side, scanner,
                                       columns[2 + side]);
    if (status == BG_OK && p->array.rows > 0 &&
        (label != p->label || !is_same(ends[0], p->ends) ||
         !is_same(ends[1], p->ends + 1)))
    {
        status = compare_piece(inspection, p);
        bg_array_clear(&p->array);
    }
    p->label = label;
    for (int side = 0; side < 2; side++)
        if (ends[side] != p->ends + side)
            bg_field_set(p->ends + side, ends[side]);
    if (status == BG_OK)
        status = take_index(context, p, scanner, columns[4]);
    return status == BG_OK
               ? bg_array_append(context, &p->array, scanner, columns, 1,
                                 BG_MAX_STUDY_DEGREE + 1)
               : status;
}

bg_status
bg_check_pieces(bg_inspection *inspection)
{
    bg_scanner *scanner = &inspection->scanner;
    slong columns[] = {
        bg_column_named(scanner, BG_COEFFICIENT_NAMES),
        bg_column_named(scanner, "degree"), bg_column_named(scanner, "from"),
        bg_column_named(scanner, "to"), bg_column_named(scanner, "i")};
    piece p = {.label = scanner->caption.degree};
    bg_status status = BG_OK;

    if (columns[0] == BG_NO_COLUMN)
        columns[0] = scanner->width - 1;
    bg_columns_leave_out(scanner, columns, 5);
    for (int side = 0; side < 2; side++)
        if (scanner->caption.ends[side] != NULL)
            bg_field_read(p.ends + side, scanner->caption.ends[side]);
    while (bg_scanner_next_row(inspection->context, &status, scanner))
        status = take_row(inspection, &p, columns);
    if (status == BG_OK)
        status = compare_piece(inspection, &p);
    bg_array_clear(&p.array);
    bg_field_clear(p.ends);
    bg_field_clear(p.ends + 1);
    return status;
}
