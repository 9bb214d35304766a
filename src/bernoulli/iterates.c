/* The iterates of the paper's fixed-point iteration, and of Newton's method
   without damping. */

#include "bernoulli/starts.h"

#include "adapt/starts.h"
#include "bernoulli/hierarchy.h"
#include "bernoulli/iterate_form.h"
#include "poly/model.h"

enum
{
    MOST_STEPS = 2000,
    IDLE_STEPS = 30,     /* without a smaller change than any before */
    GROWTH_BITS = 200000 /* past which an iterate counts as infinite */
};

/* Replaces `series` by the solution of a linear form that knows it as
 * BG_PREVIOUS. */
static bg_status
step(bg_context *context, arb_poly_t series, const bg_weak_form *form,
     slong bits)
{
    bg_approximant newton;

    bg_approximant_init(&newton, context, form);
    newton.w = series;

    bg_status status = bg_approximant_approach(&newton);

    if (status == BG_OK)
        status = bg_approximant_refine(&newton, bits);
    if (status == BG_OK)
        bg_hierarchy_to_chebyshev(series, newton.unknowns, form->degree,
                                  bg_approximant_residual_prec(&newton, bits));
    bg_model_drop_radii(series);
    bg_approximant_clear(&newton);
    return status;
}

static bg_status
first_step(bg_context *context, arb_poly_t series, const bg_weak_form *like,
           bg_linearisation kind, slong bits)
{
    bg_weak_form form;
    bg_status status = bg_iterate_form_init(context, &form, like->problem,
                                            like->degree, kind);

    if (status == BG_OK)
        status = step(context, series, &form, bits);
    bg_weak_form_clear(&form);
    return status;
}

/* The paper's (25) and (30): the equation without its nonlinear terms, which
   is its linearisation about 0. Other centres follow if that fails. */
static bg_status
iterate_zero(bg_context *context, arb_poly_t series, bg_weak_form *form,
             slong bits)
{
    if (form->problem->guess != BG_NO_NODE)
        return first_step(context, series, form, BG_ABOUT_GUESS, bits);

    bg_node sloped[BG_MOST_STARTS];
    const bg_linearisation last = bg_sloped_starts(sloped, form->problem) > 0
                                      ? BG_ABOUT_SLOPES
                                      : BG_ABOUT_LIFT;
    bg_linearisation kind =
        bg_lift_voids_condition(form) ? last : BG_ABOUT_ZERO;
    bg_status status = first_step(context, series, form, kind, bits);

    while (status != BG_OK && kind < last && !bg_interrupted(context))
        status = first_step(context, series, form, ++kind, bits);
    return status;
}

typedef struct
{
    mag_t largest, least_change;
    slong idle;
    bool settled;
} history;

/* The paper's stopping rule for the iterates, with 2^(-bits/2) of the largest
   one as its delta. */
static bg_status
review(bg_context *context, history *past, const arb_poly_t series,
       arb_poly_t previous, bool converging, slong bits)
{
    mag_t size;

    mag_init(size);
    bg_model_norm(size, series);
    mag_max(past->largest, past->largest, size);
    arb_poly_sub(previous, series, previous, bits);
    bg_model_norm(size, previous);
    past->idle = mag_cmp(size, past->least_change) < 0 ? 0 : past->idle + 1;
    mag_min(past->least_change, past->least_change, size);
    mag_mul_2exp_si(size, size, bits / 2);
    past->settled = converging && mag_cmp(size, past->largest) <= 0;
    mag_clear(size);
    if (mag_cmp_2exp_si(past->largest, GROWTH_BITS) > 0 ||
        (converging && past->idle > IDLE_STEPS))
        return bg_fail(context, BG_NO_CONVERGENCE, "the iterates diverge");
    return bg_checkpoint(context, "iterating", -1);
}

/* `*index` counts the iterates, up to the one that fails. */
static bg_status
run(bg_context *context, arb_poly_t series, slong *index,
    const bg_weak_form *form, slong count, slong bits)
{
    history past = {0};
    bg_status status = BG_OK;
    arb_poly_t previous;

    arb_poly_init(previous);
    mag_init(past.largest);
    mag_init(past.least_change);
    mag_inf(past.least_change);
    while (status == BG_OK && *index != count && !past.settled)
    {
        if (++*index > MOST_STEPS && count < 0)
            status = bg_fail(context, BG_NO_CONVERGENCE,
                             "the iterates are still moving");
        arb_poly_set(previous, series);
        if (status == BG_OK)
            status = step(context, series, form, bits);
        if (status == BG_OK)
            status = review(context, &past, series, previous, count < 0, bits);
    }
    arb_poly_clear(previous);
    mag_clear(past.largest);
    mag_clear(past.least_change);
    return status;
}

/* The paper's (23): each iterate solves a linear system made from the last. */
bg_status
bg_iterate(bg_context *context, arb_poly_t series, const bg_problem *problem,
           slong degree, slong count, slong bits)
{
    const bool newton = context->options.iteration == BG_NEWTON;
    slong index = 0;
    bg_weak_form form;
    bg_status status = bg_iterate_form_init(context, &form, problem, degree,
                                            newton ? BG_ABOUT_ITERATE
                                                   : BG_DIVIDED_DIFFERENCES);

    if (status == BG_OK)
        status = iterate_zero(context, series, &form, bits);
    if (status == BG_OK)
        status = run(context, series, &index, &form, count, bits);
    bg_weak_form_clear(&form);
    if (status != BG_NO_CONVERGENCE)
        return status;
    return bg_fail(context, BG_NO_CONVERGENCE,
                   "%s did not converge: at iterate %ld, %s; try %s",
                   newton ? "Newton's method" : "the fixed-point iteration",
                   index, bg_context_message(context),
                   newton ? "a guess" : "Newton's method or a guess");
}
