/* The expressions that a proof encloses, derived from the problem alone. */

#ifndef BG_PROOF_SUBJECT_H
#define BG_PROOF_SUBJECT_H

#include "proof/budget.h"
#include "proof/proof.h"

/* Outputs of a segment's linearisation. With the equation as u'' = f, p and q
   are the derivatives of f in u' and in u. */
enum
{
    BG_COEFFICIENT_P,
    BG_COEFFICIENT_Q,
    BG_INVERSE_LEAD,
    BG_REST, /* this and the next only to show that they are defined */
    BG_DOMAIN,
    BG_LINEARISATION_OUTPUTS
};

/* Two relations between the right end of one piece (BG_UB, BG_DUB) and the
   left end of the next (BG_UA, BG_DUA). The first piece follows the last. */
typedef struct
{
    bg_tape values;
    bg_tape gradients; /* of each in turn, in the order of those variables */
} bg_junction;

enum
{
    BG_NO_AXIS = -1
};

/* One segment's equation. */
typedef struct
{
    bg_tape residual, linearisation;
    bool may_jump;        /* as the unknown varies */
    bg_junction junction; /* at its right end */

    /* The end x = a that is an axis (0 left, 1 right), and for that case the
       linearisation times x - a. */
    int axis;
    bg_tape on_axis;
} bg_stretch;

typedef struct
{
    const bg_claim *claim;
    bg_graph graph;
    bg_stretch *stretches; /* one per segment */
    bg_junction smooth;    /* between pieces of one segment */
    mag_t half_length;     /* of the whole interval, roughly */
    bool shortened;        /* whether solving for u'' cancelled anything */
} bg_subject;

/* If `solved`, the equation is solved for u'' and its terms cancel exactly. */
void bg_subject_init(bg_subject *subject, const bg_claim *claim, bool solved);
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
