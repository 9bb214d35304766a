/* The equations of an approximant and their Jacobian, in balls.

   The unknowns are those of bernoulli/hierarchy.h. Row i - 2 tests with
   P_i - P_(i-2), and the last two rows belong to the left and right ends: the
   test with H_0 or H_1, or the Dirichlet condition. Each row is scaled by a
   power of two, to a norm of about 1. */

#ifndef BG_BERNOULLI_JACOBIAN_H
#define BG_BERNOULLI_JACOBIAN_H

#include "bernoulli/gram.h"
#include "bernoulli/weak_form.h"

typedef struct
{
    bg_profile matrix;
    slong *shifts; /* the rows' scales */

    /* The 2-norm of the difference from any true Jacobian (Lemma 13). */
    mag_t error;
    const char *unproven; /* as in bg_moments */
} bg_jacobian;

void bg_jacobian_init(bg_jacobian *jacobian, slong degree);
void bg_jacobian_clear(bg_jacobian *jacobian);

/* Keeps about `bits` bits of each coefficient, and so a band as wide as that
   takes. The error covers all polynomials in `known`. */
bg_status bg_jacobian_set(bg_context *context, bg_jacobian *jacobian,
                          const bg_weak_form *form, bg_known_functions known,
                          slong bits);

/* Encloses the equations' values, scaled as the Jacobian's rows, to about
   `tolerance`. Sets `*unproven` as in bg_moments. */
bg_status bg_jacobian_residual(bg_context *context, arb_ptr residual,
                               const char **unproven,
                               const bg_jacobian *jacobian,
                               const bg_weak_form *form,
                               bg_known_functions known, const mag_t tolerance,
                               slong prec);

#endif
