/* Judging another program's numbers. A file passes through, in this order:

   lines      bytes to lines of UTF-8
   source     any printout to plain tables in a queue (json, market, report)
   scanner    a table to rows (record) of numbers (field), once structure has
              found its separator and header
   checker    tells what the table holds, and hands it to one of
     values     x, u and u', found by orientation and layout, go to a curve
     pieces     coefficients by piece, whose values go to a curve
     shape      coefficients, D or F, which go to entries
   tolerance  judges each error of a curve or of entries; the reference's
              digits rise until that is decided
   findings   the verdicts, as rows of the summary */

#ifndef BG_CHECK_CHECKER_H
#define BG_CHECK_CHECKER_H

#include "bernoulli/basis.h"
#include "bernoulli/reference.h"
#include "check/abscissa.h"
#include "check/array.h"
#include "check/tolerance.h"

enum
{
    BG_REPORT_DIGITS = 6,
    BG_SPARE_DIGITS = 15, /* of the reference beyond the file, at least */
    BG_LEFT_OUT = -1      /* in place of a degree */
};

/* Indexed by bg_check_kind, and ended by NULL. */
extern const char *const bg_check_kinds[];

struct bg_checker
{
    bg_problem *problem; /* a copy */
    bg_reference reference;
    bool against_solution; /* even where a file names its degrees */
    bg_basis basis;
    bg_check_kind kind;
    char *columns; /* or NULL */
    bg_tolerance tolerance;
    bg_table *summary;

    /* Of the values before, for the order; `spacing` is not finite if none. */
    arb_t spacing, error;
};

typedef struct bg_curve bg_curve;

/* The findings on one vector, one matrix, or the values of one degree. */
typedef struct bg_findings
{
    bg_check_kind kind;
    slong label;  /* the degree that the file gives it, or 0 */
    slong degree; /* of the reference; 0 for the true solution */
    slong rows;
    bg_tally tallies[2]; /* of u and u', or of the entries */
    arb_t scale;         /* from which digits are counted */
    arb_t spacing;       /* the mean, between the x */
    bg_certainty certainty;
    char *reason;  /* why that is only estimated */
    char *span[2]; /* the least and greatest x */
    double reach;  /* the position at which the last piece ended */
    bg_clauses judged, note;
    bg_table *details;
    bg_curve *curve; /* of values, until the file ends */
    struct bg_findings *next;
} bg_findings;

/* The reading of one file. */
typedef struct
{
    bg_context *context;
    bg_checker *checker;
    bg_scanner scanner;
    bg_interval interval;
    bg_findings *findings; /* a list, in the file's order */
} bg_inspection;

/* The degree of the reference for what the file labels so; or BG_LEFT_OUT,
   which the report then says. */
slong bg_inspection_degree(bg_inspection *inspection, slong label);

/* Appends findings, which the inspection owns. */
bg_status bg_findings_new(bg_inspection *inspection, bg_findings **findings,
                          bg_check_kind kind, slong label, slong degree);

/* Frees a list, but not its curves. */
void bg_findings_free(bg_findings *findings);

/* Takes note of a reference that was used. `reason` may be NULL. */
void bg_findings_rest_on(bg_findings *findings, bg_certainty certainty,
                         const char *reason);

/* A table with the summary's columns. */
bg_table *bg_summary_new(void);

/* Adds a row for each of the findings, and returns their details. */
bg_table *bg_summarise(bg_inspection *inspection, const char *name);

/* Each of these reads the scanner's table to its end. */
bg_status bg_check_values(bg_inspection *inspection);
bg_status bg_check_array(bg_inspection *inspection);
bg_status bg_check_pieces(bg_inspection *inspection);

/* Whether the table has coefficients whose degree or piece is known. */
bool bg_holds_pieces(const bg_inspection *inspection);

/* Whether a table of unknown kind is a vector or a matrix. */
bool bg_looks_like_array(bg_inspection *inspection);

/* Compares an array, whose kind its shape may have to tell. */
bg_status bg_check_shaped(bg_inspection *inspection, bg_array *array,
                          bg_caption caption);

/* The same, once the caption has its kind and basis. */
bg_status bg_check_entries(bg_inspection *inspection, const bg_array *array,
                           const bg_caption *caption, bg_space space);

#endif
