/* What a claimed function must be, and what it leaves unmet at the junctions.
 */

#ifndef BG_PROOF_CLAIM_H
#define BG_PROOF_CLAIM_H

#include "proof/budget.h"
#include "proof/proof.h"

/* Fills in the prover's part of a copy of a claim. Clear `half_length`. */
void bg_claim_attach(bg_claim *claim, const bg_compiled *compiled);

/* Whether the pieces are exact polynomials that tile the segments in order. */
bool bg_claim_is_sound(const bg_claim *claim);

const bg_compiled_segment *bg_claim_tapes(const bg_claim *claim, slong piece);

/* Encloses the two relations at the right end of a piece. */
void bg_junction_values(arb_ptr values, const bg_claim *claim, slong piece,
                        slong prec);

/* Encloses their mean derivatives between the function and any other within
   `tube` of it: sides[0] for this piece's end, sides[1] for the next one's.
   Returns false where the relations are not Lipschitz there. */
bool bg_junction_gradients(arb_mat_t sides[2], const bg_claim *claim,
                           slong piece, mag_srcptr tube, slong prec);

#endif
