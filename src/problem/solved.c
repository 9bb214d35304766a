#include "problem/solved.h"

#include "expr/simplify.h"

bool
bg_lead_uses(const bg_problem *problem, uint32_t mask)
{
    bool uses = false;

    for (slong i = 0; i < problem->segment_count; i++)
        uses |=
            bg_graph_uses(&problem->graph, problem->segments[i].lead, mask);
    return uses;
}

/* False if rest/lead would fold away a lead that may be zero or undefined. */
static bool
is_divisible(bg_graph *graph, const bg_segment *segment)
{
    fmpq_poly_t lead;

    fmpq_poly_init(lead);

    const bool divisible =
        bg_graph_get_polynomial(lead, graph, segment->lead)
            ? !fmpq_poly_is_zero(lead)
            : segment->rest != BG_ZERO &&
                  bg_graph_multiple(graph, segment->rest).core !=
                      bg_graph_multiple(graph, segment->lead).core;

    fmpq_poly_clear(lead);
    return divisible;
}

bg_problem *
bg_problem_solved(const bg_problem *problem)
{
    bg_problem *copy = bg_problem_copy(problem);
    bg_graph *graph = &copy->graph;
    bg_simplified solved;

    for (slong i = 0; i < copy->segment_count; i++)
    {
        bg_segment *segment = copy->segments + i;

        if (!is_divisible(graph, segment))
            continue;
        segment->rest = bg_graph_div(graph, segment->rest, segment->lead);
        if (bg_graph_simplify(&solved, graph, segment->rest) &&
            solved.keeps_functions)
            segment->rest = solved.value;
        segment->lead = BG_ONE;
        segment->residual = bg_graph_add(
            graph, bg_graph_variable(graph, BG_DDU), segment->rest);
    }
    return copy;
}
