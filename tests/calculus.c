/* Derivatives and analytic continuations, on which every proof rests. */

#include "support/integrand.h"

#include "expr/eval.h"

enum
{
    PREC = 400
};

/* Each is analytic about x = 3/8. */
static const char *const SMOOTH[] = {
    "exp(2x)",    "log(x)",       "log10(x)",      "sqrt(x)",  "cbrt(-x)",
    "sin(3x)",    "cos(x^2)",     "tan(x)",        "cot(x)",   "sec(x)",
    "csc(x)",     "sinh(x)",      "cosh(x)",       "tanh(x)",  "coth(x)",
    "sech(x)",    "csch(x)",      "asin(x)",       "acos(x)",  "atan(x)",
    "asinh(x)",   "acosh(1 + x)", "atanh(x)",      "erf(x)",   "erfc(x)",
    "gamma(x)",   "gamma(-x)'",   "x^x",           "x^(-3/2)", "(x - 1)^-3",
    "2^(x - pi)", "x/(1 + x^2)",  "(x gamma(x))''"};

static void
evaluate(arb_t value, const bg_graph *graph, bg_node node, const arb_t x)
{
    bg_frame frame;
    bg_tape tape;

    bg_tape_init(&tape, graph, &node, 1);
    bg_frame_init(&frame, &tape, PREC);
    arb_set(frame.variables + BG_X, x);
    bg_frame_eval(&frame);
    arb_set(value, bg_frame_output(&frame, 0));
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
}

/* The box stands for both x and u. */
static void
continue_to(acb_t value, const bg_graph *graph, bg_node node, const acb_t box)
{
    acb_ptr variables = _acb_vec_init(BG_VARIABLE_COUNT);
    bg_frame frame;
    bg_tape tape;

    bg_tape_init(&tape, graph, &node, 1);
    bg_frame_init(&frame, &tape, PREC);

    acb_ptr values = _acb_vec_init(tape.length);

    acb_set(variables + BG_X, box);
    acb_set(variables + BG_U, box);
    bg_frame_eval_analytic(values, &frame, variables, PREC);
    acb_set(value, values + tape.outputs[0]);
    _acb_vec_clear(values, tape.length);
    _acb_vec_clear(variables, BG_VARIABLE_COUNT);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
}

/* With h = 2^-100, both (f(x + h) - f(x))/h and Im f(x + ih)/h are f'(x). */
static void
derivatives_match_differences(void **state)
{
    arb_ptr v = _arb_vec_init(4), x = v + 3;
    acb_t z;

    (void) state;
    acb_init(z);
    for (size_t i = 0; i < sizeof SMOOTH / sizeof *SMOOTH; i++)
    {
        bg_problem *problem =
            problem_with((typed_function){SMOOTH[i], "1/4", "1/2"}, NULL);
        bg_graph *graph = &problem->graph;
        const bg_node f = problem->segments->rest;

        arb_set_d(x, 0.375);
        evaluate(v, graph, bg_graph_derivative(graph, f, BG_X), x);
        assert_true(arb_rel_accuracy_bits(v) > 300);
        arb_add_error_2exp_si(v, -80);
        evaluate(v + 1, graph, f, x);
        acb_set_d_d(z, 0.375, 0x1p-100);
        arb_add(x, x, acb_imagref(z), PREC);
        evaluate(v + 2, graph, f, x);
        arb_sub(v + 2, v + 2, v + 1, PREC);
        arb_mul_2exp_si(v + 2, v + 2, 100);
        continue_to(z, graph, f, z);
        arb_mul_2exp_si(acb_imagref(z), acb_imagref(z), 100);
        arb_add_error_2exp_si(v + 1, -180);
        if (!arb_contains(v, v + 2) || !arb_contains(v, acb_imagref(z)) ||
            !arb_contains(v + 1, acb_realref(z)))
            fail_msg("%s", SMOOTH[i]);
        bg_problem_free(problem);
    }
    acb_clear(z);
    _arb_vec_clear(v, 4);
}

/* Each box of radius 1/16 holds a pole, a branch cut, a kink or a jump. */
static void
singularities_are_never_called_analytic(void **state)
{
    static const struct
    {
        const char *expression;
        double real, imaginary;
    } cases[] = {{"1/u", 0.01, 0},      {"u^-2", 0, 0.01},
                 {"log(u)", -1, 0},     {"sqrt(u)", -1, 0.01},
                 {"sqrt(u)", 0.03, 0},  {"u^(3/2)", -2, 0},
                 {"u^pi", 0.05, 0},     {"cbrt(u)", 0, 0},
                 {"tan(u)", 1.55, 0},   {"tanh(u)", 0, 1.55},
                 {"sech(u)", 0, 4.7},   {"1/(1 + exp(u))", 0, 3.1},
                 {"asin(u)", 2, 0},     {"acos(u)", -0.97, 0},
                 {"atan(u)", 0, 2},     {"asinh(u)", 0, -2},
                 {"acosh(u)", 0.5, 0},  {"atanh(u)", 3, 0},
                 {"gamma(u)", -2, 0},   {"abs(u)", 0.01, 0},
                 {"sign(u)", 0, 0.5},   {"step(u)", -0.01, 0},
                 {"max(u, 1)", 1.01, 0}};
    acb_t z;

    (void) state;
    acb_init(z);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    {
        bg_problem *problem = problem_with(
            (typed_function){cases[i].expression, "0", "1"}, NULL);

        acb_set_d_d(z, cases[i].real, cases[i].imaginary);
        mag_set_d(arb_radref(acb_realref(z)), 0.0625);
        mag_set_d(arb_radref(acb_imagref(z)), 0.0625);
        continue_to(z, &problem->graph, problem->segments->rest, z);
        if (acb_is_finite(z))
            fail_msg("%s", cases[i].expression);
        bg_problem_free(problem);
    }
    acb_clear(z);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(singularities_are_never_called_analytic),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
