/* Gaussian elimination with partial pivoting on the transposed matrix, whose
   row j holds the coefficients of unknown j. Step k clears equation k from
   the later rows and keeps the multipliers in its place. */

#include "adapt/band.h"

/* Smaller multipliers change nothing, and would breed slow subnormals. */
static const double NEGLIGIBLE = 0x1p-500;

static size_t
shape_init(bg_band_shape *shape, slong equations, slong unknowns, slong below,
           slong above)
{
    *shape = (bg_band_shape){equations, unknowns, below, above, NULL};
    shape->pivots = flint_calloc((size_t) equations + 1, sizeof(slong));
    return (size_t) (unknowns * bg_band_stride(shape));
}

static slong
last_unknown(const bg_band_shape *shape, slong step)
{
    return FLINT_MIN(shape->unknowns - 1, step + shape->above);
}

/* The number of equations from `step` on that a pivot row can reach. */
static slong
row_length(const bg_band_shape *shape, slong step)
{
    return FLINT_MIN(shape->equations - step, shape->above + shape->below + 1);
}

void
bg_band_init(bg_band *band, slong equations, slong unknowns, slong below,
             slong above)
{
    band->entries = flint_calloc(
        shape_init(&band->shape, equations, unknowns, below, above),
        sizeof(double));
}

void
bg_band_clear(bg_band *band)
{
    flint_free(band->shape.pivots);
    flint_free(band->entries);
}

static double *
entry(const bg_band *band, slong equation, slong unknown)
{
    return band->entries + bg_band_index(&band->shape, equation, unknown);
}

static void
swap(double *a, double *b)
{
    const double saved = *a;

    *a = *b;
    *b = saved;
}

static void
subtract_multiple(double *restrict row, const double *restrict other,
                  double factor, slong length)
{
    for (slong i = 0; i < length; i++)
        row[i] -= factor * other[i];
}

bool
bg_band_factor(bg_band *band)
{
    const bg_band_shape *shape = &band->shape;

    for (slong k = 0; k < shape->equations; k++)
    {
        const slong last = last_unknown(shape, k);
        double *top = entry(band, k, k);
        slong length = row_length(shape, k), pivot = k;

        for (slong j = k + 1; j <= last; j++)
            if (fabs(*entry(band, k, j)) > fabs(*entry(band, k, pivot)))
                pivot = j;
        shape->pivots[k] = pivot;
        for (slong i = 0; pivot != k && i < length; i++)
            swap(top + i, entry(band, k + i, pivot));
        if (*top == 0 || !isfinite(*top))
            return false;
        while (top[length - 1] == 0)
            length--;
        for (slong j = k + 1; j <= last; j++)
        {
            double *row = entry(band, k, j);

            *row /= *top;
            if (fabs(*row) < NEGLIGIBLE)
                *row = 0;
            else
                subtract_multiple(row + 1, top + 1, *row, length - 1);
        }
    }
    return true;
}

void
bg_band_solve(const bg_band *band, double *x)
{
    const bg_band_shape *shape = &band->shape;

    for (slong k = 0; k < shape->equations; k++)
    {
        const double *top = entry(band, k, k);

        x[k] /= *top;
        if (fabs(x[k]) < NEGLIGIBLE)
            x[k] = 0;
        else
            subtract_multiple(x + k + 1, top + 1, x[k],
                              row_length(shape, k) - 1);
    }
    for (slong k = shape->equations - 1; k >= 0; k--)
    {
        double sum = x[k];

        for (slong j = k + 1; j <= last_unknown(shape, k); j++)
            sum -= *entry(band, k, j) * x[j];
        x[k] = sum;
        swap(x + k, x + shape->pivots[k]);
    }
}

void
bg_wide_band_init(bg_wide_band *band, slong equations, slong unknowns,
                  slong below, slong above)
{
    const size_t size =
        shape_init(&band->shape, equations, unknowns, below, above);

    band->entries = flint_malloc(size * sizeof(arf_struct));
    for (size_t i = 0; i < size; i++)
        arf_init(band->entries + i);
}

void
bg_wide_band_clear(bg_wide_band *band)
{
    for (slong i = 0; i < band->shape.unknowns * bg_band_stride(&band->shape);
         i++)
        arf_clear(band->entries + i);
    flint_free(band->shape.pivots);
    flint_free(band->entries);
}

static arf_ptr
wide_entry(const bg_wide_band *band, slong equation, slong unknown)
{
    return band->entries + bg_band_index(&band->shape, equation, unknown);
}

static void
subtract_product(arf_t z, const arf_t x, const arf_t y, slong prec)
{
    if (!arf_is_zero(x) && !arf_is_zero(y))
        arf_submul(z, x, y, prec, ARF_RND_DOWN);
}

bool
bg_wide_band_factor(bg_wide_band *band, const bg_context *context, slong prec)
{
    const bg_band_shape *shape = &band->shape;

    for (slong k = 0; k < shape->equations; k++)
    {
        const slong last = last_unknown(shape, k);
        const slong length = row_length(shape, k);
        arf_ptr top = wide_entry(band, k, k);
        slong pivot = k;

        for (slong j = k + 1; j <= last; j++)
            if (arf_cmpabs(wide_entry(band, k, j),
                           wide_entry(band, k, pivot)) > 0)
                pivot = j;
        shape->pivots[k] = pivot;
        for (slong i = 0; pivot != k && i < length; i++)
            arf_swap(top + i, wide_entry(band, k + i, pivot));
        if (arf_is_special(top) || bg_interrupted(context))
            return false;
        for (slong j = k + 1; j <= last; j++)
        {
            arf_ptr row = wide_entry(band, k, j);

            if (arf_is_zero(row))
                continue;
            arf_div(row, row, top, prec, ARF_RND_DOWN);
            for (slong i = 1; i < length; i++)
                subtract_product(row + i, row, top + i, prec);
        }
    }
    return true;
}

void
bg_wide_band_solve(const bg_wide_band *band, arb_ptr x, slong prec)
{
    const bg_band_shape *shape = &band->shape;

    for (slong k = 0; k < shape->equations; k++)
    {
        arf_srcptr top = wide_entry(band, k, k);
        arf_ptr value = arb_midref(x + k);

        arf_div(value, value, top, prec, ARF_RND_DOWN);
        for (slong i = 1; i < row_length(shape, k); i++)
            subtract_product(arb_midref(x + k + i), top + i, value, prec);
    }
    for (slong k = shape->equations - 1; k >= 0; k--)
    {
        for (slong j = k + 1; j <= last_unknown(shape, k); j++)
            subtract_product(arb_midref(x + k), wide_entry(band, k, j),
                             arb_midref(x + j), prec);
        arf_swap(arb_midref(x + k), arb_midref(x + shape->pivots[k]));
    }
}
