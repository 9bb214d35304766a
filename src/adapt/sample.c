#include "adapt/sample.h"

#include "base/limits.h"
#include "base/parallel.h"

enum
{
    GUARD_BITS = 12,
    CHUNKS = 8,
    RETRIES = 6,

    /* The bits by which the coefficient of u'' may vary within a piece. */
    LEAD_RANGE = 14
};

typedef struct
{
    const bg_solver *solver;
    const bg_mesh_piece *piece;
    const bg_sampling *sampling;
    const bg_grid *grid;
    const bg_tape *tape;
    slong prec, frame_prec, chunks;
    arb_t centre, half, inverse;
    bg_series derivatives[3];
    arb_ptr inputs, outputs; /* one row of points per derivative, or term */
    bg_series *terms;
} sampler;

static slong
unit_of(const bg_mesh_piece *piece, const bg_sampling *sampling)
{
    return bg_piece_level(piece, sampling->scale, sampling->accuracy);
}

slong
bg_sample_precision(const bg_mesh_piece *piece, const bg_sampling *sampling)
{
    const slong size = bg_series_size(piece->of + sampling->at);
    const slong bits =
        size == BG_NOTHING ? 0 : size - unit_of(piece, sampling);

    return FLINT_MAX(bits, sampling->bits + 2 * GUARD_BITS) + GUARD_BITS;
}

static void
evaluate_derivative(void *data, slong order)
{
    const sampler *work = data;
    const bg_series *series = work->derivatives + order;
    const slong lower =
        bg_series_size(work->derivatives) - bg_series_size(series);

    if ((work->tape->uses & BG_USES(BG_U + order)) != 0)
        bg_grid_evaluate(
            work->inputs + order * work->grid->count, work->grid, series,
            FLINT_MAX(work->prec - FLINT_MAX(lower, 0), work->sampling->bits));
}

static void
scale_by(arb_t y, const arb_t x, const arb_t factor, slong times, slong prec)
{
    arb_set(y, x);
    for (slong i = 0; i < times; i++)
        arb_mul(y, y, factor, prec);
}

static void
set_variables(bg_frame *frame, const sampler *work, const arb_t t, slong j)
{
    arb_ptr x = frame->variables + BG_X;

    if ((work->tape->uses & BG_USES(BG_X)) != 0)
    {
        arb_mul(x, t, work->half, frame->prec);
        arb_add(x, x, work->centre, frame->prec);
        mag_zero(arb_radref(x));
    }
    for (slong order = 0; order < 3; order++)
    {
        arb_ptr value = frame->variables + BG_U + order;

        scale_by(value, work->inputs + order * work->grid->count + j,
                 work->inverse, order, frame->prec);
        mag_zero(arb_radref(value));
    }
}

/* A power of the distance from a singular end; overwrites t. */
static void
apply_weight(const sampler *work, arb_t t, slong j)
{
    const bg_geometry *geometry = &work->solver->geometry;
    const int side = bg_piece_singular_side(work->piece, geometry);
    const slong prec = work->prec;

    if (side < 0)
        return;
    if (side)
        arb_neg(t, t);
    arb_add_ui(t, t, 1, prec);
    arb_pow_fmpq(t, t,
                 geometry->segments[work->piece->span.segment].weights + side,
                 prec);
    for (slong term = 0; term < BG_TERM_COUNT; term++)
    {
        arb_ptr value = work->outputs + term * work->grid->count + j;

        arb_mul(value, value, t, prec);
    }
}

static void
evaluate_chunk(void *data, slong chunk)
{
    static const slong powers_of_half[BG_TERM_COUNT] = {2, 0, 1, 2};
    const sampler *work = data;
    const slong count = work->grid->count;
    bg_frame frame;
    arb_t t;

    arb_init(t);
    bg_frame_init(&frame, work->tape, work->frame_prec);
    arb_set(frame.variables + BG_HOMOTOPY, work->solver->homotopy);
    for (slong j = chunk; j < count; j += work->chunks)
    {
        bg_grid_point(t, work->grid, j);
        set_variables(&frame, work, t, j);
        bg_frame_eval(&frame);
        for (slong term = 0; term < BG_TERM_COUNT; term++)
            scale_by(work->outputs + term * count + j,
                     bg_frame_output(&frame, term), work->half,
                     powers_of_half[term],
                     work->sampling->bits + 3L * GUARD_BITS);
        apply_weight(work, t, j);
    }
    bg_frame_clear(&frame);
    arb_clear(t);
}

typedef struct
{
    slong least, most, radius;
} extent;

static extent
measure_term(const sampler *work, slong term)
{
    extent result = {-BG_NOTHING, BG_NOTHING, BG_NOTHING};

    for (slong j = 0; j < work->grid->count; j++)
    {
        arb_srcptr value = work->outputs + term * work->grid->count + j;
        const slong size = bg_ball_size(value);

        if (!arb_is_finite(value) || size > BG_MAX_EXPONENT ||
            mag_cmp_2exp_si(arb_radref(value), BG_MAX_EXPONENT) > 0)
            return (extent){0, 0, -BG_NOTHING};
        result.least = FLINT_MIN(result.least, size);
        result.most = FLINT_MAX(result.most, size);
        if (mag_cmp_2exp_si(arb_radref(value), -BG_MAX_EXPONENT) > 0)
            result.radius = FLINT_MAX(
                result.radius, fmpz_get_si(MAG_EXPREF(arb_radref(value))));
    }
    return result;
}

/* The bits lost to cancellation beyond what was allowed for, or -BG_NOTHING
   if a value is not finite. */
static slong
missing_bits(const sampler *work)
{
    const slong bits = work->sampling->bits;
    extent terms[BG_TERM_COUNT];
    slong size = BG_NOTHING, missing = 0;

    for (slong term = 0; term < BG_TERM_COUNT; term++)
    {
        terms[term] = measure_term(work, term);
        if (terms[term].radius == -BG_NOTHING)
            return -BG_NOTHING;
        if (term != BG_TERM_R)
            size = FLINT_MAX(size, terms[term].most);
    }
    for (slong term = 0; term < BG_TERM_COUNT; term++)
    {
        const slong allowed =
            term == BG_TERM_R
                ? FLINT_MAX(terms[term].most - bits,
                            size + unit_of(work->piece, work->sampling) + 8)
                : size - bits;

        if (terms[term].radius != BG_NOTHING)
            missing = FLINT_MAX(missing, terms[term].radius - allowed);
    }
    return FLINT_MIN(missing, BG_MAX_EXPONENT);
}

static bool
evaluate_equation(sampler *work, bool spread)
{
    slong missing = 0;

    for (int attempt = 0; attempt < RETRIES; attempt++)
    {
        bg_parallel(evaluate_chunk, work, work->chunks, spread);
        missing = missing_bits(work);
        if (missing == 0 || (missing == -BG_NOTHING && attempt > 1))
            break;
        work->frame_prec += FLINT_MIN(missing + 32, work->frame_prec + 64);
    }

    /* What cannot be told from zero at any precision is zero. */
    for (slong j = 0; missing > 0 && j < work->grid->count; j++)
        if (arb_contains_zero(work->outputs + j))
            arb_zero(work->outputs + j);
    return missing != -BG_NOTHING;
}

static bg_fault
inspect_lead(int *sign, const sampler *work)
{
    arb_srcptr lead = work->outputs + BG_TERM_A * work->grid->count;
    const extent range = measure_term(work, BG_TERM_A);

    *sign = arf_sgn(arb_midref(lead));
    for (slong j = 0; j < work->grid->count; j++)
        if (arb_contains_zero(lead + j) ||
            arf_sgn(arb_midref(lead + j)) != *sign)
            return BG_DEGENERATE;
    if (range.most - range.least > LEAD_RANGE &&
        bg_piece_singular_side(work->piece, &work->solver->geometry) < 0)
        return BG_TOO_WIDE;
    return BG_SOUND;
}

static void
interpolate_term(void *data, slong term)
{
    const sampler *work = data;

    bg_grid_interpolate(work->terms + term, work->grid,
                        work->outputs + term * work->grid->count,
                        work->sampling->bits + GUARD_BITS);
}

static void
sampler_init(sampler *work, const bg_solver *solver,
             const bg_mesh_piece *piece, const bg_sampling *sampling)
{
    const bg_geometry *geometry = &solver->geometry;

    *work = (sampler){
        .solver = solver,
        .piece = piece,
        .sampling = sampling,
        .grid = bg_solver_grid(solver, piece->points),
        .tape = &solver->compiled->segments[piece->span.segment].equation,
        .prec = bg_sample_precision(piece, sampling),
        .inputs = _arb_vec_init(3 * piece->points),
        .outputs = _arb_vec_init(BG_TERM_COUNT * piece->points)};
    arb_init(work->centre);
    arb_init(work->half);
    arb_init(work->inverse);
    bg_piece_centre(work->centre, piece, geometry);
    bg_piece_half(work->half, piece, geometry);
    mag_zero(arb_radref(work->half));
    work->frame_prec =
        work->prec + FLINT_MAX(bg_ball_size(work->centre) - piece->width, 0);
    arb_inv(work->inverse, work->half, work->frame_prec);
    for (int order = 0; order < 3; order++)
        bg_series_init(work->derivatives + order);
    bg_series_set(work->derivatives, piece->of + sampling->at);
    bg_series_derivative(work->derivatives + 1, work->derivatives);
    bg_series_derivative(work->derivatives + 2, work->derivatives + 1);
}

static void
sampler_clear(sampler *work)
{
    _arb_vec_clear(work->inputs, 3 * work->piece->points);
    _arb_vec_clear(work->outputs, BG_TERM_COUNT * work->piece->points);
    arb_clear(work->centre);
    arb_clear(work->half);
    arb_clear(work->inverse);
    for (int order = 0; order < 3; order++)
        bg_series_clear(work->derivatives + order);
}

bg_fault
bg_sample(bg_series *terms, slong count, int *sign, const bg_solver *solver,
          const bg_mesh_piece *piece, const bg_sampling *sampling)
{
    sampler work;

    sampler_init(&work, solver, piece, sampling);

    const bool spread = bg_solver_spreads(solver, piece->points, work.prec);

    work.terms = terms;
    work.chunks = spread && flint_get_num_threads() > 1 ? CHUNKS : 1;
    bg_parallel(evaluate_derivative, &work, 3, spread);

    const bg_fault fault = evaluate_equation(&work, spread)
                               ? inspect_lead(sign, &work)
                               : BG_UNDEFINED;

    if (fault == BG_SOUND || fault == BG_TOO_WIDE)
        bg_parallel(interpolate_term, &work, count, spread);
    sampler_clear(&work);
    return fault;
}
