#include "solve/starts.h"

#include "basis/grid.h"
#include "expr/eval.h"
#include "galerkin/lifted.h"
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
approach_from(bg_approximant *a, const arb_poly_t series)
{
    bg_approximant_start(a, series);
    for (int side = 0; side < 2; side++)
        if (a->form->ends[side].value != BG_NO_NODE)
        {
            bg_eval_constant(a->unknowns + side, &a->form->problem->graph,
                             a->form->ends[side].value, START_BITS);
            mag_zero(arb_radref(a->unknowns + side));
        }
    return bg_approximant_approach(a);
}

static bg_status
approach_from_source(bg_approximant *a, const source *from)
{
    arb_poly_t series;

    arb_poly_init(series);

    const bg_status status =
        interpolate(series, from, a->form)
            ? approach_from(a, series)
            : bg_fail(a->context, BG_BAD_INPUT,
                      "the guess is not real and finite on the interval");

    arb_poly_clear(series);
    return status;
}

static bg_status
approach_from_guess(bg_approximant *a)
{
    bg_weak_form form = *a->form;
    bg_frame frame;
    bg_tape tape;

    form.problem = bg_problem_copy(a->form->problem);

    bg_node start = form.problem->guess;

    if (start == BG_NO_NODE)
        start = bg_lift_function(&form);
    if (start == BG_NO_NODE)
        start = BG_ONE;
    bg_tape_init(&tape, &form.problem->graph, &start, 1);
    bg_frame_init(&frame, &tape, 4 * START_BITS);

    const bg_status status = approach_from_source(a, &(source){&frame, NULL});

    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    bg_problem_free(form.problem);
    return status;
}

static bg_status
approach_from_solution(bg_approximant *a)
{
    bg_context *context = a->context;
    const bg_options saved = context->options;
    bg_solution *solution;

    context->options = (bg_options){
        .digits = START_DIGITS, .proof = BG_PROOF_OFF, .iterations = -1};

    bg_status status = bg_solve(context, &solution, a->form->problem);

    context->options = saved;
    if (status == BG_OK)
        status = approach_from_source(a, &(source){NULL, solution});
    bg_solution_free(solution);
    return status;
}

static bg_status
approach_by_fixed_point(bg_approximant *a)
{
    arb_poly_t series;

    arb_poly_init(series);

    bg_status status = bg_iterate(a->context, series, a->form->problem,
                                  a->form->degree, -1, START_BITS / 2);

    if (status == BG_OK)
        status = approach_from(a, series);
    arb_poly_clear(series);
    return status;
}

static bool
has_strayed(bg_status status)
{
    return status == BG_NO_CONVERGENCE || status == BG_NOT_UNIQUE;
}

bg_status
bg_find_approximant(bg_approximant *a)
{
    bg_context *context = a->context;

    if (a->form->linear)
        return bg_approximant_approach(a);
    if (context->options.iteration == BG_FIXED_POINT)
        return approach_by_fixed_point(a);

    bg_status status = approach_from_guess(a);

    if (has_strayed(status))
        status = approach_from_solution(a);
    if (!has_strayed(status))
        return status;
    return bg_fail(context, BG_NO_CONVERGENCE,
                   "Newton's method did not converge to an approximant of "
                   "degree %ld: %s",
                   a->form->degree, context->message);
}
