/* Newton's method is tried first, then continuation, then other starts, then
   pseudo-transient continuation. Each has its own allowance of effort. */

#include "adapt/search.h"

#include "adapt/ends.h"
#include "adapt/interpolate.h"
#include "adapt/newton.h"
#include "adapt/refine.h"
#include "adapt/starts.h"
#include "base/decimal.h"
#include "base/limits.h"

enum
{
    /* Wild iterates may oscillate without end. */
    SEARCH_PIECES = 4000,

    /* In sampled points; a million take about a second. */
    NEWTON_EFFORT = 1000000,
    CONTINUATION_EFFORT = 4000000,
    SPARE_EFFORT = 200000,
    RELAXATION_EFFORT = 500000,

    SINGULAR_DEPTH = 200, /* halvings that suggest a singular end */
    MOST_HALVINGS = 1022, /* the range of a double */
    STAGE_STEPS = 12,     /* for one value of the homotopy parameter */
    RELAXATION_STEPS = 400
};

/* In halvings of the homotopy parameter. */
static const double LEAST_STRIDE = 1.0 / 512;

typedef struct
{
    bg_solver *solver;
    bg_mesh surveyed;
    char first_failure[BG_MESSAGE_SIZE];
    double furthest; /* the largest parameter that continuation reached */
} search;

static void
allow(bg_solver *solver, const char *stage, slong effort)
{
    bg_trace(solver->context, "searching: %s", stage);
    solver->stage = stage;
    solver->effort_limit = solver->effort + effort;
}

static void
set_halvings(bg_solver *solver, double halvings)
{
    bg_trace(solver->context, " homotopy parameter 2^-(%ld/512)",
             lround(512 * halvings));
    arb_set_d(solver->homotopy, exp2(-halvings));
    bg_newton_restart(solver);
}

static bg_status
newton_from(search *state, bg_node start, bg_newton_plan plan)
{
    bg_solver *solver = state->solver;

    bg_mesh_set(&solver->mesh, &state->surveyed);

    bg_status status = bg_start_from(solver, start);

    if (status == BG_OK)
        status = bg_newton(solver, &plan);
    if (status != BG_OK)
        bg_trace(solver->context, " failed: %s",
                 bg_context_message(solver->context));
    return status;
}

/* Takes the homotopy parameter from 2^-halvings up to 1. */
static bg_status
follow(search *state, double halvings)
{
    bg_solver *solver = state->solver;
    bg_mesh reached = {NULL, 0, 0};
    bg_status status = BG_OK;
    double stride = 1;

    while (halvings > 0 && stride >= LEAST_STRIDE &&
           bg_solver_checkpoint(solver) == BG_OK)
    {
        const double next = fmax(halvings - stride, 0);
        bg_newton_plan plan = {BG_ROUGH / 2, STAGE_STEPS, 3, false};

        if (status == BG_OK)
        {
            bg_coarsen(solver, BG_ROUGH);
            bg_mesh_set(&reached, &solver->mesh);
        }
        set_halvings(solver, next);
        status = bg_newton(solver, &plan);
        if (status == BG_OK)
        {
            /* An easy stage, of four steps at most, lengthens the next. */
            stride *= plan.steps >= STAGE_STEPS - 4 ? 1.6 : 1;
            halvings = next;
        }
        else
        {
            stride = (halvings - next) / 3;
            bg_mesh_set(&solver->mesh, &reached);
        }
    }
    bg_mesh_clear(&reached);
    state->furthest = fmax(state->furthest, exp2(-halvings));
    return halvings > 0 ? BG_NO_CONVERGENCE : BG_OK;
}

/* With the other terms scaled down, u'' rules and the problem is nearly
   linear. For a singular perturbation this walks its parameter down. */
static bg_status
continue_from(search *state, bg_node start, slong effort)
{
    bg_solver *solver = state->solver;
    bg_status status = BG_NO_CONVERGENCE;

    allow(solver, "continuation", effort);
    for (int halvings = 2;
         halvings <= MOST_HALVINGS && bg_solver_may_retry(solver, status);
         halvings = 2 * halvings + 2)
    {
        set_halvings(solver, halvings);
        status = newton_from(state, start,
                             (bg_newton_plan){BG_ROUGH / 2, 30, 4, false});
        if (status == BG_OK)
        {
            status = follow(state, halvings);
            break;
        }
    }
    set_halvings(solver, 0);
    return status;
}

/* One implicit Euler step of u_t = R / lead, of length 1 / shift, which it
   adapts. `*settled` says that the step was much like Newton's. */
static bg_status
relax_once(bool *settled, bg_solver *solver)
{
    double contraction = INFINITY;
    bg_step step;

    bg_newton_restart(solver);

    bg_status status = bg_step_solve(&step, solver, BG_ROUGH, false);

    if (status == BG_OK)
        status = bg_step_try(&contraction, &step, solver, 1);
    if (status == BG_OK && contraction <= 1)
        bg_step_accept(&step, solver, (bg_convergence){0, BG_UNKNOWN});

    /* The time step is quartered after a failure, and doubled unless the
       correction grew by a third. The thresholds are by trial. */
    arb_mul_2exp_si(solver->shift, solver->shift,
                    contraction > 1     ? 2
                    : contraction > 0.4 ? 0
                                        : -1);
    *settled = contraction < -3 && step.correction > 6;
    bg_junctions_clear(&step.junctions);
    return status;
}

/* Where a branch folds back, as at an ignition, the state that a physical
   system would jump to is found by letting it evolve. */
static bg_status
relax_from(search *state, bg_node start)
{
    bg_solver *solver = state->solver;
    bool settled = false;

    allow(solver, "relaxation", RELAXATION_EFFORT);
    bg_mesh_set(&solver->mesh, &state->surveyed);

    bg_status status = bg_start_from(solver, start);

    arb_one(solver->shift);
    arb_mul_2exp_si(solver->shift, solver->shift,
                    8 - 2 * solver->geometry.length);
    for (int i = 0; status == BG_OK && !settled && i < RELAXATION_STEPS; i++)
    {
        bg_coarsen(solver, BG_ROUGH);
        status = relax_once(&settled, solver);
    }
    arb_zero(solver->shift);
    bg_newton_restart(solver);
    if (status != BG_OK)
        return status;
    return bg_newton(solver, &(bg_newton_plan){BG_ROUGH, 30, 6, false});
}

static bg_status
give_up(const search *state)
{
    char progress[200] = "";
    const bg_solver *solver = state->solver;
    char *furthest = bg_decimal_rough_double(state->furthest);

    if (state->furthest > 0)
        (void) snprintf(progress, sizeof progress,
                        " Continuation got as far as %s times the terms "
                        "besides the second derivative; the branch seems to "
                        "end or fold there, so there may be no solution.",
                        furthest);
    flint_free(furthest);
    return bg_fail(solver->context, BG_NO_CONVERGENCE,
                   "no convergence, and no solution found. Newton's method "
                   "failed: %.500s.%s If you know the solution's shape, give "
                   "it as `guess = ...`",
                   state->first_failure, progress);
}

/* Whether the iterates drove the mesh far into an end of a segment. If so,
   says where. */
static bool
ran_into_end(bg_solver *solver)
{
    for (slong i = 0; i < 2 * solver->mesh.count; i++)
    {
        const bg_mesh_piece *piece = solver->mesh.pieces + i / 2;

        if (piece->span.depth > SINGULAR_DEPTH &&
            bg_piece_at_end(piece, (int) (i % 2)))
        {
            bg_refuse_depth(solver, piece);
            return true;
        }
    }
    return false;
}

/* Newton's method from each start in turn, and continuation from it while none
   has got under way: a start may lie outside the equation's domain. */
static bg_status
try_starts(search *state, const bg_node *starts, slong count)
{
    bg_solver *solver = state->solver;
    bg_status status = BG_NO_CONVERGENCE;

    for (slong i = 0; i < count && bg_solver_may_retry(solver, status); i++)
    {
        allow(solver, "other starts", SPARE_EFFORT);
        status = newton_from(state, starts[i],
                             (bg_newton_plan){BG_ROUGH, 60, 12, false});
        if (state->furthest == 0 && bg_solver_may_retry(solver, status))
            status = continue_from(state, starts[i], 2L * SPARE_EFFORT);
    }
    return status;
}

/* What is left when Newton's method from starts[0] has failed. */
static bg_status
persist(search *state, const bg_node *starts, slong count)
{
    bg_solver *solver = state->solver;
    bg_node sloped[BG_MOST_STARTS];
    const slong slopes = bg_sloped_starts(sloped, solver->problem);
    bg_status status = continue_from(state, starts[0], CONTINUATION_EFFORT);

    /* If not even u'' = 0 could be solved from there, slopes may be why. */
    const bool stuck = state->furthest == 0;

    if (stuck && bg_solver_may_retry(solver, status))
        status = try_starts(state, sloped, slopes);
    if (bg_solver_may_retry(solver, status))
        status = try_starts(state, starts + 1, count - 1);
    if (bg_solver_may_retry(solver, status))
        status = relax_from(state, starts[0]);
    if (!stuck && bg_solver_may_retry(solver, status))
        status = try_starts(state, sloped, slopes);
    if (status == BG_OK)
        return BG_OK;
    return bg_interrupted(solver->context)
               ? bg_checkpoint(solver->context, NULL, 0)
               : give_up(state);
}

bg_status
bg_search(bg_solver *solver, bool *strayed)
{
    bg_problem *problem = solver->problem;
    const bool guessed = problem->guess != BG_NO_NODE;
    search state = {.solver = solver};
    bg_node starts[BG_MOST_STARTS + 1] = {problem->guess};
    const slong count = guessed + bg_default_starts(starts + guessed, problem);

    bg_mesh_set(&state.surveyed, &solver->mesh);
    solver->piece_limit =
        FLINT_MIN(SEARCH_PIECES + 2 * solver->mesh.count, BG_MAX_PIECES);
    allow(solver, "Newton's method", NEWTON_EFFORT);

    bg_status status = newton_from(
        &state, starts[0],
        (bg_newton_plan){BG_ROUGH, 1000, guessed ? 30 : 12, false});

    *strayed = false;
    if (bg_solver_may_retry(solver, status) && ran_into_end(solver))
        status = BG_NO_CONVERGENCE;
    else if (status != BG_BAD_INPUT && bg_solver_may_retry(solver, status))
    {
        if (!guessed)
            bg_blame_singular_end(solver->context, &solver->geometry);
        memcpy(state.first_failure, bg_context_message(solver->context),
               BG_MESSAGE_SIZE);
        allow(solver, "Newton's method", SPARE_EFFORT);
        if (guessed)
            status = newton_from(&state, starts[0],
                                 (bg_newton_plan){BG_ROUGH, 40, 10, true});
        *strayed = guessed && status != BG_OK;
        if (status != BG_OK)
            status = persist(&state, starts, count);
    }
    bg_mesh_clear(&state.surveyed);
    solver->piece_limit = BG_MAX_PIECES;
    solver->effort_limit = WORD_MAX;
    return status;
}
