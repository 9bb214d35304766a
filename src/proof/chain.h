/* The linearised problem as a closed chain of 2 x 2 relations (Lemma 8).

   Node k stands for y = (e, e') at some point, where e is the error. Link k
   ties node k to the next one; the last link holds the conditions, and ties
   the right end back to the left. */

#ifndef BG_PROOF_CHAIN_H
#define BG_PROOF_CHAIN_H

#include "base/compat.h"

/* The two measures of a source: its largest size, and the integral of that. */
typedef enum
{
    BG_PEAK,
    BG_MASS
} bg_measure;

/* Bounds of what one piece leaves unmet. */
typedef struct
{
    mag_t residual[2]; /* by bg_measure */
    mag_t junction[2]; /* of the two relations at its right end */
} bg_defect;

/* Columns of a link's spread. */
enum
{
    BG_SPREAD_NODES = 0, /* two for each side */
    BG_SPREAD_LOAD = 4,
    BG_SPREAD_COLUMNS = 6
};

/* side[0] y_k + side[1] y_(k+1) = f, for some matrices in the balls. */
typedef struct
{
    arb_mat_t side[2];
    slong piece;

    /* If so, f is the piece's junction defect and what follows is zero. */
    bool is_junction;

    /* |f_i| <= gain[measure][i] * residual[measure], for either measure. */
    mag_t gain[2][2];

    /* Between the nodes, |y| <= spread * (|y_k|, |y_(k+1)|, the bounds of f).
     */
    mag_t spread[2][BG_SPREAD_COLUMNS];
} bg_link;

typedef struct
{
    bg_link *links;
    slong count, capacity;

    /* Sweeps from an end that has no condition of its own start from
       e' = slope e on the left and e' = -slope e on the right. */
    arb_t slope;
    slong prec;
} bg_chain;

void bg_chain_init(bg_chain *chain);
void bg_chain_clear(bg_chain *chain);

/* Appends a link that is all zero. The pointer lasts until the next call. */
bg_link *bg_chain_append(bg_chain *chain, slong piece);

/* Bounds |e| and |e'| everywhere, given one defect per piece. Returns false
   unless the links determine y, whichever matrices the balls stand for. */
bool bg_chain_bound(mag_t error[2], const bg_chain *chain,
                    const bg_defect *defects);

bg_defect *bg_defects_new(slong count);
void bg_defects_free(bg_defect *defects, slong count);

#endif
