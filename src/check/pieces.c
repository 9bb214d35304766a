/* The Bernoulli coefficients that `solve` prints, by degree and by piece.
   Those of an approximant have true values. The pieces of a solution are the
   solver's choice, so their polynomials are judged by their values. */

#include "base/limits.h"
#include "bernoulli/system.h"
#include "check/columns.h"
#include "check/curve.h"
#include "poly/bernoulli.h"

typedef struct
{
    slong label;
    slong index;      /* that the file gives the last coefficient */
    bool skips;       /* whether the indices pass over a_1 */
    bg_field ends[2]; /* empty if the file gives none */
    bg_array array;
} piece;

bool
bg_holds_pieces(const bg_inspection *inspection)
{
    const bg_scanner *scanner = &inspection->scanner;

    return scanner->caption.kind == BG_CHECK_COEFFICIENTS ||
           (bg_column_named(scanner, BG_COEFFICIENT_NAMES) != BG_NO_COLUMN &&
            bg_column_named(scanner, "i") != BG_NO_COLUMN &&
            (bg_column_named(scanner, "degree from") != BG_NO_COLUMN ||
             (scanner->width == 2 &&
              inspection->checker->reference.degree > 0 &&
              inspection->checker->kind != BG_CHECK_RHS)));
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

static bg_status
refuse(const bg_inspection *inspection, const piece *p, const char *cause)
{
    return bg_fail(inspection->context, BG_BAD_INPUT, "line %ld: the piece %s",
                   p->array.entries->line, cause);
}

/* Lowers `to` to the first end of a piece of the solution past `from`. */
static void
shorten(fmpq_t to, const fmpq_t from, const bg_solution *solution)
{
    fmpq *end = _fmpq_vec_init(2);

    for (slong i = 1; i < solution->view_count; i++)
    {
        arf_get_fmpq(end, arb_midref(solution->views[i].centre));
        arf_get_fmpq(end + 1, arb_midref(solution->views[i].half));
        fmpq_sub(end, end, end + 1);
        if (fmpq_cmp(from, end) < 0 && fmpq_cmp(end, to) < 0)
            fmpq_set(to, end);
    }
    _fmpq_vec_clear(end, 2);
}

/* The error is a polynomial on each part [from, to] that lies in one piece of
   the reference. At 8n + 1 Chebyshev extrema, one of degree n shows its size
   but for a factor 1/cos(pi/16) < 1.02 (Ehlich and Zeller, 1964). */
static bg_status
compare_samples(bg_inspection *inspection, const bg_findings *findings,
                const piece *p)
{
    const bg_array *a = &p->array;
    const slong grid = 1000000000;
    fmpq *ends = _fmpq_vec_init(6), *from = ends + 2, *to = ends + 3,
         *t = ends + 4, *value = ends + 5;
    bg_status status = BG_OK;
    bg_field x = {0}, u = {0};
    bool finite = true;
    fmpq_poly_t sum, term;

    fmpq_poly_init(sum);
    fmpq_poly_init(term);
    for (slong i = 0; i < a->rows && !bg_interrupted(inspection->context); i++)
    {
        finite &= bg_field_get_fmpq(value, &a->entries[i].field);
        bg_bernoulli_polynomial(term, i);
        fmpq_poly_scalar_mul_fmpq(term, term, value);
        fmpq_poly_add(sum, sum, term);
    }
    (void) bg_field_get_fmpq(ends, p->ends);
    (void) bg_field_get_fmpq(ends + 1, p->ends + 1);
    if (fmpq_cmp(ends, ends + 1) >= 0)
        status = refuse(inspection, p, "must end after it starts");
    fmpq_set(from, ends);
    fmpq_set(to, ends);

    /* The first part is the left end alone, which brings the reference. */
    for (slong j = 1, steps = 1;
         status == BG_OK && !fmpq_equal(from, ends + 1); j++)
    {
        const double angle = acos(-1) * (double) j / (double) steps;

        fmpq_set_si(t, lround((double) grid * (1 - cos(angle)) / 2), grid);
        fmpq_sub(value, to, from);
        fmpq_mul(t, t, value);
        fmpq_add(t, t, from);
        set_fraction(&x, t, 0);

        const int side = fmpq_equal(t, ends + 1);
        const bg_field *const fields[] = {
            fmpq_equal(t, ends + side) ? p->ends + side : &x, &u, NULL};

        fmpq_sub(t, t, ends);
        fmpq_sub(value, ends + 1, ends);
        fmpq_div(t, t, value);
        fmpq_poly_evaluate_fmpq(value, sum, t);
        set_fraction(&u, value, a->rounding.digits);
        u.kind = finite ? BG_FIELD_NUMBER : BG_FIELD_NOT_FINITE;
        status = bg_checkpoint(inspection->context, "comparing", -1);
        if (status == BG_OK)
            status = bg_curve_add(findings->curve, fields, a->entries->line);
        if (status != BG_OK || j < steps)
            continue;

        const bg_solution *solution = inspection->checker->reference.solution;

        fmpq_swap(from, to);
        fmpq_set(to, ends + 1);
        if (findings->degree == 0)
            shorten(to, from, solution);
        steps = 8 * FLINT_MAX(a->rows, findings->degree ? findings->degree
                                                        : solution->degree);
        j = 0;
    }
    bg_field_clear(&x);
    bg_field_clear(&u);
    fmpq_poly_clear(sum);
    fmpq_poly_clear(term);
    _fmpq_vec_clear(ends, 6);
    return status;
}

static void
take_whole_interval(piece *p, bg_interval *interval)
{
    fmpq_t end;

    fmpq_init(end);
    bg_interval_set_prec(interval,
                         256 + bg_bits_for_digits(p->array.rounding.digits));
    for (int side = 0; side < 2; side++)
    {
        arf_get_fmpq(end, arb_midref(interval->ends[side]));
        set_fraction(p->ends + side, end, 0);
    }
    fmpq_clear(end);
}

static bg_status
compare_piece(bg_inspection *inspection, piece *p)
{
    const slong degree = bg_inspection_degree(inspection, p->label);
    bg_findings *findings;
    bg_space space;

    if (degree == BG_LEFT_OUT)
        return BG_OK;
    if (p->ends[0].kind == BG_FIELD_EMPTY && p->ends[1].kind == BG_FIELD_EMPTY)
        take_whole_interval(p, &inspection->interval);
    if (p->ends[0].kind != BG_FIELD_NUMBER ||
        p->ends[1].kind != BG_FIELD_NUMBER)
        return refuse(inspection, p, "needs two finite ends");

    const double from = bg_field_position(&inspection->interval, p->ends),
                 to = bg_field_position(&inspection->interval, p->ends + 1);
    const double rounding = 1e-4; /* of printed ends */
    const bool whole = degree > 0 && fmax(fabs(from), fabs(to - 1)) < rounding;

    if (p->skips && !(whole && p->index == degree &&
                      bg_study_space(inspection->context, &space,
                                     inspection->checker->problem, degree,
                                     BG_BERNOULLI) == BG_OK &&
                      space.dirichlet[1]))
        return refuse(inspection, p, "lacks i = 1; give every coefficient");
    if (whole)
        return bg_check_shaped(
            inspection, &p->array,
            (bg_caption){.kind = BG_CHECK_COEFFICIENTS,
                         .degree = p->label,
                         .has_basis = inspection->scanner.caption.has_basis});

    const bg_status status = bg_curve_find(inspection, &findings, p->label);

    if (status != BG_OK)
        return status;
    if (from > fmax(findings->reach, rounding))
        bg_clauses_add(&findings->note, "the piece at line %ld follows a gap",
                       p->array.entries->line);
    findings->reach = to;
    bg_clauses_add(&findings->judged,
                   "the Bernoulli sums at Chebyshev points, between which the "
                   "error is at most 2%% larger");
    return compare_samples(inspection, findings, p);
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

    if (column != BG_NO_COLUMN &&
        (column >= scanner->row.count ||
         !bg_field_get_integer(&p->index, scanner->row.fields + column) ||
         p->index <= before || p->index > FLINT_MAX(before + 1, 2)))
        return bg_fail(
            context, BG_BAD_INPUT,
            "line %ld: i is out of turn; give every coefficient, in order",
            scanner->line);
    p->skips = before > 0 ? p->skips : p->index == 2 && column != BG_NO_COLUMN;
    return BG_OK;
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
