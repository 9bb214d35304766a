/* With w_j = binomial(2j, j)/4^j,

       P_n = sum over 0 <= j <= n of w_j w_(n-j) T_|n-2j|,

   and for n = k + 2j > 0 and m = k + j, the coefficient of P_k in T_n is

       n (k + 1/2) * w_j/(1 - 2j) * 1/(m (2m + 1) w_m).

   Both matrices are a Toeplitz times a Hankel matrix, entry by entry. */

#include "poly/legendre.h"

static slong
working_precision(slong length, slong prec)
{
    return prec + 2 * (slong) FLINT_BIT_COUNT((ulong) length) + 4;
}

arb_ptr
bg_central_binomials(slong length, slong prec)
{
    arb_ptr w = _arb_vec_init(length);

    arb_one(w);
    for (slong j = 1; j < length; j++)
    {
        arb_mul_si(w + j, w + j - 1, 2 * j - 1, prec);
        arb_div_si(w + j, w + j, 2 * j, prec);
    }
    return w;
}

/* result_k = sum over j of toeplitz_j hankel_(k+j) series_(k+2j). Entry k is
   written after its last use, so `result` may be `series`. */
static void
toeplitz_hankel(arb_ptr result, slong result_length, arb_srcptr toeplitz,
                arb_srcptr hankel, arb_srcptr series, slong length, slong prec)
{
    arb_ptr products = _arb_vec_init(length);

    for (slong k = 0; k < result_length; k++)
    {
        const slong terms = (length - k + 1) / 2;

        for (slong j = 0; j < terms; j++)
            arb_mul(products + j, hankel + k + j, series + k + 2 * j, prec);
        arb_dot(result + k, NULL, 0, toeplitz, 1, products, 1, terms, prec);
    }
    _arb_vec_clear(products, length);
}

void
bg_legendre_to_chebyshev(arb_poly_t chebyshev, const arb_poly_t legendre,
                         slong prec)
{
    const slong length = legendre->length;
    const slong working = working_precision(length, prec);
    arb_ptr w, c;

    arb_poly_set(chebyshev, legendre);
    if (length <= 2)
        return;
    c = chebyshev->coeffs;
    w = bg_central_binomials(length, working);
    toeplitz_hankel(c, length, w, w, c, length, working);
    _arb_vec_scalar_mul_2exp_si(c + 1, c + 1, length - 1, 1);
    _arb_vec_clear(w, length);
}

void
bg_chebyshev_to_legendre(arb_poly_t legendre, const arb_poly_t chebyshev,
                         slong length, slong prec)
{
    const slong given = chebyshev->length, wanted = FLINT_MIN(length, given);
    const slong working = working_precision(given, prec);
    arb_ptr toeplitz, hankel, c;

    arb_poly_set(legendre, chebyshev);
    if (given <= 2)
    {
        arb_poly_truncate(legendre, length);
        return;
    }
    c = legendre->coeffs;
    toeplitz = bg_central_binomials(given, working);
    hankel = _arb_vec_init(given);

    /* For T_0, n/m is read as 2. */
    arb_set_si(hankel, 2);
    for (slong j = 1; j < given; j++)
    {
        arb_mul_si(hankel + j, toeplitz + j, j, working);
        arb_mul_si(hankel + j, hankel + j, 2 * j + 1, working);
        arb_inv(hankel + j, hankel + j, working);
        arb_div_si(toeplitz + j, toeplitz + j, 1 - 2 * j, working);
        arb_mul_si(c + j, c + j, j, working);
    }
    toeplitz_hankel(c, wanted, toeplitz, hankel, c, given, working);
    for (slong k = 0; k < wanted; k++)
    {
        arb_mul_si(c + k, c + k, 2 * k + 1, working);
        arb_mul_2exp_si(c + k, c + k, -1);
    }
    arb_poly_truncate(legendre, wanted);
    _arb_vec_clear(toeplitz, given);
    _arb_vec_clear(hankel, given);
}

void
bg_chebyshev_to_legendre_moments(arb_ptr moments, slong length, slong prec)
{
    const slong working = working_precision(length, prec);
    arb_ptr w, products;

    if (length <= 2)
        return;
    w = bg_central_binomials(length, working);
    products = _arb_vec_init(length);
    for (slong n = length - 1; n >= 2; n--)
    {
        for (slong j = 0; 2 * j <= n; j++)
        {
            arb_mul(products + j, w + n - j, moments + n - 2 * j, working);
            arb_mul_2exp_si(products + j, products + j, 2 * j < n);
        }
        arb_dot(moments + n, NULL, 0, w, 1, products, 1, n / 2 + 1, working);
    }
    _arb_vec_clear(w, length);
    _arb_vec_clear(products, length);
}

/* With t = p/q, the values P_k(t) and P_k'(t) times (2q)^k are integers. */
void
bg_legendre_eval(fmpq_t value, fmpq_t derivative, const fmpq_poly_t legendre,
                 const fmpq_t t)
{
    enum
    {
        P,
        Q,
        CURRENT,
        PREVIOUS,
        SLOPE,
        SUM,
        SLOPE_SUM,
        DENOMINATOR,
        TERM,
        COUNT
    };
    fmpz *z = _fmpz_vec_init(COUNT);

    fmpz_mul_2exp(z + P, fmpq_numref(t), 1);
    fmpz_mul_2exp(z + Q, fmpq_denref(t), 1);
    fmpz_one(z + CURRENT);
    fmpz_set(z + DENOMINATOR, legendre->den);
    for (slong k = 0; k < legendre->length; k++)
    {
        fmpz_addmul(z + SUM, legendre->coeffs + k, z + CURRENT);
        fmpz_addmul(z + SLOPE_SUM, legendre->coeffs + k, z + SLOPE);
        for (int scaled = SUM; scaled <= DENOMINATOR; scaled++)
            fmpz_mul(z + scaled, z + scaled, z + Q);

        /* P'_(k+1) = (k + 1) P_k + t P'_k */
        fmpz_mul(z + SLOPE, z + SLOPE, z + P);
        fmpz_mul_si(z + TERM, z + Q, k + 1);
        fmpz_addmul(z + SLOPE, z + TERM, z + CURRENT);

        /* (k + 1) P_(k+1) = (2k + 1) t P_k - k P_(k-1) */
        fmpz_mul_si(z + TERM, z + Q, -k);
        fmpz_mul(z + TERM, z + TERM, z + Q);
        fmpz_mul(z + PREVIOUS, z + PREVIOUS, z + TERM);
        fmpz_mul_si(z + TERM, z + P, 2 * k + 1);
        fmpz_addmul(z + PREVIOUS, z + TERM, z + CURRENT);
        fmpz_divexact_si(z + PREVIOUS, z + PREVIOUS, k + 1);
        fmpz_swap(z + PREVIOUS, z + CURRENT);
    }
    fmpq_set_fmpz_frac(value, z + SUM, z + DENOMINATOR);
    fmpq_set_fmpz_frac(derivative, z + SLOPE_SUM, z + DENOMINATOR);
    _fmpz_vec_clear(z, COUNT);
}
