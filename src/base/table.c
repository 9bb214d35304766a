#include "base/table.h"

#include "base/text.h"

typedef struct property
{
    struct property *next;
    char *key, *value;
} property;

struct bg_table
{
    slong rows, columns, row_capacity;
    char **names, **cells;
    property *properties;
};

static void
replace(char **slot, char *text)
{
    flint_free(*slot);
    *slot = text;
}

static property *
find_property(const bg_table *table, const char *key)
{
    property *entry = table->properties;

    while (entry != NULL && strcmp(entry->key, key) != 0)
        entry = entry->next;
    return entry;
}

bg_table *
bg_table_new(slong rows, slong columns, const char *const *names)
{
    bg_table *table = flint_calloc(1, sizeof *table);

    table->rows = table->row_capacity = rows;
    table->columns = columns;
    table->names = flint_calloc((size_t) columns + 1, sizeof(char *));
    table->cells = flint_calloc((size_t) (rows * columns) + 1, sizeof(char *));
    for (slong i = 0; i < columns; i++)
        table->names[i] =
            names ? bg_text_copy(names[i]) : bg_text_format("%ld", i);
    return table;
}

void
bg_table_free(bg_table *table)
{
    if (table == NULL)
        return;
    for (slong i = 0; i < table->columns; i++)
        flint_free(table->names[i]);
    for (slong i = 0; i < table->rows * table->columns; i++)
        flint_free(table->cells[i]);
    while (table->properties != NULL)
    {
        property *entry = table->properties;

        table->properties = entry->next;
        flint_free(entry->key);
        flint_free(entry->value);
        flint_free(entry);
    }
    flint_free(table->names);
    flint_free(table->cells);
    flint_free(table);
}

slong
bg_table_append_row(bg_table *table)
{
    const size_t row_size = (size_t) table->columns * sizeof(char *);

    if (table->rows == table->row_capacity)
    {
        table->row_capacity = 2 * table->row_capacity + 1;
        table->cells = flint_realloc(
            table->cells, (size_t) table->row_capacity * row_size + 1);
    }
    memset(table->cells + table->rows * table->columns, 0, row_size);
    return table->rows++;
}

void
bg_table_set_name(bg_table *table, slong column, char *text)
{
    replace(table->names + column, text);
}

void
bg_table_set_cell(bg_table *table, slong row, slong column, char *text)
{
    replace(table->cells + row * table->columns + column, text);
}

void
bg_table_set_property(bg_table *table, const char *key, char *text)
{
    property *entry = find_property(table, key);

    if (entry == NULL)
    {
        entry = flint_calloc(1, sizeof *entry);
        entry->key = bg_text_copy(key);
        entry->next = table->properties;
        table->properties = entry;
    }
    replace(&entry->value, text);
}

long
bg_table_rows(const bg_table *table)
{
    return table->rows;
}

long
bg_table_columns(const bg_table *table)
{
    return table->columns;
}

long
bg_table_column(const bg_table *table, const char *name)
{
    for (slong i = 0; i < table->columns; i++)
        if (strcmp(table->names[i], name) == 0)
            return i;
    return -1;
}

const char *
bg_table_name(const bg_table *table, long column)
{
    return column >= 0 && column < table->columns ? table->names[column]
                                                  : NULL;
}

const char *
bg_table_cell(const bg_table *table, long row, long column)
{
    if (row < 0 || row >= table->rows || !bg_table_name(table, column))
        return NULL;
    return table->cells[row * table->columns + column];
}

const char *
bg_table_property(const bg_table *table, const char *key)
{
    const property *entry = find_property(table, key);

    return entry ? entry->value : NULL;
}
