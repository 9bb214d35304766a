#include "io/json.h"

#include "io/escape.h"

#include <string.h>

static bool
is_flat(io_json_container container)
{
    return container == IO_JSON_FLAT_OBJECT || container == IO_JSON_FLAT_ARRAY;
}

static bool
is_object(io_json_container container)
{
    return container == IO_JSON_OBJECT || container == IO_JSON_FLAT_OBJECT;
}

static void
put_quoted(io_buffer *out, const char *text)
{
    io_put(out, "\"");
    io_put_escaped(out, text, IO_IN_JSON);
    io_put(out, "\"");
}

static void
start_line(const io_json *json)
{
    io_put(json->out, "\n");
    io_put_repeated(json->out, ' ', 2 * json->depth);
}

static void
start_value(io_json *json, const char *key)
{
    if (json->depth == 0)
        return;
    io_put(json->out, json->empty ? "" : ",");
    if (!is_flat(json->open[json->depth - 1]))
        start_line(json);
    else if (!json->empty)
        io_put(json->out, " ");
    json->empty = false;
    if (key != NULL)
    {
        put_quoted(json->out, key);
        io_put(json->out, ": ");
    }
}

io_json
io_json_begin(io_buffer *out)
{
    io_json json = {.out = out};

    io_json_open(&json, NULL, IO_JSON_OBJECT);
    io_json_integer(&json, "format", 1);
    return json;
}

void
io_json_open(io_json *json, const char *key, io_json_container container)
{
    start_value(json, key);
    io_put(json->out, is_object(container) ? "{" : "[");
    json->open[json->depth++] = container;
    json->empty = true;
}

void
io_json_close(io_json *json)
{
    const io_json_container container = json->open[--json->depth];

    if (!is_flat(container) && !json->empty)
        start_line(json);
    io_put(json->out, is_object(container) ? "}" : "]");
    io_put(json->out, json->depth == 0 ? "\n" : "");
    json->empty = false;
}

void
io_json_literal(io_json *json, const char *key, const char *literal)
{
    start_value(json, key);
    io_put(json->out, literal != NULL ? literal : "null");
}

void
io_json_integer(io_json *json, const char *key, long value)
{
    start_value(json, key);
    io_put_format(json->out, "%ld", value);
}

void
io_json_string(io_json *json, const char *key, const char *text)
{
    io_json_literal(json, key, text != NULL ? "" : NULL);
    if (text != NULL)
        put_quoted(json->out, text);
}

void
io_json_optional(io_json *json, const char *key, const char *text)
{
    if (text != NULL)
        io_json_string(json, key, text);
}

void
io_json_column(io_json *json, const char *key, const bg_table *table,
               long column)
{
    io_json_open(json, key, IO_JSON_ARRAY);
    for (long row = 0; row < bg_table_rows(table); row++)
        io_json_string(json, NULL, bg_table_cell(table, row, column));
    io_json_close(json);
}

static bool
is_listed(const char *name, const char *const *names)
{
    while (names != NULL && *names != NULL)
        if (strcmp(name, *names++) == 0)
            return true;
    return false;
}

void
io_json_rows(io_json *json, const char *key, const io_sheet *sheet,
             const char *const *literals)
{
    io_json_open(json, key, IO_JSON_ARRAY);
    for (size_t row = 0; row < sheet->rows; row++)
    {
        io_json_open(json, NULL, IO_JSON_FLAT_OBJECT);
        for (size_t i = 0; i < sheet->column_count; i++)
        {
            const char *name = sheet->columns[i]->name;
            const char *cell = sheet->columns[i]->cells[row];

            if (is_listed(name, literals))
                io_json_literal(json, name, cell);
            else
                io_json_string(json, name, cell);
        }
        io_json_close(json);
    }
    io_json_close(json);
}
