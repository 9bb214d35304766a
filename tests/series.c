/* The solver's fast arithmetic, against sums and products done plainly. */

#include "support/unit.h"

#include "poly/grid.h"
#include "adapt/ultraspherical.h"

enum
{
    PREC = 700,
    BITS = 300
};

static void
random_series(bg_series *series, flint_rand_t state, slong length)
{
    bg_series_init(series);
    for (slong k = length - 1; k >= 0; k--)
    {
        fmpz_poly_set_coeff_si(series->entries, k, 1);
        fmpz_randbits(series->entries->coeffs + k, state, BITS);
    }
    series->exponent = -BITS;
}

/* The series in powers of t. */
static void
to_powers(arb_poly_t powers, const bg_series *series)
{
    fmpz_poly_t sum, term;

    fmpz_poly_init(sum);
    fmpz_poly_init(term);
    for (slong k = 0; k < series->entries->length; k++)
    {
        fmpz_poly_chebyshev_t(term, (ulong) k);
        fmpz_poly_scalar_addmul_fmpz(sum, term, series->entries->coeffs + k);
    }
    arb_poly_set_fmpz_poly(powers, sum, ARF_PREC_EXACT);
    arb_poly_scalar_mul_2exp_si(powers, powers, series->exponent);
    fmpz_poly_clear(sum);
    fmpz_poly_clear(term);
}

/* The derivative of the given order at t. */
static void
plain_value(arb_t value, const bg_series *series, int order, const arb_t t)
{
    arb_poly_t powers;

    arb_poly_init(powers);
    to_powers(powers, series);
    for (int i = 0; i < order; i++)
        arb_poly_derivative(powers, powers, PREC);
    arb_poly_evaluate(value, powers, t, PREC);
    arb_poly_clear(powers);
}

static void
assert_near(const arb_t a, const arb_t b, slong bits)
{
    arb_t gap;
    mag_t size;

    arb_init(gap);
    mag_init(size);
    arb_sub(gap, a, b, PREC);
    arb_get_mag(size, gap);
    assert_true(mag_cmp_2exp_si(size, -bits) < 0);
    arb_clear(gap);
    mag_clear(size);
}

static void
transforms_match_plain_sums(void **unused)
{
    arb_ptr balls = _arb_vec_init(2);
    flint_rand_t state;

    (void) unused;
    flint_rand_init(state);
    for (slong count = 8; count <= 64; count = bg_grid_count(count + 1))
    {
        arb_ptr values = _arb_vec_init(count);
        bg_series series, back;
        bg_grid grid;

        random_series(&series, state, count);
        bg_series_init(&back);
        bg_grid_init(&grid, count, BITS);
        bg_grid_evaluate(values, &grid, &series, BITS);
        for (slong j = 0; j < count; j++)
        {
            arb_set_si(balls, 2 * j + 1);
            arb_div_si(balls, balls, 2 * count, PREC);
            arb_cos_pi(balls, balls, PREC);
            plain_value(balls + 1, &series, 0, balls);
            assert_near(values + j, balls + 1, BITS - 2);
        }
        bg_grid_interpolate(&back, &grid, values, BITS);
        fmpz_poly_neg(back.entries, back.entries);
        bg_series_add(&back, &series, BG_NOTHING);
        assert_true(bg_series_size(&back) < 8 - BITS);
        bg_grid_clear(&grid);
        bg_series_clear(&series);
        bg_series_clear(&back);
        _arb_vec_clear(values, count);
    }
    flint_rand_clear(state);
    _arb_vec_clear(balls, 2);
}

static void
arithmetic_matches_values(void **unused)
{
    arb_ptr t = _arb_vec_init(3), found = t + 1, expected = t + 2;
    flint_rand_t state;

    (void) unused;
    flint_rand_init(state);
    for (slong length = 1; length < 30; length += 4)
    {
        const int side = length % 8 > 3;
        bg_series a, b, result;

        random_series(&a, state, length);
        random_series(&b, state, 30 - length);
        bg_series_init(&result);
        arb_set_d(t, 0.375);
        plain_value(found, &a, 0, t);
        plain_value(expected, &b, 0, t);
        arb_mul(expected, expected, found, PREC);
        bg_series_mul(&result, &a, &b, 1);
        plain_value(found, &result, 0, t);
        assert_near(found, expected, BITS);

        bg_series_derivative(&result, &a);
        plain_value(found, &result, 0, t);
        plain_value(expected, &a, 1, t);
        assert_near(found, expected, BITS);

        bg_series_halve(&result, &a, side);
        plain_value(found, &result, 0, t);
        arb_set_d(t, (0.375 + (side ? 1 : -1)) / 2);
        plain_value(expected, &a, 0, t);
        assert_near(found, expected, BITS - 4);

        bg_series_end(t, found, &a, side);
        arb_set_si(t, side ? 1 : -1);
        plain_value(expected, &a, 1, t);
        assert_near(found, expected, BITS);
        bg_series_clear(&a);
        bg_series_clear(&b);
        bg_series_clear(&result);
    }
    flint_rand_clear(state);
    _arb_vec_clear(t, 3);
}

/* The integral of f(t) Br_index((t + 1)/2) sqrt(1 - t^2), over pi. */
static void
weighted_integral(arb_t sum, const arb_poly_t f, slong index)
{
    const slong count = 40;
    arb_ptr t = _arb_vec_init(3), term = t + 1, factor = t + 2;

    arb_zero(sum);
    for (slong j = 1; j < count; j++)
    {
        arb_set_si(t, j);
        arb_div_si(t, t, count, PREC);
        arb_sin_cos_pi(factor, t, t, PREC);
        arb_poly_evaluate(term, f, t, PREC);
        arb_mul(term, term, factor, PREC);
        arb_mul(term, term, factor, PREC);
        arb_add_ui(t, t, 1, PREC);
        arb_mul_2exp_si(t, t, -1);
        arb_bernoulli_poly_ui(t, (ulong) index, t, PREC);
        arb_bernoulli_ui(factor, (ulong) index, PREC);
        arb_sub(t, t, factor, PREC);
        arb_addmul(sum, term, t, PREC);
    }
    arb_div_si(sum, sum, count, PREC);
    _arb_vec_clear(t, 3);
}

/* What makes a piece a Galerkin solution: its residual is orthogonal to the
   Bernoulli polynomials that vanish at both ends. */
static void
local_solution_is_galerkin(void **unused)
{
    const slong degree = 12;
    bg_context *context = bg_context_new();
    arb_ptr balls = _arb_vec_init(2);
    arb_poly_t u, term, residual;
    bg_series terms[4], solution;
    flint_rand_t state;
    bg_ultraspherical local;

    (void) unused;
    flint_rand_init(state);
    arb_poly_init(u);
    arb_poly_init(term);
    arb_poly_init(residual);
    for (int i = 0; i < 4; i++)
        random_series(terms + i, state, i < 3 ? 4 : 20);
    fmpz_mul_ui(terms->entries->coeffs, terms->entries->coeffs, 16);
    bg_series_init(&solution);
    bg_ultraspherical_init(&local);
    assert_true(bg_ultraspherical_factor(&local, terms, degree));
    assert_true(bg_ultraspherical_particular(&solution, &local, terms + 3,
                                             BITS, context));
    to_powers(u, &solution);
    to_powers(residual, terms + 3);
    for (int i = 2; i >= 0; i--)
    {
        to_powers(term, terms + i);
        arb_poly_mul(term, term, u, PREC);
        arb_poly_add(residual, residual, term, PREC);
        arb_poly_derivative(u, u, PREC);
    }
    for (slong index = 2; index <= degree; index++)
    {
        weighted_integral(balls, residual, index);
        assert_near(balls, balls + 1, BITS - 16);
    }
    weighted_integral(balls, residual, degree + 1);
    assert_true(bg_ball_size(balls) > -60);
    for (int i = 0; i < 4; i++)
        bg_series_clear(terms + i);
    bg_series_clear(&solution);
    bg_ultraspherical_clear(&local);
    arb_poly_clear(u);
    arb_poly_clear(term);
    arb_poly_clear(residual);
    _arb_vec_clear(balls, 2);
    flint_rand_clear(state);
    bg_context_free(context);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_match_plain_sums),
        cmocka_unit_test(arithmetic_matches_values),
        cmocka_unit_test(local_solution_is_galerkin),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
