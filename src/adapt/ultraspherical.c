/* Series of the second kind hold the coefficient of U_(k-1) in entry k, so
   that the derivative of sum c_k T_k has the entries k c_k. The equations, or
   rows, are coefficients of C^(2), reached by
       T_k = (U_k - U_(k-2))/2,   U_k = (C_k - C_(k-2))/(k + 1),
       U_k' = 2 C_(k-1). */

#include "adapt/ultraspherical.h"

enum
{
    DOUBLE_BITS = 54,
    UPWIND_SHIFT = 8,

    /* A solve that gains less than this has failed. */
    LEAST_GAIN = 10
};

void
bg_ultraspherical_init(bg_ultraspherical *local)
{
    *local = (bg_ultraspherical){.degree = 0};
    bg_series_init(&local->a);
    bg_series_init(&local->drift);
    bg_series_init(&local->c);
}

void
bg_ultraspherical_clear(bg_ultraspherical *local)
{
    bg_series_clear(&local->a);
    bg_series_clear(&local->drift);
    bg_series_clear(&local->c);
    bg_band_clear(&local->band);
}

/* ---- The matrix in doubles ---------------------------------------------- */

typedef struct
{
    double *values;
    slong length;
} short_series;

static short_series
shorten(const bg_series *series, const bg_ultraspherical *local)
{
    const slong size =
        FLINT_MAX(bg_series_size(series), bg_series_size(&local->a));
    short_series result = {NULL,
                           bg_series_length_above(series, size - DOUBLE_BITS)};

    /* On a short piece the small terms are all that couples value to slope. */
    result.length = FLINT_MAX(result.length, 4);
    result.values = flint_malloc((size_t) result.length * sizeof(double));
    bg_series_get_doubles(result.values, result.length, series, local->size);
    return result;
}

/* Adds scale * factor * (basis polynomial j) to `sum`; as bg_series_mul. */
static void
add_product(double *sum, const short_series *factor, slong j, double scale,
            int parity)
{
    for (slong i = 0; i < factor->length; i++)
    {
        const double half = 0.5 * scale * factor->values[i];

        sum[j + i] += half;
        sum[FLINT_ABS(j - i)] += j >= i ? half : parity * half;
    }
}

/* `scratch` holds three zeroed vectors of `stride` entries, and is left so. */
static void
fill_column(bg_ultraspherical *local, const short_series terms[3], slong j,
            double *scratch, slong stride)
{
    const bg_band_shape *shape = &local->band.shape;
    const slong first = FLINT_MAX(0, j - shape->above);
    const slong last = j + shape->below;
    double *flux = scratch, *second = flux + stride, *plain = second + stride;

    add_product(flux, terms, j, (double) j, -1);
    add_product(second, terms + 1, j, (double) j, -1);
    add_product(plain, terms + 2, j, 1, 1);
    for (slong k = first; k <= last; k++)
        second[k + 1] += (k == 0 ? 1 : 0.5) * plain[k] - 0.5 * plain[k + 2];
    for (slong k = first; k <= FLINT_MIN(last, shape->equations); k++)
    {
        const double row = 2 * flux[k + 2] + second[k + 1] / (double) (k + 1) -
                           second[k + 3] / (double) (k + 3);

        if (k < shape->equations)
            local->band.entries[bg_band_index(shape, k, j)] = row;
        else if (k > first)
            local->band.entries[bg_band_index(shape, k - 1, j)] +=
                ldexp(row * (double) local->upwind, -UPWIND_SHIFT);
    }
    for (int i = 0; i < 3; i++)
        memset(scratch + i * stride + first, 0,
               (size_t) (last - first + 2) * sizeof(double));
}

/* Where convection is too strong for the degree to follow its fast mode, the
   error of an unresolved layer would run through all later pieces. Making the
   residual vanish at the outflow end stops it there, as in Radau's rule. */
static slong
choose_upwind(const bg_series coefficients[3], slong degree)
{
    const bg_series *a = coefficients, *b = coefficients + 1;
    const slong peclet = bg_series_size(b) - bg_series_size(a);

    if (peclet <= (slong) FLINT_BIT_COUNT((ulong) degree) ||
        fmpz_poly_is_zero(a->entries) || fmpz_is_zero(b->entries->coeffs) ||
        bg_series_tail(b, 1) >
            b->exponent + (slong) fmpz_bits(b->entries->coeffs))
        return 0;
    return fmpz_sgn(a->entries->coeffs) * fmpz_sgn(b->entries->coeffs) *
           (((degree + 2) << UPWIND_SHIFT) / (degree - 1));
}

bool
bg_ultraspherical_factor(bg_ultraspherical *local,
                         const bg_series coefficients[3], slong degree)
{
    const bg_series *const parts[3] = {&local->a, &local->drift, &local->c};
    short_series terms[3];
    slong reach = 0;

    bg_series_set(&local->a, coefficients);
    bg_series_set(&local->c, coefficients + 2);
    bg_series_derivative(&local->drift, coefficients);
    fmpz_poly_neg(local->drift.entries, local->drift.entries);
    bg_series_add(&local->drift, coefficients + 1, BG_NOTHING);
    local->degree = degree;
    local->upwind = choose_upwind(coefficients, degree);
    local->size = BG_NOTHING;
    for (int i = 0; i < 3; i++)
        local->size = FLINT_MAX(local->size, bg_series_size(parts[i]));
    for (int i = 0; i < 3; i++)
    {
        terms[i] = shorten(parts[i], local);
        reach = FLINT_MAX(reach, terms[i].length - 1);
    }

    const slong stride = degree + reach + 5;
    double *scratch = flint_calloc(3 * (size_t) stride, sizeof(double));

    bg_band_clear(&local->band);
    bg_band_init(&local->band, degree - 1, degree + 1, reach, reach + 4);
    for (slong j = 0; j <= degree; j++)
        fill_column(local, terms, j, scratch, stride);
    for (int i = 0; i < 3; i++)
        flint_free(terms[i].values);
    flint_free(scratch);
    return bg_band_factor(&local->band);
}

/* ---- The operator in exact arithmetic ----------------------------------- */

/* Rewrites a series of the first kind as one of the second. */
static void
to_second_kind(bg_series *series)
{
    fmpz_poly_struct *entries = series->entries;

    fmpz_poly_shift_left(entries, entries, 1);
    if (entries->length > 1)
        fmpz_mul_2exp(entries->coeffs + 1, entries->coeffs + 1, 1);
    for (slong k = 1; k + 2 < entries->length; k++)
        fmpz_sub(entries->coeffs + k, entries->coeffs + k,
                 entries->coeffs + k + 2);
    series->exponent--;
}

/* Rewrites a series of the second kind as rows. */
static void
to_rows(bg_series *series, slong unit)
{
    fmpz_poly_struct *entries = series->entries;

    if (entries->length == 0)
        return;
    if (series->exponent > unit)
    {
        fmpz_poly_scalar_mul_2exp(entries, entries,
                                  (ulong) (series->exponent - unit));
        series->exponent = unit;
    }
    fmpz_poly_shift_right(entries, entries, 1);
    for (slong k = 0; k < entries->length; k++)
    {
        fmpz_tdiv_q_ui(entries->coeffs + k, entries->coeffs + k,
                       (ulong) k + 1);
        if (k >= 2)
            fmpz_sub(entries->coeffs + k - 2, entries->coeffs + k - 2,
                     entries->coeffs + k);
    }
    _fmpz_poly_normalise(entries);
}

static void
keep_tested_rows(bg_series *rows, const bg_ultraspherical *local)
{
    const slong count = local->degree - 1;

    if (local->upwind != 0 && rows->entries->length > count)
    {
        fmpz *last = rows->entries->coeffs + count - 1;

        fmpz_mul_si(last + 1, last + 1, local->upwind);
        fmpz_tdiv_q_2exp(last + 1, last + 1, UPWIND_SHIFT);
        fmpz_add(last, last, last + 1);
    }
    fmpz_poly_truncate(rows->entries, count);
}

/* A product in which the coefficient keeps only the bits that matter. */
static void
multiply(bg_series *product, const bg_series *coefficient,
         const bg_series *series, int parity, slong unit)
{
    bg_series rounded;

    bg_series_init(&rounded);
    bg_series_round(&rounded, coefficient, unit - bg_series_size(series));
    bg_series_mul(product, &rounded, series, parity);
    bg_series_round(product, product, unit);
    bg_series_clear(&rounded);
}

/* rows += the tested value of the operator at `u`. */
static void
add_image(bg_series *rows, const bg_ultraspherical *local, const bg_series *u,
          slong unit)
{
    bg_series slope, sum, term;

    bg_series_init(&slope);
    bg_series_init(&sum);
    bg_series_init(&term);
    bg_series_set(&slope, u);
    for (slong k = 0; k < slope.entries->length; k++)
        fmpz_mul_ui(slope.entries->coeffs + k, slope.entries->coeffs + k,
                    (ulong) k);
    _fmpz_poly_normalise(slope.entries);

    multiply(&sum, &local->c, u, 1, unit);
    to_second_kind(&sum);
    multiply(&term, &local->drift, &slope, -1, unit);
    bg_series_add(&sum, &term, unit);
    to_rows(&sum, unit);
    multiply(&term, &local->a, &slope, -1, unit);
    fmpz_poly_shift_right(term.entries, term.entries, 2);
    term.exponent++;
    bg_series_add(&sum, &term, unit);
    keep_tested_rows(&sum, local);
    bg_series_add(rows, &sum, unit);
    bg_series_clear(&slope);
    bg_series_clear(&sum);
    bg_series_clear(&term);
}

/* ---- Solving ------------------------------------------------------------ */

/* Solves in doubles, in place, and keeps `bits` bits of the largest entry. */
static bool
solve_roughly(bg_series *solution, const bg_ultraspherical *local, double *x,
              slong exponent, slong bits)
{
    double largest = 0;
    int power;

    bg_band_solve(&local->band, x);
    for (slong k = 0; k <= local->degree; k++)
        largest += fabs(x[k]);
    if (!isfinite(largest))
        return false;
    (void) frexp(largest, &power);
    bg_series_set_doubles(solution, x, local->degree + 1, exponent,
                          exponent + power - bits);
    return true;
}

/* Sets `solution` so that its image cancels the leading `bits` bits of `rows`,
   which it uses up. The two halves of the bits are found in turn, so that the
   cost is that of a few long products and not of many. */
static bool
cancel(bg_series *solution, const bg_ultraspherical *local, bg_series *rows,
       slong bits, const bg_context *context)
{
    const slong size = bg_series_size(rows), goal = size - bits;

    fmpz_poly_zero(solution->entries);
    if (size == BG_NOTHING || bits <= 0)
        return true;
    if (bits <= BG_DOUBLE_BITS)
    {
        double *x = flint_calloc((size_t) local->degree + 1, sizeof(double));

        bg_series_get_doubles(x, local->degree - 1, rows, size);

        const bool solved =
            solve_roughly(solution, local, x, size - local->size, 60);

        fmpz_poly_neg(solution->entries, solution->entries);
        flint_free(x);
        return solved;
    }

    const slong leading =
        (bits + BG_DOUBLE_BITS - 1) / BG_DOUBLE_BITS / 2 * BG_DOUBLE_BITS;
    bg_series part;

    bg_series_init(&part);
    bg_series_round(&part, rows, size - leading - 12);

    bool solved = !bg_interrupted(context) &&
                  cancel(solution, local, &part, leading, context);

    if (solved)
    {
        add_image(rows, local, solution, goal - 10);

        const slong left = bg_series_size(rows);

        solved = left <= FLINT_MAX(goal, size - LEAST_GAIN) &&
                 cancel(&part, local, rows, left - goal, context);
        bg_series_add(solution, &part, BG_NOTHING);
    }
    bg_series_clear(&part);
    return solved;
}

bool
bg_ultraspherical_particular(bg_series *solution,
                             const bg_ultraspherical *local,
                             const bg_series *residual, slong bits,
                             const bg_context *context)
{
    bg_series rows;

    bg_series_init(&rows);
    bg_series_set(&rows, residual);
    to_second_kind(&rows);
    to_rows(&rows, bg_series_size(residual) - bits - 24);
    keep_tested_rows(&rows, local);

    const bool solved = cancel(solution, local, &rows, bits, context);

    bg_series_clear(&rows);
    return solved;
}

bool
bg_ultraspherical_homogeneous(bg_series *solution,
                              const bg_ultraspherical *local, int which,
                              slong fine)
{
    double *x = flint_calloc((size_t) local->degree + 1, sizeof(double));

    x[local->degree - 1 + which] = 1;

    const bool solved = solve_roughly(solution, local, x, 0, 60 + fine);

    flint_free(x);
    return solved;
}

bool
bg_ultraspherical_polish(bg_series *solution, const bg_ultraspherical *local,
                         slong bits, slong fine, slong known,
                         const bg_context *context)
{
    const slong goal = local->size - bits - fine;
    bg_series rows, correction;

    bg_series_init(&rows);
    bg_series_init(&correction);
    fmpz_poly_truncate(solution->entries, local->degree + 1);
    bg_series_round(solution, solution, -bits - fine - 32);
    add_image(&rows, local, solution, goal - 10);

    const slong size = bg_series_size(&rows);
    const bool solved = size <= local->size - known &&
                        cancel(&correction, local, &rows,
                               FLINT_MIN(size - goal, bits), context);

    bg_series_add(solution, &correction, -bits - fine - 32);
    bg_series_clear(&rows);
    bg_series_clear(&correction);
    return solved;
}
