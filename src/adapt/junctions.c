/* Link i holds the two equations between piece i - 1 and piece i, and link 0
   the conditions. The pieces are numbered alternately from both ends, which
   keeps the matrix banded even when a condition ties the ends together. */

#include "adapt/junctions.h"

#include "base/parallel.h"

enum
{
    RETRIES = 5
};

/* The piece whose values fill one half of a link's gradients, and which of its
   ends is meant. */
typedef struct
{
    slong piece, side;
} link_end;

static link_end
end_of_link(slong link, slong half, slong count)
{
    if (link == 0)
        return (link_end){half ? count - 1 : 0, half};
    return (link_end){link - 1 + half, 1 - half};
}

static slong
position_of_piece(slong piece, slong count)
{
    return 2 * piece < count ? 2 * piece : 2 * (count - 1 - piece) + 1;
}

static slong
position_of_link(slong link, slong count)
{
    if (link == 0)
        return 0;
    return 1 + FLINT_MIN(position_of_piece(link - 1, count),
                         position_of_piece(link, count));
}

slong
bg_junctions_precision(const bg_solver *solver, slong bits)
{
    slong narrowest = solver->formulas.length;

    for (slong i = 0; i < solver->mesh.count; i++)
        narrowest = FLINT_MIN(narrowest, solver->mesh.pieces[i].width);
    return bits + solver->formulas.length - narrowest + 64;
}

/* Whether a condition's value is known well enough for the sampling. */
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

static void
evaluate_conditions(arb_ptr defects, arb_ptr gradients,
                    const bg_formulas *formulas, arb_srcptr values,
                    const bg_sampling *sampling, slong prec)
{
    bool sharp = false;

    for (int attempt = 0; !sharp && attempt < RETRIES; attempt++, prec *= 3)
    {
        bg_frame frame;

        bg_frame_init(&frame, &formulas->conditions, prec);
        _arb_vec_set(frame.variables + BG_UA, values, BG_END_VALUES);
        bg_frame_eval(&frame);
        sharp = true;
        for (slong i = 0; i < 2; i++)
        {
            const slong first = i * BG_CONDITION_OUTPUTS;
            arb_ptr gradient = gradients + i * BG_END_VALUES;

            arb_set(defects + i, bg_frame_output(&frame, first));
            for (slong k = 0; k < BG_END_VALUES; k++)
                arb_set(gradient + k, bg_frame_output(&frame, first + 1 + k));
            sharp = sharp && is_sharp(defects + i, gradient, sampling);
        }
        bg_frame_clear(&frame);
    }
    for (slong i = 0; !sharp && i < 2; i++)
        if (arb_is_finite(defects + i) && arb_contains_zero(defects + i))
            arb_zero(defects + i);
}

/* Sets the flux and its two derivatives at one end of a segment. */
static void
evaluate_flux(arb_t flux, arb_ptr gradient, const bg_stretch *stretch,
              int side, arb_srcptr values, slong prec)
{
    bg_frame frame;

    bg_frame_init(&frame, &stretch->flux, prec);
    bg_stretch_end(frame.variables + BG_X, stretch, side);
    _arb_vec_set(frame.variables + BG_U, values, 2);
    bg_frame_eval(&frame);
    arb_set(flux, bg_frame_output(&frame, 0));
    arb_set(gradient, bg_frame_output(&frame, 1));
    arb_set(gradient + 1, bg_frame_output(&frame, 2));
    bg_frame_clear(&frame);
}

/* `after` is the piece on the right of the junction. */
static void
evaluate_junction(arb_ptr defects, arb_ptr gradients,
                  const bg_formulas *formulas, const bg_mesh_piece *after,
                  arb_srcptr values, slong prec)
{
    arb_ptr by_flux = gradients + BG_END_VALUES;

    _arb_vec_zero(gradients, 2L * BG_END_VALUES);
    arb_sub(defects, values, values + 2, prec);
    arb_one(gradients);
    arb_set_si(gradients + 2, -1);
    if (!bg_piece_at_end(after, 0))
    {
        arb_sub(defects + 1, values + 1, values + 3, prec);
        arb_one(by_flux + 1);
        arb_set_si(by_flux + 3, -1);
        return;
    }

    const bg_stretch *stretch = formulas->stretches + after->span.segment;
    arb_t right;

    arb_init(right);
    evaluate_flux(defects + 1, by_flux, stretch - 1, 1, values, prec);
    evaluate_flux(right, by_flux + 2, stretch, 0, values + 2, prec);
    arb_sub(defects + 1, defects + 1, right, prec);
    _arb_vec_neg(by_flux + 2, by_flux + 2, 2);
    arb_clear(right);
}

static bg_status
report_undefined(bg_solver *solver, slong link)
{
    const bg_formulas *formulas = &solver->formulas;
    const bg_status status =
        formulas->problem->linear ? BG_BAD_INPUT : BG_NO_CONVERGENCE;
    arb_t x;

    if (link == 0)
        return bg_fail(solver->context, status,
                       "a boundary condition is not real and finite");
    arb_init(x);
    bg_stretch_end(
        x, formulas->stretches + solver->mesh.pieces[link].span.segment, 0);
    bg_fail_at(solver->context, status, formulas,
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
                      &solver->formulas, prec);
    for (slong link = 0; status == BG_OK && link < count; link++)
    {
        arb_ptr gradient = gradients != NULL
                               ? gradients + 2 * link * BG_END_VALUES
                               : values + BG_END_VALUES;

        for (slong half = 0; half < 2; half++)
        {
            const link_end end = end_of_link(link, half, count);

            _arb_vec_set(values + 2 * half,
                         ends + end.piece * BG_END_VALUES + 2 * end.side, 2);
        }
        if (link == 0)
            evaluate_conditions(defects, gradient, &solver->formulas, values,
                                sampling, prec);
        else
            evaluate_junction(defects + 2 * link, gradient, &solver->formulas,
                              solver->mesh.pieces + link, values, prec);
        if (!_arb_vec_is_finite(defects + 2 * link, 2) ||
            !_arb_vec_is_finite(gradient, 2L * BG_END_VALUES))
            status = report_undefined(solver, link);
    }
    _arb_vec_clear(ends, size);
    return status;
}

/* sum += what one part of a piece adds to one half of an equation. */
static void
add_part(arf_t sum, const bg_junctions *junctions, const bg_mesh *mesh,
         slong equation, slong half, slong part)
{
    const link_end end = end_of_link(equation / 2, half, junctions->count);
    arb_srcptr values =
        mesh->pieces[end.piece].linear->ends[part] + 2 * end.side;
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
    return 2 * position_of_link(equation / 2, count) + equation % 2;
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
            const slong piece = end_of_link(equation / 2, half, count).piece;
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

static bool
links_ends(const bg_problem *problem)
{
    bool linked = false;

    for (int i = 0; i < 2; i++)
        linked |= bg_graph_uses(&problem->graph, problem->conditions[i],
                                BG_USES(BG_UA) | BG_USES(BG_DUA)) &&
                  bg_graph_uses(&problem->graph, problem->conditions[i],
                                BG_USES(BG_UB) | BG_USES(BG_DUB));
    return linked;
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
    if (solver->detuning > 0 && links_ends(solver->formulas.problem))
        disturb(junctions, solver->formulas.length, solver->detuning);
    if (status != BG_OK || factor(junctions, solver))
        return status;

    /* Less than the rounding errors, so that an exactly singular system shows
       its huge response as a nearly singular one does. */
    disturb(junctions, solver->formulas.length, sampling->bits + 8);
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
                       (work->solver->formulas.length - piece->width);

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
