#include "check/array.h"

static void
reserve(bg_array *array, slong count)
{
    const slong before = array->capacity;

    if (count <= before)
        return;
    array->capacity = FLINT_MAX(count, 2 * before);
    array->entries = flint_realloc(array->entries, (size_t) array->capacity *
                                                       sizeof(bg_field));
    array->lines =
        flint_realloc(array->lines, (size_t) array->capacity * sizeof(slong));
    for (slong i = before; i < array->capacity; i++)
        bg_field_init(array->entries + i);
}

void
bg_array_clear(bg_array *array)
{
    for (slong i = 0; i < array->capacity; i++)
        bg_field_clear(array->entries + i);
    flint_free(array->entries);
    flint_free(array->lines);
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
    reserve(array, (array->rows + 1) * count);
    for (slong j = 0; j < count; j++)
    {
        const slong index = array->rows * count + j;
        const bg_field *field;
        const bg_status status =
            bg_scanner_number(context, &field, scanner, chosen[j]);

        if (status != BG_OK)
            return status;
        bg_field_set(array->entries + index, field);
        array->lines[index] = scanner->line;
        bg_rounding_add(&array->resolution, field, true);
    }
    array->rows++;
    return BG_OK;
}
