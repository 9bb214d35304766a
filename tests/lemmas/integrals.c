/* Lemma 4 at its worst cases. */

#include "../support/moments.h"
#include "../support/scratch.h"

#include "bernoulli/moment_sum.h"

static arb_srcptr
moment(const bg_moments *moments, slong k)
{
    arb_ptr value = new_balls(1);

    bg_moments_get(value, moments, k);
    return value;
}

/* The model 0 +/- 1 encloses 1 and sign(t). */
static void
moments_hold_every_function_in_the_model(void **state)
{
    const arb_poly_struct *model = new_term(0, 0, 1);
    arb_srcptr zero = new_ball(0, 0), one = new_ball(1, 0);
    arb_ptr integrals = new_balls(2);
    bg_moment_sum sum;
    bg_moments moments;

    (void) state;
    bg_model_moments(integrals, 2, model, zero, one, PREC);
    assert_true(holds(integrals, 2) && holds(integrals + 1, 1));
    bg_model_moments(integrals, 2, new_term(0, 1, 0), new_ball(0, INFINITY),
                     zero, PREC);
    assert_true(holds(integrals + 1, 2));

    for (int middle = 0; middle < 2; middle++)
    {
        bg_moments_init(&moments);
        bg_moment_sum_init(&sum, 2, PREC);
        bg_moment_sum_add_model(&sum, new_term(0, middle, 1), zero, one);
        bg_moment_sum_finish(&moments, &sum, new_bound(1e-9));
        assert_true(holds(moment(&moments, 0), 2 * middle + 2));
        assert_true(holds(moment(&moments, 1), 1));
        bg_moment_sum_clear(&sum);
        bg_moments_clear(&moments);
    }
}

/* At x = 1 the errors of the recurrence grow as fast as (b) allows. */
static void
moments_hold_every_place_of_the_part(void **state)
{
    arb_ptr integrals = new_balls(LENGTH);

    (void) state;
    bg_model_moments(integrals, LENGTH, new_term(0, 1, 0),
                     new_ball(1 - 0x1p-30, 0x1p-30), new_ball(0, 0), PREC);
    for (slong k = 0; k < LENGTH; k++)
        assert_true(holds(integrals + k, 2));
}

/* T_2 has the moment 8/15 against P_2, however small its share in u. */
static void
a_negligible_term_of_the_unknown_keeps_its_moment(void **state)
{
    const bg_problem *problem = new_problem("u'' + u = 0; u(-1) = u(1) = 0");
    bg_integrand integrand = {.nodes = &problem->segments->rest};
    arb_poly_struct *u = new_term(2, 1e-200, 0);
    bg_moments moments;

    (void) state;
    arb_one(u->coeffs);
    mag_init(integrand.tolerance);
    bg_moments_init(&moments);
    assert_int_equal(bg_moments_compute(new_context(), &moments, &integrand,
                                        LENGTH, problem,
                                        (bg_known_functions){u, NULL}, PREC),
                     BG_OK);
    assert_true(holds(moment(&moments, 2), 1e-200 * 8 / 15));
    bg_moments_clear(&moments);
    mag_clear(integrand.tolerance);
}

/* So far below the tolerance, the term's range is its model. */
static void
a_negligible_term_keeps_its_moments(void **state)
{
    bg_moments moments;

    (void) state;
    bg_moments_init(&moments);
    compute_typed(&moments, (typed_function){"1e-50 exp(x)", "-1", "1"}, 0,
                  NULL);
    assert_true(holds(moment(&moments, 0), 2e-50 * sinh(1)));
    assert_true(holds(moment(&moments, 1), 2e-50 * exp(-1)));
    bg_moments_clear(&moments);
}

static void
what_is_only_sampled_says_so(void **state)
{
    static const typed_function sampled[] = {{"1/sqrt(x)", "0", "1"},
                                             {"sin(x)/x", "-1", "2"}};

    (void) state;
    for (size_t i = 0; i < COUNT(sampled); i++)
    {
        bg_moments moments;

        bg_moments_init(&moments);
        compute_typed(&moments, sampled[i], 0, NULL);
        assert_non_null(moments.unproven);
        bg_moments_clear(&moments);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moments_hold_every_function_in_the_model),
        cmocka_unit_test(moments_hold_every_place_of_the_part),
        cmocka_unit_test(a_negligible_term_of_the_unknown_keeps_its_moment),
        cmocka_unit_test(a_negligible_term_keeps_its_moments),
        cmocka_unit_test(what_is_only_sampled_says_so),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
