#include "poly/bernoulli.h"

#include "base/decimal.h"
#include "base/limits.h"
#include "base/table.h"

/* The Br_i of the paper's (2). */
void
bg_bernoulli_polynomial(fmpq_poly_t polynomial, slong index)
{
    arith_bernoulli_polynomial(polynomial, (ulong) index);
    if (index > 0)
        fmpq_poly_set_coeff_si(polynomial, 0, 0);
}

/* By its Fourier series, |B_i| <= 2 zeta(i) i!/(2 pi)^i for i >= 2, where
   zeta(i) <= 1 + 3/2^i. B_i(0) is no larger, and is zero for odd i. */
void
bg_bernoulli_bound(mag_t bound, slong index)
{
    mag_t factor;

    mag_one(bound);
    if (index < 2)
        return;
    mag_init(factor);
    mag_set_ui_2exp_si(factor, 3, -index);
    mag_add(bound, bound, factor);
    mag_fac_ui(factor, (ulong) index);
    mag_mul(bound, bound, factor);
    mag_const_pi_lower(factor);
    mag_pow_ui_lower(factor, factor, (ulong) index);
    mag_div(bound, bound, factor);
    mag_mul_2exp_si(bound, bound, (index % 2 ? 1 : 2) - index);
    mag_clear(factor);
}

/* Multiplies by the ratio of the Taylor coefficients k + 1 and k, at t = 1, of
   P_m(2t - 1) or T_m(2t - 1). They are all integers. */
static void
next_taylor_term(fmpz_t term, ulong m, ulong k, bool legendre)
{
    fmpz_mul2_uiui(term, term, m - k, legendre ? m + k + 1 : 2 * (m + k));
    fmpz_divexact2_uiui(term, term, k + 1, legendre ? k + 1 : 2 * k + 1);
}

/* a_(k+1) is the difference of the k-th Taylor coefficients at 1 and 0, over
   k + 1. By symmetry, only the terms with m - k odd contribute, twice. */
static bg_status
from_series(bg_context *context, fmpq *coefficients, slong length,
            const fmpq_poly_t series, bool legendre)
{
    const slong count = series->length;
    const double bits =
        (double) FLINT_ABS(_fmpz_vec_max_bits(series->coeffs, count)) +
        (double) fmpz_bits(series->den) + 3.0 * (double) count;
    bg_status status = bg_require_memory(context, bits * (double) count / 2,
                                         "the Bernoulli coefficients");

    if (status != BG_OK)
        return status;

    fmpz *terms = _fmpz_vec_init(count + 1), *sum = terms + count;
    fmpz_t denominator;

    fmpz_init(denominator);
    _fmpz_vec_set(terms, series->coeffs, count);
    for (slong m = 0; m < count; m++)
        fmpz_addmul_si(sum, terms + m, m % 2 ? -1 : 1);
    fmpq_set_fmpz_frac(coefficients, sum, series->den);
    for (slong k = 0; k + 1 < length && status == BG_OK; k++)
    {
        fmpz_zero(sum);
        for (slong m = k + 1; m < count; m++)
        {
            if ((m - k) % 2)
                fmpz_addmul_ui(sum, terms + m, 2);
            next_taylor_term(terms + m, (ulong) m, (ulong) k, legendre);
        }
        fmpz_mul_si(denominator, series->den, k + 1);
        fmpq_set_fmpz_frac(coefficients + k + 1, sum, denominator);
        status = bg_checkpoint(context, "Bernoulli coefficients",
                               (double) k / (double) length);
    }
    fmpz_clear(denominator);
    _fmpz_vec_clear(terms, count + 1);
    return status;
}

/* The a_i of the paper's (5). */
bg_status
bg_bernoulli_from_legendre(bg_context *context, fmpq *coefficients,
                           slong length, const fmpq_poly_t series)
{
    return from_series(context, coefficients, length, series, true);
}

bg_status
bg_bernoulli_from_chebyshev(bg_context *context, fmpq *coefficients,
                            slong length, const fmpq_poly_t series)
{
    return from_series(context, coefficients, length, series, false);
}

/* By V. Markov's inequality, the k-th Taylor coefficient is at most that of
   T_n(2t - 1) at 1, which is 4^k binomial(n + k, 2k) n/(n + k). */
void
bg_bernoulli_sensitivity(mag_t bound, slong index, slong degree)
{
    const ulong n = (ulong) degree, k = (ulong) index - 1;

    if (index == 0 || index > degree)
    {
        mag_set_ui(bound, index == 0);
        return;
    }
    mag_bin_uiui(bound, n + k, 2 * k);
    mag_mul_ui(bound, bound, n);
    mag_div_ui(bound, bound, n + k);
    mag_div_ui(bound, bound, k + 1);
    mag_mul_2exp_si(bound, bound, 2 * index - 1);
}

static void
set_row(bg_table *table, slong index, slong degree)
{
    fmpq_poly_t polynomial;
    fmpq_t entry;

    fmpq_poly_init(polynomial);
    fmpq_init(entry);
    bg_bernoulli_polynomial(polynomial, index);
    for (slong k = 0; k <= degree; k++)
    {
        fmpq_poly_get_coeff_fmpq(entry, polynomial, k);
        bg_table_set_cell(table, index, k, bg_decimal_fraction(entry));
    }
    fmpq_poly_clear(polynomial);
    fmpq_clear(entry);
}

bg_status
bg_bernoulli_polynomials(bg_context *context, bg_table **table, long degree)
{
    const double n = (double) degree + 1;

    *table = NULL;
    if (degree < 0 || degree > BG_MAX_DEGREE)
        return bg_fail(context, BG_BAD_INPUT,
                       "the degree must lie between 0 and the limit of %ld, "
                       "not %ld",
                       BG_MAX_DEGREE, degree);

    bg_status status =
        bg_require_memory(context, n * n * (48 + n * log10(n) / 8),
                          "the table of Bernoulli polynomials");

    if (status != BG_OK)
        return status;

    bg_table *result = bg_table_new(degree + 1, degree + 1, NULL);

    for (slong i = 0; i <= degree && status == BG_OK; i++)
    {
        set_row(result, i, degree);
        status =
            bg_checkpoint(context, "Bernoulli polynomials", (double) i / n);
    }
    if (status == BG_OK)
        *table = result;
    else
        bg_table_free(result);
    return status;
}
