/* Arrays, texts and lists of clauses that grow. */

#ifndef BG_CHECK_GROWING_H
#define BG_CHECK_GROWING_H

#include "base/context.h"

/* Returns `items` with room for `count` of this size. New room is zeroed. */
void *bg_grow(void *items, slong *capacity, slong count, size_t size);

/* It starts zeroed, and then `text` is NULL. */
typedef struct
{
    char *text;
    size_t length, capacity;
} bg_string;

void bg_string_put(bg_string *string, const char *text, size_t length);

/* These append a text, after `joiner` unless the string is empty. */
void bg_string_join(bg_string *string, const char *joiner, const char *text);
void bg_string_print(bg_string *string, const char *joiner, const char *format,
                     ...) BG_PRINTF(3, 4);

/* Hands over the allocated text, or NULL, and leaves the string zeroed. */
char *bg_string_take(bg_string *string);
void bg_string_clear(bg_string *string);

/* Clauses for the report: each once, and only so many. It starts zeroed. */
typedef struct
{
    bg_string list;
    slong count;
} bg_clauses;

void bg_clauses_add(bg_clauses *clauses, const char *format, ...)
    BG_PRINTF(2, 3);

#endif
