/* Chebyshev series by their definition, to test the fast code against. */

#ifndef BG_TESTS_SERIES_H
#define BG_TESTS_SERIES_H

#include "unit.h"

/* Entries of size up to 2^(-decay k), each with a full mantissa. */
static inline void
random_series(arb_poly_t series, flint_rand_t random, slong length,
              slong decay, slong prec)
{
    arb_t entry;

    arb_init(entry);
    arb_poly_zero(series);
    for (slong k = 0; k < length; k++)
    {
        arb_set_ui(entry, 1 + n_randint(random, 1000));
        arb_sin(entry, entry, prec);
        arb_get_mid_arb(entry, entry);
        arb_mul_2exp_si(entry, entry, -decay * k);
        arb_poly_set_coeff_arb(series, k, entry);
    }
    arb_clear(entry);
}

static inline void
plain_sum(arb_t sum, const arb_poly_t series, const arb_t t, slong prec)
{
    arb_t term;

    arb_init(term);
    arb_zero(sum);
    for (slong k = 0; k < series->length; k++)
    {
        arb_chebyshev_t_ui(term, (ulong) k, t, prec);
        arb_addmul(sum, term, series->coeffs + k, prec);
    }
    arb_clear(term);
}

/* `truth` must be far narrower than `ball`, for overlap to mean much. */
#define assert_encloses(ball, truth, radius_exponent)                         \
    do                                                                        \
    {                                                                         \
        assert_true(arb_is_finite(truth) && arb_overlaps(ball, truth));       \
        assert_true(mag_cmp_2exp_si(arb_radref(ball), radius_exponent) <= 0); \
    } while (0)

#endif
