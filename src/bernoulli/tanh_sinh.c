/* The tanh-sinh rule on the panel at a singular end: the trapezoidal rule in
   tau, for the point a fraction 1/(1 + exp(pi sinh tau)) of the panel away
   from that end. Its error is estimated by halving the step. */

#include "bernoulli/quadrature.h"

typedef struct
{
    bg_quadrature *q;
    bg_panel panel; /* anchored */
    int rung, side;
    arb_t centre, half; /* of the panel in t, mirrored to put the end right */
    arb_ptr sums;       /* over the nodes so far, without the step's factor */
    mag_t noise;        /* the sum of the terms' errors, likewise */
} rule;

/* Adds `term` times T_k(y), less its Taylor polynomial at 1 below the order
   `vanishing`, which the caller's combinations cancel. Here d = 1 - y. The
   remainders obey T_k's recurrence with a forcing, so nothing cancels. */
static void
add_remainders(rule *r, const arf_t term, const arf_t y, const arf_t d,
               slong prec)
{
    const int vanishing = r->q->ends[r->side].vanishing;
    arf_t last, before, product, forcing;

    arf_init(last);
    arf_init(before);
    arf_init(product);
    arf_init(forcing);
    if (vanishing == 0)
        arf_set(last, term);
    else
        arf_mul(forcing, term, d, prec, ARF_RND_DOWN);
    if (vanishing > 1)
        arf_mul(forcing, forcing, d, prec, ARF_RND_DOWN);
    for (slong k = 0; k < r->q->sum->length; k++)
    {
        arf_ptr sum = arb_midref(r->sums + k);

        arf_add(sum, sum, last, r->q->sum->prec, ARF_RND_DOWN);
        arf_mul(product, last, y, prec, ARF_RND_DOWN);
        if (vanishing > 0)
            arf_addmul_si(product, forcing, vanishing == 1 ? -1 : k * k, prec,
                          ARF_RND_DOWN);
        arf_mul_2exp_si(product, product, k > 0);
        arf_sub(before, product, before, prec, ARF_RND_DOWN);
        arf_swap(last, before);
    }
    arf_clear(last);
    arf_clear(before);
    arf_clear(product);
    arf_clear(forcing);
}

/* Sets `gap` to the node's distance from the end, where the panel has the
   width 2, and `weight` to the size of its derivative. */
static void
get_node(arb_t gap, arb_t weight, double tau, slong prec)
{
    arb_t growth;

    arb_init(growth);
    arb_set_d(gap, tau);
    arb_sinh_cosh(growth, weight, gap, prec);
    arb_const_pi(gap, prec);
    arb_mul(weight, weight, gap, prec);
    arb_mul(growth, growth, gap, prec);
    arb_exp(growth, growth, prec);
    arb_add_ui(gap, growth, 1, prec);
    arb_div(growth, growth, gap, prec);
    arb_ui_div(gap, 2, gap, prec);
    arb_mul(weight, weight, growth, prec);
    arb_mul(weight, weight, gap, prec);
    mag_zero(arb_radref(gap));
    arb_clear(growth);
}

/* Adds a node's term, whose remainders are at most `reach` in size. */
static void
add_term(rule *r, const arb_t term, const arb_t gap, const mag_t reach)
{
    const bg_moment_sum *sum = r->q->sum;
    const slong guard = 2 * (slong) FLINT_BIT_COUNT((ulong) sum->length) + 24;
    slong prec = sum->prec;
    arb_t d, y;
    mag_t size;

    arb_init(d);
    arb_init(y);
    mag_init(size);
    mag_addmul(r->noise, arb_radref(term), reach);
    arb_get_mag(size, term);
    mag_mul(size, size, reach);
    mag_div(size, size, r->q->tolerance);
    if (!arf_is_zero(arb_midref(term)) && mag_cmp_2exp_si(size, -20) > 0)
    {
        if (mag_cmp_2exp_si(size, prec) < 0)
            prec = FLINT_MAX(MAG_EXP(size), 0);
        prec += guard;
        arb_mul(d, gap, r->half, prec);
        arb_add(y, r->centre, r->half, prec);
        arb_sub(y, y, d, prec);
        add_remainders(r, arb_midref(term), arb_midref(y), arb_midref(d),
                       prec);
    }
    arb_clear(d);
    arb_clear(y);
    mag_clear(size);
}

/* Returns false if the integrand has no value at the node. */
static bool
add_node(rule *r, double tau)
{
    bg_quadrature *q = r->q;
    const slong prec = q->sum->prec + 32;
    arb_t gap, weight, point, value;
    mag_t reach, allowance;
    bool usable;

    arb_init(gap);
    arb_init(weight);
    arb_init(point);
    arb_init(value);
    mag_init(reach);
    mag_init(allowance);
    get_node(gap, weight, tau, prec);
    arb_mul(weight, weight, r->half, prec);
    arb_mul(value, gap, r->half, MAG_BITS);
    arb_mul_si(value, value, q->sum->length * q->sum->length, MAG_BITS);
    arb_get_mag(reach, value);
    mag_pow_ui(reach, reach, (ulong) q->ends[r->side].vanishing);
    arb_get_mag(allowance, weight);
    mag_mul(allowance, allowance, reach);
    mag_div(allowance, q->tolerance, allowance);
    mag_mul_2exp_si(allowance, allowance, -10);
    arb_sub_ui(point, gap, 1, ARF_PREC_EXACT);
    if (r->side == 1)
        arb_neg(point, point);
    bg_quadrature_sample(value, q, &r->panel, point, r->rung,
                         r->panel.place.depth -
                             arf_abs_bound_lt_2exp_si(arb_midref(gap)),
                         allowance);
    usable = bg_value_is_usable(value);
    arb_mul(value, value, weight, prec);
    if (usable)
        add_term(r, value, gap, reach);
    arb_clear(gap);
    arb_clear(weight);
    arb_clear(point);
    arb_clear(value);
    mag_clear(reach);
    mag_clear(allowance);
    return usable;
}

/* Adds the nodes of step 2^-level that coarser levels lack. */
static bool
add_level(rule *r, int level)
{
    const double scale = ldexp(1, level);
    const double near = (double) r->q->ends[r->side].reach;
    const double far = (double) r->q->sum->prec + 16;
    const slong last = (slong) (scale * asinh(near * M_LN2 / M_PI));

    for (slong i = -(slong) (scale * asinh(far * M_LN2 / M_PI)); i <= last;
         i++)
        if ((level == 0 || i % 2 != 0) && (bg_interrupted(r->q->context) ||
                                           !add_node(r, (double) i / scale)))
            return false;
    return true;
}

/* Replaces the integrals of the level before, and returns whether they agree.
   The difference becomes the radius. */
static bool
update_integrals(arb_ptr integrals, const rule *r, int level)
{
    const bg_quadrature *q = r->q;
    bool agree = level >= 4;
    mag_t noise, limit;
    arb_t value;

    mag_init(noise);
    mag_init(limit);
    arb_init(value);
    mag_mul_2exp_si(noise, r->noise, 2 - level);
    mag_mul_2exp_si(limit, q->tolerance, -3);
    mag_add(noise, noise, limit);
    for (slong k = 0; k < q->sum->length; k++)
    {
        arb_ptr integral = integrals + k;

        arb_mul_2exp_si(value, r->sums + k, -level);
        if (r->side == 0 && k % 2 != 0)
            arb_neg(value, value);
        arb_swap(value, integral);
        mag_zero(arb_radref(value));
        arb_sub(value, value, integral, MAG_BITS);
        arb_get_mag(limit, value);
        agree = agree && mag_cmp(limit, noise) <= 0;
        mag_add(arb_radref(integral), limit, noise);
    }
    mag_clear(noise);
    mag_clear(limit);
    arb_clear(value);
    return agree;
}

bg_status
bg_end_integrate(bool *done, bg_quadrature *q, const bg_panel *panel, int rung,
                 int side)
{
    const slong length = q->sum->length;
    const int levels = (int) FLINT_BIT_COUNT((ulong) (q->prec + length)) + 2;
    arb_ptr integrals = _arb_vec_init(length);
    rule r = {
        .q = q, .rung = rung, .side = side, .sums = _arb_vec_init(length)};

    arb_init(r.centre);
    arb_init(r.half);
    mag_init(r.noise);
    bg_panel_init_copy(&r.panel, panel);
    bg_end_anchor(q, &r.panel, side);
    bg_quadrature_geometry(r.centre, r.half, q, panel);
    if (side == 0)
        arb_neg(r.centre, r.centre);
    *done = false;
    for (int level = 0; !*done && level <= levels && add_level(&r, level);
         level++)
        *done = update_integrals(integrals, &r, level);
    if (*done)
        bg_moment_sum_add_integrals(q->sum, integrals);
    else
        q->ends[side].depth = 2 * panel->place.depth + 8;
    bg_panel_clear(&r.panel);
    _arb_vec_clear(integrals, length);
    _arb_vec_clear(r.sums, length);
    arb_clear(r.centre);
    arb_clear(r.half);
    mag_clear(r.noise);
    return bg_checkpoint(q->context, NULL, 0);
}
