#include "basis/probe.h"

/* Halvings of the box about an ellipse. */
enum
{
    FINE_SPLITS = 3,
    MAX_SPLITS = 5
};

double
bg_mag_log(const mag_t size)
{
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    return log(ldexp((double) MAG_MAN(size), -MAG_BITS)) +
           M_LN2 * (fmpz_bits(MAG_EXPREF(size)) > 60
                        ? 1e18 * fmpz_sgn(MAG_EXPREF(size))
                        : fmpz_get_d(MAG_EXPREF(size)));
}

/* Enough bits to tell the points of each input's range apart. */
static slong
probe_precision(const bg_frame *frame, const bg_inputs *inputs)
{
    double excess = 0;
    mag_t constant, slope;

    mag_init(constant);
    mag_init(slope);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((frame->tape->uses & BG_USES(v)) != 0 && inputs->of[v].length > 1)
        {
            arb_get_mag(constant, inputs->of[v].coeffs);
            _arb_vec_get_mag(slope, inputs->of[v].coeffs + 1,
                             inputs->of[v].length - 1);
            excess = fmax(excess,
                          fmax(bg_mag_log(constant), 0) - bg_mag_log(slope));
        }
    mag_clear(constant);
    mag_clear(slope);
    return 48 + (slong) fmin(excess / M_LN2, (double) frame->prec);
}

void
bg_prober_init(bg_prober *p, const bg_frame *frame, const bg_inputs *inputs)
{
    *p = (bg_prober){.frame = frame,
                     .inputs = inputs,
                     .prec = probe_precision(frame, inputs),
                     .variables = _acb_vec_init(BG_VARIABLE_COUNT),
                     .values = _acb_vec_init(frame->tape->length + 1),
                     .hulls = _acb_vec_init(frame->tape->output_count + 1)};
}

void
bg_prober_clear(bg_prober *p)
{
    _acb_vec_clear(p->variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(p->values, p->frame->tape->length + 1);
    _acb_vec_clear(p->hulls, p->frame->tape->output_count + 1);
}

/* Extends the hulls by the box in `variables`, if all outputs are analytic
   there. */
static bool
probe_box(bg_prober *p)
{
    const bg_tape *tape = p->frame->tape;

    bg_frame_eval_analytic(p->values, p->frame, p->variables, p->prec);
    for (slong i = 0; i < tape->output_count; i++)
        if (!acb_is_finite(p->values + tape->outputs[i]))
            return false;
    for (slong i = 0; i < tape->output_count; i++)
        if (p->empty)
            acb_set(p->hulls + i, p->values + tape->outputs[i]);
        else
            acb_union(p->hulls + i, p->hulls + i, p->values + tape->outputs[i],
                      p->prec);
    p->empty = false;
    return true;
}

/* Part `index` of the 2^depth equal parts of a ball. */
static void
set_part(arb_t part, const arb_t whole, slong index, slong depth, slong prec)
{
    arf_t radius;

    arf_init(radius);
    arf_set_mag(radius, arb_radref(whole));
    arb_set_arf(part, radius);
    arb_mul_si(part, part, 2 * index + 1 - (WORD(1) << depth), prec);
    arb_mul_2exp_si(part, part, -depth);
    arb_add_arf(part, part, arb_midref(whole), prec);
    arf_mul_2exp_si(radius, radius, -depth);
    arb_add_error_arf(part, radius);
    arf_clear(radius);
}

/* Covers the box of x by strips, halving those that fail. */
static bool
probe_strips(bg_prober *p, const acb_t box)
{
    acb_ptr strip = p->variables + BG_X;
    const slong first = p->finely ? FINE_SPLITS : 1;
    slong index = 0, depth = first;

    while (index < WORD(1) << depth)
    {
        acb_set(strip, box);
        set_part(acb_realref(strip), acb_realref(box), index, depth, p->prec);
        if (probe_box(p))
            for (index++; depth > first && index % 2 == 0; depth--)
                index /= 2;
        else if (depth++ < MAX_SPLITS)
            index *= 2;
        else
            return false;
    }
    return true;
}

bool
bg_probe_ellipse(bg_prober *p, const mag_t rho)
{
    const uint32_t uses = p->frame->tape->uses;
    bool analytic;
    acb_t box;

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((uses & BG_USES(v)) != 0)
            bg_model_ellipse(p->variables + v, p->inputs->of + v, rho);
    p->empty = true;
    if ((uses & BG_USES(BG_X)) == 0)
        return probe_box(p);
    if (!p->finely && probe_box(p))
        return true;
    acb_init(box);
    acb_swap(box, p->variables + BG_X);
    analytic = probe_strips(p, box);
    acb_clear(box);
    return analytic;
}

bool
bg_probe_with_all_bits(bg_prober *p, const mag_t rho)
{
    if (bg_probe_ellipse(p, rho))
        return true;
    if (p->prec >= p->frame->prec)
        return false;
    p->prec = p->frame->prec;
    return bg_probe_ellipse(p, rho);
}
