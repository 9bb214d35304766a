/* The solution of the differential equation: find it, prove it, and refine it
   until its digits hold. */

#include "adapt/adapt.h"
#include "adapt/probe.h"
#include "base/limits.h"
#include "base/text.h"
#include "proof/proof.h"
#include "solve/solution.h"

enum
{
    /* Bits beyond the digits: for the printed place and an error estimate, and
       for the slack of a proof. */
    ESTIMATE_MARGIN = 16,
    PROOF_MARGIN = 10,

    ROUNDS = 24,
    PROOF_ATTEMPTS = 5,

    /* Under BG_PROOF_AUTO, a proof may ask for this much more accuracy. */
    CHEAP_BITS = 1500,

    /* The bits, beyond twice the solver's loss, that a prover needs at most
       for a problem that is as well posed as the solver believes. */
    DOUBT_MARGIN = 64
};

typedef struct
{
    bg_context *context;
    bg_forms *forms;
    bg_solver solver;
    bg_solution *solution;
    slong first_goal, goal;
    int attempts; /* at a proof */
    char *reason; /* why there is none; NULL while there may be */
    bool done;
} driver;

static void
export_iterate(driver *run)
{
    bg_mesh_export(&run->solution->function, &run->solver.mesh, BG_ITERATE);
    run->solution->degree = 1;
    for (slong i = 0; i < run->solution->function.count; i++)
        run->solution->degree = FLINT_MAX(
            run->solution->degree,
            arb_poly_degree(run->solution->function.pieces[i].series));
}

/* Whether the solution's digits hold with the errors that it has been given.
   If not, raises the goal. */
static bool
holds(driver *run, bg_certainty certainty)
{
    bg_solution *solution = run->solution;

    solution->certainty = certainty;

    const slong missing =
        bg_solution_finish(solution, run->goal - run->first_goal);

    if (missing > 0)
    {
        bg_trace(run->context, "the digits need %ld more bits",
                 (long) missing);
        run->goal += missing + ESTIMATE_MARGIN / 2;
    }
    return missing == 0;
}

static bg_status
ask_prover(driver *run, bg_verdict *verdict)
{
    const bg_solver *solver = &run->solver;
    const bg_solution *solution = run->solution;
    bg_claim claim = {.problem = solution->problem,
                      .forms = run->forms,
                      .function = &solution->function,
                      .persistent =
                          run->context->options.proof == BG_PROOF_REQUIRE};

    for (int order = 0; order < 2; order++)
    {
        mag_init(claim.estimate[order]);
        mag_init(claim.wanted[order]);
        bg_solution_allowance(claim.wanted[order], solution, order);
    }
    bg_adapt_errors(claim.estimate[0], solver,
                    solver->known.accuracy + solver->loss);

    const bg_status status = bg_prove(run->context, verdict, &claim);

    for (int order = 0; order < 2; order++)
    {
        mag_clear(claim.estimate[order]);
        mag_clear(claim.wanted[order]);
    }
    return status;
}

/* Acts on a verdict that does not prove the digits. */
static bg_status
act_on_verdict(driver *run, const bg_verdict *verdict)
{
    const bool required = run->context->options.proof == BG_PROOF_REQUIRE;
    const bool again = ++run->attempts < PROOF_ATTEMPTS;

    if (verdict->refuted != NULL)
        return bg_adapt_correct(&run->solver, verdict->refuted);
    if (again && verdict->missing_bits > 0 &&
        (required || verdict->missing_bits < CHEAP_BITS + run->first_goal))
    {
        run->goal =
            FLINT_MAX(run->goal, run->solver.known.accuracy +
                                     verdict->missing_bits + PROOF_MARGIN);
        return BG_OK;
    }
    if (again && verdict->proven && verdict->missing_bits == 0)
        return BG_OK;
    run->goal = run->solver.known.accuracy;
    run->reason = bg_text_copy(
        verdict->proven ? "the proven bound is too weak for these digits"
                        : verdict->reason);
    if (required)
        return bg_fail(run->context, BG_NO_PROOF, "no proof: %s", run->reason);
    if (verdict->proven)
        return bg_fail(run->context, BG_NO_CONVERGENCE,
                       "the digits cannot be vouched for: the error bound "
                       "stays far above the solver's estimate, as it does "
                       "where a feature of the problem goes unresolved");
    if (verdict->doubtful_bits >
        2 * (run->solver.loss + run->solver.stiffness) + DOUBT_MARGIN)
        return bg_fail(run->context, BG_NO_CONVERGENCE,
                       "the digits cannot be vouched for: the solution found "
                       "may not be isolated, since a linearisation near it "
                       "cannot be told from a singular one");
    return BG_OK;
}

static bg_status
prove(driver *run)
{
    bg_solution *solution = run->solution;
    bg_verdict verdict;

    bg_adapt_errors(solution->error[0], &run->solver,
                    run->solver.known.accuracy);
    export_iterate(run);
    if (!holds(run, BG_ESTIMATED))
        return BG_OK;
    bg_verdict_init(&verdict);

    bg_status status = ask_prover(run, &verdict);

    if (status == BG_OK)
        bg_trace(run->context, "proof at %ld bits: %s; %ld bits missing%s",
                 (long) run->solver.known.accuracy,
                 verdict.proven ? "holds" : verdict.reason,
                 (long) verdict.missing_bits,
                 verdict.refuted != NULL ? "; some pieces are refuted" : "");
    if (status == BG_OK && verdict.proven)
    {
        BG_ASSERT(mag_is_finite(verdict.error[0]) &&
                  mag_is_finite(verdict.error[1]));
        mag_set(solution->error[0], verdict.error[0]);
        mag_set(solution->error[1], verdict.error[1]);
        run->done = holds(run, BG_PROVEN);
    }
    if (status == BG_OK && !run->done)
        status = act_on_verdict(run, &verdict);
    bg_verdict_clear(&verdict);
    return status;
}

static bg_status
estimate(driver *run)
{
    const slong goal = run->goal;
    const bg_status status =
        bg_adapt_confirm(run->solution->error[0], &run->solver);

    export_iterate(run);
    run->done = status == BG_OK && holds(run, BG_ESTIMATED);

    /* A surprise calls for another look more than for a higher goal. */
    if (run->solver.known.accuracy < goal)
        run->goal = FLINT_MIN(run->goal, goal + ESTIMATE_MARGIN);
    return status;
}

static bg_status
refine(driver *run)
{
    bg_status status = BG_OK;

    for (int round = 0; status == BG_OK && !run->done; round++)
    {
        if (round == ROUNDS || run->goal > BG_MAX_PRECISION)
            return bg_fail(run->context, BG_NO_CONVERGENCE,
                           "the digits did not settle: ever finer "
                           "computations still disagree");
        status = bg_adapt_reach(&run->solver, run->goal);
        if (status == BG_OK)
            status = run->reason == NULL ? prove(run) : estimate(run);
    }
    return status;
}

static bg_status
solve(driver *run)
{
    const bool proving = run->context->options.proof != BG_PROOF_OFF;
    bool strayed;

    run->goal = bg_bits_for_digits(run->context->options.digits) +
                ESTIMATE_MARGIN + (proving ? PROOF_MARGIN : 0);
    if (!proving)
        run->reason = bg_text_copy("no proof was asked for");

    bg_status status = bg_adapt_begin(&run->solver, &strayed, run->goal);

    /* A bound from the residual overshoots by up to the stiffness squared. */
    run->goal += (proving ? 2 : 1) * run->solver.stiffness;
    run->first_goal = run->goal;
    if (status == BG_OK)
        status = refine(run);
    if (status == BG_OK && run->reason != NULL)
        status = bg_probe_beside_kinks(&run->solver, run->goal);
    if (strayed)
        bg_solution_annotate(
            run->solution, "note",
            bg_text_copy("the problem is nonlinear: this is one solution of "
                         "possibly several, and Newton's method alone did not "
                         "reach it from the guess"));
    return status;
}

static bg_status
check_options(bg_context *context)
{
    const bg_options *options = &context->options;

    if (options->rational)
        return bg_fail(context, BG_BAD_INPUT,
                       "exact fractions need a degree: only the approximant "
                       "of a given degree has an exact path");
    if (options->iterations >= 0 || options->iteration != BG_NEWTON)
        return bg_fail(context, BG_BAD_INPUT,
                       "the fixed-point iteration and single iterates need a "
                       "degree: they belong to the approximant");
    return bg_checkpoint(context, NULL, 0);
}

static bg_status
solve_in_form(bg_context *context, bg_solution **solution,
              const bg_problem *problem, bg_forms *forms, bool solved)
{
    driver run = {.context = context,
                  .forms = forms,
                  .solution = bg_solution_new(context, problem)};
    bg_status status = bg_solver_init(context, &run.solver,
                                      bg_forms_get(forms, problem, solved));

    bg_trace(context, "solving the equation %s",
             solved ? "divided by its leading coefficient" : "as written");
    if (status == BG_OK)
        status = solve(&run);
    bg_solver_clear(&run.solver);
    if (status == BG_OK)
    {
        if (run.reason != NULL)
            bg_solution_annotate(run.solution, "reason", run.reason);
        *solution = run.solution;
        return BG_OK;
    }
    flint_free(run.reason);
    bg_solution_free(run.solution);
    return status;
}

/* Newton's method depends on what the equation is multiplied by. So it is
   tried both as written and solved for u'', the latter first if a flux is
   nonlinear in u' and free of x, in which a zero would become a pole. A second
   failure leaves the first message. */
bg_status
bg_solve(bg_context *context, bg_solution **solution,
         const bg_problem *problem)
{
    const bool steep = bg_lead_uses(problem, BG_USES(BG_DU)) &&
                       !bg_lead_uses(problem, BG_USES(BG_X));
    bg_forms forms = {{NULL, NULL}};
    bg_status status = check_options(context);

    *solution = NULL;
    if (status != BG_OK)
        return status;
    status = solve_in_form(context, solution, problem, &forms, steep);
    if ((status == BG_NO_CONVERGENCE &&
         bg_lead_uses(problem, BG_USES_UNKNOWN)) ||
        (status == BG_BAD_INPUT && bg_lead_uses(problem, BG_USES_VARIABLES)))
    {
        char *message = bg_text_copy(bg_context_message(context));

        if (solve_in_form(context, solution, problem, &forms, !steep) == BG_OK)
            status = BG_OK;
        else if (bg_interrupted(context))
            status = bg_checkpoint(context, NULL, 0);
        else
            bg_set_message(context, "%s", message);
        flint_free(message);
    }
    bg_forms_clear(&forms);
    return status;
}
