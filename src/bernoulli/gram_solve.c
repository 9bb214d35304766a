/* Solves with the Cholesky factor, in floats. No bound rests on it. */

#include "bernoulli/gram.h"

#include "bernoulli/hierarchy.h"

enum
{
    INVERSE_ITERATIONS = 3 /* by trial: only the exponent is wanted */
};

/* x += sign * factor * the first `length` entries of a row. */
static void
add_row(arb_ptr x, const bg_profile_row *row, slong length, const arb_t factor,
        int sign, slong prec)
{
    for (slong k = 0; k < length && !arb_is_zero(factor); k++)
        (sign > 0 ? arf_addmul : arf_submul)(
            arb_midref(x + row->first + k), arb_midref(row->entries + k),
            arb_midref(factor), prec, ARF_RND_DOWN);
}

static void
divide_by_pivot(arb_t x, const bg_profile_row *row, slong prec)
{
    arf_div(arb_midref(x), arb_midref(x),
            arb_midref(row->entries + row->length - 1), prec, ARF_RND_DOWN);
    mag_zero(arb_radref(x));
}

static void
substitute(arb_ptr x, const bg_profile *factor, slong prec)
{
    for (slong i = 0; i < factor->size; i++)
    {
        const bg_profile_row *row = factor->rows + i;

        arb_approx_dot(x + i, x + i, 1, row->entries, 1, x + row->first, 1,
                       row->length - 1, prec);
        divide_by_pivot(x + i, row, prec);
    }
    for (slong i = factor->size - 1; i >= 0; i--)
    {
        const bg_profile_row *row = factor->rows + i;

        divide_by_pivot(x + i, row, prec);
        add_row(x, row, row->length - 1, x + i, -1, prec);
    }
}

void
bg_gram_solve(arb_ptr b, const bg_profile *matrix, const bg_profile *factor,
              slong prec)
{
    arb_ptr y = _arb_vec_init(matrix->size);

    _arb_vec_swap(y, b, matrix->size);
    substitute(y, factor, prec);
    for (slong i = 0; i < matrix->size; i++)
        add_row(b, matrix->rows + i, matrix->rows[i].length, y + i, 1, prec);
    _arb_vec_clear(y, matrix->size);
}

void
bg_gram_least_singular_value(mag_t value, const bg_profile *factor, slong prec)
{
    arb_ptr x = _arb_vec_init(factor->size);
    mag_t after, radii;

    mag_init(after);
    mag_init(radii);

    /* A start without symmetry or period. */
    for (slong k = 0; k < factor->size; k++)
        arb_set_d(x + k, cos((double) (k * k) + 0.5));
    for (int i = 0; i < INVERSE_ITERATIONS; i++)
    {
        bg_vector_norms(value, radii, x, factor->size);
        substitute(x, factor, prec);
    }
    bg_vector_norms(after, radii, x, factor->size);
    mag_div(value, value, after);
    mag_sqrt(value, value);
    mag_clear(after);
    mag_clear(radii);
    _arb_vec_clear(x, factor->size);
}
