#include "bernoulli/lift.h"

bg_node
bg_lift_value(const bg_weak_form *form, int side)
{
    const bg_weak_end *end =
        form->ends + (form->ends[side].dirichlet ? side : !side);

    return end->dirichlet ? end->value : BG_ZERO;
}

bg_node
bg_lift_function(bg_weak_form *form)
{
    bg_problem *problem = form->problem;
    bg_graph *graph = &problem->graph;
    const bg_node start = bg_lift_value(form, 0), end = bg_lift_value(form, 1);

    if (start == BG_NO_NODE || end == BG_NO_NODE)
        return BG_NO_NODE;

    const bg_node slope =
        bg_graph_div(graph, bg_graph_sub(graph, end, start),
                     bg_graph_sub(graph, problem->right, problem->left));
    const bg_node offset =
        bg_graph_sub(graph, bg_graph_variable(graph, BG_X), problem->left);

    return bg_graph_add(graph, start, bg_graph_mul(graph, slope, offset));
}

static void
substitute_lift(bg_weak_form *form)
{
    bg_problem *problem = form->problem;
    bg_graph *graph = &problem->graph;
    bg_node *nodes = form->nodes[BG_RESIDUAL];
    bg_node *jumps = form->jumps[BG_RESIDUAL];
    bg_node values[BG_VARIABLE_COUNT];

    for (int i = 0; i < BG_VARIABLE_COUNT; i++)
        values[i] = BG_NO_NODE;
    values[BG_U] = bg_lift_function(form);
    values[BG_DU] = bg_graph_derivative(graph, values[BG_U], BG_X);
    values[BG_DDU] = BG_ZERO;
    for (slong i = 0; i < problem->segment_count; i++)
    {
        nodes[i] = bg_graph_substitute(graph, nodes[i], values);
        if (jumps != NULL)
            jumps[i] = bg_graph_substitute(graph, jumps[i], values);
    }
    for (int side = 0; side < 2; side++)
    {
        bg_node *term = form->ends[side].term + BG_RESIDUAL;

        values[BG_U] = bg_lift_value(form, side);
        *term = bg_graph_substitute(graph, *term, values);
    }
}

static void
divide_part(bg_weak_form *form, bg_part part, bg_node divisor)
{
    bg_graph *graph = &form->problem->graph;
    bg_node *nodes = form->nodes[part], *jumps = form->jumps[part];

    for (slong i = 0; i < form->problem->segment_count; i++)
    {
        nodes[i] = bg_graph_div(graph, nodes[i], divisor);
        if (jumps != NULL)
            jumps[i] = bg_graph_div(graph, jumps[i], divisor);
    }
    for (int side = 0; side < 2; side++)
        form->ends[side].term[part] =
            bg_graph_div(graph, form->ends[side].term[part], divisor);
}

bg_status
bg_lifted_form_init(bg_context *context, bg_weak_form *form,
                    const bg_problem *problem, slong degree)
{
    const bg_status status = bg_weak_form_init(context, form, problem, degree);

    if (status != BG_OK)
        return status;

    bg_graph *graph = &form->problem->graph;
    const bg_node length = bg_graph_sub(graph, problem->right, problem->left);

    for (int side = 0; side < 2; side++)
    {
        bg_weak_end *end = form->ends + side;

        if (form->linear && end->dirichlet && end->value == BG_NO_NODE)
            return bg_fail(context, BG_BAD_INPUT,
                           "a condition does not determine the value of %s",
                           problem->unknown_name);
        for (int part = 0; end->dirichlet && part < BG_PART_COUNT; part++)
            end->term[part] = BG_ZERO;
    }
    if (form->linear)
        substitute_lift(form);
    divide_part(form, BG_BY_DU, length);
    divide_part(form, BG_BY_DDU, bg_graph_mul(graph, length, length));
    if (graph->failure != NULL)
        return bg_fail(context, BG_BAD_INPUT,
                       "cannot form the Galerkin system: %s", graph->failure);
    return BG_OK;
}

bool
bg_has_rational_mesh(const bg_problem *problem)
{
    for (slong i = 0; i < problem->segment_count; i++)
        if (bg_graph_rational(&problem->graph, problem->segments[i].left) ==
            NULL)
            return false;
    return bg_graph_rational(&problem->graph, problem->right) != NULL;
}

static bool
measure(bg_part_size *size, const bg_graph *graph, bg_node node)
{
    fmpq_poly_t g;

    fmpq_poly_init(g);

    const bool rational = bg_graph_get_polynomial(g, graph, node);
    const slong bits = FLINT_ABS(_fmpz_vec_max_bits(g->coeffs, g->length)) +
                       (slong) fmpz_bits(g->den);

    size->degree = FLINT_MAX(size->degree, fmpq_poly_degree(g));
    size->bits = FLINT_MAX(size->bits, bits);
    fmpq_poly_clear(g);
    return rational;
}

bool
bg_part_is_rational(bg_part_size *size, const bg_weak_form *form, bg_part part)
{
    const bg_graph *graph = &form->problem->graph;
    bool rational = bg_has_rational_mesh(form->problem);

    for (slong i = 0; rational && i < form->problem->segment_count; i++)
        rational = measure(size, graph, form->nodes[part][i]) &&
                   (form->jumps[part] == NULL ||
                    measure(size, graph, form->jumps[part][i]));
    for (int side = 0; rational && side < 2; side++)
        rational = measure(size, graph, form->ends[side].term[part]);
    return rational;
}
