#include "adapt/features.h"

#include "language/indices.h"

/* As powers of two: how far the argument of exp or sin may run, that of tanh
   or erf, and how many times its distance from a singularity. */
enum
{
    GROWTH_REACH = 5,
    SIGMOID_REACH = 4,
    SINGULAR_REACH = 9
};

static const bg_graph_entry *
entry_at(const bg_tape *tape, slong position)
{
    return tape->graph->entries + tape->nodes[position];
}

static bool
is_natural(const bg_graph *graph, bg_node node)
{
    const fmpq *number = bg_graph_rational(graph, node);

    return number != NULL && fmpz_is_one(fmpq_denref(number)) &&
           fmpq_sgn(number) > 0;
}

bg_feature
bg_feature_of(const bg_tape *tape, slong position)
{
    static const bg_shape shapes[BG_OP_STEP + 1] = {
        [BG_OP_DIV] = BG_SINGULAR,     [BG_OP_POW] = BG_SINGULAR,
        [BG_OP_LOG] = BG_SINGULAR,     [BG_OP_SQRT] = BG_SINGULAR,
        [BG_OP_CBRT] = BG_SINGULAR,    [BG_OP_EXP] = BG_GROWTH,
        [BG_OP_SIN] = BG_GROWTH,       [BG_OP_COS] = BG_GROWTH,
        [BG_OP_SINH] = BG_GROWTH,      [BG_OP_COSH] = BG_GROWTH,
        [BG_OP_TANH] = BG_SIGMOID,     [BG_OP_ATAN] = BG_SIGMOID,
        [BG_OP_ASINH] = BG_SIGMOID,    [BG_OP_ERF] = BG_SIGMOID,
        [BG_OP_ERFC] = BG_SIGMOID,     [BG_OP_ASIN] = BG_SINGULAR_1,
        [BG_OP_ACOS] = BG_SINGULAR_1,  [BG_OP_ACOSH] = BG_SINGULAR_1,
        [BG_OP_ATANH] = BG_SINGULAR_1, [BG_OP_TAN] = BG_POLES,
        [BG_OP_GAMMA] = BG_POLES,      [BG_OP_ABS] = BG_KINK,
        [BG_OP_SIGN] = BG_JUMP,        [BG_OP_STEP] = BG_JUMP};
    const bg_graph *graph = tape->graph;
    const bg_graph_entry *entry = entry_at(tape, position);
    bg_shape shape = shapes[entry->op];
    int slot = entry->op == BG_OP_DIV;

    if (entry->op == BG_OP_POW && is_natural(graph, entry->argument[1]))
        shape = BG_POWER;
    if (entry->op == BG_OP_POW &&
        !bg_graph_uses(graph, entry->argument[0], BG_USES_VARIABLES))
    {
        shape = BG_GROWTH;
        slot = 1;
    }
    if (shape == BG_PLAIN ||
        !bg_graph_uses(graph, entry->argument[slot], BG_USES_VARIABLES) ||
        bg_graph_uses(graph, entry->argument[slot], BG_USES_CALLBACK))
        return (bg_feature){BG_PLAIN, 0};
    return (bg_feature){shape, tape->arguments[position][slot]};
}

bool
bg_feature_has_pole(const bg_tape *tape, slong position)
{
    const bg_graph_entry *entry = entry_at(tape, position);
    const fmpq *exponent =
        entry->op == BG_OP_POW
            ? bg_graph_rational(tape->graph, entry->argument[1])
            : NULL;

    return entry->op == BG_OP_DIV ||
           (exponent != NULL && fmpq_sgn(exponent) < 0) ||
           bg_feature_of(tape, position).shape == BG_POLES;
}

/* How wide the argument's range may be, for the shapes that depend on it. */
static void
find_reach(mag_t reach, bg_shape shape, const bg_range *argument)
{
    mag_t other;

    mag_init(other);
    bg_range_distance(reach, argument, shape == BG_SINGULAR_1);
    if (shape == BG_SINGULAR_1)
    {
        bg_range_distance(other, argument, -1);
        mag_min(reach, reach, other);
    }
    if (shape == BG_GROWTH)
        mag_set_ui_2exp_si(reach, 1, GROWTH_REACH);
    else if (shape == BG_SIGMOID)
    {
        mag_add_ui(reach, reach, 1);
        mag_mul_2exp_si(reach, reach, SIGMOID_REACH);
    }
    else if (shape == BG_KINK || shape == BG_JUMP)
    {
        if (!mag_is_zero(reach))
            mag_inf(reach);
    }
    else
        mag_mul_2exp_si(reach, reach, SINGULAR_REACH);
    mag_clear(other);
}

bool
bg_feature_is_tame(const bg_tape *tape, slong position, const bg_range *ranges)
{
    const bg_feature feature = bg_feature_of(tape, position);
    const bg_range *argument = ranges + feature.argument;
    mag_t width, reach;

    if (!bg_range_is_known(argument))
        return false;
    mag_init(width);
    mag_init(reach);
    bg_range_width(width, argument);
    if (feature.shape == BG_POWER)
    {
        /* x^n is much like exp(n x) near its peak. */
        bg_range_largest(reach, ranges + tape->arguments[position][1]);
        mag_mul(width, width, reach);
        bg_range_largest(reach, argument);
        mag_mul_2exp_si(reach, reach, GROWTH_REACH + 1);
        if (mag_is_zero(reach))
            mag_one(reach);
    }
    else if (feature.shape == BG_POLES)
    {
        if (bg_range_is_known(ranges + position))
            mag_set_ui_2exp_si(reach, 1, GROWTH_REACH);
    }
    else
        find_reach(reach, feature.shape, argument);

    /* A root of a negative number is as undefined as one of zero is sharp. */
    const bool tame =
        mag_cmp(width, reach) < 0 &&
        (bg_range_is_known(ranges + position) ||
         (entry_at(tape, position)->uses & BG_USES_UNKNOWN) != 0 ||
         entry_at(tape, position)->op == BG_OP_DIV);

    mag_clear(width);
    mag_clear(reach);
    return tame;
}

void
bg_feature_profile(bg_range *profile, const bg_tape *tape, slong position,
                   const bg_range *ranges)
{
    const bg_feature feature = bg_feature_of(tape, position);
    const bool quotient = entry_at(tape, position)->op == BG_OP_DIV;
    const bg_range *source =
        ranges +
        (quotient || feature.shape == BG_JUMP ? feature.argument : position);

    arf_set(profile->low, source->low);
    arf_set(profile->high, source->high);
    if (!quotient)
        return;
    if (!bg_range_is_known(source) ||
        arf_sgn(source->low) * arf_sgn(source->high) <= 0)
        bg_range_set_unknown(profile);
    else
    {
        arf_ui_div(profile->low, 1, source->high, MAG_BITS, ARF_RND_FLOOR);
        arf_ui_div(profile->high, 1, source->low, MAG_BITS, ARF_RND_CEIL);
    }
}
