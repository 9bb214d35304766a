/* The condition numbers in one row of the table of bg_conditioning. */

#ifndef BG_BERNOULLI_CONDITION_NUMBERS_H
#define BG_BERNOULLI_CONDITION_NUMBERS_H

#include "bernoulli/system.h"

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

#endif
