/* Lemmas 13 and 14 and Theorem 15 at their worst cases. */

#include "../support/scratch.h"

#include "bernoulli/hierarchy.h"
#include "poly/model.h"
#include "bernoulli/proof.h"

/* For set_row_error, whose factors tell only at degrees that are dear. */
#include "bernoulli/jacobian.c" // NOLINT(bugprone-suspicious-include)

enum
{
    PREC = 160,
    DEGREE = 8,
    SIZE = DEGREE + 1,
    STEP_BITS = 50 /* of a difference quotient */
};

static double
entry_of(const bg_profile *matrix, slong i, slong j)
{
    const bg_profile_row *row = matrix->rows + i;

    return j >= row->first && j < row->first + row->length
               ? middle_of(row->entries + j - row->first)
               : 0;
}

static void
form_init(bg_weak_form *form, const char *text, slong degree)
{
    assert_int_equal(
        bg_weak_form_init(new_context(), form, new_problem(text), degree),
        BG_OK);
}

/* The unknowns of a constant. */
static arb_ptr
constant(double value)
{
    arb_ptr unknowns = new_balls(SIZE);

    arb_set_d(unknowns, value);
    arb_set_d(unknowns + 1, value);
    return unknowns;
}

static arb_srcptr
equations_at(arb_srcptr unknowns, const bg_jacobian *jacobian,
             const bg_weak_form *form)
{
    arb_poly_struct *u = new_models(1);
    arb_ptr values = new_balls(SIZE);
    const char *unproven;

    bg_hierarchy_to_chebyshev(u, unknowns, DEGREE, PREC);
    assert_int_equal(bg_jacobian_residual(new_context(), values, &unproven,
                                          jacobian, form,
                                          (bg_known_functions){u, NULL},
                                          new_bound(1e-35), PREC),
                     BG_OK);
    return values;
}

/* The Jacobian for the constants within `radius` of 0, against difference
   quotients at the largest. No column has a larger norm than its matrix. */
static void
assert_jacobian_holds(const char *text, double radius, slong bits)
{
    arb_ptr change = new_balls(1);
    bg_jacobian jacobian;
    bg_weak_form form;

    form_init(&form, text, DEGREE);
    bg_jacobian_init(&jacobian, DEGREE);
    assert_int_equal(
        bg_jacobian_set(new_context(), &jacobian, &form,
                        (bg_known_functions){new_term(0, 0, radius), NULL},
                        bits),
        BG_OK);

    arb_srcptr before = equations_at(constant(radius), &jacobian, &form);

    for (slong j = 0; j < SIZE; j++)
    {
        arb_ptr moved = constant(radius);
        double norm = 0;

        arb_add(moved + j, moved + j, new_ball(ldexp(1, -STEP_BITS), 0), PREC);

        arb_srcptr after = equations_at(moved, &jacobian, &form);

        for (slong i = 0; i < SIZE; i++)
        {
            arb_sub(change, after + i, before + i, PREC);
            norm = hypot(norm, ldexp(middle_of(change), STEP_BITS) -
                                   entry_of(&jacobian.matrix, i, j));
        }
        if (!covers(jacobian.error, norm))
            fail_msg("%s: column %ld is off by %g, above %g", text, j, norm,
                     mag_get_d(jacobian.error));
    }
    bg_jacobian_clear(&jacobian);
    bg_weak_form_clear(&form);
}

/* In each problem one weight alone, or one end's term, varies over the ball.
 */
static void
the_jacobian_holds_on_the_whole_ball(void **state)
{
    static const char *const texts[] = {
        "1e-6 (u'' + u^2) = 0; u(0) = u(1) = 0",
        "u'' + step(x - 1/2) u^2 = 0; u(0) = u(1) = 0",
        "u'' + u u' = 0; u(0) = u(1/1000) = 0",
        "(1 + u) u'' = 0; u(0) = u(1/64) = 0",
        "u'' = 0; u'(0) = u(0)^2; u(1) = 0"};

    (void) state;
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_jacobian_holds(texts[i], 0.125, 40);
}

/* A peak at an end has many equal moments, which few bits drop. At that end
   H_j'' is as large as the lemma allows. */
static void
the_jacobian_holds_what_few_bits_drop(void **state)
{
    (void) state;
    for (slong bits = 8; bits <= 11; bits++)
        assert_jacobian_holds("(1 + x^200/5) u'' = 0; u(0) = u'(1) = 0", 0,
                              bits);
}

/* A delta function at the right end has all moments equal to 1. It adds the
   values of H_j, H_j' or H_j'' there to the row of that end. */
static void
a_row_holds_a_delta_function_in_each_weight(void **state)
{
    const bg_weak_form form = {.degree = 255};

    (void) state;
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
    {
        workspace work = {.form = &form};
        double norm = 0;

        for (slong j = 1; j <= form.degree; j++)
        {
            const double at_end[] = {j == 1, 1, (double) (j * (j - 1))};

            norm = hypot(norm, ldexp(at_end[part - BG_BY_U],
                                     (int) bg_hierarchy_shift(j)));
        }
        mag_one(work.weights[part].values.moments.tail);
        set_row_error(&work);
        assert_true(covers(work.row_error, norm));
    }
}

/* The factors have few bits, so that doubles hold their products exactly. */
static void
the_defect_covers_the_factor(void **state)
{
    mag_ptr defect = new_bound(0);
    bg_context *context = new_context();
    bg_profile matrix, factor;
    flint_rand_t random;
    int factored = 0;

    (void) state;
    flint_rand_init(random);
    bg_profile_init(&matrix, 2);
    bg_profile_init(&factor, 2);
    for (int n = 0; n < 2000; n++)
    {
        const double shift = n % 2;
        double d[2][2] = {{-shift, 0}, {0, -shift}};

        for (int i = 0; i < 2; i++)
        {
            bg_profile_reset_row(matrix.rows + i, 0, 2);
            for (int j = 0; j < 2; j++)
                arb_set_ui(matrix.rows[i].entries + j, n_randint(random, 12));
        }
        if (!bg_gram_factor(&factor, defect, &matrix, new_bound(shift),
                            context, 8))
            continue;
        factored++;
        for (int i = 0; i < 2; i++)
            for (int j = 0; j < 2; j++)
                for (int k = 0; k < 2; k++)
                    d[i][j] +=
                        entry_of(&matrix, i, k) * entry_of(&matrix, j, k) -
                        entry_of(&factor, i, k) * entry_of(&factor, j, k);

        /* The larger eigenvalue in size. */
        assert_true(
            covers(defect, fabs(d[0][0] + d[1][1]) / 2 +
                               hypot((d[0][0] - d[1][1]) / 2, d[0][1])));
    }
    assert_true(factored > 1000);
    bg_profile_clear(&matrix);
    bg_profile_clear(&factor);
    flint_rand_clear(random);
}

/* The hints that a claim gives the prover. */
typedef struct
{
    double sigma, estimate;
    slong factor_prec;
} hints;

/* The proven distance of an approximant from 0; NaN if there is no proof. */
static double
distance_from_zero(const bg_weak_form *form, hints hinted)
{
    const bg_approximant_claim claim = {.form = form,
                                        .unknowns = constant(0),
                                        .sigma = new_bound(hinted.sigma),
                                        .estimate = new_bound(hinted.estimate),
                                        .jacobian_bits = 40,
                                        .factor_prec = hinted.factor_prec,
                                        .residual_prec = PREC};
    mag_ptr radius = new_bound(0);
    const char *reason;

    assert_int_equal(
        bg_prove_approximant(new_context(), radius, &reason, &claim), BG_OK);
    return reason == NULL ? mag_get_d(radius) : NAN;
}

/* Each approximant is a constant c, whose unknowns have the norm sqrt(2) c. */
static void
the_radius_covers_a_false_claim(void **state)
{
    static const struct
    {
        const char *text;
        double c;
        hints hinted;
    } cases[] = {
        {"u'' = 0; u(0) = u(1) = 1", 1, {0.5, 1e-30, 64}},

        /* Nearly singular, so that the residual is far below the error. */
        {"u'' = 1e-6 (u - 1); u'(0) = u'(1) = 0", 1, {1e-7, 1e-30, 64}},

        /* So rough an estimate leaves the residual a ball about 0. */
        {"u'' = sin(x)^3 (u - 1e-9); u'(-1) = u'(1) = 0",
         1e-9,
         {1e-3, 1e9, 64}}};

    (void) state;
    for (size_t i = 0; i < COUNT(cases); i++)
    {
        bg_weak_form form;

        form_init(&form, cases[i].text, DEGREE);
        assert_true(distance_from_zero(&form, cases[i].hinted) >=
                    sqrt(2) * cases[i].c);
        bg_weak_form_clear(&form);
    }
}

/* Whatever the hints say. */
static void
assert_never_proven(const char *text)
{
    bg_weak_form form;

    form_init(&form, text, 3);
    for (int n = 0; n < 4; n++)
    {
        const hints hinted = {n % 2 ? 0.125 : 1e-9, n / 2 ? 1e-3 : 1e-30, 128};

        if (!isnan(distance_from_zero(&form, hinted)))
            fail_msg("proven: %s", text);
    }
    bg_weak_form_clear(&form);
}

/* Any multiple of x solves it. With few bits, rounding may give Cholesky's
   method positive pivots all the same. */
static void
a_singular_system_is_not_proven(void **state)
{
    (void) state;
    for (slong degree = 2; degree <= DEGREE; degree += 3)
    {
        bg_weak_form form;

        form_init(&form, "u'' + 7x u' = 7u; u'(1) = u(1); u'(3) = u(3)/3",
                  degree);
        for (slong prec = 6; prec < 30; prec++)
            assert_true(
                isnan(distance_from_zero(&form, (hints){1e-6, 1e-30, prec})));
        bg_weak_form_clear(&form);
    }
}

/* The test function 1 shows that these have no approximant. */
static void
the_theorem_needs_the_whole_ball(void **state)
{
    (void) state;
    assert_never_proven("u'' = (u + 1)^2 + 1; u'(0) = u'(1) = 0");
    assert_never_proven("u'' = 0; u'(0) = 0; u'(1) = (u(1) + 1)^2 + 1");
    assert_never_proven("u'' = 0; u'(0) = 0; u'(1) = u(1) + 2 sign(u(1)) - 1");
}

/* Every constant up to 0 is an approximant. */
static void
an_exact_approximant_must_be_isolated_too(void **state)
{
    bg_weak_form form;

    (void) state;
    form_init(&form, "u'' = abs(u) + u; u'(0) = u'(1) = 0", 3);
    assert_true(isnan(distance_from_zero(&form, (hints){0.125, 0, 128})));
    bg_weak_form_clear(&form);
}

static void
estimated_integrals_are_not_proven(void **state)
{
    (void) state;

    /* In the residual alone, and in the Jacobian alone. */
    assert_never_proven("u'' = 1/sqrt(x)" ENDS);
    assert_never_proven("u'' = u/sqrt(x)" ENDS);
}

/* At s = 1, H_1 = 1 and H_k' = 1/2 for k >= 1. By Cauchy and Schwarz, the
   steepest polynomial has unknowns in proportion to their powers of two. */
static void
a_norm_of_the_unknowns_bounds_the_polynomial(void **state)
{
    mag_ptr value = new_bound(0), slope = new_bound(0);
    arb_poly_struct *series = new_models(1);
    double steepest = 0.5;

    (void) state;
    for (slong degree = 1; degree < 200; degree++)
    {
        steepest = hypot(steepest, ldexp(0.5, bg_hierarchy_shift(degree)));
        bg_hierarchy_bounds(value, slope, new_bound(1), degree);
        assert_true(covers(value, 1) && covers(slope, steepest));
    }

    /* (9 T_1 - T_3)/8 is at most 1 in size. */
    bg_chebyshev_widen(series, 3, new_bound(1));
    assert_int_equal(series->length, 4);
    assert_true(holds(series->coeffs + 1, 9.0 / 8));
    assert_true(holds(series->coeffs + 3, -1.0 / 8));
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_jacobian_holds_on_the_whole_ball),
        cmocka_unit_test(the_jacobian_holds_what_few_bits_drop),
        cmocka_unit_test(a_row_holds_a_delta_function_in_each_weight),
        cmocka_unit_test(the_defect_covers_the_factor),
        cmocka_unit_test(the_radius_covers_a_false_claim),
        cmocka_unit_test(a_singular_system_is_not_proven),
        cmocka_unit_test(the_theorem_needs_the_whole_ball),
        cmocka_unit_test(an_exact_approximant_must_be_isolated_too),
        cmocka_unit_test(estimated_integrals_are_not_proven),
        cmocka_unit_test(a_norm_of_the_unknowns_bounds_the_polynomial),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
