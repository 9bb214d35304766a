#include "bernoulli/newton.h"

#include "base/limits.h"
#include "bernoulli/hierarchy.h"
#include "poly/series.h"

enum
{
    LEAST_GAIN = 16,
    CLOSE_BITS = 20,
    DAMPED_STEPS = 60,
    HALVINGS = 16,
    SETBACKS = 12,

    /* A Jacobian that seems singular to this many bits more than the digits is
       given up. A nonlinear one may only be so at a poor start. */
    LINEAR_PATIENCE = 2048,
    NONLINEAR_PATIENCE = 512
};

/* A Newton correction, and the uncertainty that the residual leaves in it. */
typedef struct
{
    arb_ptr entries;
    slong length;
    mag_t norm, noise;
} correction;

static void
correction_init(correction *step, const bg_approximant *a)
{
    step->length = a->form->degree + 1;
    step->entries = _arb_vec_init(step->length);
    mag_init(step->norm);
    mag_init(step->noise);
}

static void
correction_clear(correction *step)
{
    _arb_vec_clear(step->entries, step->length);
    mag_clear(step->norm);
    mag_clear(step->noise);
}

static slong
size_of(const mag_t x)
{
    return mag_is_zero(x) ? BG_NOTHING : MAG_EXP(x);
}

static slong
unknowns_size(const bg_approximant *a)
{
    slong size = BG_NOTHING;

    for (slong k = 0; k <= a->form->degree; k++)
        size = FLINT_MAX(size, bg_ball_size(a->unknowns + k));
    return size;
}

/* What two derivatives and the sums over the rows can cost. */
static slong
degree_bits(const bg_approximant *a)
{
    return 4 * (slong) FLINT_BIT_COUNT((ulong) a->form->degree);
}

void
bg_approximant_init(bg_approximant *a, bg_context *context,
                    const bg_weak_form *form)
{
    *a = (bg_approximant){.context = context,
                          .form = form,
                          .unknowns = _arb_vec_init(form->degree + 1)};
    a->jacobian_bits = 3 * LEAST_GAIN + degree_bits(a);
    bg_jacobian_init(&a->jacobian, form->degree);
    bg_profile_init(&a->factor, form->degree + 1);
    mag_init(a->sigma);
    mag_init(a->error);
}

void
bg_approximant_clear(bg_approximant *a)
{
    _arb_vec_clear(a->unknowns, a->form->degree + 1);
    bg_jacobian_clear(&a->jacobian);
    bg_profile_clear(&a->factor);
    mag_clear(a->sigma);
    mag_clear(a->error);
}

void
bg_approximant_start(bg_approximant *a, const arb_poly_t series)
{
    a->jacobian_bits = 3 * LEAST_GAIN + degree_bits(a);
    a->accuracy = a->cancelled = 0;
    bg_hierarchy_from_chebyshev(a->unknowns, a->form->degree, series,
                                2 * a->jacobian_bits);
    for (slong k = 0; k <= a->form->degree; k++)
        mag_zero(arb_radref(a->unknowns + k));
}

slong
bg_approximant_factor_prec(const bg_approximant *a)
{
    return 2 * (a->jacobian_bits - degree_bits(a)) + 2 * LEAST_GAIN;
}

slong
bg_approximant_residual_prec(const bg_approximant *a, slong bits)
{
    return bits + FLINT_MAX(-size_of(a->sigma), 0) + degree_bits(a) +
           a->cancelled + LEAST_GAIN;
}

bg_status
bg_approximant_factor(bg_approximant *a)
{
    const slong prec = bg_approximant_factor_prec(a);
    arb_poly_t u;
    mag_t shift, defect;

    arb_poly_init(u);
    mag_init(shift);
    mag_init(defect);
    if (!a->form->linear)
        bg_hierarchy_to_chebyshev(u, a->unknowns, a->form->degree,
                                  2 * a->jacobian_bits + a->cancelled);

    bg_status status =
        bg_jacobian_set(a->context, &a->jacobian, a->form,
                        (bg_known_functions){u, a->w}, a->jacobian_bits);

    a->gain = 0;
    if (status == BG_OK &&
        bg_gram_factor(&a->factor, defect, &a->jacobian.matrix, shift,
                       a->context, prec))
    {
        bg_gram_least_singular_value(a->sigma, &a->factor, prec);
        a->gain = FLINT_MIN(size_of(a->sigma) - size_of(a->jacobian.error),
                            2 * size_of(a->sigma) + prec - LEAST_GAIN);
    }
    bg_trace(a->context, "  Jacobian of %ld bits: a step should gain %ld",
             (long) a->jacobian_bits, (long) a->gain);
    arb_poly_clear(u);
    mag_clear(shift);
    mag_clear(defect);
    return status == BG_OK ? bg_checkpoint(a->context, NULL, 0) : status;
}

static bg_status
factor(bg_approximant *a)
{
    const slong limit =
        bg_bits_for_digits(a->context->options.digits) +
        (a->form->problem->linear ? LINEAR_PATIENCE : NONLINEAR_PATIENCE);
    bg_status status = bg_approximant_factor(a);

    while (status == BG_OK && a->gain < LEAST_GAIN)
    {
        if (a->jacobian_bits >= limit)
            return bg_fail(a->context, BG_NO_CONVERGENCE,
                           "precision ran out: %ld digits cannot tell the "
                           "Galerkin system of degree %ld from a singular "
                           "one; if it is only ill conditioned, ask for more "
                           "digits",
                           3 * a->jacobian_bits / 10, a->form->degree);
        a->jacobian_bits = FLINT_MIN(2 * a->jacobian_bits, limit);
        status = bg_approximant_factor(a);
    }
    return status;
}

/* The correction at the present unknowns, good for an error of 2^-bits. */
static bg_status
correct(correction *step, bg_approximant *a, slong bits)
{
    const slong prec = bg_approximant_residual_prec(a, bits);
    const slong size = unknowns_size(a);
    arb_poly_t u;
    mag_t scratch;

    if (prec > BG_MAX_PRECISION)
        return bg_fail(a->context, BG_LIMIT,
                       "the approximant needs more than the limit of %ld bits",
                       BG_MAX_PRECISION);
    arb_poly_init(u);
    mag_init(scratch);
    if (size > BG_NOTHING)
        mag_set_ui_2exp_si(scratch, 1, size - prec + degree_bits(a) / 2);
    bg_hierarchy_to_chebyshev(u, a->unknowns, a->form->degree, prec);

    const bg_status status = bg_jacobian_residual(
        a->context, step->entries, &a->unproven, &a->jacobian, a->form,
        (bg_known_functions){u, a->w}, scratch, prec);

    if (status == BG_OK)
    {
        bg_vector_norms(step->norm, step->noise, step->entries, step->length);
        if (mag_cmp(step->norm, step->noise) <= 0)
            _arb_vec_zero(step->entries, step->length);
        mag_div(step->noise, step->noise, a->sigma);
        bg_gram_solve(step->entries, &a->jacobian.matrix, &a->factor,
                      bg_approximant_factor_prec(a));
        bg_vector_norms(step->norm, scratch, step->entries, step->length);
    }
    arb_poly_clear(u);
    mag_clear(scratch);
    return status;
}

/* Subtracts 2^-halvings of a step. What the step cannot resolve is dropped:
   that keeps the series short, and lets zero be reached exactly. */
static void
take(bg_approximant *a, arb_srcptr from, const correction *step, int halvings)
{
    const slong unit = size_of(step->norm) - halvings - a->gain - LEAST_GAIN;
    arf_t part;

    arf_init(part);
    for (slong k = 0; k < step->length && !mag_is_zero(step->norm); k++)
    {
        arf_ptr unknown = arb_midref(a->unknowns + k);

        arf_mul_2exp_si(part, arb_midref(step->entries + k), -halvings);
        if (arf_cmpabs_2exp_si(part, unit) < 0)
            arf_zero(part);
        arf_set_round(part, part, a->gain + 2 * LEAST_GAIN, ARF_RND_NEAR);
        arf_sub(unknown, arb_midref(from + k), part, ARF_PREC_EXACT,
                ARF_RND_DOWN);
        if (!arf_is_zero(part) &&
            arf_cmpabs_2exp_si(unknown, unit + LEAST_GAIN / 2) < 0)
            arf_zero(unknown);
    }
    arf_clear(part);
}

/* Shortens the step until the next correction is smaller than it. */
static bg_status
take_damped(bg_approximant *a, const correction *step)
{
    arb_ptr from = _arb_vec_init(step->length);
    bg_status status = BG_NO_CONVERGENCE;
    correction next;

    correction_init(&next, a);
    _arb_vec_set(from, a->unknowns, step->length);
    for (int i = 0; i <= HALVINGS && status == BG_NO_CONVERGENCE; i++)
    {
        bg_trace(a->context, "  step: damping 2^-%d", i);
        take(a, from, step, i);
        status = correct(&next, a, 2 * CLOSE_BITS);
        if (status == BG_OK && mag_cmp(next.norm, step->norm) >= 0)
            status = bg_fail(a->context, BG_NO_CONVERGENCE,
                             "no step brings it closer to a solution");
    }
    correction_clear(&next);
    _arb_vec_clear(from, step->length);
    return status;
}

bg_status
bg_approximant_approach(bg_approximant *a)
{
    bg_status status = factor(a);
    correction step;

    a->accuracy = 0;
    if (a->form->linear)
        return status;
    correction_init(&step, a);
    for (int i = 0; status == BG_OK; i++)
    {
        status = correct(&step, a, 2 * CLOSE_BITS);
        if (status != BG_OK || mag_is_zero(step.norm) ||
            size_of(step.norm) < unknowns_size(a) - CLOSE_BITS)
            break;
        status = i < DAMPED_STEPS
                     ? take_damped(a, &step)
                     : bg_fail(a->context, BG_NO_CONVERGENCE,
                               "it is still moving after %d steps", i);
        if (status == BG_OK)
            status = bg_checkpoint(a->context, "Newton's method", -1);
        if (status == BG_OK)
            status = factor(a);
    }
    a->accuracy = CLOSE_BITS;
    correction_clear(&step);
    return status;
}

/* Answers a step that won far fewer bits than expected. */
static bg_status
recover(bg_approximant *a, int *setbacks)
{
    if (++*setbacks > SETBACKS)
        return bg_fail(a->context, BG_NO_CONVERGENCE,
                       "the Galerkin equations of degree %ld converge too "
                       "slowly: their solution may be a multiple one",
                       a->form->degree);
    if (a->form->linear || a->accuracy > a->jacobian_bits)
        a->jacobian_bits += a->jacobian_bits / 2;
    return factor(a);
}

/* Many digits are worth a better Jacobian, which saves residuals. */
static bg_status
sharpen(bg_approximant *a, slong bits, slong *factored_at)
{
    const slong wanted =
        FLINT_MIN(bits / 8, a->form->linear ? bits : a->accuracy);

    if (wanted < 2 * FLINT_MIN(a->gain, *factored_at) ||
        bits - a->accuracy < 3 * wanted)
        return BG_OK;
    a->jacobian_bits += FLINT_MAX(wanted - a->gain, 0);
    *factored_at = a->form->linear ? bits : a->accuracy;
    return factor(a);
}

bg_status
bg_approximant_refine(bg_approximant *a, slong bits)
{
    slong factored_at = a->form->linear ? bits : a->accuracy;
    slong previous = -BG_NOTHING;
    bg_status status = BG_OK;
    int setbacks = 0;
    correction step;

    correction_init(&step, a);
    while (status == BG_OK)
    {
        const slong target = FLINT_MIN(bits, a->accuracy + a->gain);

        status = correct(&step, a, target);
        if (status != BG_OK)
            break;
        mag_max(a->error, step.norm, step.noise);

        const slong change = size_of(step.norm), noise = size_of(step.noise);
        const slong size = FLINT_MAX(unknowns_size(a), change);

        if (target == bits &&
            (size == BG_NOTHING || size_of(a->error) <= size - bits))
            break;
        take(a, a->unknowns, &step, 0);
        a->accuracy = size == BG_NOTHING
                          ? bits
                          : FLINT_MIN(size - change + a->gain, target);
        bg_trace(a->context, "  step: target %ld bits; accuracy %ld bits",
                 (long) target, (long) a->accuracy);
        if (size > BG_NOTHING && noise > size - target)
            a->cancelled += noise - size + target + LEAST_GAIN;
        if (change > previous - LEAST_GAIN / 2 && change > size - target)
            status = recover(a, &setbacks);
        else
            status = sharpen(a, bits, &factored_at);
        previous = noise + 2 < change ? change : -BG_NOTHING;
        if (status == BG_OK)
            status = bg_checkpoint(a->context, "refining",
                                   (double) target / (double) bits);
    }
    correction_clear(&step);
    return status;
}
