#include "proof/claim.h"

void
bg_claim_attach(bg_claim *claim, const bg_compiled *compiled)
{
    arb_t length;

    arb_init(length);
    bg_interval_length(length, claim->problem, MAG_BITS);
    mag_init(claim->half_length);
    arb_get_mag(claim->half_length, length);
    mag_mul_2exp_si(claim->half_length, claim->half_length, -1);
    claim->compiled = compiled;
    arb_clear(length);
}

static slong
segment_of(const bg_claim *claim, slong piece)
{
    const slong segment = claim->function->pieces[piece].span.segment;

    return segment == BG_WHOLE_INTERVAL && claim->problem->segment_count == 1
               ? 0
               : segment;
}

bool
bg_claim_is_sound(const bg_claim *claim)
{
    slong segment = 0;
    arf_t reached, start; /* as fractions of the segment */
    bool sound = true;

    arf_init(reached);
    arf_init(start);
    for (slong k = 0; sound && k < claim->function->count; k++)
    {
        const bg_piece *piece = claim->function->pieces + k;
        const arb_poly_struct *series = piece->series;

        arf_set_fmpz(start, piece->span.index);
        arf_mul_2exp_si(start, start, -piece->span.depth);
        sound = segment_of(claim, k) == segment && piece->span.depth >= 0 &&
                arf_equal(start, reached);
        for (slong j = 0; j < series->length; j++)
            sound = sound && arb_is_exact(series->coeffs + j) &&
                    arb_is_finite(series->coeffs + j);
        arf_set_si_2exp_si(reached, 1, -piece->span.depth);
        arf_add(reached, reached, start, ARF_PREC_EXACT, ARF_RND_DOWN);
        if (arf_is_one(reached))
        {
            arf_zero(reached);
            segment++;
        }
    }
    sound = sound && arf_is_zero(reached) &&
            segment == claim->problem->segment_count;
    arf_clear(reached);
    arf_clear(start);
    return sound;
}

const bg_compiled_segment *
bg_claim_tapes(const bg_claim *claim, slong piece)
{
    return claim->compiled->segments + segment_of(claim, piece);
}

static const bg_junction *
junction_after(const bg_claim *claim, slong piece)
{
    const bg_compiled_segment *tapes = bg_claim_tapes(claim, piece);

    return piece + 1 < claim->function->count &&
                   bg_claim_tapes(claim, piece + 1) == tapes
               ? &claim->compiled->smooth
               : &tapes->junction;
}

/* u and u' at the left (side 0) or right (side 1) end of a piece. */
static void
get_end_values(arb_t value, arb_t slope, const bg_piece *piece,
               const bg_problem *problem, int side, slong prec)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    bg_chebyshev_end(value, slope, piece->series, side, prec);
    bg_span_geometry(centre, half, &piece->span, problem, prec);
    arb_div(slope, slope, half, prec);
    arb_clear(centre);
    arb_clear(half);
}

static void
set_end_variables(bg_frame *frame, const bg_claim *claim, slong piece)
{
    const bg_piecewise *function = claim->function;
    arb_ptr variables = frame->variables;

    get_end_values(variables + BG_UB, variables + BG_DUB,
                   function->pieces + piece, claim->problem, 1, frame->prec);
    get_end_values(variables + BG_UA, variables + BG_DUA,
                   function->pieces + (piece + 1) % function->count,
                   claim->problem, 0, frame->prec);
}

void
bg_junction_values(arb_ptr values, const bg_claim *claim, slong piece,
                   slong prec)
{
    bg_frame frame;

    bg_frame_init(&frame, &junction_after(claim, piece)->values, prec);
    set_end_variables(&frame, claim, piece);
    bg_frame_eval(&frame);
    for (int i = 0; i < 2; i++)
        arb_set(values + i, bg_frame_output(&frame, i));
    bg_frame_clear(&frame);
}

/* Whether a frame's outputs are defined and continuous on its variables. */
static bool
is_continuous(bg_frame *frame)
{
    const bg_tape *tape = frame->tape;
    acb_ptr variables = _acb_vec_init(BG_VARIABLE_COUNT);
    acb_ptr values = _acb_vec_init(tape->length);
    const bool may_jump = (tape->uses & BG_USES_JUMP) != 0;
    bool continuous =
        (tape->uses & BG_USES_CALLBACK) == 0 && bg_frame_eval_finite(frame);

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        acb_set_arb(variables + v, frame->variables + v);
    if (may_jump)
        bg_frame_eval_analytic(values, frame, variables, frame->prec);
    for (slong i = 0; i < tape->output_count; i++)
        continuous = continuous && acb_is_finite(values + tape->outputs[i]);
    _acb_vec_clear(variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(values, tape->length);
    return continuous;
}

bool
bg_junction_gradients(arb_mat_t sides[2], const bg_claim *claim, slong piece,
                      mag_srcptr tube, slong prec)
{
    const bg_junction *junction = junction_after(claim, piece);
    bg_frame values, gradients;
    bool lipschitz;

    bg_frame_init(&values, &junction->values, prec);
    bg_frame_init(&gradients, &junction->gradients, prec);
    set_end_variables(&values, claim, piece);
    for (int k = 0; k < 4; k++)
        arb_add_error_mag(values.variables + bg_junction_variables[k],
                          tube + k % 2);
    _arb_vec_set(gradients.variables, values.variables, BG_VARIABLE_COUNT);
    lipschitz = is_continuous(&values) && bg_frame_eval_finite(&gradients);
    for (int k = 0; k < 8; k++)
        arb_set(arb_mat_entry(sides[k % 4 / 2], k / 4, k % 2),
                bg_frame_output(&gradients, k));
    bg_frame_clear(&values);
    bg_frame_clear(&gradients);
    return lipschitz;
}
