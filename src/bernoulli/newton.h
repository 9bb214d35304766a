/* Solving the equations F(c) = 0 of one degree by Newton's method. Nothing
   here is rigorous; proof.h checks the result.

   A step is c <- c - J^-1 F(c). The Jacobian J has few bits and is kept from
   step to step (the simplified method), and its rows have norms near 1. Each
   step multiplies the error by 2^-gain, and F is evaluated to just the
   precision that this needs: so the residuals supply the digits.

   Norms are 2-norms. An error of so many "bits" is 2^-bits |c|. */

#ifndef BG_BERNOULLI_NEWTON_H
#define BG_BERNOULLI_NEWTON_H

#include "bernoulli/jacobian.h"

typedef struct
{
    bg_context *context;
    const bg_weak_form *form;
    const arb_poly_struct *w; /* what the form knows as BG_PREVIOUS, or NULL */
    arb_ptr unknowns;         /* c, exact; see bernoulli/hierarchy.h */

    bg_jacobian jacobian;
    bg_profile factor;   /* Cholesky's, of J J^T */
    slong jacobian_bits; /* kept of the equation's coefficients */
    mag_t sigma;         /* about the Jacobian's least singular value */
    slong gain;          /* the bits that a step is expected to win */

    slong accuracy;       /* the bits of c that are thought right */
    slong cancelled;      /* the bits that the residual loses in its terms */
    mag_t error;          /* after bg_approximant_refine: about that of c */
    const char *unproven; /* as in bg_moments, for the last residual */
} bg_approximant;

/* The approximant starts as zero. */
void bg_approximant_init(bg_approximant *newton, bg_context *context,
                         const bg_weak_form *form);
void bg_approximant_clear(bg_approximant *newton);

/* Starts again from a Chebyshev series. */
void bg_approximant_start(bg_approximant *newton, const arb_poly_t series);

/* Gives an end the value of its linear Dirichlet condition, if it has one. */
void bg_approximant_impose_end(bg_approximant *newton, int side, slong prec);

/* Factors the Jacobian at the unknowns, with `jacobian_bits` bits. Sets
   `sigma` and `gain`, or only a `gain` of 0 if it seems singular at these
   bits. */
bg_status bg_approximant_factor(bg_approximant *newton);

/* Comes close to a solution, by damped steps if the form is not linear. A
   Jacobian that seems singular is a failure to converge: rounded arithmetic
   cannot show that it is. */
bg_status bg_approximant_approach(bg_approximant *newton);

/* Goes on from there to `bits` bits, unless the solution cannot be told from
   zero. */
bg_status bg_approximant_refine(bg_approximant *newton, slong bits);

/* For a refined approximant that has no proof: fails if the Jacobian is not as
   regular next to it as on it. At a kink, that on it says nothing. */
bg_status bg_require_isolated(bg_approximant *newton);

/* The precisions of the Cholesky factor, and of a residual that shows an error
   of 2^-bits. */
slong bg_approximant_factor_prec(const bg_approximant *newton);
slong bg_approximant_residual_prec(const bg_approximant *newton, slong bits);

#endif
