#include "expr/powers.h"

enum
{
    /* A ball about 0 that is this many bits below its summands is rounding. A
       wider one comes from a function that oscillates. */
    CANCELLED_BITS = 8
};

/* Powers of L are doubles, and are equal within this. */
static const double LOG_SLACK = 1e-12;

static int
compare_logs(double a, double b)
{
    return (a > b + LOG_SLACK) - (a < b - LOG_SLACK);
}

static int
compare(const arb_t power, double logs, const bg_monomial *term)
{
    if (arb_overlaps(power, term->power))
        return compare_logs(logs, term->logs);
    return arf_cmp(arb_midref(term->power), arb_midref(power));
}

int
bg_monomial_compare(const bg_monomial *term, slong power, double logs)
{
    if (arb_contains_si(term->power, power))
        return compare_logs(term->logs, logs);
    return -arf_cmp_si(arb_midref(term->power), power);
}

/* A remainder's size is unknown, and counts for nothing. */
static double
log2_of(const arb_t ball)
{
    mag_t size;
    arb_t value;

    if (!arb_is_finite(ball))
        return NAN;
    mag_init(size);
    arb_init(value);
    arb_get_mag(size, ball);
    arf_set_mag(arb_midref(value), size);
    arb_log_base_ui(value, value, 2, MAG_BITS);

    const double bits = arf_get_d(arb_midref(value), ARF_RND_NEAR);

    mag_clear(size);
    arb_clear(value);
    return bits;
}

/* Where a ratio of 2^bits s^power L^logs, which tends to 0, passes 1. */
static double
crossing(double bits, const arb_t power, double logs)
{
    if (isnan(bits) || (bits <= 0 && !arb_contains_zero(power)))
        return 0;
    if (!arb_contains_zero(power))
        return bits / fabs(arf_get_d(arb_midref(power), ARF_RND_NEAR));
    return exp2(bits / fabs(logs)) / M_LN2;
}

double
bg_monomial_depth(const bg_monomial *term, double bits)
{
    return crossing(bg_monomial_compare(term, 0, 0) < 0
                        ? log2_of(term->factor) - bits
                        : bits - log2_of(term->factor),
                    term->power, term->logs);
}

/* The depth from which the first term outweighs a later one. */
static double
overtaking(const bg_powers *sum, const arb_t factor, const arb_t power,
           double logs)
{
    arb_t gap;

    arb_init(gap);
    arb_sub(gap, power, sum->terms->power, sum->prec);

    const double depth =
        crossing(log2_of(factor) - log2_of(sum->terms->factor), gap,
                 logs - sum->terms->logs);

    arb_clear(gap);
    return depth;
}

double
bg_powers_onset(const bg_powers *sum)
{
    double depth = sum->onset;

    for (const bg_monomial *term = sum->terms + 1;
         term < sum->terms + sum->length; term++)
        depth = fmax(depth,
                     overtaking(sum, term->factor, term->power, term->logs));
    return depth;
}

void
bg_powers_init(bg_powers *sum, slong room, slong prec)
{
    *sum = (bg_powers){.room = room, .prec = prec};
    sum->terms = flint_malloc((size_t) (room + 2) * sizeof(bg_monomial));
}

static void
remove_term(bg_powers *sum, slong index)
{
    arb_clear(sum->terms[index].factor);
    arb_clear(sum->terms[index].power);
    sum->length--;
    memmove(sum->terms + index, sum->terms + index + 1,
            (size_t) (sum->length - index) * sizeof(bg_monomial));
}

void
bg_powers_zero(bg_powers *sum)
{
    while (sum->length > 0)
        remove_term(sum, sum->length - 1);
    sum->onset = 0;
}

void
bg_powers_clear(bg_powers *sum)
{
    bg_powers_zero(sum);
    flint_free(sum->terms);
}

/* Makes the term at `index` the remainder. */
static void
cut(bg_powers *sum, slong index)
{
    for (slong i = sum->length - 1; i >= index; i--)
    {
        const bg_monomial *term = sum->terms + i;

        if (i > 0)
            sum->onset = fmax(sum->onset, overtaking(sum, term->factor,
                                                     term->power, term->logs));
        if (i > index)
            remove_term(sum, i);
    }
    arb_indeterminate(sum->terms[index].factor);
}

/* Returns whether the two cancel. */
static bool
accumulate(arb_t total, const arb_t factor, slong prec)
{
    mag_t noise;

    mag_init(noise);
    arb_get_mag_lower(noise, factor);
    mag_mul_2exp_si(noise, noise, -CANCELLED_BITS);
    arb_add(total, total, factor, prec);

    const bool cancelled = arb_is_finite(total) && arb_contains_zero(total) &&
                           mag_cmp(arb_radref(total), noise) <= 0;

    mag_clear(noise);
    return cancelled;
}

void
bg_powers_add_term(bg_powers *sum, const arb_t factor, const arb_t power,
                   double logs)
{
    slong index = sum->length;
    int order = -1;

    if (arb_is_zero(factor))
        return;
    while (index > 0 &&
           (order = compare(power, logs, sum->terms + index - 1)) > 0)
        index--;
    if (order == 0)
    {
        if (accumulate(sum->terms[--index].factor, factor, sum->prec))
        {
            remove_term(sum, index);
            return;
        }
    }
    else
    {
        bg_monomial *term = sum->terms + index;

        memmove(term + 1, term,
                (size_t) (sum->length++ - index) * sizeof *term);
        arb_init(term->factor);
        arb_init(term->power);
        arb_set(term->factor, factor);
        arb_set(term->power, power);
        term->logs = logs;
    }
    if (index > 0 && !arb_is_finite(sum->terms[index - 1].factor))
        cut(sum, index - 1);
    else if (!arb_is_finite(sum->terms[index].factor))
        cut(sum, index);
    if (sum->length > sum->room)
        cut(sum, sum->room);
}

void
bg_powers_add_si(bg_powers *sum, const arb_t factor, slong power, double logs)
{
    arb_ptr balls = _arb_vec_init(2);

    arb_indeterminate(balls);
    arb_set_si(balls + 1, power);
    bg_powers_add_term(sum, factor == NULL ? balls : factor, balls + 1, logs);
    _arb_vec_clear(balls, 2);
}

void
bg_powers_addmul(bg_powers *sum, const bg_powers *other, const arb_t factor)
{
    arb_t product;

    arb_init(product);
    sum->onset = fmax(sum->onset, other->onset);
    for (const bg_monomial *term = other->terms;
         term < other->terms + other->length; term++)
    {
        arb_mul(product, term->factor, factor, sum->prec);
        bg_powers_add_term(sum, product, term->power, term->logs);
    }
    arb_clear(product);
}

void
bg_powers_set(bg_powers *sum, const bg_powers *source)
{
    if (sum == source)
        return;
    bg_powers_zero(sum);
    sum->onset = source->onset;
    for (const bg_monomial *term = source->terms;
         term < source->terms + source->length; term++)
        bg_powers_add_term(sum, term->factor, term->power, term->logs);
}

void
bg_powers_mul(bg_powers *product, const bg_powers *a, const bg_powers *b)
{
    arb_ptr factor = _arb_vec_init(2), power = factor + 1;
    bg_powers result;

    bg_powers_init(&result, product->room, product->prec);
    result.onset = fmax(a->onset, b->onset);
    for (const bg_monomial *x = a->terms; x < a->terms + a->length; x++)
        for (const bg_monomial *y = b->terms; y < b->terms + b->length; y++)
        {
            const bg_monomial *last = result.terms + result.length;

            arb_add(power, x->power, y->power, result.prec);
            if (result.length > 0 && !arb_is_finite(last[-1].factor) &&
                compare(power, x->logs + y->logs, last - 1) <= 0)
                break;
            arb_mul(factor, x->factor, y->factor, result.prec);
            bg_powers_add_term(&result, factor, power, x->logs + y->logs);
        }
    bg_powers_clear(product);
    *product = result;
    _arb_vec_clear(factor, 2);
}

void
bg_powers_compose(bg_powers *sum, const arb_poly_t taylor,
                  const bg_powers *small)
{
    bg_powers_zero(sum);
    bg_powers_add_si(sum, NULL, 0, 0);
    for (slong k = sum->room - 1; k >= 0; k--)
    {
        bg_powers_mul(sum, sum, small);
        sum->onset = 0;
        if (k < taylor->length)
            bg_powers_add_si(sum, taylor->coeffs + k, 0, 0);
    }
    sum->onset = small->onset;
}
