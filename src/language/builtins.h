/* The functions and constants that need no definition. */

#ifndef BG_LANGUAGE_BUILTINS_H
#define BG_LANGUAGE_BUILTINS_H

#include "expr/graph.h"

typedef enum
{
    BG_BUILTIN_DIRECT,     /* op(a) */
    BG_BUILTIN_RECIPROCAL, /* 1/op(a) */
    BG_BUILTIN_COTANGENT,
    BG_BUILTIN_LOG10,
    BG_BUILTIN_EXTREME /* of two or more arguments: (a + b op |a - b|)/2 */
} bg_builtin_form;

typedef struct
{
    const char *name;
    bg_builtin_form form;
    bg_op op;
} bg_builtin;

/* The function of that name, in any case of letters, or NULL. */
const bg_builtin *bg_builtin_function(const char *name);

/* The name of the function that is `op` itself, or NULL. */
const char *bg_builtin_name(bg_op op);

/* The name of a function one slip of the finger away, or NULL. */
const char *bg_builtin_near(const char *name);

bg_node bg_builtin_apply(bg_graph *graph, const bg_builtin *function,
                         const bg_node *arguments, slong count);

/* The constant of that name, or BG_NO_NODE. */
bg_node bg_builtin_constant(bg_graph *graph, const char *name);

/* Whether `name` is among `words`, each of which stands between spaces. */
bool bg_name_is_among(const char *name, const char *words);

/* Whether two names differ only in case and in at most one letter, added,
   dropped, changed or swapped with its neighbour. */
bool bg_names_are_near(const char *a, const char *b);

#endif
