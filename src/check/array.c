#include "check/array.h"

void
bg_array_clear(bg_array *array)
{
    for (slong i = 0; i < array->capacity; i++)
        bg_field_clear(&array->entries[i].field);
    flint_free(array->entries);
    *array = (bg_array){0};
}

bg_status
bg_array_append(bg_context *context, bg_array *array, bg_scanner *scanner,
                const slong *chosen, slong count, slong most)
{
    if (array->rows == most || count > most)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: no vector or matrix of this degree has more "
                       "than %ld rows or columns; for x and u, give --kind "
                       "values",
                       scanner->line, most);
    array->columns = count;
    array->entries =
        bg_grow(array->entries, &array->capacity, (array->rows + 1) * count,
                sizeof *array->entries);
    for (slong j = 0; j < count; j++)
    {
        const slong index = array->rows * count + j;
        const bg_field *field;
        const bg_status status =
            bg_scanner_number(context, &field, scanner, chosen[j]);

        if (status != BG_OK)
            return status;
        bg_field_set(&array->entries[index].field, field);
        array->entries[index].line = scanner->line;
        bg_rounding_add(&array->rounding, field, true);
    }
    array->rows++;
    return BG_OK;
}
