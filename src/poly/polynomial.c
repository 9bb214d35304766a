#include "poly/polynomial.h"

static const fmpq *
exponent_of(const bg_tape *tape, slong position)
{
    return bg_graph_rational(tape->graph,
                             tape->nodes[tape->arguments[position][1]]);
}

static slong
power_degree(const bg_tape *tape, slong position, slong base)
{
    const fmpq *exponent = exponent_of(tape, position);

    if (exponent == NULL || !fmpz_is_one(fmpq_denref(exponent)) ||
        fmpq_sgn(exponent) <= 0 ||
        fmpz_cmp_si(fmpq_numref(exponent),
                    BG_NOT_POLYNOMIAL / FLINT_MAX(base, 1)) > 0)
        return BG_NOT_POLYNOMIAL;
    return base * fmpz_get_si(fmpq_numref(exponent));
}

static slong
node_degree(const slong *degrees, const bg_tape *tape, slong position,
            const bg_inputs *inputs)
{
    const bg_graph_entry *entry = tape->graph->entries + tape->nodes[position];
    const int32_t *of = tape->arguments[position];

    if ((entry->uses & BG_USES_CALLBACK) != 0)
        return BG_NOT_POLYNOMIAL;
    if ((entry->uses & BG_USES_VARIABLES) == 0)
        return 0;
    switch (entry->op)
    {
    case BG_OP_VARIABLE:
        return FLINT_MAX(inputs->of[entry->index].length - 1, 0);
    case BG_OP_NEG:
        return degrees[of[0]];
    case BG_OP_ADD:
    case BG_OP_SUB:
        return FLINT_MAX(degrees[of[0]], degrees[of[1]]);
    case BG_OP_MUL:
        return degrees[of[0]] + degrees[of[1]];
    case BG_OP_DIV:
        return degrees[of[1]] == 0 ? degrees[of[0]] : BG_NOT_POLYNOMIAL;
    case BG_OP_POW:
        return power_degree(tape, position, degrees[of[0]]);
    default:
        return BG_NOT_POLYNOMIAL;
    }
}

slong *
bg_tape_degrees(const bg_tape *tape, const bg_inputs *inputs)
{
    slong *degrees = flint_calloc((size_t) tape->length + 1, sizeof *degrees);

    for (slong i = 0; i < tape->length; i++)
    {
        const slong degree = node_degree(degrees, tape, i, inputs);

        degrees[i] = FLINT_MIN(degree, BG_NOT_POLYNOMIAL);
    }
    return degrees;
}

void
bg_output_degrees(slong *degrees, const bg_tape *tape, const bg_inputs *inputs)
{
    slong *all = bg_tape_degrees(tape, inputs);

    for (slong i = 0; i < tape->output_count; i++)
        degrees[i] = all[tape->outputs[i]];
    flint_free(all);
}

/* 2 T_i T_j = T_(i+j) + T_|i-j|, and reversing b turns i - j into a sum. */
static void
multiply(arb_poly_t product, const arb_poly_t a, const arb_poly_t b,
         slong prec)
{
    arb_poly_t differences;

    if (a->length <= 1 || b->length <= 1)
    {
        arb_poly_mul(product, a, b, prec);
        return;
    }
    const slong length = a->length + b->length - 1, offset = b->length - 1;

    arb_poly_init2(differences, b->length);
    _arb_poly_reverse(differences->coeffs, b->coeffs, b->length, b->length);
    _arb_poly_set_length(differences, b->length);
    _arb_poly_normalise(differences);
    arb_poly_mul(differences, differences, a, prec);
    arb_poly_mul(product, a, b, prec);
    bg_poly_pad(product, length);
    for (slong k = 0; k < differences->length; k++)
    {
        arb_ptr entry = product->coeffs + labs(k - offset);

        arb_add(entry, entry, differences->coeffs + k, prec);
    }
    arb_poly_scalar_mul_2exp_si(product, product, -1);
    arb_poly_clear(differences);
}

static void
raise_to(arb_poly_t power, const arb_poly_t base, ulong exponent, slong prec)
{
    arb_poly_one(power);
    for (slong bit = (slong) FLINT_BIT_COUNT(exponent) - 1; bit >= 0; bit--)
    {
        multiply(power, power, power, prec);
        if ((exponent >> bit) & 1)
            multiply(power, power, base, prec);
    }
}

static void
expand_node(arb_poly_struct *all, slong position, const bg_frame *frame,
            const bg_inputs *inputs)
{
    const bg_tape *tape = frame->tape;
    const bg_graph_entry *entry = tape->graph->entries + tape->nodes[position];
    const int32_t *of = tape->arguments[position];
    arb_poly_struct *result = all + position;
    const slong prec = frame->prec;
    arb_t divisor;

    if ((entry->uses & BG_USES_VARIABLES) == 0)
        arb_poly_set_arb(result, frame->values + position);
    else if (entry->op == BG_OP_VARIABLE)
        arb_poly_set(result, inputs->of + entry->index);
    else if (entry->op == BG_OP_NEG)
        arb_poly_neg(result, all + of[0]);
    else if (entry->op == BG_OP_ADD)
        arb_poly_add(result, all + of[0], all + of[1], prec);
    else if (entry->op == BG_OP_SUB)
        arb_poly_sub(result, all + of[0], all + of[1], prec);
    else if (entry->op == BG_OP_MUL)
        multiply(result, all + of[0], all + of[1], prec);
    else if (entry->op == BG_OP_POW)
        raise_to(result, all + of[0],
                 fmpz_get_ui(fmpq_numref(exponent_of(tape, position))), prec);
    else
    {
        arb_init(divisor);
        arb_poly_get_coeff_arb(divisor, all + of[1], 0);
        arb_poly_scalar_div(result, all + of[0], divisor, prec);
        if (arb_contains_zero(divisor))
        {
            arb_indeterminate(divisor);
            arb_poly_set_arb(result, divisor);
        }
        arb_clear(divisor);
    }
}

void
bg_model_expand(arb_poly_t model, const bg_frame *frame,
                const bg_inputs *inputs)
{
    const slong length = frame->tape->length;
    arb_poly_struct *all = flint_malloc((size_t) length * sizeof *all);

    for (slong i = 0; i < length; i++)
    {
        arb_poly_init(all + i);
        expand_node(all, i, frame, inputs);
    }
    arb_poly_swap(model, all + frame->tape->outputs[0]);
    for (slong i = 0; i < length; i++)
        arb_poly_clear(all + i);
    flint_free(all);
}
