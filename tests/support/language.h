/* Reading a problem in a test, and sampling what was read. */

#ifndef BG_TESTS_LANGUAGE_H
#define BG_TESTS_LANGUAGE_H

#include "unit.h"

#include "expr/eval.h"
#include "problem/problem.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ENDS "; u(0) = 0; u(1) = 0"

/* The values that `sample` gives the variables. */
static const double X = 0.375, U = 0.8125, DU = 1.4375, DDU = -2.25;
static const double UA = 1.125, DUA = -0.625, UB = 2.75, DUB = 0.3125;

static inline bg_problem *
read_bytes(const char *text, size_t length, const bg_bindings *bindings)
{
    bg_context *context = bg_context_new();
    bg_problem *problem;

    if (bg_problem_parse(context, &problem, text, length, bindings) != BG_OK)
        fail_msg("%.200s\n  %s", text, bg_context_message(context));
    bg_context_free(context);
    return problem;
}

static inline bg_problem *
read_text(const char *text)
{
    return read_bytes(text, strlen(text), NULL);
}

static inline void
assert_fails(const char *text, const bg_bindings *bindings, bg_status expected,
             const char *cause)
{
    bg_context *context = bg_context_new();
    bg_problem *problem;
    const bg_status status =
        bg_problem_parse(context, &problem, text, strlen(text), bindings);

    if (status != expected || !strstr(bg_context_message(context), cause))
        fail_msg("%.200s\n  wanted: %s\n  status %d: %s", text, cause, status,
                 bg_context_message(context));
    assert_null(problem);
    bg_context_free(context);
}

static inline void
assert_refused(const char *text, const bg_bindings *bindings,
               const char *cause)
{
    assert_fails(text, bindings, BG_BAD_INPUT, cause);
}

static inline double
sample(const bg_graph *graph, bg_node node)
{
    const double values[BG_VARIABLE_COUNT] = {X,   U,  DU,  DDU, NAN, NAN,
                                              NAN, UA, DUA, UB,  DUB};
    bg_tape tape;
    bg_frame frame;

    bg_tape_init(&tape, graph, &node, 1);
    bg_frame_init(&frame, &tape, 200);
    for (int i = 0; i < BG_VARIABLE_COUNT; i++)
        arb_set_d(frame.variables + i, values[i]);
    bg_frame_eval(&frame);

    const double value =
        arf_get_d(arb_midref(bg_frame_output(&frame, 0)), ARF_RND_NEAR);

    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    return value;
}

static inline void
assert_sample(const bg_problem *problem, bg_node node, double expected)
{
    const double value = sample(&problem->graph, node);

    if (!(fabs(value - expected) <= 1e-13 * (1 + fabs(expected))))
        fail_msg("%.200s\n  gives %.17g, not %.17g", problem->text, value,
                 expected);
}

/* Left side minus right side, on the segment that holds X. Frees `problem`. */
static inline void
assert_residual(bg_problem *problem, double expected)
{
    const bg_segment *segment = problem->segments;

    while (sample(&problem->graph, segment->right) < X)
        segment++;
    assert_sample(problem, segment->residual, expected);
    bg_problem_free(problem);
}

#endif
