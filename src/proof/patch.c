#include "proof/patch.h"

#include "base/limits.h"

double
bg_work(double count, slong prec)
{
    return count * (1 + pow((double) prec / 512, 1.6));
}

bool
bg_budget_spend(bg_budget *budget, double work)
{
    budget->work -= work;
    return budget->work > 0 && !bg_interrupted(budget->context);
}

slong
bg_excess_bits(const mag_t a, const mag_t b)
{
    fmpz_t excess;
    slong bits;

    if (mag_is_special(a) || mag_is_special(b) || mag_cmp(a, b) <= 0)
        return 0;
    fmpz_init(excess);
    fmpz_sub(excess, MAG_EXPREF(a), MAG_EXPREF(b));
    bits = fmpz_cmp_si(excess, BG_MAX_PRECISION) < 0 ? fmpz_get_si(excess) + 1
                                                     : BG_MAX_PRECISION;
    fmpz_clear(excess);
    return bits;
}

static void
init_empty(bg_patch *patch, const bg_problem *problem, const bg_span *span,
           slong prec)
{
    patch->problem = problem;
    patch->span.segment = span->segment;
    patch->span.depth = span->depth;
    fmpz_init_set(patch->span.index, span->index);
    arb_init(patch->centre);
    arb_init(patch->half);
    bg_inputs_init(&patch->inputs);
    patch->prec = prec;
    patch->halvings = 0;
}

static void
locate(bg_patch *patch)
{
    bg_span_geometry(patch->centre, patch->half, &patch->span, patch->problem,
                     patch->prec);
    bg_inputs_set_interval(&patch->inputs, patch->centre, patch->half);
}

void
bg_patch_init(bg_patch *patch, const bg_problem *problem,
              const bg_piece *piece, slong prec)
{
    init_empty(patch, problem, &piece->span, prec);
    locate(patch);
    bg_inputs_set_function(&patch->inputs, BG_U, piece->series, patch->half,
                           prec);
}

static void
init_half(bg_patch *part, const bg_patch *patch, int side)
{
    mag_t noise;

    mag_init(noise);
    init_empty(part, patch->problem, &patch->span, patch->prec);
    part->halvings = patch->halvings + 1;
    part->span.depth++;
    fmpz_mul_2exp(part->span.index, part->span.index, 1);
    fmpz_add_ui(part->span.index, part->span.index, (ulong) side);
    bg_inputs_halve(&part->inputs, &patch->inputs, side, patch->prec);
    for (int v = BG_U; v <= BG_DDU; v++)
    {
        bg_model_radius(noise, part->inputs.of + v);
        mag_mul_2exp_si(noise, noise, -6);
        bg_model_trim(part->inputs.of + v, noise);
    }
    locate(part);
    mag_clear(noise);
}

void
bg_patch_clear(bg_patch *patch)
{
    fmpz_clear(patch->span.index);
    arb_clear(patch->centre);
    arb_clear(patch->half);
    bg_inputs_clear(&patch->inputs);
}

slong
bg_patch_frame_prec(const bg_patch *patch)
{
    mag_t centre, half;
    slong excess;

    mag_init(centre);
    mag_init(half);
    arb_get_mag(centre, patch->centre);
    arb_get_mag(half, patch->half);
    excess = bg_excess_bits(centre, half);
    mag_clear(centre);
    mag_clear(half);
    return patch->prec + excess;
}

double
bg_patch_work(const bg_patch *patch, const bg_tape *tape, slong bits)
{
    const double length = (double) patch->inputs.of[BG_U].length;
    const double points = 20 + length + (double) bits / 4;

    return bg_work(points * (100 + 4 * (double) tape->length + length / 4),
                   patch->prec);
}

bool
bg_patch_touches(const bg_patch *patch, int end)
{
    fmpz_t edge;
    bool touches;

    fmpz_init(edge);
    fmpz_add_ui(edge, patch->span.index, (ulong) end);
    touches = end == 0 ? fmpz_is_zero(edge)
                       : (slong) fmpz_bits(edge) > patch->span.depth;
    fmpz_clear(edge);
    return touches;
}

/* A range of x that does not reach past the segment's end if that is a binary
   fraction, so that a root such as sqrt(x) stays defined. */
static void
set_range_from_end(arb_t x, const bg_patch *patch, int end, slong prec)
{
    const bg_segment *segment =
        patch->problem->segments + FLINT_MAX(patch->span.segment, 0);
    arb_t reach;

    arb_init(reach);
    arb_get_mag(arb_radref(reach), patch->half);
    arf_set_mag(arb_midref(reach), arb_radref(reach));
    bg_eval_constant(x, &patch->problem->graph,
                     end == 0 ? segment->left : segment->right, prec);
    (end == 0 ? arb_add : arb_sub)(x, x, reach, prec + MAG_BITS);
    arb_clear(reach);
}

void
bg_patch_set_ranges(bg_frame *frame, const bg_patch *patch)
{
    for (int v = BG_X; v <= BG_DDU; v++)
        bg_model_range(frame->variables + v, patch->inputs.of + v);
    for (int end = 0; end < 2; end++)
        if (bg_patch_touches(patch, end))
            set_range_from_end(frame->variables + BG_X, patch, end,
                               frame->prec);
}

bool
bg_frame_eval_finite(bg_frame *frame)
{
    bool finite = true;

    bg_frame_eval(frame);
    for (slong i = 0; i < frame->tape->output_count; i++)
        finite = finite && arb_is_finite(bg_frame_output(frame, i));
    return finite;
}

bg_coverage
bg_patch_cover(const bg_patch *patch, slong halvings, bg_patch_visitor visit,
               void *data)
{
    bg_coverage coverage = visit(data, patch);

    if (coverage != BG_NEEDS_HALVING || patch->halvings >= halvings)
        return coverage;
    coverage = BG_COVERED;
    for (int side = 0; side < 2 && coverage == BG_COVERED; side++)
    {
        bg_patch part;

        init_half(&part, patch, side);
        coverage = bg_patch_cover(&part, halvings, visit, data);
        bg_patch_clear(&part);
    }
    return coverage;
}
