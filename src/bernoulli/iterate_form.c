#include "bernoulli/iterate_form.h"

#include "adapt/starts.h"
#include "bernoulli/lift.h"
#include "expr/eval.h"

typedef struct
{
    bg_graph *graph;
    bg_linearisation kind;
    bg_jet unknown, about, lift;
} rule;

static bg_jet
variable_jet(bg_graph *graph, bg_variable first)
{
    bg_jet result;

    for (int order = 0; order < 3; order++)
        result.of[order] = bg_graph_variable(graph, first + order);
    return result;
}

static bg_node
slope_at(bg_graph *graph, bg_node node, int order, bg_jet point)
{
    return bg_value_at_jet(
        graph, bg_graph_derivative(graph, node, BG_U + order), point);
}

static bg_node
add_term(const rule *r, bg_node sum, bg_node slope, int order, bg_jet origin)
{
    const bg_node change =
        bg_graph_sub(r->graph, r->unknown.of[order], origin.of[order]);

    return bg_graph_add(r->graph, sum, bg_graph_mul(r->graph, slope, change));
}

static bg_node
expand(const rule *r, bg_node node)
{
    bg_node sum = bg_value_at_jet(r->graph, node, r->about);

    for (int order = 0; order < 3; order++)
        sum = add_term(r, sum, slope_at(r->graph, node, order, r->about),
                       order, r->about);
    return sum;
}

/* The divided difference in one argument, from `point` to the iterate's value
   of it, which `point` takes. A quadratic needs no division. */
static bg_node
divided_difference(const rule *r, bg_node node, int order, bg_jet *point)
{
    bg_graph *graph = r->graph;
    const bg_node slope = bg_graph_derivative(graph, node, BG_U + order);
    const bg_node curvature = bg_graph_derivative(graph, slope, BG_U + order);
    const bg_jet from = *point;

    point->of[order] = r->about.of[order];
    if (!bg_graph_uses(graph, curvature, BG_USES(BG_U + order)) &&
        !bg_graph_uses(graph, node, BG_USES_KINK | BG_USES_JUMP))
        return bg_graph_div(
            graph,
            bg_graph_add(graph, bg_value_at_jet(graph, slope, from),
                         bg_value_at_jet(graph, slope, *point)),
            bg_graph_integer(graph, 2));
    return bg_graph_quotient(
        graph,
        bg_graph_sub(graph, bg_value_at_jet(graph, node, *point),
                     bg_value_at_jet(graph, node, from)),
        bg_graph_sub(graph, point->of[order], from.of[order]),
        bg_value_at_jet(graph, slope, from));
}

/* The paper's (24) and (29), for any equation. Its matrices D + C (+ B) leave
   one factor of each product unknown and take the others from the last
   iterate; for a polynomial, divided differences do just that. The slope moves
   from the lift to the iterate first, then the value; the coefficient of u''
   is that at the iterate. */
static bg_node
interpolate(const rule *r, bg_node node)
{
    bg_jet point = r->lift;
    bg_node sum = bg_value_at_jet(r->graph, node, point);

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
linearise_form(bg_weak_form *form, const rule *r)
{
    for (slong i = 0; i < form->term_count; i++)
    {
        bg_node *term = form->terms[BG_RESIDUAL] + i;

        *term = r->kind == BG_DIVIDED_DIFFERENCES ? interpolate(r, *term)
                                                  : expand(r, *term);
        if (i < 2)
            *term = at_end(form, *term, (int) i);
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
        const bg_jet point = bg_jet_of(graph, lift);

        voids |=
            !end->dirichlet && bg_graph_uses(graph, lead, BG_USES_UNKNOWN) &&
            seems_zero(graph, bg_value_at_jet(graph, lead, point)) &&
            !seems_zero(graph, bg_value_at_jet(graph, end->condition, point));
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
              variable_jet(graph, BG_PREVIOUS), bg_jet_of(graph, BG_ZERO)};

    if (lift != BG_NO_NODE)
        r.lift = bg_jet_of(graph, lift);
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
        r.about = bg_jet_of(graph, centres[linearisation]);
    linearise_form(form, &r);
    return bg_weak_form_differentiate(context, form);
}
