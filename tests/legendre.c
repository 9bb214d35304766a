#include "support/unit.h"

#include "poly/legendre.h"

enum
{
    PREC = 200
};

/* Sums a series at 1/3 with Arb's own polynomials. */
static void
sum_series(arb_t sum, const arb_poly_t series, bool legendre)
{
    const slong prec = 2 * PREC + 3 * series->length;
    arb_t t, term;

    arb_init(t);
    arb_init(term);
    arb_set_si(t, 3);
    arb_inv(t, t, prec);
    arb_zero(sum);
    for (slong k = 0; k < series->length; k++)
    {
        if (legendre)
            arb_hypgeom_legendre_p_ui(term, NULL, (ulong) k, t, prec);
        else
            arb_chebyshev_t_ui(term, (ulong) k, t, prec);
        arb_addmul(sum, term, series->coeffs + k, prec);
    }
    arb_clear(t);
    arb_clear(term);
}

static void
assert_same_function(const arb_poly_t chebyshev, const arb_poly_t legendre)
{
    arb_t a, b;

    arb_init(a);
    arb_init(b);
    sum_series(a, chebyshev, false);
    sum_series(b, legendre, true);
    assert_true(arb_overlaps(a, b));
    assert_true(mag_cmp_2exp_si(arb_radref(a), 16 - PREC) < 0);
    assert_true(mag_cmp_2exp_si(arb_radref(b), 16 - PREC) < 0);
    arb_clear(a);
    arb_clear(b);
}

static void
conversions_keep_the_function(void **state)
{
    static const slong lengths[] = {0, 1, 2, 3, 4, 5, 18, 301};
    arb_poly_t given, other, head;

    (void) state;
    arb_poly_init(given);
    arb_poly_init(other);
    arb_poly_init(head);
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++)
    {
        for (slong k = 0; k < lengths[i]; k++)
            arb_poly_set_coeff_si(given, k, (k * k + 3) % 17 - 8);
        bg_legendre_to_chebyshev(other, given, PREC);
        assert_same_function(other, given);
        bg_chebyshev_to_legendre(other, other, lengths[i] + 5, PREC);
        assert_true(arb_poly_contains(other, given));

        bg_chebyshev_to_legendre(other, given, lengths[i], PREC);
        assert_same_function(given, other);
        bg_chebyshev_to_legendre(head, given, lengths[i] / 2, PREC);
        arb_poly_truncate(other, lengths[i] / 2);
        assert_true(arb_poly_equal(head, other));
    }
    arb_poly_clear(given);
    arb_poly_clear(other);
    arb_poly_clear(head);
}

/* The functional is evaluation at 3/4. */
static void
moments_change_basis(void **state)
{
    const slong length = 120;
    arb_ptr moments = _arb_vec_init(length);
    arb_t t, expected;

    (void) state;
    arb_init(t);
    arb_init(expected);
    arb_set_d(t, 0.75);
    for (slong k = 0; k < length; k++)
        arb_chebyshev_t_ui(moments + k, (ulong) k, t, 1000);
    bg_chebyshev_to_legendre_moments(moments, length, PREC);
    for (slong k = 0; k < length; k++)
    {
        arb_hypgeom_legendre_p_ui(expected, NULL, (ulong) k, t, 1000);
        assert_true(arb_overlaps(moments + k, expected));
        assert_true(mag_cmp_2exp_si(arb_radref(moments + k), -PREC) < 0);
    }
    _arb_vec_clear(moments, length);
    arb_clear(t);
    arb_clear(expected);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conversions_keep_the_function),
        cmocka_unit_test(moments_change_basis),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
