#include "poly/series.h"

#include "poly/model.h"

void
bg_series_init(bg_series *series)
{
    fmpz_poly_init(series->entries);
    series->exponent = 0;
}

void
bg_series_clear(bg_series *series)
{
    fmpz_poly_clear(series->entries);
}

void
bg_series_set(bg_series *series, const bg_series *source)
{
    fmpz_poly_set(series->entries, source->entries);
    series->exponent = source->exponent;
}

void
bg_series_swap(bg_series *a, bg_series *b)
{
    const bg_series saved = *a;

    *a = *b;
    *b = saved;
}

/* Room for `length` entries, which the caller fills and then normalises. */
static fmpz *
resize(bg_series *series, slong length, slong exponent)
{
    fmpz_poly_fit_length(series->entries, length);
    _fmpz_poly_set_length(series->entries, length);
    series->exponent = exponent;
    return series->entries->coeffs;
}

void
bg_series_set_doubles(bg_series *series, const double *values, slong length,
                      slong exponent, slong unit)
{
    fmpz *entries = resize(series, length, unit);

    for (slong k = 0; k < length; k++)
    {
        int power;
        const double fraction = frexp(values[k], &power);
        const slong shift = power - 53 + exponent - unit;

        fmpz_set_d(entries + k, ldexp(fraction, 53));
        if (shift >= 0)
            fmpz_mul_2exp(entries + k, entries + k, (ulong) shift);
        else
            fmpz_tdiv_q_2exp(entries + k, entries + k, (ulong) -shift);
    }
    _fmpz_poly_normalise(series->entries);
}

static void
set_balls(bg_series *series, arb_srcptr values, slong length, slong unit)
{
    fmpz *entries = resize(series, length, unit);

    for (slong k = 0; k < length; k++)
        if (bg_ball_size(values + k) > unit)
            arf_get_fmpz_fixed_si(entries + k, arb_midref(values + k), unit);
        else
            fmpz_zero(entries + k);
    _fmpz_poly_normalise(series->entries);
}

void
bg_series_get_doubles(double *values, slong length, const bg_series *series,
                      slong exponent)
{
    for (slong k = 0; k < length; k++)
    {
        slong power = 0;
        const double fraction =
            k < series->entries->length
                ? fmpz_get_d_2exp(&power, series->entries->coeffs + k)
                : 0;

        power += series->exponent - exponent;
        values[k] = fraction == 0 || power < -400
                        ? 0
                        : ldexp(fraction, (int) FLINT_MIN(power, 2000));
    }
}

void
bg_series_get_poly(arb_poly_t poly, const bg_series *series)
{
    arb_poly_set_fmpz_poly(poly, series->entries, ARF_PREC_EXACT);
    arb_poly_scalar_mul_2exp_si(poly, poly, series->exponent);
}

slong
bg_ball_size(const arb_t x)
{
    const slong size = arf_abs_bound_lt_2exp_si(arb_midref(x));

    return FLINT_MIN(FLINT_MAX(size, BG_NOTHING), -BG_NOTHING);
}

slong
bg_series_tail(const bg_series *series, slong first)
{
    const fmpz_poly_struct *entries = series->entries;

    if (first >= entries->length)
        return BG_NOTHING;

    const slong bits =
        _fmpz_vec_max_bits(entries->coeffs + first, entries->length - first);

    return series->exponent + FLINT_ABS(bits);
}

slong
bg_series_size(const bg_series *series)
{
    return bg_series_tail(series, 0);
}

slong
bg_series_slope_size(const bg_series *series)
{
    slong size = BG_NOTHING;

    for (slong k = 1; k < series->entries->length; k++)
    {
        const slong bits = (slong) fmpz_bits(series->entries->coeffs + k);

        if (bits > 0)
            size = FLINT_MAX(size, series->exponent + bits - 1 +
                                       (slong) FLINT_BIT_COUNT((ulong) k));
    }
    return size;
}

slong
bg_series_length_above(const bg_series *series, slong unit)
{
    const slong bits = FLINT_MAX(unit - series->exponent, 0);
    slong length = series->entries->length;

    while (length > 0 &&
           (slong) fmpz_bits(series->entries->coeffs + length - 1) <= bits)
        length--;
    return length;
}

void
bg_series_round(bg_series *rounded, const bg_series *series, slong unit)
{
    const slong shift = unit - series->exponent;

    if (shift <= 0)
    {
        bg_series_set(rounded, series);
        return;
    }

    const slong length = bg_series_length_above(series, unit);
    fmpz *entries = resize(rounded, length, unit);

    _fmpz_vec_scalar_tdiv_q_2exp(entries, series->entries->coeffs, length,
                                 (ulong) shift);
}

/* Brings a series to the given exponent. */
static void
align(bg_series *aligned, const bg_series *series, slong exponent)
{
    if (exponent >= series->exponent)
        bg_series_round(aligned, series, exponent);
    else
        fmpz_poly_scalar_mul_2exp(aligned->entries, series->entries,
                                  (ulong) (series->exponent - exponent));
    aligned->exponent = exponent;
}

void
bg_series_add(bg_series *sum, const bg_series *term, slong unit)
{
    if (fmpz_poly_is_zero(term->entries))
        return;
    if (fmpz_poly_is_zero(sum->entries))
    {
        bg_series_round(sum, term, unit);
        return;
    }

    const slong exponent =
        FLINT_MAX(unit, FLINT_MIN(sum->exponent, term->exponent));
    bg_series aligned;

    bg_series_init(&aligned);
    align(sum, sum, exponent);
    if (term->exponent != exponent)
    {
        align(&aligned, term, exponent);
        term = &aligned;
    }
    fmpz_poly_add(sum->entries, sum->entries, term->entries);
    bg_series_clear(&aligned);
}

void
bg_series_addmul(bg_series *sum, const bg_series *term, const arb_t factor,
                 slong unit)
{
    const slong factor_size = bg_ball_size(factor);
    const slong bits = bg_series_size(term) + factor_size - unit;

    if (bits <= 0 || fmpz_poly_is_zero(term->entries) ||
        factor_size == BG_NOTHING)
        return;

    bg_series product;
    fmpz_t mantissa, exponent;
    arf_t rounded;

    bg_series_init(&product);
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_init(rounded);
    arf_set_round(rounded, arb_midref(factor), bits + 2, ARF_RND_NEAR);
    arf_get_fmpz_2exp(mantissa, exponent, rounded);
    bg_series_round(&product, term, unit - factor_size - 1);
    fmpz_poly_scalar_mul_fmpz(product.entries, product.entries, mantissa);
    product.exponent += fmpz_get_si(exponent);
    bg_series_add(sum, &product, unit);
    bg_series_clear(&product);
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
    arf_clear(rounded);
}

/* With t = (z + 1/z)/2, T_k is the symmetric part of z^k and U_(k-1) a fixed
   multiple of the antisymmetric part. So one product of Laurent polynomials
   does the work, once its negative powers are folded back. */
void
bg_series_mul(bg_series *product, const bg_series *factor,
              const bg_series *series, int parity)
{
    const slong reach = factor->entries->length - 1;
    const slong exponent = factor->exponent + series->exponent;

    if (reach <= 0)
    {
        fmpz_poly_mul(product->entries, series->entries, factor->entries);
        product->exponent = exponent;
        return;
    }

    fmpz_poly_t laurent;

    fmpz_poly_init2(laurent, 2 * reach + 1);
    _fmpz_poly_set_length(laurent, 2 * reach + 1);
    fmpz_mul_2exp(laurent->coeffs + reach, factor->entries->coeffs, 1);
    for (slong k = 1; k <= reach; k++)
    {
        fmpz_set(laurent->coeffs + reach - k, factor->entries->coeffs + k);
        fmpz_set(laurent->coeffs + reach + k, factor->entries->coeffs + k);
    }
    fmpz_poly_mul(product->entries, series->entries, laurent);

    fmpz *powers = product->entries->coeffs + reach;

    for (slong k = 1; k <= reach && product->entries->length > 0; k++)
        (parity > 0 ? fmpz_add : fmpz_sub)(powers + k, powers + k, powers - k);
    if (parity < 0 && product->entries->length > 0)
        fmpz_zero(powers);
    fmpz_poly_shift_right(product->entries, product->entries, reach);
    _fmpz_poly_normalise(product->entries);
    product->exponent = exponent - 1;
    fmpz_poly_clear(laurent);
}

void
bg_series_derivative(bg_series *derivative, const bg_series *series)
{
    const slong length = FLINT_MAX(series->entries->length - 1, 0);
    fmpz *entries = resize(derivative, length, series->exponent);

    for (slong k = length - 1; k >= 0; k--)
    {
        fmpz_mul_ui(entries + k, series->entries->coeffs + k + 1,
                    2 * (ulong) (k + 1));
        if (k + 2 < length)
            fmpz_add(entries + k, entries + k, entries + k + 2);
    }
    if (length > 0)
        fmpz_fdiv_q_2exp(entries, entries, 1);
}

/* In integers, since bg_chebyshev_end would slow a whole solve by up to 5%. */
void
bg_series_end(arb_t value, arb_t slope, const bg_series *series, int side)
{
    fmpz sums[2] = {0, 0}, slopes[2] = {0, 0}; /* by the parity of k */

    for (slong k = 0; k < series->entries->length; k++)
    {
        const fmpz *entry = series->entries->coeffs + k;

        fmpz_add(sums + k % 2, sums + k % 2, entry);
        fmpz_addmul_ui(slopes + k % 2, entry, (ulong) (k * k));
    }
    (side ? fmpz_add : fmpz_sub)(sums, sums, sums + 1);
    (side ? fmpz_add : fmpz_sub)(slopes, slopes + 1, slopes);
    arb_set_fmpz(value, sums);
    arb_set_fmpz(slope, slopes);
    arb_mul_2exp_si(value, value, series->exponent);
    arb_mul_2exp_si(slope, slope, series->exponent);
    for (int i = 0; i < 2; i++)
    {
        fmpz_clear(sums + i);
        fmpz_clear(slopes + i);
    }
}

/* The recurrence loses up to length^2 units, and two more bits are kept. */
void
bg_series_halve(bg_series *part, const bg_series *series, int side)
{
    const slong guard =
        2 * (slong) FLINT_BIT_COUNT((ulong) series->entries->length) + 4;
    arb_t centre, half;
    mag_t error;

    arb_init(centre);
    arb_init(half);
    mag_init(error);
    arb_set_d(centre, side == 0 ? -0.5 : 0.5);
    arb_set_d(half, 0.5);
    align(part, series, series->exponent - guard);
    bg_restrict_integers(part->entries, error, centre, half, 1);
    bg_series_round(part, part, part->exponent + guard - 2);
    arb_clear(centre);
    arb_clear(half);
    mag_clear(error);
}

void
bg_grid_evaluate(arb_ptr values, const bg_grid *grid, const bg_series *series,
                 slong prec)
{
    const slong n = grid->count, length = series->entries->length;

    if (length == 0)
    {
        _arb_vec_zero(values, n);
        return;
    }

    const slong bits = prec + bg_grid_guard_bits(n);
    const slong unit = bg_series_size(series) - bits;
    const slong shift = series->exponent - unit;
    fmpz *x = _fmpz_vec_init(n);

    (shift >= 0 ? _fmpz_vec_scalar_mul_2exp : _fmpz_vec_scalar_tdiv_q_2exp)(
        x, series->entries->coeffs, length, (ulong) FLINT_ABS(shift));
    bg_grid_to_values(x, grid, bits);
    for (slong j = 0; j < n; j++)
    {
        arb_set_fmpz(values + j, x + j);
        arb_mul_2exp_si(values + j, values + j, unit);
    }
    _fmpz_vec_clear(x, n);
}

void
bg_grid_interpolate(bg_series *series, const bg_grid *grid, arb_srcptr values,
                    slong prec)
{
    const slong n = grid->count, bits = prec + bg_grid_guard_bits(n);
    slong size = BG_NOTHING;
    bool constant = true;

    for (slong j = 0; j < n; j++)
    {
        size = FLINT_MAX(size, bg_ball_size(values + j));
        constant =
            constant && arf_equal(arb_midref(values + j), arb_midref(values));
    }
    if (constant)
    {
        const slong kept = FLINT_MIN(prec, arb_bits(values));

        set_balls(series, values, 1, kept ? size - kept : 0);
        return;
    }
    set_balls(series, values, n, size - bits);
    _fmpz_poly_set_length(series->entries, n);
    bg_grid_to_coefficients(series->entries->coeffs, grid, bits);
    _fmpz_poly_normalise(series->entries);
    bg_series_round(series, series, size - prec);
}
