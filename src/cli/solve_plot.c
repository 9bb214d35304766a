/* The picture of `solve`: the solution, and under it the error. */

#include "cli/solve.h"

#include "io/number.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum
{
    MIN_SAMPLES = 600,
    MAX_SAMPLES = 6000,
    SAMPLES_PER_DEGREE = 6,
    GUARD_DIGITS = 10,
    MAX_CURVES = 12
};

/* The points of one result, with u and the error at each. */
typedef struct
{
    size_t count;
    const char **x, **u, **error;
} trace;

typedef struct
{
    cli_run *run;
    mpfr_t x, u, other; /* to the digits of the results and more */
    bg_solution *reference;
    bool sought; /* the reference, which stays NULL if it is out of reach */
} painter;

/* The point at `t` in [0, 1] of a piece, with the digits that tell it from its
   neighbours. */
static const char *
point_in_piece(painter *work, const bg_table *mesh, long piece, double t)
{
    const char *from = io_cell(mesh, piece, "from");
    const char *to = io_cell(mesh, piece, "to");
    const mpfr_prec_t prec =
        4 * (mpfr_prec_t) (strlen(from) + strlen(to)) + 96;
    mpfr_t x, width;

    mpfr_inits2(prec, x, width, (mpfr_ptr) NULL);
    (void) io_read_number(x, from);
    (void) io_read_number(width, to);
    mpfr_sub(width, width, x, MPFR_RNDN);

    const long shared =
        mpfr_zero_p(x) ? 0 : (mpfr_get_exp(x) - mpfr_get_exp(width)) / 3;

    mpfr_mul_d(width, width, t, MPFR_RNDN);
    mpfr_add(x, x, width, MPFR_RNDN);

    const char *text =
        io_write_number(work->run->pool, x, 14 + (shared > 0 ? shared : 0));

    mpfr_clears(x, width, (mpfr_ptr) NULL);
    return text;
}

/* Chebyshev points on every piece, so that layers get their share. They stay
   further inside than the rounding of the ends. */
static trace
choose_points(painter *work, const cli_result *result)
{
    io_pool *pool = work->run->pool;
    const long pieces = bg_table_rows(result->mesh);
    const double wanted = (double) SAMPLES_PER_DEGREE * (double) pieces *
                          (double) bg_solution_degree(result->solution);
    const long each =
        1 + lround(fmin(fmax(wanted, MIN_SAMPLES), MAX_SAMPLES)) / pieces;
    const double margin = pow(10, -2 - (double) work->run->options.digits);
    trace line = {.count = (size_t) (pieces * each)};

    line.x = io_allocate(pool, line.count, sizeof(char *));
    line.u = io_allocate(pool, line.count, sizeof(char *));
    line.error = io_allocate(pool, line.count, sizeof(char *));
    for (long i = 0; i < pieces * each; i++)
    {
        const double angle =
            M_PI * ((double) (i % each) + 0.5) / (double) each;
        const double t = margin + (0.5 - margin) * (1 - cos(angle));

        line.x[i] = point_in_piece(work, result->mesh, i / each, t);
    }
    return line;
}

static bool
evaluate(painter *work, mpfr_ptr u, const bg_solution *solution, const char *x)
{
    mpfr_set_prec(work->x, mpfr_get_prec(u) + 4 * (mpfr_prec_t) strlen(x));
    return io_read_number(work->x, x) &&
           bg_solution_eval_mpfr(work->run->context, u, NULL, solution,
                                 work->x) == BG_OK;
}

/* False if there is no closed form, or no digit of the error shows. */
static bool
compare_with_closed_form(cli_run *run, const trace *line,
                         const cli_result *result)
{
    bg_table *table = NULL;
    bool shows = false;

    if (bg_table_column(result->values, "error") >= 0)
        (void) bg_solution_values(
            run->context, &table, result->solution,
            io_join(run->pool, line->x, line->count, ","), 0);
    cli_keep(run, table);
    for (size_t i = 0; table != NULL && i < line->count; i++)
    {
        line->error[i] = io_cell(table, (long) i, "error");
        shows = shows || io_number_exponent(line->error[i]) != LONG_MIN;
    }
    return shows;
}

/* The solution to more digits, found once. */
static const bg_solution *
reference(painter *work)
{
    cli_run *run = work->run;

    if (!work->sought &&
        bg_context_set(run->context, BG_DIGITS,
                       run->options.digits + GUARD_DIGITS) == BG_OK)
    {
        (void) bg_solve(run->context, &work->reference, run->problem);
        cli_keep_solution(run, work->reference);
    }
    work->sought = true;
    return work->reference;
}

static trace
sample(painter *work, const cli_result *result)
{
    io_pool *pool = work->run->pool;
    const trace line = choose_points(work, result);
    const bg_solution *truth =
        compare_with_closed_form(work->run, &line, result) ? NULL
                                                           : reference(work);

    for (size_t i = 0; i < line.count; i++)
    {
        if (!evaluate(work, work->u, result->solution, line.x[i]))
            continue;
        line.u[i] =
            io_write_number(pool, work->u, work->run->options.digits + 3);
        if (truth != NULL && evaluate(work, work->other, truth, line.x[i]))
        {
            mpfr_sub(work->other, work->other, work->u, MPFR_RNDN);
            line.error[i] = io_write_number(pool, work->other, 4);
        }
    }
    return line;
}

/* A dot where two pieces meet. */
static io_curve
mark_joins(painter *work, const cli_result *result)
{
    io_pool *pool = work->run->pool;
    const size_t count = (size_t) bg_table_rows(result->mesh) - 1;
    const char **x = io_allocate(pool, count, sizeof *x);
    const char **u = io_allocate(pool, count, sizeof *u);

    for (size_t i = 0; i < count; i++)
    {
        x[i] = io_cell(result->mesh, (long) i, "to");
        if (evaluate(work, work->u, result->solution, x[i]))
            u[i] =
                io_write_number(pool, work->u, work->run->options.digits + 3);
    }
    return (io_curve){
        count ? "joins of the pieces" : NULL, IO_DOTS, 1, count, x, u};
}

static io_curve
mark_bound(io_pool *pool, const io_curve *errors, const bg_solution *solution)
{
    const char **ends = io_allocate(pool, 4, sizeof *ends);

    ends[0] = errors->x[0];
    ends[1] = errors->x[errors->count - 1];
    ends[2] = ends[3] = bg_solution_property(solution, "error_bound");
    return (io_curve){
        io_print(pool, "%s bound", bg_solution_property(solution, "status")),
        IO_DASHED,
        1,
        2,
        ends,
        ends + 2};
}

static cli_status
draw(painter *work, const cli_result *results, size_t count)
{
    cli_run *run = work->run;
    const bool approximants = cli_wants_approximants(run);
    size_t curves = count < MAX_CURVES ? count : MAX_CURVES;
    io_curve values[MAX_CURVES + 1], errors[MAX_CURVES + 1];

    for (size_t i = 0; i < curves; i++)
    {
        /* Of many degrees, an even choice with the first and the last. */
        const cli_result *result =
            results + (i ? i * (count - 1) / (curves - 1) : 0);
        const trace line = sample(work, result);
        const char *label = io_print(run->pool, "degree %ld",
                                     bg_solution_degree(result->solution));

        values[i] = (io_curve){approximants ? label : NULL,
                               IO_LINE,
                               i,
                               line.count,
                               line.x,
                               line.u};
        errors[i] =
            (io_curve){NULL, IO_LINE, i, line.count, line.x, line.error};
    }
    if (!approximants && curves > 0)
    {
        values[curves] = mark_joins(work, results);
        errors[curves++] = mark_bound(run->pool, errors, results->solution);
    }

    const io_panel panels[] = {
        {bg_problem_property(run->problem, "unknown"), false, curves, values},
        {"error", true, curves, errors}};
    const io_plot plot = {run->problem_name,
                          bg_problem_property(run->problem, "variable"), false,
                          IO_COUNT(panels), panels};

    return cli_plot(run, &plot);
}

cli_status
cli_solve_plot(cli_run *run, const cli_result *results, size_t count)
{
    static const struct
    {
        bg_option option;
        long value;
    } plain[] = {{BG_PROOF, BG_PROOF_OFF},
                 {BG_ITERATION, BG_NEWTON},
                 {BG_ITERATIONS, -1},
                 {BG_RATIONAL, 0},
                 {BG_COEFFICIENTS, 0}};
    painter work = {.run = run};

    for (size_t i = 0; i < IO_COUNT(plain); i++)
        (void) bg_context_set(run->context, plain[i].option, plain[i].value);
    mpfr_inits2(4 * run->options.digits + 256, work.x, work.u, work.other,
                (mpfr_ptr) NULL);

    const cli_status status = draw(&work, results, count);

    mpfr_clears(work.x, work.u, work.other, (mpfr_ptr) NULL);
    return status;
}
