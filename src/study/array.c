#include "study/array.h"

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
    {
        bg_field_init(array->entries + i);
        array->entries[i].kind = BG_FIELD_NUMBER;
        array->lines[i] = 0;
    }
}

void
bg_array_clear(bg_array *array)
{
    for (slong i = 0; i < array->capacity; i++)
        bg_field_clear(array->entries + i);
    flint_free(array->entries);
    flint_free(array->lines);
}

/* Stores a field of the row, times a sign. */
static bg_status
store(bg_context *context, bg_array *array, slong i, slong j,
      bg_scanner *scanner, slong column, int sign)
{
    const slong index = i * array->columns + j;
    bg_field *entry = array->entries + index;
    const bg_field *field;
    const bg_status status =
        bg_scanner_number(context, &field, scanner, column);

    if (status != BG_OK)
        return status;
    if (array->lines[index] != 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld repeats the entry of line %ld", scanner->line,
                       array->lines[index]);
    bg_field_read(entry, field->text);
    entry->text = "";
    fmpz_mul_si(entry->numerator, entry->numerator, sign);
    array->lines[index] = scanner->line;
    bg_resolution_add(&array->resolution, entry, true);
    return BG_OK;
}

static bg_status
too_large(bg_context *context, slong line, slong most)
{
    return bg_fail(
        context, BG_BAD_INPUT,
        "line %ld: no vector or matrix of this degree has more than "
        "%ld rows or columns",
        line, most);
}

static bg_status
read_plain(bg_context *context, bg_array *array, bg_scanner *scanner,
           const slong *chosen, slong most)
{
    for (;; array->rows++)
    {
        bool found;
        bg_status status = bg_scanner_next(context, &found, scanner);

        if (status != BG_OK || !found)
            return status;
        if (array->rows == most || array->columns > most)
            return too_large(context, scanner->line, most);
        reserve(array, (array->rows + 1) * array->columns);
        for (slong j = 0; j < array->columns && status == BG_OK; j++)
            status =
                store(context, array, array->rows, j, scanner, chosen[j], 1);
        if (status != BG_OK)
            return status;
    }
}

typedef struct
{
    bool sparse;
    int mirror; /* the sign of the entries across the diagonal; or 0 */
    slong count;
} market;

static bool
get_integers(slong *values, slong count, const bg_record *row, slong width)
{
    bool good = row->count == width;

    for (slong i = 0; i < count && good; i++)
        good = bg_field_get_integer(values + i, row->fields + i) &&
               values[i] >= 0;
    return good;
}

static bg_status
read_banner(bg_context *context, market *form, bg_array *array,
            bg_scanner *scanner, slong most)
{
    slong sizes[3] = {0};
    bool found;

    for (char *next = scanner->banner; *next != '\0'; next++)
        if (*next >= 'A' && *next <= 'Z')
            *next = (char) (*next - 'A' + 'a');
    form->sparse = strstr(scanner->banner, "coordinate") != NULL;
    form->mirror = strstr(scanner->banner, "skew")
                       ? -1
                       : strstr(scanner->banner, "symmetric") != NULL;
    if (strstr(scanner->banner, "complex") ||
        strstr(scanner->banner, "pattern"))
        return bg_fail(context, BG_BAD_INPUT,
                       "line 1: the matrix must hold real numbers");

    const bg_status status = bg_scanner_next(context, &found, scanner);

    if (status != BG_OK)
        return status;
    if (!get_integers(sizes, 2 + form->sparse, &scanner->row,
                      2 + form->sparse) ||
        sizes[0] == 0 || sizes[1] == 0 ||
        (form->mirror && sizes[0] != sizes[1]))
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld does not give the size of such a matrix",
                       scanner->line);
    if (sizes[0] > most || sizes[1] > most)
        return too_large(context, scanner->line, most);
    array->rows = sizes[0];
    array->columns = sizes[1];
    form->count = form->mirror ? sizes[0] * (sizes[0] + form->mirror) / 2
                               : sizes[0] * sizes[1];
    form->count = form->sparse ? sizes[2] : form->count;
    reserve(array, sizes[0] * sizes[1]);
    return BG_OK;
}

/* `place` is the row and column, from 1, of the dense entry before. */
static bg_status
read_entry(bg_context *context, slong place[2], bg_array *array,
           bg_scanner *scanner, const market *form)
{
    const slong column = form->sparse ? 2 : 0;

    if (!form->sparse && ++place[0] > array->rows)
    {
        place[1]++;
        place[0] = form->mirror ? place[1] + (form->mirror < 0) : 1;
    }
    if (!get_integers(place, column, &scanner->row, column + 1) ||
        place[0] < 1 || place[0] > array->rows || place[1] < 1 ||
        place[1] > array->columns)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld is not an entry of the %ld by %ld matrix",
                       scanner->line, array->rows, array->columns);

    const bg_status status =
        store(context, array, place[0] - 1, place[1] - 1, scanner, column, 1);

    if (status != BG_OK || form->mirror == 0 || place[0] == place[1])
        return status;
    return store(context, array, place[1] - 1, place[0] - 1, scanner, column,
                 form->mirror);
}

static bg_status
read_market(bg_context *context, bg_array *array, bg_scanner *scanner,
            slong most)
{
    market form = {0};
    bg_status status = read_banner(context, &form, array, scanner, most);
    slong place[2] = {form.mirror < 0, 1}, count = 0;
    bool found = true;

    while (status == BG_OK && found)
    {
        status = bg_scanner_next(context, &found, scanner);
        if (status == BG_OK && found)
            status = read_entry(context, place, array, scanner, &form);
        count += found;
    }
    if (status == BG_OK && count != form.count)
        return bg_fail(context, BG_BAD_INPUT,
                       "the file announces %ld entries, and holds %ld",
                       form.count, count);
    return status;
}

bg_status
bg_array_init(bg_context *context, bg_array *array, bg_scanner *scanner,
              const slong *chosen, slong count, slong most)
{
    *array = (bg_array){.columns = count};
    return scanner->banner != NULL
               ? read_market(context, array, scanner, most)
               : read_plain(context, array, scanner, chosen, most);
}
