/* Sorting the terms of a sum by how they can be integrated. */

#ifndef BG_BERNOULLI_TERMS_H
#define BG_BERNOULLI_TERMS_H

#include "poly/model.h"

typedef enum
{
    BG_POLYNOMIAL_TERMS,
    BG_ANALYTIC_TERMS, /* balls show where they are smooth */
    BG_SAMPLED_TERMS,  /* they hold a callback or a divided difference */
    BG_TERM_KINDS
} bg_term_kind;

/* The sum of the terms of each kind; BG_ZERO where there are none. */
typedef struct
{
    bg_node of[BG_TERM_KINDS];
} bg_terms;

/* A polynomial of a degree in t above `max_degree` counts as analytic. */
bg_terms bg_terms_split(bg_graph *graph, bg_node node, const bg_inputs *inputs,
                        slong max_degree);

/* Substitutes the inputs that are exact constants. What is not smooth in such
   a variable, as sqrt(u) at u = 0, may still be smooth in x. */
bg_node bg_terms_freeze(bg_graph *graph, bg_node node,
                        const bg_inputs *inputs);

#endif
