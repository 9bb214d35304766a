/* Lemma 11: the segments end at the zeros, or the problem says that it is in
   doubt. */

#include "../support/integrand.h"
#include "../support/scratch.h"

enum
{
    PREC = 1000
};

/* Requires that step(argument) on [0, 1] is cut at the listed constants and
   nowhere else, and that it is 1 on the first segment. */
static void
assert_cut_at(const char *argument, const char *zeros, bool may_doubt)
{
    char *text = bg_text_format("u'' + step(%s) = 0" ENDS, argument);
    bg_problem *problem = new_problem(text);
    arb_ptr found = new_balls(1), truth = new_balls(1);
    bg_node *nodes;
    slong count;

    flint_free(text);
    if (may_doubt && problem->unproven != NULL)
        return;
    assert_null(problem->unproven);
    assert_int_equal(bg_problem_parse_constants(new_context(), &nodes, &count,
                                                &problem->graph, problem,
                                                zeros, "zeros"),
                     BG_OK);
    assert_int_equal(problem->segment_count, count + 1);
    for (slong i = 0; i < count; i++)
    {
        bg_eval_constant(found, &problem->graph, problem->segments[i].right,
                         PREC);
        bg_eval_constant(truth, &problem->graph, nodes[i], PREC);
        assert_true(arb_overlaps(found, truth));
        assert_true(arb_rel_accuracy_bits(found) > PREC / 2);
    }
    for (slong i = 0; i <= count; i++)
        assert_sample(problem, problem->segments[i].rest, i % 2 == 0);
    flint_free(nodes);
}

static void
every_zero_is_a_break(void **state)
{
    (void) state;
    assert_cut_at("cos(9x)", "pi/18, 3pi/18, 5pi/18", false);
    assert_cut_at("cosh(x - 0.3) - cosh(1e-9)", "0.3 - 1e-9, 0.3 + 1e-9",
                  false);
}

static void
a_zero_is_not_rounded_to_a_fraction(void **state)
{
    (void) state;
    assert_cut_at("exp(1/2) + 1e-50 - exp(x)", "log(exp(1/2) + 1e-50)", false);
}

static void
zeros_too_close_to_isolate_leave_a_doubt(void **state)
{
    (void) state;
    assert_cut_at("cosh(x - 0.3) - cosh(1e-70)", "0.3 - 1e-70, 0.3 + 1e-70",
                  true);
}

/* No ball tells it from two zeros, or from none. */
static void
a_multiple_zero_leaves_a_doubt(void **state)
{
    (void) state;
    assert_non_null(
        new_problem("u'' = step(cosh(x - 0.3) - 1)" ENDS)->unproven);
}

/* The breaks differ, by far less than any working precision shows. */
static void
breaks_too_close_to_order_leave_a_doubt(void **state)
{
    const bg_problem *problem = new_problem(
        "u'' = 0; breaks = 1/2, sin(1)^2 + cos(1)^2 - 1/2 + exp(-1e6)" ENDS);

    (void) state;
    assert_true(problem->unproven != NULL || problem->segment_count == 3);
}

static void
a_doubt_leaves_only_estimates(void **state)
{
    bg_problem *problem = new_problem("u'' = 1" ENDS);

    (void) state;
    for (int doubt = 0; doubt < 2; doubt++)
    {
        bg_solution *solution;

        problem->unproven = doubt ? "a zero was not isolated" : NULL;
        assert_int_equal(bg_solve_degree(new_context(), &solution, problem, 2),
                         BG_OK);
        assert_string_equal(bg_solution_property(solution, "status"),
                            doubt ? "estimated" : "exact");
        bg_solution_free(solution);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_zero_is_a_break),
        cmocka_unit_test(a_zero_is_not_rounded_to_a_fraction),
        cmocka_unit_test(zeros_too_close_to_isolate_leave_a_doubt),
        cmocka_unit_test(a_multiple_zero_leaves_a_doubt),
        cmocka_unit_test(breaks_too_close_to_order_leave_a_doubt),
        cmocka_unit_test(a_doubt_leaves_only_estimates),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
