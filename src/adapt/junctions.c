/* Junction i stands at the left end of piece i, so junction 0 holds the
   conditions. The pieces are numbered alternately from both ends, which keeps
   the matrix banded even when a condition ties the ends together. */

#include "adapt/junctions.h"

#include "base/parallel.h"

enum
{
    RETRIES = 5
};

/* The piece before (half 0) or after (half 1) a junction. Its end there is
   side 1 - half. */
static slong
piece_beside(slong junction, slong half, slong count)
{
    return (junction - 1 + half + count) % count;
}

static slong
position_of_piece(slong piece, slong count)
{
    return 2 * piece < count ? 2 * piece : 2 * (count - 1 - piece) + 1;
}

static slong
position_of_junction(slong junction, slong count)
{
    if (junction == 0)
        return 0;
    return 1 + FLINT_MIN(position_of_piece(junction - 1, count),
                         position_of_piece(junction, count));
}

slong
bg_junctions_precision(const bg_solver *solver, slong bits)
{
    slong narrowest = solver->geometry.length;

    for (slong i = 0; i < solver->mesh.count; i++)
        narrowest = FLINT_MIN(narrowest, solver->mesh.pieces[i].width);
    return bits + solver->geometry.length - narrowest + 64;
}

/* Whether a relation's value is known well enough for the sampling. */
static bool
is_sharp(const arb_t defect, arb_srcptr gradient, const bg_sampling *sampling)
{
    slong size = BG_NOTHING;

    for (int k = 0; k < BG_END_VALUES; k++)
        size = FLINT_MAX(
            size, bg_ball_size(gradient + k) +
                      (k % 2 ? sampling->scale.slope : sampling->scale.value));
    return arb_rel_accuracy_bits(defect) >= sampling->bits ||
           mag_cmp_2exp_si(arb_radref(defect), size - sampling->accuracy) <= 0;
}

/* Raises the precision where the relations' terms cancel. */
static void
evaluate_junction(arb_ptr defects, arb_ptr gradients,
                  const bg_junction *junction, arb_srcptr values,
                  const bg_sampling *sampling, slong prec)
{
    const bg_tape *const tapes[] = {&junction->values, &junction->gradients};
    arb_ptr outputs[] = {defects, gradients};
    bool sharp = false;

    for (int attempt = 0; !sharp && attempt < RETRIES; attempt++, prec *= 3)
    {
        for (int i = 0; i < 2; i++)
        {
            bg_frame frame;

            bg_frame_init(&frame, tapes[i], prec);
            for (int k = 0; k < BG_END_VALUES; k++)
                arb_set(frame.variables + bg_junction_variables[k],
                        values + k);
            bg_frame_eval(&frame);
            for (slong k = 0; k < tapes[i]->output_count; k++)
                arb_set(outputs[i] + k, bg_frame_output(&frame, k));
            bg_frame_clear(&frame);
        }
        sharp = is_sharp(defects, gradients, sampling) &&
                is_sharp(defects + 1, gradients + BG_END_VALUES, sampling);
    }
    for (slong i = 0; !sharp && i < 2; i++)
        if (arb_is_finite(defects + i) && arb_contains_zero(defects + i))
            arb_zero(defects + i);
}

static bg_status
report_undefined(bg_solver *solver, slong junction)
{
    const bg_geometry *geometry = &solver->geometry;
    const bg_status status =
        geometry->problem->linear ? BG_BAD_INPUT : BG_NO_CONVERGENCE;
    arb_t x;

    if (junction == 0)
        return bg_fail(solver->context, status,
                       "a boundary condition is not real and finite");
    arb_init(x);
    bg_segment_end_point(
        x, geometry->segments + solver->mesh.pieces[junction].span.segment, 0);
    bg_fail_at(solver->context, status, geometry,
               "the flux is not real and finite at ", x, "");
    arb_clear(x);
    return status;
}

bg_status
bg_junctions_evaluate(arb_ptr defects, arb_ptr gradients, bg_solver *solver,
                      const bg_sampling *sampling)
{
    const slong count = solver->mesh.count;
    const slong prec = bg_junctions_precision(
        solver, FLINT_MAX(sampling->accuracy, sampling->bits));
    const slong size = (count + 3) * BG_END_VALUES;
    arb_ptr ends = _arb_vec_init(size), values = ends + count * BG_END_VALUES;
    bg_status status = BG_OK;

    for (slong i = 0; i < count; i++)
        bg_piece_ends(ends + i * BG_END_VALUES, solver->mesh.pieces + i,
                      solver->mesh.pieces[i].of + sampling->at,
                      &solver->geometry, prec);
    for (slong junction = 0; status == BG_OK && junction < count; junction++)
    {
        arb_ptr gradient = gradients != NULL
                               ? gradients + 2 * junction * BG_END_VALUES
                               : values + BG_END_VALUES;
        const bg_mesh_piece *before =
            solver->mesh.pieces + piece_beside(junction, 0, count);

        for (slong half = 0; half < 2; half++)
            _arb_vec_set(
                values + 2 * half,
                ends + piece_beside(junction, half, count) * BG_END_VALUES +
                    2 * (1 - half),
                2);
        evaluate_junction(
            defects + 2 * junction, gradient,
            bg_piece_at_end(before, 1)
                ? &solver->compiled->segments[before->span.segment].junction
                : &solver->compiled->smooth,
            values, sampling, prec);
        if (!_arb_vec_is_finite(defects + 2 * junction, 2) ||
            !_arb_vec_is_finite(gradient, 2L * BG_END_VALUES))
            status = report_undefined(solver, junction);
    }
    _arb_vec_clear(ends, size);
    return status;
}

/* sum += what one part of a piece adds to one half of an equation. */
static void
add_part(arf_t sum, const bg_junctions *junctions, const bg_mesh *mesh,
         slong equation, slong half, slong part)
{
    const slong piece = piece_beside(equation / 2, half, junctions->count);
    arb_srcptr values =
        mesh->pieces[piece].linear->ends[part] + 2 * (1 - half);
    arb_srcptr gradient =
        junctions->gradients + equation * BG_END_VALUES + 2 * half;

    for (int k = 0; k < 2; k++)
        if (!arf_is_zero(arb_midref(gradient + k)))
            arf_addmul(sum, arb_midref(gradient + k), arb_midref(values + k),
                       junctions->prec, ARF_RND_DOWN);
}

static slong
row_of(slong equation, slong count)
{
    return 2 * position_of_junction(equation / 2, count) + equation % 2;
}

static bool
factor(bg_junctions *junctions, const bg_solver *solver)
{
    const slong count = junctions->count;
    bg_wide_band *band = &junctions->band;

    bg_wide_band_clear(band);
    bg_wide_band_init(band, 2 * count, 2 * count, 3, 3);
    for (slong equation = 0; equation < 2 * count; equation++)
        for (slong k = 0; k < 4; k++)
        {
            const slong half = k / 2, part = k % 2;
            const slong piece = piece_beside(equation / 2, half, count);
            const slong index =
                bg_band_index(&band->shape, row_of(equation, count),
                              2 * position_of_piece(piece, count) + part);

            add_part(band->entries + index, junctions, &solver->mesh, equation,
                     half, part);
        }
    return bg_wide_band_factor(band, solver->context, junctions->prec);
}

/* Changes the conditions by about 2^-bits, in a generic direction. */
static void
disturb(bg_junctions *junctions, slong length, slong bits)
{
    arb_t nudge;

    arb_init(nudge);
    for (slong i = 0; i < 2; i++)
    {
        arb_ptr gradient = junctions->gradients + i * BG_END_VALUES;
        slong size = BG_NOTHING;

        for (slong k = 0; k < BG_END_VALUES; k++)
            if (!arb_is_zero(gradient + k))
                size = FLINT_MAX(size,
                                 bg_ball_size(gradient + k) - k % 2 * length);
        for (slong k = 0; k < BG_END_VALUES; k++)
        {
            arb_set_d(nudge, sin((double) (1 + k * k + 20 * i)));
            arb_mul_2exp_si(nudge, nudge,
                            (size == BG_NOTHING ? 0 : size) + k % 2 * length -
                                bits);
            arb_add(gradient + k, gradient + k, nudge, junctions->prec);
        }
    }
    arb_clear(nudge);
}

bg_status
bg_junctions_factor(bg_junctions *junctions, bg_solver *solver,
                    const bg_sampling *sampling)
{
    bg_junctions_clear(junctions);
    junctions->count = solver->mesh.count;
    junctions->prec = bg_junctions_precision(solver, sampling->bits);
    junctions->defects = _arb_vec_init(2 * junctions->count);
    junctions->gradients = _arb_vec_init(2 * junctions->count * BG_END_VALUES);

    bg_status status = bg_junctions_evaluate(
        junctions->defects, junctions->gradients, solver, sampling);

    /* With linked ends an eigenvalue may be defective, and a shift alone would
       then make a consistent problem look inconsistent. */
    if (solver->detuning > 0 && bg_problem_links_ends(solver->problem))
        disturb(junctions, solver->geometry.length, solver->detuning);
    if (status != BG_OK || factor(junctions, solver))
        return status;

    /* Less than the rounding errors, so that an exactly singular system shows
       its huge response as a nearly singular one does. */
    disturb(junctions, solver->geometry.length, sampling->bits + 8);
    if (factor(junctions, solver))
        return BG_OK;
    status = bg_solver_checkpoint(solver);
    if (status != BG_OK)
        return status;
    return bg_fail(solver->context, BG_NO_CONVERGENCE,
                   "the linearised equations are singular: nothing in them "
                   "ties the two sides of a "
                   "break together");
}

void
bg_junctions_clear(bg_junctions *junctions)
{
    if (junctions->count > 0)
    {
        _arb_vec_clear(junctions->defects, 2 * junctions->count);
        _arb_vec_clear(junctions->gradients,
                       2 * junctions->count * BG_END_VALUES);
    }
    bg_wide_band_clear(&junctions->band);
    *junctions = (bg_junctions){.count = 0};
}

typedef struct
{
    const bg_solver *solver;
    bg_function into;
    arb_srcptr weights;
} combination;

static void
combine(void *data, slong index)
{
    const combination *work = data;
    const bg_mesh *mesh = &work->solver->mesh;
    bg_mesh_piece *piece = mesh->pieces + index;
    const bg_linearised *linear = piece->linear;
    arb_srcptr weights =
        work->weights + 2 * position_of_piece(index, mesh->count);
    bg_series *sum = piece->of + work->into;
    slong size = bg_series_size(linear->parts + 2);

    for (int i = 0; i < 2; i++)
        size = FLINT_MAX(size, bg_ball_size(weights + i));

    const slong unit = size - linear->bits - 16 -
                       (work->solver->geometry.length - piece->width);

    bg_series_round(sum, linear->parts + 2, unit);
    for (int i = 0; i < 2; i++)
        bg_series_addmul(sum, linear->parts + i, weights + i, unit);
}

void
bg_junctions_solve(bg_solver *solver, bg_function into,
                   const bg_junctions *junctions, arb_srcptr defects)
{
    const slong count = junctions->count;
    arb_ptr weights = _arb_vec_init(2 * count);
    combination work = {solver, into, weights};

    BG_ASSERT(count ==
              solver->mesh.count); /* no refinement since the factoring */
    for (slong equation = 0; equation < 2 * count; equation++)
    {
        arf_ptr sum = arb_midref(weights + row_of(equation, count));

        if (defects != NULL)
            arf_set(sum, arb_midref(defects + equation));
        for (slong half = 0; half < 2; half++)
            add_part(sum, junctions, &solver->mesh, equation, half, 2);
        arf_neg(sum, sum);
    }
    bg_wide_band_solve(&junctions->band, weights, junctions->prec);
    bg_parallel(combine, &work, count,
                bg_solver_spreads(solver, bg_mesh_size(&solver->mesh) / 8,
                                  junctions->prec));
    _arb_vec_clear(weights, 2 * count);
}
