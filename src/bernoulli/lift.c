#include "bernoulli/lift.h"

bg_node
bg_lift_value(const bg_weak_form *form, int side)
{
    const bg_weak_end *end =
        form->ends + (form->ends[side].dirichlet ? side : !side);

    return end->dirichlet ? end->value : BG_ZERO;
}

/* The theta of the paper's (20). */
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

bg_jet
bg_jet_of(bg_graph *graph, bg_node function)
{
    bg_jet result = {{function}};

    for (int order = 1; order < 3; order++)
        result.of[order] =
            bg_graph_derivative(graph, result.of[order - 1], BG_X);
    return result;
}

bg_node
bg_value_at_jet(bg_graph *graph, bg_node node, bg_jet point)
{
    return bg_graph_substitute(graph, node, BG_U, point.of, 3);
}

/* The paper's (9): the lift moves to the right side, as its residual. */
static void
substitute_lift(bg_weak_form *form)
{
    bg_graph *graph = &form->problem->graph;
    bg_node *terms = form->terms[BG_RESIDUAL];
    const bg_jet lift = bg_jet_of(graph, bg_lift_function(form));

    for (slong i = 0; i < form->term_count; i++)
    {
        bg_jet point = lift;

        if (i < 2)
            point.of[0] = bg_lift_value(form, (int) i);
        terms[i] = bg_value_at_jet(graph, terms[i], point);
    }
}

/* The paper's (4): each derivative costs a factor of the interval's length. */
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
        const bg_weak_end *end = form->ends + side;

        if (form->linear && end->dirichlet && end->value == BG_NO_NODE)
            return bg_fail(context, BG_BAD_INPUT,
                           "a condition does not determine the value of %s",
                           problem->unknown_name);
        for (int part = 0; end->dirichlet && part < BG_PART_COUNT; part++)
            form->terms[part][side] = BG_ZERO;
    }
    if (form->linear)
        substitute_lift(form);
    for (slong i = 0; i < form->term_count; i++)
    {
        bg_node *first = form->terms[BG_BY_DU] + i,
                *second = form->terms[BG_BY_DDU] + i;

        *first = bg_graph_div(graph, *first, length);
        *second =
            bg_graph_div(graph, *second, bg_graph_mul(graph, length, length));
    }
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

    for (slong i = 0; rational && i < form->term_count; i++)
        rational = measure(size, graph, form->terms[part][i]);
    return rational;
}
