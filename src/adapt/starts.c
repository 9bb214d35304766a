#include "adapt/starts.h"

#include "expr/eval.h"

/* The variable t = (x - a)/(b - a) of the shape of a start. */
#define BG_FRACTION BG_SPARE

enum
{
    PREC = 128,
    OCTAVES = 48, /* roots are sought from 2^-48 to 2^48 */
    BISECTIONS = 48
};

/* The sign at x, or 2 where there is none. */
static int
sign_at(bg_frame *frame, double x)
{
    arb_set_d(frame->variables + BG_X, x);
    bg_frame_eval(frame);

    arb_srcptr value = bg_frame_output(frame, 0);

    return arb_is_finite(value) ? arf_sgn(arb_midref(value)) : 2;
}

/* Looks for a change of sign among the powers of two times `direction`. */
static bool
scan(double *root, bg_frame *frame, double direction)
{
    double near = ldexp(direction, -OCTAVES);
    int sign = sign_at(frame, near);

    for (int octave = -OCTAVES; octave < OCTAVES; octave++)
    {
        double far = 2 * near;
        const int next = sign_at(frame, far);

        if (sign * sign == 1 && next != sign && next != 2)
        {
            for (int i = 0; i < BISECTIONS; i++)
            {
                const double middle = (near + far) / 2;

                *(sign_at(frame, middle) == sign ? &near : &far) = middle;
            }
            *root = far;
            return true;
        }
        near = far;
        sign = next;
    }
    return false;
}

/* A root of a function of x, positive if possible; or BG_NO_NODE. */
static bg_node
find_root(bg_graph *graph, bg_node function)
{
    const bg_node slope = bg_graph_derivative(graph, function, BG_X);
    const bg_node x = bg_graph_variable(graph, BG_X);

    if (slope == BG_ZERO)
        return BG_NO_NODE;
    if (!bg_graph_uses(graph, slope, BG_USES_VARIABLES) &&
        !bg_graph_uses(graph, function, BG_USES_JUMP))
        return bg_graph_div(graph,
                            bg_graph_replace(graph, function, x, BG_ZERO),
                            bg_graph_unary(graph, BG_OP_NEG, slope));

    bg_node node = BG_NO_NODE;
    double root = 0;
    bg_tape tape;
    bg_frame frame;

    bg_tape_init(&tape, graph, &function, 1);
    bg_frame_init(&frame, &tape, PREC);

    const bool found = scan(&root, &frame, 1) || sign_at(&frame, 0) == 0 ||
                       scan(&root, &frame, -1);

    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    if (found)
    {
        int power;
        const double fraction = frexp(root, &power);

        node = bg_graph_mul(
            graph, bg_graph_integer(graph, lround(ldexp(fraction, 30))),
            bg_graph_pow(graph, bg_graph_integer(graph, 2),
                         bg_graph_integer(graph, power - 30)));
    }
    return node;
}

/* The x for which a condition holds, given u and u' at both ends as functions
   of x. Or BG_NO_NODE. */
static bg_node
meet(bg_graph *graph, bg_node condition, const bg_node ends[4])
{
    const char *const failure = graph->failure;
    const bg_node root = find_root(
        graph, bg_graph_substitute(graph, condition, BG_UA, ends, 4));

    /* The condition may divide by u'. */
    if (graph->failure == failure)
        return root;
    graph->failure = failure;
    return BG_NO_NODE;
}

/* The value of u that meets a condition if u is constant: the prescribed one,
   or the ambient one of a flux law. Or BG_NO_NODE. */
static bg_node
resting_value(bg_graph *graph, bg_node condition)
{
    const bg_node x = bg_graph_variable(graph, BG_X);

    return meet(graph, condition, (const bg_node[]){x, BG_ZERO, x, BG_ZERO});
}

/* Values for both ends, where a prescribed one outranks an ambient one. */
static void
end_values(bg_node ends[2], bg_problem *problem)
{
    bg_graph *graph = &problem->graph;
    int ranks[2];

    for (int i = 0; i < 2; i++)
    {
        const bg_node condition = problem->conditions[i];

        ends[i] = resting_value(graph, condition);
        ranks[i] = ends[i] == BG_NO_NODE ? 0
                   : bg_graph_uses(graph, condition,
                                   BG_USES(BG_DUA) | BG_USES(BG_DUB))
                       ? 1
                       : 2;
    }
    if (ranks[0] != ranks[1])
        ends[0] = ends[1] = ends[ranks[1] > ranks[0]];
    else if (ranks[0] == 0)
        ends[0] = ends[1] = BG_ZERO;
}

/* Returns the new count. */
static slong
append_new(bg_node *starts, slong count, bg_node start)
{
    for (slong i = 0; i < count; i++)
        if (starts[i] == start)
            return count;
    starts[count] = start;
    return count + 1;
}

slong
bg_default_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem)
{
    bg_graph *graph = &problem->graph;
    bg_node ends[2];
    slong count = 0;

    end_values(ends, problem);

    const bg_node t = bg_graph_div(
        graph,
        bg_graph_sub(graph, bg_graph_variable(graph, BG_X), problem->left),
        bg_graph_sub(graph, problem->right, problem->left));
    const bg_node line = bg_graph_add(
        graph, ends[0],
        bg_graph_mul(graph, t, bg_graph_sub(graph, ends[1], ends[0])));
    const bg_node larger = ends[ends[0] == BG_ZERO];
    const bg_node arch = bg_graph_mul(
        graph, larger == BG_ZERO ? bg_graph_integer(graph, 4) : larger,
        bg_graph_mul(graph, t, bg_graph_sub(graph, BG_ONE, t)));
    const bg_node candidates[BG_MOST_STARTS] = {
        line,    bg_graph_add(graph, line, arch),
        BG_ONE,  bg_graph_sub(graph, line, arch),
        BG_ZERO, bg_graph_integer(graph, -1)};

    for (slong i = 0; i < BG_MOST_STARTS; i++)
        count = append_new(starts, count, candidates[i]);
    return count;
}

/* u and u' at both ends, for a function of t = (x - a)/(b - a) in BG_FRACTION.
 */
static void
get_ends(bg_node ends[4], bg_problem *problem, bg_node function)
{
    bg_graph *graph = &problem->graph;
    const bg_node t = bg_graph_variable(graph, BG_FRACTION);
    const bg_node slope =
        bg_graph_div(graph, bg_graph_derivative(graph, function, BG_FRACTION),
                     bg_graph_sub(graph, problem->right, problem->left));

    for (int k = 0; k < 4; k++)
        ends[k] = bg_graph_replace(graph, k % 2 ? slope : function, t,
                                   k / 2 ? BG_ONE : BG_ZERO);
}

/* Adds to a polynomial in t the multiple of `shape` that meets a condition, if
   there is one. */
static bg_node
fit(bg_problem *problem, bg_node function, bg_node shape, bg_node condition)
{
    bg_graph *graph = &problem->graph;
    const bg_node x = bg_graph_variable(graph, BG_X);
    const bg_node family =
        bg_graph_add(graph, function, bg_graph_mul(graph, x, shape));
    bg_node ends[4];

    get_ends(ends, problem, family);

    const bg_node root = meet(graph, condition, ends);

    return root == BG_NO_NODE ? function
                              : bg_graph_replace(graph, family, x, root);
}

/* A line through a constant at one end meets one condition by its slope, and a
   parabola that leaves that end alone meets the other. */
slong
bg_sloped_starts(bg_node starts[BG_MOST_STARTS], bg_problem *problem)
{
    bg_graph *graph = &problem->graph;
    const bg_node *conditions = problem->conditions;
    const uint32_t slopes = BG_USES(BG_DUA) | BG_USES(BG_DUB);
    const int first = !bg_graph_uses(graph, conditions[1], slopes);
    const bool fixed = !bg_graph_uses(graph, conditions[first], slopes);
    const bg_node t = bg_graph_variable(graph, BG_FRACTION);
    const bg_node s = first ? bg_graph_sub(graph, BG_ONE, t) : t;
    const bg_node square = bg_graph_mul(graph, s, s);

    /* Equations are often singular at 0: the far levels keep clear of it. */
    bg_node levels[BG_MOST_STARTS] = {BG_ONE, bg_graph_integer(graph, -1),
                                      bg_graph_integer(graph, 100),
                                      bg_graph_integer(graph, -100)};
    slong count = 0;

    if (!bg_graph_uses(graph, conditions[!first], slopes))
        return 0;
    end_values(levels + 4, problem);

    const bg_node position = bg_graph_div(
        graph,
        bg_graph_sub(graph, bg_graph_variable(graph, BG_X), problem->left),
        bg_graph_sub(graph, problem->right, problem->left));

    for (int i = 0; i < (fixed ? 2 : BG_MOST_STARTS); i++)
    {
        bg_node start = fixed ? levels[4 + first]
                              : fit(problem, levels[i], s, conditions[first]);

        start = fit(problem, start, fixed && i == 0 ? s : square,
                    conditions[!first]);
        if (bg_graph_uses(graph, start, BG_USES(BG_FRACTION)))
            count = append_new(starts, count,
                               bg_graph_replace(graph, start, t, position));
    }
    return count;
}
