#include "solve/points.h"

#include "base/limits.h"
#include "expr/eval.h"

static bg_node
segment_end(const bg_problem *problem, slong index)
{
    return index < problem->segment_count ? problem->segments[index].left
                                          : problem->right;
}

bg_status
bg_points_init(bg_context *context, bg_points *points,
               const bg_problem *problem, const char *at, slong count,
               slong prec)
{
    *points = (bg_points){.problem = problem, .count = count, .prec = prec};
    bg_graph_init_copy(&points->graph, &problem->graph);
    points->ends = _arb_vec_init(problem->segment_count + 1);
    for (slong i = 0; i <= problem->segment_count; i++)
        bg_eval_constant(points->ends + i, &points->graph,
                         segment_end(problem, i), prec);
    if (at != NULL)
        return bg_problem_parse_constants(context, &points->nodes,
                                          &points->count, &points->graph,
                                          problem, at, "the list of points");
    if (count < 2 || count > BG_MAX_POINTS)
        return bg_fail(context, BG_BAD_INPUT,
                       "the number of points must lie between 2 and the limit "
                       "of %ld, not %ld",
                       BG_MAX_POINTS, count);
    return BG_OK;
}

void
bg_points_clear(bg_points *points)
{
    bg_graph_clear(&points->graph);
    flint_free(points->nodes);
    _arb_vec_clear(points->ends, points->problem->segment_count + 1);
}

void
bg_points_enclose(arb_t x, const bg_points *points, slong index, slong prec)
{
    const bg_problem *problem = points->problem;
    arb_t right;

    if (points->nodes != NULL)
    {
        bg_eval_constant(x, &points->graph, points->nodes[index], prec);
        return;
    }
    arb_init(right);
    arb_set(x, points->ends);
    arb_set(right, points->ends + problem->segment_count);
    if (prec > points->prec)
    {
        bg_eval_constant(x, &points->graph, problem->left, prec);
        bg_eval_constant(right, &points->graph, problem->right, prec);
    }
    arb_mul_si(x, x, points->count - 1 - index, prec);
    arb_addmul_si(x, right, index, prec);
    arb_div_si(x, x, points->count - 1, prec);
    arb_clear(right);
}

bool
bg_points_rational(fmpq_t x, const bg_points *points, slong index)
{
    const bg_graph *graph = &points->graph;

    if (points->nodes != NULL)
    {
        const fmpq *value = bg_graph_rational(graph, points->nodes[index]);

        if (value != NULL)
            fmpq_set(x, value);
        return value != NULL;
    }

    const fmpq *left = bg_graph_rational(graph, points->problem->left);
    const fmpq *right = bg_graph_rational(graph, points->problem->right);
    fmpq_t weight;

    if ((left == NULL && index < points->count - 1) ||
        (right == NULL && index > 0))
        return false;
    fmpq_init(weight);
    fmpq_zero(x);
    fmpq_set_si(weight, points->count - 1 - index, (ulong) points->count - 1);
    if (left != NULL)
        fmpq_addmul(x, left, weight);
    fmpq_set_si(weight, index, (ulong) points->count - 1);
    if (right != NULL)
        fmpq_addmul(x, right, weight);
    fmpq_clear(weight);
    return true;
}

static bg_node
point_node(bg_points *points, slong index)
{
    const bg_problem *problem = points->problem;
    bg_graph *graph = &points->graph;

    if (points->nodes != NULL)
        return points->nodes[index];
    if (index == 0 || index == points->count - 1)
        return index == 0 ? problem->left : problem->right;

    const bg_node width = bg_graph_sub(graph, problem->right, problem->left);
    const bg_node fraction =
        bg_graph_div(graph, bg_graph_integer(graph, index),
                     bg_graph_integer(graph, points->count - 1));

    return bg_graph_add(graph, problem->left,
                        bg_graph_mul(graph, fraction, width));
}

enum
{
    UNDECIDED = 2
};

/* The sign of the point minus an end, or UNDECIDED if they are written
   differently and no precision tells them apart. */
static int
compare_with_end(bg_points *points, slong index, const arb_t x, slong end)
{
    if (!arb_overlaps(x, points->ends + end))
        return arf_cmp(arb_midref(x), arb_midref(points->ends + end));

    const bg_node point = point_node(points, index);
    const bg_node gap =
        bg_graph_sub(&points->graph, point, segment_end(points->problem, end));
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, &points->graph, gap, points->prec);

    const int sign = arb_sgn_nonzero(value);

    arb_clear(value);
    return sign == 0 && gap != BG_ZERO ? UNDECIDED : sign;
}

slong
bg_points_segment(bg_points *points, slong index, const arb_t x)
{
    slong low = 0, high = points->problem->segment_count - 1;

    if (!arb_is_finite(x) || compare_with_end(points, index, x, 0) < 0 ||
        compare_with_end(points, index, x, high + 1) == 1)
        return BG_OUTSIDE;
    while (low < high)
    {
        const slong middle = (low + high + 1) / 2;
        const int side = compare_with_end(points, index, x, middle);

        if (side == UNDECIDED)
            return BG_WHOLE_INTERVAL;
        if (side >= 0)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}
