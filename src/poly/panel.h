/* Panels: the dyadic parts of an interval on which an expression is enclosed
   or integrated. Proofs trust this (Lemmas 4 and 5). */

#ifndef BG_POLY_PANEL_H
#define BG_POLY_PANEL_H

#include "poly/model.h"

/* Number `index` of the 2^depth equal parts between two constants. */
typedef struct
{
    const bg_graph *graph;
    bg_node ends[2];
    slong depth;
    fmpz_t index;
} bg_dyadic;

/* Encloses the centre and the half-width, the latter to `prec` bits and the
   former to `prec` bits of the latter. */
void bg_dyadic_geometry(arb_t centre, arb_t half, const bg_dyadic *place,
                        slong prec);

typedef struct
{
    bg_dyadic place;
    arb_t centre, half; /* in x */
    bg_inputs inputs;   /* in t, where x = centre + half t */
    slong prec;
} bg_panel;

/* The inputs other than x start as zero. */
void bg_panel_init(bg_panel *panel, const bg_dyadic *place, slong prec);
void bg_panel_init_copy(bg_panel *copy, const bg_panel *panel);

/* The left (side 0) or right (side 1) half, with the inputs restricted.
 Its centre keeps the radius of the whole. */
void bg_panel_init_half(bg_panel *part, const bg_panel *panel, int side,
                        slong prec);
void bg_panel_clear(bg_panel *panel);

/* Whether the panel reaches the left (0) or right (1) one of its `ends`. */
bool bg_panel_touches(const bg_panel *panel, int end);

/* About log2(a/b), for choosing precisions; 0 if that is negative or a or b is
   zero or infinite. */
slong bg_excess_bits(const mag_t a, const mag_t b);

/* The leading bits that all points of a short panel far from 0 have in common.
   A frame needs as many more to tell them apart. */
slong bg_panel_offset_bits(const bg_panel *panel);

/* Set the frame's variables to the inputs at a point t, or to their ranges. */
void bg_panel_set_point(bg_frame *frame, const bg_panel *panel, const arb_t t);
void bg_panel_set_ranges(bg_frame *frame, const bg_panel *panel);

/* The same ranges, but that of x does not reach past one of the `ends` that is
   a binary fraction, so that a root such as sqrt(x) stays defined. */
void bg_panel_set_inner_ranges(bg_frame *frame, const bg_panel *panel);

/* Evaluates the frame, and returns whether all outputs are finite. */
bool bg_frame_eval_finite(bg_frame *frame);

typedef enum
{
    BG_COVERED,
    BG_NEEDS_HALVING, /* as a result: still so on the smallest panels */
    BG_OVER_BUDGET
} bg_coverage;

typedef bg_coverage (*bg_panel_visitor)(void *data, const bg_panel *panel);

/* Visits the panel and, from left to right, the halves of those that need it,
   up to `halvings` deep. Stops at the first failure. */
bg_coverage bg_panel_cover(const bg_panel *panel, slong halvings,
                           bg_panel_visitor visit, void *data);

#endif
