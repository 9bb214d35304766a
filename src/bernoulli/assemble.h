/* The paper's system in the hierarchical basis, with rational entries.

   With t in [0, 1], the functions are H_0 = 1 - t, H_1 = t, and for k >= 2 the
   integral H_k from 0 of P_(k-1)(2t - 1). The space has H_0 and H_1 only at
   natural ends. The system of a lower degree is a leading block, and
   polynomial coefficients make it banded. */

#ifndef BG_BERNOULLI_ASSEMBLE_H
#define BG_BERNOULLI_ASSEMBLE_H

#include "bernoulli/basis.h"
#include "bernoulli/lift.h"
#include "bernoulli/rows.h"

typedef struct
{
    bg_space space;
    bg_rows rows;
    mag_t matrix_error, rhs_error; /* of each entry; zero if it is exact */
    const char *unproven;          /* as in bg_moments */
} bg_assembly;

bg_space bg_form_space(const bg_weak_form *form);

void bg_assembly_init(bg_assembly *assembly, bg_space space);
void bg_assembly_clear(bg_assembly *assembly);

/* Fills a new assembly from a lifted form. `u` and `prec` are as for
   bg_rational_moments_set. A nonlinear form gives its Jacobian, and no right
   side.
 */
bg_status bg_assemble(bg_context *context, bg_assembly *assembly,
                      const bg_weak_form *form, const arb_poly_struct *u,
                      slong prec);

#endif
