/* Whether an end of a segment is singular, whether the integrand is integrable
   there, and how close to it the panels must go. All of it is evidence and not
   proof. */

#include "galerkin/quadrature.h"

#include "basis/probe.h"

enum
{
    ROUNDING_BITS = 16, /* that a known function may have lost */
    FIRST_DEPTH = 4,
    MAX_GROWTH = 12, /* in bits, of a power law from one octave to the next */
    MAX_REACH = 512  /* times the precision; enough for x^-0.99 */
};

/* Marks the inputs that vanish at the end, and blurs them there. */
static void
find_zeros(bg_quadrature *q, bg_panel *panel, int side, const arb_t point)
{
    arb_t value;
    mag_t blur;

    arb_init(value);
    mag_init(blur);
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
    {
        arb_poly_struct *model = panel->inputs.of + v;

        bg_model_eval(value, model, point, q->sum->prec);
        bg_model_norm(blur, model);
        mag_mul_2exp_si(blur, blur, ROUNDING_BITS - q->prec);
        arb_add_error_mag(value, blur);
        if (arb_contains_zero(value))
        {
            q->ends[side].zeros |= BG_USES(v);
            bg_model_add_error(model, blur);
        }
    }
    arb_clear(value);
    mag_clear(blur);
}

/* Looks just beyond the end too, since sqrt(x) has a value at 0. */
static bool
is_singular(bg_quadrature *q, const bg_panel *root, int side)
{
    bg_panel *blurred = bg_panel_copy(root);
    const slong depth = 2 * q->prec + 1000;
    arb_t point, value;
    mag_t any;
    bool singular;

    arb_init(point);
    arb_init(value);
    mag_init(any);
    mag_inf(any);
    arb_set_si(point, 2 * side - 1);
    find_zeros(q, blurred, side, point);
    arb_add_error_2exp_si(point, -depth);
    bg_panel_sample(value, q, blurred, point, 0, any);
    singular = !arb_is_finite(value);
    bg_panel_free(blurred);
    arb_clear(point);
    arb_clear(value);
    mag_clear(any);
    return singular;
}

void
bg_end_anchor(const bg_quadrature *q, bg_panel *panel, int side)
{
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
    {
        arb_poly_struct *model = panel->inputs.of + v;
        arb_ptr c = model->coeffs;

        for (slong k = 0; k < model->length; k++)
            mag_zero(arb_radref(c + k));
        if (model->length > 0 && (q->ends[side].zeros & BG_USES(v)) != 0)
        {
            arb_zero(c);
            for (slong k = 1; k < model->length; k++)
                (side == 0 && k % 2 ? arb_add : arb_sub)(c, c, c + k,
                                                         ARF_PREC_EXACT);
        }
        _arb_poly_normalise(model);
    }
}

/* The exponent of 2 that turns a value in an octave into its share of a
   moment. By Markov's inequality, T_k changes by at most k^2 d within d. */
static slong
weight_exponent(const bg_quadrature *q, int side, slong octave)
{
    const slong steepness =
        2 * (slong) FLINT_BIT_COUNT((ulong) q->sum->length);

    return 1 - octave + q->ends[side].vanishing * (steepness + 1 - octave);
}

/* Sets `mass` to an octave's share of a moment, by one sample. */
static bg_status
sample_mass(arb_t mass, bg_quadrature *q, const bg_panel *panel, int side,
            slong octave)
{
    const slong weight = weight_exponent(q, side, octave);
    bg_status status = BG_OK;
    arb_t point;
    mag_t allowance;

    arb_init(point);
    mag_init(allowance);
    arb_set_si(point, 1 - 2 * side);
    arb_mul_2exp_si(point, point, panel->depth - octave);
    arb_add_si(point, point, 2 * side - 1, ARF_PREC_EXACT);
    mag_mul_2exp_si(allowance, q->tolerance, -weight - 16);
    bg_panel_sample(mass, q, panel, point, octave, allowance);
    if (!bg_value_is_usable(mass))
    {
        arb_set_si(point, 2 * side - 1);
        status = bg_panel_fail(q, panel, point, q->blame,
                               "is not real and finite near", "");
    }
    arb_abs(mass, mass);
    arb_mul_2exp_si(mass, mass, weight);
    arb_clear(point);
    mag_clear(allowance);
    return status;
}

static bg_status
fail_at_end(bg_quadrature *q, const bg_panel *panel, int side,
            const char *fault)
{
    bg_status status;
    arb_t point;

    arb_init(point);
    arb_set_si(point, 2 * side - 1);
    status = bg_panel_fail(q, panel, point, q->blame, fault,
                           "; multiply it by a factor that vanishes there, or "
                           "solve it without a degree");
    arb_clear(point);
    return status;
}

/* Follows the masses of the octaves until they are falling and negligible. */
static bg_status
find_reach(bg_quadrature *q, const bg_panel *panel, int side)
{
    slong *reach = &q->ends[side].reach;
    bg_status status;
    arb_t mass, before;
    mag_t size;

    arb_init(mass);
    arb_init(before);
    mag_init(size);
    *reach = q->prec / 2 + 16;
    status = sample_mass(mass, q, panel, side, *reach);
    for (bool small = false; !small && status == BG_OK;)
    {
        bool falling;

        arb_mul_2exp_si(before, mass, -1);
        *reach *= 2;
        status = sample_mass(mass, q, panel, side, *reach);
        falling = !arb_gt(mass, before);
        arb_get_mag(size, mass);
        mag_mul_ui(size, size, 256 * (ulong) *reach);
        small = falling && mag_cmp(size, q->tolerance) <= 0;
        if (status != BG_OK || small)
            continue;
        if (!falling && *reach > 2 * q->prec + 2000)
            status = fail_at_end(q, panel, side, "is not integrable at");
        else if (*reach > MAX_REACH * q->prec)
            status = fail_at_end(q, panel, side,
                                 "is too singular to be integrated at");
    }
    arb_clear(mass);
    arb_clear(before);
    mag_clear(size);
    return status;
}

/* Whether two neighbouring bounds matter, and differ by more than a power law
   allows. */
static bool
is_leap(const mag_t a, const mag_t b, const mag_t tolerance, slong weight)
{
    mag_t least, most;
    bool leap;

    mag_init(least);
    mag_init(most);
    mag_max(most, a, b);
    mag_min(least, a, b);
    mag_mul_2exp_si(least, least, MAX_GROWTH);
    leap = !mag_is_finite(most) || mag_cmp(most, least) > 0;
    mag_mul_2exp_si(most, most, weight + 8);
    leap = leap && mag_cmp(most, tolerance) > 0;
    mag_clear(least);
    mag_clear(most);
    return leap;
}

/* Whether a panel has a peak, or a pole nearby. `bound` is that of its outer
   neighbour on an ellipse, and becomes its own. */
static bool
is_wild(mag_t bound, bg_quadrature *q, bg_panel *panel, slong weight)
{
    bool wild = true;
    mag_t rho, outer;
    bg_prober p;

    bg_prober_init(&p, bg_panel_frame(q, panel), &panel->inputs);
    mag_init(rho);
    mag_init_set(outer, bound);
    mag_set_d(rho, 1.5);
    for (int attempt = 0; wild && attempt < 2; attempt++)
    {
        p.finely = attempt > 0;
        if (bg_probe_with_all_bits(&p, rho))
            acb_get_mag(bound, p.hulls);
        else
            mag_inf(bound);
        wild = is_leap(bound, outer, q->tolerance, weight);
    }
    bg_prober_clear(&p);
    mag_clear(rho);
    mag_clear(outer);
    return wild;
}

/* The same for the half of a panel that lies away from the end. It is taken in
   two parts, since balls on a whole octave are too coarse for exp(-1/x). */
static bool
octave_is_wild(mag_t bound, bg_quadrature *q, const bg_panel *panel, int side)
{
    const slong weight = weight_exponent(q, side, panel->depth);
    bg_panel *octave = bg_panel_half(q, panel, !side);
    bool wild = false;

    for (int inner = 0; inner < 2; inner++)
    {
        bg_panel *part = bg_panel_half(q, octave, inner ? side : !side);

        part->rung = bg_rung_for_depth(2 * part->depth);
        wild = is_wild(bound, q, part, weight) || wild;
        bg_panel_free(part);
    }
    bg_panel_free(octave);
    return wild;
}

/* Sets the end's depth below every wild octave, which the tanh-sinh rule could
   step over. Frees the panel. */
static bg_status
find_depth(bg_quadrature *q, bg_panel *panel, int side)
{
    bg_segment_end *end = q->ends + side;
    const slong last = FLINT_MIN(end->reach, 2 * q->prec + 64);
    bg_status status = BG_OK;
    mag_t bound;

    mag_init(bound);
    while (status == BG_OK && panel->depth < last)
    {
        bg_panel *nearer = bg_panel_half(q, panel, side);

        if (octave_is_wild(bound, q, panel, side))
            end->depth = FLINT_MAX(end->depth, nearer->depth);
        bg_panel_free(panel);
        panel = nearer;
        bg_end_anchor(q, panel, side);
        status = bg_checkpoint(q->context, NULL, 0);
    }
    if (status == BG_OK && end->depth >= last)
        status = fail_at_end(q, panel, side, BG_TOO_IRREGULAR);
    bg_panel_free(panel);
    mag_clear(bound);
    return status;
}

bg_status
bg_end_examine(bg_quadrature *q, const bg_panel *root, int side)
{
    bg_segment_end *end = q->ends + side;
    bg_panel *panel;
    bg_status status;

    end->singular = is_singular(q, root, side);
    if (!end->singular)
        return BG_OK;
    end->depth = FIRST_DEPTH;
    panel = bg_panel_half(q, root, side);
    bg_end_anchor(q, panel, side);
    status = find_reach(q, panel, side);
    if (status == BG_OK && !q->sampled)
        return find_depth(q, panel, side);
    bg_panel_free(panel);
    return status;
}
