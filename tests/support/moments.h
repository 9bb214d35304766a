/* The moments of an expression, as the tests ask for them. */

#ifndef BG_TESTS_MOMENTS_H
#define BG_TESTS_MOMENTS_H

#include "integrand.h"

#include "problem/piecewise.h"
#include "poly/polynomial.h"
#include "bernoulli/moments.h"

enum
{
    PREC = 150,
    GOAL = -120,
    LENGTH = 26,
    HIGH = 21,
    RANDOM_CASES = 24
};

/* Computes the moments of a problem's `rest`, with u = x^2. */
static inline bg_status
compute(bg_context *context, bg_moments *moments, bg_problem *problem,
        const bg_node *jumps, int vanishing)
{
    const bg_span whole = {.segment = BG_WHOLE_INTERVAL};
    const bg_node x = bg_graph_variable(&problem->graph, BG_X);
    const bg_node square = bg_graph_mul(&problem->graph, x, x);
    bg_node nodes[4];
    bg_integrand integrand = {
        .nodes = nodes, .jumps = jumps, .vanishing = {vanishing, vanishing}};
    bg_status status;
    bg_inputs inputs;
    bg_frame frame;
    bg_tape tape;
    arb_poly_t u;

    for (slong i = 0; i < problem->segment_count; i++)
        nodes[i] = problem->segments[i].rest;
    arb_poly_init(u);
    bg_inputs_init(&inputs);
    bg_tape_init(&tape, &problem->graph, &square, 1);
    bg_frame_init(&frame, &tape, PREC);
    bg_span_geometry(frame.variables, frame.variables + 1, &whole, problem,
                     PREC);
    bg_inputs_set_interval(&inputs, frame.variables, frame.variables + 1);
    bg_model_expand(u, &frame, &inputs);
    mag_init(integrand.tolerance);
    mag_set_ui_2exp_si(integrand.tolerance, 1, GOAL);
    status = bg_moments_compute(context, moments, &integrand, LENGTH, problem,
                                (bg_known_functions){u, NULL}, PREC);
    mag_clear(integrand.tolerance);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    bg_inputs_clear(&inputs);
    arb_poly_clear(u);
    return status;
}

static inline void
compute_typed(bg_moments *moments, typed_function g, int vanishing,
              const bg_bindings *bindings)
{
    bg_problem *problem = problem_with(g, bindings);
    bg_context *context = bg_context_new();

    if (compute(context, moments, problem, NULL, vanishing) != BG_OK)
        fail_msg("%s: %s", g.expression, bg_context_message(context));
    bg_context_free(context);
    bg_problem_free(problem);
}

#endif
