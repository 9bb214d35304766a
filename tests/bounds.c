/* Proven bounds against the true errors of seeded random problems, whose
   sources are made to fit a chosen solution w. BG_TEST_PROBLEMS sets how many.
 */

#include "base/text.h"
#include "solve/solution.h"
#include "support/interpolant.h"
#include "support/language.h"

#define CHOOSE(random, list)                                                  \
    (list)[n_randint(random, sizeof(list) / sizeof *(list))]

/* w, dw and ddw are a function and its derivatives. From x = c on, the
   conductivity is j times larger and the slope of w as much smaller. */
static const char DEFINITIONS[] =
    "s(x) = A sin(B x + 1) + C exp(x/2) + 1/(x + G);"
    "ds(x) = A B cos(B x + 1) + C exp(x/2)/2 - 1/(x + G)^2;"
    "ddw(x) = -A B^2 sin(B x + 1) + C exp(x/2)/4 + 2/(x + G)^3;"
    "bend = ds(c) (1/j - 1); k(x) = eps (1 + (j - 1) step(x - c));"
    "w(x) = s(x) + bend (x - c) step(x - c); dw(x) = ds(x) + bend step(x - c);"
    "exact = w(x)";

/* The last of each list are nonlinear. */
static const char *const DIFFUSIONS[] = {
    "(k(x) u')' - k(x) ddw(x)",
    "(k(x) (2 + sin(x)) u')' - k(x) ((2 + sin(x)) ddw(x) + cos(x) dw(x))",
    "(k(x) exp(-x) u')' - k(x) exp(-x) (ddw(x) - dw(x))",
    "(k(x) (1 + u^2) u')' - k(x) ((1 + w(x)^2) ddw(x) + 2 w(x) dw(x)^2)"};

/* Terms in x, u and u'. */
static const char *const TERMS[] = {"-y",
                                    "3 eps y + eps z",
                                    "z - y/3",
                                    "(x - c) z - y",
                                    "-(2 + cos(3x)) z - x^2 y",
                                    "40 eps y/(1 + x^2)",
                                    "-y - y^3",
                                    "eps exp(y/3)/5",
                                    "-sinh(y) + eps y z/4",
                                    "z - y - atan(y)",
                                    "eps sqrt(1 + z^2) - y",
                                    "-y abs(y) - y"};

static const char *const LEFT_CONDITIONS[] = {
    "u(a) = w(a)", "u'(a) = dw(a)", "u'(a) - 2 u(a) = dw(a) - 2 w(a)",
    "u(a) - u(b)/3 = w(a) - w(b)/3", "u'(a) - u(a)^3 = dw(a) - w(a)^3"};

static const char *const RIGHT_CONDITIONS[] = {
    "u(b) = w(b)", "u'(b) = dw(b)", "3 u'(b) + u(b) = 3 dw(b) + w(b)",
    "u'(b) - u'(a) = dw(b) - dw(a)", "u'(b) + exp(u(b)) = dw(b) + exp(w(b))"};

static const char *const STIFFNESSES[] = {"1", "1", "1/7", "1/100", "1e-5"};
static const char *const JUMPS[] = {"1", "1", "3", "1/5"};
static const long DIGITS[] = {1, 3, 6, 12, 20, 30, 60};

static long
between(flint_rand_t random, long low, long high)
{
    return low + (long) n_randint(random, (ulong) (high - low + 1));
}

static char *
random_problem(flint_rand_t random)
{
    const char *parts[6];
    long numbers[7];

    parts[0] = CHOOSE(random, STIFFNESSES);
    parts[1] = CHOOSE(random, JUMPS);
    parts[2] = CHOOSE(random, TERMS);
    parts[3] = CHOOSE(random, DIFFUSIONS);
    parts[4] = CHOOSE(random, LEFT_CONDITIONS);
    parts[5] = CHOOSE(random, RIGHT_CONDITIONS);
    for (int i = 0; i < 7; i++)
        numbers[i] = between(random, 1, 19);
    return bg_text_format(
        "a = (%ld - 10)/10; b = a + %ld/9; c = a + (b - a)*%ld/20;"
        "A = %ld/13; B = %ld/2; C = (%ld - 10)/8; G = %ld/10 - a; eps = %s;"
        "j = %s; f(x, y, z) = %s; %s + f(x, u, u') = f(x, w(x), dw(x)); %s; "
        "%s;"
        "guess = w(x); %s",
        numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5],
        numbers[6], parts[0], parts[1], parts[2], parts[3], parts[4], parts[5],
        DEFINITIONS);
}

/* The ratios of bound to error so far, as powers of two. */
typedef struct
{
    double *slacks;
    long count;
} record;

static void
compare(record *r, const bg_problem *problem, const bg_piecewise *function,
        mag_t bounds[2], mag_t sizes[2], slong prec)
{
    mag_t errors[2];

    mag_init(errors[0]);
    mag_init(errors[1]);
    measure_errors(errors, sizes, function, problem, prec);
    for (int i = 0; i < 2; i++)
        if (mag_cmp(errors[i], bounds[i]) > 0)
            fail_msg("%s: error %g above bound %g", problem->text,
                     mag_get_d(errors[i]), mag_get_d(bounds[i]));
    mag_div(errors[0], bounds[0], errors[0]);
    r->slacks[r->count++] = log2(mag_get_d(errors[0]));
    mag_clear(errors[0]);
    mag_clear(errors[1]);
}

/* Proves the solution, and then the same shifted by a little, for which the
   bound is much closer to the error. */
static void
examine(record records[2], bg_solution *solution)
{
    const slong bits = bg_bits_for_digits(solution->digits);
    bg_piecewise *function = &solution->function;
    bg_verdict verdict;
    mag_t sizes[2], shift;

    mag_init(sizes[0]);
    mag_init(sizes[1]);
    mag_init(shift);
    bg_verdict_init(&verdict);
    compare(records, solution->problem, function, solution->error, sizes,
            bits + 400);
    mag_mul_2exp_si(shift, solution->error[0], 4);
    for (slong k = 0; k < function->count; k++)
        disturb(function->pieces + k, 0, shift, 1);
    prove_to(&verdict, solution->problem, function, sizes, bits, 20);
    if (verdict.proven)
        compare(records + 1, solution->problem, function, verdict.error, sizes,
                bits + 400);
    bg_verdict_clear(&verdict);
    mag_clear(sizes[0]);
    mag_clear(sizes[1]);
    mag_clear(shift);
}

static int
by_size(const void *a, const void *b)
{
    return (*(const double *) a > *(const double *) b) -
           (*(const double *) a < *(const double *) b);
}

static void
report(record *r, const char *name, long problems)
{
    assert_true(r->count >= problems - problems / 20);
    qsort(r->slacks, (size_t) r->count, sizeof(double), by_size);
    print_message("%s: %ld of %ld proven; bound/error from %.2g to %.2g, "
                  "median %.2g\n",
                  name, r->count, problems, exp2(r->slacks[0]),
                  exp2(r->slacks[r->count - 1]),
                  exp2(r->slacks[r->count / 2]));
    flint_free(r->slacks);
}

static void
errors_never_exceed_their_bounds(void **state)
{
    const char *setting = getenv("BG_TEST_PROBLEMS");
    const long problems = setting != NULL ? strtol(setting, NULL, 10) : 100;
    bg_context *context = bg_context_new();
    record records[2];
    flint_rand_t random;

    (void) state;
    assert_true(problems > 0);
    flint_rand_init(random);
    for (int i = 0; i < 2; i++)
        records[i] =
            (record){flint_calloc((size_t) problems, sizeof(double)), 0};
    bg_context_set(context, BG_PROOF, BG_PROOF_REQUIRE);
    for (long i = 0; i < problems; i++)
    {
        char *text = random_problem(random);
        bg_problem *problem = read_text(text);
        bg_solution *solution;

        bg_context_set(context, BG_DIGITS, CHOOSE(random, DIGITS));
        if (bg_solve(context, &solution, problem) == BG_OK)
            examine(records, solution);
        else
            print_message("%s\n  %ld digits: %s\n", text,
                          context->options.digits,
                          bg_context_message(context));
        bg_solution_free(solution);
        bg_problem_free(problem);
        flint_free(text);
    }
    report(records, "solutions", problems);
    report(records + 1, "shifted solutions", problems);
    flint_rand_clear(random);
    bg_context_free(context);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_never_exceed_their_bounds),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
