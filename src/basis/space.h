/* The polynomials of one degree on [0, 1] that vanish at the Dirichlet ends,
   and their bases. docs/conditioning.md defines the four public ones. */

#ifndef BG_BASIS_SPACE_H
#define BG_BASIS_SPACE_H

#include "base/context.h"

typedef struct
{
    slong degree;
    bool dirichlet[2];
} bg_space;

static inline slong
bg_space_size(bg_space space)
{
    return space.degree + 1 - space.dirichlet[0] - space.dirichlet[1];
}

#endif
