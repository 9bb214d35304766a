/* Chebyshev's recurrence at x = centre + half t, run on series in t. It
   restricts a model to a part of its interval (Lemma 1) and integrates a model
   against the polynomials of a longer interval (Lemma 4).

   The series are in fixed point. That makes halving a matter of additions, and
   entries below the working precision vanish by themselves. */

#include "poly/model.h"

typedef struct
{
    fmpz_t centre, half; /* in units of 2^-shift */
    ulong shift;
    bool halving; /* whether x is (t - 1)/2 or (t + 1)/2 */
    mag_t slack;  /* bounds the error of x that they give */

    /* The last two series. Both are zero from entry `length` on. */
    fmpz *last, *before;
    slong length, capacity;
    fmpz_t scratch;
} recurrence;

/* Rounds a ball to a multiple of 2^-shift, and adds the error to `slack`. */
static void
round_to_fixed(fmpz_t fixed, mag_t slack, const arb_t ball, slong shift)
{
    if (arf_get_fmpz_fixed_si(fixed, arb_midref(ball), -shift))
        mag_add_ui_2exp_si(slack, slack, 1, -shift);
    mag_add(slack, slack, arb_radref(ball));
}

static void
recurrence_init(recurrence *r, slong steps, const arb_t centre,
                const arb_t half, slong bits)
{
    ulong spare = (ulong) bits;

    fmpz_init(r->centre);
    fmpz_init(r->half);
    fmpz_init(r->scratch);
    mag_init(r->slack);
    round_to_fixed(r->centre, r->slack, centre, bits);
    round_to_fixed(r->half, r->slack, half, bits);
    if (!fmpz_is_zero(r->centre))
        spare = FLINT_MIN(spare, fmpz_val2(r->centre));
    if (!fmpz_is_zero(r->half))
        spare = FLINT_MIN(spare, fmpz_val2(r->half));
    fmpz_tdiv_q_2exp(r->centre, r->centre, spare);
    fmpz_tdiv_q_2exp(r->half, r->half, spare);
    r->shift = (ulong) bits - spare;
    r->halving =
        r->shift == 1 && fmpz_is_one(r->half) && fmpz_is_pm1(r->centre);
    r->length = 1;
    r->capacity = steps + 3;
    r->last = _fmpz_vec_init(r->capacity);
    r->before = _fmpz_vec_init(r->capacity);
}

static void
recurrence_clear(recurrence *r)
{
    fmpz_clear(r->centre);
    fmpz_clear(r->half);
    fmpz_clear(r->scratch);
    mag_clear(r->slack);
    _fmpz_vec_clear(r->last, r->capacity);
    _fmpz_vec_clear(r->before, r->capacity);
}

/* Adds to `error` what the slack of x costs in 2x times the last series. */
static void
add_slack_error(mag_t error, const recurrence *r)
{
    mag_t size;

    if (mag_is_zero(r->slack))
        return;
    mag_init(size);
    for (slong j = 0; j < r->length; j++)
    {
        mag_set_fmpz(size, r->last + j);
        mag_mul_2exp_si(size, size, 1);
        mag_addmul(error, size, r->slack);
    }
    mag_clear(size);
}

/* Appends the series 2x last - before, or x last - before if not `doubled`.
   Adds to `error` a bound of its error on [-1, 1], in the series' units. An
   entry loses under one: what it lost before it is halved is halved too. */
static void
recurrence_step(recurrence *r, mag_t error, bool doubled)
{
    fmpz *old = r->last, *new = r->before, *sum = r->scratch;
    fmpz_t twice_centre;

    fmpz_init(twice_centre);
    fmpz_mul_2exp(twice_centre, r->centre, 1);
    add_slack_error(error, r);
    r->length++;
    mag_add_ui(error, error, (ulong) r->length);

    /* 2t T_j = T_(j+1) + T_|j-1| */
    for (slong j = 0; j < r->length; j++)
    {
        if (j == 0)
            fmpz_set(sum, old + 1);
        else
            fmpz_add(sum, old + j - 1, old + j + 1);
        if (j == 1)
            fmpz_add(sum, sum, old);
        if (r->halving)
        {
            fmpz_tdiv_q_2exp(sum, sum, 1);
            (fmpz_is_one(r->centre) ? fmpz_add : fmpz_sub)(sum, sum, old + j);
        }
        else
        {
            fmpz_mul(sum, sum, r->half);
            fmpz_addmul(sum, twice_centre, old + j);
            fmpz_tdiv_q_2exp(sum, sum, r->shift);
        }
        if (!doubled)
            fmpz_tdiv_q_2exp(sum, sum, 1);
        fmpz_sub(new + j, sum, new + j);
    }
    r->last = new;
    r->before = old;
    while (r->length > 1 && fmpz_is_zero(new + r->length - 1) &&
           fmpz_is_zero(old + r->length - 1))
        r->length--;
    fmpz_clear(twice_centre);
}

/* Whether the balls are fit to be rounded to fixed point. */
static bool
is_tame(const arb_poly_t model, const arb_t centre, const arb_t half)
{
    return _arb_vec_is_finite(model->coeffs, model->length) &&
           arb_is_finite(centre) && arb_is_finite(half) &&
           arf_cmpabs_2exp_si(arb_midref(centre), 1) < 0 &&
           arf_cmpabs_2exp_si(arb_midref(half), 1) < 0;
}

/* Clenshaw's recurrence. */
void
bg_restrict_integers(fmpz_poly_t series, mag_t error, const arb_t centre,
                     const arb_t half, slong bits)
{
    recurrence r;

    recurrence_init(&r, series->length, centre, half, bits);
    for (slong k = series->length - 1; k >= 0; k--)
    {
        recurrence_step(&r, error, k > 0);
        fmpz_add(r.last, r.last, series->coeffs + k);
    }
    _fmpz_vec_swap(series->coeffs, r.last, series->length);
    _fmpz_poly_normalise(series);
    recurrence_clear(&r);
}

/* Restricts the sum of the entries from 1 on. */
static void
restrict_variation(arb_poly_t part, const arb_poly_t model, const arb_t centre,
                   const arb_t half, slong prec)
{
    const slong length = model->length;
    const slong bits = prec + 3 * (slong) FLINT_BIT_COUNT((ulong) length);
    fmpz_poly_t fixed;
    fmpz_t exponent;
    arb_t scaled;
    mag_t error, size;

    fmpz_poly_init2(fixed, length);
    fmpz_init(exponent);
    arb_init(scaled);
    mag_init(error);
    mag_init(size);
    _arb_vec_get_mag(size, model->coeffs + 1, length - 1);
    fmpz_sub_si(exponent, MAG_EXPREF(size), bits);
    fmpz_neg(exponent, exponent);
    _fmpz_poly_set_length(fixed, length);
    for (slong k = 1; k < length; k++)
    {
        arb_mul_2exp_fmpz(scaled, model->coeffs + k, exponent);
        round_to_fixed(fixed->coeffs + k, error, scaled, 0);
    }
    bg_restrict_integers(fixed, error, centre, half, bits);

    fmpz_neg(exponent, exponent);
    bg_poly_pad(part, FLINT_MAX(fixed->length, 1));
    for (slong j = 0; j < part->length; j++)
        arb_set_fmpz_2exp(part->coeffs + j, fixed->coeffs + j, exponent);
    mag_mul_2exp_fmpz(arb_radref(part->coeffs), error, exponent);
    fmpz_poly_clear(fixed);
    fmpz_clear(exponent);
    arb_clear(scaled);
    mag_clear(error);
    mag_clear(size);
}

void
bg_model_restrict(arb_poly_t part, const arb_poly_t model, const arb_t centre,
                  const arb_t half, slong prec)
{
    arb_t constant;
    mag_t negligible;

    if (model->length <= 1)
    {
        arb_poly_set(part, model);
        return;
    }
    arb_init(constant);
    mag_init(negligible);
    arb_set(constant, model->coeffs);
    if (!is_tame(model, centre, half))
    {
        bg_model_range(constant, model);
        arb_poly_set_arb(part, constant);
    }
    else if (model->length == 2)
    {
        /* The centre of a short interval far from 0 keeps its extra bits. */
        arb_addmul(constant, model->coeffs + 1, centre,
                   FLINT_MAX(prec, arb_bits(constant)) + 1);
        arb_poly_set(part, model);
        arb_mul(part->coeffs + 1, part->coeffs + 1, half, prec);
        arb_swap(part->coeffs, constant);
    }
    else
    {
        bg_model_norm(negligible, model);
        mag_mul_2exp_si(negligible, negligible, -prec);
        restrict_variation(part, model, centre, half, prec);
        arb_add(part->coeffs, part->coeffs, constant, prec + 4);
        bg_model_trim(part, negligible);
    }
    _arb_poly_normalise(part);
    arb_clear(constant);
    mag_clear(negligible);
}

/* The integrals of a series against T_0, T_1, ..., computed as needed. */
typedef struct
{
    arb_poly_t series;
    arb_ptr halves; /* entry m is half the integral of T_2m */
    arb_ptr values;
    slong known_halves, known, capacity;
} own_moments;

/* T_i T_j = (T_(i+j) + T_|i-j|)/2, and odd polynomials integrate to zero. */
static void
own_moments_extend(own_moments *own, slong count, slong prec)
{
    const slong length = own->series->length;

    for (; 2 * own->known_halves < length + count; own->known_halves++)
    {
        const slong m = own->known_halves;

        arb_set_si(own->halves + m, 1 - 2 * m);
        arb_mul_si(own->halves + m, own->halves + m, 1 + 2 * m, prec);
        arb_inv(own->halves + m, own->halves + m, prec);
    }
    for (; own->known < count; own->known++)
    {
        const slong j = own->known, terms = (length - j % 2 + 1) / 2;
        const slong below = FLINT_MIN(terms, j / 2);
        arb_srcptr c = own->series->coeffs + j % 2;
        arb_ptr value = own->values + j;

        arb_dot(value, NULL, 0, c, 2, own->halves + (j + 1) / 2, 1, terms,
                prec);
        arb_dot(value, value, 0, c, 2, own->halves + j / 2, -1, below, prec);
        if (terms > below)
            arb_dot(value, value, 0, c + 2 * below, 2, own->halves, 1,
                    terms - below, prec);
    }
}

/* The moments of own->series. The last series of the recurrence is
   T_k(x), but for the sum of (k - i + 1) times the error of step i. */
static void
integrate_series(arb_ptr moments, slong length, own_moments *own,
                 const arb_t centre, const arb_t half, slong bits)
{
    recurrence r;
    mag_t steps, drift, size;

    recurrence_init(&r, length, centre, half, bits);
    mag_init(steps);
    mag_init(drift);
    mag_init(size);
    bg_model_norm(size, own->series);
    mag_mul_2exp_si(size, size, 1);
    fmpz_one(r.last);
    fmpz_mul_2exp(r.last, r.last, (ulong) bits);
    for (slong k = 0; k < length; k++)
    {
        if (k > 0)
            recurrence_step(&r, steps, k > 1);
        mag_add(drift, drift, steps);
        own_moments_extend(own, r.length, bits);
        arb_dot_fmpz(moments + k, NULL, 0, own->values, 1, r.last, 1, r.length,
                     bits);
        mag_addmul(arb_radref(moments + k), drift, size);
        arb_mul_2exp_si(moments + k, moments + k, -bits);
    }
    recurrence_clear(&r);
    mag_clear(steps);
    mag_clear(drift);
    mag_clear(size);
}

void
bg_model_moments(arb_ptr moments, slong length, const arb_poly_t model,
                 const arb_t centre, const arb_t half, slong prec)
{
    const slong bits = prec + 3 * (slong) FLINT_BIT_COUNT((ulong) length) + 4;
    own_moments own = {.capacity = model->length + length + 1};
    mag_t error;

    _arb_vec_zero(moments, length);
    mag_init(error);
    if (model->length > 0 && is_tame(model, centre, half))
    {
        arb_poly_init(own.series);
        arb_poly_set(own.series, model);
        bg_model_drop_radii(own.series);
        own.halves = _arb_vec_init(own.capacity);
        own.values = _arb_vec_init(own.capacity);
        integrate_series(moments, length, &own, centre, half, bits);
        bg_model_radius(error, model);
        arb_poly_clear(own.series);
        _arb_vec_clear(own.halves, own.capacity);
        _arb_vec_clear(own.values, own.capacity);
    }
    else
        bg_model_norm(error, model);
    mag_mul_2exp_si(error, error, 1);
    for (slong k = 0; k < length; k++)
        arb_add_error_mag(moments + k, error);
    mag_clear(error);
}
