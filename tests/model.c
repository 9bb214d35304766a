#include "support/series.h"

#include "language/indices.h"
#include "poly/model.h"

enum
{
    PREC = 150,
    FINE = 900
};

static const slong lengths[] = {0, 1, 2, 3, 4, 9, 40, 200};

typedef struct
{
    flint_rand_t random;
    arb_poly_t series, model;
    arb_t t, x, centre, half, value, truth;
} fixture;

static int
set_up(void **state)
{
    fixture *f = *state = flint_malloc(sizeof *f);

    flint_rand_init(f->random);
    arb_poly_init(f->series);
    arb_poly_init(f->model);
    arb_init(f->t);
    arb_init(f->x);
    arb_init(f->centre);
    arb_init(f->half);
    arb_init(f->value);
    arb_init(f->truth);
    return 0;
}

static int
tear_down(void **state)
{
    fixture *f = *state;

    flint_rand_clear(f->random);
    arb_poly_clear(f->series);
    arb_poly_clear(f->model);
    arb_clear(f->t);
    arb_clear(f->x);
    arb_clear(f->centre);
    arb_clear(f->half);
    arb_clear(f->value);
    arb_clear(f->truth);
    flint_free(f);
    return free_caches(state);
}

static void
set_fraction(arb_t ball, slong numerator, slong denominator, slong prec)
{
    arb_set_si(ball, numerator);
    arb_div_si(ball, ball, denominator, prec);
}

static void
evaluation_does_not_blow_up(void **state)
{
    fixture *f = *state;

    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++)
        for (slong j = -7; j <= 7; j++)
        {
            random_series(f->series, f->random, lengths[i], 0, PREC);
            set_fraction(f->t, j, 7, FINE);
            plain_sum(f->truth, f->series, f->t, FINE);
            bg_model_eval(f->value, f->series, f->t, PREC);
            assert_encloses(f->value, f->truth, 8 - PREC);

            /* A ball about the point, and off its centre. */
            set_fraction(f->t, j, 7, 40);
            bg_model_eval(f->value, f->series, f->t, PREC);
            assert_encloses(f->value, f->truth, -20);
            arb_zero_pm_inf(f->t);
            bg_model_eval(f->value, f->series, f->t, PREC);
            assert_encloses(f->value, f->truth, 8);
        }
}

/* Compares the model with the series at centre + half t. */
static void
assert_restricts(fixture *f, slong radius_exponent)
{
    for (slong j = -3; j <= 3; j++)
    {
        set_fraction(f->t, j, 3, FINE);
        arb_set(f->x, f->centre);
        arb_addmul(f->x, f->half, f->t, FINE);
        plain_sum(f->truth, f->series, f->x, FINE);
        plain_sum(f->value, f->model, f->t, FINE);
        assert_encloses(f->value, f->truth, radius_exponent);
    }
}

static void
restriction_encloses_the_part(void **state)
{
    fixture *f = *state;

    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++)
        for (slong bits = 60; bits <= FINE; bits += FINE - 60)
        {
            random_series(f->series, f->random, lengths[i], 0, PREC);
            set_fraction(f->centre, 4, 7, bits);
            set_fraction(f->half, 3, 7, bits);
            bg_model_restrict(f->model, f->series, f->centre, f->half, PREC);
            set_fraction(f->centre, 4, 7, FINE);
            set_fraction(f->half, 3, 7, FINE);
            assert_restricts(f, bits < PREC ? 20 - bits : 10 - PREC);
        }
}

static void
halving_shortens_a_model(void **state)
{
    fixture *f = *state;
    bg_inputs inputs;

    bg_inputs_init(&inputs);
    random_series(f->series, f->random, 200, 0, PREC);
    arb_poly_set(inputs.of + BG_SPARE, f->series);
    arb_zero(f->centre);
    arb_one(f->half);
    for (int depth = 1; depth <= 30; depth++)
    {
        const int side = depth % 3 == 0;

        bg_inputs_halve(&inputs, &inputs, side, PREC);
        arb_mul_2exp_si(f->half, f->half, -1);
        (side ? arb_add : arb_sub)(f->centre, f->centre, f->half, FINE);
        arb_poly_set(f->model, inputs.of + BG_SPARE);
        assert_restricts(f, 12 - PREC);
    }
    assert_in_range(f->model->length, 5, 9);
    bg_inputs_clear(&inputs);
}

/* T_n' = n U_(n-1) */
static void
derivative_of_one_term(void **state)
{
    fixture *f = *state;

    set_fraction(f->t, 2, 7, FINE);
    for (slong n = 1; n < 12; n++)
    {
        arb_poly_zero(f->series);
        arb_poly_set_coeff_si(f->series, n, 1);
        bg_chebyshev_derivative(f->model, f->series, PREC);
        bg_model_eval(f->value, f->model, f->t, PREC);
        arb_chebyshev_u_ui(f->truth, (ulong) n - 1, f->t, FINE);
        arb_mul_si(f->truth, f->truth, n, FINE);
        assert_encloses(f->value, f->truth, 8 - PREC);
    }
}

/* On E(2), 5 - 3 T_3 has the semi-axes 3 (8 +- 1/8)/2. */
static void
ellipse_box_is_sharp(void **state)
{
    fixture *f = *state;
    acb_t box;
    mag_t rho;

    acb_init(box);
    mag_init(rho);
    arb_poly_zero(f->series);
    arb_poly_set_coeff_si(f->series, 0, 5);
    arb_poly_set_coeff_si(f->series, 3, -3);
    mag_set_ui(rho, 2);
    bg_model_ellipse(box, f->series, rho);
    assert_true(arf_equal_si(arb_midref(acb_realref(box)), 5));
    assert_in_range(1e4 * mag_get_d(arb_radref(acb_realref(box))), 121875,
                    121876);
    assert_in_range(1e4 * mag_get_d(arb_radref(acb_imagref(box))), 118125,
                    118126);
    mag_one(rho);
    bg_model_ellipse(box, f->series, rho);
    assert_true(acb_is_real(box));
    acb_clear(box);
    mag_clear(rho);
}

/* Against a Gauss rule that is exact for the products. */
static void
moments_of_a_model(void **state)
{
    const slong length = 30, points = 40;
    fixture *f = *state;
    arb_ptr moments = _arb_vec_init(length), sums = _arb_vec_init(length);

    for (size_t i = 0; lengths[i] <= 40; i++)
    {
        random_series(f->series, f->random, lengths[i], 0, PREC);
        set_fraction(f->centre, -2, 3, FINE);
        set_fraction(f->half, 1, i % 2 ? 3 : 3000000, FINE);
        bg_model_moments(moments, length, f->series, f->centre, f->half, PREC);
        _arb_vec_zero(sums, length);
        for (ulong j = 0; j < points; j++)
        {
            arb_hypgeom_legendre_p_ui_root(f->t, f->value, points, j, FINE);
            plain_sum(f->truth, f->series, f->t, FINE);
            arb_mul(f->truth, f->truth, f->value, FINE);
            arb_set(f->x, f->centre);
            arb_addmul(f->x, f->half, f->t, FINE);
            for (slong k = 0; k < length; k++)
            {
                arb_chebyshev_t_ui(f->value, (ulong) k, f->x, FINE);
                arb_addmul(sums + k, f->value, f->truth, FINE);
            }
        }
        for (slong k = 0; k < length; k++)
            assert_encloses(moments + k, sums + k, 6 - PREC);
    }
    _arb_vec_clear(moments, length);
    _arb_vec_clear(sums, length);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(evaluation_does_not_blow_up),
        cmocka_unit_test(restriction_encloses_the_part),
        cmocka_unit_test(halving_shortens_a_model),
        cmocka_unit_test(derivative_of_one_term),
        cmocka_unit_test(ellipse_box_is_sharp),
        cmocka_unit_test(moments_of_a_model),
    };

    return cmocka_run_group_tests(tests, set_up, tear_down);
}
