/* The moments of random expressions, against Arb's own integrator. */

#include "support/moments.h"

/* Only this test needs Arb's integrator. */
#if __FLINT_RELEASE >= 30000
#include <flint/acb_calc.h>
#else
#include <acb_calc.h>
#endif

/* A random function that is analytic on [0, 1], but often barely so. */
static char *
random_expression(flint_rand_t random, int depth)
{
    static const char *const forms[][3] = {{"(", " + ", ")"},
                                           {"(", ")*(", ")"},
                                           {"sin(9*", " - ", ")"},
                                           {"exp(-(20*", ")^2)*(", ")"},
                                           {"(", ")/(0.001 + (", ")^2)"},
                                           {"sqrt(0.01 + (", ")^2)*(", ")"},
                                           {"tanh(30*", ")*atan(", ")"},
                                           {"(", ")/(1 + exp(40*", "))"}};
    const char *const *form = forms[n_randint(random, 8)];

    if (depth == 0)
        return bg_text_format("(%s - %lu/7)", n_randint(random, 2) ? "x" : "u",
                              n_randint(random, 8));

    char *a = random_expression(random, depth - 1);
    char *b =
        random_expression(random, (int) n_randint(random, (ulong) depth));
    char *text = bg_text_format("%s%s%s%s%s", form[0], a, form[1], b, form[2]);

    flint_free(a);
    flint_free(b);
    return text;
}

/* g(x) P_HIGH(t), with x = (t + 1)/2 and u = x^2. */
static int
evaluate_product(acb_ptr value, const acb_t t, void *data, slong order,
                 slong prec)
{
    const bg_frame *frame = data;
    acb_ptr v = _acb_vec_init(BG_VARIABLE_COUNT);
    acb_ptr values = _acb_vec_init(frame->tape->length);
    fmpq_poly_t legendre;
    arb_poly_t balls;

    (void) order;
    fmpq_poly_init(legendre);
    arb_poly_init(balls);
    fmpq_poly_legendre_p(legendre, HIGH);
    arb_poly_set_fmpq_poly(balls, legendre, prec);
    arb_poly_evaluate_acb(value, balls, t, prec);
    acb_add_ui(v + BG_X, t, 1, prec);
    acb_mul_2exp_si(v + BG_X, v + BG_X, -1);
    acb_sqr(v + BG_U, v + BG_X, prec);
    bg_frame_eval_analytic(values, frame, v, prec);
    acb_mul(value, value, values + frame->tape->outputs[0], prec);
    _acb_vec_clear(v, BG_VARIABLE_COUNT);
    _acb_vec_clear(values, frame->tape->length);
    fmpq_poly_clear(legendre);
    arb_poly_clear(balls);
    return 0;
}

static void
integrate_with_arb(arb_t moment, typed_function g)
{
    bg_problem *problem = problem_with(g, NULL);
    acb_ptr v = _acb_vec_init(3);
    bg_frame frame;
    bg_tape tape;
    mag_t tolerance;

    bg_tape_init(&tape, &problem->graph, &problem->segments->rest, 1);
    bg_frame_init(&frame, &tape, 2 * PREC);
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -PREC);
    acb_set_si(v + 1, -1);
    acb_one(v + 2);
    acb_calc_integrate(v, evaluate_product, &frame, v + 1, v + 2, PREC + 30,
                       tolerance, NULL, PREC + 60);
    arb_set(moment, acb_realref(v));
    mag_clear(tolerance);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    _acb_vec_clear(v, 3);
    bg_problem_free(problem);
}

static void
random_integrands_agree_with_arb(void **state)
{
    flint_rand_t random;
    arb_t moment, truth;
    bg_moments moments;

    (void) state;
    flint_rand_init(random);
    arb_init(moment);
    arb_init(truth);
    bg_moments_init(&moments);
    for (int i = 0; i < RANDOM_CASES; i++)
    {
        char *text = random_expression(random, 1 + i % 2);
        const typed_function g = {text, "0", "1"};

        compute_typed(&moments, g, 0, NULL);
        bg_moments_get(moment, &moments, HIGH);
        integrate_with_arb(truth, g);
        assert_null(moments.unproven);
        assert_true(mag_cmp_2exp_si(arb_radref(truth), GOAL - 8) < 0);
        assert_encloses(moment, truth, GOAL + 8);
        flint_free(text);
    }
    bg_moments_clear(&moments);
    arb_clear(moment);
    arb_clear(truth);
    flint_rand_clear(random);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_integrands_agree_with_arb),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
