/* Writing JSON. `key` names the member of an object; it is NULL in an array
   and for the outermost value. */

#ifndef BG_IO_JSON_H
#define BG_IO_JSON_H

#include "io/sheet.h"

enum
{
    IO_JSON_DEPTH = 8
};

typedef enum
{
    IO_JSON_OBJECT, /* a line for each member */
    IO_JSON_ARRAY,
    IO_JSON_FLAT_OBJECT, /* all on one line */
    IO_JSON_FLAT_ARRAY
} io_json_container;

typedef struct
{
    io_buffer *out;
    size_t depth;
    io_json_container open[IO_JSON_DEPTH];
    bool empty; /* the innermost container, so far */
} io_json;

/* Opens the outermost object, with its member "format". */
io_json io_json_begin(io_buffer *out);

void io_json_open(io_json *json, const char *key, io_json_container container);
void io_json_close(io_json *json);

/* A NULL text is null. */
void io_json_string(io_json *json, const char *key, const char *text);

/* Leaves the member out if `text` is NULL. */
void io_json_optional(io_json *json, const char *key, const char *text);

/* `literal` is written bare: an integer, true or false. NULL is null. */
void io_json_literal(io_json *json, const char *key, const char *literal);
void io_json_integer(io_json *json, const char *key, long value);

/* One column of `table`, as an array of strings. */
void io_json_column(io_json *json, const char *key, const bg_table *table,
                    long column);

/* The rows of `sheet`, as an array of objects. Cells are strings, except in
   the columns that the NULL-terminated `literals` names. */
void io_json_rows(io_json *json, const char *key, const io_sheet *sheet,
                  const char *const *literals);

#endif
