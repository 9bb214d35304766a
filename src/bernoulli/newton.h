/* Solving the equations of one degree by Newton's method. A Jacobian of few
   bits is factored, and residuals of rising precision supply the digits.
   Nothing here is rigorous. */

#ifndef BG_BERNOULLI_NEWTON_H
#define BG_BERNOULLI_NEWTON_H

#include "bernoulli/jacobian.h"

typedef struct
{
    bg_context *context;
    const bg_weak_form *form;
    const arb_poly_struct *w; /* what the form knows as BG_PREVIOUS, or NULL */
    arb_ptr unknowns;         /* exact; see bernoulli/hierarchy.h */

    bg_jacobian jacobian;
    bg_profile factor;
    slong jacobian_bits;
    mag_t sigma; /* about the Jacobian's least singular value */
    slong gain;  /* the bits that a step is expected to win */

    slong accuracy;       /* of the unknowns, in bits of their norm */
    slong cancelled;      /* the bits that the residual loses in its terms */
    mag_t error;          /* after bg_approximant_refine: about the 2-norm */
    const char *unproven; /* as in bg_moments, for the last residual */
} bg_approximant;

/* The approximant starts as zero. */
void bg_approximant_init(bg_approximant *approximant, bg_context *context,
                         const bg_weak_form *form);
void bg_approximant_clear(bg_approximant *approximant);

/* Starts again from a Chebyshev series. */
void bg_approximant_start(bg_approximant *approximant,
                          const arb_poly_t series);

/* Factors the Jacobian at the unknowns, with `jacobian_bits` bits. Sets
   `sigma` and `gain`, or only a `gain` of 0 if it seems singular at these
   bits. */
bg_status bg_approximant_factor(bg_approximant *approximant);

/* Comes close to a solution, by damped steps if the form is not linear. A
   Jacobian that seems singular is a failure to converge: rounded arithmetic
   cannot show that it is. */
bg_status bg_approximant_approach(bg_approximant *approximant);

/* Goes on from there to `bits` bits, unless the solution cannot be told from
   zero. */
bg_status bg_approximant_refine(bg_approximant *approximant, slong bits);

/* The precisions of the Cholesky factor, and of a residual that shows an error
   of 2^-bits. */
slong bg_approximant_factor_prec(const bg_approximant *approximant);
slong bg_approximant_residual_prec(const bg_approximant *approximant,
                                   slong bits);

#endif
