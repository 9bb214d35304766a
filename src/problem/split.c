/* Cutting the interval into segments on which the equation is smooth in x. */

#include "base/limits.h"
#include "problem/germ.h"
#include "problem/singularity.h"
#include "problem/zeros.h"

/* Segments that still wait, with the leftmost last. */
typedef struct
{
    bg_segment *segments;
    slong count;
} stack;

static void
push(stack *waiting, const bg_segment *segment)
{
    if ((waiting->count & (waiting->count - 1)) == 0)
        waiting->segments = flint_realloc(waiting->segments,
                                          (size_t) (2 * waiting->count + 1) *
                                              sizeof(bg_segment));
    waiting->segments[waiting->count++] = *segment;
}

/* The innermost kink or jump that depends on x alone, or BG_NO_NODE. */
static bg_node
find_switch(const bg_graph *graph, const bg_segment *segment)
{
    const bg_node parts[] = {segment->residual, segment->flux,
                             segment->flux_weight};
    bg_node *switches =
        bg_graph_parts(graph, parts, 3, BG_USES_KINK | BG_USES_JUMP);
    const bg_node *next = switches;

    while (*next != BG_NO_NODE &&
           bg_graph_uses(graph, *next, BG_USES_UNKNOWN | BG_USES_CALLBACK))
        next++;

    const bg_node found = *next;

    flint_free(switches);
    return found;
}

/* Replaces a switch by what it is on the segment. */
static bg_status
resolve(bg_context *context, bg_problem *problem, bg_segment *segment,
        bg_node node)
{
    bg_graph *graph = &problem->graph;
    const bg_graph_entry entry = graph->entries[node];
    const bg_node argument = entry.argument[0];
    const int sign =
        bg_sign_between(problem, argument, segment->left, segment->right);
    const bg_node factor = bg_graph_integer(graph, sign);
    const bg_node value = entry.op == BG_OP_ABS
                              ? bg_graph_mul(graph, factor, argument)
                              : bg_graph_unary(graph, entry.op, factor);
    bg_node *const parts[] = {&segment->residual, &segment->flux,
                              &segment->flux_weight};
    fmpq_poly_t polynomial;

    fmpq_poly_init(polynomial);

    const bool known =
        sign != 0 || (bg_graph_get_polynomial(polynomial, graph, argument) &&
                      fmpq_poly_is_zero(polynomial));

    fmpq_poly_clear(polynomial);
    if (!known)
        return bg_fail(context, BG_BAD_INPUT,
                       "the argument of a kink or jump is not real, or "
                       "cannot be told from zero");
    for (int i = 0; i < 3; i++)
        *parts[i] = bg_graph_replace(graph, *parts[i], node, value);
    return BG_OK;
}

/* Pushes the parts of a segment between the cuts, in which `node`, unless it
   is BG_NO_NODE, is resolved. */
static bg_status
push_parts(bg_context *context, stack *waiting, bg_problem *problem,
           const bg_segment *whole, const bg_constants *cuts, bg_node node)
{
    bg_status status = BG_OK;

    if (problem->segment_count + waiting->count + cuts->count >=
        BG_MAX_SEGMENTS)
        return bg_fail(
            context, BG_BAD_INPUT,
            "the equation has more than %ld kinks, jumps and breaks",
            BG_MAX_SEGMENTS);
    for (slong i = cuts->count; status == BG_OK && i >= 0; i--)
    {
        bg_segment part = *whole;

        part.left = i > 0 ? cuts->nodes[i - 1] : whole->left;
        part.right = i < cuts->count ? cuts->nodes[i] : whole->right;
        if (node != BG_NO_NODE)
            status = resolve(context, problem, &part, node);
        push(waiting, &part);
    }
    return status;
}

static bg_status
fail_near(bg_context *context, const bg_problem *problem, const char *before,
          bg_node x, const char *after)
{
    char *place = bg_place_text(problem, x);

    bg_set_message(context, "%s%s%s", before, place, after);
    flint_free(place);
    return BG_BAD_INPUT;
}

/* Inserts a break in order, unless it is there already or is an end. */
static bg_status
insert_break(bg_context *context, bg_constants *cuts, bg_problem *problem,
             bg_node point)
{
    const int after_left = bg_compare_constants(problem, point, problem->left);
    const int before_right =
        bg_compare_constants(problem, problem->right, point);
    slong low = 0, high = cuts->count;

    if (after_left < 0 || before_right < 0)
        return fail_near(context, problem, "the break at ", point,
                         " lies outside the interval");
    if (after_left == 0 || before_right == 0)
        return BG_OK;
    while (low < high)
    {
        const slong middle = (low + high) / 2;
        const int order =
            bg_compare_constants(problem, point, cuts->nodes[middle]);

        if (order == 0)
            return BG_OK;
        *(order < 0 ? &high : &low) = middle + (order > 0);
    }
    bg_constants_append(cuts, point);
    memmove(cuts->nodes + low + 1, cuts->nodes + low,
            (size_t) (cuts->count - 1 - low) * sizeof(bg_node));
    cuts->nodes[low] = point;
    return BG_OK;
}

/* Whether a node is of degree at most one in the variables after x. */
static bool
is_affine(bg_graph *graph, bg_node node)
{
    const uint32_t unknowns = BG_USES_VARIABLES & ~BG_USES(BG_X);
    bool affine = !bg_graph_uses(graph, node, BG_USES_JUMP);

    for (int variable = BG_U; affine && variable < BG_VARIABLE_COUNT;
         variable++)
        affine = !bg_graph_uses(
            graph, bg_graph_derivative(graph, node, (bg_variable) variable),
            unknowns);
    return affine;
}

/* Parts a smooth segment's residual into its two terms. */
static bg_status
complete(bg_context *context, bg_problem *problem, bg_segment *segment)
{
    bg_graph *graph = &problem->graph;

    segment->lead = bg_graph_derivative(graph, segment->residual, BG_DDU);
    if (bg_graph_uses(graph, segment->lead, BG_USES(BG_DDU)))
        return bg_fail(context, BG_BAD_INPUT,
                       "the equation is not linear in %s'', which is not "
                       "supported: solve it for %s'' first",
                       problem->unknown_name, problem->unknown_name);
    if (segment->lead == BG_ZERO)
        return fail_near(context, problem,
                         "the second derivative drops out of the equation "
                         "from ",
                         segment->left, " on");
    if (bg_graph_uses(graph, segment->left, BG_USES_CALLBACK) ||
        bg_graph_uses(graph, segment->right, BG_USES_CALLBACK))
        problem->unproven = "an end or a break is the value of a C function";
    segment->rest = bg_graph_replace(
        graph, segment->residual, bg_graph_variable(graph, BG_DDU), BG_ZERO);
    problem->linear = problem->linear && is_affine(graph, segment->residual) &&
                      is_affine(graph, segment->flux);
    return BG_OK;
}

/* Expands the flux on one side of the break before `segment`. Returns whether
   it has a value at the break, so that there was no need. */
static bool
expand_flux(bg_expansion **flux, bg_problem *problem, slong segment, int side)
{
    const bg_node node = problem->segments[segment - side].flux;
    bg_germ germ;
    int trial = 0;

    bg_germ_init(&germ, problem, segment - side, side, &node, 1);

    const bool valued = !bg_germ_next_trial(&germ, &problem->graph, &trial) ||
                        bg_germ_has_value(&germ);

    *flux = bg_expansions_new(1, 2L * BG_LEAST_ROOM, germ.prec);
    if (!valued)
        bg_germ_expand(*flux, &germ);
    bg_germ_clear(&germ);
    return valued;
}

/* Joins take the flux's value at a break. One that has none there, yet the
   same limit from both sides of every break, leaves u' continuous. */
static bg_status
check_flux(bg_context *context, bg_problem *problem)
{
    const bg_node flux = problem->segments->flux;
    bool uniform = true, removable = false;

    for (slong i = 1; i < problem->segment_count; i++)
        uniform = uniform && problem->segments[i].flux == flux;
    for (slong i = 1; i < problem->segment_count; i++)
    {
        bg_expansion *sides[2];
        const bool after = expand_flux(sides, problem, i, 0);
        const bool valued = expand_flux(sides + 1, problem, i, 1) && after;

        bg_expansion_add(sides[0], sides[0], sides[1], -1);

        const bool continuous =
            uniform && bg_expansion_is_below(sides[0], 0, 0) == BG_YES;

        bg_expansions_free(sides[0], 1);
        bg_expansions_free(sides[1], 1);
        if (!valued && !continuous)
            return fail_near(
                context, problem,
                "a term under a derivative has no value at the "
                "break ",
                problem->segments[i].left,
                ", and may jump there; write its jump with `sign` "
                "or `step`");
        removable = removable || !valued;
    }
    for (slong i = 0; removable && i < problem->segment_count; i++)
        problem->segments[i].flux = bg_graph_variable(&problem->graph, BG_DU);
    return BG_OK;
}

/* Two breaks that numbers cannot tell apart are taken for one, unless a
   constant is so fine that it could lie between them. */
static bg_status
check_resolution(bg_context *context, const bg_problem *problem,
                 const bg_equation *equation)
{
    bg_tape tape;

    bg_tape_init(&tape, &problem->graph, &equation->residual, 1);

    const slong detail = bg_tape_detail(&tape);

    bg_tape_clear(&tape);
    if (detail < BG_FINEST_DETAIL)
        return BG_OK;
    return bg_fail(context, BG_BAD_INPUT,
                   "cannot tell whether two kinks, jumps or breaks coincide: "
                   "a constant of the equation is too large or too small");
}

bg_status
bg_problem_split(bg_context *context, bg_problem *problem,
                 const bg_equation *equation, const bg_node *breaks,
                 slong break_count)
{
    bg_graph *graph = &problem->graph;
    bg_segment segment = {.left = problem->left,
                          .right = problem->right,
                          .residual = equation->residual,
                          .flux = equation->flux,
                          .flux_weight = equation->flux_weight};
    stack waiting = {NULL, 0}, done = {NULL, 0};
    bg_constants cuts = {NULL, 0};
    bg_status status = BG_OK;

    problem->linear = is_affine(graph, problem->conditions[0]) &&
                      is_affine(graph, problem->conditions[1]);
    for (slong i = 0; status == BG_OK && i < break_count; i++)
        status = insert_break(context, &cuts, problem, breaks[i]);
    if (status == BG_OK)
        status = push_parts(context, &waiting, problem, &segment, &cuts,
                            BG_NO_NODE);
    while (status == BG_OK && waiting.count > 0 && graph->failure == NULL)
    {
        segment = waiting.segments[--waiting.count];

        const bg_node node = find_switch(graph, &segment);

        if (node == BG_NO_NODE)
        {
            status = complete(context, problem, &segment);
            push(&done, &segment);
            problem->segments = done.segments;
            problem->segment_count = done.count;
            continue;
        }
        cuts.count = 0;
        status = bg_find_zeros(context, &cuts, problem,
                               graph->entries[node].argument[0], segment.left,
                               segment.right);
        if (status == BG_OK)
            status =
                push_parts(context, &waiting, problem, &segment, &cuts, node);
    }
    flint_free(waiting.segments);
    flint_free(cuts.nodes);
    if (status == BG_OK && graph->failure == NULL)
        status = check_flux(context, problem);
    if (status == BG_OK && problem->unproven != NULL)
        status = check_resolution(context, problem, equation);
    if (status == BG_OK && graph->failure != NULL)
        return bg_fail(context, BG_BAD_INPUT, "in the equation: %s",
                       graph->failure);
    return status;
}
