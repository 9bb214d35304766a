/* Whether the integrand is singular at an end of its segment, and how close to
   it the panels must go. The integrand's expansion tells whether it is
   integrable there, and where its last feature lies. None of it is proof.

   problem/singularity.c classifies the equation, whatever the scale of its
   terms. This is about one sum of terms, as written, at one polynomial. */

#include "bernoulli/quadrature.h"

#include <float.h>

#include "expr/expansion.h"

enum
{
    ROUNDING_BITS = 16, /* that a known function may have lost */
    NEAR_BITS = 12,     /* within which an iterate counts as near its limit */
    FIRST_DEPTH = 4,
    LIMIT_PREC = 16, /* times the precision, as a pole magnifies its error */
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
is_singular(bg_quadrature *q, int side)
{
    const slong depth = 2 * q->prec + 1000;
    bg_panel blurred;
    arb_t point, value;
    mag_t any;
    bool singular;

    arb_init(point);
    arb_init(value);
    mag_init(any);
    mag_inf(any);
    arb_set_si(point, 2 * side - 1);
    bg_panel_init_copy(&blurred, q->root);
    find_zeros(q, &blurred, side, point);
    arb_add_error_2exp_si(point, -depth);
    bg_quadrature_sample(value, q, &blurred, point, 0, 0, any);
    singular = !arb_is_finite(value);
    bg_panel_clear(&blurred);
    arb_clear(point);
    arb_clear(value);
    mag_clear(any);
    return singular;
}

/* The constant that an input is taken to be there, or BG_NO_NODE. */
static bg_node
value_at_end(const bg_segment_end *end, int variable)
{
    if (variable == BG_U && end->limit != BG_NO_NODE)
        return end->limit;
    return (end->zeros & BG_USES(variable)) != 0 ? BG_ZERO : BG_NO_NODE;
}

/* Forgets the end's limit unless u is near it. */
static void
check_limit(bg_quadrature *q, int side)
{
    const arb_poly_struct *u = q->root->inputs.of + BG_U;
    arb_ptr value = _arb_vec_init(2), gap = value + 1;
    mag_t near;

    if (q->ends[side].limit != BG_NO_NODE)
    {
        mag_init(near);
        arb_set_si(gap, 2 * side - 1);
        bg_model_eval(value, u, gap, q->sum->prec);
        bg_eval_constant(gap, q->tape.graph, q->ends[side].limit, q->prec);
        arb_sub(gap, gap, value, q->prec);
        bg_model_norm(near, u);
        mag_mul_2exp_si(near, near, -NEAR_BITS);
        if (arf_cmpabs_mag(arb_midref(gap), near) >= 0)
            q->ends[side].limit = BG_NO_NODE;
        mag_clear(near);
    }
    _arb_vec_clear(value, 2);
}

void
bg_end_anchor(const bg_quadrature *q, bg_panel *panel, int side)
{
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
    {
        arb_poly_struct *model = panel->inputs.of + v;
        arb_ptr c = model->coeffs;
        const bg_node value = value_at_end(q->ends + side, v);

        for (slong k = 0; k < model->length; k++)
            mag_zero(arb_radref(c + k));
        if (model->length > 0 && value != BG_NO_NODE)
        {
            bg_eval_constant(c, q->tape.graph, value, LIMIT_PREC * q->prec);
            mag_zero(arb_radref(c));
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

/* The Taylor polynomial of an input at an end, in the distance from it in s.
   There T_k has the coefficients prod over i < j of (i^2 - k^2)/((2i+1)(i+1)).
   One that rounding could account for is 0. */
static void
expand_input(bg_expansion *f, const bg_quadrature *q, int variable, int side)
{
    const arb_poly_struct *model = q->root->inputs.of + variable;
    const bg_node value = value_at_end(q->ends + side, variable);
    arb_ptr taylor = _arb_vec_init(f->sum.room);
    arb_t term;
    mag_t blur;

    arb_init(term);
    mag_init(blur);
    bg_model_norm(blur, model);
    mag_mul_2exp_si(blur, blur, ROUNDING_BITS - q->prec);
    for (slong k = 0; k < model->length; k++)
    {
        (side == 0 && k % 2 ? arb_neg : arb_set)(term, model->coeffs + k);
        arb_add_error_mag(term, blur);
        for (slong j = 0; j < f->sum.room && j <= k; j++)
        {
            arb_add(taylor + j, taylor + j, term, f->sum.prec);
            arb_mul_si(term, term, j * j - k * k, f->sum.prec);
            arb_div_si(term, term, (2 * j + 1) * (j + 1), f->sum.prec);
        }
    }
    if (value != BG_NO_NODE)
        bg_expansion_set_point(f, q->tape.graph, value, 0);
    for (slong j = value != BG_NO_NODE; j < f->sum.room; j++)
        if (!arb_contains_zero(taylor + j))
            bg_powers_add_si(&f->sum, taylor + j, j, 0);
    if (model->length > f->sum.room)
        bg_powers_add_si(&f->sum, NULL, f->sum.room, 0);
    _arb_vec_clear(taylor, f->sum.room);
    arb_clear(term);
    mag_clear(blur);
}

/* The integrand at an end, with room enough to tell whether it is integrable.
   Free it as one expansion. */
static bg_expansion *
expand_integrand(const bg_quadrature *q, int side)
{
    const bg_node end = q->root->place.ends[side];
    const slong prec = bg_expansion_precision(&q->tape, end);
    arb_ptr centre = _arb_vec_init(2), half = centre + 1;
    bg_expansion *f = NULL;

    bg_dyadic_geometry(centre, half, &q->root->place, prec);
    arb_mul_si(half, half, 1 - 2 * side, prec);
    for (slong room = BG_LEAST_ROOM; f == NULL; room *= 2)
    {
        bg_expansion *inputs =
            bg_expansions_new(BG_VARIABLE_COUNT, room, prec);

        bg_expansion_set_point(inputs + BG_X, q->tape.graph, end, 0);
        bg_powers_add_si(&inputs[BG_X].sum, half, 1, 0);
        for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
            expand_input(inputs + v, q, v, side);
        f = bg_expansions_new(1, room, prec);
        bg_expand(f, &q->tape, inputs);
        bg_expansions_free(inputs, BG_VARIABLE_COUNT);
        if (room < BG_MOST_ROOM &&
            bg_expansion_is_integrable(f, q->ends[side].vanishing) ==
                BG_UNDECIDED)
        {
            bg_expansions_free(f, 1);
            f = NULL;
        }
    }
    _arb_vec_clear(centre, 2);
    return f;
}

static bg_status
fail_at_end(bg_quadrature *q, int side, const char *fault, bool advise)
{
    bg_status status;
    arb_t point;

    arb_init(point);
    arb_set_si(point, 2 * side - 1);
    status =
        bg_quadrature_fail(q, q->root, point, q->blame, fault,
                           advise ? "; multiply it by a factor that vanishes "
                                    "there, or solve it without a degree"
                                  : "");
    arb_clear(point);
    return status;
}

/* Sets `mass` to an octave's share of a moment, by one sample. */
static bg_status
sample_mass(mag_t mass, bg_quadrature *q, const bg_panel *panel, int side,
            slong octave)
{
    const slong weight = weight_exponent(q, side, octave);
    bg_status status = BG_OK;
    arb_t point, value;

    arb_init(point);
    arb_init(value);
    arb_set_si(point, 1 - 2 * side);
    arb_mul_2exp_si(point, point, panel->place.depth - octave);
    arb_add_si(point, point, 2 * side - 1, ARF_PREC_EXACT);
    mag_mul_2exp_si(mass, q->tolerance, -weight - 16);
    bg_quadrature_sample(value, q, panel, point, 0, octave, mass);
    if (!bg_value_is_usable(value))
        status = fail_at_end(q, side, "is not real and finite near", false);
    arb_get_mag(mass, value);
    mag_mul_2exp_si(mass, mass, weight);
    arb_clear(point);
    arb_clear(value);
    return status;
}

/* The octaves fall off like 2^(-rate j). Doubles the reach until all that lie
   beyond it are negligible together. */
static bg_status
find_reach(bg_quadrature *q, const bg_panel *panel, int side, double rate)
{
    slong *reach = &q->ends[side].reach;
    bg_status status = BG_OK;
    mag_t mass, count;

    mag_init(mass);
    mag_init(count);
    *reach = q->prec / 2 + 16 + q->ends[side].depth;
    do
    {
        *reach *= 2;
        status = *reach > 2 * MAX_REACH * q->prec
                     ? fail_at_end(q, side,
                                   "is too singular to be integrated at", true)
                     : sample_mass(mass, q, panel, side, *reach);
        mag_set_d(count, 256 * ((double) *reach + 1 / rate));
        mag_mul(mass, mass, count);
    } while (status == BG_OK && mag_cmp(mass, q->tolerance) > 0);
    mag_clear(mass);
    mag_clear(count);
    return status;
}

/* Fills in the depth and reach of a singular end, or refuses it. */
static bg_status
measure(bg_quadrature *q, const bg_panel *panel, int side,
        const bg_expansion *integrand)
{
    bg_segment_end *end = q->ends + side;
    const bg_monomial *first = bg_expansion_first(integrand);
    const bg_answer integrable =
        bg_expansion_is_integrable(integrand, end->vanishing);
    double rate = 1;

    if (integrable == BG_NO)
        return fail_at_end(q, side, "is not integrable at", true);
    if (integrand->depth > BG_FINEST_DETAIL - FIRST_DEPTH)
        return fail_at_end(q, side,
                           "has a peak or layer that no panel can resolve, "
                           "too close to",
                           false);
    if (first != NULL && integrable == BG_YES)
    {
        arb_t power;

        arb_init(power);
        arb_add_si(power, first->power, 1 + end->vanishing, MAG_BITS);
        rate = fmax(arf_get_d(arb_midref(power), ARF_RND_NEAR), DBL_MIN);
        arb_clear(power);
    }
    end->depth = FIRST_DEPTH + (slong) ceil(integrand->depth);
    q->feature_depth = FLINT_MAX(q->feature_depth, end->depth);

    const bg_status status = find_reach(q, panel, side, rate);

    /* Samples are all that can be had of a callback or a divided difference.
     */
    if (status == BG_OK && integrable == BG_UNDECIDED && !q->sampled)
        return fail_at_end(q, side, "cannot be shown to be integrable at",
                           true);
    return status;
}

bg_status
bg_end_examine(bg_quadrature *q, int side)
{
    q->ends[side].singular = is_singular(q, side);
    if (!q->ends[side].singular)
        return BG_OK;
    check_limit(q, side);

    bg_expansion *integrand = expand_integrand(q, side);
    bg_panel panel;

    bg_panel_init_half(&panel, q->root, side, q->sum->prec);
    bg_end_anchor(q, &panel, side);

    const bg_status status = measure(q, &panel, side, integrand);

    bg_expansions_free(integrand, 1);
    bg_panel_clear(&panel);
    return status;
}
