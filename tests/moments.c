#include "support/moments.h"

/* The integrals over t of g (1 - t^2)^vanishing P_k for k = 0 and HIGH, by
   mpmath's quad at 110 digits, with the interval cut at every feature. */
static const struct
{
    typed_function g;
    int vanishing;
    bool proven;
    const char *values[2];
    const char *through_u; /* NULL, or g again, given that u = x^2 */
} cases[] = {
    {{"exp(x)", "0", "1"},
     0,
     true,
     {"3.43656365691809047072057494270532499551449419",
      "2.79628079306414408296219239179329880225451131e-33"},
     "exp(u'/2)"},
    {{"pi*x^3 - x/7 + cos(1)", "0", "pi"},
     0,
     true,
     {"49.3363511782246704475273762187700084203002466", "0"},
     "pi*x*u - u'/14 + cos(1)"},
    {{"x^40 + 1/(1 + 25x^2)", "-1", "1"},
     0,
     true,
     {"0.598140794582884393124996575456033239948204716", "0"},
     NULL},
    {{"sin(300x)", "0", "1"},
     0,
     true,
     {"6.81397746185789295126050401859708858598718435e-3",
      "-6.88168302355607417690128900379300604009357157e-3"},
     NULL},
    {{"1 + 1e6*exp(-1e12*(x - 0.3)^2)", "0", "1"},
     0,
     true,
     {"5.54490770181103205459633496668229036559509891",
      "-0.346263266544122600116559672453899173107768543"},
     "1 + 1e6*exp(-1e12*(u'/2 - 0.3)^2)"},
    {{"1e-8/((x - 1/3)^2 + 1e-16)", "0", "1"},
     0,
     true,
     {"6.28318521717958647692530701655900576838431505",
      "-0.951784850247889844241733827669558929022472399"},
     NULL},
    {{"1/(x + 1e-8)", "0", "1"},
     0,
     true,
     {"36.8413615079047308442878639416164889882843305",
      "-22.2600480098652602969376798535424828644438313"},
     NULL},
    {{"abs(x - 1/3) + step(x - 1/2)*exp(x)", "0", "1"},
     0,
     true,
     {"2.69467667107338973257882892263255340776249754",
      "0.0134840937103316923116054074399432176261490873"},
     "abs(u'/2 - 1/3) + step(u - 1/4)*exp(x)"},
    {{"sqrt(x)", "0", "1"},
     0,
     false,
     {"1.33333333333333333333333333333333333333333333",
      "5.04191088422512132098065166698178609693073675e-5"},
     "sqrt(u'/2)"},
    {{"log(x)*cos(x)", "0", "2"},
     0,
     false,
     {"-0.975136029108060400819150674422776407638049922",
      "4.32883926568197789010480099421252711686549619e-3"},
     "log(u'/2)*cos(x)"},
    {{"1/sqrt(pi - x)", "1", "pi"},
     0,
     false,
     {"2.73332678448592343935012554701341301995537006",
      "0.0635657391740912427755843150468235586036132572"},
     NULL},
    {{"1/sqrt(1 - x^2)", "-1", "1"},
     0,
     false,
     {"3.1415926535897932384626433832795028841971694", "0"},
     NULL},
    {{"(exp(x) - 1 - x)/x^2", "0", "1"},
     0,
     false,
     {"1.1992406459907173189994427457931386804353083",
      "5.30045352344009596526077047893901668033247976e-36"},
     NULL},
    {{"sin(x)/x", "-1", "2"},
     0,
     false,
     {"1.70099736477991857567871564134784573244061425",
      "-3.61617206677780367438907259791346852285271139e-25"},
     NULL},
    {{"log(abs(x - 1/3))", "0", "1"},
     0,
     false,
     {"-3.2730283365896256369008476452341493185276476",
      "0.0207821613992614987985298295471339156139042672"},
     NULL},
    {{"1/sqrt(x) + 1e7*exp(-1e14*(x - 1e-4)^2)", "0", "1"},
     0,
     false,
     {"7.54490770181103205459633496668229036559509891",
      "-3.47603011637400960933141235995110064659227327"},
     NULL},
    {{"2/x", "0", "1"}, 1, false, {"8.0", "0"}, "u'/x^2"},
    {{"exp(x)/(x*(1 - x))^2", "0", "1"},
     2,
     false,
     {"54.985018510689447531529199083285199928231907",
      "4.47404926890263053273950782686927808360721809e-32"},
     NULL},
    {{"1e9*sech(1e9*(x - 0.3))^2", "0", "1"},
     0,
     true,
     {"4.0", "-0.390716256527118683997121027505511988894751886"},
     NULL},
    {{"1/(1 + exp(1e9*(x - 0.3)))", "0", "1"},
     0,
     true,
     {"0.6", "6.39382914722694857765975986231679602041625731e-3"},
     NULL},
    {{"exp(-1/x^2) + asin(x)", "0", "1"},
     0,
     false,
     {"1.3197403653713539286552257014475462749116915",
      "7.12947841689074470757593732513497089819975381e-5"},
     NULL},
    {{"abs(x - 0.3)^1.5", "0", "1"},
     0,
     false,
     {"0.367406754541729574976345258469451249486581243",
      "2.69536481313170733439843302730030284728137854e-5"},
     "abs(u'/2 - 0.3)^1.5"},
    {{"x^-0.75/1e6", "0", "1e-9"},
     1,
     false,
     {"15.9954865831921516201230517980865772506524741",
      "3.8990656640244694155523722579643764637686214e-3"},
     NULL},
};

/* The moments of t g, by (2k + 1) t P_k = (k + 1) P_(k+1) + k P_(k-1). */
static void
multiply_by_t(arb_ptr to, arb_srcptr from)
{
    for (slong k = 0; k + 1 < LENGTH; k++)
    {
        arb_mul_si(to + k, from + k + 1, k + 1, 2 * PREC);
        if (k > 0)
            arb_addmul_si(to + k, from + k - 1, k, 2 * PREC);
        arb_div_si(to + k, to + k, 2 * k + 1, 2 * PREC);
    }
}

static void
assert_moments(const bg_moments *moments, size_t row)
{
    arb_ptr m = _arb_vec_init(3 * LENGTH), once = m + LENGTH;
    arb_ptr twice = once + LENGTH;
    arb_t truth;

    arb_init(truth);
    for (slong k = 0; k < LENGTH; k++)
        bg_moments_get(m + k, moments, k);
    for (int i = 0; i < cases[row].vanishing; i++)
    {
        multiply_by_t(once, m);
        multiply_by_t(twice, once);
        _arb_vec_sub(m, m, twice, LENGTH, 2 * PREC);
    }
    for (int i = 0; i < 2; i++)
    {
        arb_srcptr moment = m + i * HIGH;

        arb_set_str(truth, cases[row].values[i], 2 * PREC);
        arb_add_error_2exp_si(truth, -142);
        if (!arb_overlaps(moment, truth) ||
            mag_cmp_2exp_si(arb_radref(moment),
                            GOAL + 2 * cases[row].vanishing) > 0)
            fail_msg("%s: moment %d is %s", cases[row].g.expression, i * HIGH,
                     arb_get_str(moment, 50, 0));
    }
    _arb_vec_clear(m, 3 * LENGTH);
    arb_clear(truth);
}

static void
moments_hold_the_true_values(void **state)
{
    bg_moments moments;

    (void) state;
    bg_moments_init(&moments);
    for (size_t row = 0; row < sizeof cases / sizeof *cases; row++)
    {
        typed_function g = cases[row].g;

        for (int form = 0; form < 2 && g.expression != NULL; form++)
        {
            compute_typed(&moments, g, cases[row].vanishing, NULL);
            assert_moments(&moments, row);
            assert_int_equal(moments.unproven == NULL, cases[row].proven);
            g.expression = cases[row].through_u;
        }
    }
    bg_moments_clear(&moments);
}

static void
polynomials_have_few_moments(void **state)
{
    bg_moments moments;

    (void) state;
    bg_moments_init(&moments);
    compute_typed(&moments, cases[1].g, 0, NULL);
    assert_int_equal(moments.head->length, 4);
    assert_true(mag_is_zero(moments.tail));
    assert_true(arb_rel_accuracy_bits(moments.head->coeffs + 3) >= PREC);
    bg_moments_clear(&moments);
}

static int
call_mpfr(mpfr_ptr value, mpfr_srcptr x, void *data)
{
    (strcmp(data, "exp") == 0 ? mpfr_exp : mpfr_sqrt)(value, x, MPFR_RNDN);
    return mpfr_nan_p(value);
}

static void
callbacks_give_estimates(void **state)
{
    static char names[2][5] = {"exp", "sqrt"};
    static const size_t rows[2] = {0, 8};
    bg_context *context = bg_context_new();
    bg_moments moments;

    (void) state;
    bg_moments_init(&moments);
    for (int i = 0; i < 2; i++)
    {
        bg_bindings *bindings = bg_bindings_new();

        assert_int_equal(bg_bindings_set_function(context, bindings, "f",
                                                  call_mpfr, names[i]),
                         BG_OK);
        compute_typed(&moments, (typed_function){"f(x)", "0", "1"}, 0,
                      bindings);
        assert_moments(&moments, rows[i]);
        assert_non_null(moments.unproven);
        bg_bindings_free(bindings);
    }
    bg_moments_clear(&moments);
    bg_context_free(context);
}

/* u' delta(x - 3) on [0, 4] is 3 delta(t - 1/2). */
static void
deltas_sample_the_polynomials(void **state)
{
    bg_problem *problem = problem_with(
        (typed_function){"abs(x - 3) - abs(3 - x)", "0", "4"}, NULL);
    const bg_node jumps[] = {BG_ZERO,
                             bg_graph_variable(&problem->graph, BG_DU)};
    bg_context *context = bg_context_new();
    arb_t moment, truth;
    bg_moments moments;

    (void) state;
    arb_init(moment);
    arb_init(truth);
    bg_moments_init(&moments);
    assert_int_equal(compute(context, &moments, problem, jumps, 0), BG_OK);
    for (slong k = 0; k < LENGTH; k++)
    {
        arb_set_d(moment, 0.5);
        arb_hypgeom_legendre_p_ui(truth, NULL, (ulong) k, moment, 2 * PREC);
        arb_mul_si(truth, truth, 3, 2 * PREC);
        bg_moments_get(moment, &moments, k);
        assert_encloses(moment, truth, GOAL);
    }
    bg_moments_clear(&moments);
    arb_clear(moment);
    arb_clear(truth);
    bg_context_free(context);
    bg_problem_free(problem);
}

static void
faults_are_named_with_their_place(void **state)
{
    static const struct
    {
        const char *expression;
        bg_status status;
        const char *message;
    } faults[] = {
        {"1/(x - 0.3)", BG_BAD_INPUT, "is singular at x = 0.3"},
        {"u/(x - 0.5)^2", BG_BAD_INPUT, "is singular at x = 0.5"},
        {"1e-70/(x - 0.3)", BG_BAD_INPUT, "is singular at x = 0.3"},
        {"tan(2x)", BG_BAD_INPUT, "is singular at x = 0.785398"},
        {"1/x", BG_BAD_INPUT, "is not integrable at x = 0"},
        {"1e-70/(1 - x)^1.5", BG_BAD_INPUT, "is not integrable at x = 1"},
        {"sqrt(x - 0.5)", BG_BAD_INPUT, "not real and finite at x = 0.3"},
        {"log(x - 1e-9)", BG_BAD_INPUT, "not real and finite near x = 0"},
        {"exp(1/x)", BG_BAD_INPUT, "is not integrable at x = 0"},
        {"sin(1/x)", BG_BAD_INPUT, "too much to be integrated near x = 0"},
        {"1/(u - 1/4)", BG_NO_CONVERGENCE, "x = 0.5"},
        {"log(u - 0.2)", BG_NO_CONVERGENCE, "not real and finite at x = 0.3"}};
    bg_context *context = bg_context_new();
    bg_moments moments;

    (void) state;
    bg_moments_init(&moments);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
    {
        bg_problem *problem = problem_with(
            (typed_function){faults[i].expression, "0", "1"}, NULL);

        if (compute(context, &moments, problem, NULL, 0) != faults[i].status ||
            strstr(bg_context_message(context), faults[i].message) == NULL)
            fail_msg("%s: %s", faults[i].expression,
                     bg_context_message(context));
        bg_problem_free(problem);
    }
    bg_moments_clear(&moments);
    bg_context_free(context);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moments_hold_the_true_values),
        cmocka_unit_test(polynomials_have_few_moments),
        cmocka_unit_test(callbacks_give_estimates),
        cmocka_unit_test(deltas_sample_the_polynomials),
        cmocka_unit_test(faults_are_named_with_their_place),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
