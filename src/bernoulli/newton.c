#include "bernoulli/newton.h"

#include "base/limits.h"
#include "bernoulli/hierarchy.h"
#include "expr/eval.h"
#include "poly/series.h"

/* All by trial. They decide the speed and when to give up, never a digit. */
enum
{
    LEAST_GAIN = 16, /* bits a step; a Jacobian that promises less is redone */
    GUARD_BITS = 16, /* by which rounding stays below the error that matters */
    CLOSE_BITS = 20, /* a correction of this many bits ends the damping */
    DAMPED_STEPS = 60,
    HALVINGS = 16, /* of one damped step */
    SETBACKS = 12, /* stalled steps in one refinement */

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
correction_init(correction *step, const bg_approximant *newton)
{
    step->length = newton->form->degree + 1;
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

/* Rounded up, as are all logarithms here; BG_NOTHING for zero. */
static slong
log2_of(const mag_t x)
{
    return mag_is_zero(x) ? BG_NOTHING : MAG_EXP(x);
}

static slong
log2_unknowns(const bg_approximant *newton)
{
    slong size = BG_NOTHING;

    for (slong k = 0; k <= newton->form->degree; k++)
        size = FLINT_MAX(size, bg_ball_size(newton->unknowns + k));
    return size;
}

/* An error in a moment grows by up to n^2 in two derivatives, and by less than
   that again in the sums over rows and columns (Lemma 13): log2 of n^4. */
static slong
degree_bits(const bg_approximant *newton)
{
    return 4 * (slong) FLINT_BIT_COUNT((ulong) newton->form->degree);
}

/* Enough for the least gain with a condition number of about 2^32. */
static slong
first_jacobian_bits(const bg_approximant *newton)
{
    return LEAST_GAIN + 32 + degree_bits(newton);
}

void
bg_approximant_init(bg_approximant *newton, bg_context *context,
                    const bg_weak_form *form)
{
    *newton = (bg_approximant){.context = context,
                               .form = form,
                               .unknowns = _arb_vec_init(form->degree + 1)};
    newton->jacobian_bits = first_jacobian_bits(newton);
    bg_jacobian_init(&newton->jacobian, form->degree);
    bg_profile_init(&newton->factor, form->degree + 1);
    mag_init(newton->sigma);
    mag_init(newton->error);
}

void
bg_approximant_clear(bg_approximant *newton)
{
    _arb_vec_clear(newton->unknowns, newton->form->degree + 1);
    bg_jacobian_clear(&newton->jacobian);
    bg_profile_clear(&newton->factor);
    mag_clear(newton->sigma);
    mag_clear(newton->error);
}

void
bg_approximant_start(bg_approximant *newton, const arb_poly_t series)
{
    newton->jacobian_bits = first_jacobian_bits(newton);
    newton->accuracy = newton->cancelled = 0;
    bg_hierarchy_from_chebyshev(newton->unknowns, newton->form->degree, series,
                                2 * newton->jacobian_bits);
    for (slong k = 0; k <= newton->form->degree; k++)
        mag_zero(arb_radref(newton->unknowns + k));
}

void
bg_approximant_impose_end(bg_approximant *newton, int side, slong prec)
{
    const bg_node value = newton->form->ends[side].value;

    if (value == BG_NO_NODE)
        return;
    bg_eval_constant(newton->unknowns + side, &newton->form->problem->graph,
                     value, prec);
    mag_zero(arb_radref(newton->unknowns + side));
}

/* J J^T has the square of J's condition number, and so needs twice its bits.
 */
slong
bg_approximant_factor_prec(const bg_approximant *newton)
{
    return 2 * (newton->jacobian_bits - degree_bits(newton) + GUARD_BITS);
}

/* An error in F is 1/sigma times as large in c. */
slong
bg_approximant_residual_prec(const bg_approximant *newton, slong bits)
{
    return bits + FLINT_MAX(-log2_of(newton->sigma), 0) + degree_bits(newton) +
           newton->cancelled + GUARD_BITS;
}

bg_status
bg_approximant_factor(bg_approximant *newton)
{
    const slong prec = bg_approximant_factor_prec(newton);
    arb_poly_t u;
    mag_t shift, defect;

    arb_poly_init(u);
    mag_init(shift);
    mag_init(defect);
    if (!newton->form->linear)
        bg_hierarchy_to_chebyshev(u, newton->unknowns, newton->form->degree,
                                  2 * newton->jacobian_bits +
                                      newton->cancelled);

    bg_status status = bg_jacobian_set(
        newton->context, &newton->jacobian, newton->form,
        (bg_known_functions){u, newton->w}, newton->jacobian_bits);

    newton->gain = 0;
    if (status == BG_OK &&
        bg_gram_factor(&newton->factor, defect, &newton->jacobian.matrix,
                       shift, newton->context, prec))
    {
        bg_gram_least_singular_value(newton->sigma, &newton->factor, prec);

        /* A step leaves a share of the error: (J's error)/sigma, and
           2^-prec/sigma^2 from the rounding in the factor. */
        newton->gain =
            FLINT_MIN(log2_of(newton->sigma) - log2_of(newton->jacobian.error),
                      2 * log2_of(newton->sigma) + prec - GUARD_BITS);
    }
    bg_trace(newton->context, "  Jacobian of %ld bits: a step should gain %ld",
             (long) newton->jacobian_bits, (long) newton->gain);
    arb_poly_clear(u);
    mag_clear(shift);
    mag_clear(defect);
    return status == BG_OK ? bg_checkpoint(newton->context, NULL, 0) : status;
}

/* Factors with twice the bits each time, until a step should gain enough. */
static bg_status
factor(bg_approximant *newton)
{
    const slong limit =
        bg_bits_for_digits(newton->context->options.digits) +
        (newton->form->problem->linear ? LINEAR_PATIENCE : NONLINEAR_PATIENCE);
    bg_status status = bg_approximant_factor(newton);

    while (status == BG_OK && newton->gain < LEAST_GAIN)
    {
        if (newton->jacobian_bits >= limit)
            return bg_fail(newton->context, BG_NO_CONVERGENCE,
                           "precision ran out: %ld digits cannot tell the "
                           "Galerkin system of degree %ld from a singular "
                           "one; if it is only ill conditioned, ask for more "
                           "digits",
                           bg_digits_in_bits(newton->jacobian_bits),
                           newton->form->degree);
        newton->jacobian_bits = FLINT_MIN(2 * newton->jacobian_bits, limit);
        status = bg_approximant_factor(newton);
    }
    return status;
}

/* The correction J^-1 F(c), good for an error of 2^-bits |c|. A residual that
   is no larger than its radii gives none. */
static bg_status
correct(correction *step, bg_approximant *newton, slong bits)
{
    const slong prec = bg_approximant_residual_prec(newton, bits);
    const slong size = log2_unknowns(newton);
    arb_poly_t u;
    mag_t tolerance, radii;

    BG_ASSERT(newton->gain >= LEAST_GAIN); /* so J is factored */
    if (prec > BG_MAX_PRECISION)
        return bg_fail(newton->context, BG_LIMIT,
                       "the approximant needs more than the limit of %ld bits",
                       BG_MAX_PRECISION);
    arb_poly_init(u);
    mag_init(tolerance);
    mag_init(radii);

    /* The integrals may err by as much as the rounding of u'' does. */
    if (size > BG_NOTHING)
        mag_set_ui_2exp_si(tolerance, 1,
                           size - prec + degree_bits(newton) / 2);
    bg_hierarchy_to_chebyshev(u, newton->unknowns, newton->form->degree, prec);

    const bg_status status = bg_jacobian_residual(
        newton->context, step->entries, &newton->unproven, &newton->jacobian,
        newton->form, (bg_known_functions){u, newton->w}, tolerance, prec);

    if (status == BG_OK)
    {
        bg_vector_norms(step->norm, step->noise, step->entries, step->length);
        if (mag_cmp(step->norm, step->noise) <= 0)
            _arb_vec_zero(step->entries, step->length);
        mag_div(step->noise, step->noise, newton->sigma);
        bg_gram_solve(step->entries, &newton->jacobian.matrix, &newton->factor,
                      bg_approximant_factor_prec(newton));
        bg_vector_norms(step->norm, radii, step->entries, step->length);
    }
    arb_poly_clear(u);
    mag_clear(tolerance);
    mag_clear(radii);
    return status;
}

/* Subtracts 2^-halvings of a correction, of which about `gain` bits are right.
   What lies below 2^unit, well under that error, is dropped, and so is an
   unknown that a change leaves within half the guard bits of it. That keeps
   the series short, and lets zero be reached exactly. */
static void
take(bg_approximant *newton, arb_srcptr from, const correction *step,
     int halvings)
{
    const slong unit =
        log2_of(step->norm) - halvings - newton->gain - GUARD_BITS;
    arf_t part;

    arf_init(part);
    for (slong k = 0; k < step->length && !mag_is_zero(step->norm); k++)
    {
        arf_ptr unknown = arb_midref(newton->unknowns + k);

        arf_mul_2exp_si(part, arb_midref(step->entries + k), -halvings);
        if (arf_cmpabs_2exp_si(part, unit) < 0)
            arf_zero(part);
        arf_set_round(part, part, newton->gain + 2 * GUARD_BITS, ARF_RND_NEAR);
        arf_sub(unknown, arb_midref(from + k), part, ARF_PREC_EXACT,
                ARF_RND_DOWN);
        if (!arf_is_zero(part) &&
            arf_cmpabs_2exp_si(unknown, unit + GUARD_BITS / 2) < 0)
            arf_zero(unknown);
    }
    arf_clear(part);
}

/* Halves the step until the next correction, with the same Jacobian, is
   smaller than this one: Deuflhard's natural monotonicity test. */
static bg_status
take_damped(bg_approximant *newton, const correction *step)
{
    arb_ptr from = _arb_vec_init(step->length);
    bg_status status = BG_NO_CONVERGENCE;
    correction next;

    correction_init(&next, newton);
    _arb_vec_set(from, newton->unknowns, step->length);
    for (int i = 0; i <= HALVINGS && status == BG_NO_CONVERGENCE; i++)
    {
        bg_trace(newton->context, "  step: damping 2^-%d", i);
        take(newton, from, step, i);
        status = correct(&next, newton, 2 * CLOSE_BITS);
        if (status == BG_OK && mag_cmp(next.norm, step->norm) >= 0)
            status = bg_fail(newton->context, BG_NO_CONVERGENCE,
                             "no step brings it closer to a solution");
    }
    correction_clear(&next);
    _arb_vec_clear(from, step->length);
    return status;
}

bg_status
bg_approximant_approach(bg_approximant *newton)
{
    bg_status status = factor(newton);
    correction step;

    newton->accuracy = 0;
    if (newton->form->linear)
        return status;
    correction_init(&step, newton);
    for (int i = 0; status == BG_OK; i++)
    {
        status = correct(&step, newton, 2 * CLOSE_BITS);
        if (status != BG_OK || mag_is_zero(step.norm) ||
            log2_of(step.norm) < log2_unknowns(newton) - CLOSE_BITS)
            break;
        status = i < DAMPED_STEPS
                     ? take_damped(newton, &step)
                     : bg_fail(newton->context, BG_NO_CONVERGENCE,
                               "it is still moving after %d steps", i);
        if (status == BG_OK)
            status = bg_checkpoint(newton->context, "Newton's method", -1);
        if (status == BG_OK)
            status = factor(newton);
    }
    newton->accuracy = CLOSE_BITS;
    correction_clear(&step);
    return status;
}

/* Answers a stalled step with a new Jacobian. That gets half as many bits
   again (by trial), unless the old one may only have been taken too far away.
 */
static bg_status
recover(bg_approximant *newton, int *setbacks)
{
    if (++*setbacks > SETBACKS)
        return bg_fail(newton->context, BG_NO_CONVERGENCE,
                       "the Galerkin equations of degree %ld converge too "
                       "slowly: their solution may be a multiple one",
                       newton->form->degree);
    if (newton->form->linear || newton->accuracy > newton->jacobian_bits)
        newton->jacobian_bits += newton->jacobian_bits / 2;
    return factor(newton);
}

/* The bits that a Jacobian taken here could gain, however exact it was: no
   more than c has, unless it does not depend on c. */
static slong
gain_limit(const bg_approximant *newton, slong bits)
{
    return newton->form->linear ? bits : newton->accuracy;
}

/* Many digits are worth a better Jacobian, which saves residuals. It aims at
   eight steps in all, and is made if it doubles the gain and serves for three
   more. All three numbers are by trial. `*limit` is the present one's. */
static bg_status
sharpen(bg_approximant *newton, slong bits, slong *limit)
{
    const slong wanted = FLINT_MIN(bits / 8, gain_limit(newton, bits));

    if (wanted < 2 * FLINT_MIN(newton->gain, *limit) ||
        bits - newton->accuracy < 3 * wanted)
        return BG_OK;
    newton->jacobian_bits += FLINT_MAX(wanted - newton->gain, 0);
    *limit = gain_limit(newton, bits);
    return factor(newton);
}

bg_status
bg_approximant_refine(bg_approximant *newton, slong bits)
{
    slong limit = gain_limit(newton, bits);
    slong previous = -BG_NOTHING; /* the last `change`, or infinite */
    bg_status status = BG_OK;
    int setbacks = 0;
    correction step;

    correction_init(&step, newton);
    while (status == BG_OK)
    {
        /* The bits that c should have after this step. */
        const slong target = FLINT_MIN(bits, newton->accuracy + newton->gain);

        status = correct(&step, newton, target);
        if (status != BG_OK)
            break;

        /* The correction measures the error before the step. These are log2 of
           it, of its uncertainty, of c, and of the error that `target` allows.
         */
        const slong change = log2_of(step.norm), noise = log2_of(step.noise);
        const slong size = FLINT_MAX(log2_unknowns(newton), change);
        const slong allowed = size - target;
        const bool zero = size == BG_NOTHING;

        mag_max(newton->error, step.norm, step.noise);
        if (target == bits && (zero || log2_of(newton->error) <= allowed))
            break;
        take(newton, newton->unknowns, &step, 0);
        newton->accuracy =
            zero ? bits : FLINT_MIN(size - change + newton->gain, target);
        bg_trace(newton->context, "  step: target %ld bits; accuracy %ld bits",
                 (long) target, (long) newton->accuracy);

        /* Too much noise means that the terms of F cancel. */
        if (!zero && noise > allowed)
            newton->cancelled += noise - allowed + GUARD_BITS;

        /* The last step has stalled if it won under half the least gain. One
           within four times its noise cannot be judged. */
        if (change > previous - LEAST_GAIN / 2 && change > allowed)
            status = recover(newton, &setbacks);
        else
            status = sharpen(newton, bits, &limit);
        previous = noise + 2 < change ? change : -BG_NOTHING;
        if (status == BG_OK)
            status = bg_checkpoint(newton->context, "refining",
                                   (double) target / (double) bits);
    }
    correction_clear(&step);
    return status;
}
