#include "problem/germ.h"

enum
{
    /* Trial functions are tried this many halvings into the segment. */
    TRIAL_DEPTH = 10
};

static void
find_condition(bg_germ *germ, bg_problem *problem, int side)
{
    bg_graph *graph = &problem->graph;
    const bg_variable value = side ? BG_UB : BG_UA, slope = value + 1;

    for (int i = 0; i < 2; i++)
    {
        const bg_node condition = problem->conditions[i];
        const bg_node by_value = bg_graph_derivative(graph, condition, value);
        const bg_node by_slope = bg_graph_derivative(graph, condition, slope);
        const bg_node zeros[2] = {BG_ZERO, BG_ZERO};

        if (bg_graph_uses(graph, condition,
                          (BG_USES_VARIABLES | BG_USES_JUMP) &
                              ~(BG_USES(value) | BG_USES(slope))) ||
            bg_graph_uses(graph, by_value, BG_USES_VARIABLES) ||
            bg_graph_uses(graph, by_slope, BG_USES_VARIABLES))
            continue;
        germ->value = by_value;
        germ->slope = by_slope;
        germ->offset = bg_graph_substitute(graph, condition, value, zeros, 2);
    }
}

void
bg_germ_init(bg_germ *germ, bg_problem *problem, slong segment, int side,
             const bg_node *outputs, slong count)
{
    bg_graph *graph = &problem->graph;
    const bg_segment *own = problem->segments + segment;
    bg_tape constants;

    *germ = (bg_germ){.point = side ? own->right : own->left,
                      .length = bg_graph_sub(graph, own->right, own->left),
                      .direction = side ? -1 : 1};
    if (segment == side * (problem->segment_count - 1))
        find_condition(germ, problem, side);
    bg_tape_init(&germ->tape, graph, outputs, count);
    bg_tape_init(&constants, graph,
                 (bg_node[]){germ->value, germ->slope, germ->offset}, 3);
    germ->prec = FLINT_MAX(bg_expansion_precision(&germ->tape, germ->point),
                           bg_expansion_precision(&constants, germ->length));
    bg_tape_clear(&constants);
}

void
bg_germ_clear(bg_germ *germ)
{
    bg_tape_clear(&germ->tape);
}

bool
bg_germ_is_finite(const bg_germ *germ, bg_germ_place where)
{
    const bg_graph *graph = germ->tape.graph;
    const slong prec = germ->prec / 2;
    bool finite = true;
    bg_frame frame;
    arb_t step, change;

    arb_init(step);
    arb_init(change);
    bg_frame_init(&frame, &germ->tape, prec);

    arb_ptr x = frame.variables + BG_X, u = x + BG_U, du = x + BG_DU;

    bg_eval_constant(step, graph, germ->length, prec);
    arb_mul_si(step, step, germ->direction, prec);
    arb_mul_2exp_si(step, step,
                    where == BG_INSIDE_SEGMENT ? -TRIAL_DEPTH : -prec / 2);
    if (where == BG_AT_POINT)
        arb_zero(step);
    else if (where == BG_ABOUT_POINT)
    {
        arb_get_mag(arb_radref(step), step);
        arf_zero(arb_midref(step));
    }
    bg_eval_constant(x, graph, germ->point, prec);
    bg_eval_constant(u, graph, germ->u, prec);
    bg_eval_constant(du, graph, germ->du, prec);
    arb_add(x, x, step, prec);
    arb_addmul(u, du, step, prec);
    arb_mul_si(change, step, germ->direction, prec);
    arb_add(du, du, change, prec);
    bg_frame_eval(&frame);
    for (slong i = 0; i < germ->tape.output_count; i++)
        finite = finite && arb_is_finite(bg_frame_output(&frame, i));
    bg_frame_clear(&frame);
    arb_clear(step);
    arb_clear(change);
    return finite;
}

bool
bg_germ_try(bg_germ *germ, bg_graph *graph, bg_node u, bg_node du)
{
    const bool natural = germ->slope != BG_ZERO;

    germ->u = u;
    germ->du = du;
    if (natural || germ->value != BG_ZERO)
    {
        bg_node rest = natural ? bg_graph_mul(graph, germ->value, u) : BG_ZERO;

        rest = bg_graph_add(graph, rest, germ->offset);
        rest = bg_graph_sub(graph, BG_ZERO, rest);
        *(natural ? &germ->du : &germ->u) =
            bg_graph_div(graph, rest, natural ? germ->slope : germ->value);
    }
    return bg_germ_is_finite(germ, BG_INSIDE_SEGMENT);
}

bool
bg_germ_next_trial(bg_germ *germ, bg_graph *graph, int *next)
{
    /* Values and slopes, in 1009ths: no round number that a problem names. */
    static const slong trials[][2] = {
        {623, 311},   {1633, -419}, {277, 853},       {811, -1277},
        {-623, -311}, {-277, 853},  {623471, 311207}, {917303, -419377}};

    while (*next < (int) (sizeof trials / sizeof *trials))
    {
        const bg_node unit = bg_graph_integer(graph, 1009);
        const slong *trial = trials[(*next)++];
        const bg_node u =
            bg_graph_div(graph, bg_graph_integer(graph, trial[0]), unit);
        const bg_node du =
            bg_graph_div(graph, bg_graph_integer(graph, trial[1]), unit);

        if (bg_germ_try(germ, graph, u, du))
            return true;
    }
    return false;
}

void
bg_germ_expand(bg_expansion *outputs, const bg_germ *germ)
{
    const bg_graph *graph = germ->tape.graph;
    bg_expansion *v = bg_expansions_new(BG_VARIABLE_COUNT, outputs->sum.room,
                                        outputs->sum.prec);
    bg_expansion *rise = v + BG_SPARE;

    bg_expansion_set_point(v + BG_X, graph, germ->point, germ->direction);
    bg_expansion_set_point(v + BG_U, graph, germ->u, 0);
    bg_expansion_set_point(v + BG_DU, graph, germ->du, 0);
    bg_expansion_set_d(rise, germ->direction, 1);
    bg_expansion_mul(rise, rise, v + BG_DU);
    bg_expansion_add(v + BG_U, v + BG_U, rise, 1);

    /* A slope of 0 at the point is not 0 beside it. */
    if (germ->u != BG_ZERO && germ->du == BG_ZERO)
        bg_expansion_set_d(v + BG_DU, 1, 1);
    bg_expand(outputs, &germ->tape, v);
    bg_expansions_free(v, BG_VARIABLE_COUNT);
}
