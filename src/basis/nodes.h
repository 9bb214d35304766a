/* The N Chebyshev points t_j = cos((j + 1/2) pi/N), and fast transforms
   between values there and Chebyshev coefficients. */

#ifndef BG_BASIS_NODES_H
#define BG_BASIS_NODES_H

#include "basis/model.h"

typedef struct
{
    slong count, prec;
    arb_ptr cosines; /* cos(i pi/2N) for 0 <= i <= N */
    arb_ptr secants; /* 1/(2 cosines[i]), where the transforms need it */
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
