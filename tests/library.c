/* The library as a program sees it: through its public header alone. */

#include "support/unit.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct
{
    bg_context *context;
    bg_problem *problem;
    bg_solution *solution;
} session;

static session
open_session(const char *text, const bg_bindings *bindings)
{
    session s = {bg_context_new(), NULL, NULL};

    assert_int_equal(
        bg_problem_parse(s.context, &s.problem, text, strlen(text), bindings),
        BG_OK);
    return s;
}

static void
close_session(const session *s)
{
    bg_solution_free(s->solution);
    bg_problem_free(s->problem);
    bg_context_free(s->context);
}

/* u(1/2) is within 2^-90 of sinh(1/2), and u'(1/2) of cosh(1/2). */
static void
assert_hyperbolic(const session *s)
{
    MPFR_DECL_INIT(x, 200);
    MPFR_DECL_INIT(u, 200);
    MPFR_DECL_INIT(du, 200);
    MPFR_DECL_INIT(truth, 200);

    mpfr_set_d(x, 0.5, MPFR_RNDN);
    assert_int_equal(bg_solution_eval_mpfr(s->context, u, du, s->solution, x),
                     BG_OK);
    for (int order = 0; order < 2; order++)
    {
        (order ? mpfr_cosh : mpfr_sinh)(truth, x, MPFR_RNDN);
        mpfr_sub(truth, truth, order ? du : u, MPFR_RNDN);
        assert_true(fabs(mpfr_get_d(truth, MPFR_RNDN)) < 0x1p-90);
    }
}

static void
balls_hold_the_solution_after_its_problem_is_gone(void **state)
{
    session s = open_session("u'' = u; u(0) = 0; u(1) = sinh(1)", NULL);
    arb_ptr v = _arb_vec_init(4);

    (void) state;
    assert_int_equal(bg_solve(s.context, &s.solution, s.problem), BG_OK);
    bg_problem_free(s.problem);
    s.problem = NULL;
    assert_hyperbolic(&s);
    for (int i = 0; i <= 7; i++)
    {
        arb_set_si(v, i);
        arb_div_si(v, v, 7, 400);
        assert_int_equal(
            bg_solution_eval_arb(s.context, v + 1, v + 2, s.solution, v),
            BG_OK);
        arb_sinh(v + 3, v, 400);
        assert_true(arb_contains(v + 1, v + 3));
        arb_cosh(v + 3, v, 400);
        assert_true(arb_contains(v + 2, v + 3));
        assert_true(arb_rel_accuracy_bits(v + 2) > 95);
    }
    arb_set_si(v, 2);
    assert_int_equal(
        bg_solution_eval_arb(s.context, v + 1, NULL, s.solution, v),
        BG_BAD_INPUT);
    _arb_vec_clear(v, 4);
    close_session(&s);
}

static void
polynomials_give_fractions(void **state)
{
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();
    const char *const names[] = {"p", "q", "r"};

    /* With p = 1 + x and q = x, this r belongs to u = x^2. */
    const char *const terms[] = {"2  1 1", "2  0 1", "4  -2 -4 0 1"};
    fmpq_poly_t polynomial;
    mpq_t x, u;

    (void) state;
    fmpq_poly_init(polynomial);
    for (int i = 0; i < 3; i++)
    {
        fmpq_poly_set_str(polynomial, terms[i]);
        assert_int_equal(bg_bindings_set_polynomial(context, bindings,
                                                    names[i], polynomial),
                         BG_OK);
    }

    session s = open_session(
        "-(p(x) u')' + q(x) u = r(x); u(0) = 0; u'(1) = 2", bindings);

    mpq_inits(x, u, NULL);
    mpq_set_si(x, 2, 3);
    assert_int_equal(bg_solve_degree(s.context, &s.solution, s.problem, 5),
                     BG_OK);
    assert_string_equal(bg_solution_property(s.solution, "status"), "exact");
    assert_int_equal(bg_solution_eval_mpq(s.context, u, NULL, s.solution, x),
                     BG_OK);
    assert_int_equal(mpq_cmp_si(u, 4, 9), 0);
    mpq_clears(x, u, NULL);
    fmpq_poly_clear(polynomial);
    bg_bindings_free(bindings);
    bg_context_free(context);
    close_session(&s);
}

static int
exponential(mpfr_ptr value, mpfr_srcptr x, void *owner)
{
    assert_true(pthread_equal(*(const pthread_t *) owner, pthread_self()));
    mpfr_exp(value, x, MPFR_RNDN);
    return 0;
}

static void
callbacks_give_estimates(void **state)
{
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();
    pthread_t owner = pthread_self();

    (void) state;
    bg_set_threads(2);
    bg_bindings_set_function(context, bindings, "p", exponential, &owner);
    for (long degree = 0; degree <= 30; degree += 30)
    {
        session s = open_session(
            "(p(x) u')' = exp(2x); u(0) = 0; u(1) = sinh(1)", bindings);

        assert_int_equal(
            degree ? bg_solve_degree(s.context, &s.solution, s.problem, degree)
                   : bg_solve(s.context, &s.solution, s.problem),
            BG_OK);
        assert_string_equal(bg_solution_property(s.solution, "status"),
                            "estimated");
        assert_hyperbolic(&s);
        close_session(&s);
    }
    bg_set_threads(1);
    bg_bindings_free(bindings);
    bg_context_free(context);
}

static int
cancel_in_time(void *calls, const char *stage, double fraction)
{
    assert_non_null(stage);
    assert_true(fraction <= 1);
    return --*(long *) calls < 0;
}

static bg_status
run_job(session *s, int job)
{
    static const long degrees[] = {4, 6};
    static const bg_basis basis = BG_BERNSTEIN;
    bg_table *table = NULL;
    bg_status status;

    if (job == 0)
        return bg_solve(s->context, &s->solution, s->problem);
    if (job == 1)
        return bg_solve_tolerance(s->context, &s->solution, s->problem,
                                  "1e-3");
    status = job == 2 ? bg_system(s->context, &table, s->problem, 6, basis)
                      : bg_conditioning(s->context, &table, s->problem,
                                        degrees, 2, &basis, 1, 53);
    assert_true((table != NULL) == (status == BG_OK));
    bg_table_free(table);
    return status;
}

/* Under the sanitizers, this also shows that no early return leaks. */
static void
every_report_of_progress_can_cancel(void **state)
{
    (void) state;
    for (int job = 0; job < 4; job++)
    {
        bg_status status = BG_CANCELLED;

        for (long allowed = 0; status == BG_CANCELLED; allowed++)
        {
            session s =
                open_session("u'' + exp(u) = 0; u(0) = u(1) = 0", NULL);
            long calls = allowed;

            bg_context_set_progress(s.context, cancel_in_time, &calls);
            status = run_job(&s, job);
            assert_int_equal(status, calls < 0 ? BG_CANCELLED : BG_OK);
            assert_true(status == BG_CANCELLED ? s.solution == NULL
                                               : allowed > 0);
            close_session(&s);
        }
    }
}

static void *
solve_in_thread(void *data)
{
    session *s = data;

    if (bg_solve(s->context, &s->solution, s->problem) != BG_OK)
        s->solution = NULL;
    bg_thread_cleanup();
    return NULL;
}

static void
threads_solve_side_by_side(void **state)
{
    static const char *const texts[] = {
        "u'' = u; u(0) = 0; u(1) = sinh(1)",
        "u'' = u^3 - sinh(x)^3 + u; u(0) = 0; u'(1) = cosh(1)",
        "u'' + u' = exp(x); u(-1) = -sinh(1); u(3) = sinh(3)",
        "1e-4 u'' - u = (1e-4 - 1) sinh(x); u(0) = 0; u(1) = sinh(1)"};
    pthread_t threads[4];
    session sessions[4];

    (void) state;
    for (int i = 0; i < 4; i++)
    {
        sessions[i] = open_session(texts[i], NULL);
        bg_context_set(sessions[i].context, BG_DIGITS, 200);
        assert_int_equal(
            pthread_create(threads + i, NULL, solve_in_thread, sessions + i),
            0);
    }
    for (int i = 0; i < 4; i++)
    {
        pthread_join(threads[i], NULL);
        assert_non_null(sessions[i].solution);
        assert_hyperbolic(sessions + i);
        close_session(sessions + i);
    }
}

/* Gives FLINT's count of threads after a solve, or 0 if that fails. */
static void *
count_in_thread(void *count)
{
    session s = open_session("u'' = u; u(0) = 0; u(1) = sinh(1)", NULL);

    bg_context_set(s.context, BG_DIGITS, 1000); /* enough to share out */
    *(int *) count = bg_solve(s.context, &s.solution, s.problem) == BG_OK
                         ? flint_get_num_threads()
                         : 0;
    close_session(&s);
    bg_thread_cleanup();
    return NULL;
}

static void
the_count_of_threads_holds_in_every_thread(void **state)
{
    (void) state;
    for (int wanted = 3; wanted > 0; wanted -= 2)
    {
        pthread_t thread;
        int count = 0;

        bg_set_threads(wanted);
        assert_int_equal(bg_threads(), wanted);
        assert_int_equal(
            pthread_create(&thread, NULL, count_in_thread, &count), 0);
        pthread_join(thread, NULL);
        assert_int_equal(count, wanted);
    }
}

static void
a_forked_child_solves_and_starts_threads_of_its_own(void **state)
{
    int before = 0, after = 0, status = -1;

    (void) state;
    bg_set_threads(3);

    const pid_t child = fork();

    if (child == 0)
    {
        alarm(120); /* a hang becomes a failure */
        count_in_thread(&before);
        bg_set_threads(2);
        count_in_thread(&after);
        bg_cleanup();
        _exit(before == 1 && after == 2 ? 0 : 1);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    count_in_thread(&after);
    assert_int_equal(after, 3);
    bg_set_threads(1);
}

static void
values_keep_to_the_range_of_mpfr(void **state)
{
    session s = open_session("u'' = 0; u(0) = 1e400; u'(1) = 1e-400", NULL);
    const mpfr_exp_t least = mpfr_get_emin(), most = mpfr_get_emax();
    MPFR_DECL_INIT(x, 53);
    MPFR_DECL_INIT(u, 53);
    MPFR_DECL_INIT(du, 53);

    (void) state;
    assert_int_equal(bg_solve_degree(s.context, &s.solution, s.problem, 2),
                     BG_OK);
    mpfr_set_d(x, 0.5, MPFR_RNDN);
    mpfr_set_emin(-1073); /* as a double */
    mpfr_set_emax(1024);
    mpfr_clear_flags();
    assert_int_equal(bg_solution_eval_mpfr(s.context, u, du, s.solution, x),
                     BG_OK);
    assert_int_equal(mpfr_get_emax(), 1024);
    mpfr_set_emin(least);
    mpfr_set_emax(most);
    assert_true(mpfr_inf_p(u) && mpfr_overflow_p());
    assert_true(mpfr_zero_p(du));
    close_session(&s);
}

static void
a_checker_survives_a_bad_file(void **state)
{
    static const char bad[] = "0.5 oops", good[] = "0.5 0.75\n1 1";
    const session s = open_session("u'' = 0; u(0) = 0; u(1) = 1", NULL);
    bg_checker *checker;

    (void) state;
    assert_int_equal(
        bg_checker_new(s.context, &checker, s.problem, 0, BG_BERNOULLI),
        BG_OK);
    assert_int_equal(bg_checker_set(s.context, checker, "colour", "red"),
                     BG_BAD_INPUT);
    assert_int_equal(bg_checker_set(s.context, checker, "tolerance", "1/5"),
                     BG_OK);
    assert_int_equal(bg_checker_read_text(s.context, NULL, checker, bad,
                                          strlen(bad), "bad"),
                     BG_BAD_INPUT);
    assert_int_equal(bg_checker_read_text(s.context, NULL, checker, good,
                                          strlen(good), "good"),
                     BG_OK);

    const bg_table *summary = bg_checker_summary(checker);

    assert_int_equal(bg_table_rows(summary), 1);
    assert_string_equal(
        bg_table_cell(summary, 0, bg_table_column(summary, "max_error")),
        "0.250000");
    assert_string_equal(
        bg_table_cell(summary, 0, bg_table_column(summary, "pass")), "false");
    bg_checker_free(checker);
    close_session(&s);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balls_hold_the_solution_after_its_problem_is_gone),
        cmocka_unit_test(polynomials_give_fractions),
        cmocka_unit_test(callbacks_give_estimates),
        cmocka_unit_test(every_report_of_progress_can_cancel),
        cmocka_unit_test(threads_solve_side_by_side),
        cmocka_unit_test(the_count_of_threads_holds_in_every_thread),
        cmocka_unit_test(a_forked_child_solves_and_starts_threads_of_its_own),
        cmocka_unit_test(values_keep_to_the_range_of_mpfr),
        cmocka_unit_test(a_checker_survives_a_bad_file),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
