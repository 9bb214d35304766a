/* Lemmas 5 and 10 and Theorem 9, on claims that are far from true. The claimed
   function is each problem's `guess`. */

#include "../support/interpolant.h"
#include "../support/scratch.h"

#include "poly/nodes.h"
#include "proof/residual.h"

enum
{
    PREC = 200
};

typedef struct
{
    bg_piecewise function;
    bg_claim claim;
    bg_verdict verdict;
} trial;

/* A cubic on each segment, through points inside it. */
static void
interpolate_guess(bg_piecewise *function, const bg_problem *problem)
{
    arb_ptr values = new_balls(4), centre = new_balls(1), half = new_balls(1);
    bg_inputs inputs;
    bg_nodes nodes;
    bg_frame frame;
    bg_tape tape;

    bg_piecewise_init(function, problem->segment_count);
    bg_inputs_init(&inputs);
    bg_nodes_init(&nodes, 4, PREC);
    bg_tape_init(&tape, &problem->graph, &problem->guess, 1);
    bg_frame_init(&frame, &tape, PREC);
    for (slong i = 0; i < function->count; i++)
    {
        bg_piece *piece = function->pieces + i;

        piece->span.segment = i;
        bg_span_geometry(centre, half, &piece->span, problem, PREC);
        bg_inputs_set_interval(&inputs, centre, half);
        assert_true(bg_nodes_sample(values, &nodes, &frame, &inputs));
        bg_nodes_interpolate(piece->series, &nodes, values);
        for (slong k = 0; k < piece->series->length; k++)
            mag_zero(arb_radref(piece->series->coeffs + k));
        _arb_poly_normalise(piece->series);
    }
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    bg_nodes_clear(&nodes);
    bg_inputs_clear(&inputs);
}

/* The caller is content with, and believes in, these errors of u and u'. */
static void
trial_init(trial *t, const bg_problem *problem, double error,
           double slope_error)
{

    interpolate_guess(&t->function, problem);
    t->claim = (bg_claim){.problem = problem, .function = &t->function};
    for (int i = 0; i < 2; i++)
    {
        mag_init(t->claim.wanted[i]);
        mag_set_d(t->claim.wanted[i], i == 0 ? error : slope_error);
        mag_init_set(t->claim.estimate[i], t->claim.wanted[i]);
    }
    bg_verdict_init(&t->verdict);
}

static void
trial_clear(trial *t)
{
    for (int i = 0; i < 2; i++)
    {
        mag_clear(t->claim.wanted[i]);
        mag_clear(t->claim.estimate[i]);
    }
    bg_verdict_clear(&t->verdict);
    bg_piecewise_clear(&t->function);
}

static bool
is_proven(trial *t)
{
    assert_int_equal(bg_prove(new_context(), &t->verdict, &t->claim), BG_OK);
    return t->verdict.proven;
}

/* Returns whether there are bounds to check. */
static bool
bounds_hold_if_any(const char *text)
{
    mag_t errors[2], sizes[2];
    trial t;

    trial_init(&t, new_problem(text), 1e-9, 1e-9);
    for (int i = 0; i < 2; i++)
    {
        mag_init(errors[i]);
        mag_init(sizes[i]);
    }
    measure_errors(errors, sizes, &t.function, t.claim.problem, PREC);

    const bool proven = is_proven(&t);

    for (int i = 0; i < 2; i++)
    {
        if (proven && mag_cmp(errors[i], t.verdict.error[i]) > 0)
            fail_msg("%s: error %g above bound %g", text, mag_get_d(errors[i]),
                     mag_get_d(t.verdict.error[i]));
        mag_clear(errors[i]);
        mag_clear(sizes[i]);
    }
    trial_clear(&t);
    return proven;
}

static void
each_defect_alone_is_accounted_for(void **state)
{
    static const char *const texts[] = {
        /* The equation, with a small lead. */
        "1e-3 u'' = 2; u'(0) = 0; u(1) = 0; guess = 0; exact = 1000 (x^2 - 1)",
        /* A condition on u, and one on u' of a short interval. */
        "u'' = 0; u(0) = 1; u'(1) = 0; guess = 0; exact = 1",
        "u'' = 0; u(0) = 0; u'(1/4) = 1; guess = 8x; exact = x",
        /* The continuity of u, of u' and of a flux. */
        "u'' = 0; u'(0) = u(1) = 0; breaks = 1/2; guess = step(1/2 - x); "
        "exact = 0",
        "u'' = 0; u(0) = u(1) = 1/2; breaks = 1/2; guess = abs(x - 1/2); "
        "exact = 1/2",
        "((1 + 2 step(x)) u')' = 0; u(-1) = -2; u(1) = 2; guess = 2x; exact = "
        "1 + 2x - abs(x)"};

    (void) state;
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_true(bounds_hold_if_any(texts[i]));
}

/* The residual needs more halvings here than the prover allows it. */
static void
a_residual_without_a_bound_is_not_taken_for_zero(void **state)
{
    (void) state;
    bounds_hold_if_any("c = 1e-45; w(x) = (x + c) log(x + c); u'' = 1/(x + c);"
                       "u(0) = u(1) = 0; guess = 0;"
                       "exact = w(x) - (1 - x) w(0) - x w(1)");
}

static void
defects_cover_the_residual(void **state)
{
    const struct
    {
        const char *text;
        double tolerance, peak, mass;
    } cases[] = {
        {"u'' = 3; u(0) = u(4) = 0; guess = 0", 1e-9, 3, 12},
        {"u'' = 1/(x + 1e-6); u(0) = u(1) = 0; guess = 0", 1e-9, 1e6,
         log1p(1e6)},
        {"u'' = 1 - sqrt(x); u(0) = u(1) = 0; guess = 0", 10, 1, 1.0 / 3}};

    (void) state;
    for (size_t i = 0; i < COUNT(cases); i++)
    {
        bg_defect *defect = bg_defects_new(2), *tolerance = defect + 1;
        bg_forms forms = {{NULL, NULL}};
        bool refuted;
        trial t;

        trial_init(&t, new_problem(cases[i].text), 1e-9, 1e-9);
        bg_claim_attach(&t.claim,
                        bg_forms_get(&forms, t.claim.problem, false));
        mag_set_d(tolerance->residual[BG_PEAK], cases[i].tolerance);
        assert_int_equal(bg_bound_defects(defect, &refuted, new_balls(1),
                                          &t.claim, tolerance,
                                          (bg_budget){new_context(), 1e9}),
                         BG_COVERED);
        assert_true(covers(defect->residual[BG_PEAK], cases[i].peak));
        assert_true(covers(defect->residual[BG_MASS], cases[i].mass));
        mag_clear(t.claim.half_length);
        bg_forms_clear(&forms);
        bg_defects_free(defect, 2);
        trial_clear(&t);
    }
}

/* Whatever the caller believes, which sets the first tube. */
static void
assert_never_proven(const char *text)
{
    for (int beliefs = 0; beliefs < 4; beliefs++)
    {
        trial t;

        trial_init(&t, new_problem(text), beliefs & 1 ? 100 : 1e-9,
                   beliefs & 2 ? 100 : 1e-9);
        if (is_proven(&t))
            fail_msg("proven: %s", text);
        trial_clear(&t);
    }
}

/* None of these has a solution, but each one's linearisation at 0 has. */
static void
the_equation_is_linearised_on_the_whole_tube(void **state)
{
    (void) state;

    /* u'' > 0, so the slopes at the ends differ. */
    assert_never_proven("u'' = (u + 1)^2 + 1; u'(0) = u'(1) = 0; guess = 0");
    assert_never_proven(
        "1e9 u'' = 2 abs(u) + u + 1; u'(0) = u'(1) = 0; guess = 0");

    /* u' = tan(2x) has a pole. */
    assert_never_proven("u'' = 2 + 2 u'^2; u'(0) = u(1) = 0; guess = 0");
}

/* No real number meets the second conditions. */
static void
the_conditions_are_linearised_on_the_whole_tube(void **state)
{
    (void) state;
    assert_never_proven("u'' = 0; u'(0) = 0; (u(1) + 1)^2 = -1; guess = 0");
    assert_never_proven("u'' = 0; u(0) = 0; (u'(1) + 1)^2 = -1; guess = 0");
}

/* Each sign of u leads to the other, and u = 0 fails too. */
static void
a_jump_in_the_unknown_is_not_linearised(void **state)
{
    (void) state;
    assert_never_proven("u'' = sign(u) + 1/2; u(0) = u(1) = 0; guess = 0");
    assert_never_proven(
        "u'' = 0; u'(0) = 0; u(1) + 2 sign(u(1)) = 1; guess = 0");
    assert_never_proven(
        "u'' + u'/x = sign(u) + 1/2; u'(0) = u(1) = 0; guess = 0");
}

/* Every constant up to 0 is a solution. */
static void
an_exact_solution_must_be_isolated_too(void **state)
{
    (void) state;
    assert_never_proven("u'' = abs(u) + u; u'(0) = u'(1) = 0; guess = 0");
    assert_never_proven("u'^2 u'' = u'^2 u; u'(0) = u'(1) = 0; guess = 0");

    /* Taking the axis out leaves g/g, and g has no value near it. */
    assert_never_proven("g = sqrt(x - 1e-9); u'' + u'/x = 9 x g/g; u'(0) = 0; "
                        "u(1) = 1; guess = x^3");

    /* The quotient 0/lead folds to 0, though the lead has no value. */
    assert_never_proven("sqrt(-1 - u'^2) u'' = 0; u(0) = u(1) = 0; guess = 0");
}

/* The reader refuses a jump like that of atan(1/x), but no proof rests on it.
 */
static void
a_cancelled_pole_hides_no_jump(void **state)
{
    trial t;

    (void) state;
    trial_init(&t,
               new_problem("u'' = u*(x^2 - 1)/(x - 1)/(x + 1) - x; u(0) = 0; "
                           "u(2) = 2; guess = x; breaks = 1"),
               1, 1);
    assert_true(is_proven(&t));
    trial_clear(&t);
    assert_never_proven("u'' = ((x^2 - 1)/(x - 1))' - 1; u(0) = 0; u(2) = 2; "
                        "guess = x; breaks = 1");
}

static void
pieces_must_be_exact_and_tile_the_segments(void **state)
{
    trial t;

    (void) state;
    trial_init(
        &t, new_problem("u'' = 0; u(0) = u(1) = 1; breaks = 1/2; guess = 1"),
        1, 1);

    bg_piece *last = t.function.pieces + 1;

    assert_true(is_proven(&t));
    t.function.count = 1;
    assert_false(bg_claim_is_sound(&t.claim));
    t.function.count = 2;
    last->span.segment = 0;
    assert_false(bg_claim_is_sound(&t.claim));
    last->span.segment = 1;

    /* The last piece covers only the right half of its segment. */
    last->span.depth = 1;
    fmpz_one(last->span.index);
    assert_false(is_proven(&t));
    last->span.depth = 0;
    fmpz_zero(last->span.index);
    mag_one(arb_radref(last->series->coeffs));
    assert_false(is_proven(&t));
    trial_clear(&t);
}

static void
doubtful_segments_allow_no_proof(void **state)
{
    bg_problem doubtful;
    trial t;

    (void) state;
    trial_init(&t, new_problem("u'' = 0; u(0) = u(1) = 1; guess = 1"), 1, 1);
    assert_true(is_proven(&t));
    doubtful = *t.claim.problem;
    doubtful.unproven = "a zero was not isolated";
    t.claim.problem = &doubtful;
    assert_false(is_proven(&t));
    trial_clear(&t);
}

static int
zero_function(mpfr_ptr value, mpfr_srcptr x, void *data)
{
    (void) x;
    (void) data;
    mpfr_set_zero(value, 1);
    return 0;
}

/* No number of samples tells it from a function with a narrow peak. */
static void
a_callback_allows_no_proof(void **state)
{
    static const char text[] = "u'' = f(x); guess = 0" ENDS;
    bg_bindings *bindings = bg_bindings_new();
    trial t;

    (void) state;
    bg_bindings_set_function(new_context(), bindings, "f", zero_function,
                             NULL);

    bg_problem *problem = read_bytes(text, strlen(text), bindings);

    trial_init(&t, problem, 1, 1);
    assert_false(is_proven(&t));
    trial_clear(&t);
    bg_problem_free(problem);
    bg_bindings_free(bindings);
}

/* Each guess solves x u'' = h for some h, and no solution has a slope near
   the guess's at 0. */
static void
only_a_true_axis_drops_its_condition(void **state)
{
    (void) state;

    /* h(0, u, 0) is not 0, so a bounded u' is 1 there. */
    assert_never_proven("x u'' + u' = 1; u'(0) = 0; u(1) = 1; guess = x");

    /* The condition is not u'(0) = 0. */
    assert_never_proven("x u'' + u' = 0; u'(0) = 1; u(1) = 0; guess = 0");

    /* h falls in u' near the guess's slope, but not down to 0. */
    assert_never_proven("x u'' = u' (1 - u'); u'(0) = 0; u(1) = 1; guess = x");
}

/* With x in place of x^2, the guess would be the solution. */
static void
a_double_pole_is_no_axis(void **state)
{
    (void) state;
    bounds_hold_if_any("x^2 u'' + u' = 2x + 2x^2; u'(0) = 0; u(1) = 1;"
                       "guess = x^2/2 + 2x^3/9 + 5/18; exact = x^2");
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_defect_alone_is_accounted_for),
        cmocka_unit_test(a_residual_without_a_bound_is_not_taken_for_zero),
        cmocka_unit_test(defects_cover_the_residual),
        cmocka_unit_test(the_equation_is_linearised_on_the_whole_tube),
        cmocka_unit_test(the_conditions_are_linearised_on_the_whole_tube),
        cmocka_unit_test(a_jump_in_the_unknown_is_not_linearised),
        cmocka_unit_test(an_exact_solution_must_be_isolated_too),
        cmocka_unit_test(a_cancelled_pole_hides_no_jump),
        cmocka_unit_test(pieces_must_be_exact_and_tile_the_segments),
        cmocka_unit_test(doubtful_segments_allow_no_proof),
        cmocka_unit_test(a_callback_allows_no_proof),
        cmocka_unit_test(only_a_true_axis_drops_its_condition),
        cmocka_unit_test(a_double_pole_is_no_axis),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
