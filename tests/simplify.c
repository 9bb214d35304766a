/* Exact cancellation, against plain evaluation of what was written. */

#include "support/language.h"

#include "expr/simplify.h"

static bg_node
random_expression(bg_graph *graph, flint_rand_t random, int depth)
{
    enum
    {
        POOL = 12
    };
    bg_node pool[POOL] = {
        bg_graph_variable(graph, BG_X), bg_graph_variable(graph, BG_U),
        bg_graph_variable(graph, BG_DU), bg_graph_integer(graph, 2)};
    int count = 4;

    for (; count < 4 + depth; count++)
    {
        const bg_node a = pool[count - 1], b = pool[n_randint(random, count)];
        const bg_node exponent = bg_graph_div(
            graph, bg_graph_integer(graph, (slong) n_randint(random, 9) - 4),
            bg_graph_integer(graph, 1 + (slong) n_randint(random, 3)));
        const bg_node choices[] = {bg_graph_add(graph, a, b),
                                   bg_graph_sub(graph, b, a),
                                   bg_graph_mul(graph, a, b),
                                   bg_graph_div(graph, b, a),
                                   bg_graph_pow(graph, a, exponent),
                                   bg_graph_unary(graph, BG_OP_SQRT, a),
                                   bg_graph_unary(graph, BG_OP_NEG, a),
                                   bg_graph_unary(graph, BG_OP_LOG, a)};

        pool[count] = choices[n_randint(random, COUNT(choices))];
    }
    return pool[count - 1];
}

static void
values_agree_on_the_domain(void **state)
{
    int compared = 0, excluded = 0;
    flint_rand_t random;

    (void) state;
    flint_rand_init(random);
    for (int i = 0; i < 3000; i++)
    {
        bg_simplified result;
        bg_graph graph;

        bg_graph_init(&graph);

        const bg_node node = random_expression(&graph, random, 2 + i % 7);

        if (graph.failure == NULL && bg_graph_simplify(&result, &graph, node))
        {
            const double written = sample(&graph, node);

            if (isfinite(sample(&graph, result.domain)))
            {
                assert_true(fabs(sample(&graph, result.value) - written) <=
                            1e-14 * (1 + fabs(written)));
                compared++;
            }
            excluded += !isfinite(written);
        }
        bg_graph_clear(&graph);
    }
    flint_rand_clear(random);
    assert_true(compared > 1000 && excluded > 100);
}

static bg_simplified
simplify_rest(bg_problem *problem)
{
    bg_simplified result;

    assert_true(
        bg_graph_simplify(&result, &problem->graph, problem->segments->rest));
    return result;
}

static void
squares_of_roots_cancel(void **state)
{
    bg_problem *problem = read_text(
        "s = sqrt(1 + u'^2); u'' + s^3 (1/s - u'^2/s^3) - 1 = 0" ENDS);
    const bg_simplified result = simplify_rest(problem);

    (void) state;
    assert_int_equal(result.value, BG_ZERO);
    assert_false(result.keeps_functions);
    bg_problem_free(problem);
}

/* At the sample point, u = 13/16 and x = 3/8. */
static void
the_domain_keeps_what_cancels(void **state)
{
    static const char *const undefined[] = {
        "u'' = sqrt(-1 - u^2)^2" ENDS, "u'' = (x + log(-u)) - log(-u)" ENDS,
        "u'' = (256 u^2 - 169)/(16 u - 13)" ENDS,
        "u'' = x (16 u - 13)^-2 (16 u - 13)^3" ENDS};

    (void) state;
    for (size_t i = 0; i < COUNT(undefined); i++)
    {
        bg_problem *problem = read_text(undefined[i]);
        const bg_simplified result = simplify_rest(problem);

        assert_true(isfinite(sample(&problem->graph, result.value)));
        assert_false(isfinite(sample(&problem->graph, result.domain)));
        bg_problem_free(problem);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_agree_on_the_domain),
        cmocka_unit_test(squares_of_roots_cancel),
        cmocka_unit_test(the_domain_keeps_what_cancels),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
