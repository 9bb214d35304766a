/* Zeros are isolated by bisection: on each part, ball arithmetic shows that
   the function is nonzero or that it is monotone. */

#include "problem/zeros.h"

#include "base/decimal.h"
#include "base/limits.h"
#include "expr/expansion.h"

enum
{
    /* In halvings: the first depth of a search, and how far below a feature
       a cluster must lie. */
    FIRST_DEPTH = 160,
    CLEARANCE = 48,
    MOST_VISITS = 400000,
    RECOGNITION_BITS = 192
};

typedef struct
{
    bg_context *context;
    bg_problem *problem;
    bg_node function, ends[2];
    bg_frame frame; /* of the function and its derivative */
    arb_ptr end_balls;
    bg_node_list *zeros;
    slong visits, count;
    slong deepest, prec;
    slong needed;  /* the depth at which no cluster so far can hide a zero */
    bool counting; /* a first pass, which is far cheaper */
} isolation;

static void
keep_if_inside(isolation *work, bg_node zero)
{
    if (bg_compare_constants(work->problem, work->ends[0], zero) < 0 &&
        bg_compare_constants(work->problem, zero, work->ends[1]) < 0)
        bg_node_list_append(work->zeros, zero);
}

static bg_node
dyadic_node(bg_graph *graph, const arf_t x)
{
    fmpq_t value;

    fmpq_init(value);
    arf_get_fmpq(value, x);

    const bg_node node = bg_graph_number(graph, value);

    fmpq_clear(value);
    return node;
}

/* The simplest rational multiple of `unit` in the ball. */
static bg_node
simplest_multiple(bg_graph *graph, const arb_t ball, bg_node unit, slong prec)
{
    fmpq *bounds = _fmpq_vec_init(3);
    arb_t ratio;
    arf_t end;

    arb_init(ratio);
    arf_init(end);
    bg_eval_constant(ratio, graph, unit, prec);
    arb_div(ratio, ball, ratio, prec);
    arb_get_lbound_arf(end, ratio, prec);
    arf_get_fmpq(bounds, end);
    arb_get_ubound_arf(end, ratio, prec);
    arf_get_fmpq(bounds + 1, end);
    if (!arb_contains_zero(ratio))
        fmpq_simplest_between(bounds + 2, bounds, bounds + 1);

    const bg_node node =
        bg_graph_mul(graph, bg_graph_number(graph, bounds + 2), unit);

    _fmpq_vec_clear(bounds, 3);
    arb_clear(ratio);
    arf_clear(end);
    return node;
}

/* A point of the ball with a name, at which the function is exactly zero; or
   BG_NO_NODE. */
static bg_node
recognise(isolation *work, const arb_t ball)
{
    bg_graph *graph = &work->problem->graph;
    const bg_node candidates[] = {
        work->ends[0], work->ends[1],
        simplest_multiple(graph, ball, BG_ONE, work->prec),
        simplest_multiple(graph, ball, bg_graph_pi(graph), work->prec)};
    bg_node found = BG_NO_NODE;
    arb_t value;

    arb_init(value);
    for (int i = 0; i < 4 && found == BG_NO_NODE; i++)
    {
        bg_eval_constant(value, graph, candidates[i], work->prec);
        if (arb_contains(ball, value) &&
            bg_vanishes_at(graph, work->function, candidates[i]))
            found = candidates[i];
    }
    arb_clear(value);
    return found;
}

/* The function is monotone between `low` and `high`, and changes sign. */
static void
keep_simple_zero(isolation *work, const arf_t low, const arf_t high)
{
    bg_graph *graph = &work->problem->graph;
    const bg_node from = dyadic_node(graph, low),
                  to = dyadic_node(graph, high);
    const bg_node root = bg_graph_root(graph, work->function, from, to);
    arb_t ball, bracket;

    arb_init(ball);
    arb_init(bracket);
    bg_eval_constant(ball, graph, root, RECOGNITION_BITS);
    arb_set_interval_arf(bracket, low, high, work->prec);
    mag_mul_2exp_si(arb_radref(bracket), arb_radref(bracket),
                    -RECOGNITION_BITS / 2);
    arb_add_error_mag(ball, arb_radref(bracket));

    /* The bracket holds no other zero that the name could mean. */
    arb_set_arf(bracket, low);

    bool inside = arb_lt(bracket, ball);

    arb_set_arf(bracket, high);
    inside = inside && arb_lt(ball, bracket);

    const bg_node named = inside ? recognise(work, ball) : BG_NO_NODE;

    keep_if_inside(work, named != BG_NO_NODE ? named : root);
    arb_clear(ball);
    arb_clear(bracket);
}

static int
sign_at(isolation *work, const arf_t x)
{
    arb_set_arf(work->frame.variables + BG_X, x);
    bg_frame_eval(&work->frame);
    return arb_sgn_nonzero(bg_frame_output(&work->frame, 0));
}

/* The depth, in bits of x, from which the function keeps its sign on
   either side of a point. */
static double
depth_of_sign(const isolation *work, bg_node point)
{
    const slong prec = bg_expansion_precision(work->frame.tape, point);
    bg_expansion *x =
        bg_expansions_new(BG_VARIABLE_COUNT, 2L * BG_LEAST_ROOM, prec);
    bg_expansion *f = x + BG_U; /* and its derivative */
    double depth = 0;

    for (int direction = -1; direction <= 1; direction += 2)
    {
        bg_expansion_set_point(x, &work->problem->graph, point, direction);
        bg_expand(f, work->frame.tape, x);
        if (f->known)
            depth = fmax(depth, fmax(f->depth, bg_powers_onset(&f->sum)));
    }
    bg_expansions_free(x, BG_VARIABLE_COUNT);
    return depth;
}

/* Raises the depth that is needed, where a cluster might yet come apart. Its
   zeros lie no closer than the square of the finest number that goes into the
   function there, unless its expansion at a point with a name says so. */
static void
measure_cluster(isolation *work, const arb_t part)
{
    arb_ptr near = work->frame.variables + BG_X;

    arb_set(near, part);
    mag_mul_2exp_si(arb_radref(near), arb_radref(near), 8);

    bg_node named = recognise(work, near);

    for (int side = 0; side < 2; side++)
        if (arb_overlaps(near, work->end_balls + side))
            named = work->ends[side];
    bg_frame_eval(&work->frame);

    /* The parts' widths tell the interval's length. */
    const double length =
        mag_get_d_log2_approx(arb_radref(part)) + (double) work->deepest;
    const double depth = named != BG_NO_NODE
                             ? depth_of_sign(work, named)
                             : 2 * (double) bg_frame_detail(&work->frame);

    work->needed =
        FLINT_MAX(work->needed, (slong) fmin(depth + length + CLEARANCE,
                                             BG_FINEST_DETAIL + 1));
}

/* A part too short to split: a multiple zero, a pole, or the edge of the
   function's domain. */
static bg_status
settle_cluster(isolation *work, const arb_t part, bool changes)
{
    bg_node_list *zeros = work->zeros;
    arb_t near;

    arb_init(near);
    arb_set(near, part);
    mag_mul_2exp_si(arb_radref(near), arb_radref(near), 8);

    const bg_node named = recognise(work, near);
    const bool at_end = arb_overlaps(near, work->end_balls) ||
                        arb_overlaps(near, work->end_balls + 1);

    arb_clear(near);
    work->problem->unproven = "the argument of a kink or jump has a multiple "
                              "zero or a singularity";
    if (named != BG_NO_NODE &&
        (zeros->count == 0 || zeros->nodes[zeros->count - 1] != named))
        keep_if_inside(work, named);
    if (named != BG_NO_NODE || at_end || !changes)
        return BG_OK;

    char *place = bg_decimal_rough(part);

    bg_set_message(work->context,
                   "cannot locate the kink or jump near %s = %s, where its "
                   "argument has a multiple zero or a pole; name the point "
                   "in `breaks`",
                   work->problem->variable_name, place);
    flint_free(place);
    return BG_BAD_INPUT;
}

static bg_status
isolate(isolation *work, const arf_t low, const arf_t high, int depth)
{
    arb_ptr part = work->frame.variables + BG_X;

    if (work->count > BG_MAX_SEGMENTS)
        return bg_fail(
            work->context, BG_BAD_INPUT,
            "the equation has more than the limit of %ld kinks and jumps",
            BG_MAX_SEGMENTS);
    if (++work->visits > MOST_VISITS)
        return bg_fail(work->context, BG_BAD_INPUT,
                       "cannot locate the kinks and jumps: the argument of "
                       "one is not real, or has too many zeros");
    arb_set_interval_arf(part, low, high, work->prec);
    if (arb_lt(part, work->end_balls) || arb_gt(part, work->end_balls + 1))
        return BG_OK;
    bg_frame_eval(&work->frame);
    if (arb_sgn_nonzero(bg_frame_output(&work->frame, 0)) != 0)
        return BG_OK;

    const bool monotone =
        arb_is_finite(bg_frame_output(&work->frame, 0)) &&
        arb_sgn_nonzero(bg_frame_output(&work->frame, 1)) != 0;
    const int signs = monotone || depth == work->deepest
                          ? sign_at(work, low) * sign_at(work, high)
                          : 0;
    bg_status status = bg_checkpoint(work->context, NULL, 0);
    arb_t cut;

    arb_init(cut);
    arb_set_interval_arf(cut, low, high, work->prec);

    const bool simple = monotone && signs < 0;
    const bool cluster = depth == work->deepest && !(monotone && signs > 0);

    if (work->counting && cluster)
        measure_cluster(work, cut);
    if (work->counting && (simple || cluster))
        work->count++;
    else if (simple)
        keep_simple_zero(work, low, high);
    else if (cluster)
        status = settle_cluster(work, cut, signs < 0);
    else if (status == BG_OK && signs == 0)
    {
        /* An uneven cut keeps clear of the round numbers where zeros lie. */
        arf_ptr middle = arb_midref(cut);

        arf_sub(middle, high, low, work->prec, ARF_RND_NEAR);
        arf_mul_ui(middle, middle, 127, work->prec, ARF_RND_NEAR);
        arf_mul_2exp_si(middle, middle, -8);
        arf_add(middle, middle, low, work->prec, ARF_RND_NEAR);
        status = isolate(work, low, middle, depth + 1);
        if (status == BG_OK)
            status = isolate(work, middle, high, depth + 1);
    }
    arb_clear(cut);
    return status;
}

/* Keeps the zeros only if the depth proves enough. */
static bg_status
isolate_to_depth(isolation *work)
{
    bg_graph *graph = &work->problem->graph;
    const bg_node outputs[] = {
        work->function, bg_graph_derivative(graph, work->function, BG_X)};
    bg_tape tape;
    arb_t whole;
    arf_t low, high;

    arb_init(whole);
    arf_init(low);
    arf_init(high);
    work->prec = 3 * work->deepest + 64;
    work->visits = work->count = work->needed = 0;
    work->end_balls = _arb_vec_init(2);
    for (int side = 0; side < 2; side++)
        bg_eval_constant(work->end_balls + side, graph, work->ends[side],
                         work->prec);

    /* A little more than the interval, so that a zero at an end is inside. */
    arb_union(whole, work->end_balls, work->end_balls + 1, work->prec);
    mag_mul_ui(arb_radref(whole), arb_radref(whole), 1031);
    mag_mul_2exp_si(arb_radref(whole), arb_radref(whole), -10);
    arb_get_interval_arf(low, high, whole, work->prec);
    bg_tape_init(&tape, graph, outputs, 2);
    bg_frame_init(&work->frame, &tape, work->prec);

    work->counting = true;

    bg_status status = isolate(work, low, high, 0);

    work->counting = false;
    work->visits = 0;
    if (status == BG_OK && work->needed <= work->deepest)
        status = isolate(work, low, high, 0);

    bg_frame_clear(&work->frame);
    bg_tape_clear(&tape);
    _arb_vec_clear(work->end_balls, 2);
    arb_clear(whole);
    arf_clear(low);
    arf_clear(high);
    return status;
}

static bg_status
isolate_all(isolation *work)
{
    for (work->deepest = FIRST_DEPTH;;)
    {
        const bg_status status = isolate_to_depth(work);

        if (status != BG_OK || work->needed <= work->deepest)
            return status;
        if (work->deepest == BG_FINEST_DETAIL)
            return bg_fail(work->context, BG_BAD_INPUT,
                           "cannot tell the kinks and jumps apart: two may "
                           "lie closer than 2^-%d of the interval",
                           BG_FINEST_DETAIL);
        work->deepest = FLINT_MIN(2 * work->deepest, BG_FINEST_DETAIL);
    }
}

/* A function with the same zeros, and if possible only simple ones. */
static bg_node
simplify(bg_graph *graph, bg_node function)
{
    fmpq_poly_t polynomial, common;

    fmpq_poly_init(polynomial);
    fmpq_poly_init(common);
    function = bg_graph_multiple(graph, function).core;
    if (bg_graph_get_polynomial(polynomial, graph, function))
    {
        fmpq_poly_derivative(common, polynomial);
        fmpq_poly_gcd(common, polynomial, common);
        if (!fmpq_poly_is_zero(common))
            fmpq_poly_div(polynomial, polynomial, common);
        fmpq_poly_make_monic(polynomial, polynomial);
        function = bg_graph_polynomial(graph, polynomial,
                                       bg_graph_variable(graph, BG_X));
    }
    fmpq_poly_clear(polynomial);
    fmpq_poly_clear(common);
    return function;
}

bg_status
bg_find_zeros(bg_context *context, bg_node_list *zeros, bg_problem *problem,
              bg_node function, bg_node left, bg_node right)
{
    bg_graph *graph = &problem->graph;
    isolation work = {.context = context,
                      .problem = problem,
                      .function = simplify(graph, function),
                      .ends = {left, right},
                      .zeros = zeros};
    const bg_node slope = bg_graph_derivative(graph, work.function, BG_X);

    if (slope == BG_ZERO)
        return BG_OK;
    if (bg_graph_uses(graph, slope, BG_USES_VARIABLES) ||
        bg_constant_sign(graph, slope) == 0)
        return isolate_all(&work);

    /* A constant slope need not reach as far as x = 0. */
    const bg_node offset = bg_value_at(graph, work.function, BG_ZERO);

    if (offset != BG_ZERO && bg_constant_sign(graph, offset) == 0)
        return isolate_all(&work);
    keep_if_inside(
        &work,
        bg_graph_div(graph, offset, bg_graph_unary(graph, BG_OP_NEG, slope)));
    return BG_OK;
}
