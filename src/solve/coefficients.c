/* The tables of the pieces, and of a piece's Bernoulli coefficients. */

#include "base/table.h"
#include "base/text.h"
#include "poly/bernoulli.h"
#include "solve/solution.h"

static bg_status
exact_coefficients(bg_context *context, fmpq *coefficients, slong length,
                   const bg_solution *solution, slong piece)
{
    if (solution->certainty == BG_EXACT)
        return bg_bernoulli_from_legendre(context, coefficients, length,
                                          solution->legendre);

    const arb_poly_struct *series = solution->function.pieces[piece].series;
    fmpq_poly_t chebyshev;
    fmpq_t entry;

    fmpq_poly_init(chebyshev);
    fmpq_init(entry);
    for (slong k = series->length - 1; k >= 0; k--)
    {
        arf_get_fmpq(entry, arb_midref(series->coeffs + k));
        fmpq_poly_set_coeff_fmpq(chebyshev, k, entry);
    }

    const bg_status status =
        bg_bernoulli_from_chebyshev(context, coefficients, length, chebyshev);

    fmpq_poly_clear(chebyshev);
    fmpq_clear(entry);
    return status;
}

static char *
print_coefficient(const bg_solution *solution, const fmpq_t coefficient,
                  slong index, slong degree)
{
    const slong place = bg_solution_coefficient_place(solution, index, degree);
    const slong size = (slong) fmpz_bits(fmpq_numref(coefficient)) -
                       (slong) fmpz_bits(fmpq_denref(coefficient));
    const slong bits = size - bg_bits_for_digits(place);
    arb_t value;
    mag_t error;

    arb_init(value);
    mag_init(error);
    arb_set_fmpq(value, coefficient, FLINT_MAX(bits, 0) + 32);
    bg_solution_coefficient_error(error, solution, index);
    arb_add_error_mag(value, error);

    char *text = arb_is_zero(value)
                     ? bg_text_copy("0")
                     : bg_decimal_at_place(value, place, BG_SCIENTIFIC);

    arb_clear(value);
    mag_clear(error);
    return text;
}

/* An end of a piece, to enough digits that t can be formed from it. */
static char *
print_end(const bg_solution *solution, slong piece, int side)
{
    const bg_piece_view *view = solution->views + piece;
    const slong width = bg_decimal_exponent(arb_midref(view->half));
    const slong guard = (slong) FLINT_BIT_COUNT((ulong) solution->degree) + 1;
    arb_t end;

    arb_init(end);
    arb_set(end, view->centre);
    arb_addmul_si(end, view->half, side, solution->point_prec);

    const slong exponent =
        arb_contains_zero(end) ? width : bg_decimal_exponent(arb_midref(end));
    char *text =
        arb_is_zero(end)
            ? bg_text_copy("0")
            : bg_decimal_at_place(end, width - solution->digits - guard,
                                  bg_decimal_notation(exponent));

    arb_clear(end);
    return text;
}

/* The left (side 0) or right (side 1) end of a piece. */
static char *
spell_end(const bg_solution *solution, slong piece, int side, bool rational)
{
    const bg_problem *problem = solution->problem;

    if (!rational)
        return print_end(solution, piece, 2 * side - 1);
    return bg_decimal_fraction(bg_graph_rational(
        &problem->graph, side == 0 ? problem->left : problem->right));
}

static slong
piece_degree(const bg_solution *solution, slong piece)
{
    if (solution->function.count == 1)
        return solution->degree;
    return FLINT_MAX(1, solution->function.pieces[piece].series->length - 1);
}

bg_status
bg_solution_mesh(bg_context *context, bg_table **table,
                 const bg_solution *solution)
{
    static const char *const names[] = {"from", "to", "degree"};
    const bool rational =
        context->options.rational && solution->certainty == BG_EXACT;

    *table = bg_table_new(solution->function.count, 3, names);
    for (slong piece = 0; piece < solution->function.count; piece++)
    {
        for (int side = 0; side < 2; side++)
            bg_table_set_cell(*table, piece, side,
                              spell_end(solution, piece, side, rational));
        bg_table_set_cell(
            *table, piece, 2,
            bg_text_format("%ld", piece_degree(solution, piece)));
    }
    return BG_OK;
}

static bg_status
check_request(bg_context *context, const bg_solution *solution, slong piece)
{
    if (piece < 0 || piece >= solution->function.count)
        return bg_fail(context, BG_BAD_INPUT,
                       "there is no piece %ld: they run from 0 to %ld", piece,
                       solution->function.count - 1);
    if (!solution->has_coefficients)
        return bg_fail(context, BG_BAD_INPUT,
                       "the solution was computed without BG_COEFFICIENTS");
    if (context->options.rational && solution->certainty != BG_EXACT)
        return bg_fail(context, BG_BAD_INPUT,
                       "only a solution whose status is exact has fractions");
    return BG_OK;
}

bg_status
bg_solution_coefficients(bg_context *context, bg_table **table,
                         const bg_solution *solution, long piece)
{
    static const char *const names[] = {"a"};
    const bool rational = context->options.rational;
    bg_status status = check_request(context, solution, piece);

    *table = NULL;
    if (status != BG_OK)
        return status;

    const slong length = piece_degree(solution, piece) + 1;
    fmpq *coefficients = _fmpq_vec_init(length);
    bg_table *result = bg_table_new(length, 1, names);

    bg_table_set_property(result, "from",
                          spell_end(solution, piece, 0, rational));
    bg_table_set_property(result, "to",
                          spell_end(solution, piece, 1, rational));
    status =
        exact_coefficients(context, coefficients, length, solution, piece);
    for (slong i = 0; status == BG_OK && i < length; i++)
    {
        bg_table_set_cell(result, i, 0,
                          rational
                              ? bg_decimal_fraction(coefficients + i)
                              : print_coefficient(solution, coefficients + i,
                                                  i, length - 1));
        if (bg_table_cell(result, i, 0) == NULL)
            status = bg_fail(context, BG_LIMIT,
                             "coefficient %ld needs more digits than the "
                             "precision limit allows",
                             i);
    }
    _fmpq_vec_clear(coefficients, length);
    if (status == BG_OK)
        *table = result;
    else
        bg_table_free(result);
    return status;
}
