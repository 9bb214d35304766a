/* The weak form, arranged as the paper's system needs it. */

#ifndef BG_BERNOULLI_LIFT_H
#define BG_BERNOULLI_LIFT_H

#include "bernoulli/weak_form.h"

/* A weak form whose derivatives are taken in t = (x - a)/(b - a). If it is
   linear, its residual is that of the lift, and is free of u. The terms
   of a Dirichlet end are zero. Clear it whether or not this fails. */
bg_status bg_lifted_form_init(bg_context *context, bg_weak_form *form,
                              const bg_problem *problem, slong degree);

/* The constant that the lift of a linear form takes at one end. */
bg_node bg_lift_value(const bg_weak_form *form, int side);

/* The lift as a function of x; BG_NO_NODE if a Dirichlet condition is not
   linear. */
bg_node bg_lift_function(bg_weak_form *form);

/* Expressions for a function and its first two derivatives. */
typedef struct
{
    bg_node of[3];
} bg_jet;

bg_jet bg_jet_of(bg_graph *graph, bg_node function);

/* The node with the jet in place of u, u' and u''. */
bg_node bg_value_at_jet(bg_graph *graph, bg_node node, bg_jet point);

/* Whether the interval's ends and its breaks are rational numbers. */
bool bg_has_rational_mesh(const bg_problem *problem);

/* The largest degree and size in bits among the polynomials of a part. */
typedef struct
{
    slong degree, bits;
} bg_part_size;

/* Whether the part is rational at the ends and breaks, and a polynomial with
   rational coefficients between them. If so, raises `size` to cover it. */
bool bg_part_is_rational(bg_part_size *size, const bg_weak_form *form,
                         bg_part part);

#endif
