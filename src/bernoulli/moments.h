/* Integrals of expressions against the Legendre polynomials. */

#ifndef BG_BERNOULLI_MOMENTS_H
#define BG_BERNOULLI_MOMENTS_H

#include "problem/problem.h"

/* The previous iterate; its two derivatives are the next variables. */
#define BG_PREVIOUS BG_SPARE

/* m_k = the integral over [-1, 1] of g(t) P_k(t), where t spans the problem's
   whole interval. Entries past the length of `head` lie within `tail` of 0. */
typedef struct
{
    arb_poly_t head;
    mag_t tail;

    /* NULL if the balls are enclosures; otherwise a static text saying why
       they are estimates: a singular end, a callback. */
    const char *unproven;
} bg_moments;

void bg_moments_init(bg_moments *moments);
void bg_moments_clear(bg_moments *moments);
void bg_moments_get(arb_t moment, const bg_moments *moments, slong k);

typedef struct
{
    const bg_node *nodes; /* g on each segment */

    /* Added to g as a delta function in x at each break: its weight is the
       value of jumps[i + 1] minus that of jumps[i] there. May be NULL. */
    const bg_node *jumps;

    /* Every polynomial that the caller will integrate against g vanishes to
       this order at the left and right ends. Where g is singular there, only
       such combinations of the moments mean anything. */
    int vanishing[2];

    /* The constant that u tends to at each end as an iteration converges, or
       BG_NO_NODE. A singular end does not see what u still lacks. May be NULL.
     */
    const bg_node *limits;

    mag_t tolerance; /* the absolute error wanted in each moment */
} bg_integrand;

/* Chebyshev coefficients over the whole interval of the polynomials that the
   integrands know as BG_U and BG_PREVIOUS; NULL where unused. The moments hold
   for every polynomial in the balls. */
typedef struct
{
    const arb_poly_struct *u, *w;
} bg_known_functions;

/* The first `length` moments of an integrand, whose nodes belong to the
   problem's graph. A polynomial in x is integrated without quadrature. Fails,
   naming the place, if it is not real, finite or integrable; with
   BG_NO_CONVERGENCE if it depends on the known functions, else BG_BAD_INPUT.
 */
bg_status bg_moments_compute(bg_context *context, bg_moments *moments,
                             const bg_integrand *integrand, slong length,
                             const bg_problem *problem,
                             bg_known_functions known, slong prec);

#endif
