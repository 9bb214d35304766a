#include "bernoulli/iterate_form.h"

#include "adapt/starts.h"
#include "bernoulli/lift.h"
#include "expr/eval.h"

/* Expressions for a function and its first two derivatives. */
typedef struct
{
    bg_node of[3];
} jet;

typedef struct
{
    bg_graph *graph;
    bg_linearisation kind;
    jet unknown, about, lift;
} rule;

static jet
variable_jet(bg_graph *graph, bg_variable first)
{
    jet result;

    for (int order = 0; order < 3; order++)
        result.of[order] = bg_graph_variable(graph, first + order);
    return result;
}

static jet
function_jet(bg_graph *graph, bg_node function)
{
    jet result = {{function}};

    for (int order = 1; order < 3; order++)
        result.of[order] =
            bg_graph_derivative(graph, result.of[order - 1], BG_X);
    return result;
}

static bg_node
value_at(bg_graph *graph, bg_node node, jet point)
{
    bg_node values[BG_VARIABLE_COUNT];

    for (int i = 0; i < BG_VARIABLE_COUNT; i++)
        values[i] = i >= BG_U && i <= BG_DDU ? point.of[i - BG_U] : BG_NO_NODE;
    return bg_graph_substitute(graph, node, values);
}

static bg_node
slope_at(bg_graph *graph, bg_node node, int order, jet point)
{
    return value_at(graph, bg_graph_derivative(graph, node, BG_U + order),
                    point);
}

static bg_node
add_term(const rule *r, bg_node sum, bg_node slope, int order, jet origin)
{
    const bg_node change =
        bg_graph_sub(r->graph, r->unknown.of[order], origin.of[order]);

    return bg_graph_add(r->graph, sum, bg_graph_mul(r->graph, slope, change));
}

static bg_node
expand(const rule *r, bg_node node)
{
    bg_node sum = value_at(r->graph, node, r->about);

    for (int order = 0; order < 3; order++)
        sum = add_term(r, sum, slope_at(r->graph, node, order, r->about),
                       order, r->about);
    return sum;
}

/* The divided difference in one argument, from `point` to the iterate's value
   of it, which `point` takes. A quadratic needs no division. */
static bg_node
divided_difference(const rule *r, bg_node node, int order, jet *point)
{
    bg_graph *graph = r->graph;
    const bg_node slope = bg_graph_derivative(graph, node, BG_U + order);
    const bg_node curvature = bg_graph_derivative(graph, slope, BG_U + order);
    const jet from = *point;

    point->of[order] = r->about.of[order];
    if (!bg_graph_uses(graph, curvature, BG_USES(BG_U + order)) &&
        !bg_graph_uses(graph, node, BG_USES_KINK | BG_USES_JUMP))
        return bg_graph_div(graph,
                            bg_graph_add(graph, value_at(graph, slope, from),
                                         value_at(graph, slope, *point)),
                            bg_graph_integer(graph, 2));
    return bg_graph_quotient(
        graph,
        bg_graph_sub(graph, value_at(graph, node, *point),
                     value_at(graph, node, from)),
        bg_graph_sub(graph, point->of[order], from.of[order]),
        value_at(graph, slope, from));
}

/* The slope moves from the lift to the iterate first, then the value; the
   coefficient of u'' is that at the iterate. */
static bg_node
interpolate(const rule *r, bg_node node)
{
    jet point = r->lift;
    bg_node sum = value_at(r->graph, node, point);

    for (int order = 1; order >= 0; order--)
        sum = add_term(r, sum, divided_difference(r, node, order, &point),
                       order, r->lift);
    return add_term(r, sum, slope_at(r->graph, node, 2, point), 2, r->lift);
}

static bg_node
at_end(const bg_weak_form *form, bg_node node, int side)
{
    bg_problem *problem = form->problem;

    return bg_graph_replace(&problem->graph, node,
                            bg_graph_variable(&problem->graph, BG_X),
                            side ? problem->right : problem->left);
}

static void
linearise(bg_node *node, const rule *r)
{
    *node = r->kind == BG_DIVIDED_DIFFERENCES ? interpolate(r, *node)
                                              : expand(r, *node);
}

static void
linearise_form(bg_weak_form *form, const rule *r)
{
    for (slong i = 0; i < form->problem->segment_count; i++)
    {
        linearise(form->nodes[BG_RESIDUAL] + i, r);
        if (form->jumps[BG_RESIDUAL] != NULL)
            linearise(form->jumps[BG_RESIDUAL] + i, r);
    }
    for (int side = 0; side < 2; side++)
    {
        bg_node *term = form->ends[side].term + BG_RESIDUAL;

        linearise(term, r);
        *term = at_end(form, *term, side);
    }
    form->linear = true;
}

static bool
seems_zero(const bg_graph *graph, bg_node constant)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, graph, constant, MAG_BITS);

    const bool zero = arb_contains_zero(value);

    arb_clear(value);
    return zero;
}

bool
bg_lift_voids_condition(bg_weak_form *form)
{
    bg_problem *problem = form->problem;
    bg_graph *graph = &problem->graph;
    const bg_node lift = bg_lift_function(form);
    bool voids = false;

    for (int side = 0; side < 2 && lift != BG_NO_NODE; side++)
    {
        const bg_weak_end *end = form->ends + side;
        const slong segment = side ? problem->segment_count - 1 : 0;
        const bg_node lead =
            at_end(form, problem->segments[segment].lead, side);
        const jet point = function_jet(graph, lift);

        voids |= !end->dirichlet &&
                 bg_graph_uses(graph, lead, BG_USES_UNKNOWN) &&
                 seems_zero(graph, value_at(graph, lead, point)) &&
                 !seems_zero(graph, value_at(graph, end->condition, point));
    }
    graph->failure = NULL;
    return voids;
}

bg_status
bg_iterate_form_init(bg_context *context, bg_weak_form *form,
                     const bg_problem *problem, slong degree,
                     bg_linearisation linearisation)
{
    const bg_status status = bg_weak_form_init(context, form, problem, degree);
    bg_graph *graph = &form->problem->graph;

    if (status != BG_OK)
        return status;

    const bg_node lift = bg_lift_function(form);
    bg_node sloped[BG_MOST_STARTS] = {BG_NO_NODE};

    if (linearisation == BG_ABOUT_SLOPES)
        bg_sloped_starts(sloped, form->problem);

    const bg_node centres[] = {[BG_ABOUT_ZERO] = BG_ZERO,
                               [BG_ABOUT_LIFT] = lift,
                               [BG_ABOUT_SLOPES] = sloped[0],
                               [BG_ABOUT_GUESS] = problem->guess};
    rule r = {graph, linearisation, variable_jet(graph, BG_U),
              variable_jet(graph, BG_W), function_jet(graph, BG_ZERO)};

    if (lift != BG_NO_NODE)
        r.lift = function_jet(graph, lift);
    else if (linearisation == BG_ABOUT_LIFT ||
             linearisation == BG_DIVIDED_DIFFERENCES)
        return bg_fail(context, BG_BAD_INPUT,
                       "this iteration needs the conditions without %s' to be "
                       "linear",
                       problem->unknown_name);
    if (linearisation == BG_DIVIDED_DIFFERENCES &&
        bg_lift_voids_condition(form))
        return bg_fail(
            context, BG_BAD_INPUT,
            "this iteration expands about the lift, where the "
            "coefficient of %s'' is zero and voids a condition; use "
            "Newton's method",
            problem->unknown_name);
    if (linearisation < BG_ABOUT_ITERATE &&
        centres[linearisation] == BG_NO_NODE)
        return bg_fail(context, BG_NO_CONVERGENCE,
                       "no line or parabola meets the conditions");
    if (linearisation < BG_ABOUT_ITERATE)
        r.about = function_jet(graph, centres[linearisation]);
    linearise_form(form, &r);
    return bg_weak_form_differentiate(context, form);
}
