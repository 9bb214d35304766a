#include "proof/subject.h"

#include "expr/simplify.h"
#include "poly/model.h"
#include "problem/axis.h"

/* The variables of a junction: those of sides 0 and 1 in turn. */
static const bg_variable END_VARIABLES[4] = {BG_UB, BG_DUB, BG_UA, BG_DUA};

static void
junction_init(bg_junction *junction, bg_graph *graph,
              const bg_node relations[2])
{
    bg_node gradients[8];

    for (int k = 0; k < 8; k++)
        gradients[k] =
            bg_graph_derivative(graph, relations[k / 4], END_VARIABLES[k % 4]);
    bg_tape_init(&junction->values, graph, relations, 2);
    bg_tape_init(&junction->gradients, graph, gradients, 8);
}

static void
junction_clear(bg_junction *junction)
{
    bg_tape_clear(&junction->values);
    bg_tape_clear(&junction->gradients);
}

/* Continuity of u, and of a flux given for each side, at the point x. */
static void
join_init(bg_junction *junction, bg_graph *graph, bg_node x, bg_node before,
          bg_node after)
{
    bg_node ends[4], relations[2];

    for (int k = 0; k < 4; k++)
        ends[k] = bg_graph_variable(graph, END_VARIABLES[k]);
    before = bg_substitute_state(graph, before, x, ends[0], ends[1]);
    after = bg_substitute_state(graph, after, x, ends[2], ends[3]);
    relations[0] = bg_graph_sub(graph, ends[0], ends[2]);
    relations[1] = bg_graph_sub(graph, before, after);
    junction_init(junction, graph, relations);
}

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
stretch_init(bg_subject *subject, slong index, bool simplify)
{
    const bg_problem *problem = subject->claim->problem;
    bg_stretch *stretch = subject->stretches + index;
    bg_graph *graph = &subject->graph;
    const bg_segment *segment = problem->segments + index;
    const bool outer[2] = {index == 0, index + 1 == problem->segment_count};
    bg_node lead = segment->lead, rest = segment->rest, residual;
    bg_node f = solve_for_curvature(graph, lead, rest);
    bg_node domain = BG_ONE;
    bg_simplified solved, inverse;

    /* The quotient f may have folded the lead away, as in 0/lead. */
    if (simplify && bg_graph_simplify(&solved, graph, f) &&
        bg_graph_simplify(&inverse, graph, bg_graph_div(graph, BG_ONE, lead)))
    {
        subject->shortened |=
            count_parts(graph, solved.value) < count_parts(graph, f);
        f = solved.value;
        lead = BG_ONE;
        rest = bg_graph_unary(graph, BG_OP_NEG, f);
        domain = bg_graph_add(graph, solved.domain, inverse.domain);
    }
    stretch->axis = BG_NO_AXIS;
    for (int end = 0; end < 2 && stretch->axis == BG_NO_AXIS; end++)
        if (outer[end] &&
            bg_axis_rewrite(&lead, &rest, graph, problem, f, end))
        {
            stretch->axis = end;
            linearisation_init(&stretch->on_axis, graph,
                               solve_for_curvature(graph, BG_ONE, rest),
                               BG_ONE, rest, domain);
        }
    f = solve_for_curvature(graph, lead, rest);
    stretch->may_jump = bg_graph_uses(graph, f, BG_USES_JUMP);
    linearisation_init(
        &stretch->linearisation, graph, f, lead,
        problem->linear
            ? bg_substitute_state(graph, rest, BG_NO_NODE, BG_ZERO, BG_ZERO)
            : rest,
        domain);
    residual = bg_graph_mul(graph, lead, bg_graph_variable(graph, BG_DDU));
    residual = bg_graph_add(graph, residual, rest);
    bg_tape_init(&stretch->residual, graph, &residual, 1);
    if (outer[1])
        junction_init(&stretch->junction, graph, problem->conditions);
    else
        join_init(&stretch->junction, graph, segment->right, segment->flux,
                  segment[1].flux);
}

static void
get_half_length(mag_t length, const bg_problem *problem)
{
    const bg_span whole = {BG_WHOLE_INTERVAL, 0, {0}};
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    bg_span_geometry(centre, half, &whole, problem, MAG_BITS);
    arb_get_mag(length, half);
    arb_clear(centre);
    arb_clear(half);
}

void
bg_subject_init(bg_subject *subject, const bg_claim *claim, bool solved)
{
    const bg_problem *problem = claim->problem;
    bg_graph *graph = &subject->graph;
    bg_node slope;

    *subject = (bg_subject){.claim = claim};
    bg_graph_init_copy(graph, &problem->graph);
    subject->stretches =
        flint_malloc((size_t) problem->segment_count * sizeof(bg_stretch));
    for (slong i = 0; i < problem->segment_count; i++)
        stretch_init(subject, i, solved);
    slope = bg_graph_variable(graph, BG_DU);
    join_init(&subject->smooth, graph, BG_NO_NODE, slope, slope);
    mag_init(subject->half_length);
    get_half_length(subject->half_length, problem);
}

void
bg_subject_clear(bg_subject *subject)
{
    for (slong i = 0; i < subject->claim->problem->segment_count; i++)
    {
        bg_tape_clear(&subject->stretches[i].residual);
        bg_tape_clear(&subject->stretches[i].linearisation);
        junction_clear(&subject->stretches[i].junction);
        if (subject->stretches[i].axis != BG_NO_AXIS)
            bg_tape_clear(&subject->stretches[i].on_axis);
    }
    flint_free(subject->stretches);
    junction_clear(&subject->smooth);
    bg_graph_clear(&subject->graph);
    mag_clear(subject->half_length);
}

static slong
segment_of(const bg_claim *claim, slong piece)
{
    const slong segment = claim->function->pieces[piece].span.segment;

    return segment == BG_WHOLE_INTERVAL && claim->problem->segment_count == 1
               ? 0
               : segment;
}

bool
bg_claim_is_sound(const bg_claim *claim)
{
    slong segment = 0;
    arf_t reached, start; /* as fractions of the segment */
    bool sound = true;

    arf_init(reached);
    arf_init(start);
    for (slong k = 0; sound && k < claim->function->count; k++)
    {
        const bg_piece *piece = claim->function->pieces + k;
        const arb_poly_struct *series = piece->series;

        arf_set_fmpz(start, piece->span.index);
        arf_mul_2exp_si(start, start, -piece->span.depth);
        sound = segment_of(claim, k) == segment && piece->span.depth >= 0 &&
                arf_equal(start, reached);
        for (slong j = 0; j < series->length; j++)
            sound = sound && arb_is_exact(series->coeffs + j) &&
                    arb_is_finite(series->coeffs + j);
        arf_set_si_2exp_si(reached, 1, -piece->span.depth);
        arf_add(reached, reached, start, ARF_PREC_EXACT, ARF_RND_DOWN);
        if (arf_is_one(reached))
        {
            arf_zero(reached);
            segment++;
        }
    }
    sound = sound && arf_is_zero(reached) &&
            segment == claim->problem->segment_count;
    arf_clear(reached);
    arf_clear(start);
    return sound;
}

const bg_stretch *
bg_subject_stretch(const bg_subject *subject, slong piece)
{
    return subject->stretches + segment_of(subject->claim, piece);
}

static const bg_junction *
junction_after(const bg_subject *subject, slong piece)
{
    const bg_stretch *stretch = bg_subject_stretch(subject, piece);

    return piece + 1 < subject->claim->function->count &&
                   bg_subject_stretch(subject, piece + 1) == stretch
               ? &subject->smooth
               : &stretch->junction;
}

/* u and u' at the left (side 0) or right (side 1) end of a piece. */
static void
get_end_values(arb_t value, arb_t slope, const bg_piece *piece,
               const bg_problem *problem, int side, slong prec)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    bg_chebyshev_end(value, slope, piece->series, side, prec);
    bg_span_geometry(centre, half, &piece->span, problem, prec);
    arb_div(slope, slope, half, prec);
    arb_clear(centre);
    arb_clear(half);
}

static void
set_end_variables(bg_frame *frame, const bg_claim *claim, slong piece)
{
    const bg_piecewise *function = claim->function;
    arb_ptr variables = frame->variables;

    get_end_values(variables + BG_UB, variables + BG_DUB,
                   function->pieces + piece, claim->problem, 1, frame->prec);
    get_end_values(variables + BG_UA, variables + BG_DUA,
                   function->pieces + (piece + 1) % function->count,
                   claim->problem, 0, frame->prec);
}

void
bg_junction_values(arb_ptr values, const bg_subject *subject, slong piece,
                   slong prec)
{
    bg_frame frame;

    bg_frame_init(&frame, &junction_after(subject, piece)->values, prec);
    set_end_variables(&frame, subject->claim, piece);
    bg_frame_eval(&frame);
    for (int i = 0; i < 2; i++)
        arb_set(values + i, bg_frame_output(&frame, i));
    bg_frame_clear(&frame);
}

/* Whether a frame's outputs are defined and continuous on its variables. */
static bool
is_continuous(bg_frame *frame)
{
    const bg_tape *tape = frame->tape;
    acb_ptr variables = _acb_vec_init(BG_VARIABLE_COUNT);
    acb_ptr values = _acb_vec_init(tape->length);
    const bool may_jump = (tape->uses & BG_USES_JUMP) != 0;
    bool continuous =
        (tape->uses & BG_USES_CALLBACK) == 0 && bg_frame_eval_finite(frame);

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        acb_set_arb(variables + v, frame->variables + v);
    if (may_jump)
        bg_frame_eval_analytic(values, frame, variables, frame->prec);
    for (slong i = 0; i < tape->output_count; i++)
        continuous = continuous && acb_is_finite(values + tape->outputs[i]);
    _acb_vec_clear(variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(values, tape->length);
    return continuous;
}

bool
bg_junction_gradients(arb_mat_t sides[2], const bg_subject *subject,
                      slong piece, mag_srcptr tube, slong prec)
{
    const bg_junction *junction = junction_after(subject, piece);
    bg_frame values, gradients;
    bool lipschitz;

    bg_frame_init(&values, &junction->values, prec);
    bg_frame_init(&gradients, &junction->gradients, prec);
    set_end_variables(&values, subject->claim, piece);
    for (int k = 0; k < 4; k++)
        arb_add_error_mag(values.variables + END_VARIABLES[k], tube + k % 2);
    _arb_vec_set(gradients.variables, values.variables, BG_VARIABLE_COUNT);
    lipschitz = is_continuous(&values) && bg_frame_eval_finite(&gradients);
    for (int k = 0; k < 8; k++)
        arb_set(arb_mat_entry(sides[k % 4 / 2], k / 4, k % 2),
                bg_frame_output(&gradients, k));
    bg_frame_clear(&values);
    bg_frame_clear(&gradients);
    return lipschitz;
}
