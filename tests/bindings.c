/* Texts from outside a problem: overrides, functions and lists of points. */

#include "support/language.h"

static bg_bindings *
setting(const char *name, const char *value)
{
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();

    assert_int_equal(bg_bindings_set(context, bindings, name, "99"), BG_OK);
    assert_int_equal(bg_bindings_set(context, bindings, name, value), BG_OK);
    bg_context_free(context);
    return bindings;
}

static const char overridden[] =
    "a = 2; b = 3a; p(x) = x; u'' = b p(1 + u)" ENDS;

static void
overrides(void **state)
{
    const struct
    {
        const char *name, *value;
        double right_side;
    } examples[] = {
        {"a", "1 + 1/2", 4.5 * (1 + U)},    {"b", "a x\n", 2 * X * (1 + U)},
        {"p", "x^2", 6 * pow(1 + U, 2)},    {"p", "5", 30},
        {"p(s)", "s + x", 6 * (1 + U + X)},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        bg_bindings *bindings = setting(examples[i].name, examples[i].value);
        bg_problem *problem =
            read_bytes(overridden, strlen(overridden), bindings);

        bg_bindings_free(bindings);
        assert_residual(problem, DDU - examples[i].right_side);
    }
}

static void
bad_overrides(void **state)
{
    static const char *const examples[][3] = {
        {"c", "1", "cannot set 'c'"},
        {"u", "1", "cannot set 'u'"},
        {"x", "1", "cannot set 'x'"},
        {"a b", "1", "not a name"},
        {"", "1", "not a name"},
        {"a", "", "the value given for 'a', column 1"},
        {"a", "abc", "undefined name 'abc'"},
        {"a", "0,5", "decimals take a point"},
        {"a", "1; b = 2", "only one statement"},
        {"a", "b", "circular"},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        bg_bindings *bindings = setting(examples[i][0], examples[i][1]);

        assert_refused(overridden, bindings, examples[i][2]);
        bg_bindings_free(bindings);
    }
}

static void
overrides_follow_the_scoping_rule(void **state)
{
    const char text[] = "g = s^2; f(s) = g; a = 1; u'' = a f(x)" ENDS;
    bg_bindings *inside = setting("g", "s^3"), *outside = setting("a", "s");

    (void) state;
    assert_residual(read_bytes(text, strlen(text), inside), DDU - pow(X, 3));
    assert_refused(text, outside, "parameter outside that function");
    bg_bindings_free(inside);
    bg_bindings_free(outside);
}

static int
scaled_exponential(mpfr_ptr value, mpfr_srcptr x, void *scale)
{
    mpfr_exp(value, x, MPFR_RNDN);
    mpfr_mul_si(value, value, *(const long *) scale, MPFR_RNDN);
    return 0;
}

static void
supplied_functions(void **state)
{
    const char text[] = "-(p u')' + q(x) u = p'(2x) + q'(x); q(x) = 7\n"
                        "p(1) u'(1) = 0; u(0) = 0";
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();
    long scale = 3;
    fmpq_poly_t p;

    (void) state;
    fmpq_poly_init(p);
    fmpq_poly_set_str(p, "3  1 0 1/2");
    assert_int_equal(bg_bindings_set_polynomial(context, bindings, "p", p),
                     BG_OK);
    fmpq_poly_clear(p);
    assert_int_equal(bg_bindings_set_function(context, bindings, "q",
                                              scaled_exponential, &scale),
                     BG_OK);
    assert_int_equal(
        bg_bindings_set_function(context, bindings, "r", NULL, NULL),
        BG_BAD_INPUT);

    bg_problem *problem = read_bytes(text, strlen(text), bindings);

    bg_bindings_free(bindings);
    assert_sample(problem, problem->conditions[1], 1.5 * DUB);
    assert_residual(problem, -X * DU - (1 + X * X / 2) * DDU +
                                 3 * exp(X) * (U - 1) - 2 * X);
    bg_context_free(context);
}

static void
lists_of_points(void **state)
{
    static const char *const refused[][2] = {
        {"", "--at, column 1"},      {"1,", "--at, column 3"},
        {"x", "undefined name 'x'"}, {"w", "undefined name 'w'"},
        {"u(0)", "undefined"},       {"1/0", "by zero"},
        {"1 2", "operator"},         {"sqrt(-L)", "real"},
    };
    bg_problem *problem = read_text("L = 2; e = 5; w = x; u'' = w" ENDS);
    bg_context *context = bg_context_new();
    bg_node *nodes;
    slong count;

    (void) state;
    assert_int_equal(bg_problem_parse_constants(context, &nodes, &count,
                                                &problem->graph, problem,
                                                "1/2, 3π/4,max(L, e)", "--at"),
                     BG_OK);
    assert_int_equal(count, 3);
    assert_sample(problem, nodes[0], 0.5);
    assert_sample(problem, nodes[1], 0.75 * M_PI);
    assert_sample(problem, nodes[2], 5);
    flint_free(nodes);
    for (size_t i = 0; i < COUNT(refused); i++)
    {
        bg_graph graph;

        bg_graph_init_copy(&graph, &problem->graph);
        assert_int_equal(bg_problem_parse_constants(context, &nodes, &count,
                                                    &graph, problem,
                                                    refused[i][0], "--at"),
                         BG_BAD_INPUT);
        assert_non_null(strstr(bg_context_message(context), refused[i][1]));
        assert_null(nodes);
        bg_graph_clear(&graph);
    }
    bg_context_free(context);
    bg_problem_free(problem);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overrides),
        cmocka_unit_test(bad_overrides),
        cmocka_unit_test(overrides_follow_the_scoping_rule),
        cmocka_unit_test(supplied_functions),
        cmocka_unit_test(lists_of_points),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
