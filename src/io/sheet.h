/* A grid of strings, and the formats that lay one out. */

#ifndef BG_IO_SHEET_H
#define BG_IO_SHEET_H

#include "io/buffer.h"

#include <berngal.h>

/* Prose is wrapped to this, and tables aim to fit it. */
enum
{
    IO_PAGE_WIDTH = 100
};

typedef enum
{
    IO_TABLE,
    IO_CSV,
    IO_JSON,
    IO_MARKDOWN,
    IO_LATEX,
    IO_MTX
} io_format;

typedef struct
{
    const char *name;
    const char *group;  /* a heading over adjacent columns, or NULL */
    bool words;         /* set flush left; else aligned at the decimal point */
    bool math;          /* cells are formulas, which LaTeX takes as they are */
    const char **cells; /* NULL where there is no value */
} io_column;

/* A sheet lives in its pool, and borrows all its strings. */
typedef struct
{
    io_pool *pool;
    size_t rows, column_count, column_capacity;
    io_column **columns;
    bool paged;     /* IO_TABLE may cut it up, repeating the first column */
    bool continues; /* the sheet before it, so IO_CSV has no header */
} io_sheet;

/* The cell of `table` in the column `key`, or NULL. */
const char *io_cell(const bg_table *table, long row, const char *key);

io_sheet *io_sheet_new(io_pool *pool, size_t rows);

/* Appends a column of empty cells. */
io_column *io_sheet_add(io_sheet *sheet, const char *name);

/* Appends a column that counts the rows from 0. */
void io_sheet_add_counter(io_sheet *sheet, const char *name);

/* Appends the column `key` of `table` as `name`; NULL if there is none. */
io_column *io_sheet_import(io_sheet *sheet, const char *name,
                           const bg_table *table, const char *key);

/* Every column of `table`, under its own name. */
void io_sheet_import_all(io_sheet *sheet, const bg_table *table);
io_sheet *io_sheet_of_table(io_pool *pool, const bg_table *table);

/* The width of the sheet in the format IO_TABLE. */
size_t io_sheet_width(const io_sheet *sheet);

/* Writes the sheet as IO_TABLE, IO_CSV, IO_MARKDOWN or IO_LATEX. */
void io_write_sheet(io_buffer *out, const io_sheet *sheet, io_format format);

/* Writes sentences as IO_TABLE, IO_MARKDOWN or IO_LATEX. */
void io_write_prose(io_buffer *out, io_pool *pool, const char *text,
                    io_format format);

#endif
