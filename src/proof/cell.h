/* Links for e'' = p e' + q e + g on a cell x = centre + half t.

   In t, the equation has the coefficients P = half p and Q = half^2 q. They
   are held as polynomials in powers of t that enclose as models do, so a
   model's range, norm and radius apply to them too. */

#ifndef BG_PROOF_CELL_H
#define BG_PROOF_CELL_H

#include "poly/model.h"
#include "proof/chain.h"

typedef struct
{
    arb_poly_t P, Q;
    arb_srcptr half;
    mag_srcptr inverse_lead; /* |g| is at most this times the residual */
    slong piece;
    slong accuracy, prec; /* the bits to aim at, and to work with */
} bg_cell;

/* Takes Chebyshev models of P and Q. The cell borrows `half`. */
void bg_cell_init(bg_cell *cell, const arb_poly_struct models[2],
                  const arb_t half, slong prec);
void bg_cell_clear(bg_cell *cell);

/* |P| + sqrt |Q|, which bounds how fast solutions grow or turn. */
void bg_cell_rate(mag_t rate, const arb_poly_t P, const arb_poly_t Q);

/* Sets a link's gains from those in t: for each measure of the source in the
   equation in t, the factor that bounds f_i. */
void bg_cell_set_gains(bg_link *link, const bg_cell *cell, int i,
                       const mag_t by_peak, const mag_t by_mass);

/* These append the cell's links, or return false if it needs halving. */

/* From power series, which suit a small rate (Lemma 6). */
bool bg_cell_link_by_series(bg_chain *chain, const bg_cell *cell);

/* From two solutions with real logarithmic slopes that lie far apart, at a
   cost that does not depend on the rate (Lemma 7). */
bool bg_cell_link_by_slopes(bg_chain *chain, const bg_cell *cell);

#endif
