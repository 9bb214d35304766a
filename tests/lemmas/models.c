/* Lemmas 1 and 2 at their worst cases. Most lie at t = 1, where every T_k is 1
   and has its largest slope, k^2. */

#include "../support/scratch.h"
#include "../support/series.h"

#include "poly/model.h"

enum
{
    PREC = 64,
    FINE = 600
};

static arb_srcptr
value_at(const arb_poly_t model, double t)
{
    arb_ptr value = new_balls(1);

    plain_sum(value, model, new_ball(t, 0), FINE);
    return value;
}

static void
values_hold_every_choice_of_coefficients(void **state)
{
    arb_ptr value = new_balls(1);
    mag_ptr radius = new_bound(0);

    (void) state;
    for (slong k = 0; k < 6; k++)
    {
        const arb_poly_struct *model = new_term(k, 3, 0.5);

        bg_model_eval(value, model, new_ball(1, 0), PREC);
        assert_true(holds(value, 2.5) && holds(value, 3.5));
        bg_model_range(value, model);
        assert_true(holds(value, 3.5));
        bg_model_radius(radius, model);
        assert_true(covers(radius, 0.5));
    }
}

static void
values_hold_every_point_of_the_ball(void **state)
{
    arb_ptr value = new_balls(1);

    (void) state;
    for (slong k = 1; k < 9; k++)
    {
        bg_model_eval(value, new_term(k, 1, 0), new_ball(1 - 0x1p-20, 0x1p-20),
                      PREC);
        assert_true(holds(value, 1));
    }
}

static void
what_is_trimmed_or_added_stays_enclosed(void **state)
{
    arb_poly_struct *model = new_term(3, 0.25, 0), *empty = new_models(1);

    (void) state;
    arb_poly_set_coeff_arb(model, 2, new_ball(0.25, 0));
    bg_model_trim(model, new_bound(1));
    assert_int_equal(model->length, 1);
    assert_true(holds(value_at(model, 1), 0.5));
    bg_model_add_error(empty, new_bound(2));
    assert_true(holds(value_at(empty, 1), 2));
}

static void
a_part_holds_every_choice_of_coefficients_and_place(void **state)
{
    arb_srcptr half = new_ball(0.5, 0), zero = new_ball(0, 0);
    arb_srcptr nearly_half = new_ball(0.5 - 0x1p-20, 0x1p-20);
    arb_poly_struct *part = new_models(1);

    (void) state;
    for (slong k = 1; k < 9; k++)
    {
        const arb_poly_struct *model = new_term(k, 1, 0);

        bg_model_restrict(part, new_term(k, 3, 0.5), half, half, PREC);
        assert_true(holds(value_at(part, 1), 3.5));
        bg_model_restrict(part, model, nearly_half, half, PREC);
        assert_true(holds(value_at(part, 1), 1));
        bg_model_restrict(part, model, half, nearly_half, PREC);
        assert_true(holds(value_at(part, 1), 1));
        bg_model_restrict(part, model, new_ball(0, INFINITY), zero, PREC);
        assert_true(holds(value_at(part, 1), 1));
    }
}

/* T_n - T_n(x) vanishes at x, so that no later rounding of a large value hides
   that of the fixed point. */
static void
assert_vanishes_at(const arb_t x, slong n)
{
    arb_poly_struct *model = new_term(n, 1, 0), *part = new_models(1);

    arb_chebyshev_t_ui(model->coeffs, (ulong) n, x, FINE);
    arb_neg(model->coeffs, model->coeffs);
    bg_model_restrict(part, model, x, new_ball(0, 0), PREC);
    assert_encloses(value_at(part, 0), new_ball(0, 0), -PREC);
}

static void
a_part_holds_its_rounding(void **state)
{
    arb_ptr x = new_ball(1, 0);

    (void) state;

    /* This point is exact in fixed point, and the products are not. */
    assert_vanishes_at(new_ball(0.3, 0), 30);

    /* This one loses nearly a whole unit. */
    arb_sub(x, x, new_ball(0x1p-200, 0), FINE);
    assert_vanishes_at(x, 30);
}

/* On E(rho), T_k reaches cosh(k log rho) and i sinh(k log rho). */
static void
the_box_holds_the_ellipse(void **state)
{
    acb_t box;

    (void) state;
    acb_init(box);
    for (slong k = 0; k < 6; k++)
    {
        bg_model_ellipse(box, new_term(k, 3, 0.5), new_bound(1.5));
        assert_true(holds(acb_realref(box), 3.5 * cosh(k * log(1.5))));
        assert_true(holds(acb_imagref(box), 3.5 * sinh(k * log(1.5))));
    }
    acb_clear(box);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_hold_every_choice_of_coefficients),
        cmocka_unit_test(values_hold_every_point_of_the_ball),
        cmocka_unit_test(what_is_trimmed_or_added_stays_enclosed),
        cmocka_unit_test(a_part_holds_every_choice_of_coefficients_and_place),
        cmocka_unit_test(a_part_holds_its_rounding),
        cmocka_unit_test(the_box_holds_the_ellipse),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
