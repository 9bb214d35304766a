/* Sheets and sentences, fitted to the page. A sheet of plain text that is too
 * wide is cut up; a number is never broken, so that it can be copied. */

#include "io/escape.h"
#include "io/layout.h"

#include <string.h>

/* The first column of `sheet`, then those from `first` up to `end`. */
static io_sheet
excerpt(const io_sheet *sheet, size_t first, size_t end)
{
    io_sheet part = {.pool = sheet->pool, .rows = sheet->rows};

    part.column_count = part.column_capacity = 1 + end - first;
    part.columns =
        io_allocate(sheet->pool, part.column_count, sizeof(io_column *));
    part.columns[0] = sheet->columns[0];
    for (size_t i = first; i < end; i++)
        part.columns[1 + i - first] = sheet->columns[i];
    return part;
}

/* Where a block that starts at `first` ends; `first` if nothing fits. Columns
   of one group stay together. */
static size_t
block_end(const io_sheet *sheet, size_t first)
{
    size_t end = first;

    while (end < sheet->column_count)
    {
        const size_t next =
            end + (sheet->columns[end]->group ? io_group_span(sheet, end) : 1);
        const io_sheet part = excerpt(sheet, first, next);

        if (io_sheet_width(&part) > IO_PAGE_WIDTH)
            break;
        end = next;
    }
    return end;
}

static bool
fits_in_blocks(const io_sheet *sheet)
{
    for (size_t first = 1, end; first < sheet->column_count; first = end)
    {
        end = block_end(sheet, first);
        if (end == first)
            return false;
    }
    return true;
}

static const char *
full_name(io_pool *pool, const io_column *column)
{
    return column->group == NULL
               ? column->name
               : io_print(pool, "%s, %s", column->name, column->group);
}

/* A paragraph for each row, with a line for each cell. */
static void
write_records(io_buffer *out, const io_sheet *sheet)
{
    const size_t count = sheet->column_count;
    const char **names = io_allocate(sheet->pool, count, sizeof *names);
    size_t *widths = io_allocate(sheet->pool, count, sizeof *widths);
    size_t widest = 0;

    for (size_t i = 0; i < count; i++)
    {
        names[i] = full_name(sheet->pool, sheet->columns[i]);
        widths[i] = io_text_width(names[i], strlen(names[i]));
        widest = widths[i] > widest ? widths[i] : widest;
    }
    for (size_t row = 0; row < sheet->rows; row++)
    {
        io_put(out, row > 0 ? "\n" : "");
        for (size_t i = 0; i < count; i++)
        {
            const char *cell = sheet->columns[i]->cells[row];

            if (cell == NULL)
                continue;
            io_put_escaped(out, names[i], IO_IN_TERMINAL);
            io_put_repeated(out, ' ', widest - widths[i]);
            io_put(out, *cell == '-' ? " = " : " =  ");
            io_put_escaped(out, cell, IO_IN_TERMINAL);
            io_put(out, "\n");
        }
    }
}

static void
write_paged(io_buffer *out, const io_sheet *sheet)
{
    if (!fits_in_blocks(sheet))
    {
        write_records(out, sheet);
        return;
    }
    for (size_t first = 1, end; first < sheet->column_count; first = end)
    {
        end = block_end(sheet, first);

        const io_sheet part = excerpt(sheet, first, end);

        io_put(out, first > 1 ? "\n" : "");
        io_write_aligned(out, &part);
    }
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
        write_paged(out, sheet);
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
