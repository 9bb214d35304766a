/* The cosine transform's error bound, Lemma 3 (d), against its definition. */

#include "../support/language.h"

#include "poly/nodes.h"

enum
{
    FINE = 400,
    PATTERNS = 4
};

/* Every odd length, and a table of several chunks. */
static const slong COUNTS[] = {1, 2, 3, 5, 7, 8, 12, 28, 40, 64, 320};

/* A new vector of cos(pi i/2N) for i < 4N. */
static arb_ptr
true_cosines(slong n)
{
    arb_ptr cosines = _arb_vec_init(4 * n);
    fmpq_t angle;

    fmpq_init(angle);
    for (slong i = 0; i < 4 * n; i++)
    {
        fmpq_set_si(angle, i, 2 * (ulong) n);
        arb_cos_pi_fmpq(cosines + i, angle, FINE);
    }
    fmpq_clear(angle);
    return cosines;
}

static void
true_coefficient(arb_t sum, arb_srcptr values, arb_srcptr cosines, slong n,
                 slong k)
{
    arb_zero(sum);
    for (slong j = 0; j < n; j++)
        arb_addmul(sum, values + j, cosines + k * (2 * j + 1) % (4 * n), FINE);
    arb_div_si(sum, sum, n, FINE);
    arb_mul_2exp_si(sum, sum, k > 0);
}

/* Exact data just below 1 in size. Signs in pairs, or a jump in the middle,
   meet the largest secants. */
static void
set_pattern(arb_ptr data, slong n, int pattern)
{
    for (slong m = 0; m < n; m++)
    {
        const bool negative[PATTERNS] = {false, m % 4 >= 2, 2 * m >= n,
                                         m * m % 7 > 2};

        arb_set_si(data + m, 1000 + m);
        arb_div_si(data + m, data + m, 1001 + m, FINE / 2);
        mag_zero(arb_radref(data + m));
        if (negative[pattern])
            arb_neg(data + m, data + m);
    }
}

static void
assert_within(const arb_t truth, const fmpz_t fixed, slong bits, slong units)
{
    arb_t error;

    arb_init(error);
    arb_mul_2exp_si(error, truth, bits);
    arb_sub_fmpz(error, error, fixed, FINE);
    assert_true(arb_is_finite(error));
    assert_true(arf_cmpabs_ui(arb_midref(error), (ulong) units) < 0);
    arb_clear(error);
}

static void
the_table_is_as_close_as_the_lemma_says(void **state)
{
    (void) state;
    for (size_t c = 0; c < COUNT(COUNTS); c++)
        for (slong prec = 4; prec < 200; prec += 39)
        {
            const slong n = COUNTS[c];
            arb_ptr cosines = true_cosines(n);
            bg_grid grid;

            bg_grid_init(&grid, n, prec);
            for (slong i = 0; i < n; i++)
            {
                assert_within(cosines + i, grid.cosines + i, grid.prec, 3);
                arb_inv(cosines + i, cosines + i, FINE);
                assert_within(cosines + i, grid.secants + i, grid.prec - 1,
                              7 * n);
            }
            assert_true(fmpz_is_zero(grid.cosines + n));
            bg_grid_clear(&grid);
            _arb_vec_clear(cosines, 4 * n);
        }
}

/* The data are exact, so the radii hold nothing but rounding. */
static void
assert_values_hold(const bg_nodes *nodes, const arb_poly_t series,
                   arb_srcptr cosines, slong prec)
{
    const slong n = nodes->count;
    arb_ptr values = _arb_vec_init(n + 1), truth = values + n;

    bg_nodes_evaluate(values, nodes, series);
    for (slong j = 0; j < n; j++)
    {
        arb_zero(truth);
        for (slong k = 0; k < series->length; k++)
            arb_addmul(truth, series->coeffs + k,
                       cosines + k * (2 * j + 1) % (4 * n), FINE);
        assert_true(arb_overlaps(values + j, truth));
        assert_true(mag_cmp_2exp_si(arb_radref(values + j), -prec) < 0);
    }
    _arb_vec_clear(values, n + 1);
}

static void
values_hold_their_rounding(void **state)
{
    (void) state;
    for (size_t c = 0; c < COUNT(COUNTS); c++)
    {
        const slong n = COUNTS[c], lengths[] = {2, n, 2 * n + 1};
        arb_ptr cosines = true_cosines(n);
        arb_poly_t series;
        bg_nodes nodes;

        arb_poly_init(series);
        bg_nodes_init(&nodes, n, 10);
        for (size_t i = 0; i < COUNT(lengths); i++)
            for (int pattern = 0; pattern < PATTERNS; pattern++)
            {
                bg_poly_pad(series, lengths[i]);
                set_pattern(series->coeffs, lengths[i], pattern);
                assert_values_hold(&nodes, series, cosines, 10);
            }

        /* T_1 alone, which adds no rounding to that of the points. */
        arb_poly_zero(series);
        arb_poly_set_coeff_si(series, 1, 1);
        assert_values_hold(&nodes, series, cosines, 10);
        bg_nodes_clear(&nodes);
        arb_poly_clear(series);
        _arb_vec_clear(cosines, 4 * n);
    }
}

/* The radius covers the sum of the coefficients' errors. */
static void
assert_interpolant_holds(const bg_nodes *nodes, arb_srcptr values,
                         arb_srcptr cosines, slong prec)
{
    arb_poly_t model;
    arb_t error;
    mag_t radius, size, total;

    arb_poly_init(model);
    arb_init(error);
    mag_init(radius);
    mag_init(size);
    mag_init(total);
    bg_nodes_interpolate(model, nodes, values);
    bg_model_radius(radius, model);
    for (slong k = 0; k < nodes->count; k++)
    {
        true_coefficient(error, values, cosines, nodes->count, k);
        if (k < model->length)
            arb_sub_arf(error, error, arb_midref(model->coeffs + k), FINE);
        arb_get_mag(size, error);
        mag_add(total, total, size);
    }
    assert_true(mag_cmp(total, radius) <= 0);
    assert_true(mag_cmp_2exp_si(radius, -prec) < 0);
    arb_poly_clear(model);
    arb_clear(error);
    mag_clear(radius);
    mag_clear(size);
    mag_clear(total);
}

static void
interpolants_hold_their_rounding(void **state)
{
    (void) state;
    for (size_t c = 0; c < COUNT(COUNTS); c++)
    {
        const slong n = COUNTS[c];
        arb_ptr cosines = true_cosines(n), values = _arb_vec_init(n);
        bg_nodes nodes;

        bg_nodes_init(&nodes, n, 10);
        for (int pattern = 0; pattern < PATTERNS; pattern++)
        {
            set_pattern(values, n, pattern);
            assert_interpolant_holds(&nodes, values, cosines, 10);
        }
        bg_nodes_clear(&nodes);
        _arb_vec_clear(values, n);
        _arb_vec_clear(cosines, 4 * n);
    }
}

/* Zero, huge and infinite values. One among zeros gives a constant term of an
 * eighth of it. */
static void
fixed_point_takes_any_number(void **state)
{
    arb_ptr values = _arb_vec_init(9), range = values + 8;
    arb_poly_t model;
    bg_nodes nodes;
    fmpz_t huge;

    (void) state;
    arb_poly_init(model);
    fmpz_init(huge);
    bg_nodes_init(&nodes, 8, 64);
    bg_nodes_interpolate(model, &nodes, values);
    assert_int_equal(model->length, 0);

    fmpz_setbit(huge, 100);
    arb_one(values);
    arb_mul_2exp_fmpz(values, values, huge);
    arb_inv(values + 1, values, 64);
    bg_nodes_interpolate(model, &nodes, values);
    arb_mul_2exp_si(range, values, -3);
    assert_true(arb_contains(model->coeffs, range));
    assert_true(arb_rel_accuracy_bits(model->coeffs) >= 60);

    arb_pos_inf(values + 2);
    bg_nodes_interpolate(model, &nodes, values);
    bg_model_range(range, model);
    assert_false(arb_is_finite(range));
    bg_nodes_clear(&nodes);
    fmpz_clear(huge);
    arb_poly_clear(model);
    _arb_vec_clear(values, 9);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_is_as_close_as_the_lemma_says),
        cmocka_unit_test(values_hold_their_rounding),
        cmocka_unit_test(interpolants_hold_their_rounding),
        cmocka_unit_test(fixed_point_takes_any_number),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
