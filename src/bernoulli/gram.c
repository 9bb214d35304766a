#include "bernoulli/gram.h"

void
bg_profile_init(bg_profile *matrix, slong size)
{
    matrix->rows = flint_calloc((size_t) size, sizeof(bg_profile_row));
    matrix->size = size;
}

void
bg_profile_reset_row(bg_profile_row *row, slong first, slong length)
{
    if (row->length > 0)
        _arb_vec_clear(row->entries, row->length);
    *row = (bg_profile_row){first, length,
                            length > 0 ? _arb_vec_init(length) : NULL};
}

void
bg_profile_clear(bg_profile *matrix)
{
    for (slong i = 0; i < matrix->size; i++)
        bg_profile_reset_row(matrix->rows + i, 0, 0);
    flint_free(matrix->rows);
}

/* The number of columns before `end` that both rows reach. */
static slong
overlap(const bg_profile_row *a, const bg_profile_row *b, slong end)
{
    end = FLINT_MIN(end, a->first + a->length);
    end = FLINT_MIN(end, b->first + b->length);
    return end - FLINT_MAX(a->first, b->first);
}

static void
add_product(arb_t sum, int subtract, const bg_profile_row *a,
            const bg_profile_row *b, slong end, slong prec)
{
    const slong first = FLINT_MAX(a->first, b->first);
    const slong length = overlap(a, b, end);

    if (length > 0)
        arb_dot(sum, sum, subtract, a->entries + first - a->first, 1,
                b->entries + first - b->first, 1, length, prec);
}

/* Adds the squares of the row's defects to `squares`. Left of its first entry,
   both J J^T and L L^T are zero. */
static bool
factor_row(bg_profile *factor, mag_t squares, const bg_profile *matrix,
           slong i, const mag_t shift, slong prec)
{
    bg_profile_row *row = factor->rows + i;
    bool positive = true;
    slong first = 0;
    arb_t rest;
    mag_t defect;

    while (first < i &&
           overlap(matrix->rows + i, matrix->rows + first, matrix->size) <= 0)
        first++;
    bg_profile_reset_row(row, first, i - first + 1);
    arb_init(rest);
    mag_init(defect);
    for (slong j = first; j <= i; j++)
    {
        const bg_profile_row *other = factor->rows + j;
        arb_srcptr pivot = other->entries + j - other->first;
        arf_ptr entry = arb_midref(row->entries + j - first);

        arb_zero(rest);
        if (j == i)
            arf_set_mag(arb_midref(rest), shift);
        arb_neg(rest, rest);
        add_product(rest, 0, matrix->rows + i, matrix->rows + j, matrix->size,
                    prec);
        add_product(rest, 1, row, other, j, prec);
        if (j < i)
            arf_div(entry, arb_midref(rest), arb_midref(pivot), prec,
                    ARF_RND_DOWN);
        else if (arb_is_positive(rest))
            arf_sqrt(entry, arb_midref(rest), prec, ARF_RND_DOWN);
        else
            positive = false;
        arb_submul_arf(rest, pivot, entry, prec);
        arb_get_mag(defect, rest);
        mag_addmul(squares, defect, defect);
    }
    arb_clear(rest);
    mag_clear(defect);
    return positive;
}

bool
bg_gram_factor(bg_profile *factor, mag_t defect, const bg_profile *matrix,
               const mag_t shift, const bg_context *context, slong prec)
{
    mag_zero(defect);
    for (slong i = 0; i < matrix->size; i++)
        if (bg_interrupted(context) ||
            !factor_row(factor, defect, matrix, i, shift, prec))
            return false;

    /* The Frobenius norm, with the triangle above the diagonal. */
    mag_mul_2exp_si(defect, defect, 1);
    mag_sqrt(defect, defect);
    return true;
}
