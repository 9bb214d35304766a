#include "bernoulli/proof.h"

#include "bernoulli/hierarchy.h"
#include "bernoulli/jacobian.h"

enum
{
    TUBE_BITS = 16,    /* by which the ball exceeds the estimated error */
    POINT_BITS = 1024, /* a point has no scale: allow for a double's range */
    SHIFTS = 3
};

/* The derivative of a jump in the unknown is not a function. */
static const char *
obstacle(const bg_weak_form *form)
{
    const bg_problem *problem = form->problem;
    bool jumps = false;

    for (slong i = 0; i < problem->segment_count; i++)
        jumps |= bg_graph_uses(&problem->graph, problem->segments[i].residual,
                               BG_USES_JUMP) ||
                 bg_graph_uses(&problem->graph, problem->segments[i].flux,
                               BG_USES_JUMP);
    for (int side = 0; side < 2; side++)
        jumps |= bg_graph_uses(&problem->graph, problem->conditions[side],
                               BG_USES_JUMP);
    if (jumps && !form->linear)
        return "the problem jumps with the unknown";
    for (int side = 0; side < 2; side++)
        if (bg_graph_uses(&problem->graph, form->terms[BG_RESIDUAL][side],
                          BG_USES_CALLBACK))
            return "a condition holds a callback";
    return problem->unproven;
}

/* Balls about the Chebyshev coefficients of every polynomial whose unknowns
   are within `radius`. */
static void
set_tube(arb_poly_t tube, const arb_poly_t centre, const mag_t radius,
         slong degree)
{
    mag_t value, slope;

    mag_init(value);
    mag_init(slope);
    bg_hierarchy_bounds(value, slope, radius, degree);
    arb_poly_set(tube, centre);
    bg_chebyshev_widen(tube, degree, value);
    mag_clear(value);
    mag_clear(slope);
}

/* The radius r of Theorem 15. It is never zero, even about an exact solution:
   a ball that is a point holds one zero whether or not that is isolated. */
static void
set_reach(mag_t reach, const bg_approximant_claim *claim)
{
    if (mag_is_zero(claim->estimate))
        mag_set_ui_2exp_si(reach, 1, -claim->residual_prec - POINT_BITS);
    else
        mag_mul_2exp_si(reach, claim->estimate,
                        TUBE_BITS + FLINT_MAX(-MAG_EXP(claim->sigma), 0));
}

/* A lower bound of the least singular value of the matrix, less the Jacobian's
   error; zero if there is none (Lemma 14). */
static void
bound_below(mag_t sigma, const bg_jacobian *jacobian,
            const bg_approximant_claim *claim, const bg_context *context)
{
    bg_profile factor;
    mag_t shift, defect;

    bg_profile_init(&factor, jacobian->matrix.size);
    mag_init(shift);
    mag_init(defect);
    mag_mul(shift, claim->sigma, claim->sigma);
    mag_zero(sigma);
    for (int i = 0; i < SHIFTS && mag_is_zero(sigma); i++)
    {
        mag_mul_2exp_si(shift, shift, -4 * (i + 1));
        if (bg_gram_factor(&factor, defect, &jacobian->matrix, shift, context,
                           claim->factor_prec))
            mag_sub_lower(sigma, shift, defect);
    }
    mag_sqrt_lower(sigma, sigma);
    mag_sub_lower(sigma, sigma, jacobian->error);
    bg_profile_clear(&factor);
    mag_clear(shift);
    mag_clear(defect);
}

/* Sets `radius` to the residual's norm over that lower bound. */
static bg_status
bound_step(bg_context *context, mag_t radius, const char **reason,
           const bg_jacobian *jacobian, const arb_poly_t centre,
           const bg_approximant_claim *claim)
{
    const slong size = jacobian->matrix.size;
    arb_ptr residual = _arb_vec_init(size);
    mag_t sigma, scratch;

    mag_init(sigma);
    mag_init(scratch);
    bound_below(sigma, jacobian, claim, context);
    mag_mul(scratch, claim->estimate, claim->sigma);
    mag_div_ui(scratch, scratch, (ulong) size);

    const bg_status status = bg_jacobian_residual(
        context, residual, reason, jacobian, claim->form,
        (bg_known_functions){centre, NULL}, scratch, claim->residual_prec);

    bg_vector_norms(radius, scratch, residual, size);
    mag_add(radius, radius, scratch);
    mag_div(radius, radius, sigma);
    if (*reason == NULL && mag_is_zero(sigma))
        *reason = "the Galerkin system could not be shown to be regular";
    _arb_vec_clear(residual, size);
    mag_clear(sigma);
    mag_clear(scratch);
    return status;
}

static bg_status
prove(bg_context *context, mag_t radius, const char **reason,
      const bg_approximant_claim *claim)
{
    const bg_weak_form *form = claim->form;
    arb_poly_t centre, tube;
    bg_jacobian jacobian;
    mag_t reach;

    arb_poly_init(centre);
    arb_poly_init(tube);
    mag_init(reach);
    bg_jacobian_init(&jacobian, form->degree);
    bg_hierarchy_to_chebyshev(centre, claim->unknowns, form->degree,
                              claim->residual_prec);
    set_reach(reach, claim);
    if (form->linear)
        mag_inf(reach);
    else
        set_tube(tube, centre, reach, form->degree);

    bg_status status = bg_jacobian_set(context, &jacobian, form,
                                       (bg_known_functions){tube, NULL},
                                       claim->jacobian_bits);

    *reason = jacobian.unproven;
    if (status == BG_OK && *reason == NULL)
        status = bound_step(context, radius, reason, &jacobian, centre, claim);
    if (status == BG_OK && *reason == NULL && mag_cmp(radius, reach) > 0)
        *reason = "the residual of the Galerkin equations is too large";
    arb_poly_clear(centre);
    arb_poly_clear(tube);
    mag_clear(reach);
    bg_jacobian_clear(&jacobian);
    return status;
}

bg_status
bg_prove_approximant(bg_context *context, mag_t radius, const char **reason,
                     const bg_approximant_claim *claim)
{
    *reason = obstacle(claim->form);
    if (*reason == NULL && prove(context, radius, reason, claim) != BG_OK)
        *reason = "the integrals could not be enclosed about the approximant";
    return bg_checkpoint(context, NULL, 0);
}
