/* What a digit means: the places to which a solution is printed, and whether
   its error bounds allow them. */

#include "base/text.h"
#include "poly/bernoulli.h"
#include "poly/model.h"
#include "poly/peak.h"
#include "solve/solution.h"

enum
{
    /* A function that stays hidden in its error after this many extra bits,
       which span the range of a double, is printed as zero. */
    ZERO_AFTER_BITS = 1100
};

static const double LOG2_10 = 3.321928094887363;

static slong
magnitude(const arb_t x)
{
    return arf_abs_bound_lt_2exp_si(arb_midref(x));
}

/* The bits that evaluation needs, so as to lose nothing that was computed. */
static slong
evaluation_precision(const bg_solution *solution)
{
    slong prec = bg_bits_for_digits(solution->digits);

    for (slong i = 0; i < solution->function.count; i++)
    {
        const arb_poly_struct *series = solution->function.pieces[i].series;

        prec = FLINT_MAX(prec, _arb_vec_bits(series->coeffs, series->length));
    }
    return prec + 32 + 4 * (slong) FLINT_BIT_COUNT((ulong) solution->degree);
}

static void
build_views(bg_solution *solution)
{
    const slong prec = evaluation_precision(solution);

    bg_solution_drop_views(solution);
    solution->view_count = solution->function.count;
    solution->views =
        flint_malloc((size_t) solution->view_count * sizeof(bg_piece_view));
    solution->prec = solution->point_prec = prec;
    for (slong i = 0; i < solution->view_count; i++)
    {
        const bg_piece *piece = solution->function.pieces + i;
        bg_piece_view *view = solution->views + i;

        arb_init(view->centre);
        arb_init(view->half);
        arb_poly_init(view->slope);
        bg_span_geometry(view->centre, view->half, &piece->span,
                         solution->problem, prec);
        bg_chebyshev_derivative(view->slope, piece->series, prec);
        arb_poly_scalar_div(view->slope, view->slope, view->half, prec);
        if (!arf_is_zero(arb_midref(view->centre)))
            solution->point_prec = FLINT_MAX(solution->point_prec,
                                             prec + magnitude(view->centre) -
                                                 magnitude(view->half));
    }
}

/* A value of |u| or |u'| close to the largest, rounded up so that a peak of
   exactly 1 is not taken for 0.99... */
static void
find_scale(arf_t scale, const bg_solution *solution, int order)
{
    arb_t t, value;
    arf_t upper;

    arb_init(t);
    arb_init(value);
    arf_init(upper);
    arf_zero(scale);
    for (slong i = 0; i < solution->view_count; i++)
    {
        const arb_poly_struct *series =
            order == 0 ? solution->function.pieces[i].series
                       : solution->views[i].slope;

        arb_set_d(t, bg_chebyshev_peak_place(series));
        bg_model_eval(value, series, t, solution->prec);
        arb_add_error_mag(value, solution->error[order]);
        arb_get_abs_ubound_arf(upper, value, solution->prec);
        arf_max(scale, scale, upper);
    }
    arb_clear(t);
    arb_clear(value);
    arf_clear(upper);
}

void
bg_solution_allowance(mag_t allowance, const bg_solution *solution, int order)
{
    mag_set_ui_2exp_si(
        allowance, 1,
        (slong) floor(LOG2_10 * (double) solution->place[order]) - 3);
}

/* The bits by which `error` exceeds a quarter of 10^place. */
static slong
excess_bits(const mag_t error, slong place)
{
    if (mag_is_zero(error))
        return 0;
    if (mag_cmp_2exp_si(error, 1L << 40) > 0)
        return 64;

    const double excess =
        (double) fmpz_get_si(MAG_EXPREF(error)) + 2 - LOG2_10 * (double) place;

    return excess > 0 ? (slong) ceil(excess) : 0;
}

static slong
choose_place(bg_solution *solution, int order, slong spent)
{
    mag_srcptr error = solution->error[order];
    slong missing = 0;
    arf_t scale, noise;

    arf_init(scale);
    arf_init(noise);
    find_scale(scale, solution, order);
    arf_set_mag(noise, error);
    arf_mul_2exp_si(noise, noise, 2);
    if (arf_is_finite(scale) && arf_cmp(scale, noise) > 0)
    {
        const slong exponent = bg_decimal_exponent(scale);

        solution->place[order] = exponent + 1 - solution->digits;
        solution->notation[order] = bg_decimal_notation(exponent);
    }
    else
    {
        solution->place[order] =
            order == 0 ? 1 - solution->digits : solution->place[0];
        solution->notation[order] =
            order == 0 ? BG_POSITIONAL : solution->notation[0];
        if (!arf_is_zero(scale) && spent < ZERO_AFTER_BITS)
            missing = FLINT_MIN(ZERO_AFTER_BITS - spent, 128 + 2 * spent);
    }
    arf_clear(scale);
    arf_clear(noise);
    return FLINT_MAX(missing, excess_bits(error, solution->place[order]));
}

slong
bg_solution_coefficient_place(const bg_solution *solution, slong index,
                              slong degree)
{
    mag_t bound;

    /* The terms add up, and differentiation may magnify each by its index. */
    mag_init(bound);
    bg_bernoulli_bound(bound, index);
    mag_mul_ui(bound, bound, (ulong) (8 * (degree + 1) * (degree + 1)));

    const double bits = (double) fmpz_get_si(MAG_EXPREF(bound));

    mag_clear(bound);
    return solution->place[0] - (slong) ceil(bits / LOG2_10);
}

void
bg_solution_coefficient_error(mag_t error, const bg_solution *solution,
                              slong index)
{
    /* Only an approximant has true coefficients besides the computed ones. */
    if (solution->certainty == BG_EXACT ||
        solution->function.pieces[0].span.segment != BG_WHOLE_INTERVAL)
        mag_zero(error);
    else
    {
        bg_bernoulli_sensitivity(error, index, solution->degree);
        mag_mul(error, error, solution->error[0]);
    }
}

static slong
coefficients_missing_bits(const bg_solution *solution)
{
    slong missing = 0;
    mag_t error;

    mag_init(error);
    for (slong i = 0; solution->has_coefficients && i <= solution->degree; i++)
    {
        bg_solution_coefficient_error(error, solution, i);

        const slong excess = excess_bits(
            error,
            bg_solution_coefficient_place(solution, i, solution->degree));

        missing = FLINT_MAX(missing, excess);
    }
    mag_clear(error);
    return missing;
}

slong
bg_solution_finish(bg_solution *solution, slong spent)
{
    static const char *const bound_keys[] = {"error_bound", "du_error_bound"};
    slong missing = 0;

    build_views(solution);
    bg_solution_annotate(solution, "status",
                         bg_text_copy(bg_certainty_name(solution->certainty)));
    for (int order = 0; order < 2; order++)
    {
        const slong bits = choose_place(solution, order, spent);

        missing = FLINT_MAX(missing, bits);
        bg_solution_annotate(solution, bound_keys[order],
                             solution->certainty == BG_EXACT
                                 ? bg_text_copy("0")
                                 : bg_decimal_bound(solution->error[order]));
    }

    const slong bits = coefficients_missing_bits(solution);

    return FLINT_MAX(missing, bits);
}
