#include "bernoulli/moment_sum.h"

#include "poly/legendre.h"
#include "poly/model.h"

void
bg_moment_sum_init(bg_moment_sum *sum, slong length, slong prec)
{
    *sum = (bg_moment_sum){.length = length, .prec = prec};
    arb_poly_init(sum->whole);
}

void
bg_moment_sum_clear(bg_moment_sum *sum)
{
    arb_poly_clear(sum->whole);
    if (sum->chebyshev != NULL)
        _arb_vec_clear(sum->chebyshev, sum->length);
}

void
bg_moment_sum_add_integrals(bg_moment_sum *sum, arb_srcptr integrals)
{
    if (sum->chebyshev == NULL)
        sum->chebyshev = _arb_vec_init(sum->length);
    _arb_vec_add(sum->chebyshev, sum->chebyshev, integrals, sum->length,
                 sum->prec);
}

/* The precision at which rounding is small beside the model's own error. */
static slong
useful_precision(const arb_poly_t model, slong prec)
{
    mag_t ratio, radius;

    mag_init(ratio);
    mag_init(radius);
    bg_model_norm(ratio, model);
    bg_model_radius(radius, model);
    mag_div(ratio, ratio, radius);
    if (!mag_is_zero(ratio) && mag_cmp_2exp_si(ratio, prec - 16) < 0)
        prec = 16 + MAG_EXP(ratio);
    mag_clear(ratio);
    mag_clear(radius);
    return prec;
}

static void
add_scaled_moments(bg_moment_sum *sum, const arb_poly_t model,
                   const arb_t scale, const arb_t centre, const arb_t half)
{
    arb_ptr integrals = _arb_vec_init(sum->length);

    bg_model_moments(integrals, sum->length, model, centre, half,
                     useful_precision(model, sum->prec));
    _arb_vec_scalar_mul(integrals, integrals, sum->length, scale, sum->prec);
    bg_moment_sum_add_integrals(sum, integrals);
    _arb_vec_clear(integrals, sum->length);
}

void
bg_moment_sum_add_model(bg_moment_sum *sum, const arb_poly_t model,
                        const arb_t centre, const arb_t half)
{
    if (arb_is_one(half))
        arb_poly_add(sum->whole, sum->whole, model, sum->prec);
    else if (model->length > 0)
        add_scaled_moments(sum, model, half, centre, half);
}

void
bg_moment_sum_add_delta(bg_moment_sum *sum, const arb_t weight, const arb_t t)
{
    arb_poly_t mean;
    arb_t zero;

    arb_poly_init(mean);
    arb_init(zero);
    arb_poly_one(mean);
    arb_poly_scalar_mul_2exp_si(mean, mean, -1);
    add_scaled_moments(sum, mean, weight, t, zero);
    arb_poly_clear(mean);
    arb_clear(zero);
}

/* The integral of P_k^2 is 2/(2k + 1). */
static void
series_moments(arb_poly_t head, const arb_poly_t series, slong length,
               slong prec)
{
    bg_chebyshev_to_legendre(head, series, length, prec);
    for (slong k = 0; k < head->length; k++)
    {
        arb_div_si(head->coeffs + k, head->coeffs + k, 2 * k + 1, prec);
        arb_mul_2exp_si(head->coeffs + k, head->coeffs + k, 1);
    }
}

/* A model's error is a function, which has a share in every moment. */
static void
model_moments(bg_moments *moments, bg_moment_sum *sum, const mag_t tolerance)
{
    arb_poly_struct *model = sum->whole;
    slong prec;

    mag_mul_2exp_si(moments->tail, tolerance, -3);
    bg_model_trim(model, moments->tail);
    prec = useful_precision(model, sum->prec);
    bg_model_radius(moments->tail, model);
    mag_mul_2exp_si(moments->tail, moments->tail, 1);
    bg_model_drop_radii(model);
    series_moments(moments->head, model, sum->length, prec);
}

void
bg_moment_sum_finish(bg_moments *moments, bg_moment_sum *sum,
                     mag_srcptr tolerance)
{
    arb_poly_struct *head = moments->head;

    moments->unproven = sum->unproven;
    mag_zero(moments->tail);
    if (tolerance == NULL)
        series_moments(head, sum->whole, sum->length, sum->prec);
    else
        model_moments(moments, sum, tolerance);
    if (sum->chebyshev != NULL)
    {
        bg_chebyshev_to_legendre_moments(sum->chebyshev, sum->length,
                                         sum->prec);
        bg_poly_pad(head, sum->length);
        _arb_vec_add(head->coeffs, head->coeffs, sum->chebyshev, sum->length,
                     sum->prec);
    }
    for (slong k = 0; k < head->length; k++)
        arb_add_error_mag(head->coeffs + k, moments->tail);
    _arb_poly_normalise(head);
}
