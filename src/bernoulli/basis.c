/* Each basis is known by its functions' coefficients of t^k, and by the
   coordinates of t^k. A change of basis is the product of two such tables. */

#include "bernoulli/basis.h"

#include "base/text.h"
#include "poly/bernoulli.h"

/* Which Br_i the sum in the paper's (5) and (27) has: all up to the degree,
   less those that do not vanish at a Dirichlet end, as in its (20). */
slong
bg_space_index(bg_space space, bg_basis basis, slong i)
{
    const bool ends_first = basis == BG_BERNOULLI || basis == BG_LEGENDRE;

    i += space.dirichlet[0];
    return i + (ends_first && space.dirichlet[1] && i >= 1);
}

char *
bg_space_function_name(bg_space space, bg_basis basis, slong i)
{
    const slong k = bg_space_index(space, basis, i);

    if (basis == BG_BERNOULLI)
        return k == 0 && space.dirichlet[1] ? bg_text_copy("Br_0-Br_1")
                                            : bg_text_format("Br_%ld", k);
    if (basis == BG_MONOMIAL)
        return bg_text_format("t^%ld%s", k, space.dirichlet[1] ? "(1-t)" : "");
    return bg_text_format("%c_%ld", basis == BG_LEGENDRE ? 'H' : 'b', k);
}

/* t^k (1 - t)^m */
static void
set_beta(fmpq_poly_t function, slong k, slong m)
{
    fmpq_poly_one(function);
    fmpq_poly_set_coeff_si(function, 1, -1);
    fmpq_poly_pow(function, function, (ulong) m);
    fmpq_poly_shift_left(function, function, k);
}

static void
set_integrated_legendre(fmpq_poly_t function, slong k)
{
    fmpz_poly_t shifted;

    fmpz_poly_init(shifted);
    fmpz_poly_legendre_pt(shifted, (ulong) k - 1);
    fmpq_poly_set_fmpz_poly(function, shifted);
    fmpq_poly_integral(function, function);
    fmpz_poly_clear(shifted);
}

static void
set_function(fmpq_poly_t function, bg_space space, bg_basis basis, slong k)
{
    fmpz_t binomial;

    fmpz_init(binomial);
    if (basis == BG_BERNSTEIN)
    {
        set_beta(function, k, space.degree - k);
        fmpz_bin_uiui(binomial, (ulong) space.degree, (ulong) k);
        fmpq_poly_scalar_mul_fmpz(function, function, binomial);
    }
    else if (k == 0 || basis == BG_MONOMIAL)
        set_beta(function, k, space.dirichlet[1] || basis == BG_LEGENDRE);
    else if (basis == BG_BERNOULLI)
        bg_bernoulli_polynomial(function, k);
    else
        set_integrated_legendre(function, k);
    fmpz_clear(binomial);
}

/* Coordinate i of t^k, in a linear map that is right on the space. */
static void
set_coordinate(fmpq_t c, bg_space space, bg_basis basis, ulong k, ulong i)
{
    fmpz *top = fmpq_numref(c), *bottom = fmpq_denref(c);

    fmpz_one(bottom);
    if (basis == BG_MONOMIAL)
        fmpz_set_ui(top, space.dirichlet[1] ? k <= i : k == i);
    else if (basis == BG_BERNSTEIN)
    {
        fmpz_bin_uiui(top, i, k);
        fmpz_bin_uiui(bottom, (ulong) space.degree, k);
    }
    else if (i == 0 || i > k)
        fmpz_set_ui(top,
                    k == 0 && (i == 0 || (i == 1 && basis == BG_LEGENDRE)));
    else if (basis == BG_BERNOULLI)
    {
        fmpz_bin_uiui(top, k + 1, i);
        fmpz_set_ui(bottom, k + 1);
    }
    else
    {
        /* The Legendre coefficient i - 1 of k t^(k-1). */
        fmpz_bin_uiui(top, k - 1, i - 1);
        fmpz_mul_ui(top, top, 2 * i - 1);
        fmpz_bin_uiui(bottom, k + i - 1, i - 1);
    }
    fmpq_canonicalise(c);
}

void
bg_space_change(fmpq_mat_t change, bg_space space, bg_basis from, bg_basis to)
{
    const slong size = bg_space_size(space);
    fmpq_mat_t functions, powers;
    fmpq_poly_t function;

    if (from == to)
    {
        fmpq_mat_one(change);
        return;
    }
    fmpq_mat_init(functions, size, space.degree + 1);
    fmpq_mat_init(powers, space.degree + 1, size);
    fmpq_poly_init(function);
    for (slong i = 0; i < size; i++)
    {
        set_function(function, space, from, bg_space_index(space, from, i));
        for (slong k = 0; k <= space.degree; k++)
        {
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(functions, i, k), function,
                                     k);
            set_coordinate(fmpq_mat_entry(powers, k, i), space, to, (ulong) k,
                           (ulong) bg_space_index(space, to, i));
        }
    }
    fmpq_mat_mul(change, functions, powers);
    fmpq_mat_clear(functions);
    fmpq_mat_clear(powers);
    fmpq_poly_clear(function);
}
