/* Panels, and values of an integrand at whatever precision they need. */

#include "bernoulli/quadrature.h"

#include "base/decimal.h"
#include "base/limits.h"
#include "problem/piecewise.h"

static slong
extra_bits(int rung)
{
    return 64 * ((WORD(1) << rung) - 1);
}

int
bg_rung_for_depth(slong depth)
{
    int rung = 0;

    while (extra_bits(rung) + 16 < depth &&
           extra_bits(rung + 1) < BG_MAX_PRECISION)
        rung++;
    return rung;
}

slong
bg_offset_bits(const arb_t centre, const arb_t half)
{
    slong bits;

    if (!arb_is_finite(centre) || arf_is_special(arb_midref(half)) ||
        arf_cmpabs(arb_midref(centre), arb_midref(half)) <= 0)
        return 0;
    bits = arf_abs_bound_lt_2exp_si(arb_midref(centre)) -
           arf_abs_bound_lt_2exp_si(arb_midref(half));
    return FLINT_MIN(bits, BG_MAX_PRECISION);
}

static bg_rung *
get_rung(bg_quadrature *q, int index)
{
    const bg_segment *segment = q->problem->segments + q->segment;
    const bg_span span = {.segment = q->segment};
    slong prec = q->sum->prec + extra_bits(index);
    bg_rung *rung = q->rungs[index];

    if (rung != NULL)
        return rung;
    rung = q->rungs[index] = flint_malloc(sizeof *rung);
    arb_init(rung->ends);
    arb_init(rung->ends + 1);
    arb_init(rung->half);
    bg_span_geometry(rung->ends, rung->half, &span, q->problem, prec);
    prec += bg_offset_bits(rung->ends, rung->half);
    bg_eval_constant(rung->ends, &q->problem->graph, segment->left, prec);
    bg_eval_constant(rung->ends + 1, &q->problem->graph, segment->right, prec);
    bg_frame_init(&rung->frame, &q->tape, prec);
    return rung;
}

void
bg_quadrature_clear_rungs(bg_quadrature *q)
{
    for (int i = 0; i < BG_RUNG_COUNT; i++)
        if (q->rungs[i] != NULL)
        {
            bg_frame_clear(&q->rungs[i]->frame);
            arb_clear(q->rungs[i]->ends);
            arb_clear(q->rungs[i]->ends + 1);
            arb_clear(q->rungs[i]->half);
            flint_free(q->rungs[i]);
        }
}

static bg_panel *
empty_panel(void)
{
    bg_panel *panel = flint_calloc(1, sizeof *panel);

    arb_init(panel->centre);
    bg_inputs_init(&panel->inputs);
    arb_init(panel->range);
    mag_init(panel->size);
    mag_init(panel->noise);
    return panel;
}

bg_panel *
bg_panel_new(const bg_inputs *inputs)
{
    bg_panel *panel = empty_panel();

    panel->touches[0] = panel->touches[1] = true;
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        arb_poly_set(panel->inputs.of + v, inputs->of + v);
    return panel;
}

bg_panel *
bg_panel_copy(const bg_panel *panel)
{
    bg_panel *copy = bg_panel_new(&panel->inputs);

    arb_set(copy->centre, panel->centre);
    copy->depth = panel->depth;
    copy->rung = panel->rung;
    return copy;
}

bg_panel *
bg_panel_half(const bg_quadrature *q, const bg_panel *panel, int side)
{
    bg_panel *part = empty_panel();

    part->depth = panel->depth + 1;
    part->touches[side] = panel->touches[side];
    part->rung = bg_rung_for_depth(part->depth);
    arb_set_si(part->centre, 2 * side - 1);
    arb_mul_2exp_si(part->centre, part->centre, -part->depth);
    arb_add(part->centre, part->centre, panel->centre, ARF_PREC_EXACT);
    bg_inputs_halve(&part->inputs, &panel->inputs, side, q->sum->prec);
    return part;
}

void
bg_panel_free(bg_panel *panel)
{
    arb_clear(panel->centre);
    bg_inputs_clear(&panel->inputs);
    arb_clear(panel->range);
    mag_clear(panel->size);
    mag_clear(panel->noise);
    flint_free(panel);
}

void
bg_panel_geometry(arb_t centre, arb_t half, const bg_quadrature *q,
                  const bg_panel *panel)
{
    arb_set(centre, q->centre);
    arb_addmul(centre, q->half, panel->centre, 2 * q->sum->prec);
    arb_mul_2exp_si(half, q->half, -panel->depth);
}

/* Measures from the nearer end, so that x keeps all its bits near an end 0. */
static void
get_x(arb_t x, const bg_rung *rung, const bg_panel *panel, const arb_t point)
{
    int side;

    arb_mul_2exp_si(x, point, -panel->depth);
    arb_add(x, x, panel->centre, ARF_PREC_EXACT);
    side = arf_sgn(arb_midref(x)) > 0;
    arb_sub_si(x, x, 2 * side - 1, rung->frame.prec);
    arb_mul(x, x, rung->half, rung->frame.prec);
    arb_add(x, x, rung->ends + side, rung->frame.prec);
}

bg_frame *
bg_panel_frame(bg_quadrature *q, bg_panel *panel)
{
    bg_rung *rung = get_rung(q, panel->rung);
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    get_x(centre, rung, panel, half);
    arb_mul_2exp_si(half, rung->half, -panel->depth);
    bg_inputs_set_interval(&panel->inputs, centre, half);
    arb_clear(centre);
    arb_clear(half);
    return &rung->frame;
}

static arb_srcptr
evaluate(bg_rung *rung, const bg_panel *panel, const arb_t point)
{
    bg_frame *frame = &rung->frame;

    get_x(frame->variables + BG_X, rung, panel, point);
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
        if ((frame->tape->uses & BG_USES(v)) != 0)
            bg_model_eval(frame->variables + v, panel->inputs.of + v, point,
                          frame->prec);
    bg_frame_eval(frame);
    return bg_frame_output(frame, 0);
}

int
bg_panel_sample(arb_t value, bg_quadrature *q, const bg_panel *panel,
                const arb_t point, slong depth, const mag_t allowance)
{
    const int top = bg_rung_for_depth(8 * depth + 2 * q->prec + 1000);
    int rung = panel->rung;
    mag_t halved;

    mag_init(halved);
    arb_set(value, evaluate(get_rung(q, rung), panel, point));
    for (; rung < top && !bg_interrupted(q->context); rung++)
    {
        const bool finite = arb_is_finite(value);
        arb_srcptr better;

        if (finite && (mag_cmp(arb_radref(value), allowance) <= 0 ||
                       arb_rel_accuracy_bits(value) >= q->prec))
            break;
        better = evaluate(get_rung(q, rung + 1), panel, point);
        mag_mul_2exp_si(halved, arb_radref(value), -1);
        if (finite && (!arb_is_finite(better) ||
                       mag_cmp(arb_radref(better), halved) > 0))
            break;
        arb_set(value, better);
    }
    mag_clear(halved);
    return rung;
}

bool
bg_value_is_usable(const arb_t value)
{
    return arb_is_finite(value) &&
           arf_cmpabs_2exp_si(arb_midref(value), BG_MAX_EXPONENT) < 0 &&
           mag_cmp_2exp_si(arb_radref(value), BG_MAX_EXPONENT) < 0;
}

bg_status
bg_panel_fail(bg_quadrature *q, const bg_panel *panel, const arb_t point,
              bg_status status, const char *fault, const char *advice)
{
    const bg_status interrupted = bg_checkpoint(q->context, NULL, 0);
    char *place;
    arb_t x;

    if (interrupted != BG_OK)
        return interrupted;
    arb_init(x);
    get_x(x, get_rung(q, 0), panel, point);
    if (arb_contains_zero(x))
        arb_zero(x);
    place = bg_decimal_rough(x);
    bg_set_message(q->context, "the equation %s %s = %s%s", fault,
                   q->problem->variable_name, place, advice);
    flint_free(place);
    arb_clear(x);
    return status;
}
