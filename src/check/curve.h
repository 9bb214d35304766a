/* The values of one function, compared with its reference point by point. */

#ifndef BG_CHECK_CURVE_H
#define BG_CHECK_CURVE_H

#include "check/checker.h"

/* The findings on the values with this label, which are made if need be; NULL
   if they are left out. */
bg_status bg_curve_find(bg_inspection *inspection, bg_findings **findings,
                        slong label);

/* `fields` are x, u and u', of which one of the last two may be NULL. */
bg_status bg_curve_add(bg_curve *curve, const bg_field *const fields[3],
                       slong line);

/* Completes the findings. */
bg_status bg_curve_conclude(bg_curve *curve);

void bg_curve_free(bg_curve *curve);

#endif
