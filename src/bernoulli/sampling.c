/* Values of an integrand at whatever precision they need. */

#include "bernoulli/quadrature.h"

#include "base/decimal.h"
#include "base/limits.h"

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

static bg_rung *
get_rung(bg_quadrature *q, int index)
{
    const bg_dyadic *segment = &q->root->place;
    const slong prec = q->sum->prec + extra_bits(index);
    bg_rung *rung = q->rungs[index];

    if (rung != NULL)
        return rung;
    rung = q->rungs[index] = flint_malloc(sizeof *rung);
    bg_frame_init(&rung->frame, &q->tape,
                  prec + bg_panel_offset_bits(q->root));
    arb_init(rung->ends);
    arb_init(rung->ends + 1);
    arb_init(rung->half);
    bg_dyadic_geometry(rung->ends, rung->half, segment, prec);
    for (int side = 0; side < 2; side++)
        bg_eval_constant(rung->ends + side, segment->graph,
                         segment->ends[side], rung->frame.prec);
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

void
bg_quadrature_place(arb_t s, const bg_panel *panel, const arb_t point)
{
    arb_add_ui(s, point, 1, ARF_PREC_EXACT);
    arb_mul_2exp_si(s, s, -1);
    arb_add_fmpz(s, s, panel->place.index, ARF_PREC_EXACT);
    arb_mul_2exp_si(s, s, 1 - panel->place.depth);
    arb_sub_ui(s, s, 1, ARF_PREC_EXACT);
}

void
bg_quadrature_geometry(arb_t centre, arb_t half, const bg_quadrature *q,
                       const bg_panel *panel)
{
    arb_zero(half);
    bg_quadrature_place(half, panel, half);
    arb_set(centre, q->centre);
    arb_addmul(centre, q->half, half, 2 * q->sum->prec);
    arb_mul_2exp_si(half, q->half, -panel->place.depth);
}

/* Measures from the nearer end, so that x keeps all its bits near an end 0. */
static void
get_x(arb_t x, const bg_rung *rung, const bg_panel *panel, const arb_t point)
{
    int side;

    bg_quadrature_place(x, panel, point);
    side = arf_sgn(arb_midref(x)) > 0;
    arb_sub_si(x, x, 2 * side - 1, rung->frame.prec);
    arb_mul(x, x, rung->half, rung->frame.prec);
    arb_add(x, x, rung->ends + side, rung->frame.prec);
}

bg_frame *
bg_quadrature_frame(bg_quadrature *q, bg_panel *panel, int index)
{
    bg_rung *rung = get_rung(q, index);

    arb_zero(panel->centre);
    get_x(panel->centre, rung, panel, panel->centre);
    arb_mul_2exp_si(panel->half, rung->half, -panel->place.depth);
    bg_inputs_set_interval(&panel->inputs, panel->centre, panel->half);
    return &rung->frame;
}

static arb_srcptr
evaluate(bg_rung *rung, const bg_panel *panel, const arb_t point)
{
    bg_frame *frame = &rung->frame;

    if ((frame->tape->uses & BG_KNOWN_VARIABLES) != 0)
        bg_panel_set_point(frame, panel, point);
    get_x(frame->variables + BG_X, rung, panel, point);
    bg_frame_eval(frame);
    return bg_frame_output(frame, 0);
}

int
bg_quadrature_sample(arb_t value, bg_quadrature *q, const bg_panel *panel,
                     const arb_t point, int rung, slong depth,
                     const mag_t allowance)
{
    const int top = bg_rung_for_depth(8 * depth + 2 * q->prec + 1000);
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
bg_quadrature_fail(bg_quadrature *q, const bg_panel *panel, const arb_t point,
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
