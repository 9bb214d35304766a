#include "problem/compiled.h"

#include "expr/simplify.h"
#include "problem/axis.h"

const bg_variable bg_junction_variables[4] = {BG_UB, BG_DUB, BG_UA, BG_DUA};

bool
bg_lead_uses(const bg_problem *problem, uint32_t mask)
{
    bool uses = false;

    for (slong i = 0; i < problem->segment_count; i++)
        uses |=
            bg_graph_uses(&problem->graph, problem->segments[i].lead, mask);
    return uses;
}

/* ---- Junctions ---- */

/* Returns whether both relations are blind to a constant added to u. */
static bool
junction_init(bg_junction *junction, bg_graph *graph,
              const bg_node relations[2])
{
    bg_node gradients[8];

    for (int k = 0; k < 8; k++)
        gradients[k] = bg_graph_derivative(graph, relations[k / 4],
                                           bg_junction_variables[k % 4]);
    bg_tape_init(&junction->values, graph, relations, 2);
    bg_tape_init(&junction->gradients, graph, gradients, 8);
    return bg_graph_add(graph, gradients[0], gradients[2]) == BG_ZERO &&
           bg_graph_add(graph, gradients[4], gradients[6]) == BG_ZERO;
}

static void
junction_clear(bg_junction *junction)
{
    bg_tape_clear(&junction->values);
    bg_tape_clear(&junction->gradients);
}

/* Continuity of u, and of a flux given for each side, at the point x. */
static bool
continuity_init(bg_junction *junction, bg_graph *graph, bg_node x,
                bg_node before, bg_node after)
{
    bg_node ends[4], relations[2];

    for (int k = 0; k < 4; k++)
        ends[k] = bg_graph_variable(graph, bg_junction_variables[k]);
    before = bg_substitute_state(graph, before, x, ends[0], ends[1]);
    after = bg_substitute_state(graph, after, x, ends[2], ends[3]);
    relations[0] = bg_graph_sub(graph, ends[0], ends[2]);

    /* An undefined flux is a constant, which must not cancel its like. */
    relations[1] =
        before == after ? before : bg_graph_sub(graph, before, after);
    return junction_init(junction, graph, relations);
}

/* ---- The prover's tapes ---- */

static bg_node
solve_for_curvature(bg_graph *graph, bg_node lead, bg_node rest)
{
    return bg_graph_unary(graph, BG_OP_NEG, bg_graph_div(graph, rest, lead));
}

static void
linearisation_init(bg_tape *tape, bg_graph *graph, bg_node f, bg_node lead,
                   bg_node rest, bg_node domain)
{
    bg_node outputs[BG_LINEARISATION_OUTPUTS];

    outputs[BG_COEFFICIENT_P] = bg_graph_derivative(graph, f, BG_DU);
    outputs[BG_COEFFICIENT_Q] = bg_graph_derivative(graph, f, BG_U);
    outputs[BG_INVERSE_LEAD] = bg_graph_div(graph, BG_ONE, lead);
    outputs[BG_REST] = rest;
    outputs[BG_DOMAIN] = domain;
    bg_tape_init(tape, graph, outputs, BG_LINEARISATION_OUTPUTS);
}

static slong
count_parts(const bg_graph *graph, bg_node node)
{
    bg_node *parts = bg_graph_parts(graph, &node, 1, BG_USES_VARIABLES);
    slong count = 0;

    while (parts[count] != BG_NO_NODE)
        count++;
    flint_free(parts);
    return count;
}

static void
compile_for_prover(bg_compiled *compiled, slong index, bool simplify)
{
    bg_problem *problem = compiled->problem;
    bg_graph *graph = &problem->graph;
    bg_compiled_segment *tapes = compiled->segments + index;
    const bool outer[2] = {index == 0, index + 1 == problem->segment_count};
    bg_node lead = problem->segments[index].lead,
            rest = problem->segments[index].rest;
    bg_node f = solve_for_curvature(graph, lead, rest), domain = BG_ONE,
            residual;
    const bg_node_list *presumed = &problem->stated.equation.presumed;
    bg_simplified solved, inverse;

    /* The quotient f may have folded the lead away, as in 0/lead. */
    if (simplify && bg_graph_simplify(&solved, graph, f) &&
        bg_graph_simplify(&inverse, graph, bg_graph_div(graph, BG_ONE, lead)))
    {
        compiled->shortened |=
            count_parts(graph, solved.value) < count_parts(graph, f);
        f = solved.value;
        lead = BG_ONE;
        rest = bg_graph_unary(graph, BG_OP_NEG, f);
        domain = bg_graph_add(graph, solved.domain, inverse.domain);

        /* A cancelled pole must not hide a jump under a derivative. Cores are
           added, since they cannot cancel. */
        for (slong i = 0; i < presumed->count; i++)
            domain = bg_graph_add(
                graph, domain,
                bg_graph_multiple(graph, presumed->nodes[i]).core);
    }
    tapes->axis = BG_NO_AXIS;
    for (int end = 0; end < 2 && tapes->axis == BG_NO_AXIS; end++)
        if (outer[end] &&
            bg_axis_rewrite(&lead, &rest, graph, problem, f, end))
        {
            tapes->axis = end;
            linearisation_init(&tapes->on_axis, graph,
                               solve_for_curvature(graph, BG_ONE, rest),
                               BG_ONE, rest, domain);
        }
    f = solve_for_curvature(graph, lead, rest);
    tapes->may_jump = bg_graph_uses(graph, f, BG_USES_JUMP);
    linearisation_init(
        &tapes->linearisation, graph, f, lead,
        problem->linear
            ? bg_substitute_state(graph, rest, BG_NO_NODE, BG_ZERO, BG_ZERO)
            : rest,
        domain);
    residual = bg_graph_mul(graph, lead, bg_graph_variable(graph, BG_DDU));
    residual = bg_graph_add(graph, residual, rest);
    bg_tape_init(&tapes->residual, graph, &residual, 1);
}

/* ---- The solver's tapes ---- */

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

/* The solver does not test the domain, so for it terms cancel only where that
   cannot hide a function without a value. */
static void
divide_by_lead(bg_segment *segment, bg_graph *graph)
{
    bg_simplified solved;

    if (!is_divisible(graph, segment))
        return;
    segment->rest = bg_graph_div(graph, segment->rest, segment->lead);
    if (bg_graph_simplify(&solved, graph, segment->rest) &&
        solved.keeps_functions)
        segment->rest = solved.value;
    segment->lead = BG_ONE;
    segment->residual =
        bg_graph_add(graph, bg_graph_variable(graph, BG_DDU), segment->rest);
}

static void
compile_for_solver(bg_compiled *compiled, slong index)
{
    bg_problem *problem = compiled->problem;
    bg_graph *graph = &problem->graph;
    bg_compiled_segment *tapes = compiled->segments + index;
    const bg_segment *segment = problem->segments + index;
    const bg_node top =
        bg_graph_mul(graph, segment->lead, bg_graph_variable(graph, BG_DDU));
    const bg_node residual =
        bg_graph_add(graph, top,
                     bg_graph_mul(graph, bg_graph_variable(graph, BG_HOMOTOPY),
                                  segment->rest));
    const bg_node by_du = bg_graph_derivative(graph, residual, BG_DU);
    const bg_node by_u = bg_graph_derivative(graph, residual, BG_U);
    const bg_node terms[] = {residual, segment->lead, by_du, by_u};
    const bg_node features[] = {segment->rest,
                                bg_graph_div(graph, BG_ONE, segment->lead)};
    const bool blind =
        index + 1 == problem->segment_count
            ? junction_init(&tapes->junction, graph, problem->conditions)
            : continuity_init(&tapes->junction, graph, segment->right,
                              segment->flux, segment[1].flux);

    bg_tape_init(&tapes->equation, graph, terms, BG_TERM_COUNT);
    bg_tape_init(&tapes->features, graph, features, 2);
    compiled->floating &= blind && by_u == BG_ZERO;
    compiled->callbacks |= (tapes->equation.uses & BG_USES_CALLBACK) != 0;
}

/* ---- Both ---- */

static bg_compiled *
compile(const bg_problem *problem, bool solved)
{
    bg_compiled *compiled = flint_malloc(sizeof *compiled);

    *compiled =
        (bg_compiled){.problem = bg_problem_copy(problem),
                      .segments = flint_calloc((size_t) problem->segment_count,
                                               sizeof(bg_compiled_segment)),
                      .floating = true};

    bg_graph *graph = &compiled->problem->graph;
    const bg_node slope = bg_graph_variable(graph, BG_DU);

    /* The prover's come first: they must see the equation as it was typed. */
    for (slong i = 0; i < problem->segment_count; i++)
        compile_for_prover(compiled, i, solved);
    compiled->unprovable = graph->failure;
    graph->failure = NULL;
    for (slong i = 0; i < problem->segment_count; i++)
    {
        if (solved)
            divide_by_lead(compiled->problem->segments + i, graph);
        compile_for_solver(compiled, i);
    }
    continuity_init(&compiled->smooth, graph, BG_NO_NODE, slope, slope);
    compiled->unsolvable = graph->failure;
    if (graph->failure != NULL)
        compiled->unprovable = graph->failure; /* the junctions are shared */
    return compiled;
}

const bg_compiled *
bg_forms_get(bg_forms *forms, const bg_problem *problem, bool solved)
{
    if (forms->of[solved] == NULL)
        forms->of[solved] = compile(problem, solved);
    return forms->of[solved];
}

void
bg_forms_clear(bg_forms *forms)
{
    for (int solved = 0; solved < 2; solved++)
    {
        bg_compiled *compiled = forms->of[solved];

        if (compiled == NULL)
            continue;
        for (slong i = 0; i < compiled->problem->segment_count; i++)
        {
            bg_compiled_segment *tapes = compiled->segments + i;

            junction_clear(&tapes->junction);
            bg_tape_clear(&tapes->equation);
            bg_tape_clear(&tapes->features);
            bg_tape_clear(&tapes->residual);
            bg_tape_clear(&tapes->linearisation);
            if (tapes->axis != BG_NO_AXIS)
                bg_tape_clear(&tapes->on_axis);
        }
        junction_clear(&compiled->smooth);
        bg_problem_free(compiled->problem);
        flint_free(compiled->segments);
        flint_free(compiled);
    }
}
