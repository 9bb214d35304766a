/* Halves a segment until the integrand has a model on every panel. Samples
   only choose precisions and find faults: a model rests on Lemma 3, or on the
   integrand's range, so no narrow feature can hide in it. */

#include "bernoulli/quadrature.h"

#include "expr/expansion.h"
#include "poly/estimate.h"

enum
{
    SHALLOW = 12,       /* samples down to this depth show an ordinary size */
    SHARE_EXPONENT = 20 /* of the tolerance, for a panel however narrow */
};

typedef struct
{
    bg_quadrature *q;
    bg_panel **stack;
    slong height, visited;
    mag_t ordinary;
} walk;

static slong
depth_limit(const bg_quadrature *q)
{
    return 2 * q->prec + 400 + q->feature_depth;
}

static slong
panel_limit(const bg_quadrature *q)
{
    return q->sampled ? 1000 + 8 * q->prec : 40000 + 32 * q->prec;
}

/* The error allowed in the integrand's values on a panel. */
static void
get_allowance(mag_t allowance, const bg_quadrature *q, const bg_panel *panel)
{
    mag_mul_2exp_si(allowance, q->tolerance,
                    FLINT_MAX(panel->depth - SHARE_EXPONENT, 0) - 4);
}

/* Samples two points that are no short fractions, and so miss the removable
   singularities that people write. */
static bg_status
take_samples(bg_quadrature *q, bg_panel *panel)
{
    static const double points[] = {-0.3819660112501051, 0.7071067811865476};
    bg_status status = BG_OK;
    arb_t point, value;
    mag_t size;

    arb_init(point);
    arb_init(value);
    mag_init(size);
    mag_inf(panel->noise);
    for (int i = 0; i < 2 && status == BG_OK; i++)
    {
        arb_set_d(point, points[i]);
        get_allowance(size, q, panel);
        panel->rung =
            bg_panel_sample(value, q, panel, point, panel->depth, size);
        if (!bg_value_is_usable(value))
            status = bg_panel_fail(q, panel, point, q->blame,
                                   "is not real and finite at", "");
        arb_get_mag_lower(size, value);
        mag_max(panel->size, panel->size, size);
        mag_min(panel->noise, panel->noise, arb_radref(value));
    }
    mag_mul_2exp_si(size, panel->size, -panel->depth - q->prec);
    mag_max(q->tolerance, q->tolerance, size);
    arb_clear(point);
    arb_clear(value);
    mag_clear(size);
    return status;
}

static bg_status
inspect(walk *w, bg_panel *panel)
{
    const bg_status status = take_samples(w->q, panel);
    bg_frame *frame;

    if (status != BG_OK || w->q->sampled)
        return status;
    if (panel->depth <= SHALLOW)
        mag_max(w->ordinary, w->ordinary, panel->size);
    frame = bg_panel_frame(w->q, panel);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        bg_model_range(frame->variables + v, panel->inputs.of + v);
    bg_frame_eval(frame);
    arb_set(panel->range, bg_frame_output(frame, 0));
    return BG_OK;
}

static bool
find_model(arb_poly_t model, bg_quadrature *q, bg_panel *panel,
           const mag_t allowance)
{
    bg_frame *frame = bg_panel_frame(q, panel);
    const bool whole = panel->depth == 0 && arb_is_one(q->half);

    if (!q->sampled && arb_is_finite(panel->range) &&
        mag_cmp(arb_radref(panel->range), allowance) <= 0)
    {
        arb_poly_set_arb(model, panel->range);
        return true;
    }

    /* A part of the interval costs the square of the length, the whole not. */
    if (bg_model_compose_patiently(model, frame, &panel->inputs, allowance,
                                   (whole ? 8 : 1) * q->sum->length))
        return true;
    if (!q->sampled ||
        !bg_model_estimate(model, frame, &panel->inputs, allowance))
        return false;
    q->sum->unproven = (q->tape.uses & BG_USES_CALLBACK) != 0
                           ? BG_CALLBACK_REASON
                           : "a divided difference is integrated from samples";
    return true;
}

static void
add_to_sum(bg_quadrature *q, const bg_panel *panel, const arb_poly_t model)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    bg_panel_geometry(centre, half, q, panel);
    bg_moment_sum_add_model(q->sum, model, centre, half);
    arb_clear(centre);
    arb_clear(half);
}

static bool
add_model(bg_quadrature *q, bg_panel *panel)
{
    arb_poly_t model;
    mag_t allowance, noise;
    bool found;

    arb_poly_init(model);
    mag_init(allowance);
    mag_init(noise);
    get_allowance(allowance, q, panel);
    mag_mul_2exp_si(noise, panel->noise, 2);
    mag_max(allowance, allowance, noise);
    found = find_model(model, q, panel, allowance);
    if (found)
        add_to_sum(q, panel, model);
    arb_poly_clear(model);
    mag_clear(allowance);
    mag_clear(noise);
    return found;
}

/* Estimates a panel that cannot be halved, if it is tiny and its values are
   still ordinary, as about the zero of sin(x)/x. The errors of the known
   functions end the halving sooner than the limit does. */
static bool
add_removable(const walk *w, const bg_panel *panel)
{
    bg_quadrature *q = w->q;
    const bool known = (q->tape.uses & BG_KNOWN_VARIABLES) != 0;
    arb_poly_t model;
    mag_t size;
    bool bounded;

    if (q->sampled || q->feature_depth == BG_FINEST_DETAIL ||
        panel->depth < (known ? q->prec / 2 : depth_limit(q)))
        return false;
    arb_poly_init(model);
    mag_init(size);
    mag_add(size, panel->size, panel->noise);
    mag_mul_2exp_si(size, size, 4);
    bg_model_add_error(model, size);
    mag_mul_2exp_si(size, size, -SHALLOW);
    bounded = mag_cmp(size, w->ordinary) <= 0;
    if (bounded)
    {
        add_to_sum(q, panel, model);
        q->sum->unproven = "the equation is singular at a point inside";
    }
    arb_poly_clear(model);
    mag_clear(size);
    return bounded;
}

/* Moves a point of the panel to a singular end, if one lies close by, and
   returns whether it did. */
static bool
snap_to_end(arb_t point, const bg_quadrature *q, const bg_panel *panel)
{
    const int side = arf_sgn(arb_midref(panel->centre)) > 0;
    arb_t gap;

    arb_init(gap);
    arb_sub_si(gap, panel->centre, 2 * side - 1, ARF_PREC_EXACT);

    const bool close = q->ends[side].singular &&
                       arf_cmpabs_2exp_si(arb_midref(gap), -SHALLOW) < 0;

    if (close)
    {
        arb_mul_2exp_si(point, gap, panel->depth);
        arb_neg(point, point);
    }
    arb_clear(gap);
    return close;
}

static bg_status
give_up(bg_quadrature *q, const bg_panel *panel)
{
    const bool singular = panel->depth >= depth_limit(q) &&
                          (q->sampled || !arb_is_finite(panel->range));
    bg_status status;
    arb_t anywhere;

    arb_init(anywhere);
    arb_zero_pm_one(anywhere);
    arb_mul_2exp_si(anywhere, anywhere, singular ? 8 : 0);
    if (singular)
        status = bg_panel_fail(q, panel, anywhere, q->blame, "is singular at",
                               q->blame == BG_BAD_INPUT
                                   ? "; if it is integrable there, list the "
                                     "point in `breaks`"
                                   : "");
    else if (snap_to_end(anywhere, q, panel))
        status =
            bg_panel_fail(q, panel, anywhere, q->blame, BG_TOO_IRREGULAR, "");
    else
        status = bg_panel_fail(q, panel, anywhere,
                               q->blame == BG_BAD_INPUT ? BG_LIMIT : q->blame,
                               BG_TOO_IRREGULAR, "");
    arb_clear(anywhere);
    return status;
}

/* The half without a finite range goes on top, so that a singularity is found
   before any work is spent around it. */
static bg_status
push_halves(walk *w, const bg_panel *panel)
{
    bg_panel **halves = w->stack + w->height;
    bg_status status = BG_OK;

    if (panel->depth >= depth_limit(w->q) || w->visited > panel_limit(w->q))
        return give_up(w->q, panel);
    for (int side = 0; side < 2 && status == BG_OK; side++)
    {
        halves[side] = bg_panel_half(w->q, panel, side);
        w->height++;
        status = inspect(w, halves[side]);
    }
    while (status != BG_OK && w->stack + w->height > halves)
        bg_panel_free(w->stack[--w->height]);
    if (status == BG_OK && arb_is_finite(halves[1]->range))
    {
        bg_panel *left = halves[0];

        halves[0] = halves[1];
        halves[1] = left;
    }
    return status;
}

static bg_status
visit(walk *w, bg_panel *panel)
{
    bg_quadrature *q = w->q;
    bg_status status = bg_checkpoint(q->context, NULL, 0);
    bool done = status != BG_OK || add_model(q, panel);

    w->visited++;
    for (int side = 0; side < 2 && !done && status == BG_OK; side++)
    {
        const bg_segment_end *end = q->ends + side;

        if (panel->depth == 0)
            status = bg_end_examine(q, panel, side);
        else if (panel->touches[side] && end->singular &&
                 panel->depth >= end->depth)
            status = bg_end_integrate(&done, q, panel, side);
    }
    if (done || status != BG_OK)
        return status;
    status = push_halves(w, panel);
    if (status == q->blame && w->visited <= panel_limit(q) &&
        add_removable(w, panel))
        return BG_OK;
    return status;
}

bg_status
bg_quadrature_run(bg_quadrature *q, const bg_inputs *inputs)
{
    walk w = {.q = q, .height = 1};
    bg_status status;

    /* A peak may be as narrow as the finest constant, or its square. */
    q->feature_depth =
        FLINT_MIN(2 * bg_tape_detail(&q->tape), BG_FINEST_DETAIL);
    mag_init(w.ordinary);
    w.stack = flint_malloc((size_t) (depth_limit(q) + BG_FINEST_DETAIL + 2) *
                           sizeof(bg_panel *));
    w.stack[0] = bg_panel_new(inputs);
    status = inspect(&w, w.stack[0]);
    while (w.height > 0)
    {
        bg_panel *panel = w.stack[--w.height];

        if (status == BG_OK)
            status = visit(&w, panel);
        bg_panel_free(panel);
    }
    flint_free(w.stack);
    mag_clear(w.ordinary);
    return status;
}
