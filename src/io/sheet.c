#include "io/sheet.h"

#include "io/layout.h"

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

void
io_sheet_import_all(io_sheet *sheet, const bg_table *table)
{
    for (long i = 0; i < bg_table_columns(table); i++)
        (void) io_sheet_import(sheet, bg_table_name(table, i), table,
                               bg_table_name(table, i));
}

io_sheet *
io_sheet_of_table(io_pool *pool, const bg_table *table)
{
    io_sheet *sheet = io_sheet_new(pool, (size_t) bg_table_rows(table));

    io_sheet_import_all(sheet, table);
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
