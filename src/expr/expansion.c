/* Arithmetic on expansions. */

#include "expr/expansion.h"

enum
{
    /* An exponent has taken over once it is past 2 to this power. */
    EXPONENT_BITS = 8,
    LONGEST_PRODUCT = 1 << 20
};

bg_expansion *
bg_expansions_new(slong count, slong room, slong prec)
{
    bg_expansion *all = flint_calloc((size_t) count, sizeof *all);

    for (slong i = 0; i < count; i++)
    {
        bg_powers_init(&all[i].exponent, room, prec);
        bg_powers_init(&all[i].sum, room, prec);
        all[i].known = true;
    }
    return all;
}

void
bg_expansions_free(bg_expansion *expansions, slong count)
{
    for (slong i = 0; i < count; i++)
    {
        bg_powers_clear(&expansions[i].exponent);
        bg_powers_clear(&expansions[i].sum);
    }
    flint_free(expansions);
}

/* A zero in which to build a function of `a`. */
static bg_expansion *
begin(const bg_expansion *a)
{
    bg_expansion *result = bg_expansions_new(1, a->sum.room, a->sum.prec);

    result->known = a->known;
    result->depth = a->depth;
    return result;
}

static void
finish(bg_expansion *f, bg_expansion *result)
{
    const bg_expansion old = *f;

    *f = *result;
    *result = old;
    bg_expansions_free(result, 1);
}

static void
add_multiple(bg_powers *sum, const bg_powers *other, slong factor)
{
    arb_t ball;

    arb_init(ball);
    arb_set_si(ball, factor);
    bg_powers_addmul(sum, other, ball);
    arb_clear(ball);
}

static int
first_sign(const bg_powers *sum)
{
    return sum->length > 0 && !arb_contains_zero(sum->terms->factor)
               ? arf_sgn(arb_midref(sum->terms->factor))
               : 0;
}

static bool
is_flat(const bg_expansion *f)
{
    return f->exponent.length == 0 ? f->sum.length == 0
                                   : first_sign(&f->exponent) < 0;
}

int
bg_expansion_sign(const bg_expansion *f)
{
    return f->known ? first_sign(&f->sum) : 0;
}

const bg_monomial *
bg_expansion_first(const bg_expansion *f)
{
    return f->known && f->exponent.length == 0 && f->sum.length > 0
               ? f->sum.terms
               : NULL;
}

bg_answer
bg_expansion_is_below(const bg_expansion *f, slong power, double logs)
{
    const bg_monomial *first = bg_expansion_first(f);

    if (first != NULL ? bg_monomial_compare(first, power, logs) < 0
                      : f->known && is_flat(f))
        return BG_YES;
    return bg_expansion_sign(f) != 0 &&
                   (first != NULL || first_sign(&f->exponent) > 0)
               ? BG_NO
               : BG_UNDECIDED;
}

bg_answer
bg_expansion_is_integrable(const bg_expansion *f, slong power)
{
    return bg_expansion_is_below(f, -1 - power, -1);
}

void
bg_expansion_set(bg_expansion *f, const bg_expansion *a)
{
    bg_powers_set(&f->exponent, &a->exponent);
    bg_powers_set(&f->sum, &a->sum);
    f->known = a->known;
    f->depth = a->depth;
}

void
bg_expansion_set_arb(bg_expansion *f, const arb_t factor, slong power)
{
    bg_powers_zero(&f->exponent);
    bg_powers_zero(&f->sum);
    bg_powers_add_si(&f->sum, factor, power, 0);
    f->known = arb_is_finite(factor);
    f->depth = 0;
}

void
bg_expansion_set_d(bg_expansion *f, double factor, slong power)
{
    arb_t ball;

    arb_init(ball);
    arb_set_d(ball, factor);
    bg_expansion_set_arb(f, ball, power);
    arb_clear(ball);
}

/* Of two terms with different exponents, the lesser is lost. */
void
bg_expansion_add(bg_expansion *f, const bg_expansion *a, const bg_expansion *b,
                 slong factor)
{
    bg_expansion *result = begin(a);
    bg_powers *gap = &result->exponent;

    bg_powers_set(gap, &a->exponent);
    add_multiple(gap, &b->exponent, -1);

    int larger = first_sign(gap);

    result->known = a->known && b->known && (larger != 0 || gap->length == 0);
    result->depth = fmax(a->depth, b->depth);
    if (larger != 0 && is_flat(a) && is_flat(b) &&
        (larger > 0 ? a : b)->sum.length == 0)
        larger = -larger;
    bg_powers_set(&result->exponent, larger < 0 ? &b->exponent : &a->exponent);
    if (larger >= 0)
        bg_powers_set(&result->sum, &a->sum);
    if (larger <= 0)
        add_multiple(&result->sum, &b->sum, factor);
    finish(f, result);
}

void
bg_expansion_mul(bg_expansion *f, const bg_expansion *a, const bg_expansion *b)
{
    bg_expansion *result = begin(a);

    result->known = a->known && b->known;
    result->depth = fmax(a->depth, b->depth);
    bg_powers_set(&result->exponent, &a->exponent);
    add_multiple(&result->exponent, &b->exponent, 1);
    bg_powers_mul(&result->sum, &a->sum, &b->sum);
    finish(f, result);
}

void
bg_expansion_scale(bg_expansion *f, const bg_expansion *a, double factor,
                   slong power)
{
    bg_expansion *monomial = begin(a);

    bg_expansion_set_d(monomial, factor, power);
    bg_expansion_mul(f, a, monomial);
    bg_expansions_free(monomial, 1);
}

void
bg_expansion_root(bg_expansion *f, const bg_expansion *a, slong degree)
{
    arb_t exponent;

    arb_init(exponent);
    arb_set_si(exponent, degree);
    arb_inv(exponent, exponent, a->sum.prec);
    bg_expansion_pow(f, a, exponent);
    arb_clear(exponent);
}

void
bg_expansion_div(bg_expansion *f, const bg_expansion *a, const bg_expansion *b)
{
    bg_expansion *inverse = begin(b);

    bg_expansion_root(inverse, b, -1);
    bg_expansion_mul(f, a, inverse);
    bg_expansions_free(inverse, 1);
}

/* Adds the terms of `source` that vanish in the limit, and gives its limit. */
static void
add_small_terms(arb_t limit, bg_expansion *small, const bg_powers *source)
{
    arb_zero(limit);
    for (const bg_monomial *term = source->terms;
         term < source->terms + source->length; term++)
        if (bg_monomial_compare(term, 0, 0) == 0)
            arb_set(limit, term->factor);
        else if (bg_monomial_compare(term, 0, 0) < 0)
            bg_powers_add_term(&small->sum, term->factor, term->power,
                               term->logs);
    small->sum.onset = source->onset;
}

bool
bg_expansion_split(arb_t limit, bg_expansion *small, const bg_expansion *a)
{
    const bg_monomial *first = bg_expansion_first(a);

    if (first != NULL ? bg_monomial_compare(first, 0, 0) > 0
                      : !a->known || !is_flat(a))
        return false;

    bg_expansion *result = begin(a);

    arb_zero(limit);
    if (first != NULL)
        add_small_terms(limit, result, &a->sum);
    finish(small, result);
    return arb_is_finite(limit);
}

void
bg_expansion_compose(bg_expansion *f, const arb_poly_t taylor,
                     const bg_expansion *small)
{
    bg_expansion *result = begin(small);

    result->known =
        small->known && _arb_vec_is_finite(taylor->coeffs, taylor->length);
    result->depth = fmax(result->depth, small->sum.onset);
    for (slong i = 0; i < small->sum.length; i++)
        result->depth =
            fmax(result->depth, bg_monomial_depth(small->sum.terms + i, 0));
    bg_powers_compose(&result->sum, taylor, &small->sum);
    finish(f, result);
}

/* The sum's first term to a power, which is not finite if it is not real. */
static void
add_first_power(bg_powers *sum, const bg_powers *source, const arb_t exponent)
{
    const bg_monomial *first = source->terms;
    arb_ptr factor = _arb_vec_init(2), power = factor + 1;

    arb_pow(factor, first->factor, exponent, sum->prec);
    arb_mul(power, first->power, exponent, sum->prec);
    bg_powers_add_term(sum, factor, power,
                       first->logs *
                           arf_get_d(arb_midref(exponent), ARF_RND_NEAR));
    _arb_vec_clear(factor, 2);
}

/* (1 + h)^exponent, or log(1 + h) for NULL, where the sum is its first term
   times 1 + h. */
static bg_expansion *
of_relative_rest(const bg_expansion *a, const arb_t exponent)
{
    const slong room = a->sum.room, prec = a->sum.prec;
    bg_expansion *h = begin(a), *ratio = begin(a);
    bg_powers later = a->sum;
    arb_poly_t taylor;
    arb_t value;

    arb_init(value);
    arb_poly_init(taylor);
    arb_set_si(value, -1);
    add_first_power(&ratio->sum, &a->sum, value);
    later.terms++;
    later.length--;
    bg_powers_mul(&h->sum, &later, &ratio->sum);
    h->sum.onset = a->sum.onset;
    arb_poly_set_coeff_si(taylor, 0, 1);
    arb_poly_set_coeff_si(taylor, 1, 1);
    if (exponent == NULL)
        arb_poly_log_series(taylor, taylor, room, prec);
    else
        arb_poly_pow_arb_series(taylor, taylor, exponent, room, prec);
    bg_expansion_compose(h, taylor, h);
    bg_expansions_free(ratio, 1);
    arb_poly_clear(taylor);
    arb_clear(value);
    return h;
}

static void
natural_power(bg_expansion *f, const bg_expansion *a, ulong exponent)
{
    bg_expansion *result = begin(a);

    bg_expansion_set_d(result, 1, 0);
    for (int bit = (int) FLINT_BIT_COUNT(exponent) - 1; bit >= 0; bit--)
    {
        bg_expansion_mul(result, result, result);
        if ((exponent >> bit) % 2 != 0)
            bg_expansion_mul(result, result, a);
    }
    finish(f, result);
}

void
bg_expansion_pow(bg_expansion *f, const bg_expansion *a, const arb_t exponent)
{
    if (arb_is_int(exponent) && arb_is_positive(exponent) &&
        arf_cmp_si(arb_midref(exponent), LONGEST_PRODUCT) < 0)
    {
        natural_power(f, a,
                      (ulong) arf_get_si(arb_midref(exponent), ARF_RND_NEAR));
        return;
    }

    const int sign = bg_expansion_sign(a);
    bg_expansion *result = begin(a);

    result->known =
        sign > 0 || (sign < 0 ? arb_is_int(exponent)
                              : a->known && arb_is_positive(exponent));
    bg_powers_addmul(&result->exponent, &a->exponent, exponent);
    if (result->known && a->sum.length > 0)
        add_first_power(&result->sum, &a->sum, exponent);
    if (result->known && sign != 0)
    {
        bg_expansion *rest = of_relative_rest(a, exponent);

        bg_expansion_mul(result, result, rest);
        bg_expansions_free(rest, 1);
    }
    finish(f, result);
}

void
bg_expansion_log(bg_expansion *f, const bg_expansion *a)
{
    const bool positive = bg_expansion_sign(a) > 0;
    bg_expansion *result = positive ? of_relative_rest(a, NULL) : begin(a);
    arb_t value;

    arb_init(value);
    result->known = positive;
    if (positive)
    {
        const bg_monomial *first = a->sum.terms;

        arb_log(value, first->factor, a->sum.prec);
        if (!arb_contains_zero(value) ||
            arb_rel_accuracy_bits(first->factor) < 8)
            bg_powers_add_si(&result->sum, value, 0, 0);
        arb_neg(value, first->power);
        if (!arb_contains_zero(value))
            bg_powers_add_si(&result->sum, value, 0, 1);

        /* log(L) is no monomial, but is below this one. */
        if (first->logs != 0)
            bg_powers_add_si(&result->sum, NULL, 0, 0.125);
        add_multiple(&result->sum, &a->exponent, 1);
    }
    arb_clear(value);
    finish(f, result);
}

/* The exponential of the terms that grow. Returns whether it has that form. */
static bool
exp_of_growing_terms(bg_expansion *f, const bg_powers *source)
{
    arb_ptr one = _arb_vec_init(2), power = one + 1;
    bool fits = true;

    for (const bg_monomial *term = source->terms;
         term < source->terms + source->length; term++)
    {
        const int growth = bg_monomial_compare(term, 0, 1);

        if (bg_monomial_compare(term, 0, 0) <= 0)
            break;
        fits = fits && growth >= 0 && !arb_contains_zero(term->factor);
        if (growth == 0)
            arb_neg(power, term->factor);
        else
            bg_powers_add_term(&f->exponent, term->factor, term->power,
                               term->logs);
    }
    arb_one(one);
    bg_powers_add_term(&f->sum, one, power, 0);
    _arb_vec_clear(one, 2);
    return fits;
}

void
bg_expansion_exp(bg_expansion *f, const bg_expansion *a)
{
    bg_expansion *result = begin(a), *small = begin(a);
    arb_poly_t taylor;

    arb_poly_init(taylor);
    arb_poly_set_coeff_si(taylor, 1, 1);

    const bool fits =
        exp_of_growing_terms(result, is_flat(a) ? &small->sum : &a->sum) &&
        (a->exponent.length == 0 || is_flat(a));

    if (a->exponent.length == 0)
        add_small_terms(taylor->coeffs, small, &a->sum);
    arb_poly_exp_series(taylor, taylor, a->sum.room, a->sum.prec);
    bg_expansion_compose(small, taylor, small);

    /* Twice the onset takes a power of L well past the next one. */
    if (result->exponent.length > 0)
        result->depth =
            fmax(fmax(result->depth,
                      (arb_contains_zero(a->sum.terms->power) ? 2 : 1) *
                          bg_powers_onset(&a->sum)),
                 bg_monomial_depth(a->sum.terms, EXPONENT_BITS));
    bg_expansion_mul(result, result, small);
    if (!fits || !result->known)
    {
        bg_powers_zero(&result->exponent);
        bg_powers_zero(&result->sum);
        result->known = bg_expansion_sign(a) < 0 &&
                        bg_expansion_is_below(a, 0, 2) == BG_NO;
    }
    bg_expansions_free(small, 1);
    arb_poly_clear(taylor);
    finish(f, result);
}
