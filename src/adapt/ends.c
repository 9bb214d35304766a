#include "adapt/ends.h"

enum
{
    /* The most halvings towards one end, each of which is a piece; these take
       some ten seconds. */
    MOST_DEPTH = 5000,

    /* By which a first solve is finer than the digits that were asked for. */
    SPARE_BITS = 32,

    /* Halvings beyond the last feature, which leave the end's piece plain. */
    CLEARANCE = 3
};

/* A weight is the simplest fraction this close to its double. */
static const double WEIGHT_SLACK = 1e-12;

static bool
is_refused(const bg_singularity *end)
{
    return end->verdict > BG_END_OPEN;
}

/* Why pieces cannot follow a solution to this end, or NULL. */
static const char *
find_obstacle(const bg_context *context, const bg_singularity *end)
{
    const slong bits =
        bg_bits_for_digits(context->options.digits) + SPARE_BITS;

    if (end->depth > MOST_DEPTH)
        return " a term that decides the solution takes over only closer to "
               "it "
               "than any piece can come";
    if (end->rate < BG_LEAST_RATE && (double) bits > end->rate * MOST_DEPTH)
        return " the slope nears its limit too slowly for pieces to follow it "
               "to these digits";
    return NULL;
}

slong
bg_end_depth(const bg_context *context, const bg_singularity *end)
{
    if (is_refused(end) || find_obstacle(context, end) != NULL)
        return CLEARANCE;
    return CLEARANCE + (slong) fmax(ceil(end->depth), 0);
}

static void
set_weight(fmpq_t weight, double power)
{
    fmpq *bounds = _fmpq_vec_init(2);
    arf_t bound;

    arf_init(bound);
    for (int i = 0; i < 2; i++)
    {
        arf_set_d(bound, power + (2 * i - 1) * WEIGHT_SLACK);
        arf_get_fmpq(bounds + i, bound);
    }
    fmpq_simplest_between(weight, bounds, bounds + 1);
    arf_clear(bound);
    _fmpq_vec_clear(bounds, 2);
}

static bg_status
refuse(bg_context *context, const bg_geometry *geometry, slong segment,
       int side)
{
    const bg_singularity *end = geometry->segments[segment].ends + side;
    const bg_end_verdict verdict = end->verdict;
    char *text = bg_singularity_explain(end, geometry->problem, segment, side);

    bg_set_message(
        context, "%s%s", text,
        verdict == BG_END_BARRIER
            ? ". Singularities inside the interval are not supported"
        : verdict == BG_END_INFINITE_SLOPE || verdict == BG_END_ROUGH ||
                verdict == BG_END_OVERDETERMINED
            ? "; such singular ends are not supported"
            : "");
    flint_free(text);
    if (verdict == BG_END_BARRIER)
        return BG_BAD_INPUT;
    return verdict == BG_END_MET_BY_ALL || verdict == BG_END_MET_BY_NONE
               ? BG_NOT_UNIQUE
               : BG_NO_CONVERGENCE;
}

static bg_status
fail_at_end(bg_context *context, const bg_geometry *geometry, slong segment,
            int side, const char *cause)
{
    const bg_segment *own = geometry->problem->segments + segment;
    char *place =
        bg_place_text(geometry->problem, side ? own->right : own->left);

    bg_set_message(context, "at the singular end %s%s", place, cause);
    flint_free(place);
    return BG_NO_CONVERGENCE;
}

bg_status
bg_weigh_singular_ends(bg_context *context, bg_geometry *geometry)
{
    for (slong i = 0; i < geometry->problem->segment_count; i++)
        for (int side = 0; side < 2; side++)
        {
            bg_segment_geometry *part = geometry->segments + i;
            const bg_singularity *end = part->ends + side;

            if (!part->singular[side])
                continue;
            if (is_refused(end))
                return refuse(context, geometry, i, side);
            if (find_obstacle(context, end) != NULL)
                return fail_at_end(context, geometry, i, side,
                                   find_obstacle(context, end));
            set_weight(part->weights + side, end->weight);
        }
    return BG_OK;
}

/* A rough value of the iterate, or 0 if it is lost in its errors. */
static bg_node
rough_node(bg_graph *graph, arb_t value, slong scale)
{
    fmpq_t number;

    fmpq_init(number);
    arb_set_round(value, value, BG_ROUGH);
    if (arf_cmpabs_2exp_si(arb_midref(value), scale - BG_ROUGH) > 0)
        arf_get_fmpq(number, arb_midref(value));

    const bg_node node = bg_graph_number(graph, number);

    fmpq_clear(number);
    return node;
}

bg_status
bg_check_open_ends(bg_solver *solver)
{
    bg_geometry *geometry = &solver->geometry;
    bg_graph *graph = &geometry->problem->graph;
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);

    for (int side = 0; side < 2; side++)
    {
        const bg_mesh_piece *piece =
            solver->mesh.pieces + side * (solver->mesh.count - 1);
        const slong segment = piece->span.segment;
        bg_segment_geometry *part = geometry->segments + segment;

        if (!part->singular[side] || part->ends[side].verdict != BG_END_OPEN)
            continue;

        arb_ptr values = _arb_vec_init(BG_END_VALUES),
                own = values + 2L * side;
        bg_node state[2];

        bg_piece_ends(values, piece, piece->of + BG_ITERATE, geometry,
                      2L * BG_ROUGH);
        state[0] = rough_node(graph, own, scale.value);
        state[1] = rough_node(graph, own + 1, scale.slope);
        _arb_vec_clear(values, BG_END_VALUES);

        const bg_singularity end =
            bg_singularity_along(geometry->problem, segment, side, state);

        if (end.verdict == BG_END_MAY_BE_VOID)
        {
            part->ends[side] = end;
            return refuse(solver->context, geometry, segment, side);
        }
    }
    return BG_OK;
}

bool
bg_blame_singular_end(bg_context *context, bg_geometry *geometry)
{
    for (int side = 0; side < 2; side++)
    {
        const slong segment = side * (geometry->problem->segment_count - 1);

        if (geometry->segments[segment].singular[side])
            continue;

        const bg_singularity end =
            bg_singularity_at(geometry->problem, segment, side);

        if (end.kind == BG_REGULAR || end.kind == BG_IRREGULAR ||
            end.source_is_integrable == BG_NO)
        {
            fail_at_end(context, geometry, segment, side,
                        " the equation has no value for what the condition "
                        "asks, so a solution may have an infinite slope "
                        "there, which is not supported");
            return true;
        }
    }
    return false;
}
