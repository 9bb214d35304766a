/* What a claimed function must be, and what it leaves unmet at the junctions.
 */

#ifndef BG_PROOF_CLAIM_H
#define BG_PROOF_CLAIM_H

#include "proof/budget.h"
#include "proof/proof.h"

typedef bg_compiled_segment bg_stretch;

/* A claim, and the form of its equation that is to be enclosed. */
typedef struct
{
    const bg_claim *claim;
    const bg_compiled *compiled;
    mag_t half_length; /* of the whole interval, roughly */
} bg_subject;

void bg_subject_init(bg_subject *subject, const bg_claim *claim,
                     const bg_compiled *compiled);
void bg_subject_clear(bg_subject *subject);

/* Whether the pieces are exact polynomials that tile the segments in order. */
bool bg_claim_is_sound(const bg_claim *claim);

const bg_stretch *bg_subject_stretch(const bg_subject *subject, slong piece);

/* Encloses the two relations at the right end of a piece. */
void bg_junction_values(arb_ptr values, const bg_subject *subject, slong piece,
                        slong prec);

/* Encloses their mean derivatives between the function and any other within
   `tube` of it: sides[0] for this piece's end, sides[1] for the next one's.
   Returns false where the relations are not Lipschitz there. */
bool bg_junction_gradients(arb_mat_t sides[2], const bg_subject *subject,
                           slong piece, mag_srcptr tube, slong prec);

#endif
