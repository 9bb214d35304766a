#include "proof/linearise.h"

#include "proof/cell.h"

enum
{
    MAX_HALVINGS = 200,
    MAX_LINKS = 1 << 19,
    MAX_SLOPE_BITS = 128, /* the WKB expansion is too dear beyond */
    STIFF = 8             /* series cells that one stiff cell must save */
};

typedef struct
{
    bg_chain *chain;
    const bg_subject *subject;
    mag_srcptr tube;
    slong bits;
    bg_budget budget;
    arb_ptr place;
    slong piece;
    mag_t inverse_lead;         /* on the current patch */
    mag_t largest_inverse_lead; /* on the current piece */
} builder;

/* The bits that P and Q need on a stretch, so that errors add up to 2^-bits
   over the whole interval. */
static slong
accuracy_for(const builder *b, const arb_t half)
{
    mag_t size;
    slong depth;

    mag_init(size);
    arb_get_mag(size, half);
    depth = bg_excess_bits(b->subject->half_length, size);
    mag_clear(size);
    return b->bits + depth;
}

static slong
precision_for(slong accuracy)
{
    return accuracy + accuracy / 2 + 64;
}

/* Whether the series of a cell with this rate, or `times` less, loses only a
   small part of the bits. */
static bool
is_gentle(const builder *b, const mag_t rate, slong times)
{
    return mag_get_d(rate) <= (double) (times * FLINT_MAX(2, b->bits / 32));
}

static bool
try_cell(builder *b, const arb_poly_struct models[2], const arb_t half,
         const mag_t rate)
{
    const slong accuracy = accuracy_for(b, half);
    const double terms = (double) (models[0].length + models[1].length + 8);
    const bool gentle = is_gentle(b, rate, 1);
    bg_cell cell = {.inverse_lead = b->inverse_lead, .piece = b->piece};
    mag_t size;
    bool linked;

    if (!gentle && (b->bits > MAX_SLOPE_BITS || is_gentle(b, rate, STIFF)))
        return false;
    mag_init(size);
    mag_one(size);
    bg_cell_init(&cell, models, half,
                 precision_for(accuracy) + bg_excess_bits(rate, size));
    cell.accuracy = gentle ? accuracy : b->bits / 2;
    bg_cell_rate(size, cell.P, cell.Q);
    linked = gentle ? is_gentle(b, size, 2) &&
                          bg_cell_link_by_series(b->chain, &cell)
                    : bg_cell_link_by_slopes(b->chain, &cell);
    b->budget.work -=
        bg_work((double) accuracy * (terms + 32) + terms * terms, cell.prec);
    bg_cell_clear(&cell);
    mag_clear(size);
    return linked;
}

/* Drops the entries that are below the accuracy or the model's own radius. */
static void
trim(arb_poly_t model, slong accuracy)
{
    mag_t tolerance;

    mag_init(tolerance);
    bg_model_radius(tolerance, model);
    mag_mul_2exp_si(tolerance, tolerance, -2);
    mag_add_ui_2exp_si(tolerance, tolerance, 1, -accuracy);
    bg_model_trim(model, tolerance);
    mag_clear(tolerance);
}

/* Models of P and Q on the left (side 0) or right (side 1) half of a cell. */
static void
halve_models(arb_poly_struct parts[2], const arb_poly_struct models[2],
             int side, slong accuracy)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    arb_set_d(centre, side - 0.5);
    arb_set_d(half, 0.5);
    for (int i = 0; i < 2; i++)
    {
        bg_model_restrict(parts + i, models + i, centre, half,
                          precision_for(accuracy));
        arb_poly_scalar_mul_2exp_si(parts + i, parts + i, -1 - i);
        trim(parts + i, accuracy);
    }
    arb_clear(centre);
    arb_clear(half);
}

/* Appends the links of a stretch, given Chebyshev models of P and Q there.
   Returns false once the budget is spent. */
static bool
link_cells(builder *b, const arb_poly_struct models[2], const arb_t half,
           slong halvings)
{
    const double terms = (double) (models[0].length + models[1].length + 8);
    arb_poly_struct parts[2];
    arb_t quarter;
    mag_t rate;
    bool linked;

    if (halvings > MAX_HALVINGS || b->chain->count > MAX_LINKS ||
        !bg_budget_spend(&b->budget, bg_work(terms * terms / 4, b->bits)))
        return false;
    mag_init(rate);
    bg_cell_rate(rate, models, models + 1);
    linked = try_cell(b, models, half, rate);
    mag_clear(rate);
    if (linked)
        return true;

    arb_poly_init(parts);
    arb_poly_init(parts + 1);
    arb_init(quarter);
    arb_mul_2exp_si(quarter, half, -1);
    linked = true;
    for (int side = 0; linked && side < 2; side++)
    {
        halve_models(parts, models, side, accuracy_for(b, quarter));
        linked = link_cells(b, parts, quarter, halvings + 1);
    }
    arb_poly_clear(parts);
    arb_poly_clear(parts + 1);
    arb_clear(quarter);
    return linked;
}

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
    mag_clear(size);
}

/* Constant models, for a patch so short that a kink in it does no harm. */
static bool
compose_roughly(arb_poly_struct *models, bg_frame *frame,
                const bg_patch *patch, slong accuracy)
{
    mag_ptr tolerances = _mag_vec_init(BG_LINEARISATION_OUTPUTS);
    bool narrow = bg_patch_eval_ranges(frame, patch);

    set_tolerances(tolerances, patch->half, accuracy);
    for (slong i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
    {
        arb_srcptr range = bg_frame_output(frame, i);

        arb_poly_set_arb(models + i, range);
        narrow = narrow && mag_cmp(arb_radref(range), tolerances + i) <= 0;
    }
    _mag_vec_clear(tolerances, BG_LINEARISATION_OUTPUTS);
    return narrow;
}

static bool
compose(arb_poly_struct *models, const builder *b, const bg_patch *patch)
{
    const bg_stretch *stretch = bg_subject_stretch(b->subject, b->piece);
    const slong accuracy = accuracy_for(b, patch->half);
    mag_ptr tolerances = _mag_vec_init(BG_LINEARISATION_OUTPUTS);
    bg_frame frame;
    bool composed;

    bg_frame_init(&frame, &stretch->linearisation, bg_patch_frame_prec(patch));
    set_tolerances(tolerances, patch->half, accuracy);
    composed = bg_model_compose(models, &frame, &patch->inputs, tolerances) ||
               (!stretch->may_jump && compose_roughly(models, &frame, patch,
                                                      accuracy - b->bits / 2));
    _mag_vec_clear(tolerances, BG_LINEARISATION_OUTPUTS);
    bg_frame_clear(&frame);
    return composed;
}

static bool
link_patch(builder *b, arb_poly_struct *models, const bg_patch *patch)
{
    arb_poly_struct *P = models + BG_COEFFICIENT_P;
    arb_poly_struct *Q = models + BG_COEFFICIENT_Q;

    bg_model_norm(b->inverse_lead, models + BG_INVERSE_LEAD);
    mag_max(b->largest_inverse_lead, b->largest_inverse_lead, b->inverse_lead);
    arb_poly_scalar_mul(P, P, patch->half, patch->prec);
    arb_poly_scalar_mul(Q, Q, patch->half, patch->prec);
    arb_poly_scalar_mul(Q, Q, patch->half, patch->prec);
    trim(P, accuracy_for(b, patch->half));
    trim(Q, accuracy_for(b, patch->half));
    return link_cells(b, models, patch->half, 0);
}

static bg_coverage
visit_patch(void *data, const bg_patch *patch)
{
    builder *b = data;
    const bg_stretch *stretch = bg_subject_stretch(b->subject, b->piece);
    arb_poly_struct models[BG_LINEARISATION_OUTPUTS];
    bg_coverage coverage = BG_NEEDS_HALVING;

    arb_set(b->place, patch->centre);
    arb_add_error(b->place, patch->half);
    if (!bg_budget_spend(
            &b->budget,
            bg_patch_work(patch, &stretch->linearisation, b->bits)))
        return BG_OVER_BUDGET;
    for (int i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
        arb_poly_init(models + i);
    if (compose(models, b, patch))
        coverage = link_patch(b, models, patch) ? BG_COVERED : BG_OVER_BUDGET;
    for (int i = 0; i < BG_LINEARISATION_OUTPUTS; i++)
        arb_poly_clear(models + i);
    return coverage;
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
        mag_mul_2exp_si(noise, noise, -b->bits - 16);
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

    mag_mul(mass, b->largest_inverse_lead, b->subject->half_length);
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
                mag_div(size, size, b->subject->half_length);
            mag_add(weight->junction[i], weight->junction[i], size);
        }
    }
    mag_clear(size);
}

static bg_coverage
link_piece(builder *b, bg_defect *weight)
{
    const bg_claim *claim = b->subject->claim;
    const bg_piece *piece = claim->function->pieces + b->piece;
    bg_coverage coverage;
    bg_patch patch;
    bg_link *link;

    bg_patch_init(&patch, claim->problem, piece,
                  precision_for(b->bits + piece->span.depth));
    widen_inputs(&patch.inputs, b);
    mag_zero(b->largest_inverse_lead);
    coverage = bg_patch_cover(&patch, MAX_HALVINGS, visit_patch, b);
    weigh_residual(weight, b, patch.half);

    link = bg_chain_append(b->chain, b->piece);
    link->is_junction = true;
    if (coverage == BG_COVERED &&
        !bg_junction_gradients(link->side, b->subject, b->piece, b->tube,
                               patch.prec))
    {
        arb_add(b->place, patch.centre, patch.half, patch.prec);
        coverage = BG_NEEDS_HALVING;
    }
    weigh_junction(weight, b, link);
    b->chain->prec = FLINT_MAX(b->chain->prec, patch.prec);
    bg_patch_clear(&patch);
    return coverage;
}

bg_coverage
bg_linearise(bg_chain *chain, bg_defect *weights, arb_t place,
             const bg_subject *subject, mag_srcptr tube, slong bits,
             bg_budget budget)
{
    builder b = {.chain = chain,
                 .subject = subject,
                 .tube = tube,
                 .bits = bits,
                 .budget = budget,
                 .place = place};
    bg_coverage coverage = BG_COVERED;

    mag_init(b.inverse_lead);
    mag_init(b.largest_inverse_lead);
    for (; coverage == BG_COVERED && b.piece < subject->claim->function->count;
         b.piece++)
        coverage = link_piece(&b, weights + b.piece);

    /* A slope that changes with the bits cannot be resonant every time. */
    mag_set_d(b.inverse_lead, 1 / log((double) bits));
    mag_div(b.inverse_lead, b.inverse_lead, subject->half_length);
    arf_set_mag(arb_midref(chain->slope), b.inverse_lead);
    mag_clear(b.inverse_lead);
    mag_clear(b.largest_inverse_lead);
    return coverage;
}
