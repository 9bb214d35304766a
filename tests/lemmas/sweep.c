/* Lemma 8 on seeded random rings, against the inverses of their matrices at
   the corners of the balls. */

#include "../support/scratch.h"

#include "proof/chain.h"

enum
{
    PREC = 64,
    RINGS = 1000,
    WIDE_ENTRIES = 2,
    MAX_LINKS = 4
};

typedef struct
{
    bg_chain chain;
    bg_defect *defects;
    double loads[2 * MAX_LINKS];
    arb_ptr wide[WIDE_ENTRIES]; /* the entries with a radius */
} ring;

/* Gives row i of a link its load by a junction or by either measure. */
static void
set_load(bg_link *link, bg_defect *defect, int i, ulong load, ulong measure)
{
    mag_set_ui(defect->residual[BG_PEAK], 4);
    mag_set_ui(defect->residual[BG_MASS], 2);
    if (link->is_junction)
    {
        mag_set_ui(defect->junction[i], load);
        return;
    }
    mag_inf(link->gain[1 - measure][i]);
    mag_set_ui_2exp_si(link->gain[measure][i], load,
                       measure == BG_PEAK ? -2 : -1);
}

static void
ring_init(ring *r, flint_rand_t random)
{
    const ulong count = 2 + n_randint(random, MAX_LINKS - 1);
    const ulong loaded = n_randint(random, 2 * count);

    bg_chain_init(&r->chain);
    r->chain.prec = PREC;
    arb_set_d(r->chain.slope, 0.37);
    r->defects = bg_defects_new(MAX_LINKS);
    for (ulong k = 0; k < count; k++)
    {
        bg_link *link = bg_chain_append(&r->chain, (slong) k);

        link->is_junction = k + 1 == count || n_randint(random, 2) == 0;
        for (int j = 0; j < 8; j++)
            arb_set_si(arb_mat_entry(link->side[j / 4], j / 2 % 2, j % 2),
                       (slong) n_randint(random, 9) - 4);
        for (int i = 0; i < 2; i++)
        {
            const ulong load = 2 * k + i == loaded;

            r->loads[2 * k + i] = (double) load;
            set_load(link, r->defects + k, i, load, n_randint(random, 2));
        }
    }
    for (int n = 0; n < WIDE_ENTRIES; n++)
    {
        const ulong j = n_randint(random, 8 * count);

        r->wide[n] = arb_mat_entry(r->chain.links[j / 8].side[j / 4 % 2],
                                   j / 2 % 2, j % 2);
        mag_set_ui_2exp_si(arb_radref(r->wide[n]), 1,
                           -(slong) n_randint(random, 8));
    }

    /* So that divisors are small as well as large. */
    for (ulong j = 0; j < 2 * count; j++)
    {
        arb_mat_struct *side = r->chain.links[j / 2].side[j % 2];

        arb_mat_scalar_mul_2exp_si(side, side,
                                   (slong) n_randint(random, 7) - 3);
    }
}

static void
ring_clear(ring *r)
{
    bg_chain_clear(&r->chain);
    bg_defects_free(r->defects, MAX_LINKS);
}

/* The whole system, with the bits of `corner` choosing the wide entries. */
static void
set_matrix(arb_mat_t matrix, const ring *r, int corner)
{
    const slong count = r->chain.count;

    for (slong j = 0; j < 8 * count; j++)
    {
        const slong k = j / 8, side = j / 4 % 2;
        arb_srcptr ball =
            arb_mat_entry(r->chain.links[k].side[side], j / 2 % 2, j % 2);
        const int which = ball == r->wide[0] ? 0 : 1;
        const double radius = mag_get_d(arb_radref(ball));

        arb_set_d(arb_mat_entry(matrix, 2 * k + j / 2 % 2,
                                2 * ((k + side) % count) + j % 2),
                  middle_of(ball) + (corner >> which & 1 ? radius : -radius));
    }
}

/* The largest size of each unknown at the corners. False if a matrix between
   them is singular. */
static bool
solve_corners(double *largest, const ring *r)
{
    const slong size = 2 * r->chain.count;
    arb_ptr determinant = new_balls(1);
    arb_mat_t matrix, inverse;
    int signs = 0;

    arb_mat_init(matrix, size, size);
    arb_mat_init(inverse, size, size);
    for (int corner = 0; corner < 1 << WIDE_ENTRIES; corner++)
    {
        set_matrix(matrix, r, corner);
        arb_mat_det(determinant, matrix, 2 * PREC);
        if (!arb_mat_inv(inverse, matrix, 2 * PREC))
            continue;
        signs += arb_sgn_nonzero(determinant);
        for (slong i = 0; i < size; i++)
            for (slong j = 0; j < size; j++)
                largest[i] =
                    fmax(largest[i],
                         r->loads[j] *
                             fabs(middle_of(arb_mat_entry(inverse, i, j))));
    }
    arb_mat_clear(matrix);
    arb_mat_clear(inverse);
    return abs(signs) == 1 << WIDE_ENTRIES;
}

/* Each column of each spread in turn picks out one unknown or load. */
static void
assert_bounds_hold(ring *r, const double *largest, mag_t error[2])
{
    for (slong k = 0; k + 1 < r->chain.count; k++)
        for (int j = 0; j < BG_SPREAD_COLUMNS; j++)
        {
            mag_ptr pick = r->chain.links[k].spread[j % 2][j];
            const double truth = j < BG_SPREAD_LOAD
                                     ? largest[2 * k + j]
                                     : r->loads[2 * k + j - BG_SPREAD_LOAD];

            mag_one(pick);
            assert_true(bg_chain_bound(error, &r->chain, r->defects));
            assert_true(truth < TRUSTED || covers(error[j % 2], truth));
            mag_zero(pick);
        }
}

static void
rings_are_regular_and_within_their_bounds(void **state)
{
    int bounded = 0, singular = 0;
    flint_rand_t random;
    mag_t error[2];

    (void) state;
    flint_rand_init(random);
    mag_init(error[0]);
    mag_init(error[1]);
    for (int n = 0; n < RINGS; n++)
    {
        double largest[2 * MAX_LINKS] = {0};
        ring r;

        ring_init(&r, random);

        const bool regular = solve_corners(largest, &r);

        singular += !regular;
        if (bg_chain_bound(error, &r.chain, r.defects))
        {
            assert_true(regular);
            assert_bounds_hold(&r, largest, error);
            bounded++;
        }
        ring_clear(&r);
    }
    assert_true(bounded > RINGS / 2 && singular > RINGS / 50);
    mag_clear(error[0]);
    mag_clear(error[1]);
    flint_rand_clear(random);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_are_regular_and_within_their_bounds),
    };

    return cmocka_run_group_tests(tests, NULL, free_scratch);
}
