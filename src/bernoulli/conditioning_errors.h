/* The two errors in the table of bg_conditioning. */

#ifndef BG_BERNOULLI_CONDITIONING_ERRORS_H
#define BG_BERNOULLI_CONDITIONING_ERRORS_H

#include "bernoulli/condition_numbers.h"
#include "bernoulli/reference.h"

typedef struct
{
    bg_context *context;
    bg_reference reference;
    slong float_bits;
    arb_ptr truth; /* the solution at the points of bernoulli/float_solve.h */
    slong truth_digits;   /* of those values */
    char *trouble;        /* NULL, or why the solution has no more digits */
    const char *unproven; /* NULL, or why the last approximant is estimated */
} bg_error_study;

void bg_error_study_init(bg_error_study *errors, bg_context *context,
                         const bg_problem *problem, slong float_bits);
void bg_error_study_clear(bg_error_study *errors);

/* Sets `series` to the approximant, and `*text` to its distance from the
   solution: allocated, or NULL if there is no solution. */
bg_status bg_study_error(char **text, arb_poly_t series,
                         bg_error_study *errors, slong degree);

/* The bits that the system needs for the next function. */
slong bg_float_study_prec(const bg_error_study *errors, slong degree,
                          bg_basis basis);

/* Sets "float_error", given the approximant for the sake of its lift. */
bg_status bg_study_float_error(bg_error_study *errors,
                               const bg_study_case *study,
                               const bg_galerkin_system *system,
                               const arb_poly_t series);

#endif
