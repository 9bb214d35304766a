/* Proving that a piecewise polynomial lies near a true solution
   (docs/proof.md). Nothing that the caller passes in is trusted. */

#ifndef BG_PROOF_PROOF_H
#define BG_PROOF_PROOF_H

#include "problem/compiled.h"
#include "problem/piecewise.h"

typedef struct
{
    const bg_problem *problem;
    bg_forms *forms; /* of that problem, if the caller keeps them; or NULL */
    const bg_piecewise *function; /* no piece spans two segments */

    /* The errors of u and u' that the caller believes in, which set the
       working precision, and the larger bounds that would satisfy it. */
    mag_t estimate[2], wanted[2];

    /* Whether to go on where BG_PROOF_AUTO would find it too dear. */
    bool persistent;

    /* Set by the prover: the form of the equation that it is enclosing, and
       about half the interval's length. */
    const bg_compiled *compiled;
    mag_t half_length;
} bg_claim;

typedef struct
{
    /* Whether a solution exists within `error` of the function, for u and u',
       and is the only one nearby. `error` may exceed what was wanted. */
    bool proven;
    mag_t error[2];

    /* If not proven: why, as an allocated clause that completes "not proven,
       because ...". */
    char *reason;

    /* Positive if the equation could be enclosed, to this many bits, and yet
       the function was not shown to be near an isolated solution. */
    slong doubtful_bits;

    /* Positive if a function more accurate by this many bits should be proven
       within the wanted bounds; 0 if it is, or if accuracy would not help. */
    slong missing_bits;

    /* NULL, or one flag per piece: the equation demonstrably fails there by
       far more than the estimate allows. The estimate is then wrong. */
    bool *refuted;
} bg_verdict;

void bg_verdict_init(bg_verdict *verdict);
void bg_verdict_clear(bg_verdict *verdict);

/* Ends after bounded work. It fails only when interrupted. */
bg_status bg_prove(bg_context *context, bg_verdict *verdict,
                   const bg_claim *claim);

#endif
