#include "expr/functions.h"

typedef void (*real_function)(arb_t, const arb_t, slong);

static void
real_cbrt(arb_t y, const arb_t x, slong prec)
{
    const bool negative = arb_is_negative(x);

    if (arb_is_zero(x))
    {
        arb_zero(y);
        return;
    }
    (negative ? arb_neg : arb_set)(y, x);
    arb_root_ui(y, y, 3, prec);
    if (negative)
        arb_neg(y, y);
}

static void
real_abs(arb_t y, const arb_t x, slong prec)
{
    (void) prec;
    arb_abs(y, x);
}

static void
real_sign(arb_t y, const arb_t x, slong prec)
{
    (void) prec;
    arb_sgn(y, x);
}

static void
real_step(arb_t y, const arb_t x, slong prec)
{
    arb_sgn(y, x);
    arb_add_ui(y, y, 1, prec);
    arb_mul_2exp_si(y, y, -1);
}

/* Midpoint arithmetic is sharp on all other balls. */
static bool
is_wide(const arb_t x)
{
    return !mag_is_zero(arb_radref(x)) &&
           (mag_cmp_2exp_si(arb_radref(x), -4) > 0 ||
            arb_rel_accuracy_bits(x) < 6);
}

/* The end points of x, then 0 if it lies between them. Returns how many. */
static slong
extreme_points(arb_ptr points, const arb_t x, bool with_zero, slong prec)
{
    arb_get_lbound_arf(arb_midref(points), x, prec);
    arb_get_ubound_arf(arb_midref(points + 1), x, prec);
    return with_zero && arb_contains_zero(x) ? 3 : 2;
}

static void
hull(arb_t y, arb_srcptr values, slong count, slong prec)
{
    arb_set(y, values);
    for (slong i = 1; i < count; i++)
        arb_union(y, y, values + i, prec);
    if (!_arb_vec_is_finite(values, count))
        arb_indeterminate(y);
}

void
bg_real_function(arb_t y, bg_op op, const arb_t x, slong prec)
{
    static const real_function functions[BG_OP_STEP + 1] = {
        [BG_OP_NEG] = arb_neg_round,     [BG_OP_EXP] = arb_exp,
        [BG_OP_LOG] = arb_log,           [BG_OP_SQRT] = arb_sqrt,
        [BG_OP_CBRT] = real_cbrt,        [BG_OP_SIN] = arb_sin,
        [BG_OP_COS] = arb_cos,           [BG_OP_TAN] = arb_tan,
        [BG_OP_SINH] = arb_sinh,         [BG_OP_COSH] = arb_cosh,
        [BG_OP_TANH] = arb_tanh,         [BG_OP_ASIN] = arb_asin,
        [BG_OP_ACOS] = arb_acos,         [BG_OP_ATAN] = arb_atan,
        [BG_OP_ASINH] = arb_asinh,       [BG_OP_ACOSH] = arb_acosh,
        [BG_OP_ATANH] = arb_atanh,       [BG_OP_ERF] = arb_hypgeom_erf,
        [BG_OP_ERFC] = arb_hypgeom_erfc, [BG_OP_GAMMA] = arb_gamma,
        [BG_OP_ABS] = real_abs,          [BG_OP_SIGN] = real_sign,
        [BG_OP_STEP] = real_step};
    const bool monotone = op != BG_OP_SIN && op != BG_OP_COS &&
                          op != BG_OP_TAN && op != BG_OP_GAMMA;

    if (op == BG_OP_NEG || !monotone || !is_wide(x))
    {
        functions[op](y, x, prec);
        return;
    }

    /* Each has an interval for its domain, and is monotone on either side of
       0. */
    arb_ptr points = _arb_vec_init(3);
    const slong count =
        extreme_points(points, x, op == BG_OP_COSH || op == BG_OP_ABS, prec);

    for (slong i = 0; i < count; i++)
        functions[op](points + i, points + i, prec);
    hull(y, points, count, prec);
    _arb_vec_clear(points, 3);
}

static void
narrow_pow(arb_t y, const arb_t base, const arb_t exponent, slong prec)
{
    if (arb_is_zero(base) && arb_is_positive(exponent))
        arb_zero(y);
    else if (arb_equal_si(exponent, 2))
        arb_sqr(y, base, prec);
    else if (arb_is_positive(base) || arb_is_int(exponent))
        arb_pow(y, base, exponent, prec);
    else
        arb_indeterminate(y);
}

void
bg_real_pow(arb_t y, const arb_t base, const arb_t exponent, slong prec)
{
    if (!is_wide(base))
    {
        narrow_pow(y, base, exponent, prec);
        return;
    }

    /* For each exponent, the power is monotone on either side of 0. */
    arb_ptr points = _arb_vec_init(3);
    const slong count = extreme_points(points, base, true, prec);

    for (slong i = 0; i < count; i++)
        narrow_pow(points + i, points + i, exponent, prec);
    hull(y, points, count, prec);
    _arb_vec_clear(points, 3);
}

void
bg_real_polygamma(arb_t y, slong order, const arb_t x, slong prec)
{
    acb_ptr values = _acb_vec_init(2);

    acb_set_si(values, order);
    acb_set_arb(values + 1, x);
    acb_polygamma(values, values, values + 1, prec);
    arb_set(y, acb_realref(values));
    _acb_vec_clear(values, 2);
}

static void
call(arb_t y, const bg_callback *callback, const arf_t x, slong prec)
{
    mpfr_t point, value;

    mpfr_init2(point, FLINT_MAX(arf_bits(x), prec));
    mpfr_init2(value, prec);
    arf_get_mpfr(point, x, MPFR_RNDN);
    if (callback->function(value, point, callback->data) != 0 ||
        !mpfr_number_p(value))
        arb_indeterminate(y);
    else
    {
        arf_set_mpfr(arb_midref(y), value);
        mag_zero(arb_radref(y));
    }
    mpfr_clear(point);
    mpfr_clear(value);
}

/* A derivative is a central difference with a step of 2^-prec. */
void
bg_real_callback(arb_t y, const bg_callback *callback, const arb_t x,
                 slong prec)
{
    const slong order = callback->order, working = (order + 1) * (prec + 16);
    arb_ptr values = _arb_vec_init(order + 1);
    arf_t point;

    arf_init(point);
    for (slong k = 0; k <= order; k++)
    {
        arf_set_si_2exp_si(point, 2 * k - order, -prec - 1);
        arf_add(point, point, arb_midref(x), working + prec, ARF_RND_NEAR);
        call(values + k, callback, point, working);
    }
    for (slong left = order; left > 0; left--)
        for (slong k = 0; k < left; k++)
            arb_sub(values + k, values + k + 1, values + k, working);
    arb_mul_2exp_si(y, values, order * prec);
    arb_set_round(y, y, prec);
    arf_clear(point);
    _arb_vec_clear(values, order + 1);
}
