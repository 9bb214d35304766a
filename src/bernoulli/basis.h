/* The polynomials of one degree on [0, 1] that vanish at the Dirichlet ends,
   and their bases. docs/conditioning.md defines the four public ones. */

#ifndef BG_BERNOULLI_BASIS_H
#define BG_BERNOULLI_BASIS_H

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

/* The place of the space's function i among all degree + 1 of a basis. */
slong bg_space_index(bg_space space, bg_basis basis, slong i);

/* An allocated name for function i, such as "Br_2". */
char *bg_space_function_name(bg_space space, bg_basis basis, slong i);

/* Row i of the square `change` gets the coordinates, in the basis `to`, of
   function i of the basis `from`. Unless one of them is Bernstein's, the
   matrix of a lower degree is a leading block. */
void bg_space_change(fmpq_mat_t change, bg_space space, bg_basis from,
                     bg_basis to);

#endif
