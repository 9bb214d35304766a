/* The solver's pieces, and the functions that it keeps on them.
   Sizes and units are as in poly/series.h. */

#ifndef BG_ADAPT_MESH_H
#define BG_ADAPT_MESH_H

#include "adapt/geometry.h"
#include "adapt/ultraspherical.h"
#include "problem/piecewise.h"

typedef enum
{
    BG_ITERATE,
    BG_PROBE,      /* the response to a generic load: see probe.h */
    BG_CORRECTION, /* Newton's, to the iterate */
    BG_TRIAL,      /* the iterate plus a damped correction */
    BG_SIMPLIFIED, /* the correction to BG_TRIAL, by the iterate's Jacobian */
    BG_SEED, /* the last two homogeneous solutions, to start the next from */
    BG_SECOND_SEED,
    BG_FUNCTION_COUNT
} bg_function;

/* u and u' at the left end, then at the right. */
enum
{
    BG_END_VALUES = 4
};

/* A piece's equations, linearised about the iterate. */
typedef struct
{
    slong bits, accuracy; /* of a solve, and of the residual */
    bg_ultraspherical local;
    bg_series residual; /* R times the squared half-width, like `local` */
    int sign;           /* of the coefficient of u'' */
    slong stiffness;    /* the size of the half-width times the fastest rate */

    /* Two homogeneous solutions, then a particular one for `loaded`. */
    bg_series parts[3];
    arb_struct ends[3][BG_END_VALUES];
    bg_function loaded;
} bg_linearised;

typedef struct
{
    bg_span span;
    slong width; /* the size of the half-width */
    slong degree, points;
    slong least_depth; /* merging must not hide a feature again */
    slong streak;      /* splits in a row that ended at a segment's end */
    bg_series of[BG_FUNCTION_COUNT];
    bg_linearised *linear; /* NULL if out of date */
} bg_mesh_piece;

typedef struct
{
    bg_mesh_piece *pieces;
    slong count, capacity;
} bg_mesh;

/* The sizes of a function and of its derivative in x. */
typedef struct
{
    slong value, slope;
} bg_scale;

bg_linearised *bg_linearised_new(void);

/* Drops the linearisation, after a change to the iterate or the equation. */
void bg_piece_outdate(bg_mesh_piece *piece);
void bg_piece_release(bg_mesh_piece *piece);
void bg_piece_set_degree(bg_mesh_piece *piece, slong degree);

/* Whether the piece reaches the left (0) or right (1) end of its segment. */
bool bg_piece_at_end(const bg_mesh_piece *piece, int side);

/* The singular end of its segment that the piece reaches, or -1. */
int bg_piece_singular_side(const bg_mesh_piece *piece,
                           const bg_geometry *geometry);

void bg_piece_half(arb_t half, const bg_mesh_piece *piece,
                   const bg_geometry *geometry);
void bg_piece_centre(arb_t centre, const bg_mesh_piece *piece,
                     const bg_geometry *geometry);
void bg_piece_ends(arb_ptr ends, const bg_mesh_piece *piece,
                   const bg_series *series, const bg_geometry *geometry,
                   slong prec);

/* The size of a coefficient that changes neither u nor u' by more than `bits`
   bits of their scale. */
slong bg_piece_level(const bg_mesh_piece *piece, bg_scale scale, slong bits);

/* The line 1 + 0.372 s, where s runs from 0 to 1 over the piece's segment. */
void bg_piece_tilted_line(bg_series *line, const bg_mesh_piece *piece);

/* Initialises one half of a piece, with its iterate and probe. */
void bg_piece_halve(bg_mesh_piece *part, const bg_mesh_piece *piece, int side);

/* One piece per segment, with every function zero. */
void bg_mesh_init(bg_mesh *mesh, const bg_geometry *geometry);
void bg_mesh_clear(bg_mesh *mesh);

/* Copies the pieces and the iterate over an initialised or zeroed mesh. */
void bg_mesh_set(bg_mesh *mesh, const bg_mesh *source);

/* Takes over the piece. */
void bg_mesh_append(bg_mesh *mesh, const bg_mesh_piece *piece);
void bg_mesh_outdate(bg_mesh *mesh);

/* The number of unknowns. */
slong bg_mesh_size(const bg_mesh *mesh);
slong bg_mesh_degree(const bg_mesh *mesh); /* the largest */

/* The slope counts as no smaller than the value over the interval's length. */
bg_scale bg_mesh_scale(const bg_mesh *mesh, bg_function which,
                       const bg_geometry *geometry);

/* The bits by which a function lies below a scale, in value and in slope. */
slong bg_mesh_bits_below(const bg_mesh *mesh, bg_function which,
                         bg_scale scale);

/* The base-2 logarithm of a norm much like the largest absolute value. */
double bg_mesh_norm(const bg_mesh *mesh, bg_function which);

void bg_mesh_export(bg_piecewise *function, const bg_mesh *mesh,
                    bg_function which);

#endif
