/* The approximant of a fixed degree: exact where that is possible, otherwise
   found, proven, and refined until its digits hold. */

#include "bernoulli/approximant.h"

#include "base/text.h"
#include "bernoulli/exact.h"
#include "bernoulli/hierarchy.h"
#include "bernoulli/proof.h"
#include "bernoulli/starts.h"
#include "poly/legendre.h"
#include "poly/model.h"
#include "problem/singularity.h"
#include "solve/solution.h"

enum
{
    MARGIN = 24, /* bits beyond the digits, by trial */
    ROUNDS = 24, /* of more bits, until the digits can be rounded */
    PROOF_ATTEMPTS = 2
};

typedef struct
{
    bg_context *context;
    bg_weak_form form;
    bg_approximant newton;
    bool found; /* whether `newton` is initialised */
    bool exact;
    fmpq_poly_t legendre; /* if exact */

    /* The last result: a series whose balls are its rounding, and the further
       errors of its values and of its derivative in s. */
    arb_poly_t series;
    mag_t error[2];
    const char *unproven;
} job;

static bool
wants_iterate(const job *work)
{
    return !work->form.linear && work->context->options.iterations >= 0;
}

/* A linear problem starts from 0, where (u - 1)/x^2 is not integrable although
   it is for all u with u(0) = 1. So a singular end starts at its value. */
static void
start_at_singular_ends(bg_approximant *newton)
{
    bg_problem *problem = newton->form->problem;

    for (int side = 0; side < 2; side++)
    {
        const bg_node value = newton->form->ends[side].value;
        const slong segment = side * (problem->segment_count - 1);

        if (value != BG_NO_NODE && value != BG_ZERO &&
            bg_singularity_at(problem, segment, side).kind != BG_ORDINARY)
            bg_approximant_impose_end(newton, side, newton->jacobian_bits);
    }
}

static bg_status
job_init(job *work, bg_context *context, const bg_problem *problem,
         slong degree)
{
    *work = (job){.context = context};
    fmpq_poly_init(work->legendre);
    arb_poly_init(work->series);
    mag_init(work->error[0]);
    mag_init(work->error[1]);

    bg_status status =
        bg_weak_form_init(context, &work->form, problem, degree);

    if (status != BG_OK)
        return status;
    work->exact =
        context->options.rational || bg_exact_is_affordable(problem, degree);
    bg_trace(context, "degree %ld: %s", (long) degree,
             work->exact ? "solving in fractions"
                         : "solving in floating point");
    if (work->exact)
        return bg_exact_solve(context, work->legendre, problem, degree);
    if (wants_iterate(work))
        return BG_OK;
    bg_approximant_init(&work->newton, context, &work->form);
    work->found = true;
    if (work->form.linear)
        start_at_singular_ends(&work->newton);
    return bg_find_approximant(&work->newton);
}

static void
job_clear(job *work)
{
    if (work->found)
        bg_approximant_clear(&work->newton);
    bg_weak_form_clear(&work->form);
    fmpq_poly_clear(work->legendre);
    arb_poly_clear(work->series);
    mag_clear(work->error[0]);
    mag_clear(work->error[1]);
}

/* The error is the change from a computation with fewer bits. */
static bg_status
compute_iterate(job *work, slong bits)
{
    const slong count = work->context->options.iterations;
    arb_poly_t change;

    arb_poly_init(change);
    work->unproven = "an iterate is not enclosed";

    bg_status status = bg_iterate(work->context, change, work->form.problem,
                                  work->form.degree, count, bits);

    if (status == BG_OK)
        status = bg_iterate(work->context, work->series, work->form.problem,
                            work->form.degree, count, bits + 2 * MARGIN);
    arb_poly_sub(change, change, work->series, MAG_BITS);
    bg_model_norm(work->error[0], work->series);
    mag_mul_2exp_si(work->error[0], work->error[0], -bits);
    bg_model_norm(work->error[1], change);
    mag_max(work->error[0], work->error[0], work->error[1]);
    mag_mul_ui(work->error[1], work->error[0], (ulong) work->form.degree);
    mag_mul_ui(work->error[1], work->error[1], (ulong) work->form.degree);
    arb_poly_clear(change);
    return status;
}

/* Sets `radius` to a bound, or else an estimate, of the unknowns' error. */
static bg_status
refine_and_prove(job *work, mag_t radius, slong bits)
{
    bg_approximant *newton = &work->newton;
    const bg_status status = bg_approximant_refine(newton, bits);
    const bg_approximant_claim claim = {
        &work->form,
        newton->unknowns,
        newton->sigma,
        newton->error,
        newton->jacobian_bits,
        bg_approximant_factor_prec(newton),
        bg_approximant_residual_prec(newton, bits)};

    work->unproven = work->context->options.proof == BG_PROOF_OFF
                         ? "no proof was asked for"
                         : newton->unproven;
    if (status != BG_OK || work->unproven != NULL)
        return status;
    return bg_prove_approximant(work->context, radius, &work->unproven,
                                &claim);
}

static bg_status
compute_converged(job *work, slong bits)
{
    bg_approximant *newton = &work->newton;
    const bool proving = work->context->options.proof != BG_PROOF_OFF;
    bg_status status = BG_OK;
    mag_t radius;

    mag_init(radius);

    /* The bound is as far above the error as the system is ill conditioned,
       and the Jacobian must hardly change within it. */
    if (proving)
        bits += FLINT_MAX(-MAG_EXP(newton->sigma), 0);
    for (int i = 0; i < PROOF_ATTEMPTS && status == BG_OK; i++)
    {
        if (proving && !work->form.linear)
            bits = FLINT_MAX(bits, 2 * newton->jacobian_bits) << i;
        status = refine_and_prove(work, radius, bits);
        if (status == BG_OK)
            bg_trace(work->context, "proof at %ld bits: %s", (long) bits,
                     work->unproven != NULL ? work->unproven : "holds");
        if (!proving || work->unproven == NULL || newton->unproven != NULL)
            break;
        newton->jacobian_bits *= 2;
    }
    if (status == BG_OK && work->unproven != NULL)
        status = bg_require_isolated(newton);
    if (work->unproven != NULL)
        mag_mul_2exp_si(radius, newton->error, 4);
    bg_hierarchy_bounds(work->error[0], work->error[1], radius,
                        work->form.degree);
    if (status == BG_OK)
        bg_hierarchy_to_chebyshev(work->series, newton->unknowns,
                                  work->form.degree,
                                  bg_approximant_residual_prec(newton, bits));
    mag_clear(radius);
    return status;
}

/* The series to about `bits` bits. */
static bg_status
compute(job *work, slong bits)
{
    bg_status status = BG_OK;

    bits += 2 * (slong) FLINT_BIT_COUNT((ulong) work->form.degree);
    if (work->exact)
    {
        bits += 2 * (slong) FLINT_BIT_COUNT((ulong) work->form.degree);
        arb_poly_set_fmpq_poly(work->series, work->legendre, bits);
        bg_legendre_to_chebyshev(work->series, work->series, bits);
    }
    else if (wants_iterate(work))
        status = compute_iterate(work, bits);
    else
        status = compute_converged(work, bits);
    if (status == BG_OK && work->unproven != NULL &&
        work->context->options.proof == BG_PROOF_REQUIRE)
        return bg_fail(work->context, BG_NO_PROOF, "no proof: %s",
                       work->unproven);
    return status;
}

bg_status
bg_approximant_series(bg_context *context, arb_poly_t series,
                      const char **unproven, const bg_problem *problem,
                      slong degree, slong bits)
{
    bg_context in_balls = *context;
    job work;

    in_balls.options.rational = false;

    bg_status status = job_init(&work, &in_balls, problem, degree);

    if (status == BG_OK)
        status = compute(&work, bits + 4);
    if (status == BG_OK)
    {
        arb_poly_set(series, work.series);
        bg_chebyshev_widen(series, degree, work.error[0]);
        *unproven = work.unproven;
    }
    job_clear(&work);
    return status;
}

/* Gives the solution the series' midpoints, and the errors with its radii. */
static void
hand_over(bg_solution *solution, const job *work)
{
    arb_poly_struct *series = solution->function.pieces[0].series;
    mag_t term;
    arb_t length;

    mag_init(term);
    arb_init(length);
    arb_poly_set(series, work->series);
    mag_set(solution->error[0], work->error[0]);
    mag_set(solution->error[1], work->error[1]);
    for (slong k = 0; k < series->length; k++)
    {
        mag_ptr radius = arb_radref(series->coeffs + k);

        mag_add(solution->error[0], solution->error[0], radius);
        mag_mul_ui(term, radius, (ulong) k);
        mag_mul_ui(term, term, (ulong) k);
        mag_add(solution->error[1], solution->error[1], term);
        mag_zero(radius);
    }
    _arb_poly_normalise(series);
    bg_interval_length(length, work->form.problem, MAG_BITS);
    arb_get_mag_lower(term, length);
    mag_div(solution->error[1], solution->error[1], term);
    mag_mul_2exp_si(solution->error[1], solution->error[1], 1);
    if (work->exact)
        solution->certainty = BG_EXACT;
    else
        solution->certainty = work->unproven ? BG_ESTIMATED : BG_PROVEN;
    mag_clear(term);
    arb_clear(length);
}

/* Takes over the text, which may be NULL. */
static void
add_note(bg_solution *solution, char *text)
{
    const char *earlier = bg_solution_property(solution, "note");

    if (text != NULL)
        bg_solution_annotate(solution, "note",
                             earlier == NULL
                                 ? bg_text_copy(text)
                                 : bg_text_format("%s; %s", earlier, text));
    flint_free(text);
}

/* An approximant may exist where the problem has no solution, or many. */
static void
note_singular_ends(bg_solution *solution, const bg_weak_form *form)
{
    bg_problem *problem = form->problem;
    const slong last = problem->segment_count - 1;
    bool inside_noted = false;

    for (slong i = 0; i <= 2 * last + 1; i++)
    {
        const int side = (int) (i % 2);
        const bool inside = i / 2 != side * last;

        if (inside && inside_noted)
            continue;

        const bg_singularity end = bg_singularity_at(problem, i / 2, side);
        char *text = bg_singularity_explain(&end, problem, i / 2, side);

        inside_noted = inside_noted || (inside && text != NULL);
        add_note(solution, text);
        if (inside || form->ends[side].dirichlet || !end.lead_vanishes ||
            end.implied)
            continue;

        char *place =
            bg_place_text(problem, side ? problem->right : problem->left);

        add_note(solution,
                 bg_text_format("the approximant ignores the condition at %s, "
                                "where the coefficient of %s'' vanishes",
                                place, problem->unknown_name));
        flint_free(place);
    }
}

static bg_status
complete(bg_solution *solution, job *work)
{
    const slong first = bg_bits_for_digits(solution->digits) + MARGIN;
    slong bits = first, missing = 1;

    for (int round = 0; missing > 0; round++)
    {
        const bg_status status =
            round < ROUNDS
                ? compute(work, bits)
                : bg_fail(work->context, BG_NO_CONVERGENCE,
                          "the digits of the approximant did not settle");

        if (status != BG_OK)
            return status;
        hand_over(solution, work);
        missing = bg_solution_finish(solution, bits - first);
        bits += missing + MARGIN * (1 + round * round);
    }
    fmpq_poly_swap(solution->legendre, work->legendre);
    note_singular_ends(solution, &work->form);
    if (work->unproven != NULL)
        bg_solution_annotate(solution, "reason", bg_text_copy(work->unproven));
    if (wants_iterate(work))
        bg_solution_annotate(
            solution, "iterate",
            bg_text_format("%ld", work->context->options.iterations));
    return BG_OK;
}

bg_status
bg_solve_degree(bg_context *context, bg_solution **solution,
                const bg_problem *problem, long degree)
{
    job work;
    bg_status status = job_init(&work, context, problem, degree);

    *solution = NULL;
    if (status == BG_OK)
    {
        *solution = bg_solution_new(context, problem);
        (*solution)->degree = degree;
        bg_piecewise_init(&(*solution)->function, 1);
        status = complete(*solution, &work);
    }
    job_clear(&work);
    if (status != BG_OK)
    {
        bg_solution_free(*solution);
        *solution = NULL;
    }
    return status;
}
