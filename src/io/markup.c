/* A sheet as CSV, as a Markdown table, and as a LaTeX tabular. */

#include "io/escape.h"
#include "io/layout.h"
#include "io/number.h"

#include <string.h>

static void
put_csv_field(io_buffer *out, const char *text)
{
    if (io_is_number(text))
    {
        io_put(out, text);
        return;
    }

    const bool formula = io_is_formula(text) && strcmp(text, "-inf") != 0;
    const char *quote = formula || strpbrk(text, ",;\"") != NULL ? "\"" : "";

    io_put_format(out, "%s%s", quote, formula ? "'" : "");
    io_put_escaped(out, text, IO_IN_CSV);
    io_put(out, quote);
}

void
io_write_csv(io_buffer *out, const io_sheet *sheet)
{
    for (size_t line = sheet->continues; line <= sheet->rows; line++)
    {
        for (size_t i = 0; i < sheet->column_count; i++)
        {
            const io_column *column = sheet->columns[i];
            const char *text = line ? column->cells[line - 1] : column->name;

            io_put(out, i > 0 ? "," : "");
            if (text != NULL)
                put_csv_field(out, text);
        }
        io_put(out, "\n");
    }
}

static void
put_markdown_heading(io_buffer *out, const io_sheet *sheet)
{
    for (size_t i = 0; i < sheet->column_count; i++)
    {
        const io_column *column = sheet->columns[i];

        io_put(out, "| ");
        io_put_escaped(out, column->name, IO_IN_MARKDOWN);
        if (column->group != NULL)
        {
            io_put(out, ", ");
            io_put_escaped(out, column->group, IO_IN_MARKDOWN);
        }
        io_put(out, " ");
    }
    io_put(out, "|\n");
    for (size_t i = 0; i < sheet->column_count; i++)
        io_put(out, sheet->columns[i]->words ? "|:---" : "|---:");
    io_put(out, "|\n");
}

void
io_write_markdown(io_buffer *out, const io_sheet *sheet)
{
    put_markdown_heading(out, sheet);
    for (size_t row = 0; row < sheet->rows; row++)
    {
        for (size_t i = 0; i < sheet->column_count; i++)
        {
            const char *cell = sheet->columns[i]->cells[row];

            io_put(out, "| ");
            io_put_escaped(out, cell != NULL ? cell : "", IO_IN_MARKDOWN);
            io_put(out, " ");
        }
        io_put(out, "|\n");
    }
}

static void
put_latex_cell(io_buffer *out, const io_column *column, const char *cell)
{
    if (cell == NULL)
        return;

    const int mantissa = (int) strcspn(cell, "e");
    const bool number = !column->words && io_is_number(cell + (*cell == '<'));

    if (number && cell[mantissa] == 'e')
        io_put_format(out, "$%.*s \\times 10^{%s}$", mantissa, cell,
                      cell + mantissa + 1);
    else if (number || column->math)
        io_put_format(out, "$%s$", cell);
    else
        io_put_escaped(out, cell, IO_IN_LATEX);
}

static void
put_latex_heading(io_buffer *out, const char *text, size_t first, size_t span,
                  char alignment)
{
    io_put_format(out, "%s\\multicolumn{%zu}{%c}{", first > 0 ? " & " : "",
                  span, alignment);
    io_put_escaped(out, text != NULL ? text : "", IO_IN_LATEX);
    io_put(out, "}");
}

static void
put_latex_headings(io_buffer *out, const io_sheet *sheet)
{
    if (io_sheet_has_groups(sheet))
    {
        for (size_t i = 0, span; i < sheet->column_count; i += span)
        {
            span = io_group_span(sheet, i);
            put_latex_heading(out, sheet->columns[i]->group, i, span, 'c');
        }
        io_put(out, " \\\\\n");
    }
    for (size_t i = 0; i < sheet->column_count; i++)
        put_latex_heading(out, sheet->columns[i]->name, i, 1,
                          sheet->columns[i]->words ? 'l' : 'c');
    io_put(out, " \\\\\n");
}

void
io_write_latex(io_buffer *out, const io_sheet *sheet)
{
    io_put(out, "\\begin{tabular}{");
    for (size_t i = 0; i < sheet->column_count; i++)
        io_put(out, sheet->columns[i]->words ? "l" : "r");
    io_put(out, "}\n\\hline\n");
    put_latex_headings(out, sheet);
    io_put(out, "\\hline\n");
    for (size_t row = 0; row < sheet->rows; row++)
    {
        for (size_t i = 0; i < sheet->column_count; i++)
        {
            const io_column *column = sheet->columns[i];

            io_put(out, i > 0 ? " & " : "");
            put_latex_cell(out, column, column->cells[row]);
        }
        io_put(out, " \\\\\n");
    }
    io_put(out, "\\hline\n\\end{tabular}\n");
}
