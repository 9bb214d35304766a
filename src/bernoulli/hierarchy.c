#include "bernoulli/hierarchy.h"

#include "poly/legendre.h"

void
bg_hierarchy_to_chebyshev(arb_poly_t chebyshev, arb_srcptr unknowns,
                          slong degree, slong prec)
{
    arb_poly_t legendre;

    while (degree > 1 && arb_is_zero(unknowns + degree))
        degree--;
    arb_poly_init2(legendre, degree + 1);

    arb_ptr c = legendre->coeffs;

    arb_add(c, unknowns + 1, unknowns, prec);
    arb_sub(c + 1, unknowns + 1, unknowns, prec);
    _arb_vec_scalar_mul_2exp_si(c, c, 2, -1);
    for (slong k = 2; k <= degree; k++)
    {
        arb_div_si(c + k, unknowns + k, 4 * k - 2, prec);
        arb_mul_2exp_si(c + k, c + k, bg_hierarchy_shift(k));
        arb_sub(c + k - 2, c + k - 2, c + k, prec);
    }
    _arb_poly_set_length(legendre, degree + 1);
    _arb_poly_normalise(legendre);
    bg_legendre_to_chebyshev(chebyshev, legendre, prec);
    arb_poly_clear(legendre);
}

void
bg_hierarchy_from_chebyshev(arb_ptr unknowns, slong degree,
                            const arb_poly_t chebyshev, slong prec)
{
    arb_ptr c = _arb_vec_init(degree + 1);
    arb_poly_t legendre;

    arb_poly_init(legendre);
    bg_chebyshev_to_legendre(legendre, chebyshev, degree + 1, prec);
    _arb_vec_set(c, legendre->coeffs, legendre->length);
    for (slong k = degree; k >= 2; k--)
    {
        arb_add(c + k - 2, c + k - 2, c + k, prec);
        arb_mul_si(unknowns + k, c + k, 4 * k - 2, prec);
        arb_mul_2exp_si(unknowns + k, unknowns + k, -bg_hierarchy_shift(k));
    }
    arb_sub(unknowns, c, c + 1, prec);
    arb_add(unknowns + 1, c, c + 1, prec);
    arb_poly_clear(legendre);
    _arb_vec_clear(c, degree + 1);
}

/* By Cauchy-Schwarz. The square of the power of two is at most 2k, and for
   k >= 2, |H_k| <= 1/(2k - 1) and |H_k'| <= 1/2. So the squares of the values
   sum to less than 16 at any allowed degree, and those of the slopes to at
   most (degree + 1)^2/4. */
void
bg_hierarchy_bounds(mag_t value, mag_t slope, const mag_t norm, slong degree)
{
    mag_mul_ui(slope, norm, (ulong) degree + 1);
    mag_mul_2exp_si(slope, slope, -1);
    mag_mul_2exp_si(value, norm, 2);
}

/* A Chebyshev coefficient is at most twice the largest value. */
void
bg_chebyshev_widen(arb_poly_t series, slong degree, const mag_t error)
{
    mag_t twice;

    mag_init(twice);
    mag_mul_2exp_si(twice, error, 1);
    bg_poly_pad(series, degree + 1);
    for (slong k = 0; k <= degree; k++)
        arb_add_error_mag(series->coeffs + k, twice);
    _arb_poly_normalise(series);
    mag_clear(twice);
}

void
bg_vector_norms(mag_t midpoints, mag_t radii, arb_srcptr vector, slong length)
{
    mag_t entry;

    mag_init(entry);
    mag_zero(midpoints);
    mag_zero(radii);
    for (slong k = 0; k < length; k++)
    {
        arf_get_mag(entry, arb_midref(vector + k));
        mag_addmul(midpoints, entry, entry);
        mag_addmul(radii, arb_radref(vector + k), arb_radref(vector + k));
    }
    mag_sqrt(midpoints, midpoints);
    mag_sqrt(radii, radii);
    mag_clear(entry);
}
