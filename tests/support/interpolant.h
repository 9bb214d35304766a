/* Piecewise polynomials made from a problem's closed form, to test the prover
   without the solver. */

#ifndef BG_TESTS_INTERPOLANT_H
#define BG_TESTS_INTERPOLANT_H

#include "poly/model.h"
#include "proof/proof.h"
#include "unit.h"

enum
{
    MAX_INTERPOLANT_PIECES = 2000
};

/* Appends pieces for a span, halving it until the series are short. */
static inline void
interpolate_span(bg_piecewise *function, bg_frame *frame,
                 const bg_problem *problem, const bg_span *span,
                 const mag_t tolerance)
{
    bg_piece *piece = function->pieces + function->count;
    bg_span part = {span->segment, span->depth + 1, {0}};
    bg_inputs inputs;
    arb_t centre, half;
    bool fits;

    assert_true(function->count < MAX_INTERPOLANT_PIECES && span->depth < 99);
    bg_inputs_init(&inputs);
    arb_init(centre);
    arb_init(half);
    bg_span_geometry(centre, half, span, problem, frame->prec);
    bg_inputs_set_interval(&inputs, centre, half);
    fits = bg_model_compose(piece->series, frame, &inputs, tolerance) &&
           piece->series->length < frame->prec;
    bg_inputs_clear(&inputs);
    arb_clear(centre);
    arb_clear(half);
    for (ulong side = 0; side < 2 && !fits; side++)
    {
        fmpz_mul_2exp(part.index, span->index, 1);
        fmpz_add_ui(part.index, part.index, side);
        interpolate_span(function, frame, problem, &part, tolerance);
    }
    fmpz_clear(part.index);
    if (!fits)
        return;
    for (slong k = 0; k < piece->series->length; k++)
        mag_zero(arb_radref(piece->series->coeffs + k));
    _arb_poly_normalise(piece->series);
    piece->span.segment = span->segment;
    piece->span.depth = span->depth;
    fmpz_set(piece->span.index, span->index);
    function->count++;
}

/* Within `tolerance` of the closed form, which is evaluated to `prec` bits. */
static inline void
interpolate_exact(bg_piecewise *function, const bg_problem *problem,
                  const mag_t tolerance, slong prec)
{
    bg_tape tape;
    bg_frame frame;

    bg_piecewise_init(function, MAX_INTERPOLANT_PIECES);
    function->count = 0;
    bg_tape_init(&tape, &problem->graph, &problem->exact, 1);
    bg_frame_init(&frame, &tape, prec);
    for (slong i = 0; i < problem->segment_count; i++)
        interpolate_span(function, &frame, problem, &(bg_span){i, 0, {0}},
                         tolerance);
    arb_poly_clear(function->pieces[function->count].series);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
}

/* The largest errors of u and u' at some points of each piece, from below, and
   the largest sizes of u and u' there. */
static inline void
measure_errors(mag_t errors[2], mag_t sizes[2], const bg_piecewise *function,
               const bg_problem *problem, slong prec)
{
    static const double POINTS[] = {-0.99999999, -0.97, -0.7, -0.31,     0.01,
                                    0.22,        0.58,  0.9,  0.99999999};
    bg_graph graph;
    bg_node outputs[2] = {problem->exact};
    bg_tape tape;
    bg_frame frame;
    bg_inputs inputs;
    arb_ptr work = _arb_vec_init(4);
    arb_ptr centre = work, half = work + 1, t = work + 2, value = work + 3;
    mag_t size;

    bg_graph_init_copy(&graph, &problem->graph);
    outputs[1] = bg_graph_derivative(&graph, problem->exact, BG_X);
    bg_tape_init(&tape, &graph, outputs, 2);
    bg_frame_init(&frame, &tape, prec);
    bg_inputs_init(&inputs);
    mag_init(size);
    for (const bg_piece *piece = function->pieces;
         piece < function->pieces + function->count; piece++)
    {
        bg_span_geometry(centre, half, &piece->span, problem, prec);
        bg_inputs_set_interval(&inputs, centre, half);
        bg_inputs_set_function(&inputs, BG_U, piece->series, half, prec);
        for (size_t k = 0; k < sizeof POINTS / sizeof *POINTS; k++)
        {
            arb_set_d(t, POINTS[k]);
            bg_model_eval(frame.variables + BG_X, inputs.of + BG_X, t, prec);
            bg_frame_eval(&frame);
            for (int i = 0; i < 2; i++)
            {
                bg_model_eval(value, inputs.of + BG_U + i, t, prec);
                arb_get_mag(size, value);
                mag_max(sizes[i], sizes[i], size);
                arb_sub(value, value, bg_frame_output(&frame, i), prec);
                assert_true(arb_is_finite(value));
                arb_get_mag_lower(size, value);
                mag_max(errors[i], errors[i], size);
            }
        }
    }
    mag_clear(size);
    _arb_vec_clear(work, 4);
    bg_inputs_clear(&inputs);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    bg_graph_clear(&graph);
}

/* Asks for `bits` bits of the sizes, claiming `spare` bits more. */
static inline void
prove_to(bg_verdict *verdict, const bg_problem *problem,
         const bg_piecewise *function, mag_t sizes[2], slong bits, slong spare)
{
    bg_context *context = bg_context_new();
    bg_claim claim = {.problem = problem, .function = function};

    for (int i = 0; i < 2; i++)
    {
        mag_init(claim.wanted[i]);
        mag_init(claim.estimate[i]);
        mag_mul_2exp_si(claim.wanted[i], sizes[i], -bits);
        mag_mul_2exp_si(claim.estimate[i], claim.wanted[i], -spare);
    }
    assert_int_equal(bg_prove(context, verdict, &claim), BG_OK);
    assert_true(verdict->proven == (verdict->reason == NULL));
    for (int i = 0; i < 2; i++)
    {
        mag_clear(claim.wanted[i]);
        mag_clear(claim.estimate[i]);
    }
    bg_context_free(context);
}

static inline void
disturb(bg_piece *piece, slong index, const mag_t size, slong factor)
{
    arb_t entry;
    arf_t change;

    arb_init(entry);
    arf_init(change);
    arf_set_mag(change, size);
    arb_poly_get_coeff_arb(entry, piece->series, index);
    arf_addmul_si(arb_midref(entry), change, factor, ARF_PREC_EXACT,
                  ARF_RND_DOWN);
    arb_poly_set_coeff_arb(piece->series, index, entry);
    arb_clear(entry);
    arf_clear(change);
}

#endif
