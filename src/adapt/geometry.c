#include "adapt/geometry.h"

#include "base/decimal.h"
#include "poly/series.h"
#include "problem/piecewise.h"

/* Returns whether nothing depends on u itself. */
static bool
stretch_init(bg_stretch *stretch, bg_graph *graph, const bg_segment *segment)
{
    const bg_node residual = bg_graph_add(
        graph,
        bg_graph_mul(graph, segment->lead, bg_graph_variable(graph, BG_DDU)),
        bg_graph_mul(graph, bg_graph_variable(graph, BG_W), segment->rest));
    const bg_node by_du = bg_graph_derivative(graph, residual, BG_DU);
    const bg_node by_u = bg_graph_derivative(graph, residual, BG_U);
    const bg_node terms[] = {residual, segment->lead, by_du, by_u};
    bg_node flux[3] = {segment->flux};
    const bg_node features[] = {segment->rest,
                                bg_graph_div(graph, BG_ONE, segment->lead)};

    flux[1] = bg_graph_derivative(graph, segment->flux, BG_U);
    flux[2] = bg_graph_derivative(graph, segment->flux, BG_DU);
    bg_tape_init(&stretch->equation, graph, terms, BG_TERM_COUNT);
    bg_tape_init(&stretch->flux, graph, flux, 3);
    bg_tape_init(&stretch->features, graph, features, 2);
    arb_init(stretch->centre);
    arb_init(stretch->half);
    fmpq_init(stretch->weights);
    fmpq_init(stretch->weights + 1);
    return by_u == BG_ZERO && flux[1] == BG_ZERO;
}

/* Returns whether both conditions are blind to a constant. */
static bool
conditions_init(bg_tape *tape, bg_problem *problem)
{
    bg_graph *graph = &problem->graph;
    bg_node outputs[2][BG_CONDITION_OUTPUTS];
    bool blind = true;

    for (int i = 0; i < 2; i++)
    {
        outputs[i][0] = problem->conditions[i];
        for (int k = 0; k < 4; k++)
            outputs[i][k + 1] = bg_graph_derivative(
                graph, problem->conditions[i], (bg_variable) (BG_UA + k));
        blind = blind &&
                bg_graph_add(graph, outputs[i][1], outputs[i][3]) == BG_ZERO;
    }
    bg_tape_init(tape, graph, (const bg_node *) outputs,
                 2L * BG_CONDITION_OUTPUTS);
    return blind;
}

bg_status
bg_formulas_init(bg_context *context, bg_formulas *formulas,
                 const bg_problem *problem)
{
    bg_problem *copy = bg_problem_copy(problem);

    *formulas = (bg_formulas){.problem = copy, .length = BG_NOTHING};
    formulas->stretches =
        flint_calloc((size_t) copy->segment_count, sizeof(bg_stretch));
    formulas->floating = conditions_init(&formulas->conditions, copy);
    for (slong i = 0; i < copy->segment_count; i++)
    {
        bg_stretch *stretch = formulas->stretches + i;

        if (!stretch_init(stretch, &copy->graph, copy->segments + i))
            formulas->floating = false;
        if ((stretch->equation.uses & BG_USES_CALLBACK) != 0)
            formulas->callbacks = true;
    }
    if (copy->graph.failure != NULL)
        return bg_fail(context, BG_BAD_INPUT,
                       "cannot differentiate the problem: %s",
                       copy->graph.failure);
    bg_formulas_sharpen(formulas, 256);

    arb_t length;

    arb_init(length);
    for (slong i = 0; i < copy->segment_count; i++)
        arb_add(length, length, formulas->stretches[i].half, 32);
    formulas->length = bg_ball_size(length);
    arb_clear(length);
    return BG_OK;
}

void
bg_formulas_clear(bg_formulas *formulas)
{
    for (slong i = 0; i < formulas->problem->segment_count; i++)
    {
        bg_stretch *stretch = formulas->stretches + i;

        bg_tape_clear(&stretch->equation);
        bg_tape_clear(&stretch->flux);
        bg_tape_clear(&stretch->features);
        arb_clear(stretch->centre);
        arb_clear(stretch->half);
        fmpq_clear(stretch->weights);
        fmpq_clear(stretch->weights + 1);
    }
    bg_tape_clear(&formulas->conditions);
    flint_free(formulas->stretches);
    bg_problem_free(formulas->problem);
}

void
bg_formulas_sharpen(bg_formulas *formulas, slong prec)
{
    if (prec <= formulas->prec)
        return;
    formulas->prec = prec + prec / 2;
    for (slong i = 0; i < formulas->problem->segment_count; i++)
    {
        const bg_span whole = {.segment = i};
        bg_stretch *stretch = formulas->stretches + i;

        bg_span_geometry(stretch->centre, stretch->half, &whole,
                         formulas->problem, formulas->prec);
    }
}

void
bg_stretch_end(arb_t x, const bg_stretch *stretch, int side)
{
    (side ? arb_add : arb_sub)(x, stretch->centre, stretch->half,
                               ARF_PREC_EXACT);
}

bg_status
bg_fail_at(bg_context *context, bg_status status, const bg_formulas *formulas,
           const char *before, const arb_t x, const char *after)
{
    arb_t shown;

    /* A point found by bisection is 0 if it is this close to it. */
    arb_init(shown);
    if (bg_ball_size(x) > formulas->length - 100)
        arb_set(shown, x);

    char *place = bg_decimal_rough(shown);

    bg_set_message(context, "%s%s = %s%s", before,
                   formulas->problem->variable_name, place, after);
    flint_free(place);
    arb_clear(shown);
    return status;
}
