/* The tolerance, and the errors of one quantity as they are held against it.
 */

#ifndef BG_CHECK_TOLERANCE_H
#define BG_CHECK_TOLERANCE_H

#include "check/field.h"
#include "problem/problem.h"

/* It starts zeroed, and then there is none. */
typedef struct
{
    bool given;
    bg_graph graph;
    bg_node node;
    arb_t ball;
    slong prec; /* of the ball, which rises as comparisons need it */
} bg_tolerance;

bg_status bg_tolerance_set(bg_context *context, bg_tolerance *tolerance,
                           const bg_problem *problem, const char *text);
void bg_tolerance_clear(bg_tolerance *tolerance);

/* From best to worst. */
typedef enum
{
    BG_NO_VERDICT, /* for want of a tolerance */
    BG_PASSES,
    BG_UNDECIDED,
    BG_FAILS
} bg_judgement;

/* The distance of a number from its true value. */
typedef struct
{
    arb_t size; /* not finite if either is not */
    bg_judgement verdict;
} bg_error;

/* `truth` may alias the error's size. */
void bg_error_measure(bg_error *error, bg_tolerance *tolerance,
                      const bg_field *given, const arb_t truth, slong prec);

/* Here an error can be shown to equal the tolerance. */
void bg_error_measure_exactly(bg_error *error, bg_tolerance *tolerance,
                              const bg_field *given, const fmpq_t truth);

typedef struct
{
    slong count, not_finite, undecided;
    slong first_not_finite, first_undecided; /* their lines */
    bg_judgement verdict;
    arf_t lower, upper; /* bounds of the largest error */
    arf_t peak;         /* the largest midpoint */
    arb_t squares;
    char *where; /* the largest is */
} bg_tally;

void bg_tally_init(bg_tally *tally);
void bg_tally_clear(bg_tally *tally);

/* The digits that a reference with `known` digits should rise to, before the
   error is added: so as to decide the verdict, or to give the report its
   digits. 0 if there is no need, or no more hope. */
slong bg_tally_demand(bg_tally *tally, const bg_tolerance *tolerance,
                      const bg_error *error, const bg_field *given,
                      slong known);

/* True if the error is the largest so far: the caller then sets `where`. */
bool bg_tally_add(bg_tally *tally, const bg_error *error, slong line);

void bg_tally_largest(arb_t largest, const bg_tally *tally);

#endif
