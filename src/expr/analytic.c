/* Evaluation in complex balls that also shows analyticity. */

#include "expr/eval.h"
#include "expr/functions.h"
#include "expr/modulus.h"

typedef void (*complex_function)(acb_t, const acb_t, slong);

/* Whether the box avoids the cuts that run outwards from 1 and -1 along the
   axis of `along`. */
static bool
avoids_outer_cuts(const arb_t along, const arb_t across)
{
    arb_t size;

    arb_init(size);
    arb_abs(size, along);
    arb_sub_ui(size, size, 1, MAG_BITS);

    const bool avoids = arb_is_nonzero(across) || arb_is_negative(size);

    arb_clear(size);
    return avoids;
}

/* Whether the box avoids the cut that runs left from the integer `start`. */
static bool
avoids_left_cut(const acb_t z, ulong start)
{
    arb_t shifted;

    arb_init(shifted);
    arb_sub_ui(shifted, acb_realref(z), start, MAG_BITS);

    const bool avoids =
        arb_is_nonzero(acb_imagref(z)) || arb_is_positive(shifted);

    arb_clear(shifted);
    return avoids;
}

/* Poles need no test: a ball that holds one is not finite. */
static bool
avoids_cuts(bg_op op, const acb_t z)
{
    switch (op)
    {
    case BG_OP_LOG:
    case BG_OP_SQRT:
        return avoids_left_cut(z, 0);
    case BG_OP_ACOSH:
        return avoids_left_cut(z, 1);
    case BG_OP_ASIN:
    case BG_OP_ACOS:
    case BG_OP_ATANH:
        return avoids_outer_cuts(acb_realref(z), acb_imagref(z));
    case BG_OP_ATAN:
    case BG_OP_ASINH:
        return avoids_outer_cuts(acb_imagref(z), acb_realref(z));
    case BG_OP_CBRT:
    case BG_OP_ABS:
    case BG_OP_SIGN:
    case BG_OP_STEP:
        return arb_is_nonzero(acb_realref(z));
    default:
        return op != BG_OP_CALLBACK;
    }
}

/* The functions that are continued from one side of the imaginary axis. */
static void
one_sided(acb_t y, bg_op op, const acb_t z, slong prec)
{
    const bool negative = arb_is_negative(acb_realref(z));

    if (op == BG_OP_SIGN || op == BG_OP_STEP)
    {
        acb_set_si(y, negative ? -(op == BG_OP_SIGN) : 1);
        return;
    }
    (negative ? acb_neg : acb_set)(y, z);
    if (op == BG_OP_ABS)
        return;
    acb_root_ui(y, y, 3, prec);
    if (negative)
        acb_neg(y, y);
}

/* 1 - 2w/(1 + w) with w = exp(-2|z|) stays tight however wide the box is. */
static void
complex_tanh(acb_t y, const acb_t z, slong prec)
{
    const bool negative = arb_is_negative(acb_realref(z));
    acb_t sum;

    if (!arb_is_nonzero(acb_realref(z)) ||
        (mag_cmp_2exp_si(arb_radref(acb_realref(z)), -1) < 0 &&
         mag_cmp_2exp_si(arb_radref(acb_imagref(z)), -1) < 0))
    {
        acb_tanh(y, z, prec);
        return;
    }
    acb_init(sum);
    acb_mul_si(y, z, negative ? 2 : -2, prec);
    acb_exp(y, y, prec);
    acb_add_ui(sum, y, 1, prec);
    acb_div(y, y, sum, prec);
    acb_mul_2exp_si(y, y, 1);
    acb_sub_ui(y, y, 1, prec);
    if (!negative)
        acb_neg(y, y);
    acb_clear(sum);
}

static void
evaluate_function(acb_t y, const bg_graph_entry *entry, const acb_t z,
                  slong prec)
{
    static const complex_function functions[BG_OP_STEP + 1] = {
        [BG_OP_NEG] = acb_neg_round,   [BG_OP_EXP] = acb_exp,
        [BG_OP_LOG] = acb_log,         [BG_OP_SQRT] = acb_sqrt,
        [BG_OP_SIN] = acb_sin,         [BG_OP_COS] = acb_cos,
        [BG_OP_TAN] = acb_tan,         [BG_OP_SINH] = acb_sinh,
        [BG_OP_COSH] = acb_cosh,       [BG_OP_TANH] = complex_tanh,
        [BG_OP_ASIN] = acb_asin,       [BG_OP_ACOS] = acb_acos,
        [BG_OP_ATAN] = acb_atan,       [BG_OP_ASINH] = acb_asinh,
        [BG_OP_ACOSH] = acb_acosh,     [BG_OP_ATANH] = acb_atanh,
        [BG_OP_ERF] = acb_hypgeom_erf, [BG_OP_ERFC] = acb_hypgeom_erfc,
        [BG_OP_GAMMA] = acb_gamma};

    if (!avoids_cuts(entry->op, z))
        acb_indeterminate(y);
    else if (entry->op == BG_OP_POLYGAMMA)
    {
        acb_set_si(y, entry->index);
        acb_polygamma(y, y, z, prec);
    }
    else if (functions[entry->op] != NULL)
        functions[entry->op](y, z, prec);
    else
        one_sided(y, entry->op, z, prec);
}

static void
complex_pow(acb_t y, const acb_t base, const acb_t exponent, bool constant,
            slong prec)
{
    /* Squaring by parts keeps the sign of the real part of a wide box. */
    if (constant && acb_equal_si(exponent, 2))
    {
        arb_t other;

        arb_init(other);
        bg_real_pow(acb_realref(y), acb_realref(base), acb_realref(exponent),
                    prec);
        bg_real_pow(other, acb_imagref(base), acb_realref(exponent), prec);
        arb_sub(acb_realref(y), acb_realref(y), other, prec);
        arb_mul(acb_imagref(y), acb_realref(base), acb_imagref(base), prec);
        arb_mul_2exp_si(acb_imagref(y), acb_imagref(y), 1);
        arb_clear(other);
    }
    else if ((constant && acb_is_int(exponent)) || avoids_left_cut(base, 0))
        acb_pow(y, base, exponent, prec);
    else
        acb_indeterminate(y);
}

/* The box of a node may hold 0 although the node is shown not to vanish. */
static void
invert(acb_t y, acb_srcptr values, const bg_tape *tape, slong position,
       slong prec)
{
    mag_t size;

    acb_inv(y, values + position, prec);
    if (acb_is_finite(y))
        return;
    mag_init(size);
    bg_modulus_lower(size, values, tape, position);
    mag_inv(size, size);
    acb_zero(y);
    acb_add_error_mag(y, size);
    mag_clear(size);
}

static void
negative_power(acb_ptr values, const bg_tape *tape, slong i, slong prec)
{
    acb_t exponent;

    acb_init(exponent);
    acb_neg(exponent, values + tape->arguments[i][1]);
    invert(values + i, values, tape, tape->arguments[i][0], prec);
    if (acb_is_finite(values + i))
        acb_pow(values + i, values + i, exponent, prec);
    acb_clear(exponent);
}

static void
evaluate_operation(acb_ptr values, const bg_tape *tape, slong i, slong prec)
{
    const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];
    acb_srcptr a = values + tape->arguments[i][0];
    acb_srcptr b = values + tape->arguments[i][1];
    acb_ptr y = values + i;

    if (!acb_is_finite(a) ||
        (entry->argument[1] != BG_NO_NODE && !acb_is_finite(b)))
        acb_indeterminate(y);
    else if (entry->op == BG_OP_ADD)
        acb_add(y, a, b, prec);
    else if (entry->op == BG_OP_SUB)
        acb_sub(y, a, b, prec);
    else if (entry->op == BG_OP_MUL)
        acb_mul(y, a, b, prec);
    else if (entry->op == BG_OP_DIV || entry->op == BG_OP_QUOTIENT)
    {
        invert(y, values, tape, tape->arguments[i][1], prec);
        if (acb_is_finite(y))
            acb_mul(y, y, a, prec);
    }
    else if (entry->op == BG_OP_POW && acb_is_int(b) &&
             arb_is_negative(acb_realref(b)) &&
             !bg_graph_uses(tape->graph, entry->argument[1],
                            BG_USES_VARIABLES))
        negative_power(values, tape, i, prec);
    else if (entry->op == BG_OP_POW)
        complex_pow(
            y, a, b,
            !bg_graph_uses(tape->graph, entry->argument[1], BG_USES_VARIABLES),
            prec);
    else
        evaluate_function(y, entry, a, prec);
}

void
bg_frame_eval_analytic(acb_ptr values, const bg_frame *real,
                       acb_srcptr variables, slong prec)
{
    const bg_tape *tape = real->tape;

    for (slong i = 0; i < tape->length; i++)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];

        if (entry->op == BG_OP_VARIABLE)
            acb_set(values + i, variables + entry->index);
        else if ((entry->uses & (BG_USES_VARIABLES | BG_USES_CALLBACK)) == 0)
            acb_set_round_arb(values + i, real->values + i, prec);
        else
            evaluate_operation(values, tape, i, prec);
    }
}
