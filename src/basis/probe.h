/* Boxes that hold a tape's outputs on a Bernstein ellipse. Proofs trust this
   (Lemma 3). */

#ifndef BG_BASIS_PROBE_H
#define BG_BASIS_PROBE_H

#include "basis/model.h"

typedef struct
{
    const bg_frame *frame;
    const bg_inputs *inputs;
    slong prec;
    bool finely; /* whether to cut the box of x into strips without need */
    acb_ptr variables, values;
    acb_ptr hulls; /* of the outputs over the boxes so far */
    bool empty;    /* whether there were none */
} bg_prober;

void bg_prober_init(bg_prober *p, const bg_frame *frame,
                    const bg_inputs *inputs);
void bg_prober_clear(bg_prober *p);

/* Sets the hulls, and returns true, if the outputs are shown to be analytic on
   the ellipse. It works with few bits. */
bool bg_probe_ellipse(bg_prober *p, const mag_t rho);

/* The same, but goes over to the frame's precision if few bits fail. */
bool bg_probe_with_all_bits(bg_prober *p, const mag_t rho);

/* The natural logarithm, roughly. */
double bg_mag_log(const mag_t size);

#endif
