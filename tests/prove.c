/* The prover alone, on polynomials made from closed forms, right and wrong. */

#include "support/interpolant.h"
#include "support/language.h"

enum
{
    BITS = 100,
    SPARE = 50
};

/* A problem, a function near its `exact` line, and the verdict on that. */
typedef struct
{
    bg_problem *problem;
    bg_piecewise function;
    mag_t errors[2], sizes[2];
    bg_verdict verdict;
} trial;

static void
measure(trial *t)
{
    for (int i = 0; i < 2; i++)
        mag_zero(t->errors[i]);
    measure_errors(t->errors, t->sizes, &t->function, t->problem, 8 * BITS);
}

/* The function is within 2^(scale - BITS - SPARE) of the closed form. */
static void
trial_init(trial *t, const char *text, slong scale)
{
    mag_t tolerance;

    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, scale - BITS - SPARE);
    t->problem = read_text(text);
    interpolate_exact(&t->function, t->problem, tolerance, 3 * BITS);
    for (int i = 0; i < 2; i++)
    {
        mag_init(t->errors[i]);
        mag_init(t->sizes[i]);
    }
    measure(t);
    bg_verdict_init(&t->verdict);
    mag_clear(tolerance);
}

static const bg_verdict *
judge(trial *t)
{
    prove_to(&t->verdict, t->problem, &t->function, t->sizes, BITS, SPARE);
    return &t->verdict;
}

static void
trial_clear(trial *t)
{
    for (int i = 0; i < 2; i++)
    {
        mag_clear(t->errors[i]);
        mag_clear(t->sizes[i]);
    }
    bg_verdict_clear(&t->verdict);
    bg_piecewise_clear(&t->function);
    bg_problem_free(t->problem);
}

/* The bound of u holds, and exceeds the error by at most `slack` bits. */
static void
assert_tight(trial *t, slong slack)
{
    const bg_verdict *verdict = judge(t);
    mag_t limit;

    if (!verdict->proven)
        fail_msg("%s: %s", t->problem->text, verdict->reason);
    mag_init(limit);
    mag_mul_2exp_si(limit, t->errors[0], slack);
    if (mag_cmp(t->errors[0], verdict->error[0]) > 0 ||
        mag_cmp(t->errors[1], verdict->error[1]) > 0 ||
        mag_cmp(verdict->error[0], limit) > 0)
        fail_msg("%s: errors %g, %g; bounds %g, %g", t->problem->text,
                 mag_get_d(t->errors[0]), mag_get_d(t->errors[1]),
                 mag_get_d(verdict->error[0]), mag_get_d(verdict->error[1]));
    mag_clear(limit);
}

static const struct
{
    const char *text;
    slong scale;
} SOLVED[] = {
    {"-u'' + u = 2 cos(x); u'(pi/2) + 3 u(pi/2) = -1; u'(pi) + 4 u(pi) = -4;"
     "exact = cos(x)",
     0},
    {"u'' = (1 + x + u)^3/2; u'(0) - u(0) = -1/2; u'(1) + u(1) = 1;"
     "exact = 2/(2 - x) - x - 1",
     0},

    /* A leading coefficient that depends on the unknown. */
    {"u u' u'' = exp(3x); u(0) = 1; u(1) = e; exact = exp(x)", 0},

    /* Conditions that link the ends, and nonlinear ones. */
    {"u'' + u' + u = cos(x); u(0) = u(2pi); u'(0) = u'(2pi); exact = sin(x)",
     0},
    {"u'' = u; u(0) u(1) = e; u'(1)^3 = e^3 u(0); exact = exp(x)", 0},

    /* Oscillation, layers at the ends, a turning point, a periodic drift. */
    {"u'' + 90000 u = 0; u(0) = 0; u(1) = sin(300); exact = sin(300x)", 0},
    {"1e-8 u'' = u; u(0) = 1; u(1) = exp(-1e4); exact = exp(-1e4 x)", 0},
    {"1e-9 u'' + u' = 0; u(0) = 1; u(1) = 0; exact = exp(-1e9 x)", 0},
    {"1e-6 u'' + 2x u' = 0; u(-1) = -erf(1000); u(1) = erf(1000);"
     "exact = erf(1000x)",
     0},
    {"1e-7 (u'' + sin(x)) + (2 + cos(x)) (u' - cos(x)) = u - sin(x);"
     "u(0) = u(2pi); u'(0) = u'(2pi); exact = sin(x)",
     0},

    /* Scales. */
    {"u'' = 1e20 u; u(0) = 1e-300; u(1e-9) = 1e-300 exp(-10);"
     "exact = 1e-300 exp(-1e10 x)",
     -997},
    {"u'' = u; u(1e20) = 1; u(1e20 + 1) = e; exact = exp(x - 1e20)", 0},

    /* An axis at either end. */
    {"u'' + 2u'/x + u^5 = 0; u'(0) = 0; u(1) = sqrt(3/4);"
     "exact = 1/sqrt(1 + x^2/3)",
     0},
    {"((1 - x) u')' = 4 (1 - x) (1 + (1 - x)^2) u; u(0) = e; u'(1) = 0;"
     "exact = exp((1 - x)^2)",
     0},

    /* A kink in the unknown, and a root at an end. */
    {"u'' + u = abs(u) - abs(sin(x)); u(-1) = -sin(1); u(1/2) = sin(1/2);"
     "exact = sin(x)",
     0},
    {"u'' = u + sqrt(x) (u - exp(x)); u(0) = 1; u(1) = e; exact = exp(x)", 0},
};

static void
closed_forms_are_proven(void **state)
{
    (void) state;
    for (size_t i = 0; i < sizeof SOLVED / sizeof *SOLVED; i++)
    {
        trial t;

        trial_init(&t, SOLVED[i].text, SOLVED[i].scale);
        assert_tight(&t, 40);
        assert_int_equal(t.verdict.missing_bits, 0);
        assert_null(t.verdict.refuted);
        trial_clear(&t);
    }
}

/* A smooth error has no large residual to hide a bound that is too small. */
static void
bounds_are_close_for_a_smooth_error(void **state)
{
    (void) state;
    for (size_t i = 0; i < sizeof SOLVED / sizeof *SOLVED; i++)
    {
        mag_t size;
        trial t;

        mag_init(size);
        mag_set_ui_2exp_si(size, 1, SOLVED[i].scale - 70);
        trial_init(&t, SOLVED[i].text, SOLVED[i].scale);
        for (slong k = 0; k < t.function.count; k++)
            disturb(t.function.pieces + k, 0, size, 1);
        measure(&t);
        assert_tight(&t, 12);
        assert_in_range(t.verdict.missing_bits, BITS - 72, BITS);
        trial_clear(&t);
        mag_clear(size);
    }
}

static void
a_disturbed_coefficient_is_refuted(void **state)
{
    mag_t size;
    trial t;

    (void) state;
    mag_init(size);
    mag_set_ui_2exp_si(size, 1, -80);
    trial_init(&t, "1e-8 u'' = u; u(0) = 1; u(1) = 0; exact = exp(-1e4 x)", 0);
    assert_true(t.function.count > 2);
    disturb(t.function.pieces + 1, 7, size, 1);
    judge(&t);
    assert_true(mag_cmp(t.verdict.error[0], size) >= 0);
    assert_true(t.verdict.missing_bits >= BITS - 80);
    assert_non_null(t.verdict.refuted);
    for (slong k = 0; k < t.function.count; k++)
        assert_int_equal(t.verdict.refuted[k], k == 1);
    trial_clear(&t);
    mag_clear(size);
}

/* The source has the mass sqrt(pi), which moves u(0.3) by 0.21 times that. */
static void
an_ignored_narrow_source_is_refuted(void **state)
{
    trial t;

    (void) state;
    trial_init(&t,
               "u'' = 1e9 exp(-(1e9 (x - 0.3))^2); u(0) = 0; u(1) = 1;"
               "exact = x",
               0);
    judge(&t);
    assert_true(mag_get_d(t.verdict.error[0]) > 0.21 * sqrt(M_PI));
    assert_true(t.verdict.missing_bits >= BITS);
    assert_true(t.verdict.refuted != NULL && t.verdict.refuted[0]);
    trial_clear(&t);
}

static void
assert_not_proven(const char *text, const char *cause)
{
    trial t;

    trial_init(&t, text, 0);
    if (judge(&t)->proven || strstr(t.verdict.reason, cause) == NULL)
        fail_msg("%s: %s", text,
                 t.verdict.proven ? "proven" : t.verdict.reason);
    trial_clear(&t);
}

/* Each closed form is a solution, and one of infinitely many. */
static void
resonance_is_not_proven(void **state)
{
    (void) state;
    assert_not_proven("u'' + u = 0; u(0) = 0; u(pi) = 0; exact = sin(x)",
                      "singular");
    assert_not_proven("u'' = -cos(x); u'(0) = 0; u'(pi) = 0; exact = cos(x)",
                      "singular");
    assert_not_proven(
        "u'' + u = 0; u(0) = u(2pi); u'(0) = u'(2pi); exact = sin(x)",
        "singular");
    assert_not_proven(
        "u'' = u'^2; u'(0) = 1; u'(1/2) = 2; exact = -log(1 - x)", "singular");
}

static void
near_resonance_costs_only_bits(void **state)
{
    trial t;

    (void) state;
    trial_init(&t,
               "b = pi - 1e-60; u'' + u = 0; u(0) = 0; u(b) = sin(b);"
               "exact = sin(x)",
               0);
    assert_tight(&t, 240);
    assert_in_range(t.verdict.missing_bits, 199 - SPARE, 240 - SPARE);
    trial_clear(&t);
}

#define BRATU(lambda)                                                         \
    "c = 4.7987145610309; fold = c^2/(2 cosh(c/4)^2); u'' + (" lambda         \
    ") exp(u) = 0; u(0) = 0; u(1) = 0;"                                       \
    "exact = -2 log(cosh((x - 1/2) c/2)/cosh(c/4))"

/* The fold is where c/4 tanh(c/4) = 1. This c is within 1e-13 of it, so `fold`
   is below the largest parameter with a solution by less than 1e-26. */
static void
bratu_is_proven_only_up_to_its_fold(void **state)
{
    trial t;

    (void) state;
    assert_not_proven(BRATU("fold + 1e-5"), "nonlinear");
    assert_not_proven(BRATU("fold + 1e-25"), "nonlinear");
    trial_init(&t, BRATU("fold"), 0);
    assert_tight(&t, 80);
    trial_clear(&t);
}

static void
singularities_are_named(void **state)
{
    (void) state;
    assert_not_proven("u'' = (u - x)/sqrt(x); u(0) = 0; u(1) = 1; exact = x",
                      "not smooth near x = 0");
    assert_not_proven("u'' = (u - x)/(3u - 1); u(0) = 0; u(1) = 1; exact = x",
                      "not smooth near x = 0.333333");
    assert_not_proven(
        "u'' = sign(4u - 3) (u - x); u(0) = 0; u(1) = 1; exact = x",
        "not smooth near x = 0.75");
    assert_not_proven(
        "u'' = 0; u(0) = 0; u(1) + sign(u'(1) - 1) = 1; exact = x",
        "not smooth near x = 1");
}

/* In the first, u'(0) = 0 does not single out a solution. In the second, the
   solutions that stay smooth have u'(0) = -u(0)/2. */
static void
a_false_axis_is_not_proven(void **state)
{
    (void) state;
    assert_not_proven("u'' - u'/x = 0; u'(0) = 0; u(1) = 1; exact = x^2",
                      "near x = 0");
    assert_not_proven("u'' + 2u'/x + u/x = u/4; u'(0) = 0; u(1) = exp(-1/2);"
                      "exact = exp(-x/2)",
                      "near x = 0");
}

static void
a_malformed_claim_is_not_proven(void **state)
{
    trial t;

    (void) state;
    trial_init(&t, "u'' = 0; u(0) = 0; u(1) = 1; exact = x", 0);
    assert_true(judge(&t)->proven);
    t.function.pieces[0].span.depth = 1;
    assert_false(judge(&t)->proven);
    t.function.pieces[0].span.depth = 0;
    mag_one(arb_radref(t.function.pieces[0].series->coeffs));
    assert_false(judge(&t)->proven);
    trial_clear(&t);
}

static void
threads_change_nothing(void **state)
{
    mag_t alone;
    trial t;

    (void) state;
    mag_init(alone);
    trial_init(
        &t, "1e-9 u'' + u' = 0; u(0) = 1; u(1) = 0; exact = exp(-1e9 x)", 0);
    mag_set(alone, judge(&t)->error[0]);
    bg_set_threads(3);
    assert_true(mag_equal(judge(&t)->error[0], alone) && t.verdict.proven);
    bg_set_threads(1);
    trial_clear(&t);
    mag_clear(alone);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms_are_proven),
        cmocka_unit_test(bounds_are_close_for_a_smooth_error),
        cmocka_unit_test(a_disturbed_coefficient_is_refuted),
        cmocka_unit_test(an_ignored_narrow_source_is_refuted),
        cmocka_unit_test(resonance_is_not_proven),
        cmocka_unit_test(near_resonance_costs_only_bits),
        cmocka_unit_test(bratu_is_proven_only_up_to_its_fold),
        cmocka_unit_test(singularities_are_named),
        cmocka_unit_test(a_false_axis_is_not_proven),
        cmocka_unit_test(a_malformed_claim_is_not_proven),
        cmocka_unit_test(threads_change_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
