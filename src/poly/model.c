/* Values and bounds of Chebyshev models (Lemmas 1 and 2). */

#include "poly/model.h"

void
bg_chebyshev_derivative(arb_poly_t derivative, const arb_poly_t series,
                        slong prec)
{
    const slong length = series->length - 1;
    arb_ptr d;

    arb_poly_shift_right(derivative, series, 1);
    if (length <= 0)
        return;
    d = derivative->coeffs;
    for (slong k = length - 1; k >= 0; k--)
    {
        arb_mul_si(d + k, d + k, 2 * (k + 1), prec);
        if (k + 2 < length)
            arb_add(d + k, d + k, d + k + 2, prec);
    }
    arb_mul_2exp_si(d, d, -1);
}

/* T_k(1) = 1 and T_k'(1) = k^2, and T_k has the parity of k. */
void
bg_chebyshev_end(arb_t value, arb_t slope, const arb_poly_t series, int side,
                 slong prec)
{
    const slong t = side == 0 ? -1 : 1;

    arb_zero(value);
    arb_zero(slope);
    for (slong k = 0, sign = 1; k < series->length; k++, sign *= t)
    {
        arb_addmul_si(value, series->coeffs + k, sign, prec);
        arb_addmul_si(slope, series->coeffs + k, sign * t * k * k, prec);
    }
}

/* Clenshaw's recurrence on midpoints. What a step's ball holds beyond its
   midpoint is a change of c_k, which changes the sum by no more. */
static void
clenshaw(arb_t value, const arb_poly_t model, const arb_t t, slong prec)
{
    arb_t next, after, twice;
    mag_t error;

    arb_init(next);
    arb_init(after);
    arb_init(twice);
    mag_init(error);
    arb_mul_2exp_si(twice, t, 1);
    for (slong k = model->length - 1; k >= 0; k--)
    {
        arb_sub(after, model->coeffs + k, after, prec);
        arb_addmul(after, k > 0 ? twice : t, next, prec);
        mag_add(error, error, arb_radref(after));
        mag_zero(arb_radref(after));
        arb_swap(next, after);
    }
    arb_swap(value, next);
    mag_swap(arb_radref(value), error);
    arb_clear(next);
    arb_clear(after);
    arb_clear(twice);
    mag_clear(error);
}

void
bg_model_eval(arb_t value, const arb_poly_t model, const arb_t t, slong prec)
{
    const slong guard = 2 * (slong) FLINT_BIT_COUNT((ulong) model->length);
    arb_t range;

    arb_init(range);
    bg_model_range(range, model);
    clenshaw(value, model, t, prec + guard);
    if (!arb_is_finite(value) ||
        mag_cmp(arb_radref(range), arb_radref(value)) < 0)
        arb_swap(value, range);
    arb_clear(range);
}

void
bg_model_range(arb_t range, const arb_poly_t model)
{
    arb_poly_get_coeff_arb(range, model, 0);
    for (slong k = 1; k < model->length; k++)
        arb_add_error(range, model->coeffs + k);
    if (!_arb_vec_is_finite(model->coeffs, model->length))
        arb_indeterminate(range);
}

void
bg_model_norm(mag_t norm, const arb_poly_t model)
{
    arb_t range;

    arb_init(range);
    bg_model_range(range, model);
    arb_get_mag(norm, range);
    arb_clear(range);
}

void
bg_model_radius(mag_t radius, const arb_poly_t model)
{
    mag_zero(radius);
    for (slong k = 0; k < model->length; k++)
        mag_add(radius, radius, arb_radref(model->coeffs + k));
}

void
bg_model_drop_radii(arb_poly_t model)
{
    for (slong k = 0; k < model->length; k++)
        mag_zero(arb_radref(model->coeffs + k));
    _arb_poly_normalise(model);
}

void
bg_model_add_error(arb_poly_t model, const mag_t error)
{
    if (mag_is_zero(error))
        return;
    if (model->length == 0)
    {
        arb_poly_one(model);
        arb_zero(model->coeffs);
    }
    arb_add_error_mag(model->coeffs, error);
}

void
bg_model_trim(arb_poly_t model, const mag_t tolerance)
{
    slong length = model->length;
    mag_t dropped, more;

    mag_init(dropped);
    mag_init(more);
    for (; length > 1; length--)
    {
        arb_get_mag(more, model->coeffs + length - 1);
        mag_add(more, more, dropped);
        if (mag_cmp(more, tolerance) > 0)
            break;
        mag_swap(dropped, more);
    }
    arb_poly_truncate(model, length);
    bg_model_add_error(model, dropped);
    mag_clear(dropped);
    mag_clear(more);
}

/* Upper bounds of cosh(log rho) and sinh(log rho). */
static void
semi_axes(mag_t major, mag_t minor, const mag_t rho)
{
    mag_t inverse;

    mag_init(inverse);
    mag_inv(inverse, rho);
    mag_add(major, rho, inverse);
    mag_mul_2exp_si(major, major, -1);
    mag_inv_lower(inverse, rho);
    mag_sub(minor, rho, inverse);
    mag_mul_2exp_si(minor, minor, -1);
    if (mag_cmp_2exp_si(rho, 0) == 0)
        mag_zero(minor);
    mag_clear(inverse);
}

void
bg_model_ellipse(acb_t box, const arb_poly_t model, const mag_t rho)
{
    mag_t major, minor, real, imaginary, size;

    mag_init(major);
    mag_init(minor);
    mag_init(real);
    mag_init(imaginary);
    mag_init(size);
    semi_axes(major, minor, rho);

    /* Horner's rule for the sum of |c_k| (cosh, sinh)(k log rho). The addition
       formulas have no differences, so rounding up keeps them bounds. */
    for (slong k = model->length - 1; k >= 1; k--)
    {
        arb_get_mag(size, model->coeffs + k);
        mag_add(size, size, real);
        mag_mul(real, size, major);
        mag_addmul(real, imaginary, minor);
        mag_mul(imaginary, imaginary, major);
        mag_addmul(imaginary, size, minor);
    }
    acb_zero(box);
    arb_poly_get_coeff_arb(acb_realref(box), model, 0);
    arb_add_error_mag(acb_realref(box), real);
    arb_add_error_mag(acb_imagref(box), imaginary);
    mag_clear(major);
    mag_clear(minor);
    mag_clear(real);
    mag_clear(imaginary);
    mag_clear(size);
}
