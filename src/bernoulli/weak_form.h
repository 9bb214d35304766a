/* The paper's (7), for any equation: the equations that define the approximant
   of one degree (docs/method.md).

   Let R = A u'' + B be the residual, and u' = g(u) a natural condition. With
   the interval mapped to t in [-1, 1], each test function v gives

       integral of R v dt  +  sum over the natural ends of E v  =  0,

   which is twice a row of the paper's system. E is A (u' - g) at the left end
   and its negative at the right, over half the length of the interval.

   For R = -(p u')' + q u - r, integrating by parts turns the integral into
   that of p u' v' + q u v - r v, less [p u' v]. The terms E replace that u' by
   g, and (7) results. */

#ifndef BG_BERNOULLI_WEAK_FORM_H
#define BG_BERNOULLI_WEAK_FORM_H

#include "bernoulli/moments.h"
#include "problem/piecewise.h"

/* A term itself, and its partial derivatives in u and in u', u'' (in x). */
typedef enum
{
    BG_RESIDUAL,
    BG_BY_U,
    BG_BY_DU,
    BG_BY_DDU,
    BG_PART_COUNT
} bg_part;

/* The expressions of an end are free of x; BG_U and BG_DU are the values
 * there. */
typedef struct
{
    bool dirichlet;
    bg_node condition; /* zero when met; u' - g(u) at a natural end */
    bg_node value;     /* u, by a linear Dirichlet condition; or BG_NO_NODE */
} bg_weak_end;

typedef struct
{
    bg_problem *problem; /* a copy, whose graph holds the nodes */
    slong degree;
    bool linear;
    bg_weak_end ends[2];

    /* All expressions of each part. The first two belong to the ends: E, or
       the Dirichlet condition. */
    bg_node *terms[BG_PART_COUNT];
    slong term_count;

    /* The rest of `terms`: R on each segment, and the delta terms of the flux
       as in bg_integrand. All of `jumps` are NULL if the flux has no jump. */
    bg_node *nodes[BG_PART_COUNT], *jumps[BG_PART_COUNT];
} bg_weak_form;

/* Fails for conditions or a degree that define no approximant. Clear the form
   whether or not it fails. */
bg_status bg_weak_form_init(bg_context *context, bg_weak_form *form,
                            const bg_problem *problem, slong degree);
void bg_weak_form_clear(bg_weak_form *form);

/* Builds the partial derivatives anew, after a change to BG_RESIDUAL. */
bg_status bg_weak_form_differentiate(bg_context *context, bg_weak_form *form);

/* One part at a given polynomial. There are degree + 1 moments of the
   residual, and 2 degree + 1 of a partial derivative. */
typedef struct
{
    bg_moments moments;
    arb_struct ends[2];
} bg_weak_values;

void bg_weak_values_init(bg_weak_values *values);
void bg_weak_values_clear(bg_weak_values *values);

/* Encloses one part, for all polynomials in `known`; a NULL `known.u` is zero.
   `tolerance` and the failures are those of bg_moments_compute; with NULL or
   zero, the precision alone decides. */
bg_status bg_weak_form_eval(bg_context *context, bg_weak_values *values,
                            const bg_weak_form *form, bg_part part,
                            bg_known_functions known, mag_srcptr tolerance,
                            slong prec);

#endif
