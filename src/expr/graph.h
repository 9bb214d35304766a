/* Expressions as one shared graph. Equal expressions get equal nodes, and a
   node's arguments always have smaller numbers than the node, so every pass
   over a graph is a loop and none recurses. */

#ifndef BG_EXPR_GRAPH_H
#define BG_EXPR_GRAPH_H

#include "base/compat.h"

typedef int32_t bg_node;

enum
{
    BG_NO_NODE = -1,
    BG_ZERO = 0, /* every graph starts with these two numbers */
    BG_ONE = 1
};

/* Variables are indices, to which the layers that use them give meanings. Only
   x has one here: polynomials and roots are in x. */
typedef int bg_variable;

enum
{
    BG_X = 0,
    BG_VARIABLE_COUNT = 11
};

/* What a node depends on, as a mask. */
#define BG_USES(variable) (UINT32_C(1) << (variable))
#define BG_USES_VARIABLES (BG_USES(BG_VARIABLE_COUNT) - 1)
#define BG_USES_KINK BG_USES(BG_VARIABLE_COUNT)         /* abs */
#define BG_USES_JUMP BG_USES(BG_VARIABLE_COUNT + 1)     /* sign, step */
#define BG_USES_CALLBACK BG_USES(BG_VARIABLE_COUNT + 2) /* a C function */

/* Functions absent here are written with these: sec is 1/cos, max uses abs. */
typedef enum
{
    BG_OP_NUMBER, /* numbers[index] */
    BG_OP_PI,
    BG_OP_VARIABLE, /* the bg_variable `index` */
    BG_OP_ROOT,     /* a constant: see bg_graph_root */
    BG_OP_CALLBACK, /* a derivative of a C function: callbacks[index] */
    BG_OP_ADD,
    BG_OP_SUB,
    BG_OP_MUL,
    BG_OP_DIV,
    BG_OP_POW,
    BG_OP_QUOTIENT,  /* a/b, or the third argument where b vanishes */
    BG_OP_POLYGAMMA, /* of order `index` */
    BG_OP_NEG,
    BG_OP_EXP,
    BG_OP_LOG,
    BG_OP_SQRT,
    BG_OP_CBRT, /* the real root, for either sign */
    BG_OP_SIN,
    BG_OP_COS,
    BG_OP_TAN,
    BG_OP_SINH,
    BG_OP_COSH,
    BG_OP_TANH,
    BG_OP_ASIN,
    BG_OP_ACOS,
    BG_OP_ATAN,
    BG_OP_ASINH,
    BG_OP_ACOSH,
    BG_OP_ATANH,
    BG_OP_ERF,
    BG_OP_ERFC,
    BG_OP_GAMMA,
    BG_OP_ABS,
    BG_OP_SIGN,
    BG_OP_STEP /* 1/2 at 0 */
} bg_op;

typedef struct
{
    bg_op op;
    bg_node argument[3]; /* BG_NO_NODE where unused */
    int32_t index;
    uint32_t uses;
} bg_graph_entry;

typedef struct
{
    bg_function_fn function;
    void *data;
    int order; /* of the derivative, which is taken numerically */
} bg_callback;

typedef struct
{
    bg_graph_entry *entries;
    slong length, capacity;
    fmpq *numbers;
    slong number_count, number_capacity;
    bg_callback *callbacks;
    slong callback_count;
    bg_node *buckets;
    slong bucket_count;

    /* NULL, or the first thing that went wrong: a size limit, or a division
       by an exact zero. Builders go on returning valid nodes, which mean
       nothing; check this once after building. */
    const char *failure;
} bg_graph;

void bg_graph_init(bg_graph *graph);
void bg_graph_init_copy(bg_graph *graph, const bg_graph *source);
void bg_graph_clear(bg_graph *graph);

/* A list that starts as {NULL, 0}. Free `nodes` with flint_free. */
typedef struct
{
    bg_node *nodes;
    slong count;
} bg_node_list;

void bg_node_list_append(bg_node_list *list, bg_node node);

/* Builders fold rational constants and the identities of 0 and 1. */
bg_node bg_graph_number(bg_graph *graph, const fmpq_t value);
bg_node bg_graph_integer(bg_graph *graph, slong value);
bg_node bg_graph_pi(bg_graph *graph);
bg_node bg_graph_variable(bg_graph *graph, bg_variable variable);
bg_node bg_graph_unary(bg_graph *graph, bg_op op, bg_node a);
bg_node bg_graph_add(bg_graph *graph, bg_node a, bg_node b);
bg_node bg_graph_sub(bg_graph *graph, bg_node a, bg_node b);
bg_node bg_graph_mul(bg_graph *graph, bg_node a, bg_node b);
bg_node bg_graph_div(bg_graph *graph, bg_node a, bg_node b);
bg_node bg_graph_pow(bg_graph *graph, bg_node base, bg_node exponent);
bg_node bg_graph_quotient(bg_graph *graph, bg_node a, bg_node b,
                          bg_node limit);
bg_node bg_graph_callback(bg_graph *graph, bg_callback callback, bg_node a);
bg_node bg_graph_polynomial(bg_graph *graph, const fmpq_poly_t polynomial,
                            bg_node a);

/* The zero of `function` of x between the numbers `low` and `high`, where the
   function changes sign and its derivative does not vanish. */
bg_node bg_graph_root(bg_graph *graph, bg_node function, bg_node low,
                      bg_node high);

static inline bool
bg_graph_uses(const bg_graph *graph, bg_node node, uint32_t mask)
{
    return (graph->entries[node].uses & mask) != 0;
}

/* The number of arguments that are part of the node's value. Those of a root
   are not: its x is bound. */
static inline int
bg_graph_arity(const bg_graph_entry *entry)
{
    int arity = 0;

    while (entry->op != BG_OP_ROOT && arity < 3 &&
           entry->argument[arity] != BG_NO_NODE)
        arity++;
    return arity;
}

/* The parts of `nodes`, themselves included, in rising order and ended by
   BG_NO_NODE; free them with flint_free. A nonzero mask keeps only the parts
   that use something in it. */
bg_node *bg_graph_parts(const bg_graph *graph, const bg_node *nodes,
                        slong count, uint32_t mask);

/* A node as a rational number times a core, which is 1 for a number. */
typedef struct
{
    bg_node factor, core;
} bg_multiple;

bg_multiple bg_graph_multiple(bg_graph *graph, bg_node node);

/* The value of a node that is a rational number, or NULL. The pointer lasts
   until the graph next grows. */
const fmpq *bg_graph_rational(const bg_graph *graph, bg_node node);

/* The partial derivative. That of sign and step is taken to be 0. */
bg_node bg_graph_derivative(bg_graph *graph, bg_node node,
                            bg_variable variable);

/* The node with each argument a replaced by images[a]. */
bg_node bg_graph_rebuild(bg_graph *graph, bg_node node, const bg_node *images);

/* Replaces variable first + i by values[i], at once for all that are not
   BG_NO_NODE. If that takes a function outside its domain, the result is a
   constant that is not finite. */
bg_node bg_graph_substitute(bg_graph *graph, bg_node node, bg_variable first,
                            const bg_node *values, int count);

/* Replaces every occurrence of the node `from` by `to`. */
bg_node bg_graph_replace(bg_graph *graph, bg_node node, bg_node from,
                         bg_node to);

/* The same for several nodes at once. */
bg_node bg_graph_replace_all(bg_graph *graph, bg_node top, const bg_node *from,
                             const bg_node *to, int pairs);

/* Whether `node` is a polynomial in x with rational coefficients and of a
   size worth expanding. If so, sets `polynomial`. */
bool bg_graph_get_polynomial(fmpq_poly_t polynomial, const bg_graph *graph,
                             bg_node node);

#endif
