/* The stages that turn tokens into a stated problem. Each stops at the
   script's first error.

   statements.c and variable.c find what kind of thing each name is. Then the
   parser reads relations.c's statements and calls back names.c, which reads
   calls by scope.c and bodies by definitions.c, and so the parser again. */

#ifndef BG_LANGUAGE_READER_H
#define BG_LANGUAGE_READER_H

#include "language/bindings.h"
#include "language/builtins.h"
#include "language/parser.h"
#include "language/stated.h"

/* What may differ from one point of the interval to the next. */
#define BG_USES_VARYING (BG_USES_VARIABLES & ~BG_USES_ENDS)

#define BG_RESERVED_NAMES " exact guess breaks "

typedef struct
{
    const bg_token *first, *end; /* `end` is the token after the last */
    const bg_token *body; /* after "name(a, b) =", or NULL in a relation */
} bg_statement;

typedef enum
{
    BG_SYMBOL_FREE, /* built in, or not defined */
    BG_SYMBOL_DEFINED,
    BG_SYMBOL_SUPPLIED,  /* a callback or polynomial */
    BG_SYMBOL_PARAMETER, /* it has a value only inside a call */
    BG_SYMBOL_HIDDEN, /* the problem's, but no constant: in a list of points */
    BG_SYMBOL_UNKNOWN,
    BG_SYMBOL_VARIABLE
} bg_symbol_kind;

typedef struct
{
    bg_symbol_kind kind;
    const bg_token *head, *body, *end; /* NULL in a list of points */
    const bg_binding *binding;
    bg_node value; /* once known, for what depends on no parameter */
    slong size;    /* of `value`; see bg_parser */
    bool read, reading;
    bool searched, varies; /* see bg_reader_varies */

    /* Masks of parameters: those in the definitions that the body uses, and
       those in the body itself. */
    uint32_t reaching, mentioned;
    bool surveyed;
} bg_symbol;

/* The definition being read. */
typedef struct bg_call
{
    const bg_token *head; /* NULL if it binds nothing */
    const struct bg_call *caller;
    int depth;
    bg_node arguments[BG_MAX_ARGUMENTS];
    bg_node values[BG_MAX_ARGUMENTS]; /* the parameters, inside the body */
    uint32_t shared; /* the parameters that take a definition's place */
    bool rereads;    /* there is one here or in a caller */
    bool moves;      /* a name of the problem gets another value */
} bg_call;

/* Nodes to be replaced all at once. */
typedef struct
{
    bg_node from[BG_MAX_ARGUMENTS + 2], to[BG_MAX_ARGUMENTS + 2];
    int count;
} bg_substitution;

static inline void
bg_substitution_add(bg_substitution *changes, bg_node from, bg_node to)
{
    changes->from[changes->count] = from;
    changes->to[changes->count++] = to;
}

/* The derivative of an expression that may jump holds a delta function. It
   stays a `marker` until its factor in the equation is known. */
typedef struct
{
    bg_node marker, inner, derivative;
    const bg_token *place;
} bg_deferred;

typedef struct
{
    bg_parser parser; /* first, for the parser's callbacks to cast */
    bg_script *script;
    bg_graph *graph;
    bg_statement *statements;
    slong statement_count;
    bg_symbol *symbols;        /* indexed like the script's names */
    int32_t unknown, variable; /* indices of names, or -1 */
    const bg_call *call;       /* or NULL */

    /* Where the unknown is taken: BG_UA and BG_DUA stand for the first of
       these, whichever end that turns out to be. */
    bg_node points[2];
    int point_count;
    bool equal_by_numbers; /* two spellings of a point, not provably one */

    /* The last `p(a + b)`, for a plain definition that varies: a value in a
       condition, but anywhere else it might be a product. */
    const bg_token *doubtful_call;

    bg_deferred deferred[BG_MAX_JUMPING_TERMS];
    int deferred_count;
    bg_node_list presumed; /* see bg_equation */
} bg_reader;

static inline const char *
bg_reader_unknown(const bg_reader *reader)
{
    return reader->script->names[reader->unknown];
}

static inline const char *
bg_reader_variable(const bg_reader *reader)
{
    return reader->script->names[reader->variable];
}

static inline bool
bg_reader_is_builtin(const bg_reader *reader, const char *name)
{
    return bg_builtin_function(name) != NULL ||
           bg_builtin_constant(reader->graph, name) != BG_NO_NODE;
}

/* One of a family of distinct nodes that the graph cannot simplify, and that
   show by their use of one variable. */
static inline bg_node
bg_reader_atom(bg_reader *reader, bg_variable family, slong index)
{
    bg_graph *graph = reader->graph;
    const bg_node base = bg_graph_variable(graph, family);

    return bg_graph_unary(
        graph, BG_OP_ERF,
        bg_graph_add(graph, base, bg_graph_integer(graph, index)));
}

/* A head is `name` or `name(a, b)`; parameter i is head[2 + 2 i]. */
static inline int
bg_head_arity(const bg_token *head)
{
    return head != NULL && head[1].kind == BG_TOKEN_OPEN ? head[1].value / 2
                                                         : 0;
}

/* Whether a bracket follows a name and its primes. */
static inline bool
bg_name_takes_bracket(const bg_token *name)
{
    return name[name[1].kind == BG_TOKEN_PRIMES ? 2 : 1].kind == BG_TOKEN_OPEN;
}

/* ---- statements.c ---- */

/* The token after a head that starts at `token`, or NULL if none does. */
const bg_token *bg_head_end(const bg_token *token);

/* The position of a name among the parameters, or -1. `head` may be NULL. */
int bg_head_parameter(const bg_token *head, int32_t name);

/* Cuts the first `count` tokens into statements, finds the unknown, and tells
   definitions from relations: the equation and conditions. */
void bg_reader_classify(bg_reader *reader, slong count);

/* ---- mentions.c ---- */

/* Whether a plain definition is written with the variable or the unknown, as
   1 + eps x is even for eps = 0. */
bool bg_reader_varies(bg_reader *reader, bg_symbol *symbol);

/* Whether the problem needs an undefined name only inside calls of functions
   that have it as a parameter. */
bool bg_reader_is_only_parameter(bg_reader *reader, int32_t name);

/* Finds which parameters of a function occur in the definitions it uses. */
void bg_reader_survey_parameters(bg_reader *reader, bg_symbol *function);

/* ---- variable.c ---- */

void bg_reader_find_variable(bg_reader *reader);

/* Fails, with the likely cause, because a name has no meaning. */
bg_node bg_reader_undefined(bg_reader *reader, const bg_token *name);

/* ---- names.c ---- */

bg_node bg_reader_name(bg_parser *parser);

/* A prime after a bracket, for the parser. */
bg_node bg_reader_primes(bg_parser *parser, const bg_token *primes,
                         bg_node node);

/* ---- definitions.c ---- */

/* Fails because `name(...)` could be a call or a product. */
void bg_reader_refuse_call(bg_reader *reader, const bg_token *name);

/* A call inside the present one, with nothing bound yet. */
bg_call bg_reader_frame(const bg_reader *reader, const bg_token *head);

/* Whether a definition is `p = ...` or `p(x) = ...`, and so is read once. */
bool bg_reader_has_one_value(const bg_reader *reader, const bg_symbol *symbol);

/* The value that a parameter has when the function is named bare: k for
   k(u). BG_NO_NODE if it is neither the variable nor the unknown. */
bg_node bg_reader_natural_argument(bg_reader *reader,
                                   const bg_token *parameter);

/* Reads the body of a definition. `call` may be NULL. */
bg_node bg_reader_body(bg_reader *reader, const bg_token *place,
                       bg_symbol *symbol, const bg_call *call);

/* The value of `p = ...` or `p(x) = ...` outside every call. */
bg_node bg_reader_own_value(bg_reader *reader, const bg_token *place,
                            bg_symbol *symbol);

/* The same inside the present call, whose parameters may reach it. */
bg_node bg_reader_value(bg_reader *reader, const bg_token *place,
                        bg_symbol *symbol);

/* ---- scope.c ---- */

bg_node bg_reader_call(bg_reader *reader, const bg_token *place,
                       bg_symbol *function, const bg_node *arguments);

/* The parameter that has taken a defined name's place, or BG_NO_NODE. */
bg_node bg_reader_reached(bg_reader *reader, const bg_token *name);

/* Fails because a name could be read with or without such a parameter. */
bg_node bg_reader_refuse_reach(bg_reader *reader, const bg_token *name);

/* ---- points.c ---- */

/* The sign of a - b for constants; 0 if no precision tells them apart. */
int bg_reader_compare(bg_reader *reader, const bg_token *place, bg_node a,
                      bg_node b);

/* The constant that the arguments of the present calls make of `node`, or if
   they make none, `node`. */
bg_node bg_reader_known(bg_reader *reader, const bg_token *place,
                        bg_node node);

/* A function of x and the unknown, with `point` in place of x. */
bg_node bg_reader_at(bg_reader *reader, const bg_token *place, bg_node node,
                     bg_node point);

/* The same for any changes. Where they move x but do not give u, it follows.
 */
bg_node bg_reader_substitute(bg_reader *reader, const bg_token *place,
                             bg_node node, bg_substitution changes);

/* Fails if a constant inside `node` is not a real number of usable size. */
void bg_reader_check_constants(bg_reader *reader, const bg_token *place,
                               bg_node node);

/* ---- flux.c ---- */

/* The derivative in x, of the order that `primes` gives. */
bg_node bg_reader_differentiate(bg_reader *reader, const bg_token *primes,
                                bg_node node);

/* Inside f(s) = ..., a prime on s or on a bracket is d/dx only while s stands
   for x or for u. Fails otherwise. */
void bg_reader_check_primes(bg_reader *reader, const bg_token *primes);

/* Whether `node` may jump as the variables in `mask` vary. */
bool bg_reader_may_jump(bg_reader *reader, bg_node node, uint32_t mask);

/* Carries out deferred derivatives, without their delta functions. */
bg_node bg_reader_expand(bg_reader *reader, bg_node node);

/* Checks the equation `residual` = 0, and finds its flux. */
void bg_reader_equation(bg_reader *reader, bg_equation *equation,
                        const bg_token *place, bg_node residual);

/* ---- relations.c ---- */

/* Reads the relations, and sets the equation, the ends and the conditions. */
void bg_reader_relations(bg_reader *reader, bg_stated *stated);

#endif
