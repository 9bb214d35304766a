#include "base/decimal.h"

#include "base/limits.h"
#include "base/text.h"

static bool
is_printable(const arf_t x)
{
    return arf_is_zero(x) || (arf_is_finite(x) &&
                              arf_cmpabs_2exp_si(x, 4 * BG_MAX_EXPONENT) < 0 &&
                              arf_cmpabs_2exp_si(x, -4 * BG_MAX_EXPONENT) > 0);
}

static void
divide_by_power_of_ten(arb_t scaled, const arb_t x, slong power, slong prec)
{
    arb_t factor;

    arb_init(factor);
    arb_ui_pow_ui(factor, 10, (ulong) FLINT_ABS(power), prec);
    if (power < 0)
        arb_mul(scaled, x, factor, prec);
    else
        arb_div(scaled, x, factor, prec);
    arb_clear(factor);
}

slong
bg_decimal_exponent(const arf_t x)
{
    const double bits = (double) arf_abs_bound_lt_2exp_si(x);
    slong exponent = (slong) floor(bits * 0.30102999566398120) + 1;
    arb_t scaled;

    arb_init(scaled);
    for (;; exponent--)
    {
        arb_set_arf(scaled, x);
        divide_by_power_of_ten(scaled, scaled, exponent, arf_bits(x) + 64);
        if (arf_cmpabs_2exp_si(arb_midref(scaled), 0) >= 0)
            break;
    }
    arb_clear(scaled);
    return exponent;
}

/* The text of count * 10^place. */
static char *
spell(const fmpz_t count, slong place, bg_notation notation)
{
    char *buffer = fmpz_get_str(NULL, 10, count);
    const char *sign = fmpz_sgn(count) < 0 ? "-" : "";
    const char *digits = buffer + strlen(sign);
    const slong length = (slong) strlen(digits), whole = length + place;
    char *text;

    if (notation == BG_SCIENTIFIC || place > 0)
        text = bg_text_format("%s%c%s%se%ld", sign, digits[0],
                              length > 1 ? "." : "", digits + 1, whole - 1);
    else if (whole > 0)
        text = bg_text_format("%s%.*s%s%s", sign, (int) whole, digits,
                              place < 0 ? "." : "", digits + whole);
    else
        text = bg_text_format("%s0.%.*d%s", sign, (int) -whole, 0, digits);
    flint_free(buffer);
    return text;
}

/* Rounds x / 10^place to `count`; true if all of x is then within one unit. */
static bool
round_to_place(fmpz_t count, const arb_t x, slong place)
{
    slong prec = 64;
    arb_t scaled;

    if (!arb_is_finite(x) ||
        arf_cmpabs_2exp_si(arb_midref(x), 4 * BG_MAX_EXPONENT) > 0)
        return false;
    if (!arf_is_zero(arb_midref(x)) && is_printable(arb_midref(x)))
        prec += FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(x)) -
                                 (slong) (3.321928094887363 * (double) place));
    if (prec > BG_MAX_PRECISION)
        return false;

    arb_init(scaled);
    divide_by_power_of_ten(scaled, x, place, prec);
    arf_get_fmpz(count, arb_midref(scaled), ARF_RND_NEAR);
    arb_sub_fmpz(scaled, scaled, count, 64);
    arb_get_mag(arb_radref(scaled), scaled);

    const bool within_unit = mag_cmp_2exp_si(arb_radref(scaled), 0) < 0;

    arb_clear(scaled);
    return within_unit;
}

char *
bg_decimal_at_place(const arb_t x, slong place, bg_notation notation)
{
    fmpz_t count;

    fmpz_init(count);

    char *text =
        round_to_place(count, x, place) ? spell(count, place, notation) : NULL;

    fmpz_clear(count);
    return text;
}

bg_notation
bg_decimal_notation(slong exponent)
{
    return exponent >= -4 && exponent < 9 ? BG_POSITIONAL : BG_SCIENTIFIC;
}

char *
bg_decimal_digits(const arb_t x, slong digits)
{
    if (arb_is_zero(x))
        return bg_text_copy("0");
    if (arb_contains_zero(x) || !is_printable(arb_midref(x)))
        return NULL;

    slong exponent = bg_decimal_exponent(arb_midref(x));
    char *text = NULL;
    fmpz_t count, limit;

    fmpz_init(count);
    fmpz_init_set_ui(limit, 10);
    fmpz_pow_ui(limit, limit, (ulong) digits);
    if (round_to_place(count, x, exponent - digits + 1))
    {
        /* 9.99... was rounded up to one digit more. */
        if (fmpz_cmpabs(count, limit) == 0)
        {
            fmpz_divexact_ui(count, count, 10);
            exponent++;
        }
        text =
            spell(count, exponent - digits + 1, bg_decimal_notation(exponent));
    }
    fmpz_clear(count);
    fmpz_clear(limit);
    return text;
}

char *
bg_decimal_bound(const mag_t bound)
{
    if (mag_is_zero(bound))
        return bg_text_copy("0");
    if (mag_cmp_2exp_si(bound, 2 * BG_MAX_EXPONENT) > 0)
        return bg_text_copy("inf");

    arb_t x;
    fmpz_t count;

    arb_init(x);
    fmpz_init(count);
    if (mag_cmp_2exp_si(bound, -2 * BG_MAX_EXPONENT) < 0)
        arf_set_si_2exp_si(arb_midref(x), 1, -2 * BG_MAX_EXPONENT);
    else
        arf_set_mag(arb_midref(x), bound);

    slong place = bg_decimal_exponent(arb_midref(x)) - 1;

    divide_by_power_of_ten(x, x, place, 64);
    arb_get_ubound_arf(arb_midref(x), x, 64);
    arf_get_fmpz(count, arb_midref(x), ARF_RND_CEIL);
    if (fmpz_cmp_ui(count, 100) >= 0)
    {
        fmpz_cdiv_q_ui(count, count, 10);
        place++;
    }

    char *text = spell(count, place, BG_SCIENTIFIC);

    arb_clear(x);
    fmpz_clear(count);
    return text;
}

static char *
rough(const arb_t x, slong digits)
{
    if (!is_printable(arb_midref(x)))
        return bg_text_copy("a value out of range");
    if (arf_is_zero(arb_midref(x)))
        return bg_text_copy("0");

    const slong exponent = bg_decimal_exponent(arb_midref(x));
    const bg_notation notation = bg_decimal_notation(exponent);
    slong place = exponent + 1 - digits;
    arb_t middle;
    fmpz_t count;

    arb_init(middle);
    fmpz_init(count);
    arb_get_mid_arb(middle, x);
    (void) round_to_place(count, middle, place);
    while (!fmpz_is_zero(count) && fmpz_fdiv_ui(count, 10) == 0 &&
           (place < 0 || notation == BG_SCIENTIFIC))
    {
        fmpz_divexact_ui(count, count, 10);
        place++;
    }

    char *text = spell(count, place, notation);

    arb_clear(middle);
    fmpz_clear(count);
    return text;
}

char *
bg_decimal_rough(const arb_t x)
{
    return rough(x, 6);
}

char *
bg_decimal_rough_double(double x)
{
    arb_t ball;

    arb_init(ball);
    arb_set_d(ball, x);

    char *text = rough(ball, 3);

    arb_clear(ball);
    return text;
}

char *
bg_decimal_fraction(const fmpq_t x)
{
    const size_t size = fmpz_sizeinbase(fmpq_numref(x), 10) +
                        fmpz_sizeinbase(fmpq_denref(x), 10) + 3;

    return fmpq_get_str(flint_malloc(size), 10, x);
}

char *
bg_decimal_known_digits(const arb_t x, slong digits)
{
    char *text = bg_decimal_digits(x, digits);
    arf_t radius;

    if (text != NULL || !arb_is_finite(x))
        return text;
    arf_init(radius);
    arf_set_mag(radius, arb_radref(x));
    arf_mul_2exp_si(radius, radius, 2);
    if (is_printable(radius) && !arf_is_zero(radius))
        text = bg_decimal_at_place(x, bg_decimal_exponent(radius) + 1,
                                   BG_SCIENTIFIC);
    arf_clear(radius);
    return text;
}
