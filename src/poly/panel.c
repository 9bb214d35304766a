#include "poly/panel.h"

#include "base/limits.h"

void
bg_dyadic_geometry(arb_t centre, arb_t half, const bg_dyadic *place,
                   slong prec)
{
    const slong wanted = prec + place->depth + 4;
    slong working = wanted + 8;
    arb_t left;
    fmpz_t odd;

    arb_init(left);
    fmpz_init(odd);

    /* Ends that are close together cancel. */
    for (int attempt = 0; attempt < 12; attempt++, working *= 2)
    {
        bg_eval_constant(left, place->graph, place->ends[0], working);
        bg_eval_constant(half, place->graph, place->ends[1], working);
        arb_sub(half, half, left, working);
        if (arb_rel_accuracy_bits(half) >= wanted)
            break;
    }
    arb_mul_2exp_si(half, half, -place->depth - 1);
    fmpz_mul_2exp(odd, place->index, 1);
    fmpz_add_ui(odd, odd, 1);
    arb_mul_fmpz(centre, half, odd, working);

    /* A short interval far from 0 needs more bits in its centre. */
    if (arb_is_finite(left) && arb_is_finite(half) && arb_is_nonzero(left) &&
        arb_is_nonzero(half))
    {
        const slong excess = arf_abs_bound_lt_2exp_si(arb_midref(left)) -
                             arf_abs_bound_lt_2exp_si(arb_midref(half));

        working = FLINT_MAX(working, prec + excess + 8);
    }
    arb_add(centre, centre, left, working);
    arb_clear(left);
    fmpz_clear(odd);
}

static void
init_empty(bg_panel *panel, const bg_dyadic *place, slong prec)
{
    *panel = (bg_panel){.place = *place, .prec = prec};
    fmpz_init_set(panel->place.index, place->index);
    arb_init(panel->centre);
    arb_init(panel->half);
    bg_inputs_init(&panel->inputs);
}

static void
locate(bg_panel *panel)
{
    bg_dyadic_geometry(panel->centre, panel->half, &panel->place, panel->prec);
    bg_inputs_set_interval(&panel->inputs, panel->centre, panel->half);
}

void
bg_panel_init(bg_panel *panel, const bg_dyadic *place, slong prec)
{
    BG_ASSERT(fmpz_sgn(place->index) >= 0 &&
              (slong) fmpz_bits(place->index) <= place->depth);
    init_empty(panel, place, prec);
    locate(panel);
}

void
bg_panel_init_copy(bg_panel *copy, const bg_panel *panel)
{
    init_empty(copy, &panel->place, panel->prec);
    arb_set(copy->centre, panel->centre);
    arb_set(copy->half, panel->half);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        arb_poly_set(copy->inputs.of + v, panel->inputs.of + v);
}

void
bg_panel_init_half(bg_panel *part, const bg_panel *panel, int side, slong prec)
{
    init_empty(part, &panel->place, prec);
    part->place.depth++;
    fmpz_mul_2exp(part->place.index, part->place.index, 1);
    fmpz_add_ui(part->place.index, part->place.index, (ulong) side);
    bg_inputs_halve(&part->inputs, &panel->inputs, side, prec);
    arb_mul_2exp_si(part->half, panel->half, -1);
    (side ? arb_add : arb_sub)(part->centre, panel->centre, part->half, prec);
}

void
bg_panel_clear(bg_panel *panel)
{
    fmpz_clear(panel->place.index);
    arb_clear(panel->centre);
    arb_clear(panel->half);
    bg_inputs_clear(&panel->inputs);
}

slong
bg_excess_bits(const mag_t a, const mag_t b)
{
    fmpz_t excess;
    slong bits;

    if (mag_is_special(a) || mag_is_special(b) || mag_cmp(a, b) <= 0)
        return 0;
    fmpz_init(excess);
    fmpz_sub(excess, MAG_EXPREF(a), MAG_EXPREF(b));
    bits = fmpz_cmp_si(excess, BG_MAX_PRECISION) < 0 ? fmpz_get_si(excess) + 1
                                                     : BG_MAX_PRECISION;
    fmpz_clear(excess);
    return bits;
}

slong
bg_panel_offset_bits(const bg_panel *panel)
{
    mag_t centre, half;
    slong excess;

    mag_init(centre);
    mag_init(half);
    arb_get_mag(centre, panel->centre);
    arb_get_mag(half, panel->half);
    excess = bg_excess_bits(centre, half);
    mag_clear(centre);
    mag_clear(half);
    return excess;
}

bool
bg_panel_touches(const bg_panel *panel, int end)
{
    fmpz_t edge;
    bool touches;

    fmpz_init(edge);
    fmpz_add_ui(edge, panel->place.index, (ulong) end);
    touches = end == 0 ? fmpz_is_zero(edge)
                       : (slong) fmpz_bits(edge) > panel->place.depth;
    fmpz_clear(edge);
    return touches;
}

void
bg_panel_set_point(bg_frame *frame, const bg_panel *panel, const arb_t t)
{
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if (v == BG_X || (frame->tape->uses & BG_USES(v)) != 0)
            bg_model_eval(frame->variables + v, panel->inputs.of + v, t,
                          frame->prec);
}

void
bg_panel_set_ranges(bg_frame *frame, const bg_panel *panel)
{
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        bg_model_range(frame->variables + v, panel->inputs.of + v);
}

void
bg_panel_set_inner_ranges(bg_frame *frame, const bg_panel *panel)
{
    arb_ptr x = frame->variables + BG_X;
    arb_t reach;

    arb_init(reach);
    arb_get_mag(arb_radref(reach), panel->half);
    arf_set_mag(arb_midref(reach), arb_radref(reach));
    bg_panel_set_ranges(frame, panel);
    for (int end = 0; end < 2; end++)
        if (bg_panel_touches(panel, end))
        {
            bg_eval_constant(x, panel->place.graph, panel->place.ends[end],
                             frame->prec);
            (end == 0 ? arb_add : arb_sub)(x, x, reach,
                                           frame->prec + MAG_BITS);
        }
    arb_clear(reach);
}

bool
bg_frame_eval_finite(bg_frame *frame)
{
    bool finite = true;

    bg_frame_eval(frame);
    for (slong i = 0; i < frame->tape->output_count; i++)
        finite = finite && arb_is_finite(bg_frame_output(frame, i));
    return finite;
}

/* Halving makes the last entries small. Those that add less than a 64th to a
   model's radius go, so that short panels have short models. */
static void
trim_inputs(bg_inputs *inputs)
{
    mag_t noise;

    mag_init(noise);
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
    {
        bg_model_radius(noise, inputs->of + v);
        mag_mul_2exp_si(noise, noise, -6);
        bg_model_trim(inputs->of + v, noise);
    }
    mag_clear(noise);
}

bg_coverage
bg_panel_cover(const bg_panel *panel, slong halvings, bg_panel_visitor visit,
               void *data)
{
    bg_coverage coverage = visit(data, panel);

    if (coverage != BG_NEEDS_HALVING || halvings <= 0)
        return coverage;
    coverage = BG_COVERED;
    for (int side = 0; side < 2 && coverage == BG_COVERED; side++)
    {
        bg_panel part;

        bg_panel_init_half(&part, panel, side, panel->prec);
        trim_inputs(&part.inputs);
        locate(&part);
        coverage = bg_panel_cover(&part, halvings - 1, visit, data);
        bg_panel_clear(&part);
    }
    return coverage;
}
