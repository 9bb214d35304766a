#include "expr/ranges.h"

#include "expr/functions.h"

bg_range *
bg_ranges_new(slong count)
{
    bg_range *ranges = flint_malloc((size_t) count * sizeof(bg_range));

    for (slong i = 0; i < count; i++)
    {
        arf_init(ranges[i].low);
        arf_init(ranges[i].high);
        bg_range_set_unknown(ranges + i);
    }
    return ranges;
}

void
bg_ranges_free(bg_range *ranges, slong count)
{
    for (slong i = 0; i < count; i++)
    {
        arf_clear(ranges[i].low);
        arf_clear(ranges[i].high);
    }
    flint_free(ranges);
}

void
bg_range_set_unknown(bg_range *range)
{
    arf_neg_inf(range->low);
    arf_pos_inf(range->high);
}

bool
bg_range_is_known(const bg_range *range)
{
    return arf_is_finite(range->low) && arf_is_finite(range->high);
}

void
bg_range_set_ball(bg_range *range, const arb_t ball, slong prec)
{
    if (arb_is_finite(ball))
        arb_get_interval_arf(range->low, range->high, ball, prec);
    else
        bg_range_set_unknown(range);
}

void
bg_range_width(mag_t width, const bg_range *range)
{
    arf_t difference;

    arf_init(difference);
    arf_sub(difference, range->high, range->low, MAG_BITS, ARF_RND_UP);
    arf_get_mag(width, difference);
    arf_clear(difference);
}

void
bg_range_largest(mag_t largest, const bg_range *range)
{
    arf_get_mag(largest, arf_cmpabs(range->low, range->high) > 0
                             ? range->low
                             : range->high);
}

void
bg_range_distance(mag_t distance, const bg_range *range, slong point)
{
    const bool above = arf_cmp_si(range->low, point) > 0;
    arf_t difference;

    arf_init(difference);
    if (above || arf_cmp_si(range->high, point) < 0)
        arf_sub_si(difference, above ? range->low : range->high, point,
                   MAG_BITS, ARF_RND_DOWN);
    arf_get_mag(distance, difference);
    arf_clear(difference);
}

static bool
holds_zero(const bg_range *range)
{
    return arf_sgn(range->low) <= 0 && arf_sgn(range->high) >= 0;
}

static void
apply(arb_t value, bg_op op, const arb_t a, const arb_t b, slong prec)
{
    if (op == BG_OP_ADD)
        arb_add(value, a, b, prec);
    else if (op == BG_OP_SUB)
        arb_sub(value, a, b, prec);
    else if (op == BG_OP_MUL)
        arb_mul(value, a, b, prec);
    else if (op == BG_OP_DIV)
        arb_div(value, a, b, prec);
    else if (op == BG_OP_POW)
        bg_real_pow(value, a, b, prec);
    else
        bg_real_function(value, op, a, prec);
}

/* Widens `range` to hold the value at one pair of arguments. */
static void
include_point(bg_range *range, bg_op op, const arf_t a, const arf_t b,
              slong prec)
{
    arb_ptr balls = _arb_vec_init(3);
    bg_range *point = bg_ranges_new(1);

    arb_set_arf(balls + 1, a);
    arb_set_arf(balls + 2, b);
    apply(balls, op, balls + 1, balls + 2, prec);
    bg_range_set_ball(point, balls, prec);
    arf_min(range->low, range->low, point->low);
    arf_max(range->high, range->high, point->high);
    bg_ranges_free(point, 1);
    _arb_vec_clear(balls, 3);
}

/* For an operation that is monotone in each argument, on either side of 0 in
   the first. */
static void
from_corners(bg_range *range, bg_op op, const bg_range *a, const bg_range *b,
             slong prec)
{
    const bool turns = op == BG_OP_POW || op == BG_OP_COSH || op == BG_OP_ABS;
    const int sides = b == NULL || arf_equal(b->low, b->high) ? 1 : 2;
    arf_t zero;

    arf_init(zero);
    arf_pos_inf(range->low);
    arf_neg_inf(range->high);
    for (int side = 0; side < sides; side++)
    {
        arf_srcptr second = b == NULL ? zero : side ? b->high : b->low;

        include_point(range, op, a->low, second, prec);
        if (!arf_equal(a->low, a->high))
            include_point(range, op, a->high, second, prec);
        if (turns && holds_zero(a))
            include_point(range, op, zero, second, prec);
    }
    arf_clear(zero);
}

static void
from_ball(bg_range *range, bg_op op, const bg_range *a, slong prec)
{
    arb_ptr balls = _arb_vec_init(2);

    arb_set_interval_arf(balls + 1, a->low, a->high, prec);
    bg_real_function(balls, op, balls + 1, prec);
    bg_range_set_ball(range, balls, prec);
    _arb_vec_clear(balls, 2);
}

static void
from_arguments(bg_range *range, bg_op op, const bg_range *a, const bg_range *b,
               slong prec)
{
    if (!bg_range_is_known(a) || (b != NULL && !bg_range_is_known(b)) ||
        op == BG_OP_CALLBACK || op == BG_OP_QUOTIENT ||
        op == BG_OP_POLYGAMMA ||
        (op == BG_OP_DIV && b != NULL && holds_zero(b)))
        bg_range_set_unknown(range);
    else if (op == BG_OP_SIN || op == BG_OP_COS || op == BG_OP_TAN ||
             op == BG_OP_GAMMA)
        from_ball(range, op, a, prec);
    else
        from_corners(range, op, a, b, prec);
}

void
bg_ranges_eval(bg_range *ranges, const bg_frame *frame,
               const bg_range *variables)
{
    const bg_tape *tape = frame->tape;

    for (slong i = 0; i < tape->length; i++)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];
        const int32_t *arguments = tape->arguments[i];

        if ((entry->uses & BG_USES_VARIABLES) == 0)
            bg_range_set_ball(ranges + i, frame->values + i, frame->prec);
        else if (entry->op == BG_OP_VARIABLE)
        {
            arf_set(ranges[i].low, variables[entry->index].low);
            arf_set(ranges[i].high, variables[entry->index].high);
        }
        else
            from_arguments(ranges + i, entry->op, ranges + arguments[0],
                           entry->argument[1] == BG_NO_NODE
                               ? NULL
                               : ranges + arguments[1],
                           frame->prec);
    }
}
