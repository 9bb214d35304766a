#include "bernoulli/starts.h"

#include "adapt/starts.h"
#include "base/text.h"
#include "bernoulli/iterate_form.h"
#include "bernoulli/lift.h"
#include "expr/eval.h"
#include "poly/series.h"
#include "solve/solution.h"

enum
{
    START_BITS = 96,
    START_DIGITS = 10,
    MOST_SAMPLES = 512
};

/* A function of x: an expression, or else a solution. */
typedef struct
{
    bg_frame *frame;
    const bg_solution *solution;
} source;

static bool
sample(arb_t value, const source *from, const arb_t x)
{
    if (from->frame == NULL)
        return bg_solution_enclose(value, NULL, from->solution, x,
                                   BG_WHOLE_INTERVAL);
    arb_set(from->frame->variables + BG_X, x);
    bg_frame_eval(from->frame);
    arb_set(value, bg_frame_output(from->frame, 0));
    return arb_is_finite(value);
}

static bool
interpolate(arb_poly_t series, const source *from, const bg_weak_form *form)
{
    const bg_span whole = {.segment = BG_WHOLE_INTERVAL};
    const slong count =
        bg_grid_count(FLINT_MIN(2 * form->degree + 2, MOST_SAMPLES));
    arb_ptr values = _arb_vec_init(count + 3), x = values + count;
    arb_ptr centre = x + 1, half = x + 2;
    bool finite = true;
    bg_series fitted;
    bg_grid grid;

    bg_grid_init(&grid, count, START_BITS);
    bg_series_init(&fitted);
    bg_span_geometry(centre, half, &whole, form->problem, START_BITS);
    for (slong j = 0; j < count && finite; j++)
    {
        bg_grid_point(x, &grid, j);
        arb_mul(x, x, half, START_BITS);
        arb_add(x, x, centre, 4 * START_BITS);
        finite = sample(values + j, from, x);
    }
    if (finite)
    {
        bg_grid_interpolate(&fitted, &grid, values, START_BITS);
        bg_series_round(&fitted, &fitted,
                        bg_series_size(&fitted) - START_BITS / 2);
        bg_series_get_poly(series, &fitted);
    }
    bg_series_clear(&fitted);
    bg_grid_clear(&grid);
    _arb_vec_clear(values, count + 3);
    return finite;
}

/* Imposes the Dirichlet values, at which the equation may be singular. */
static bg_status
approach_from(bg_approximant *newton, const arb_poly_t series)
{
    bg_approximant_start(newton, series);
    for (int side = 0; side < 2; side++)
        bg_approximant_impose_end(newton, side, START_BITS);
    return bg_approximant_approach(newton);
}

static bg_status
approach_from_source(bg_approximant *newton, const source *from)
{
    arb_poly_t series;

    arb_poly_init(series);

    const bg_status status =
        interpolate(series, from, newton->form)
            ? approach_from(newton, series)
            : bg_fail(newton->context, BG_BAD_INPUT,
                      "the guess is not real and finite on the interval");

    arb_poly_clear(series);
    return status;
}

/* `start` is a function of x in `graph`. */
static bg_status
approach_from_node(bg_approximant *newton, const bg_graph *graph,
                   bg_node start)
{
    bg_frame frame;
    bg_tape tape;

    bg_tape_init(&tape, graph, &start, 1);
    bg_frame_init(&frame, &tape, 4 * START_BITS);

    const bg_status status =
        approach_from_source(newton, &(source){&frame, NULL});

    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    return status;
}

static bg_status
approach_from_solution(bg_approximant *newton)
{
    bg_context rough = *newton->context;
    bg_solution *solution;

    rough.options = (bg_options){
        .digits = START_DIGITS, .proof = BG_PROOF_OFF, .iterations = -1};
    bg_trace(&rough, "start: the solution of the differential equation");

    bg_status status = bg_solve(&rough, &solution, newton->form->problem);

    if (status == BG_OK)
        status = approach_from_source(newton, &(source){NULL, solution});
    bg_solution_free(solution);
    return status;
}

static bg_status
approach_by_fixed_point(bg_approximant *newton)
{
    arb_poly_t series;

    arb_poly_init(series);

    bg_status status =
        bg_iterate(newton->context, series, newton->form->problem,
                   newton->form->degree, -1, START_BITS / 2);

    if (status == BG_OK)
        status = approach_from(newton, series);
    arb_poly_clear(series);
    return status;
}

static bool
has_strayed(bg_status status)
{
    return status == BG_NO_CONVERGENCE || status == BG_NOT_UNIQUE;
}

/* After a `failure` that still names the cause if these starts fail too. */
static bg_status
approach_from_slopes(bg_approximant *newton, bg_weak_form *form,
                     bg_status failure)
{
    char *cause = bg_text_copy(bg_context_message(newton->context));
    bg_node starts[BG_MOST_STARTS];
    const slong count = bg_sloped_starts(starts, form->problem);
    bg_status status = failure;

    for (slong i = 0;
         i < count && status != BG_OK && !bg_interrupted(newton->context); i++)
    {
        bg_trace(newton->context,
                 "start: parabola %ld with the conditions' slopes",
                 (long) i + 1);
        status = approach_from_node(newton, &form->problem->graph, starts[i]);
    }
    if (status != BG_OK && !bg_interrupted(newton->context))
        status = bg_fail(newton->context, failure, "%s", cause);
    flint_free(cause);
    return status;
}

/* `form` is a copy of the approximant's, whose graph may grow. */
static bg_status
approach_by_newton(bg_approximant *newton, bg_weak_form *form)
{
    const bg_node guess = form->problem->guess, lift = bg_lift_function(form);
    const bg_graph *graph = &form->problem->graph;
    bg_status status = BG_NO_CONVERGENCE;

    bg_trace(newton->context, "start: the %s",
             guess != BG_NO_NODE ? "guess" : "lift");
    if (guess != BG_NO_NODE)
        status = approach_from_node(newton, graph, guess);
    else if (!bg_lift_voids_condition(form))
        status = approach_from_node(newton, graph,
                                    lift != BG_NO_NODE ? lift : BG_ONE);
    if (!has_strayed(status))
        return status;
    status = approach_from_solution(newton);
    return status == BG_OK ? status
                           : approach_from_slopes(newton, form, status);
}

bg_status
bg_find_approximant(bg_approximant *newton)
{
    bg_context *context = newton->context;
    bg_weak_form form = *newton->form;

    if (form.linear)
        return bg_approximant_approach(newton);
    if (context->options.iteration == BG_FIXED_POINT)
        return approach_by_fixed_point(newton);
    form.problem = bg_problem_copy(form.problem);

    const bg_status status = approach_by_newton(newton, &form);

    bg_problem_free(form.problem);
    if (!has_strayed(status))
        return status;
    return bg_fail(context, BG_NO_CONVERGENCE,
                   "Newton's method did not converge to an approximant of "
                   "degree %ld: %s",
                   newton->form->degree, bg_context_message(context));
}
