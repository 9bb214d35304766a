/* The 2-norm is the root of the largest eigenvalue of G = M^T M. Lanczos'
   method approaches that from below, and a Cholesky factor of a slightly
   larger multiple of I, less G, shows that it has arrived. */

#include "bernoulli/conditioning.h"

enum
{
    GUARD_BITS = 32
};

void
bg_norm_of_sums(arb_t norm, const arb_mat_t matrix, bool rows, slong prec)
{
    arb_t sum, term;

    arb_init(sum);
    arb_init(term);
    arb_zero(norm);
    for (slong i = 0; i < arb_mat_nrows(matrix); i++)
    {
        arb_zero(sum);
        for (slong j = 0; j < arb_mat_nrows(matrix); j++)
        {
            arb_abs(term, arb_mat_entry(matrix, rows ? i : j, rows ? j : i));
            arb_add(sum, sum, term, prec);
        }
        arb_max(norm, norm, sum, prec);
    }
    arb_clear(sum);
    arb_clear(term);
}

void
bg_exact_norm_of_sums(fmpq_t norm, const fmpq_mat_t matrix, bool rows)
{
    fmpq_t sum;

    fmpq_init(sum);
    fmpq_zero(norm);
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
    {
        fmpq_zero(sum);
        for (slong j = 0; j < fmpq_mat_nrows(matrix); j++)
        {
            const fmpq *entry =
                fmpq_mat_entry(matrix, rows ? i : j, rows ? j : i);

            (fmpq_sgn(entry) < 0 ? fmpq_sub : fmpq_add)(sum, sum, entry);
        }
        if (fmpq_cmp(sum, norm) > 0)
            fmpq_swap(sum, norm);
    }
    fmpq_clear(sum);
}

/* All numbers here are plain floats: only midpoints are read. */
typedef struct
{
    slong size, steps, prec;
    arb_ptr gram;              /* G, by rows */
    arb_ptr vectors;           /* orthonormal rows, with room for one more */
    arb_ptr diagonal, squares; /* of the tridiagonal matrix, and beside it */
} lanczos;

/* Scales the matrix to a norm of at most 1 and drops what cannot matter, which
   for a badly conditioned matrix is most of it. */
static void
lanczos_init(lanczos *l, const arb_mat_t matrix, slong shift, slong prec)
{
    const slong full = arb_mat_nrows(matrix);
    arb_ptr columns = _arb_vec_init(full * full);
    slong size = 0;

    for (slong j = 0; j < full; j++)
    {
        arb_ptr column = columns + size * full;

        for (slong i = 0; i < full; i++)
        {
            arf_ptr entry = arb_midref(column + i);

            arf_set_round(entry, arb_midref(arb_mat_entry(matrix, i, j)), prec,
                          ARF_RND_DOWN);
            arf_mul_2exp_si(entry, entry, -shift);
            if (arf_cmpabs_2exp_si(entry, -prec) < 0)
                arf_zero(entry);
        }
        size += !_arb_vec_is_zero(column, full);
    }
    *l = (lanczos){size,
                   0,
                   prec,
                   _arb_vec_init(size * size),
                   _arb_vec_init((size + 1) * size),
                   _arb_vec_init(size),
                   _arb_vec_init(size + 1)};
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j <= i; j++)
        {
            arb_approx_dot(l->gram + i * size + j, NULL, 0, columns + i * full,
                           1, columns + j * full, 1, full, prec);
            arb_set(l->gram + j * size + i, l->gram + i * size + j);
        }
    _arb_vec_clear(columns, full * full);
}

static void
lanczos_clear(lanczos *l)
{
    _arb_vec_clear(l->gram, l->size * l->size);
    _arb_vec_clear(l->vectors, (l->size + 1) * l->size);
    _arb_vec_clear(l->diagonal, l->size);
    _arb_vec_clear(l->squares, l->size + 1);
}

/* Makes the next vector orthonormal to the others, and sets `square` to that
   of the length that it had left. False if that is mere rounding. */
static bool
orthonormalise(lanczos *l, arb_t square)
{
    const slong size = l->size;
    arb_ptr v = l->vectors + l->steps * size;
    arb_ptr shares = _arb_vec_init(size + 1);

    for (int pass = 0; pass < 2; pass++)
    {
        for (slong k = 0; k < l->steps; k++)
            arb_approx_dot(shares + k, NULL, 0, l->vectors + k * size, 1, v, 1,
                           size, l->prec);
        for (slong i = 0; i < size; i++)
            arb_approx_dot(v + i, v + i, 1, l->vectors + i, size, shares, 1,
                           l->steps, l->prec);
    }
    arb_approx_dot(square, NULL, 0, v, 1, v, 1, size, l->prec);
    arb_rsqrt(shares, square, l->prec);
    _arb_vec_scalar_mul(v, v, size, shares, l->prec);
    _arb_vec_clear(shares, size + 1);
    return arf_cmpabs_2exp_si(arb_midref(square), GUARD_BITS - 2 * l->prec) >
           0;
}

static void
lanczos_step(lanczos *l)
{
    const slong size = l->size, k = l->steps;
    arb_ptr v = l->vectors + k * size;

    /* At the start, or with an invariant subspace, any new direction will do.
     */
    if (!orthonormalise(l, l->squares + k))
    {
        for (slong i = 0; i < size; i++)
            arb_set_d(v + i, cos((double) ((i + k + 1) * (i + 1)) + 0.5));
        (void) orthonormalise(l, l->squares + k);
        arb_zero(l->squares + k);
    }
    for (slong i = 0; i < size; i++)
        arb_approx_dot(v + size + i, NULL, 0, l->gram + i * size, 1, v, 1,
                       size, l->prec);
    arb_approx_dot(l->diagonal + k, NULL, 0, v, 1, v + size, 1, size, l->prec);
    l->steps++;
}

/* Whether x exceeds every eigenvalue of the tridiagonal matrix. */
static bool
is_above(const lanczos *l, const arf_t x)
{
    bool above = true;
    arf_t pivot;

    arf_init(pivot);
    arf_one(pivot);
    for (slong k = 0; k < l->steps && above; k++)
    {
        arf_div(pivot, arb_midref(l->squares + k), pivot, l->prec,
                ARF_RND_DOWN);
        arf_add(pivot, pivot, arb_midref(l->diagonal + k), l->prec,
                ARF_RND_DOWN);
        arf_sub(pivot, x, pivot, l->prec, ARF_RND_DOWN);
        above = arf_sgn(pivot) > 0;
    }
    arf_clear(pivot);
    return above;
}

/* The largest eigenvalue, which lies in [0, 1], rounded down to 2^-bits. */
static void
ritz_value(arf_t value, const lanczos *l, slong bits)
{
    arf_t trial;

    arf_init(trial);
    arf_zero(value);
    for (slong bit = 1; bit <= bits; bit++)
    {
        arf_set_si_2exp_si(trial, 1, -bit);
        arf_add(trial, trial, value, ARF_PREC_EXACT, ARF_RND_DOWN);
        if (!is_above(l, trial))
            arf_swap(value, trial);
    }
    arf_clear(trial);
}

/* Whether x I - G is positive definite. */
static bool
bounds_gram(const lanczos *l, const arf_t x)
{
    const slong size = l->size;
    arb_ptr factor = _arb_vec_init(size * size);
    bool positive = true;

    for (slong i = 0; i < size && positive; i++)
        for (slong j = 0; j <= i; j++)
        {
            arb_ptr entry = factor + i * size + j;
            arf_ptr value = arb_midref(entry);

            arb_approx_dot(entry, l->gram + i * size + j, 0, factor + i * size,
                           1, factor + j * size, 1, j, l->prec);
            arf_neg(value, value);
            if (j < i)
                arf_div(value, value, arb_midref(factor + j * size + j),
                        l->prec, ARF_RND_DOWN);
            else
            {
                arf_add(value, value, x, l->prec, ARF_RND_DOWN);
                positive = arf_sgn(value) > 0;
                arf_sqrt(value, value, l->prec, ARF_RND_DOWN);
            }
        }
    _arb_vec_clear(factor, size * size);
    return positive;
}

/* To within 2^-bits. */
static void
largest_eigenvalue(arb_t value, lanczos *l, slong bits)
{
    arf_t margin;

    arf_init(margin);
    for (slong goal = 2;; goal += 2 + goal / 2)
    {
        while (l->steps < FLINT_MIN(goal, l->size))
            lanczos_step(l);
        ritz_value(arb_midref(value), l, bits + 2);

        const bool settled = arf_cmp(arb_midref(value), margin) < 0;

        arf_set_si_2exp_si(margin, 1, -bits - 1);
        arf_add(margin, margin, arb_midref(value), l->prec, ARF_RND_UP);
        if (l->steps == l->size || (settled && bounds_gram(l, margin)))
            break;
    }
    mag_set_ui_2exp_si(arb_radref(value), 1, -bits);
    arf_clear(margin);
}

void
bg_spectral_norm(arb_t norm, const arb_mat_t matrix, slong bits)
{
    const slong size = arb_mat_nrows(matrix);
    mag_t frobenius, radii;
    lanczos l;

    mag_init(frobenius);
    mag_init(radii);
    arb_mat_bound_frobenius_norm(frobenius, matrix);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++)
            mag_hypot(radii, radii, arb_radref(arb_mat_entry(matrix, i, j)));
    arb_zero(norm);
    if (mag_is_special(frobenius) ||
        (!mag_is_zero(radii) &&
         mag_cmp_2exp_si(radii, MAG_EXP(frobenius) - bits) > 0))
        arb_add_error_mag(norm, frobenius);
    else
    {
        /* The eigenvalue is at least 1/(4 size). */
        bits += 4 + (slong) FLINT_BIT_COUNT((ulong) size);
        lanczos_init(&l, matrix, MAG_EXP(frobenius), bits + GUARD_BITS);
        largest_eigenvalue(norm, &l, bits);
        lanczos_clear(&l);
        arb_sqrt(norm, norm, bits);
        arb_mul_2exp_si(norm, norm, MAG_EXP(frobenius));
        arb_add_error_mag(norm, radii);
    }
    mag_clear(frobenius);
    mag_clear(radii);
}
