#include "bernoulli/weak_form.h"

#include "base/limits.h"
#include "expr/eval.h"
#include "poly/model.h"
#include "problem/piecewise.h"

static const char *const END_NAMES[2] = {"left", "right"};

static bg_node
substitute_one(bg_graph *graph, bg_node node, bg_variable variable,
               bg_node value)
{
    return bg_graph_replace(graph, node, bg_graph_variable(graph, variable),
                            value);
}

static bg_status
check_conditions(bg_context *context, const bg_problem *problem)
{
    const bg_graph *graph = &problem->graph;

    if (bg_problem_links_ends(problem))
        return bg_fail(context, BG_BAD_INPUT,
                       "the approximant of a fixed degree is not defined "
                       "for a condition that links the two ends");
    for (int side = 0; side < 2; side++)
        if (!bg_graph_uses(graph, problem->conditions[side],
                           side ? BG_USES_RIGHT_END : BG_USES_LEFT_END))
            return bg_fail(context, BG_BAD_INPUT,
                           "the approximant of a fixed degree needs one "
                           "condition at each end");
    return BG_OK;
}

static void
set_dirichlet_end(bg_weak_end *end, bg_graph *graph)
{
    const bg_node slope = bg_graph_derivative(graph, end->condition, BG_U);

    if (slope != BG_ZERO && !bg_graph_uses(graph, slope, BG_USES(BG_U)) &&
        !bg_graph_uses(graph, end->condition, BG_USES_JUMP))
        end->value = bg_graph_div(
            graph, substitute_one(graph, end->condition, BG_U, BG_ZERO),
            bg_graph_unary(graph, BG_OP_NEG, slope));
}

/* The boundary term of the paper's (7): E, from the condition solved for u'.
 */
static bg_status
set_natural_end(bg_context *context, bg_weak_form *form, int side)
{
    bg_weak_end *end = form->ends + side;
    bg_problem *problem = form->problem;
    bg_graph *graph = &problem->graph;
    const bg_node slope = bg_graph_derivative(graph, end->condition, BG_DU);
    const bg_node here = side ? problem->right : problem->left;
    const bg_node there = side ? problem->left : problem->right;
    bg_node lead =
        problem->segments[side ? problem->segment_count - 1 : 0].lead;

    if (slope == BG_ZERO || bg_graph_uses(graph, slope, BG_USES(BG_DU)))
        return bg_fail(context, BG_BAD_INPUT,
                       "the approximant of a fixed degree needs the condition "
                       "at the %s end to be linear in %s'",
                       END_NAMES[side], problem->unknown_name);
    end->condition = bg_graph_add(
        graph, bg_graph_variable(graph, BG_DU),
        bg_graph_div(graph,
                     substitute_one(graph, end->condition, BG_DU, BG_ZERO),
                     slope));
    lead = substitute_one(graph, lead, BG_X, here);
    if (graph->failure != NULL)
        return bg_fail(context, BG_BAD_INPUT,
                       "the coefficient of %s'' has no value at the %s end, "
                       "where the approximant needs it: %s",
                       problem->unknown_name, END_NAMES[side], graph->failure);
    form->terms[BG_RESIDUAL][side] = bg_graph_mul(
        graph,
        bg_graph_div(graph,
                     bg_graph_mul(graph, bg_graph_integer(graph, 2), lead),
                     bg_graph_sub(graph, there, here)),
        end->condition);
    return BG_OK;
}

static bg_status
set_end(bg_context *context, bg_weak_form *form, int side)
{
    bg_weak_end *end = form->ends + side;
    bg_graph *graph = &form->problem->graph;
    bg_node condition = form->problem->conditions[side];

    condition = substitute_one(graph, condition, side ? BG_UB : BG_UA,
                               bg_graph_variable(graph, BG_U));
    condition = substitute_one(graph, condition, side ? BG_DUB : BG_DUA,
                               bg_graph_variable(graph, BG_DU));
    end->condition = condition;
    end->value = BG_NO_NODE;
    end->dirichlet = !bg_graph_uses(graph, condition, BG_USES(BG_DU));
    if (!end->dirichlet)
        return set_natural_end(context, form, side);
    form->terms[BG_RESIDUAL][side] = condition;
    set_dirichlet_end(end, graph);
    return BG_OK;
}

static bg_status
check_degree(bg_context *context, const bg_weak_form *form)
{
    const bool fixed = form->ends[0].dirichlet && form->ends[1].dirichlet;
    const slong least = fixed ? 2 : 1;

    if (form->degree < least || form->degree > BG_MAX_DEGREE)
        return bg_fail(context, BG_BAD_INPUT,
                       "the degree must lie between %ld%s and the limit of "
                       "%ld, not %ld",
                       least, fixed ? " (with both end values given)" : "",
                       BG_MAX_DEGREE, form->degree);
    return BG_OK;
}

static bool
flux_jumps(const bg_problem *problem)
{
    for (slong i = 1; i < problem->segment_count; i++)
        if (problem->segments[i].flux != problem->segments[0].flux)
            return true;
    return false;
}

/* Running sums of the deltas' weights, each with x fixed at its own break. */
static void
set_jumps(bg_node *jumps, bg_problem *problem)
{
    bg_graph *graph = &problem->graph;

    jumps[0] = BG_ZERO;
    for (slong i = 1; i < problem->segment_count; i++)
    {
        const bg_segment *after = problem->segments + i, *before = after - 1;
        const bg_node weight = bg_graph_div(
            graph,
            bg_graph_add(graph, before->flux_weight, after->flux_weight),
            bg_graph_integer(graph, 2));
        const bg_node delta = bg_graph_mul(
            graph, weight, bg_graph_sub(graph, after->flux, before->flux));

        jumps[i] =
            bg_graph_add(graph, jumps[i - 1],
                         substitute_one(graph, delta, BG_X, after->left));
    }
}

/* The paper's (7), and so its (22) and (28), as expressions: R on each segment
   and E at each natural end. weak_form.h shows that they amount to (7). */
bg_status
bg_weak_form_init(bg_context *context, bg_weak_form *form,
                  const bg_problem *problem, slong degree)
{
    const slong count = problem->segment_count;
    const bool jumps = flux_jumps(problem);
    bg_status status = check_conditions(context, problem);

    *form = (bg_weak_form){.problem = bg_problem_copy(problem),
                           .degree = degree,
                           .linear = problem->linear,
                           .term_count = 2 + (jumps ? 2 : 1) * count};
    for (int part = 0; part < BG_PART_COUNT; part++)
    {
        form->terms[part] =
            flint_calloc((size_t) form->term_count, sizeof(bg_node));
        form->nodes[part] = form->terms[part] + 2;
        form->jumps[part] = jumps ? form->nodes[part] + count : NULL;
    }
    for (int side = 0; side < 2 && status == BG_OK; side++)
        status = set_end(context, form, side);
    if (status == BG_OK)
        status = check_degree(context, form);
    if (status != BG_OK)
        return status;
    for (slong i = 0; i < count; i++)
        form->nodes[BG_RESIDUAL][i] = problem->segments[i].residual;
    if (jumps)
        set_jumps(form->jumps[BG_RESIDUAL], form->problem);
    return bg_weak_form_differentiate(context, form);
}

void
bg_weak_form_clear(bg_weak_form *form)
{
    for (int part = 0; part < BG_PART_COUNT; part++)
        flint_free(form->terms[part]);
    bg_problem_free(form->problem);
}

bg_status
bg_weak_form_differentiate(bg_context *context, bg_weak_form *form)
{
    bg_graph *graph = &form->problem->graph;

    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
        for (slong i = 0; i < form->term_count; i++)
            form->terms[part][i] = bg_graph_derivative(
                graph, form->terms[BG_RESIDUAL][i], BG_U + (part - BG_BY_U));
    if (graph->failure != NULL)
        return bg_fail(context, BG_BAD_INPUT,
                       "cannot form the Galerkin equations: %s",
                       graph->failure);
    return BG_OK;
}

void
bg_weak_values_init(bg_weak_values *values)
{
    bg_moments_init(&values->moments);
    arb_init(values->ends);
    arb_init(values->ends + 1);
}

void
bg_weak_values_clear(bg_weak_values *values)
{
    bg_moments_clear(&values->moments);
    arb_clear(values->ends);
    arb_clear(values->ends + 1);
}

/* Sets values[0] and values[1] to a Chebyshev series and its derivative in x
   at one end. */
static void
end_values(arb_ptr values, const arb_poly_struct *series, int side,
           const arb_t half, slong prec)
{
    if (series != NULL)
        bg_chebyshev_end(values, values + 1, series, side, prec);
    arb_div(values + 1, values + 1, half, prec);
}

static bg_status
eval_end(bg_context *context, arb_t value, const bg_weak_form *form,
         bg_node term, int side, bg_known_functions known, slong prec)
{
    const bg_problem *problem = form->problem;
    bg_tape tape;
    bg_frame frame;
    arb_t half;

    arb_init(half);
    bg_interval_length(half, form->problem, prec);
    arb_mul_2exp_si(half, half, -1);
    bg_tape_init(&tape, &problem->graph, &term, 1);
    bg_frame_init(&frame, &tape, prec);
    end_values(frame.variables + BG_U, known.u, side, half, prec);
    end_values(frame.variables + BG_PREVIOUS, known.w, side, half, prec);
    bg_frame_eval(&frame);
    arb_set(value, bg_frame_output(&frame, 0));
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    arb_clear(half);
    if (arb_is_finite(value))
        return BG_OK;
    return bg_fail(context,
                   !problem->linear && bg_graph_uses(&problem->graph, term,
                                                     BG_USES_VARIABLES)
                       ? BG_NO_CONVERGENCE
                       : BG_BAD_INPUT,
                   "the boundary term at the %s end is not real and finite",
                   END_NAMES[side]);
}

bg_status
bg_weak_form_eval(bg_context *context, bg_weak_values *values,
                  const bg_weak_form *form, bg_part part,
                  bg_known_functions known, mag_srcptr tolerance, slong prec)
{
    /* Test functions vanish at a Dirichlet end, and so do changes of u. */
    const int order = part == BG_BY_U ? 2 : 1;
    const slong length = (part == BG_RESIDUAL ? 1 : 2) * form->degree + 1;
    const bg_node limits[] = {form->ends[0].value, form->ends[1].value};
    bg_integrand integrand = {
        .nodes = form->nodes[part],
        .jumps = form->jumps[part],
        .limits = limits,
        .vanishing = {form->ends[0].dirichlet ? order : 0,
                      form->ends[1].dirichlet ? order : 0}};
    bg_status status;
    arb_poly_t zero;

    arb_poly_init(zero);
    if (known.u == NULL)
        known.u = zero;
    mag_init(integrand.tolerance);
    if (tolerance != NULL && !mag_is_zero(tolerance))
        mag_set(integrand.tolerance, tolerance);
    else
        mag_set_ui_2exp_si(integrand.tolerance, 1, -BG_MAX_EXPONENT);
    status = bg_moments_compute(context, &values->moments, &integrand, length,
                                form->problem, known, prec);
    for (int side = 0; side < 2 && status == BG_OK; side++)
        status = eval_end(context, values->ends + side, form,
                          form->terms[part][side], side, known, prec);
    mag_clear(integrand.tolerance);
    arb_poly_clear(zero);
    return status;
}
