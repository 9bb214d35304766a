/* The repairs of FLINT's faults. Those of division can fail only on FLINT 3.0
   to 3.2. */

#include "support/unit.h"

enum
{
    PREC = 2 * BG_NEWTON_DIVISION_BITS
};

static void
zero_over_a_long_number_is_zero(void **state)
{
    arb_ptr v = _arb_vec_init(2), third = v + 1;
    acb_ptr z = _acb_vec_init(2);
    arb_poly_t poly;

    (void) state;
    arb_poly_init(poly);
    arb_set_ui(third, 3);
    arb_inv(third, third, PREC);
    arb_div(v, v, third, PREC);
    assert_true(arb_is_zero(v));

    mag_set_ui_2exp_si(arb_radref(v), 1, -PREC);
    arb_div_arf(v, v, arb_midref(third), PREC);
    assert_true(arf_is_zero(arb_midref(v)));
    assert_true(mag_cmp_2exp_si(arb_radref(v), 1 - PREC) > 0);
    assert_true(mag_cmp_2exp_si(arb_radref(v), 2 - PREC) < 0);

    arb_poly_set_coeff_si(poly, 1, 1);
    arb_poly_scalar_div(poly, poly, third, PREC);
    assert_true(arb_is_zero(poly->coeffs));
    assert_true(arb_contains_si(poly->coeffs + 1, 3));
    assert_true(arb_rel_accuracy_bits(poly->coeffs + 1) > PREC - 8);

    acb_set_arb(z + 1, third);
    acb_div(z, z, z + 1, PREC);
    assert_true(acb_is_zero(z));
    arb_poly_clear(poly);
    _acb_vec_clear(z, 2);
    _arb_vec_clear(v, 2);
}

static void
a_matrix_with_zeros_has_an_inverse(void **state)
{
    static const slong truth[2][2] = {{3, -3}, {0, 1}};
    arb_mat_t a, inverse;

    (void) state;
    arb_mat_init(a, 2, 2);
    arb_mat_init(inverse, 2, 2);
    arb_mat_ones(a);
    assert_false(arb_mat_inv(inverse, a, PREC));
    arb_zero(arb_mat_entry(a, 1, 0));
    arb_div_ui(arb_mat_entry(a, 0, 0), arb_mat_entry(a, 0, 0), 3, PREC);
    assert_true(arb_mat_inv(inverse, a, PREC));
    for (int i = 0; i < 4; i++)
    {
        arb_srcptr entry = arb_mat_entry(inverse, i / 2, i % 2);

        assert_true(arb_contains_si(entry, truth[i / 2][i % 2]));
        assert_true(mag_cmp_2exp_si(arb_radref(entry), 16 - PREC) < 0);
    }
    arb_mat_clear(a);
    arb_mat_clear(inverse);
}

static void
a_large_sum_can_cancel(void **state)
{
    fmpz_t sum, small;

    (void) state;
    fmpz_init(sum);
    fmpz_init_set_ui(small, 1 << 20);
    for (slong factor = -(WORD_MAX / 2); factor != 0;
         factor = factor < 0 ? -factor : 0)
    {
        fmpz_mul_si(sum, small, -factor);
        fmpz_addmul_si(sum, small, factor);
        assert_true(fmpz_is_zero(sum));
        fmpz_mul_si(sum, small, factor);
        fmpz_submul_si(sum, small, factor);
        assert_true(fmpz_is_zero(sum));
    }
    fmpz_clear(sum);
    fmpz_clear(small);
}

static void
padding_leaves_no_old_coefficient(void **state)
{
    arb_poly_t poly;

    (void) state;
    arb_poly_init(poly);
    arb_poly_set_coeff_si(poly, 1, 7);
    bg_poly_pad(poly, 3);
    assert_true(arb_equal_si(poly->coeffs + 1, 7));
    arb_poly_zero(poly);
    bg_poly_pad(poly, 2);
    assert_int_equal(poly->length, 2);
    assert_true(_arb_vec_is_zero(poly->coeffs, 2));
    arb_poly_clear(poly);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zero_over_a_long_number_is_zero),
        cmocka_unit_test(a_matrix_with_zeros_has_an_inverse),
        cmocka_unit_test(a_large_sum_can_cancel),
        cmocka_unit_test(padding_leaves_no_old_coefficient),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
