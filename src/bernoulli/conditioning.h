/* The parts of bg_conditioning, whose table conditioning_table.c makes. The
   errors are measured against reference.c. */

#ifndef BG_BERNOULLI_CONDITIONING_H
#define BG_BERNOULLI_CONDITIONING_H

#include "bernoulli/reference.h"
#include "bernoulli/system.h"

/* norms.c: norms of ball matrices. */

/* The largest sum of absolute values in a row, or else in a column. */
void bg_norm_of_sums(arb_t norm, const arb_mat_t matrix, bool rows,
                     slong prec);
void bg_exact_norm_of_sums(fmpq_t norm, const fmpq_mat_t matrix, bool rows);

/* The largest singular value of a square matrix, to `bits` bits if the radii
   allow. */
void bg_spectral_norm(arb_t norm, const arb_mat_t matrix, slong bits);

/* condition_numbers.c: the condition numbers in one row. */

typedef enum
{
    BG_COLUMN_DEGREE,
    BG_COLUMN_BASIS,
    BG_COLUMN_SIZE,
    BG_COLUMN_COND1,
    BG_COLUMN_COND2,
    BG_COLUMN_COND_INF,
    BG_COLUMN_COND2_SCALED,
    BG_COLUMN_ERROR,
    BG_COLUMN_FLOAT_ERROR,
    BG_COLUMN_NOTE,
    BG_COLUMN_STATUS,
    BG_COLUMN_COUNT
} bg_study_column;

/* One degree in one basis. */
typedef struct
{
    bg_space space;
    bg_basis basis;
    bg_table *table;
    slong row;

    /* The basis in terms of the integrated Legendre one, and the reverse; or
       matrices that start with these. */
    const fmpq_mat_struct *forward, *backward;
} bg_study_case;

/* Sets the four condition numbers, given D and its inverse in the integrated
   Legendre basis. False if some need more precision; a scaled one that has
   none counts only if `insist` is set. */
bool bg_study_condition(const bg_study_case *study, const arb_mat_t matrix,
                        const arb_mat_t inverse, slong digits, bool insist,
                        slong prec);

/* Replaces the 1- and infinity-norm ones by fractions. */
void bg_study_exact_condition(const bg_study_case *study,
                              const bg_galerkin_system *system);

/* float_solve.c: the paper's method as a program in floating point would run
 * it. */

/* The points are t = j/(BG_FLOAT_POINTS - 1). */
enum
{
    BG_FLOAT_POINTS = 257
};

/* Row k gets the values of H_k at the points. */
void bg_hierarchy_values(arb_mat_t values, slong prec);

/* Rounds everything to `bits` bits, solves D a = F in place by LU with partial
   pivoting, and adds a_i times row i of `functions` to the `sums`, rounding
   after each operation. False if a pivot is zero. */
bool bg_float_solve(arb_ptr sums, arb_mat_t augmented,
                    const arb_mat_t functions, slong bits);

/* conditioning_errors.c: the two errors in a row. */

typedef struct
{
    bg_context *context;
    bg_reference reference;
    slong float_bits;
    arb_ptr truth;        /* the solution at the points of float_solve.c */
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
