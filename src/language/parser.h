/* Tokens to a graph, by recursive descent:

       sum      = product {("+" | "-") product}
       product  = signed {("*" | "/") signed | power}
       signed   = {"+" | "-"} power
       power    = primary [primes] ["^" signed]
       primary  = number | "(" sum ")" | name ...

   Whether a bracket after a name holds arguments or a factor depends on what
   the name means, so names are left to the owner of the parser. */

#ifndef BG_LANGUAGE_PARSER_H
#define BG_LANGUAGE_PARSER_H

#include "language/indices.h"
#include "language/script.h"

/* The variables of a text being read. None is left in a finished equation. */
enum
{
    BG_DUMMY = BG_SPARE, /* the argument of a function being differentiated */
    BG_DEFERRED,         /* in the markers of bg_deferred */
    BG_PLACEHOLDER       /* in what stands for a parameter; see scope.c */
};

#define BG_USES_DEFERRED BG_USES(BG_DEFERRED)
#define BG_USES_PLACEHOLDER BG_USES(BG_PLACEHOLDER)

typedef struct bg_parser bg_parser;

struct bg_parser
{
    bg_script script;
    const bg_token *next;
    int depth;
    slong size; /* operands so far, with every definition written out */

    /* Reads the name at `next`, with its primes and arguments. */
    bg_node (*read_name)(bg_parser *parser);

    /* The derivative that a BG_TOKEN_PRIMES asks for. */
    bg_node (*differentiate)(bg_parser *parser, const bg_token *primes,
                             bg_node node);
};

/* After a failure these return a meaningless node and stop advancing. */
bg_node bg_parse_sum(bg_parser *parser);

/* Reads a bracket of sums and commas. Returns their number, at least 1. */
slong bg_parse_arguments(bg_parser *parser, bg_node *arguments,
                         slong capacity);

/* Takes the next token if it is of that kind. */
bool bg_parse_accept(bg_parser *parser, bg_token_kind kind);

/* Fails because the next token does not belong there. */
bg_node bg_parse_unexpected(bg_parser *parser);

/* Whether `token` opens a bracket around one name or number. */
static inline bool
bg_token_opens_single(const bg_token *token)
{
    return token->kind == BG_TOKEN_OPEN && token->value == 2;
}

#endif
