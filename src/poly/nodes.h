/* Models and their enclosed values at the Chebyshev points of poly/grid.h.
   Proofs trust this (Lemma 3). */

#ifndef BG_POLY_NODES_H
#define BG_POLY_NODES_H

#include "poly/grid.h"
#include "poly/model.h"

typedef struct
{
    slong count;
    bg_grid grid; /* with all the bits that a transform can lose */
} bg_nodes;

/* Takes the least number of points from `count` up that transforms quickly,
   at most a quarter more. */
void bg_nodes_init(bg_nodes *nodes, slong count, slong prec);
void bg_nodes_clear(bg_nodes *nodes);

/* Encloses the values of a model of any length at the points. Each has the
   sum of the model's radii, besides rounding. */
void bg_nodes_evaluate(arb_ptr values, const bg_nodes *nodes,
                       const arb_poly_t model);

/* Encloses output i of the frame's tape at point j in values[i N + j].
   Returns whether all are finite. */
bool bg_nodes_sample(arb_ptr values, const bg_nodes *nodes, bg_frame *frame,
                     const bg_inputs *inputs);

/* A model of every polynomial of degree below N whose values at the points
   lie in the balls (Lemma 3). */
void bg_nodes_interpolate(arb_poly_t model, const bg_nodes *nodes,
                          arb_srcptr values);

/* Bounds the same polynomials on [-1, 1], without a transform. */
void bg_nodes_bound(mag_t bound, const bg_nodes *nodes, arb_srcptr values);

#endif
