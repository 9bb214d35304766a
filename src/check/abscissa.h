/* A file's x, and its place among the ends and breaks. */

#ifndef BG_CHECK_ABSCISSA_H
#define BG_CHECK_ABSCISSA_H

#include "check/field.h"
#include "problem/problem.h"

enum
{
    BG_NO_END = -1
};

typedef struct
{
    const bg_problem *problem;
    arb_ptr points; /* the left end, the breaks, the right end */
    arb_srcptr ends[2];
    slong prec;
} bg_interval;

void bg_interval_init(bg_interval *interval, const bg_problem *problem);
void bg_interval_clear(bg_interval *interval);
void bg_interval_set_prec(bg_interval *interval, slong prec);

/* 0 at the left end and 1 at the right, roughly; NaN for no number. */
double bg_interval_position(const bg_interval *interval, const arb_t x);
double bg_field_position(const bg_interval *interval, const bg_field *field);

/* Sets `x`. One that is outside through rounding moves to its end, and
   `*moved` is that side; otherwise it is BG_NO_END. */
bg_status bg_interval_locate(bg_context *context, arb_t x, int *moved,
                             const bg_interval *interval,
                             const bg_field *field, slong line);

/* The index among `points` of the break that x is, or is rounded from; or 0.
 */
slong bg_interval_break(const bg_interval *interval, const arb_t x,
                        const bg_field *field);

/* In the plain notation, and with the digits that it was given. Allocated. */
char *bg_abscissa_text(const bg_field *field);

/* "from 0 to 1", for messages. Allocated. */
char *bg_interval_text(const bg_interval *interval);

#endif
