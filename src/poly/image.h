/* Boxes that hold the image of a Bernstein ellipse under a tape's outputs.
   Proofs trust this (Lemma 3). */

#ifndef BG_POLY_IMAGE_H
#define BG_POLY_IMAGE_H

#include "poly/model.h"

typedef struct
{
    const bg_frame *frame;
    const bg_inputs *inputs;
    slong prec;
    acb_ptr variables, values;
    acb_ptr hulls; /* of the outputs over the boxes so far */
    bool empty;    /* whether there were none */
} bg_image;

void bg_image_init(bg_image *image, const bg_frame *frame,
                   const bg_inputs *inputs);
void bg_image_clear(bg_image *image);

/* Sets the hulls, and returns true, if the outputs are shown to be analytic on
   the ellipse. It works with few bits. */
bool bg_image_enclose(bg_image *image, const mag_t rho);

/* The same, but goes over to the frame's precision if few bits fail. */
bool bg_image_enclose_fully(bg_image *image, const mag_t rho);

/* The natural logarithm, roughly. */
double bg_mag_log(const mag_t size);

#endif
