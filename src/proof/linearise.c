#include "proof/linearise.h"

#include "proof/links.h"

enum
{
    MAX_HALVINGS = 200
};

typedef struct
{
    bg_linker linker;
    const bg_claim *claim;
    const bg_compiled_segment *tapes; /* of the current piece */
    mag_srcptr tube;
    arb_ptr place;
    mag_t largest_inverse_lead; /* on the current piece */
} builder;

/* The errors in p and q that change P and Q by 2^-accuracy. */
static void
set_tolerances(mag_ptr tolerances, const arb_t half, slong accuracy)
{
    mag_t size;

    mag_init(size);
    arb_get_mag(size, half);
    mag_inv(size, size);
    mag_mul_2exp_si(tolerances + BG_COEFFICIENT_P, size, -accuracy);
    mag_mul(tolerances + BG_COEFFICIENT_Q, tolerances + BG_COEFFICIENT_P,
            size);
    mag_inf(tolerances + BG_INVERSE_LEAD);
    mag_inf(tolerances + BG_REST);
    mag_inf(tolerances + BG_DOMAIN);
    mag_clear(size);
}

/* Constant models, for a panel so short that a kink in it does no harm. */
static bool
compose_roughly(arb_poly_struct *models, bg_frame *frame,
                const bg_panel *panel, const builder *b)
{
    const slong depth =
        bg_linker_accuracy(&b->linker, panel->half) - b->linker.bits;
    mag_t change;
    bool narrow;

    bg_panel_set_inner_ranges(frame, panel);
    narrow = bg_frame_eval_finite(frame);
    for (slong i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
        arb_poly_set_arb(models + i, bg_frame_output(frame, i));

    /* What the doubt in p and q could do over the whole interval. */
    mag_init(change);
    mag_mul(change, arb_radref(bg_frame_output(frame, BG_COEFFICIENT_Q)),
            b->claim->half_length);
    mag_add(change, change,
            arb_radref(bg_frame_output(frame, BG_COEFFICIENT_P)));
    mag_mul(change, change, b->claim->half_length);
    narrow =
        narrow && mag_cmp_2exp_si(change, depth - b->linker.bits / 2) <= 0;
    mag_clear(change);
    return narrow;
}

static bool
compose(arb_poly_struct *models, const builder *b, const bg_panel *panel)
{
    const slong accuracy = bg_linker_accuracy(&b->linker, panel->half);
    mag_ptr tolerances = _mag_vec_init(BG_LINEARISATION_OUTPUTS);
    bg_frame frame;
    bool composed;

    bg_frame_init(&frame, &b->tapes->linearisation,
                  panel->prec + bg_panel_offset_bits(panel));
    set_tolerances(tolerances, panel->half, accuracy);
    composed = bg_model_compose(models, &frame, &panel->inputs, tolerances);
    if (!composed && !b->tapes->may_jump)
        composed = compose_roughly(models, &frame, panel, b);
    _mag_vec_clear(tolerances, BG_LINEARISATION_OUTPUTS);
    bg_frame_clear(&frame);
    return composed;
}

static bg_coverage
link_panel(builder *b, const bg_panel *panel)
{
    arb_poly_struct models[BG_LINEARISATION_OUTPUTS];
    bg_coverage coverage = BG_NEEDS_HALVING;

    for (int i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
        arb_poly_init(models + i);
    if (compose(models, b, panel))
    {
        bg_model_norm(b->linker.inverse_lead, models + BG_INVERSE_LEAD);
        mag_max(b->largest_inverse_lead, b->largest_inverse_lead,
                b->linker.inverse_lead);
        coverage = bg_link_models(&b->linker, models, panel->half)
                       ? BG_COVERED
                       : BG_OVER_BUDGET;
    }
    for (int i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
        arb_poly_clear(models + i);
    return coverage;
}

/* The range of u' must reach 0, its value on the axis. */
static bg_coverage
link_axis_panel(builder *b, const bg_panel *panel)
{
    arb_ptr slope;
    bg_frame frame;
    bool linked;

    bg_frame_init(&frame, &b->tapes->on_axis,
                  panel->prec + bg_panel_offset_bits(panel));
    bg_panel_set_inner_ranges(&frame, panel);
    slope = frame.variables + BG_DU;
    arb_get_mag(arb_radref(slope), slope);
    arf_zero(arb_midref(slope));
    linked =
        !b->tapes->may_jump && bg_frame_eval_finite(&frame) &&
        bg_link_axis(&b->linker, bg_frame_output(&frame, BG_COEFFICIENT_P),
                     bg_frame_output(&frame, BG_COEFFICIENT_Q), panel->half,
                     b->tapes->axis);
    if (linked && mag_is_zero(b->largest_inverse_lead))
        mag_inv(b->largest_inverse_lead, b->claim->half_length);
    bg_frame_clear(&frame);
    return linked ? BG_COVERED : BG_NEEDS_HALVING;
}

static bg_coverage
visit_panel(void *data, const bg_panel *panel)
{
    builder *b = data;
    const bg_compiled_segment *tapes = b->tapes;

    arb_set(b->place, panel->centre);
    arb_add_error(b->place, panel->half);
    if (!bg_budget_spend(
            &b->linker.budget,
            bg_panel_work(panel, &tapes->linearisation, b->linker.bits)))
        return BG_OVER_BUDGET;
    return tapes->axis != BG_NO_AXIS && bg_panel_touches(panel, tapes->axis)
               ? link_axis_panel(b, panel)
               : link_panel(b, panel);
}

/* Shortens the inputs to the bits needed, and widens them to the tube. */
static void
widen_inputs(bg_inputs *inputs, const builder *b)
{
    mag_t noise;

    mag_init(noise);
    arb_poly_zero(inputs->of + BG_DDU);
    for (int i = 0; i < 2; i++)
    {
        arb_poly_struct *model = inputs->of + BG_U + i;

        bg_model_norm(noise, model);
        mag_mul_2exp_si(noise, noise, -b->linker.bits - 16);
        bg_model_trim(model, noise);
        bg_model_add_error(model, b->tube + i);
    }
    mag_clear(noise);
}

/* Every piece's residual weighs the same in all. */
static void
weigh_residual(bg_defect *weight, const builder *b, const arb_t half)
{
    mag_ptr peak = weight->residual[BG_PEAK], mass = weight->residual[BG_MASS];

    mag_mul(mass, b->largest_inverse_lead, b->claim->half_length);
    mag_inv(mass, mass);
    arb_get_mag(peak, half);
    mag_div(peak, mass, peak);
    mag_mul_2exp_si(peak, peak, -1);
}

static void
weigh_junction(bg_defect *weight, const builder *b, const bg_link *link)
{
    mag_t size;

    mag_init(size);
    for (int i = 0; i < 2; i++)
    {
        mag_zero(weight->junction[i]);
        for (int k = 0; k < 4; k++)
        {
            arb_get_mag(size, arb_mat_entry(link->side[k / 2], i, k % 2));
            if (k % 2 == 1)
                mag_div(size, size, b->claim->half_length);
            mag_add(weight->junction[i], weight->junction[i], size);
        }
    }
    mag_clear(size);
}

static bg_coverage
link_piece(builder *b, bg_defect *weight)
{
    const bg_claim *claim = b->claim;
    const slong index = b->linker.piece;
    const bg_piece *piece = claim->function->pieces + index;
    bg_chain *chain = b->linker.chain;
    bg_coverage coverage;
    bg_panel panel;
    bg_link *link;

    b->tapes = bg_claim_tapes(b->claim, index);
    bg_span_panel(&panel, &piece->span, claim->problem,
                  bg_linker_precision(b->linker.bits + piece->span.depth));
    bg_inputs_set_function(&panel.inputs, BG_U, piece->series, panel.half,
                           panel.prec);
    chain->prec = FLINT_MAX(chain->prec, panel.prec);
    widen_inputs(&panel.inputs, b);
    mag_zero(b->largest_inverse_lead);
    coverage = bg_panel_cover(&panel, MAX_HALVINGS, visit_panel, b);
    weigh_residual(weight, b, panel.half);

    link = bg_chain_append(chain, index);
    link->is_junction = true;
    if (coverage == BG_COVERED &&
        !bg_junction_gradients(link->side, b->claim, index, b->tube,
                               panel.prec))
    {
        arb_add(b->place, panel.centre, panel.half, panel.prec);
        coverage = BG_NEEDS_HALVING;
    }
    weigh_junction(weight, b, link);
    bg_panel_clear(&panel);
    return coverage;
}

/* A slope that changes with the bits cannot be resonant every time. */
static void
choose_slope(arb_t slope, const mag_t half_length, slong bits)
{
    mag_t size;

    mag_init(size);
    mag_set_ui(size, FLINT_BIT_COUNT((ulong) bits));
    mag_sqrt(size, size);
    mag_mul(size, size, half_length);
    mag_inv(size, size);
    arf_set_mag(arb_midref(slope), size);
    mag_clear(size);
}

bg_coverage
bg_linearise(bg_chain *chain, bg_defect *weights, arb_t place,
             const bg_claim *claim, mag_srcptr tube, slong bits,
             bg_budget budget)
{
    const slong count = claim->function->count;
    builder b = {.linker = {.chain = chain,
                            .budget = budget,
                            .half_length = claim->half_length,
                            .bits = bits},
                 .claim = claim,
                 .tube = tube,
                 .place = place};
    bg_coverage coverage = BG_COVERED;

    mag_init(b.linker.inverse_lead);
    mag_init(b.largest_inverse_lead);
    choose_slope(chain->slope, claim->half_length, bits);
    for (; coverage == BG_COVERED && b.linker.piece < count; b.linker.piece++)
        coverage = link_piece(&b, weights + b.linker.piece);
    mag_clear(b.linker.inverse_lead);
    mag_clear(b.largest_inverse_lead);
    return coverage;
}
