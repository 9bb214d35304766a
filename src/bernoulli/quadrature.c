/* Halves a segment until the integrand has a model on every panel. Samples
   only choose precisions and find faults: a model rests on Lemma 3, or on the
   integrand's range, so no narrow feature can hide in it.

   A proof takes its panels from left to right (bg_panel_cover). Here they wait
   on a stack, since they go too deep for recursion and the suspect one is to
   come first. */

#include "bernoulli/quadrature.h"

#include "expr/expansion.h"
#include "poly/estimate.h"

enum
{
    SHALLOW = 12,       /* samples down to this depth show an ordinary size */
    SHARE_EXPONENT = 20 /* of the tolerance, for a panel however narrow */
};

/* A panel that waits for its visit, and what a first look at it showed. */
typedef struct
{
    bg_panel panel;
    int rung;
    arb_t range;       /* encloses the integrand, unless that is `sampled` */
    mag_t size, noise; /* the largest sample, and the least radius of one */
} task;

typedef struct
{
    bg_quadrature *q;
    task **stack;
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
                    FLINT_MAX(panel->place.depth - SHARE_EXPONENT, 0) - 4);
}

/* Samples two points that are no short fractions, and so miss the removable
   singularities that people write. */
static bg_status
take_samples(bg_quadrature *q, task *t)
{
    bg_panel *panel = &t->panel;
    static const double points[] = {-0.3819660112501051, 0.7071067811865476};
    bg_status status = BG_OK;
    arb_t point, value;
    mag_t size;

    arb_init(point);
    arb_init(value);
    mag_init(size);
    mag_inf(t->noise);
    for (int i = 0; i < 2 && status == BG_OK; i++)
    {
        arb_set_d(point, points[i]);
        get_allowance(size, q, panel);
        t->rung = bg_quadrature_sample(value, q, panel, point, t->rung,
                                       panel->place.depth, size);
        if (!bg_value_is_usable(value))
            status = bg_quadrature_fail(q, panel, point, q->blame,
                                        "is not real and finite at", "");
        arb_get_mag_lower(size, value);
        mag_max(t->size, t->size, size);
        mag_min(t->noise, t->noise, arb_radref(value));
    }
    mag_mul_2exp_si(size, t->size, -panel->place.depth - q->prec);
    mag_max(q->tolerance, q->tolerance, size);
    arb_clear(point);
    arb_clear(value);
    mag_clear(size);
    return status;
}

static void
drop(task *t)
{
    bg_panel_clear(&t->panel);
    arb_clear(t->range);
    mag_clear(t->size);
    mag_clear(t->noise);
    flint_free(t);
}

/* Puts a half of `parent` on the stack, or with NULL the whole segment. */
static bg_status
push(walk *w, const bg_panel *parent, int side)
{
    bg_quadrature *q = w->q;
    task *t = w->stack[w->height++] = flint_malloc(sizeof *t);

    /* At most one panel of each depth waits beside the two new ones. */
    BG_ASSERT(parent == NULL || w->height <= parent->place.depth + 2);
    if (parent == NULL)
        bg_panel_init_copy(&t->panel, q->root);
    else
        bg_panel_init_half(&t->panel, parent, side, q->sum->prec);
    t->rung = bg_rung_for_depth(t->panel.place.depth);
    arb_init(t->range);
    mag_init(t->size);
    mag_init(t->noise);

    const bg_status status = take_samples(q, t);
    bg_frame *frame = bg_quadrature_frame(q, &t->panel, t->rung);

    if (status != BG_OK || q->sampled)
        return status;
    if (t->panel.place.depth <= SHALLOW)
        mag_max(w->ordinary, w->ordinary, t->size);
    bg_panel_set_ranges(frame, &t->panel);
    bg_frame_eval(frame);
    arb_set(t->range, bg_frame_output(frame, 0));
    return BG_OK;
}

static bool
find_model(arb_poly_t model, bg_quadrature *q, task *t, const mag_t allowance)
{
    bg_panel *panel = &t->panel;
    bg_frame *frame = bg_quadrature_frame(q, panel, t->rung);
    const bool whole = panel->place.depth == 0 && arb_is_one(q->half);

    if (!q->sampled && arb_is_finite(t->range) &&
        mag_cmp(arb_radref(t->range), allowance) <= 0)
    {
        arb_poly_set_arb(model, t->range);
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
    bg_quadrature_geometry(centre, half, q, panel);
    bg_moment_sum_add_model(q->sum, model, centre, half);
    arb_clear(centre);
    arb_clear(half);
}

static bool
add_model(bg_quadrature *q, task *t)
{
    arb_poly_t model;
    mag_t allowance, noise;
    bool found;

    arb_poly_init(model);
    mag_init(allowance);
    mag_init(noise);
    get_allowance(allowance, q, &t->panel);
    mag_mul_2exp_si(noise, t->noise, 2);
    mag_max(allowance, allowance, noise);
    found = find_model(model, q, t, allowance);
    if (found)
        add_to_sum(q, &t->panel, model);
    arb_poly_clear(model);
    mag_clear(allowance);
    mag_clear(noise);
    return found;
}

/* Estimates a panel that cannot be halved, if it is tiny and its values are
   still ordinary, as about the zero of sin(x)/x. The errors of the known
   functions end the halving sooner than the limit does. */
static bool
add_removable(const walk *w, const task *t)
{
    bg_quadrature *q = w->q;
    const bool known = (q->tape.uses & BG_KNOWN_VARIABLES) != 0;
    arb_poly_t model;
    mag_t size;
    bool bounded;

    if (q->sampled || q->feature_depth == BG_FINEST_DETAIL ||
        t->panel.place.depth < (known ? q->prec / 2 : depth_limit(q)))
        return false;
    arb_poly_init(model);
    mag_init(size);
    mag_add(size, t->size, t->noise);
    mag_mul_2exp_si(size, size, 4);
    bg_model_add_error(model, size);
    mag_mul_2exp_si(size, size, -SHALLOW);
    bounded = mag_cmp(size, w->ordinary) <= 0;
    if (bounded)
    {
        add_to_sum(q, &t->panel, model);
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
    arb_t gap;

    arb_init(gap);
    bg_quadrature_place(gap, panel, gap);

    const int side = arf_sgn(arb_midref(gap)) > 0;

    arb_sub_si(gap, gap, 2 * side - 1, ARF_PREC_EXACT);

    const bool close = q->ends[side].singular &&
                       arf_cmpabs_2exp_si(arb_midref(gap), -SHALLOW) < 0;

    if (close)
    {
        arb_mul_2exp_si(point, gap, panel->place.depth);
        arb_neg(point, point);
    }
    arb_clear(gap);
    return close;
}

static bg_status
give_up(bg_quadrature *q, const task *t)
{
    const bg_panel *panel = &t->panel;
    const bool singular = panel->place.depth >= depth_limit(q) &&
                          (q->sampled || !arb_is_finite(t->range));
    bg_status status;
    arb_t anywhere;

    arb_init(anywhere);
    arb_zero_pm_one(anywhere);
    arb_mul_2exp_si(anywhere, anywhere, singular ? 8 : 0);
    if (singular)
        status = bg_quadrature_fail(
            q, panel, anywhere, q->blame, "is singular at",
            q->blame == BG_BAD_INPUT ? "; if it is integrable there, list the "
                                       "point in `breaks`"
                                     : "");
    else if (snap_to_end(anywhere, q, panel))
        status = bg_quadrature_fail(q, panel, anywhere, q->blame,
                                    BG_TOO_IRREGULAR, "");
    else
        status = bg_quadrature_fail(
            q, panel, anywhere, q->blame == BG_BAD_INPUT ? BG_LIMIT : q->blame,
            BG_TOO_IRREGULAR, "");
    arb_clear(anywhere);
    return status;
}

/* The half without a finite range goes on top, so that a singularity is found
   before any work is spent around it. */
static bg_status
push_halves(walk *w, const task *t)
{
    task **halves = w->stack + w->height;
    bg_status status = BG_OK;

    if (t->panel.place.depth >= depth_limit(w->q) ||
        w->visited > panel_limit(w->q))
        return give_up(w->q, t);
    for (int side = 0; side < 2 && status == BG_OK; side++)
        status = push(w, &t->panel, side);
    while (status != BG_OK && w->stack + w->height > halves)
        drop(w->stack[--w->height]);
    if (status == BG_OK && arb_is_finite(halves[1]->range))
    {
        task *left = halves[0];

        halves[0] = halves[1];
        halves[1] = left;
    }
    return status;
}

static bg_status
visit(walk *w, task *t)
{
    bg_panel *panel = &t->panel;
    bg_quadrature *q = w->q;
    bg_status status = bg_checkpoint(q->context, NULL, 0);
    bool done = status != BG_OK || add_model(q, t);

    w->visited++;
    for (int side = 0; side < 2 && !done && status == BG_OK; side++)
    {
        const bg_segment_end *end = q->ends + side;

        if (panel->place.depth == 0)
            status = bg_end_examine(q, side);
        else if (bg_panel_touches(panel, side) && end->singular &&
                 panel->place.depth >= end->depth)
            status = bg_end_integrate(&done, q, panel, t->rung, side);
        if (done)
            q->sum->unproven = "the equation is singular at an end or a break";
    }
    if (done || status != BG_OK)
        return status;
    status = push_halves(w, t);
    if (status == q->blame && w->visited <= panel_limit(q) &&
        add_removable(w, t))
        return BG_OK;
    return status;
}

bg_status
bg_quadrature_run(bg_quadrature *q)
{
    walk w = {.q = q};
    bg_status status;

    /* A peak may be as narrow as the finest constant, or its square. */
    q->feature_depth =
        FLINT_MIN(2 * bg_tape_detail(&q->tape), BG_FINEST_DETAIL);
    mag_init(w.ordinary);
    w.stack = flint_malloc((size_t) (depth_limit(q) + BG_FINEST_DETAIL + 2) *
                           sizeof(task *));
    status = push(&w, NULL, 0);
    while (w.height > 0)
    {
        task *t = w.stack[--w.height];

        if (status == BG_OK)
            status = visit(&w, t);
        drop(t);
    }
    flint_free(w.stack);
    mag_clear(w.ordinary);
    bg_quadrature_clear_rungs(q);
    return status;
}
