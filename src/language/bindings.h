/* Values for names, given from outside a problem's text. */

#ifndef BG_LANGUAGE_BINDINGS_H
#define BG_LANGUAGE_BINDINGS_H

#include "expr/graph.h"

/* An expression if `value` is set, else a callback if `function` is, else a
   polynomial. */
typedef struct
{
    char *name; /* as given; that of an expression may have parameters */
    char *value;
    char *name_label, *value_label; /* for messages */
    bg_function_fn function;
    void *data;
    fmpq_poly_t polynomial;
} bg_binding;

/* In the order given: a later one replaces an earlier one of its name. */
struct bg_bindings
{
    bg_binding *items;
    slong count;
};

/* The value of a callback or polynomial. */
bg_node bg_binding_apply(bg_graph *graph, const bg_binding *binding,
                         bg_node argument);

#endif
