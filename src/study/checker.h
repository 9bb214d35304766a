/* What the comparisons of values and of arrays share. */

#ifndef BG_STUDY_CHECKER_H
#define BG_STUDY_CHECKER_H

#include "study/scanner.h"
#include "study/reference.h"

enum
{
    BG_REPORT_DIGITS = 6,
    BG_SPARE_DIGITS = 15 /* that the reference has beyond the file */
};

typedef enum
{
    BG_CHECK_ANY,
    BG_CHECK_VALUES,
    BG_CHECK_COEFFICIENTS,
    BG_CHECK_MATRIX,
    BG_CHECK_RHS
} bg_check_kind;

struct bg_checker
{
    bg_problem *problem; /* a copy */
    bg_reference reference;
    bg_basis basis;
    bg_check_kind kind;
    char *columns;   /* or NULL */
    arb_t tolerance; /* not finite if there is none */
    bg_table *summary;

    /* Of the file before, for the order; `spacing` is not finite if none. */
    arb_t spacing, error;
};

/* The errors of one quantity, as they are met. */
typedef struct
{
    slong count, not_finite;
    slong first_not_finite; /* its line */
    arb_t largest, squares;
    char *where; /* the largest is */
} bg_tally;

void bg_tally_init(bg_tally *tally);
void bg_tally_clear(bg_tally *tally);

/* Takes the absolute value of `error`. True if that is the largest so far: the
   caller then sets `where`. */
bool bg_tally_add(bg_tally *tally, arb_t error, slong line);

/* The findings on one file. */
typedef struct
{
    bg_check_kind kind;
    slong rows;
    bg_tally tallies[2]; /* of u and u', or of the entries */
    arb_t scale;         /* from which digits are counted */
    arb_t spacing;       /* the mean, between the x */
    bg_certainty certainty;
    char *note;
    bg_table *details;
} bg_findings;

/* Appends an allocated clause to the note. */
void bg_findings_note(bg_findings *findings, char *clause);

/* Sets the scale, and notes how the printing of x and u, and the `clamped`
   points outside the interval, bear on the errors. */
void bg_findings_weigh(bg_findings *findings, const bg_solution *solution,
                       const bg_resolution resolutions[2], slong clamped);

bg_status bg_check_values(bg_context *context, bg_findings *findings,
                          bg_checker *checker, bg_scanner *scanner);

bg_status bg_check_array(bg_context *context, bg_findings *findings,
                         const bg_checker *checker, bg_scanner *scanner);

#endif
