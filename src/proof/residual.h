/* Bounding what the function leaves unmet, in the equation and at junctions.
   This is the only part of a proof that needs the full precision. */

#ifndef BG_PROOF_RESIDUAL_H
#define BG_PROOF_RESIDUAL_H

#include "proof/chain.h"
#include "proof/claim.h"

/* Sets one defect per piece, too large by about its tolerance and a small
   factor. Sets the flags of the pieces
   that contradict the claim's estimate. The budget is that of each piece.
   Returns the first failure, and its place; the defects then mean nothing. */
bg_coverage bg_bound_defects(bg_defect *defects, bool *refuted, arb_t place,
                             const bg_claim *claim,
                             const bg_defect *tolerances, bg_budget budget);

#endif
