#include "bernoulli/reference.h"

#include "base/limits.h"
#include "poly/model.h"
#include "poly/peak.h"

void
bg_reference_clear(bg_reference *reference)
{
    bg_solution_free(reference->solution);
}

bg_status
bg_reference_require(bg_context *context, bg_reference *reference,
                     slong digits)
{
    bg_context own = *context;
    const slong known = reference->solution ? reference->solution->digits : 0;
    bg_solution *solution;
    bg_status status;

    if (known >= FLINT_MIN(digits, BG_MAX_DIGITS))
        return BG_OK;
    own.options.digits =
        FLINT_MIN(FLINT_MAX(digits, known + known / 2), BG_MAX_DIGITS);
    own.options.rational = own.options.coefficients = false;
    if (reference->degree > 0)
        status = bg_solve_degree(&own, &solution, reference->problem,
                                 reference->degree);
    else
    {
        own.options.iteration = BG_NEWTON;
        own.options.iterations = -1;
        status = bg_solve(&own, &solution, reference->problem);
    }
    if (status == BG_OK)
    {
        bg_solution_free(reference->solution);
        reference->solution = solution;
    }
    return status;
}

/* The series less the solution, on one piece. */
static void
set_difference(arb_poly_t difference, const bg_solution *solution, slong piece,
               const arb_poly_t series)
{
    const bg_span whole = {.segment = BG_WHOLE_INTERVAL};
    const bg_piece_view *view = solution->views + piece;
    const slong prec = solution->point_prec;
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    bg_span_geometry(centre, half, &whole, solution->problem, prec);
    arb_sub(centre, view->centre, centre, prec);
    arb_div(centre, centre, half, prec);
    arb_div(half, view->half, half, prec);
    if (solution->view_count == 1)
        arb_poly_set(difference, series);
    else
        bg_model_restrict(difference, series, centre, half, solution->prec);
    arb_poly_sub(difference, difference,
                 solution->function.pieces[piece].series, solution->prec);
    arb_clear(centre);
    arb_clear(half);
}

void
bg_reference_distance(arb_t distance, const bg_reference *reference,
                      const arb_poly_t series, slong bits)
{
    const bg_solution *solution = reference->solution;
    arb_poly_t difference;
    mag_t size;
    arf_t peak;

    arb_poly_init(difference);
    mag_init(size);
    arf_init(peak);
    arb_zero(distance);
    for (slong i = 0; i < solution->view_count; i++)
    {
        set_difference(difference, solution, i, series);
        bg_model_radius(size, difference);
        mag_max(arb_radref(distance), arb_radref(distance), size);
        bg_model_norm(size, difference);
        if (arf_cmpabs_mag(arb_midref(distance), size) >= 0)
            continue;
        bg_chebyshev_peak(peak, difference, bits);
        arf_max(arb_midref(distance), arb_midref(distance), peak);
    }
    arb_add_error_mag(distance, solution->error[0]);
    arf_mul_2exp_si(peak, arb_midref(distance), -bits);
    arb_add_error_arf(distance, peak);
    arb_poly_clear(difference);
    mag_clear(size);
    arf_clear(peak);
}
