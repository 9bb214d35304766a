#include "bernoulli/rows.h"

void
bg_rows_init(bg_rows *rows, slong count)
{
    rows->count = count;
    rows->of = flint_calloc((size_t) count + 1, sizeof(bg_row));
    for (slong i = 0; i < count; i++)
        fmpq_init(rows->of[i].rhs);
}

void
bg_rows_clear(bg_rows *rows)
{
    for (slong i = 0; i < rows->count; i++)
    {
        if (rows->of[i].entries != NULL)
            _fmpq_vec_clear(rows->of[i].entries, rows->of[i].length);
        fmpq_clear(rows->of[i].rhs);
    }
    flint_free(rows->of);
}

void
bg_row_take(bg_row *row, fmpq *dense, slong from, slong to)
{
    BG_ASSERT(row->entries == NULL);
    while (from < to && fmpq_is_zero(dense + from))
        from++;
    while (from < to && fmpq_is_zero(dense + to - 1))
        to--;
    if (from == to)
        return;
    row->first = from;
    row->length = to - from;
    row->entries = _fmpq_vec_init(row->length);
    for (slong k = 0; k < row->length; k++)
        fmpq_swap(row->entries + k, dense + from + k);
}

void
bg_rows_get_matrix(fmpq_mat_t matrix, const bg_rows *rows)
{
    const slong size = fmpq_mat_nrows(matrix);

    fmpq_mat_zero(matrix);
    for (slong i = 0; i < size; i++)
    {
        const bg_row *row = rows->of + i;

        for (slong k = 0; k < row->length && row->first + k < size; k++)
            fmpq_set(fmpq_mat_entry(matrix, i, row->first + k),
                     row->entries + k);
    }
}
