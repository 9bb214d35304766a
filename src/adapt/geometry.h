/* Where the solver's segments lie, and which of their ends are singular. */

#ifndef BG_ADAPT_GEOMETRY_H
#define BG_ADAPT_GEOMETRY_H

#include "problem/singularity.h"

/* Pieces follow a slope that nears its limit like this power of the distance
   from an end, even where the equation does not foretell it. */
#define BG_LEAST_RATE (1.0 / 12)

typedef struct
{
    arb_t centre, half;

    /* At a singular end, the last piece's equation is multiplied by the
       distance from that end to the power of its weight. */
    bool singular[2];
    fmpq weights[2];
    bg_singularity ends[2]; /* ordinary unless the survey finds otherwise */
} bg_segment_geometry;

typedef struct
{
    bg_problem *problem; /* the compiled one, whose graph may grow */
    bg_segment_geometry *segments;
    slong prec;   /* of the centres and half-widths */
    slong length; /* the size of half the interval */
} bg_geometry;

void bg_geometry_init(bg_geometry *geometry, bg_problem *problem);
void bg_geometry_clear(bg_geometry *geometry);

/* Makes the geometry good to `prec` bits of each segment's length. */
void bg_geometry_sharpen(bg_geometry *geometry, slong prec);

/* Encloses the left (side 0) or right (side 1) end of a segment. */
void bg_segment_end_point(arb_t x, const bg_segment_geometry *segment,
                          int side);

/* Fails with the message `before` + "x = 0.5" + `after`. */
bg_status bg_fail_at(bg_context *context, bg_status status,
                     const bg_geometry *geometry, const char *before,
                     const arb_t x, const char *after);

#endif
