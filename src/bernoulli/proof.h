/* The proof for an approximant of one degree (Theorem 15). */

#ifndef BG_BERNOULLI_PROOF_H
#define BG_BERNOULLI_PROOF_H

#include "bernoulli/weak_form.h"

typedef struct
{
    const bg_weak_form *form;
    arb_srcptr unknowns; /* exact; see bernoulli/hierarchy.h */

    /* Hints, on which no bound rests: the Jacobian's least singular value, the
       error, and the bits for the Jacobian, its factor and the residual. */
    mag_srcptr sigma, estimate;
    slong jacobian_bits, factor_prec, residual_prec;
} bg_approximant_claim;

/* Shows that the Galerkin equations have exactly one solution whose unknowns
   lie within `radius` of the claimed ones in the 2-norm, and that it is
   isolated, and sets `*reason` to NULL; or else to a static text. Fails only
   when interrupted. */
bg_status bg_prove_approximant(bg_context *context, mag_t radius,
                               const char **reason,
                               const bg_approximant_claim *claim);

#endif
