/* Constants, and values taken at them. */

#include "language/reader.h"

#include "base/decimal.h"
#include "expr/eval.h"

enum
{
    CHECK_PRECISION = 64,
    AGREEMENT_BITS = 1000,
    CHECK_WORK = 10,        /* for one node at that precision */
    EVALUATION_WORK = 40000 /* for one node, if the precision must rise */
};

static void
evaluate(arb_t value, bg_reader *reader, const bg_token *place, bg_node node)
{
    bg_tape tape;

    arb_indeterminate(value);
    if (!bg_script_spend(reader->script, place, reader->graph->length))
        return;
    bg_tape_init(&tape, reader->graph, &node, 1);
    if (bg_script_spend(reader->script, place, tape.length * EVALUATION_WORK))
        bg_eval_constant(value, reader->graph, node, CHECK_PRECISION);
    bg_tape_clear(&tape);
}

static bool
is_usable(const arb_t value)
{
    return arb_is_finite(value) &&
           arf_cmpabs_2exp_si(arb_midref(value), BG_MAX_EXPONENT) < 0;
}

static void
check_constant(bg_reader *reader, const bg_token *place, bg_node node)
{
    const bg_op op = reader->graph->entries[node].op;
    arb_t value;

    arb_init(value);
    evaluate(value, reader, place, node);
    if (!is_usable(value))
        bg_script_fail(reader->script, place, "a constant here %s",
                       op == BG_OP_DIV ? "divides by zero"
                       : arb_is_finite(value) || op == BG_OP_EXP
                           ? "is too large: it is past the size limit"
                           : "is not a finite real number, or is past the "
                             "size limit; complex values are not supported");
    arb_clear(value);
}

void
bg_reader_check_constants(bg_reader *reader, const bg_token *place,
                          bg_node node)
{
    bg_graph *graph = reader->graph;
    const bg_node core = bg_graph_multiple(graph, node).core;
    bg_tape tape;
    bg_frame frame;

    if (core == BG_ONE || graph->entries[core].op == BG_OP_PI ||
        !bg_script_spend(reader->script, place, node / 8))
        return;
    bg_tape_init(&tape, graph, &node, 1);
    bg_frame_init(&frame, &tape, CHECK_PRECISION);
    for (slong i = 0; i < tape.length && bg_script_ok(reader->script); i++)
        if (!bg_graph_uses(graph, tape.nodes[i], BG_USES_VARIABLES) &&
            bg_script_spend(reader->script, place, CHECK_WORK) &&
            !is_usable(frame.values + i))
            check_constant(reader, place, tape.nodes[i]);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
}

int
bg_reader_compare(bg_reader *reader, const bg_token *place, bg_node a,
                  bg_node b)
{
    const bg_node difference = bg_graph_sub(reader->graph, a, b);
    const fmpq *rational = bg_graph_rational(reader->graph, difference);
    arb_t value;

    if (rational != NULL)
        return fmpq_sgn(rational);
    arb_init(value);
    evaluate(value, reader, place, difference);

    const int sign = arb_is_finite(value) ? arb_sgn_nonzero(value) : 0;

    if (sign == 0 && mag_cmp_2exp_si(arb_radref(value), -AGREEMENT_BITS) > 0)
        bg_script_fail(reader->script, place,
                       "two points lose too many digits to be compared; write "
                       "them more simply");
    reader->equal_by_numbers |= sign == 0;

    arb_clear(value);
    return sign;
}

static void
refuse_third_point(bg_reader *reader, const bg_token *place, bg_node point)
{
    const bg_node points[] = {reader->points[0], reader->points[1], point};
    char *texts[3];
    arb_t value;

    arb_init(value);
    for (int i = 0; i < 3; i++)
    {
        evaluate(value, reader, place, points[i]);
        texts[i] = bg_decimal_rough(value);
    }
    bg_script_fail(reader->script, place,
                   "%s is taken at three different points (%s, %s and %s), "
                   "but values at interior points are not supported",
                   bg_reader_unknown(reader), texts[0], texts[1], texts[2]);
    for (int i = 0; i < 3; i++)
        flint_free(texts[i]);
    arb_clear(value);
}

/* Which of the two points this is, however it is written. */
static int
find_point(bg_reader *reader, const bg_token *place, bg_node point)
{
    for (int i = 0; i < reader->point_count; i++)
        if (point == reader->points[i])
            return i;
    bg_reader_check_constants(reader, place, point);
    for (int i = 0; i < reader->point_count; i++)
        if (bg_reader_compare(reader, place, point, reader->points[i]) == 0)
        {
            if (bg_graph_rational(reader->graph, point) != NULL)
                reader->points[i] = point;
            return i;
        }
    if (reader->point_count == 2)
    {
        refuse_third_point(reader, place, point);
        return 0;
    }
    reader->points[reader->point_count] = point;
    return reader->point_count++;
}

static bg_node
apply(bg_graph *graph, bg_node node, const bg_substitution *changes)
{
    return bg_graph_replace_all(graph, node, changes->from, changes->to,
                                changes->count);
}

bg_node
bg_reader_known(bg_reader *reader, const bg_token *place, bg_node node)
{
    bg_graph *graph = reader->graph;
    bg_node known = node;

    for (const bg_call *call = reader->call;
         call != NULL && bg_graph_uses(graph, known, BG_USES_PLACEHOLDER) &&
         bg_script_spend(reader->script, place, known);
         call = call->caller)
    {
        bg_substitution changes = {.count = 0};

        for (int i = 0; i < bg_head_arity(call->head); i++)
            if (call->values[i] != call->arguments[i])
                bg_substitution_add(&changes, call->values[i],
                                    call->arguments[i]);
        if (bg_graph_uses(graph, known,
                          BG_USES_VARIABLES & ~BG_USES_PLACEHOLDER))
            break;
        known = apply(graph, known, &changes);
    }
    return bg_graph_uses(graph, known, BG_USES_VARIABLES) ? node : known;
}

/* A coefficient that switches on at an end would count half in a condition,
   where its value inside the interval is surely meant. */
static void
check_no_jump(bg_reader *reader, const bg_token *place, bg_node node,
              const bg_substitution *changes)
{
    bg_graph *graph = reader->graph;

    for (int i = 0; i < changes->count; i++)
        if (bg_graph_uses(graph, changes->to[i], BG_USES_VARYING))
            return;

    bg_node *parts = bg_graph_parts(graph, &node, 1, BG_USES_JUMP);

    for (const bg_node *next = parts; *next != BG_NO_NODE; next++)
    {
        const bg_node part = *next;
        const bg_graph_entry entry = graph->entries[part];

        if ((entry.op != BG_OP_STEP && entry.op != BG_OP_SIGN) ||
            !bg_script_spend(reader->script, place, 8 * (slong) node) ||
            apply(graph, entry.argument[0], changes) != BG_ZERO)
            continue;

        const bg_node one_side = bg_graph_replace(graph, node, part, BG_ONE);
        const bg_node limit = apply(graph, one_side, changes);

        if (limit != apply(graph, node, changes))
            bg_script_fail(
                reader->script, place,
                "'%s' jumps at this very point, so its value is ambiguous; "
                "write the value that is meant",
                bg_script_name(reader->script, place));
    }
    flint_free(parts);
}

/* The place of a variable among the changes, or -1. */
static int
find_change(const bg_graph *graph, const bg_substitution *changes,
            bg_variable variable)
{
    for (int i = 0; i < changes->count; i++)
    {
        const bg_graph_entry *entry = graph->entries + changes->from[i];

        if (entry->op == BG_OP_VARIABLE && entry->index == variable)
            return i;
    }
    return -1;
}

/* Adds the changes that take the unknown along to `point`. */
static void
follow(bg_reader *reader, const bg_token *place, bg_node node, bg_node point,
       bg_substitution *changes)
{
    bg_graph *graph = reader->graph;
    const char *unknown = bg_reader_unknown(reader);

    if (bg_graph_uses(graph, node, BG_USES(BG_DDU)))
        bg_script_fail(reader->script, place,
                       "%s'' at a point is not supported: conditions may hold "
                       "%s and %s'",
                       unknown, unknown, unknown);

    const bg_variable end =
        find_point(reader, place, point) == 0 ? BG_UA : BG_UB;

    for (int order = 0; order < 2; order++)
    {
        const bg_node image = bg_graph_variable(graph, end + order);

        bg_substitution_add(changes, bg_graph_variable(graph, BG_U + order),
                            image);
    }
}

bg_node
bg_reader_substitute(bg_reader *reader, const bg_token *place, bg_node node,
                     bg_substitution changes)
{
    bg_graph *graph = reader->graph;
    const int x = find_change(graph, &changes, BG_X);
    const bool gives_u = find_change(graph, &changes, BG_U) >= 0;

    if (changes.count == 0 || !bg_script_spend(reader->script, place, node))
        return node;
    if (gives_u && bg_graph_uses(graph, bg_reader_expand(reader, node),
                                 BG_USES(BG_DU) | BG_USES(BG_DDU)))
        return bg_script_fail(reader->script, place,
                              "'%s' holds a derivative of its parameter %s, "
                              "and that prime is ambiguous for another "
                              "argument; give the derivative a parameter of "
                              "its own",
                              bg_script_name(reader->script, place),
                              bg_reader_unknown(reader));
    if (x >= 0)
    {
        const bg_node point = bg_reader_known(reader, place, changes.to[x]);
        const uint32_t follows = gives_u ? 0 : BG_USES_UNKNOWN;

        if (bg_graph_uses(graph, point, BG_USES_VARIABLES) &&
            bg_graph_uses(graph, node, follows | BG_USES_DEFERRED))
            return bg_script_fail(
                reader->script, place,
                "%s(...) may be taken at %s or at an end: delayed and "
                "reflected arguments are not supported; for a product write "
                "%s*(...)",
                bg_script_name(reader->script, place),
                bg_reader_variable(reader),
                bg_script_name(reader->script, place));
        changes.to[x] = point;
        node = bg_reader_expand(reader, node);
        if (bg_graph_uses(graph, node, follows))
            follow(reader, place, node, point, &changes);
    }
    if (bg_graph_uses(graph, node, BG_USES_JUMP))
        check_no_jump(reader, place, node, &changes);
    return apply(graph, node, &changes);
}

bg_node
bg_reader_at(bg_reader *reader, const bg_token *place, bg_node node,
             bg_node point)
{
    const bg_node x = bg_graph_variable(reader->graph, BG_X);

    return bg_reader_substitute(reader, place, node,
                                (bg_substitution){{x}, {point}, point != x});
}
