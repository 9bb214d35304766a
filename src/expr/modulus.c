#include "expr/modulus.h"

enum
{
    MAX_DEPTH = 6 /* of the operations looked through */
};

static void lower_bound(mag_t bound, acb_srcptr values, const bg_tape *tape,
                        slong position, int depth);

/* |exp z| = exp(Re z) */
static void
exp_lower(mag_t bound, const acb_t z)
{
    arb_t least;

    arb_init(least);
    arb_get_lbound_arf(arb_midref(least), acb_realref(z), MAG_BITS);
    arb_get_mag_lower(bound, least);
    if (arb_is_positive(least))
        mag_exp_lower(bound, bound);
    else
    {
        arb_get_mag(bound, least);
        mag_expinv_lower(bound, bound);
    }
    arb_clear(least);
}

/* |a ± b| is at least |a| - |b|, and |b| - |a|. */
static void
sum_lower(mag_t bound, acb_srcptr values, const bg_tape *tape,
          const int32_t *of, int depth)
{
    mag_t large, small;

    mag_init(large);
    mag_init(small);
    for (int i = 0; i < 2; i++)
    {
        lower_bound(large, values, tape, of[i], depth);
        acb_get_mag(small, values + of[1 - i]);
        mag_sub_lower(large, large, small);
        mag_max(bound, bound, large);
    }
    mag_clear(large);
    mag_clear(small);
}

static void
power_lower(mag_t bound, acb_srcptr values, const bg_tape *tape,
            const int32_t *of, int depth)
{
    const fmpq *exponent = bg_graph_rational(tape->graph, tape->nodes[of[1]]);

    if (exponent == NULL || !fmpz_is_one(fmpq_denref(exponent)) ||
        fmpq_sgn(exponent) <= 0)
        return;
    lower_bound(bound, values, tape, of[0], depth);
    mag_pow_fmpz_lower(bound, bound, fmpq_numref(exponent));
}

static void
lower_bound(mag_t bound, acb_srcptr values, const bg_tape *tape,
            slong position, int depth)
{
    const bg_op op = tape->graph->entries[tape->nodes[position]].op;
    const int32_t *of = tape->arguments[position];
    mag_t other;

    acb_get_mag_lower(bound, values + position);
    if (!mag_is_zero(bound) || depth++ == MAX_DEPTH)
        return;
    mag_init(other);
    if (op == BG_OP_EXP)
        exp_lower(bound, values + of[0]);
    else if (op == BG_OP_COSH || op == BG_OP_SINH)
    {
        /* Both are at least sinh |Re z| in size. */
        arb_get_mag_lower(other, acb_realref(values + of[0]));
        mag_sinh_lower(bound, other);
    }
    else if (op == BG_OP_NEG)
        lower_bound(bound, values, tape, of[0], depth);
    else if (op == BG_OP_ADD || op == BG_OP_SUB)
        sum_lower(bound, values, tape, of, depth);
    else if (op == BG_OP_MUL)
    {
        lower_bound(bound, values, tape, of[0], depth);
        lower_bound(other, values, tape, of[1], depth);
        mag_mul_lower(bound, bound, other);
    }
    else if (op == BG_OP_POW)
        power_lower(bound, values, tape, of, depth);
    mag_clear(other);
}

void
bg_modulus_lower(mag_t bound, acb_srcptr values, const bg_tape *tape,
                 slong position)
{
    lower_bound(bound, values, tape, position, 0);
}
