/* Conditions that are void, repeated or contradictory.

   Each question comes down to whether an expression is constant. With every
   function value in it taken for an independent quantity, an expression is a
   rational function, and exact values at scattered integers decide that: one
   of degree d vanishes by chance at a share d/2^62 of them (Schwartz and
   Zippel). An identity found so holds for the functions too, kinks and jumps
   included; those of the functions themselves go unseen. */

#include "language/dependence.h"

#include "expr/eval.h"
#include "expr/store.h"
#include "language/indices.h"

enum
{
    SAMPLES = 3,
    LARGEST_POWER = 64, /* a higher one counts as a function */
    AGREEMENT_BITS = 1000
};

static const bg_dependence nothing = {BG_CONDITION_OPEN, false};

/* The finaliser of SplitMix64. */
static bg_node
scattered(bg_graph *graph, uint64_t key)
{
    key = (key + 1) * UINT64_C(0x9E3779B97F4A7C15);
    key = (key ^ key >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    key = (key ^ key >> 27) * UINT64_C(0x94D049BB133111EB);
    key ^= key >> 31;

    const bg_node high = bg_graph_integer(graph, (slong) (key >> 33));
    const bg_node low = bg_graph_integer(graph, (slong) (key & INT32_MAX));

    return bg_graph_add(
        graph, low,
        bg_graph_mul(graph, high, bg_graph_integer(graph, INT32_MAX)));
}

static bool
is_arithmetic(const bg_graph *graph, const bg_graph_entry *entry)
{
    if (entry->op != BG_OP_POW)
        return entry->op == BG_OP_NUMBER || entry->op == BG_OP_NEG ||
               (entry->op >= BG_OP_ADD && entry->op <= BG_OP_DIV);

    const fmpq *power = bg_graph_rational(graph, entry->argument[1]);

    return power != NULL && fmpz_is_one(fmpq_denref(power)) &&
           fabs(fmpq_get_d(power)) <= LARGEST_POWER;
}

/* It depends on nothing but the function and its arguments' values. */
static bg_node
function_value(bg_graph *graph, bg_node node, const bg_node *images)
{
    bg_graph_entry entry = graph->entries[node];

    for (int i = 0; i < bg_graph_arity(&entry); i++)
        entry.argument[i] = images[entry.argument[i]];
    return scattered(
        graph, (uint64_t) bg_graph_intern(graph, entry.op, entry.argument[0],
                                          entry.argument[1], entry.argument[2],
                                          entry.index));
}

/* The value at one of the sample points. With `real`, irrational constants
   keep their values; without it they too are independent quantities. */
static bg_node
sample(bg_graph *graph, bg_node node, int point, bool real)
{
    bg_node *parts = bg_graph_parts(graph, &node, 1, 0);
    bg_node *images = flint_malloc(((size_t) node + 1) * sizeof(bg_node));

    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
    {
        const bg_graph_entry entry = graph->entries[*part];
        bg_node *image = images + *part;

        if (real && (entry.uses & BG_USES_VARIABLES) == 0)
            *image = *part;
        else if (entry.op == BG_OP_VARIABLE)
            *image = scattered(graph, (uint64_t) (point + 1) << 32 | *part);
        else if (is_arithmetic(graph, &entry))
            *image = bg_graph_rebuild(graph, *part, images);
        else
            *image = function_value(graph, *part, images);
    }

    const bg_node value = images[node];

    flint_free(parts);
    flint_free(images);
    return value;
}

/* A constant as a condition: ALWAYS if it is zero as far as numbers can tell,
   and NEVER if it is not zero. */
static bg_dependence
measure(const bg_graph *graph, bg_node constant)
{
    bg_dependence found = nothing;
    arb_t value;

    arb_init(value);
    arb_indeterminate(value);
    if (!bg_graph_uses(graph, constant, BG_USES_CALLBACK))
        bg_eval_constant(value, graph, constant, 2);
    if (arb_is_finite(value) && arb_is_nonzero(value))
        found = (bg_dependence){BG_CONDITION_NEVER, true};
    else if (arb_is_finite(value) &&
             mag_cmp_2exp_si(arb_radref(value), -AGREEMENT_BITS) < 0)
        found = (bg_dependence){BG_CONDITION_ALWAYS, arb_is_zero(value)};
    arb_clear(value);
    return found;
}

/* If f = k g + d with constants k and d, `spread` is zero and `level` is d
   times a factor that is not. Without g, k is 0. */
typedef struct
{
    bg_node spread, level;
} fit;

static fit
fit_line(bg_graph *graph, bg_node f, bg_node g, bool real)
{
    bg_node y[SAMPLES], x[SAMPLES];

    for (int i = 0; i < SAMPLES; i++)
    {
        y[i] = sample(graph, f, i, real);
        x[i] = g != BG_NO_NODE ? sample(graph, g, i, real) : BG_ZERO;
    }

    const bg_node rise = bg_graph_sub(graph, y[1], y[0]);
    const bg_node run =
        g != BG_NO_NODE ? bg_graph_sub(graph, x[1], x[0]) : BG_ONE;

    for (int i = 0; i < SAMPLES; i++)
    {
        y[i] = bg_graph_mul(graph, y[i], run);
        y[i] = bg_graph_sub(graph, y[i], bg_graph_mul(graph, x[i], rise));
    }
    return (fit){bg_graph_sub(graph, y[2], y[0]), y[0]};
}

/* What f = 0 comes to where g = 0, if f is a multiple of g plus a constant.
   A failure while f was built, such as a division by zero, voids the answer.
 */
static bg_dependence
reduce(bg_graph *graph, bg_node f, bg_node g)
{
    const fit formal = fit_line(graph, f, g, false);
    const fit real = fit_line(graph, f, g, true);
    bg_dependence spread = {BG_CONDITION_ALWAYS, true}, level = spread;

    if (graph->failure != NULL)
    {
        graph->failure = NULL;
        return nothing;
    }
    if (formal.spread != BG_ZERO)
        spread = measure(graph, real.spread);
    if (spread.holds != BG_CONDITION_ALWAYS)
        return nothing;
    if (formal.level != BG_ZERO)
        level = measure(graph, real.level);
    level.shown &= spread.shown;
    return level;
}

static bool
is_nonzero_constant(bg_graph *graph, bg_node node)
{
    const bg_dependence found = reduce(graph, node, BG_NO_NODE);

    return found.holds == BG_CONDITION_NEVER && found.shown;
}

/* Solves `given` = 0 for one variable, if it is a v + b where a cannot vanish,
   and puts that into `condition`. */
static bg_dependence
eliminate(bg_graph *graph, bg_node condition, bg_node given,
          bg_variable variable)
{
    const bg_node v = bg_graph_variable(graph, variable);
    const bg_node b = bg_graph_replace(graph, given, v, BG_ZERO);
    const bg_node a = bg_graph_replace(
        graph, bg_graph_derivative(graph, given, variable), v, BG_ZERO);
    const bg_node line = bg_graph_add(graph, bg_graph_mul(graph, a, v), b);
    const bg_dependence affine =
        reduce(graph, bg_graph_sub(graph, given, line), BG_NO_NODE);

    if (affine.holds != BG_CONDITION_ALWAYS || !affine.shown ||
        !(is_nonzero_constant(graph, a) || is_nonzero_constant(graph, b)))
        return nothing;

    const bg_node value =
        bg_graph_div(graph, bg_graph_unary(graph, BG_OP_NEG, b), a);

    return reduce(graph, bg_graph_replace(graph, condition, v, value),
                  BG_NO_NODE);
}

bg_dependence
bg_condition_dependence(const bg_graph *graph, bg_node condition,
                        bg_node given)
{
    const uint32_t shared =
        given == BG_NO_NODE
            ? 0
            : graph->entries[given].uses & graph->entries[condition].uses;
    bg_graph scratch;

    if (given != BG_NO_NODE && (shared & BG_USES_VARIABLES) == 0)
        return nothing;
    bg_graph_init_copy(&scratch, graph);

    bg_dependence found = reduce(&scratch, condition, given);

    for (bg_variable v = BG_UA; v <= BG_DUB && !found.shown; v++)
    {
        const bg_dependence next =
            shared & BG_USES(v) ? eliminate(&scratch, condition, given, v)
                                : nothing;

        found = next.holds != BG_CONDITION_OPEN ? next : found;
    }
    bg_graph_clear(&scratch);
    return found;
}
