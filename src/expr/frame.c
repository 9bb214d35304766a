/* Evaluation in real balls. */

#include "expr/eval.h"
#include "expr/functions.h"

enum
{
    CONSTANT_GUARD = 32,

    /* The cancellation that a constant may suffer, in bits. */
    MOST_CANCELLATION = 1 << 14
};

/* One step of the interval Newton method, or where that gains little, one of
   bisection. The frame's outputs are f and f'; `rising` is the sign of f'. */
static void
narrow_root(arb_t root, bg_frame *frame, int rising)
{
    arb_ptr x = frame->variables + BG_X;
    arb_t slope, next;

    arb_init(slope);
    arb_init(next);
    arb_set(x, root);
    bg_frame_eval(frame);
    arb_set(slope, bg_frame_output(frame, 1));
    mag_zero(arb_radref(x));
    bg_frame_eval(frame);

    arb_srcptr value = bg_frame_output(frame, 0);

    if (arb_is_nonzero(value) && arb_is_finite(value))
    {
        arf_set_mag(arb_midref(next), arb_radref(root));
        arb_mul_si(next, next, rising * arf_sgn(arb_midref(value)), MAG_BITS);
        arb_mul_2exp_si(next, next, -1);
        arb_sub(next, x, next, ARF_PREC_EXACT);
        mag_mul_2exp_si(arb_radref(root), arb_radref(root), -1);
        arf_swap(arb_midref(root), arb_midref(next));
    }
    arb_div(next, value, slope, frame->prec);
    arb_sub(next, x, next, frame->prec);
    if (arb_is_finite(next))
        arb_intersection(root, root, next, frame->prec);
    arb_clear(slope);
    arb_clear(next);
}

static void
evaluate_root(arb_t root, const bg_graph *graph, const bg_graph_entry *entry,
              slong prec)
{
    const bg_node outputs[] = {entry->argument[0], entry->index};
    bg_tape tape;
    bg_frame frame;
    mag_t before;

    mag_init(before);
    bg_tape_init(&tape, graph, outputs, 2);
    bg_frame_init(&frame, &tape, prec + CONSTANT_GUARD);

    arb_ptr high = frame.variables + BG_X;

    arb_set_fmpq(root, bg_graph_rational(graph, entry->argument[1]),
                 frame.prec);
    arb_set_fmpq(high, bg_graph_rational(graph, entry->argument[2]),
                 frame.prec);
    bg_frame_eval(&frame);
    arb_union(root, root, high, frame.prec);

    arb_srcptr value = bg_frame_output(&frame, 0);
    const int rising = arf_sgn(arb_midref(value));
    bool gaining = arb_is_nonzero(value);

    for (slong i = 0; gaining && i < prec; i++)
    {
        mag_mul_ui(before, arb_radref(root), 3);
        mag_mul_2exp_si(before, before, -2);
        narrow_root(root, &frame, rising);
        gaining = mag_cmp(arb_radref(root), before) < 0 &&
                  arb_rel_accuracy_bits(root) < prec;
    }
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    mag_clear(before);
}

/* A sine and its cosine cost no more than one of them. */
static void
evaluate_pair(bg_frame *frame, slong i, bg_op op, const arb_t x)
{
    const slong partner = frame->tape->partners[i];
    const bool odd = op == BG_OP_SIN || op == BG_OP_SINH;

    if (partner > i)
        (op == BG_OP_SIN || op == BG_OP_COS ? arb_sin_cos : arb_sinh_cosh)(
            frame->values + (odd ? i : partner),
            frame->values + (odd ? partner : i), x, frame->prec);
}

static void
evaluate_operation(bg_frame *frame, slong i, const bg_graph_entry *entry)
{
    const bg_tape *tape = frame->tape;
    const slong prec = frame->prec;
    arb_ptr y = frame->values + i;
    arb_srcptr a = frame->values + tape->arguments[i][0];
    arb_srcptr b = frame->values + tape->arguments[i][1];

    if (entry->op == BG_OP_QUOTIENT && arb_is_zero(b))
        arb_set(y, frame->values + tape->arguments[i][2]);
    else if (!arb_is_finite(a) ||
             (entry->argument[1] != BG_NO_NODE && !arb_is_finite(b)))
        arb_indeterminate(y);
    else if (entry->op == BG_OP_ADD)
        arb_add(y, a, b, prec);
    else if (entry->op == BG_OP_SUB)
        arb_sub(y, a, b, prec);
    else if (entry->op == BG_OP_MUL)
        arb_mul(y, a, b, prec);
    else if (entry->op == BG_OP_DIV || entry->op == BG_OP_QUOTIENT)
        arb_div(y, a, b, prec);
    else if (entry->op == BG_OP_POW)
        bg_real_pow(y, a, b, prec);
    else if (entry->op == BG_OP_POLYGAMMA)
        bg_real_polygamma(y, entry->index, a, prec);
    else if (entry->op == BG_OP_CALLBACK)
        bg_real_callback(y, tape->graph->callbacks + entry->index, a, prec);
    else if (tape->partners[i] != 0 && mag_cmp_2exp_si(arb_radref(a), -8) < 0)
        evaluate_pair(frame, i, entry->op, a);
    else
        bg_real_function(y, entry->op, a, prec);
}

static void
evaluate_constant(bg_frame *frame, slong i, const bg_graph_entry *entry)
{
    const bg_graph *graph = frame->tape->graph;

    if (entry->op == BG_OP_NUMBER)
        arb_set_fmpq(frame->values + i, graph->numbers + entry->index,
                     frame->prec);
    else if (entry->op == BG_OP_PI)
        arb_const_pi(frame->values + i, frame->prec);
    else if (entry->op == BG_OP_ROOT)
        evaluate_root(frame->values + i, graph, entry, frame->prec);
    else
        evaluate_operation(frame, i, entry);
}

void
bg_frame_init(bg_frame *frame, const bg_tape *tape, slong prec)
{
    *frame = (bg_frame){tape, prec, _arb_vec_init(BG_VARIABLE_COUNT),
                        _arb_vec_init(tape->length + 1)};
    for (slong i = 0; i < tape->length; i++)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];

        if ((entry->uses & BG_USES_VARIABLES) == 0)
            evaluate_constant(frame, i, entry);
    }
}

void
bg_frame_clear(bg_frame *frame)
{
    _arb_vec_clear(frame->variables, BG_VARIABLE_COUNT);
    _arb_vec_clear(frame->values, frame->tape->length + 1);
}

void
bg_frame_eval(bg_frame *frame)
{
    const bg_tape *tape = frame->tape;

    for (slong i = 0; i < tape->length; i++)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];

        if (entry->op == BG_OP_VARIABLE)
            arb_set(frame->values + i, frame->variables + entry->index);
        else if ((entry->uses & BG_USES_VARIABLES) != 0)
            evaluate_operation(frame, i, entry);
    }
}

void
bg_eval_constant(arb_t value, const bg_graph *graph, bg_node node, slong prec)
{
    const fmpq *number = bg_graph_rational(graph, node);
    bg_tape tape;

    if (number != NULL)
    {
        arb_set_fmpq(value, number, prec + CONSTANT_GUARD);
        return;
    }
    bg_tape_init(&tape, graph, &node, 1);
    for (slong extra = CONSTANT_GUARD; extra <= MOST_CANCELLATION; extra *= 8)
    {
        bg_frame frame;

        bg_frame_init(&frame, &tape, prec + extra);
        arb_set(value, bg_frame_output(&frame, 0));
        bg_frame_clear(&frame);
        if (arb_is_finite(value) && arb_rel_accuracy_bits(value) >= prec)
            break;
    }
    bg_tape_clear(&tape);
}
