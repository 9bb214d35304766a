/* Enclosing every linear problem that an error within a tube can satisfy
   (Lemma 5). */

#ifndef BG_PROOF_LINEARISE_H
#define BG_PROOF_LINEARISE_H

#include "proof/chain.h"
#include "proof/claim.h"

/* Fills an empty chain, with coefficients to about `bits` bits, for errors of
   u and u' up to tube[0] and tube[1]. `weights` becomes a set of defects that
   would each cause an error near 1 in a well-conditioned problem. `place` is
   where the work stopped. */
bg_coverage bg_linearise(bg_chain *chain, bg_defect *weights, arb_t place,
                         const bg_claim *claim, mag_srcptr tube, slong bits,
                         bg_budget budget);

#endif
