#include "support/integrand.h"

#include "poly/nodes.h"
#include "poly/polynomial.h"

enum
{
    PREC = 200,
    FINE = 900,
    GOAL = -160
};

/* An expression on [-1, 1], with the inputs x = t and u. */
typedef struct
{
    bg_problem *problem;
    bg_tape tape;
    bg_frame frame, fine;
    bg_inputs inputs;
    arb_poly_t model;
    mag_t tolerance;
} composition;

static void
composition_init(composition *c, const char *expression, const arb_poly_t u)
{
    arb_t zero, one;

    c->problem = problem_with((typed_function){expression, "-1", "1"}, NULL);
    bg_tape_init(&c->tape, &c->problem->graph, &c->problem->segments->rest, 1);
    bg_frame_init(&c->frame, &c->tape, PREC);
    bg_frame_init(&c->fine, &c->tape, FINE);
    bg_inputs_init(&c->inputs);
    arb_poly_init(c->model);
    mag_init(c->tolerance);
    mag_set_ui_2exp_si(c->tolerance, 1, GOAL);
    arb_init(zero);
    arb_init(one);
    arb_one(one);
    bg_inputs_set_interval(&c->inputs, zero, one);
    if (u != NULL)
        bg_inputs_set_function(&c->inputs, BG_U, u, one, FINE);
    arb_clear(zero);
    arb_clear(one);
}

static void
composition_clear(composition *c)
{
    mag_clear(c->tolerance);
    arb_poly_clear(c->model);
    bg_inputs_clear(&c->inputs);
    bg_frame_clear(&c->frame);
    bg_frame_clear(&c->fine);
    bg_tape_clear(&c->tape);
    bg_problem_free(c->problem);
}

/* Compares the model with plain evaluation, and returns the largest value. */
static double
assert_model_holds(composition *c, slong radius_exponent)
{
    double largest = 0;
    arb_t t, value;

    arb_init(t);
    arb_init(value);
    for (int i = -8; i <= 8; i++)
    {
        arb_srcptr truth = bg_frame_output(&c->fine, 0);

        arb_set_d(t, i / 8.0);
        for (int v = 0; v < BG_VARIABLE_COUNT; v++)
            plain_sum(c->fine.variables + v, c->inputs.of + v, t, FINE);
        bg_frame_eval(&c->fine);
        bg_model_eval(value, c->model, t, PREC);
        assert_encloses(value, truth, radius_exponent);
        largest =
            fmax(largest, fabs(arf_get_d(arb_midref(truth), ARF_RND_DOWN)));
    }
    arb_clear(t);
    arb_clear(value);
    return largest;
}

static void
transforms_match_their_definition(void **state)
{
    flint_rand_t random;
    arb_poly_t series, back;
    arb_t t, truth;

    (void) state;
    flint_rand_init(random);
    arb_poly_init(series);
    arb_poly_init(back);
    arb_init(t);
    arb_init(truth);
    for (slong count = 1; count < 60; count += 1 + count / 8)
    {
        bg_nodes nodes;

        bg_nodes_init(&nodes, count, PREC);

        const slong n = nodes.count;
        arb_ptr values = _arb_vec_init(n);

        for (slong length = 3 * n + 2; length >= n; length -= 2 * n + 2)
        {
            random_series(series, random, length, 0, PREC);
            bg_nodes_evaluate(values, &nodes, series);
            for (slong j = 0; j < n; j++)
            {
                arb_set_si(t, 2 * j + 1);
                arb_div_si(t, t, 2 * n, FINE);
                arb_cos_pi(t, t, FINE);
                plain_sum(truth, series, t, FINE);
                assert_encloses(values + j, truth, 8 - PREC);
            }
        }
        bg_nodes_interpolate(back, &nodes, values);
        arb_set_d(t, 0.3);
        plain_sum(truth, series, t, FINE);
        bg_model_eval(t, back, t, PREC);
        assert_encloses(t, truth, 12 - PREC);
        _arb_vec_clear(values, n);
        bg_nodes_clear(&nodes);
    }
    flint_rand_clear(random);
    arb_poly_clear(series);
    arb_poly_clear(back);
    arb_clear(t);
    arb_clear(truth);
}

/* exp(t) = I_0(1) + 2 sum I_k(1) T_k(t) */
static void
exponential_has_bessel_coefficients(void **state)
{
    arb_t order, one, truth;
    composition c;

    (void) state;
    arb_init(order);
    arb_init(one);
    arb_init(truth);
    arb_one(one);
    composition_init(&c, "exp(x)", NULL);
    assert_true(bg_model_compose(c.model, &c.frame, &c.inputs, c.tolerance));
    assert_in_range(c.model->length, 30, 36);
    for (slong k = 0; k < c.model->length; k++)
    {
        arb_set_si(order, k);
        arb_hypgeom_bessel_i(truth, order, one, FINE);
        arb_mul_2exp_si(truth, truth, k > 0);
        arb_add_error_2exp_si(truth, GOAL);
        assert_encloses(c.model->coeffs + k, truth, GOAL + 1);
    }
    composition_clear(&c);
    arb_clear(order);
    arb_clear(one);
    arb_clear(truth);
}

static void
models_and_bounds_hold_and_are_tight(void **state)
{
    static const char *const expressions[] = {
        "exp(u)",           "u*u'/8 + x^3", "sin(20u) + u'^2",
        "1/(1 + 9x^2)",     "sqrt(5 + u)",  "log(4 + u)*atan(x)",
        "tanh(u)/(3 - x)",  "abs(u + 5)",   "erf(u) + gamma(x + 3)",
        "(u + 4)^(1/3)",    "cbrt(u - 4)",  "pi + 0*u",
        "(1 + x)^300/2^300"};
    flint_rand_t random;
    arb_poly_t u;
    mag_t bound;

    (void) state;
    flint_rand_init(random);
    arb_poly_init(u);
    mag_init(bound);
    for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++)
        for (slong length = 1; length < 100; length *= 4)
        {
            composition c;
            double largest;

            random_series(u, random, length, 3, PREC);
            composition_init(&c, expressions[i], u);
            if (!bg_model_compose(c.model, &c.frame, &c.inputs, c.tolerance))
                fail_msg("no model of %s", expressions[i]);
            largest = assert_model_holds(&c, GOAL + 1);
            assert_true(
                bg_model_bound(bound, &c.frame, &c.inputs, c.tolerance));
            assert_true(mag_get_d(bound) >= largest);
            assert_true(mag_get_d(bound) <= 12 * largest);
            composition_clear(&c);
        }
    flint_rand_clear(random);
    arb_poly_clear(u);
    mag_clear(bound);
}

static void
polynomials_expand_without_truncation(void **state)
{
    flint_rand_t random;
    composition c;
    arb_poly_t u;
    slong degree;

    (void) state;
    flint_rand_init(random);
    arb_poly_init(u);
    random_series(u, random, 20, 1, PREC);
    composition_init(&c, "(u - pi*x)^3/exp(1) - u'*(1 - x^2)", u);
    bg_output_degrees(&degree, &c.tape, &c.inputs);
    assert_int_equal(degree, 57);
    bg_model_expand(c.model, &c.frame, &c.inputs);
    assert_int_equal(c.model->length, 58);
    assert_model_holds(&c, 16 - PREC);
    composition_clear(&c);
    arb_poly_clear(u);
    flint_rand_clear(random);
}

/* The input's radius stands for any function, however rough. */
static void
radii_of_inputs_carry_over(void **state)
{
    composition c;
    arb_poly_t u;

    (void) state;
    arb_poly_init(u);
    arb_poly_set_coeff_si(u, 1, 1);
    arb_add_error_2exp_si(u->coeffs, -40);
    composition_init(&c, "exp(u)", u);
    assert_true(bg_model_compose(c.model, &c.frame, &c.inputs, c.tolerance));
    for (int sign = -1; sign <= 1; sign += 2)
    {
        arb_set_d(c.inputs.of[BG_U].coeffs, ldexp(sign, -40));
        assert_model_holds(&c, -34);
    }
    composition_clear(&c);
    arb_poly_clear(u);
}

static void
what_is_not_analytic_or_hides_is_refused(void **state)
{
    static const char *const expressions[] = {"1/(u - 0.3)",
                                              "abs(u - 0.3)",
                                              "sqrt(u + 1)",
                                              "step(u - 0.3)*exp(x)",
                                              "log(u)",
                                              "1e-30/((x - 0.3)^2 + 1e-60)",
                                              "exp(-1e12*(x - 0.3)^2)",
                                              "tan(2x)"};
    arb_poly_t u;
    mag_t bound;

    (void) state;
    arb_poly_init(u);
    mag_init(bound);
    arb_poly_set_coeff_si(u, 1, 1);
    for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++)
    {
        composition c;

        composition_init(&c, expressions[i], u);
        assert_false(
            bg_model_compose(c.model, &c.frame, &c.inputs, c.tolerance));
        assert_false(bg_model_bound(bound, &c.frame, &c.inputs, c.tolerance));
        composition_clear(&c);
    }
    arb_poly_clear(u);
    mag_clear(bound);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_match_their_definition),
        cmocka_unit_test(exponential_has_bessel_coefficients),
        cmocka_unit_test(models_and_bounds_hold_and_are_tight),
        cmocka_unit_test(polynomials_expand_without_truncation),
        cmocka_unit_test(radii_of_inputs_carry_over),
        cmocka_unit_test(what_is_not_analytic_or_hides_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
