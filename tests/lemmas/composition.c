/* Lemma 3 at its worst cases. */

#include "../support/integrand.h"
#include "../support/scratch.h"

#include "poly/ellipse.h"
#include "poly/nodes.h"
#include "poly/polynomial.h"
#include "poly/image.h"
#include "expr/modulus.h"

enum
{
    PREC = 200
};

/* An expression on [-1, 1], with the inputs x = t and u. */
typedef struct
{
    bg_problem *problem;
    bg_tape tape;
    bg_frame frame;
    bg_inputs inputs;
    acb_ptr variables, values;
} composition;

static void
composition_init(composition *c, const char *expression, const arb_poly_t u)
{
    c->problem = problem_with((typed_function){expression, "-1", "1"}, NULL);
    bg_tape_init(&c->tape, &c->problem->graph, &c->problem->segments->rest, 1);
    bg_frame_init(&c->frame, &c->tape, PREC);
    bg_inputs_init(&c->inputs);
    bg_inputs_set_interval(&c->inputs, new_ball(0, 0), new_ball(1, 0));
    arb_poly_set(c->inputs.of + BG_U, u);
    c->variables = _acb_vec_init(BG_VARIABLE_COUNT);
    c->values = _acb_vec_init(c->tape.length);
}

static void
composition_clear(composition *c)
{
    _acb_vec_clear(c->variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(c->values, c->tape.length);
    bg_inputs_clear(&c->inputs);
    bg_frame_clear(&c->frame);
    bg_tape_clear(&c->tape);
    bg_problem_free(c->problem);
}

/* The expression at one complex x. */
static acb_srcptr
value_at(composition *c, double real, double imaginary)
{
    acb_set_d_d(c->variables + BG_X, real, imaginary);
    bg_frame_eval_analytic(c->values, &c->frame, c->variables, PREC);
    assert_true(acb_is_finite(c->values + c->tape.outputs[0]));
    return c->values + c->tape.outputs[0];
}

/* T_N vanishes at the N points, so its interpolant is off by 1. */
static void
the_error_covers_what_the_points_miss(void **state)
{
    static const double ellipses[] = {1, 1.5, 100};
    mag_ptr error = new_bound(0);

    (void) state;
    for (size_t i = 0; i < COUNT(ellipses); i++)
        for (slong n = 1; n < 9; n++)
        {
            bg_ellipse ellipse = {.degrees = &n,
                                  .spreads =
                                      new_bound(cosh(n * log(ellipses[i])))};

            mag_init(ellipse.rho);
            mag_set_d_lower(ellipse.rho, ellipses[i]);
            bg_ellipse_error(error, &ellipse, 0, n);
            assert_true(mag_get_d(error) >= 1);
            mag_clear(ellipse.rho);
        }
}

/* Values within M of a constant are within 2M of each other. For the nearly
   linear expression, opposite corners of the box of x are that far apart. */
static void
the_spread_holds_on_the_boxes(void **state)
{
    static const char *const expressions[] = {"exp(x)", "x + 1e-9/(x + 2)"};
    mag_ptr distance = new_bound(0), tolerance = new_bound(1e-50);
    acb_t difference;

    (void) state;
    acb_init(difference);
    for (size_t i = 0; i < COUNT(expressions); i++)
    {
        composition c;
        bg_ellipse ellipse;

        composition_init(&c, expressions[i], new_models(1));
        assert_true(
            bg_ellipse_init(&ellipse, &c.frame, &c.inputs, tolerance, 0));

        const double s = log(mag_get_d(ellipse.rho));

        acb_set(difference, value_at(&c, cosh(s), sinh(s)));
        acb_sub(difference, difference, value_at(&c, -cosh(s), -sinh(s)),
                PREC);
        acb_get_mag_lower(distance, difference);
        assert_true(covers(ellipse.spreads, mag_get_d(distance) / 2));
        bg_ellipse_clear(&ellipse);
        composition_clear(&c);
    }
    acb_clear(difference);
}

/* The expression is x but for a divisor, whose ball holds 0 on the whole box.
 */
static void
strips_cover_the_ellipse(void **state)
{
    composition c;
    bg_image image;

    (void) state;
    composition_init(&c, "x + 1e-30/(sin(x) - x + 2)", new_models(1));
    bg_image_init(&image, &c.frame, &c.inputs);
    assert_true(bg_image_enclose(&image, new_bound(2)));
    assert_true(holds(acb_realref(image.hulls), -1.25));
    assert_true(holds(acb_realref(image.hulls), 1.25));
    bg_image_clear(&image);
    composition_clear(&c);
}

/* With no accuracy asked for, success says only that it is analytic. */
static void
a_singularity_is_refused_at_any_tolerance(void **state)
{
    static const char *const expressions[] = {"1/(x - 0.3)", "abs(u - 0.3)",
                                              "log(u)", "(u - 2)^pi"};

    (void) state;
    for (size_t i = 0; i < COUNT(expressions); i++)
    {
        composition c;

        composition_init(&c, expressions[i], new_term(1, 1, 0));
        assert_false(bg_model_compose(new_models(1), &c.frame, &c.inputs,
                                      new_bound(INFINITY)));
        composition_clear(&c);
    }
}

/* The polynomial with the values 1, -1, 1 ... at the points reaches their
   Lebesgue constant at t = 1. */
static void
interpolation_magnifies_by_the_lebesgue_constant(void **state)
{
    arb_poly_struct *model = new_models(1);
    arb_ptr value = new_balls(1);
    mag_ptr bound = new_bound(0);

    (void) state;
    for (slong n = 1; n <= 256; n *= 2)
    {
        arb_ptr values = new_balls(n);
        double lebesgue = 0;
        bg_nodes nodes;

        bg_nodes_init(&nodes, n, PREC);
        assert_int_equal(nodes.count, n);
        for (slong j = 0; j < n; j++)
        {
            lebesgue += 1 / (n * tan((2 * j + 1) * M_PI / (4 * n)));
            arb_set_si(values + j, j % 2 == 0 ? 1 : -1);
        }
        bg_nodes_bound(bound, &nodes, values);
        assert_true(covers(bound, lebesgue));

        /* Balls that hold those values. */
        bg_nodes_evaluate(values, &nodes, new_term(2, 0, 1));
        bg_nodes_interpolate(model, &nodes, values);
        bg_model_eval(value, model, new_ball(1, 0), PREC);
        assert_true(holds(value, lebesgue));
        bg_nodes_clear(&nodes);
    }
}

/* Checks the model and the bound at t = 1, where the expression is `truth`. */
static void
assert_composes(composition *c, double tolerance, double truth)
{
    arb_poly_struct *model = new_models(1);
    arb_ptr value = new_balls(1);
    mag_ptr bound = new_bound(0), wanted = new_bound(tolerance);

    assert_true(bg_model_compose(model, &c->frame, &c->inputs, wanted));
    bg_model_eval(value, model, new_ball(1, 0), PREC);
    assert_true(holds(value, truth));
    assert_true(bg_model_bound(bound, &c->frame, &c->inputs, wanted));
    assert_true(covers(bound, truth));
}

/* With u = T_k, the expression vanishes at k points. Its range cancels, and so
   is too wide to serve as the model at the finer of these tolerances. */
static void
a_function_that_vanishes_at_the_points_is_enclosed(void **state)
{
    (void) state;
    for (slong k = 1; k < 7; k++)
    {
        composition c;

        composition_init(&c, "exp(1 + 1e-30 u) - e", new_term(k, 1, 0));
        for (int bits = 40; bits < 60; bits += 2)
            assert_composes(&c, ldexp(1, -bits), exp(1) * 1e-30);
        composition_clear(&c);
    }
}

static void
polynomials_get_the_points_of_their_degree(void **state)
{
    static const struct
    {
        const char *expression;
        double at_one;
        bool polynomial;
    } cases[] = {{"x u", 1, true},
                 {"(x + u)^3", 8, true},
                 {"1 + u", 2, true},
                 {"1/(x + 3)", 0.25, false}};

    (void) state;
    for (size_t i = 0; i < COUNT(cases); i++)
    {
        arb_poly_struct *model = new_models(1);
        arb_ptr value = new_balls(1);
        composition c;

        composition_init(&c, cases[i].expression, new_term(2, 1, 0));
        assert_composes(&c, 1e-20, cases[i].at_one);
        if (cases[i].polynomial)
        {
            bg_model_expand(model, &c.frame, &c.inputs);
            bg_model_eval(value, model, new_ball(1, 0), PREC);
            assert_true(holds(value, cases[i].at_one));
        }
        composition_clear(&c);
    }
}

/* Each expression winds round 0 on the box [1, 2] + [-4, 4] i. */
static void
a_divisor_is_no_smaller_than_its_lower_bound(void **state)
{
    static const char *const expressions[] = {
        "exp(x)",           "exp(-x)",          "sinh(x)",
        "cosh(x)",          "exp(x) - 2",       "exp(-x)*sinh(x)",
        "sinh(x)*exp(-2x)", "(exp(-x) - 0.1)^3"};
    mag_ptr bound = new_bound(0), size = new_bound(0);

    (void) state;
    for (size_t i = 0; i < COUNT(expressions); i++)
    {
        composition c;

        composition_init(&c, expressions[i], new_models(1));
        acb_set_arb_arb(c.variables + BG_X, new_ball(1.5, 0.5),
                        new_ball(0, 4));
        bg_frame_eval_analytic(c.values, &c.frame, c.variables, PREC);
        bg_modulus_lower(bound, c.values, &c.tape, c.tape.outputs[0]);
        assert_false(mag_is_zero(bound));
        for (int x = 1; x <= 2; x++)
            for (int quarter = 0; quarter < 3; quarter++)
            {
                acb_get_mag(size, value_at(&c, x, quarter * M_PI / 2));
                assert_true(mag_cmp(bound, size) <= 0);
            }
        composition_clear(&c);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_covers_what_the_points_miss),
        cmocka_unit_test(the_spread_holds_on_the_boxes),
        cmocka_unit_test(strips_cover_the_ellipse),
        cmocka_unit_test(a_singularity_is_refused_at_any_tolerance),
        cmocka_unit_test(interpolation_magnifies_by_the_lebesgue_constant),
        cmocka_unit_test(a_function_that_vanishes_at_the_points_is_enclosed),
        cmocka_unit_test(polynomials_get_the_points_of_their_degree),
        cmocka_unit_test(a_divisor_is_no_smaller_than_its_lower_bound),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
