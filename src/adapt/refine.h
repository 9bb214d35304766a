/* Choosing degrees and pieces from the decay of Chebyshev coefficients. */

#ifndef BG_ADAPT_REFINE_H
#define BG_ADAPT_REFINE_H

#include "adapt/solver.h"

typedef struct
{
    bg_function which;
    bg_scale scale;
    slong wanted; /* the accuracy to provide for */

    /* Coefficients beyond this accuracy are noise. If it is less than `wanted`
       their decay is extrapolated. */
    slong known;

    /* Whether the part of the residual that no equation tests counts too. */
    bool strict;
} bg_resolution;

/* Raises degrees and splits pieces. `*changed` says whether any needed it.
   Fails where a piece would get too narrow. */
bg_status bg_refine(bg_solver *solver, bool *changed,
                    const bg_resolution *resolution);

/* Halves the marked pieces, under the same limit. */
bg_status bg_split_marked(bg_solver *solver, const bool *marked,
                          slong accuracy);

/* Fails for a piece that no further splitting will help. */
bg_status bg_refuse_depth(bg_solver *solver, const bg_mesh_piece *piece);

/* Merges pieces and lowers degrees where the iterate allows it. */
void bg_coarsen(bg_solver *solver, slong accuracy);

#endif
