/* Undoing refinement that an earlier iterate needed. */

#include "adapt/refine.h"
#include "poly/model.h"

enum
{
    POINTS = 32,
    LONGEST_MERGED = 24,
    LEAST_DEGREE = 14,
    SPARE = 6
};

static bool
are_mergeable(const bg_mesh_piece *left, const bg_mesh_piece *right)
{
    return left->span.segment == right->span.segment &&
           left->span.depth == right->span.depth &&
           fmpz_is_even(left->span.index) &&
           left->span.depth > FLINT_MAX(left->least_depth, right->least_depth);
}

/* The series through both halves' values on the grid of their union. */
static void
interpolate_pair(bg_series *series, const bg_mesh_piece pair[2],
                 const bg_grid *grid, slong prec)
{
    arb_ptr values = _arb_vec_init(POINTS);
    arb_poly_t half;
    arb_t t;

    arb_poly_init(half);
    arb_init(t);
    for (slong j = 0; j < POINTS; j++)
    {
        const int side = j < POINTS / 2;

        if (j % (POINTS / 2) == 0)
            bg_series_get_poly(half, pair[side].of + BG_ITERATE);
        bg_grid_point(t, grid, j);
        arb_mul_2exp_si(t, t, 1);
        arb_add_si(t, t, side ? -1 : 1, prec);
        bg_model_eval(values + j, half, t, prec);
    }
    bg_grid_interpolate(series, grid, values, prec);
    _arb_vec_clear(values, POINTS);
    arb_poly_clear(half);
    arb_clear(t);
}

/* Replaces pair[0] by the union of the two, if one short series will do. */
static bool
merge(bg_solver *solver, bg_mesh_piece pair[2], bg_scale scale, slong accuracy)
{
    const slong level = bg_piece_level(pair, scale, accuracy);
    slong size = level;
    bg_series series;

    for (int side = 0; side < 2; side++)
    {
        const bg_series *half = pair[side].of + BG_ITERATE;

        if (bg_series_length_above(half, level) > LONGEST_MERGED - 4)
            return false;
        size = FLINT_MAX(size, bg_series_size(half));
    }

    const slong prec = size - level + 16;

    bg_series_init(&series);
    bg_solver_prepare_grid(solver, POINTS, prec);
    interpolate_pair(&series, pair, bg_solver_grid(solver, POINTS), prec);

    const bool merged =
        bg_series_length_above(&series, level) <= LONGEST_MERGED;

    if (merged)
    {
        fmpz_fdiv_q_2exp(pair->span.index, pair->span.index, 1);
        pair->span.depth--;
        pair->width++;
        pair->least_depth = FLINT_MAX(pair->least_depth, pair[1].least_depth);
        bg_series_round(pair->of + BG_ITERATE, &series, level - 4);
        bg_piece_set_degree(pair, LONGEST_MERGED + SPARE);
        bg_piece_release(pair + 1);
    }
    bg_series_clear(&series);
    return merged;
}

void
bg_coarsen(bg_solver *solver, slong accuracy)
{
    const bg_scale scale = bg_solver_scale(solver, BG_ITERATE);
    bg_mesh_piece *pieces = solver->mesh.pieces;
    slong kept = 0;

    if (scale.value == BG_NOTHING)
        return;
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        pieces[kept++] = pieces[i];
        while (kept > 1 &&
               are_mergeable(pieces + kept - 2, pieces + kept - 1) &&
               merge(solver, pieces + kept - 2, scale, accuracy))
            kept--;
    }
    solver->mesh.count = kept;
    for (bg_mesh_piece *piece = pieces; piece < pieces + kept; piece++)
    {
        const slong length = bg_series_length_above(
            piece->of + BG_ITERATE, bg_piece_level(piece, scale, accuracy));
        const slong degree = FLINT_MAX(length + SPARE, LEAST_DEGREE);

        piece->streak = 0;
        if (degree < piece->degree)
            bg_piece_set_degree(piece, degree);
    }
}
