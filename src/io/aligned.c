/* A sheet as plain text, with its decimal points one above the other. */

#include "io/escape.h"
#include "io/layout.h"

#include <string.h>

enum
{
    GAP = 2
};

/* A column's cells need `before` and `after` on each side of their point. */
typedef struct
{
    size_t before, after, width;
} extent;

static size_t
larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static size_t
width_of(const char *text)
{
    return text != NULL ? io_text_width(text, strlen(text)) : 0;
}

static const char *
shown(const io_column *column, size_t row)
{
    if (column->cells[row] != NULL)
        return column->cells[row];
    return column->words ? "" : "-";
}

static size_t
width_before_point(const io_column *column, const char *cell)
{
    return column->words ? 0 : io_text_width(cell, strcspn(cell, "./e"));
}

static extent
measure_column(const io_column *column, size_t rows)
{
    extent size = {0};

    for (size_t row = 0; row < rows; row++)
    {
        const char *cell = shown(column, row);
        const size_t before = width_before_point(column, cell);

        size.before = larger(size.before, before);
        size.after = larger(size.after, width_of(cell) - before);
    }
    size.width = larger(size.before + size.after, width_of(column->name));
    return size;
}

static size_t
span_width(const extent *sizes, size_t span)
{
    size_t width = 0;

    for (size_t i = 0; i < span; i++)
        width += sizes[i].width + (i > 0 ? GAP : 0);
    return width;
}

static extent *
measure(const io_sheet *sheet)
{
    extent *sizes =
        io_allocate(sheet->pool, sheet->column_count, sizeof *sizes);

    for (size_t i = 0; i < sheet->column_count; i++)
        sizes[i] = measure_column(sheet->columns[i], sheet->rows);
    for (size_t i = 0, span; i < sheet->column_count; i += span)
    {
        span = io_group_span(sheet, i);

        const size_t width = span_width(sizes + i, span);

        sizes[i].width +=
            larger(width, width_of(sheet->columns[i]->group)) - width;
    }
    return sizes;
}

size_t
io_sheet_width(const io_sheet *sheet)
{
    return span_width(measure(sheet), sheet->column_count);
}

static void
put_field(io_buffer *out, const char *text, size_t indent, size_t width)
{
    io_put_repeated(out, ' ', indent);
    io_put_escaped(out, text, IO_IN_TERMINAL);
    io_put_repeated(out, ' ', width - indent - width_of(text) + GAP);
}

static void
put_centred(io_buffer *out, const char *text, size_t width)
{
    put_field(out, text, (width - width_of(text)) / 2, width);
}

static void
end_line(io_buffer *out)
{
    while (out->length > 0 && out->data[out->length - 1] == ' ')
        out->length--;
    io_put(out, "\n");
}

static void
put_groups(io_buffer *out, const io_sheet *sheet, const extent *sizes)
{
    for (size_t i = 0, span; i < sheet->column_count; i += span)
    {
        const char *group = sheet->columns[i]->group;

        span = io_group_span(sheet, i);
        put_centred(out, group ? group : "", span_width(sizes + i, span));
    }
    end_line(out);
}

static void
put_names(io_buffer *out, const io_sheet *sheet, const extent *sizes)
{
    for (size_t i = 0; i < sheet->column_count; i++)
        if (sheet->columns[i]->words)
            put_field(out, sheet->columns[i]->name, 0, sizes[i].width);
        else
            put_centred(out, sheet->columns[i]->name, sizes[i].width);
    end_line(out);
    for (size_t i = 0; i < sheet->column_count; i++)
    {
        io_put_repeated(out, '-', sizes[i].width);
        io_put_repeated(out, ' ', GAP);
    }
    end_line(out);
}

static void
put_cell(io_buffer *out, const io_column *column, size_t row, extent size)
{
    const char *cell = shown(column, row);
    const size_t point = column->words ? 0 : size.width - size.after;

    put_field(out, cell, point - width_before_point(column, cell), size.width);
}

void
io_write_aligned(io_buffer *out, const io_sheet *sheet)
{
    const extent *sizes = measure(sheet);

    if (io_sheet_has_groups(sheet))
        put_groups(out, sheet, sizes);
    put_names(out, sheet, sizes);
    for (size_t row = 0; row < sheet->rows; row++)
    {
        for (size_t i = 0; i < sheet->column_count; i++)
            put_cell(out, sheet->columns[i], row, sizes[i]);
        end_line(out);
    }
}
