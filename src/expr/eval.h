/* Evaluating expressions in real and complex balls. */

#ifndef BG_EXPR_EVAL_H
#define BG_EXPR_EVAL_H

#include "expr/graph.h"

/* The nodes that some outputs need, in order. The graph may grow afterwards,
   but must stay at its address. Threads may share a tape. */
typedef struct
{
    const bg_graph *graph;
    bg_node *nodes;
    int32_t (*arguments)[3]; /* positions in `nodes` */
    int32_t *partners;       /* of a sine its cosine, and so on; or 0 */
    slong length;
    int32_t *outputs; /* positions in `nodes` */
    slong output_count;
    uint32_t uses; /* of all outputs together */
} bg_tape;

void bg_tape_init(bg_tape *tape, const bg_graph *graph, const bg_node *outputs,
                  slong count);
void bg_tape_clear(bg_tape *tape);

/* One thread's values for a tape. Constants are computed once, by init. */
typedef struct
{
    const bg_tape *tape;
    slong prec;
    arb_ptr variables; /* indexed by bg_variable; the caller sets them */
    arb_ptr values;    /* indexed like tape->nodes */
} bg_frame;

void bg_frame_init(bg_frame *frame, const bg_tape *tape, slong prec);
void bg_frame_clear(bg_frame *frame);

/* Encloses every node over the variables' balls. A value is finite only if
   its expression is defined and real on all of them. Callbacks are the
   exception: they are sampled at the midpoint and enclose nothing. */
void bg_frame_eval(bg_frame *frame);

static inline arb_srcptr
bg_frame_output(const bg_frame *frame, slong index)
{
    return frame->values + frame->tape->outputs[index];
}

/* The same over complex balls, for the analytic continuation from real
   values. A value is finite only if its expression is holomorphic in the
   variables on a neighbourhood of their balls: no pole, branch cut, kink,
   jump or callback is met. Constants are those of the frame `real`, whose
   precision may be higher. `values` has tape->length entries. */
void bg_frame_eval_analytic(acb_ptr values, const bg_frame *real,
                            acb_srcptr variables, slong prec);

/* Encloses a node without variables, raising the working precision within
   limits until the ball has `prec` correct bits. A value that is zero, without
   being so by construction, comes back as a tiny ball about zero. */
void bg_eval_constant(arb_t value, const bg_graph *graph, bg_node node,
                      slong prec);

#endif
