/* Text as tokens, with the state that every stage of reading shares: the
   names seen, the work done and the first error. */

#ifndef BG_LANGUAGE_SCRIPT_H
#define BG_LANGUAGE_SCRIPT_H

#include "base/context.h"
#include "expr/graph.h"

typedef enum
{
    BG_TOKEN_END,    /* of a statement or of a text */
    BG_TOKEN_NUMBER, /* value: its node */
    BG_TOKEN_NAME,   /* value: its index in `names` */
    BG_TOKEN_PRIMES, /* value: how many */
    BG_TOKEN_OPEN,   /* value: the distance to the closing bracket */
    BG_TOKEN_CLOSE,
    BG_TOKEN_PLUS,
    BG_TOKEN_MINUS,
    BG_TOKEN_TIMES,
    BG_TOKEN_DIVIDE,
    BG_TOKEN_POWER,
    BG_TOKEN_EQUALS,
    BG_TOKEN_COMMA
} bg_token_kind;

typedef struct
{
    bg_token_kind kind;
    int32_t value;
    int32_t line, column; /* from 1, in characters */
    const char *origin;   /* names a text other than the problem's, or NULL */
    bool spaced;          /* a blank comes before it */
} bg_token;

typedef struct
{
    bg_context *context;
    bg_graph *graph;
    bg_status status;
    slong work;
    slong paid_nodes; /* those of the graph that `work` includes */
    bg_token *tokens;
    slong token_count, token_capacity;
    char **names;
    slong name_count;
    int32_t *buckets;         /* index in `names` plus one, or 0 */
    char exponent_letters[5]; /* of those in numbers, the ones before a sign */
    char *note;               /* lines for the user, or NULL */
} bg_script;

void bg_script_init(bg_script *script, bg_context *context, bg_graph *graph);
void bg_script_clear(bg_script *script);

/* Appends the tokens of UTF-8 text and a last BG_TOKEN_END; their brackets
   match. Tokens may move. `origin` must outlive the script. */
void bg_script_append(bg_script *script, const char *text, const char *origin);

/* The index of a name, or -1. */
int32_t bg_script_find(const bg_script *script, const char *name);

/* The same, adding the name unless there are too many. */
int32_t bg_script_intern(bg_script *script, const char *name);

/* Records an error unless there is one already. `place` may be NULL. It
   returns a valid node, so that builders can unwind without checks. */
bg_node bg_script_fail(bg_script *script, const bg_token *place,
                       const char *format, ...) BG_PRINTF(3, 4);

/* Tells the user of a reading that may not be the one meant. */
void bg_script_note(bg_script *script, const char *format, ...)
    BG_PRINTF(2, 3);

/* Counts work, in visits of a node. Fails past the limit, on an interruption
   and if the graph has failed. Returns whether all is still well. */
bool bg_script_spend(bg_script *script, const bg_token *place, slong work);

static inline bool
bg_script_ok(const bg_script *script)
{
    return script->status == BG_OK;
}

static inline const char *
bg_script_name(const bg_script *script, const bg_token *token)
{
    return script->names[token->value];
}

#endif
