/* The paper's system D a = F in any of the four bases. It is assembled in the
   integrated Legendre basis and carried over by exact changes of basis. */

#ifndef BG_BERNOULLI_SYSTEM_H
#define BG_BERNOULLI_SYSTEM_H

#include "bernoulli/assemble.h"

/* For a linear problem, the systems of all lower degrees come with it. */
typedef struct
{
    bg_weak_form form;
    bg_assembly assembly;
    arb_poly_t
        approximant; /* its Chebyshev series, if the form is nonlinear */
    slong prec;
} bg_galerkin_system;

/* Integrates to `prec` bits. Clear the system whether or not this fails. */
bg_status bg_galerkin_system_init(bg_context *context,
                                  bg_galerkin_system *system,
                                  const bg_problem *problem, slong degree,
                                  slong prec);
void bg_galerkin_system_clear(bg_galerkin_system *system);

/* D in the integrated Legendre basis, as large as the output is. */
void bg_galerkin_system_matrix(arb_mat_t matrix,
                               const bg_galerkin_system *system, slong prec);

/* [D F] likewise, in the basis whose functions are the rows of `change`; NULL
   leaves the basis as it is. */
void bg_galerkin_system_balls(arb_mat_t augmented,
                              const bg_galerkin_system *system,
                              const arb_mat_struct *change, slong prec);

/* The exact D in the basis whose functions are the rows of `change`. */
void bg_galerkin_system_exact(fmpq_mat_t matrix,
                              const bg_galerkin_system *system,
                              const fmpq_mat_t change);

/* result = change matrix change^T */
void bg_congruence(arb_mat_t result, const arb_mat_t change,
                   const arb_mat_t matrix, slong prec);

/* The leading block of the size of `balls`. */
void bg_leading_block(arb_mat_t balls, const fmpq_mat_t fractions, slong prec);

/* A column of the integrated Legendre coordinates in `space` of a Chebyshev
   series, less the lift that has its values at the Dirichlet ends. */
void bg_lifted_coordinates(arb_mat_t column, const arb_poly_t series,
                           bg_space space, slong prec);

/* Checks a basis and a degree, and gives the space. */
bg_status bg_study_space(bg_context *context, bg_space *space,
                         const bg_problem *problem, slong degree,
                         bg_basis basis);

/* [D F], which has one column more than rows, for a problem with an exact
   path. */
bg_status bg_system_fractions(bg_context *context, fmpq_mat_t augmented,
                              const bg_problem *problem, bg_space space,
                              bg_basis basis);

/* Encloses [D F], with `bits` bits in
   each entry that can be told from zero. Sets `*unproven` as in bg_moments,
   and `*exact` if the entries were computed as fractions. */
bg_status bg_system_balls(bg_context *context, arb_mat_t augmented,
                          const char **unproven, bool *exact,
                          const bg_problem *problem, bg_space space,
                          bg_basis basis, slong bits);

/* The "status" of a table or a row, allocated. */
char *bg_status_text(bool exact, const char *unproven);

#endif
