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

/* The sign that a function keeps between two constants; 0 if it cannot be
   told. */
static int
sign_between(bg_problem *problem, bg_node function, bg_node left,
             bg_node right)
{
    bg_graph *graph = &problem->graph;
    const bg_node length = bg_graph_sub(graph, right, left);
    int sign = 0;

    /* It may touch zero at the first point tried. */
    for (slong share = 37; sign == 0 && share < 101; share += 29)
    {
        const bg_node step =
            bg_graph_mul(graph, length,
                         bg_graph_div(graph, bg_graph_integer(graph, share),
                                      bg_graph_integer(graph, 101)));

        sign = bg_constant_sign(
            graph,
            bg_value_at(graph, function, bg_graph_add(graph, left, step)));
    }
    return sign;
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
        sign_between(problem, argument, segment->left, segment->right);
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
           const bg_segment *whole, const bg_node_list *cuts, bg_node node)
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
insert_break(bg_context *context, bg_node_list *cuts, bg_problem *problem,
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
    bg_node_list_append(cuts, point);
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

    for (bg_variable variable = BG_U; affine && variable < BG_VARIABLE_COUNT;
         variable++)
        affine = !bg_graph_uses(
            graph, bg_graph_derivative(graph, node, variable), unknowns);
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

/* Whether the germ's output may jump at its point. A pole there is left to the
   classification of singular points. */
static bool
may_jump(bg_germ *germ)
{
    if (bg_germ_is_finite(germ, BG_AT_POINT))
        return false;

    bg_expansion *sides = bg_expansions_new(2, BG_MOST_ROOM / 2, germ->prec);

    for (int i = 0; i < 2; i++)
    {
        germ->direction = -germ->direction;
        bg_germ_expand(sides + i, germ);
    }
    bg_expansion_add(sides, sides, sides + 1, -1);

    const bool jumps = bg_expansion_is_below(sides, 0, 0) != BG_YES &&
                       bg_expansion_is_below(sides, 0, 1) != BG_NO;

    bg_expansions_free(sides, 2);
    return jumps;
}

/* The function of x at whose zeros a node is unbounded, or BG_NO_NODE. */
static bg_node
divisor_of(bg_graph *graph, bg_node node)
{
    const bg_graph_entry entry = graph->entries[node];
    const fmpq *exponent = entry.op == BG_OP_POW
                               ? bg_graph_rational(graph, entry.argument[1])
                               : NULL;
    bg_node divisor = BG_NO_NODE;

    if (entry.op == BG_OP_TAN)
        divisor = bg_graph_unary(graph, BG_OP_COS, entry.argument[0]);
    else if (entry.op == BG_OP_DIV || entry.op == BG_OP_LOG ||
             (exponent != NULL && fmpq_sgn(exponent) < 0))
        divisor = entry.argument[entry.op == BG_OP_DIV];
    return divisor != BG_NO_NODE &&
                   graph->entries[divisor].uses == BG_USES(BG_X)
               ? divisor
               : BG_NO_NODE;
}

/* Appends the breaks, and the poles inside a term as far as they are found.
   Any other is refused as a singularity. */
static void
find_suspects(bg_context *context, bg_node_list *points, bg_problem *problem,
              bg_node term)
{
    const char *const unproven = problem->unproven;
    bg_node *parts = bg_graph_parts(&problem->graph, &term, 1, BG_USES(BG_X));

    for (slong i = 1; i < problem->segment_count; i++)
        bg_node_list_append(points, problem->segments[i].left);
    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
    {
        const bg_node divisor = divisor_of(&problem->graph, *part);

        if (divisor != BG_NO_NODE &&
            bg_find_zeros(context, points, problem, divisor, problem->left,
                          problem->right) != BG_OK)
            break;
    }
    problem->unproven = unproven;
    flint_free(parts);
}

/* For a term that was differentiated as if continuous. Where no trial function
   lies in its domain, any pole inside it counts as a jump. */
static bg_status
check_continuity(bg_context *context, bg_problem *problem, bg_node presumed)
{
    bg_node_list points = {NULL, 0};
    bg_status status = BG_OK;
    bg_germ germ;
    int trial = 0;

    bg_germ_init(&germ, problem, 0, 0, &presumed, 1);
    germ.value = germ.slope = BG_ZERO;

    const bool defined = bg_germ_next_trial(&germ, &problem->graph, &trial);

    find_suspects(context, &points, problem, presumed);
    for (slong i = 0; status == BG_OK && i < points.count; i++)
    {
        germ.point = points.nodes[i];
        status = (defined ? may_jump(&germ) : i + 1 >= problem->segment_count)
                     ? fail_near(context, problem,
                                 "a term under a derivative has no value at ",
                                 germ.point,
                                 ", and may jump there; write its jump with "
                                 "`sign` or `step`")
                     : bg_checkpoint(context, NULL, 0);
    }
    bg_germ_clear(&germ);
    flint_free(points.nodes);
    return status;
}

bg_status
bg_problem_split(bg_context *context, bg_problem *problem)
{
    bg_graph *graph = &problem->graph;
    const bg_equation *equation = &problem->stated.equation;
    const bg_node_list breaks = problem->stated.breaks;
    bg_segment segment = {.left = problem->left,
                          .right = problem->right,
                          .residual = equation->residual,
                          .flux = equation->flux,
                          .flux_weight = equation->flux_weight};
    stack waiting = {NULL, 0}, done = {NULL, 0};
    bg_node_list cuts = {NULL, 0};
    bg_status status = BG_OK;

    problem->linear = is_affine(graph, problem->conditions[0]) &&
                      is_affine(graph, problem->conditions[1]);
    for (slong i = 0; status == BG_OK && i < breaks.count; i++)
        status = insert_break(context, &cuts, problem, breaks.nodes[i]);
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
    for (slong i = 0; i < equation->presumed.count && status == BG_OK &&
                      graph->failure == NULL;
         i++)
        status =
            check_continuity(context, problem, equation->presumed.nodes[i]);

    /* Two breaks that numbers cannot tell apart are taken for one, unless a
       constant is so fine that it could lie between them. */
    if (status == BG_OK && problem->unproven != NULL &&
        bg_graph_detail(graph, &equation->residual, 1) >= BG_FINEST_DETAIL)
        return bg_fail(
            context, BG_BAD_INPUT,
            "cannot tell whether two kinks, jumps or breaks coincide: "
            "a constant of the equation is too large or too small");
    if (status == BG_OK && graph->failure != NULL)
        return bg_fail(context, BG_BAD_INPUT, "in the equation: %s",
                       graph->failure);
    return status;
}
