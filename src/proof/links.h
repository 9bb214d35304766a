/* The links of one panel, from enclosures of its coefficients. */

#ifndef BG_PROOF_LINKS_H
#define BG_PROOF_LINKS_H

#include "proof/budget.h"
#include "proof/chain.h"

typedef struct
{
    bg_chain *chain;
    bg_budget budget;
    mag_srcptr half_length; /* of the whole interval */
    slong bits;             /* errors should add up to about 2^-bits over it */
    slong piece;
    mag_t inverse_lead; /* a bound on the current panel */
} bg_linker;

/* The bits that P and Q need on a tapes with this half-width. */
slong bg_linker_accuracy(const bg_linker *linker, const arb_t half);

/* The working precision for an accuracy. */
slong bg_linker_precision(slong accuracy);

/* Appends links for Chebyshev models of p and q, which it overwrites. Returns
   false if the budget runs out. */
bool bg_link_models(bg_linker *linker, arb_poly_struct models[2],
                    const arb_t half);

/* Appends the link of a panel with an axis at its left (0) or right (1) end,
   given the ranges of (x - a) p and (x - a) q. Returns false if the panel
   needs halving. */
bool bg_link_axis(bg_linker *linker, const arb_t p, const arb_t q,
                  const arb_t half, int end);

#endif
