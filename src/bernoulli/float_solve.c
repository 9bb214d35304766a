#include "bernoulli/conditioning.h"

void
bg_hierarchy_values(arb_mat_t values, slong prec)
{
    const slong degree = arb_mat_nrows(values) - 1;

    /* The recurrence is stable, but its radii are not. */
    const slong working = prec + 2 * degree;
    arb_ptr p = _arb_vec_init(degree + 1);

    for (slong j = 0; j < BG_FLOAT_POINTS; j++)
    {
        const double t = (double) j / (BG_FLOAT_POINTS - 1);

        arb_set_d(arb_mat_entry(values, 0, j), 1 - t);
        arb_set_d(arb_mat_entry(values, 1, j), t);
        arb_one(p);
        arb_set_d(p + 1, 2 * t - 1);
        for (slong k = 2; k <= degree; k++)
        {
            arb_ptr value = arb_mat_entry(values, k, j);

            arb_mul(p + k, p + 1, p + k - 1, working);
            arb_mul_si(p + k, p + k, 2 * k - 1, working);
            arb_submul_si(p + k, p + k - 2, k - 1, working);
            arb_div_si(p + k, p + k, k, working);
            arb_sub(value, p + k, p + k - 2, prec);
            arb_div_si(value, value, 4 * k - 2, prec);
        }
    }
    _arb_vec_clear(p, degree + 1);
}

typedef struct
{
    arf_t product;
    slong bits;
} machine;

static void
load(arf_t x, const arb_t ball, const machine *m)
{
    if (arb_contains_zero(ball))
        arf_zero(x);
    else
        arf_set_round(x, arb_midref(ball), m->bits, ARF_RND_NEAR);
}

/* z += sign x y, with two roundings. */
static void
add_product(arf_t z, int sign, const arf_t x, const arf_t y, machine *m)
{
    arf_mul(m->product, x, y, m->bits, ARF_RND_NEAR);
    (sign > 0 ? arf_add : arf_sub)(z, z, m->product, m->bits, ARF_RND_NEAR);
}

static arf_ptr
at(arb_mat_t a, slong i, slong j)
{
    return arb_midref(arb_mat_entry(a, i, j));
}

/* Leaves the solution in the last column of [D F]. */
static bool
eliminate(arb_mat_t a, machine *m)
{
    const slong size = arb_mat_nrows(a);

    for (slong k = 0; k < size; k++)
    {
        slong pivot = k;

        for (slong i = k + 1; i < size; i++)
            if (arf_cmpabs(at(a, i, k), at(a, pivot, k)) > 0)
                pivot = i;
        arb_mat_swap_rows(a, NULL, k, pivot);
        if (arf_is_zero(at(a, k, k)))
            return false;
        for (slong i = k + 1; i < size; i++)
        {
            arf_ptr factor = at(a, i, k);

            arf_div(factor, factor, at(a, k, k), m->bits, ARF_RND_NEAR);
            for (slong j = k + 1; j <= size && !arf_is_zero(factor); j++)
                add_product(at(a, i, j), -1, factor, at(a, k, j), m);
        }
    }
    for (slong i = size - 1; i >= 0; i--)
    {
        arf_ptr x = at(a, i, size);

        for (slong j = i + 1; j < size; j++)
            add_product(x, -1, at(a, i, j), at(a, j, size), m);
        arf_div(x, x, at(a, i, i), m->bits, ARF_RND_NEAR);
    }
    return true;
}

bool
bg_float_solve(arb_ptr sums, arb_mat_t a, const arb_mat_t functions,
               slong bits)
{
    const slong size = arb_mat_nrows(a);
    machine m = {.bits = bits};
    arf_t value;

    arf_init(m.product);
    arf_init(value);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j <= size; j++)
            load(at(a, i, j), arb_mat_entry(a, i, j), &m);

    const bool regular = eliminate(a, &m);

    for (slong j = 0; j < BG_FLOAT_POINTS && regular; j++)
    {
        load(value, sums + j, &m);
        arb_set_arf(sums + j, value);
        for (slong i = 0; i < size; i++)
        {
            load(value, arb_mat_entry(functions, i, j), &m);
            add_product(arb_midref(sums + j), 1, at(a, i, size), value, &m);
        }
    }
    arf_clear(value);
    arf_clear(m.product);
    return regular;
}
