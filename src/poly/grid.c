/* Lee's splitting halves a transform until its length is odd. With t = cos a,
   the even part of a series is a series in cos 2a, and so is the odd part
   times 2t, since 2t T_(2k+1) = T_2k + T_(2k+2). That takes N/2 products a
   level. Lemma 3 (d) needs each product to be rounded towards zero. */

#include "poly/grid.h"

#include "base/parallel.h"

enum
{
    CHUNK_POINTS = 160, /* of the table, for one thread */
    MAX_ODD_LENGTH = 7
};

/* The twiddle factors at the precision of one transform, and room for it. */
typedef struct
{
    const bg_grid *grid;
    slong prec;
    fmpz *secants, *scratch;
    fmpz
        cosines[MAX_ODD_LENGTH + 1]; /* cos(pi j / 2n), for the odd length n */
} transform;

slong
bg_grid_guard_bits(slong count)
{
    return 3 * (slong) FLINT_BIT_COUNT((ulong) count);
}

/* 64 N^5, by Lemma 3 (d). */
slong
bg_grid_lost_bits(slong count)
{
    return 6 + 5 * (slong) FLINT_BIT_COUNT((ulong) count);
}

slong
bg_grid_count(slong wanted)
{
    for (slong scale = 2;; scale *= 2)
        for (slong base = 4; base <= 6; base++)
            if (base * scale >= wanted)
                return base * scale;
}

typedef struct
{
    bg_grid *grid;
    slong chunks, prec; /* with the bits that the recurrence loses */
} tabulation;

/* Within 9 units. Arb promises no radius, though the first try is enough. */
static void
set_cosine(fmpz_t cosine, slong j, const tabulation *work)
{
    slong prec = work->prec;
    arb_t value;

    arb_init(value);
    do
    {
        arb_set_si(value, j);
        arb_div_si(value, value, 2 * work->grid->count, prec);
        arb_cos_pi(value, value, prec);
        prec *= 2;
    } while (mag_cmp_2exp_si(arb_radref(value), 3 - work->prec) > 0);
    arf_get_fmpz_fixed_si(cosine, arb_midref(value), -work->prec);
    arb_clear(value);
}

/* Each chunk starts the three-term recurrence anew. */
static void
tabulate(void *data, slong chunk)
{
    const tabulation *work = data;
    const bg_grid *grid = work->grid;
    const slong first = chunk * grid->count / work->chunks;
    const slong end = (chunk + 1) * grid->count / work->chunks;
    fmpz *cosines = grid->cosines;
    fmpz_t step, half;

    fmpz_init(step);
    fmpz_init_set_ui(half, 1);
    set_cosine(step, 1, work);
    set_cosine(cosines + first, first, work);
    if (first == 0)
        fmpz_set(cosines + 1, step);
    else
        set_cosine(cosines + first + 1, first + 1, work);
    for (slong j = first + 2; j < end; j++)
    {
        fmpz_mul_tdiv_q_2exp(cosines + j, cosines + j - 1, step,
                             (ulong) work->prec - 1);
        fmpz_sub(cosines + j, cosines + j, cosines + j - 2);
    }
    fmpz_mul_2exp(half, half, (ulong) (work->prec + grid->prec - 1));
    for (slong j = first; j < end; j++)
    {
        fmpz_tdiv_q(grid->secants + j, half, cosines + j);
        fmpz_tdiv_q_2exp(cosines + j, cosines + j,
                         (ulong) (work->prec - grid->prec));
    }
    fmpz_clear(step);
    fmpz_clear(half);
}

void
bg_grid_init(bg_grid *grid, slong count, slong prec)
{
    const slong kept = prec + bg_grid_guard_bits(count);
    tabulation work = {grid, FLINT_MAX(count / CHUNK_POINTS, 1),
                       kept + bg_grid_guard_bits(count)};

    *grid = (bg_grid){count, kept, _fmpz_vec_init(count + 1),
                      _fmpz_vec_init(count)};
    bg_parallel(tabulate, &work, work.chunks, true);
}

void
bg_grid_clear(bg_grid *grid)
{
    _fmpz_vec_clear(grid->cosines, grid->count + 1);
    _fmpz_vec_clear(grid->secants, grid->count);
}

bool
bg_grid_serves(const bg_grid *grid, slong prec)
{
    return prec + bg_grid_guard_bits(grid->count) <= grid->prec;
}

void
bg_grid_point(arb_t t, const bg_grid *grid, slong j)
{
    const slong odd = 2 * j + 1;

    arb_set_fmpz(t, grid->cosines + FLINT_MIN(odd, 2 * grid->count - odd));
    arb_mul_2exp_si(t, t, -grid->prec);
    if (odd > grid->count)
        arb_neg(t, t);
}

static void
transform_init(transform *work, const bg_grid *grid, slong bits)
{
    slong base = grid->count;

    *work = (transform){.grid = grid,
                        .prec = bits,
                        .secants = _fmpz_vec_init(grid->count),
                        .scratch = _fmpz_vec_init(grid->count)};

    const ulong excess = (ulong) (grid->prec - work->prec);

    while (base % 2 == 0)
        base /= 2;
    _fmpz_vec_scalar_tdiv_q_2exp(work->secants, grid->secants, grid->count,
                                 excess);
    for (slong j = 0; j <= base; j++)
        fmpz_tdiv_q_2exp(work->cosines + j,
                         grid->cosines + j * (grid->count / base), excess);
}

static void
transform_clear(transform *work)
{
    _fmpz_vec_clear(work->secants, work->grid->count);
    _fmpz_vec_clear(work->scratch, work->grid->count);
    for (slong j = 0; j <= MAX_ODD_LENGTH; j++)
        fmpz_clear(work->cosines + j);
}

/* Multiplies by the secant of point j of a transform of length n. */
static void
apply_secant(fmpz_t x, const transform *work, slong j, slong n)
{
    fmpz_mul_tdiv_q_2exp(x, x,
                         work->secants + (2 * j + 1) * (work->grid->count / n),
                         (ulong) work->prec);
}

/* The transform of odd length n, or its transpose, by its definition. */
static void
transform_directly(fmpz *x, fmpz *scratch, slong n, const transform *work,
                   bool to_values)
{
    if (n == 1)
        return;
    for (slong i = 0; i < n; i++)
    {
        /* A value starts from x_0 T_0, which needs no product. */
        if (to_values)
            fmpz_mul_2exp(scratch + i, x, (ulong) work->prec);
        else
            fmpz_zero(scratch + i);
        for (slong j = to_values ? 1 : 0; j < n; j++)
        {
            slong angle =
                (to_values ? j * (2 * i + 1) : i * (2 * j + 1)) % (4 * n);

            angle = FLINT_MIN(angle, 4 * n - angle);
            if (angle < n)
                fmpz_addmul(scratch + i, x + j, work->cosines + angle);
            else if (angle > n)
                fmpz_submul(scratch + i, x + j, work->cosines + 2 * n - angle);
        }
    }
    _fmpz_vec_scalar_tdiv_q_2exp(x, scratch, n, (ulong) work->prec);
}

static void
to_values(fmpz *x, fmpz *scratch, slong n, const transform *work)
{
    const slong half = n / 2;
    fmpz *even = scratch, *odd = scratch + half;

    if (n % 2 != 0)
    {
        transform_directly(x, scratch, n, work, true);
        return;
    }
    for (slong k = half - 1; k >= 0; k--)
    {
        fmpz_swap(even + k, x + 2 * k);
        fmpz_swap(odd + k, x + 2 * k + 1);
        if (k > 0)
            fmpz_add(odd + k, odd + k, x + 2 * k - 1);
    }
    to_values(even, x, half, work);
    to_values(odd, x + half, half, work);
    for (slong j = 0; j < half; j++)
    {
        apply_secant(odd + j, work, j, n);
        fmpz_add(x + j, even + j, odd + j);
        fmpz_sub(x + n - 1 - j, even + j, odd + j);
    }
}

/* The transpose of to_values. */
static void
to_sums(fmpz *x, fmpz *scratch, slong n, const transform *work)
{
    const slong half = n / 2;
    fmpz *even = scratch, *odd = scratch + half;

    if (n % 2 != 0)
    {
        transform_directly(x, scratch, n, work, false);
        return;
    }
    for (slong j = 0; j < half; j++)
    {
        fmpz_add(even + j, x + j, x + n - 1 - j);
        fmpz_sub(odd + j, x + j, x + n - 1 - j);
        apply_secant(odd + j, work, j, n);
    }
    to_sums(even, x, half, work);
    to_sums(odd, x + half, half, work);
    for (slong k = 0; k < half; k++)
    {
        if (k + 1 < half)
            fmpz_add(odd + k, odd + k, odd + k + 1);
        fmpz_swap(x + 2 * k, even + k);
        fmpz_swap(x + 2 * k + 1, odd + k);
    }
}

void
bg_grid_to_values(fmpz *x, const bg_grid *grid, slong bits)
{
    transform work;

    transform_init(&work, grid, bits);
    to_values(x, work.scratch, grid->count, &work);
    transform_clear(&work);
}

/* Coefficient k is 2/N times the sum of x_j T_k(t_j), or half that for k = 0.
 */
void
bg_grid_to_coefficients(fmpz *x, const bg_grid *grid, slong bits)
{
    const ulong n = (ulong) grid->count;
    transform work;

    transform_init(&work, grid, bits);
    to_sums(x, work.scratch, grid->count, &work);
    if (n % 2 != 0)
        _fmpz_vec_scalar_mul_2exp(x + 1, x + 1, grid->count - 1, 1);
    for (slong k = 0; k < grid->count; k++)
        fmpz_tdiv_q_ui(x + k, x + k, k == 0 || n % 2 != 0 ? n : n / 2);
    transform_clear(&work);
}
