#include "io/sheet.h"

#include "io/escape.h"
#include "io/layout.h"

#include <string.h>

const char *
io_cell(const bg_table *table, long row, const char *key)
{
    return bg_table_cell(table, row, bg_table_column(table, key));
}

io_sheet *
io_sheet_new(io_pool *pool, size_t rows)
{
    io_sheet *sheet = io_allocate(pool, 1, sizeof *sheet);

    sheet->pool = pool;
    sheet->rows = rows;
    return sheet;
}

io_column *
io_sheet_add(io_sheet *sheet, const char *name)
{
    io_column *column = io_allocate(sheet->pool, 1, sizeof *column);

    if (sheet->column_count == sheet->column_capacity)
    {
        io_column *const *old = sheet->columns;

        sheet->column_capacity = 2 * sheet->column_capacity + 8;
        sheet->columns = io_allocate(sheet->pool, sheet->column_capacity,
                                     sizeof(io_column *));
        for (size_t i = 0; i < sheet->column_count; i++)
            sheet->columns[i] = old[i];
    }
    column->name = name;
    column->cells = io_allocate(sheet->pool, sheet->rows, sizeof(char *));
    sheet->columns[sheet->column_count++] = column;
    return column;
}

void
io_sheet_add_counter(io_sheet *sheet, const char *name)
{
    const io_column *column = io_sheet_add(sheet, name);

    for (size_t row = 0; row < sheet->rows; row++)
        column->cells[row] = io_print(sheet->pool, "%zu", row);
}

io_column *
io_sheet_import(io_sheet *sheet, const char *name, const bg_table *table,
                const char *key)
{
    const long index = bg_table_column(table, key);

    if (index < 0)
        return NULL;

    io_column *column = io_sheet_add(sheet, name);

    for (size_t row = 0; row < sheet->rows; row++)
        column->cells[row] = bg_table_cell(table, (long) row, index);
    return column;
}

io_sheet *
io_sheet_of_table(io_pool *pool, const bg_table *table)
{
    io_sheet *sheet = io_sheet_new(pool, (size_t) bg_table_rows(table));

    for (long i = 0; i < bg_table_columns(table); i++)
        (void) io_sheet_import(sheet, bg_table_name(table, i), table,
                               bg_table_name(table, i));
    return sheet;
}

bool
io_sheet_has_groups(const io_sheet *sheet)
{
    for (size_t i = 0; i < sheet->column_count; i++)
        if (sheet->columns[i]->group != NULL)
            return true;
    return false;
}

size_t
io_group_span(const io_sheet *sheet, size_t first)
{
    size_t end = first + 1;

    while (end < sheet->column_count &&
           sheet->columns[end]->group == sheet->columns[first]->group)
        end++;
    return end - first;
}

void
io_write_sheet(io_buffer *out, const io_sheet *sheet, io_format format)
{
    if (format == IO_CSV)
        io_write_csv(out, sheet);
    else if (format == IO_MARKDOWN)
        io_write_markdown(out, sheet);
    else if (format == IO_LATEX)
        io_write_latex(out, sheet);
    else if (sheet->paged && io_sheet_width(sheet) > IO_PAGE_WIDTH)
        io_write_paged(out, sheet);
    else
        io_write_aligned(out, sheet);
}

static void
put_wrapped(io_buffer *out, const char *text)
{
    size_t used = 0;

    while (*(text += strspn(text, " ")) != '\0')
    {
        const size_t length = strcspn(text, " ");
        const size_t width = io_text_width(text, length);

        if (used > 0)
        {
            const bool fits = used + 1 + width <= IO_PAGE_WIDTH;

            io_put(out, fits ? " " : "\n");
            used = fits ? used + 1 : 0;
        }
        io_put_bytes(out, text, length);
        used += width;
        text += length;
    }
    io_put(out, "\n");
}

void
io_write_prose(io_buffer *out, io_pool *pool, const char *text,
               io_format format)
{
    io_buffer *escaped = io_buffer_new(pool);

    io_put_escaped(escaped, text,
                   format == IO_MARKDOWN ? IO_IN_MARKDOWN
                   : format == IO_LATEX  ? IO_IN_LATEX
                                         : IO_IN_TERMINAL);
    if (format == IO_MARKDOWN) /* a new line could start a list */
        io_put_format(out, "%s\n", escaped->data);
    else
        put_wrapped(out, escaped->data);
}
