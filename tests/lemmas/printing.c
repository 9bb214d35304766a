/* Lemma 12: the way from a function and its bounds to printed digits. */

#include "../support/scratch.h"

#include "poly/bernoulli.h"
#include "solve/solution.h"

enum
{
    PREC = 600
};

/* Frees the text. NaN stands for no text. */
static double
read_back(char *text)
{
    const double value = text != NULL ? strtod(text, NULL) : NAN;

    flint_free(text);
    return value;
}

static void
all_of_a_ball_is_within_a_unit_of_its_digits(void **state)
{
    int printed = 0;

    (void) state;
    for (int middle = 0; middle < 32; middle++)
        for (int radius = 0; radius < 32; radius++)
        {
            const double value = read_back(bg_decimal_at_place(
                new_ball(middle / 16.0, radius / 16.0), 0, BG_POSITIONAL));

            printed += !isnan(value);
            assert_false(fabs(value - middle / 16.0) + radius / 16.0 > 1);
        }
    assert_true(printed >= 32 * 8);
}

static void
bounds_are_rounded_upward(void **state)
{
    (void) state;
    for (int n = 1; n < 1100; n++)
        assert_true(read_back(bg_decimal_bound(new_bound(n))) >= n);
}

/* The last quarter of [1/3, 3]. */
static void
a_piece_is_placed_by_enclosures_of_the_ends(void **state)
{
    const bg_span span = {.segment = 0, .depth = 2, .index = {3}};
    arb_ptr place = new_balls(2);

    (void) state;
    bg_span_geometry(place, place + 1, &span,
                     new_problem("u'' = 0; u(1/3) = u(3) = 0"), 10);
    assert_true(holds(place, 8.0 / 3) && holds(place + 1, 1.0 / 3));
}

/* The function is `before` and `after` on the two sides of a break at 1/4. */
static bg_solution *
two_pieces(const arb_poly_t before, const arb_poly_t after, double error)
{
    bg_solution *solution = bg_solution_new(
        new_context(), new_problem("u'' = 0; breaks = 1/4" ENDS));

    bg_piecewise_init(&solution->function, 2);
    for (int i = 0; i < 2; i++)
    {
        solution->function.pieces[i].span.segment = i;
        arb_poly_set(solution->function.pieces[i].series, i ? after : before);
        mag_set_d(solution->error[i], (1 + i) * error);
    }
    solution->degree = 1;
    bg_solution_finish(solution, 0);
    return solution;
}

static void
values_carry_the_error_bounds(void **state)
{
    bg_solution *solution = two_pieces(new_models(1), new_models(1), 1);
    arb_ptr u = new_balls(2);

    (void) state;
    assert_true(bg_solution_enclose(u, u + 1, solution, new_ball(0.5, 0),
                                    BG_WHOLE_INTERVAL));
    assert_true(holds(u, 1) && holds(u + 1, 2));
    bg_solution_free(solution);
}

/* The slopes are 8 and 8/3. */
static void
a_ball_gets_the_values_of_every_piece_that_it_meets(void **state)
{
    bg_solution *solution =
        two_pieces(new_term(1, 1, 0), new_term(1, 1, 0), 0);
    arb_ptr u = new_balls(2);

    (void) state;
    for (int side = 0; side < 2; side++)
    {
        assert_true(bg_solution_enclose(u, u + 1, solution,
                                        new_ball(side ? 0.3 : 0.2, 0.1),
                                        BG_WHOLE_INTERVAL));
        assert_true(holds(u, 1) && holds(u, -1));
        assert_true(holds(u + 1, 8) && holds(u + 1, 8.0 / 3));
    }
    bg_solution_free(solution);
}

static void
the_slope_at_a_break_is_that_on_the_right(void **state)
{
    bg_solution *solution = two_pieces(new_term(1, 1, 0), new_models(1), 0);
    MPFR_DECL_INIT(x, 53);
    MPFR_DECL_INIT(slope, 53);

    (void) state;
    mpfr_set_d(x, 0.25, MPFR_RNDN);
    assert_int_equal(
        bg_solution_eval_mpfr(new_context(), NULL, slope, solution, x), BG_OK);
    assert_true(mpfr_zero_p(slope));
    bg_solution_free(solution);
}

/* T_n attains Markov's bound. Its Bernoulli coefficient i >= 1 is the change
   of its derivative i - 1 over [0, 1], divided by i!. */
static double
bernoulli_coefficient(int n, int i)
{
    double derivative = 1;

    for (int k = 0; k < i - 1; k++)
        derivative *= 2.0 * (n * n - k * k) / (2 * k + 1);
    return (n - i) % 2 == 0 ? 2 * derivative / tgamma(i + 1) : 0;
}

static void
coefficients_carry_the_error_bound(void **state)
{
    const int degree = 9;
    bg_context *context = new_context();
    mag_ptr error = new_bound(0);
    bg_solution *solution;
    bg_table *table;

    (void) state;
    bg_context_set(context, BG_COEFFICIENTS, 1);
    solution = bg_solution_new(context, new_problem("u'' = 0" ENDS));
    solution->degree = degree;
    bg_piecewise_init(&solution->function, 1);
    arb_poly_one(solution->function.pieces->series);
    assert_int_equal(bg_solution_finish(solution, 0), 0);

    /* The approximant may be the function plus 4 T_9, so no digit holds. */
    mag_set_ui(solution->error[0], 4);
    for (int i = 0; i <= degree; i++)
    {
        bg_solution_coefficient_error(error, solution, i);
        assert_true(
            covers(error, i == 0 ? 4 : 4 * bernoulli_coefficient(degree, i)));
    }
    assert_int_equal(bg_solution_coefficients(context, &table, solution, 0),
                     BG_LIMIT);
    bg_solution_free(solution);
}

/* Each problem has the solution (x^3 + x)/7, which is its approximant too.
   The adaptive solver stands for degree 0. */
static void
results_hold_the_truth_to_any_precision(void **state)
{
    static const char *const texts[] = {
        "u'' = 6x/7; u(0) = 0; u(1) = 2/7",
        "u'' + 1e-30 exp(x) (u - (x^3 + x)/7) = 6x/7; u'(0) = 1/7; u'(1) = "
        "4/7",
        "u'' + exp(u) = 6x/7 + exp((x^3 + x)/7); u(0) = 0; u(1) = 2/7"};
    arb_ptr u = new_balls(2);

    (void) state;
    for (size_t i = 0; i < 2 * COUNT(texts); i++)
    {
        const bg_problem *problem = new_problem(texts[i / 2]);
        bg_context *context = new_context();
        bg_solution *solution;

        assert_int_equal(i % 2
                             ? bg_solve_degree(context, &solution, problem, 3)
                             : bg_solve(context, &solution, problem),
                         BG_OK);
        assert_int_not_equal(solution->certainty, BG_ESTIMATED);
        assert_int_equal(
            bg_solution_eval_arb(context, u, u + 1, solution, new_ball(1, 0)),
            BG_OK);
        _arb_vec_scalar_mul(u, u, 2, new_ball(7, 0), PREC);
        assert_true(arb_contains_si(u, 2) && arb_contains_si(u + 1, 4));
        bg_solution_free(solution);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_of_a_ball_is_within_a_unit_of_its_digits),
        cmocka_unit_test(bounds_are_rounded_upward),
        cmocka_unit_test(a_piece_is_placed_by_enclosures_of_the_ends),
        cmocka_unit_test(values_carry_the_error_bounds),
        cmocka_unit_test(a_ball_gets_the_values_of_every_piece_that_it_meets),
        cmocka_unit_test(the_slope_at_a_break_is_that_on_the_right),
        cmocka_unit_test(coefficients_carry_the_error_bound),
        cmocka_unit_test(results_hold_the_truth_to_any_precision),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
