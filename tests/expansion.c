/* Expansions, against the values that Arb gives very near the point. */

#include "support/integrand.h"

#include "expr/expansion.h"

enum
{
    ROOM = 8,
    EXPANSION_PREC = 600,
    DEPTH = 40,
    VALUE_PREC = 2000
};

static void
add_terms(arb_t total, const bg_powers *sum)
{
    arb_ptr term = _arb_vec_init(3), logarithm = term + 1, logs = term + 2;

    for (const bg_monomial *m = sum->terms;
         m < sum->terms + sum->length && arb_is_finite(m->factor); m++)
    {
        arb_const_log2(logarithm, VALUE_PREC);
        arb_mul_si(logarithm, logarithm, DEPTH, VALUE_PREC);
        arb_mul(term, logarithm, m->power, VALUE_PREC);
        arb_exp(term, term, VALUE_PREC);
        arb_div(term, m->factor, term, VALUE_PREC);
        arb_set_d(logs, m->logs);
        arb_pow(logs, logarithm, logs, VALUE_PREC);
        arb_addmul(total, term, logs, VALUE_PREC);
    }
    _arb_vec_clear(term, 3);
}

/* Expands to the left of the right end, and evaluates 2^-DEPTH from it. */
static bg_expansion *
expand_typed(arb_t value, typed_function function)
{
    bg_problem *problem = problem_with(function, NULL);
    const bg_segment *last = problem->segments + problem->segment_count - 1;
    bg_expansion *x = bg_expansions_new(1, ROOM, EXPANSION_PREC);
    bg_expansion *f = bg_expansions_new(1, ROOM, EXPANSION_PREC);
    bg_frame frame;
    bg_tape tape;

    bg_tape_init(&tape, &problem->graph, &last->rest, 1);
    bg_expansion_set_point(x, &problem->graph, last->right, -1);
    bg_expand(f, &tape, x);
    bg_frame_init(&frame, &tape, VALUE_PREC);
    bg_eval_constant(frame.variables, &problem->graph, last->right,
                     VALUE_PREC);
    arb_set_d(value, ldexp(1, -DEPTH));
    arb_sub(frame.variables, frame.variables, value, VALUE_PREC);
    bg_frame_eval(&frame);
    arb_set(value, bg_frame_output(&frame, 0));
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    bg_expansions_free(x, 1);
    bg_problem_free(problem);
    return f;
}

static void
terms_sum_to_the_value(void **state)
{
    static const typed_function functions[] = {
        {"(1 - cos(x))/x^2", "-1", "0"},
        {"(exp(x) - 1 - x - x^2/2)/x^3", "-1", "0"},
        {"(1 - x^2)^(-0.85)", "0", "1"},
        {"sin(x)^sqrt(2) log(pi - x)", "3", "pi"},
        {"tan(x) + cot(2x)/3", "1", "pi/2"},
        {"asin(x) - pi/2", "0", "1"},
        {"acos(-x) - pi", "0", "1"},
        {"atanh(x) acosh(2 - x)", "0", "1"},
        {"asinh(1/x) + atan(1/x)", "-1", "0"},
        {"asinh(x) + atan(x) - sinh(x) - tanh(x)", "-1", "0"},
        {"cosh(1/x)/x + sinh(1/x)", "-1", "0"},
        {"tanh(1/x) + 3 erf(1/x) + 7 erfc(1/x) + erf(x + 1)", "-1", "0"},
        {"gamma(x) + gamma(x + 3)'", "-1/2", "0"},
        {"cbrt(x + x^2) + erfc(x) - 1", "-1/2", "0"},
        {"(-x)^x - 1", "-1", "0"},
        {"exp(1/sin(x))/(exp(1/x) + exp(2/x))", "-1", "0"},
        {"log(x^2 exp(1/x)) + sqrt(-log(-x))", "-1/2", "0"},
        {"1 + 1e-30/x^3", "-1", "0"}};
    arb_ptr value = _arb_vec_init(3);

    (void) state;
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
    {
        bg_expansion *f = expand_typed(value, functions[i]);
        arb_ptr sum = value + 1, factor = value + 2;

        _arb_vec_zero(sum, 2);
        add_terms(sum, &f->sum);
        add_terms(factor, &f->exponent);
        arb_exp(factor, factor, VALUE_PREC);
        arb_mul(sum, sum, factor, VALUE_PREC);
        arb_div(sum, sum, value, VALUE_PREC);
        arb_sub_ui(sum, sum, 1, VALUE_PREC);
        arb_get_mag(arb_radref(factor), sum);
        if (!f->known || mag_cmp_2exp_si(arb_radref(factor), -2 * DEPTH) > 0)
            fail_msg("%s", functions[i].expression);
        bg_expansions_free(f, 1);
    }
    _arb_vec_clear(value, 3);
}

static void
integrability_is_told_or_left_open(void **state)
{
    static const struct
    {
        const char *expression;
        bg_answer answer;
    } cases[] = {{"(-x)^-0.99", BG_YES},       {"1e-100 (-x)^-1.01", BG_NO},
                 {"1/(x log(-x))", BG_NO},     {"1/(x log(-x)^2)", BG_YES},
                 {"exp(1/x)/x^9", BG_YES},     {"x^9 exp(-1/x)", BG_NO},
                 {"sin(1/x)", BG_YES},         {"(2 + sin(1/x))/x", BG_NO},
                 {"sin(1/x)/x", BG_UNDECIDED}, {"1/sin(1/x)", BG_UNDECIDED},
                 {"log(-log(-x))", BG_YES},    {"sqrt(x)", BG_UNDECIDED}};
    arb_t value;

    (void) state;
    arb_init(value);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    {
        bg_expansion *f = expand_typed(
            value, (typed_function){cases[i].expression, "-1/2", "0"});

        if (bg_expansion_is_integrable(f, 0) != cases[i].answer)
            fail_msg("%s", cases[i].expression);
        bg_expansions_free(f, 1);
    }
    arb_clear(value);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(terms_sum_to_the_value),
        cmocka_unit_test(integrability_is_told_or_left_open),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
