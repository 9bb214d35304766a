/* Where a file's points lie, how their errors run along x, and what limits the
   measurement. */

#ifndef BG_CHECK_EXTENT_H
#define BG_CHECK_EXTENT_H

#include "check/abscissa.h"
#include "check/checker.h"

typedef struct
{
    bg_interval interval;
    slong counts[2];          /* of u and u' */
    slong moved;              /* points that were taken for an end */
    bg_rounding roundings[2]; /* of x and u */
    bg_field extremes[2];     /* the least and the greatest x */
    bg_field worst[2];        /* the x of the largest errors */
    arb_ptr span, bin_x, bin_error;
    arf_t size; /* the largest |u| among the points, at least */
} bg_extent;

void bg_extent_init(bg_extent *extent, const bg_problem *problem);
void bg_extent_clear(bg_extent *extent);

/* `fields` are as in bg_curve_add, and `moved` as in bg_interval_locate. */
void bg_extent_add_point(bg_extent *extent, const bg_field *const fields[3],
                         const arb_t x, int moved);
void bg_extent_add_error(bg_extent *extent, const arb_t x, const arb_t u,
                         const arb_t error);

void bg_extent_report(bg_findings *findings, const bg_extent *extent,
                      const bg_solution *solution);

#endif
