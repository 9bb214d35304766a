#include "adapt/interpolate.h"

#include "adapt/newton.h"
#include "adapt/refine.h"

enum
{
    PREC = 128,
    ROUNDS = 16
};

static bg_status
interpolate(bg_solver *solver, bg_mesh_piece *piece, const bg_tape *tape)
{
    const slong prec = BG_DOUBLE_BITS + solver->geometry.length - piece->width;
    arb_ptr values = _arb_vec_init(piece->points);
    bg_status status = BG_OK;
    arb_t centre, half;
    bg_frame frame;

    arb_init(centre);
    arb_init(half);
    bg_geometry_sharpen(&solver->geometry, prec + PREC);
    bg_piece_centre(centre, piece, &solver->geometry);
    bg_piece_half(half, piece, &solver->geometry);
    bg_solver_prepare_grid(solver, piece->points, prec);
    bg_frame_init(&frame, tape, prec + PREC);

    const bg_grid *grid = bg_solver_grid(solver, piece->points);
    arb_ptr x = frame.variables + BG_X;

    for (slong j = 0; status == BG_OK && j < piece->points; j++)
    {
        bg_grid_point(x, grid, j);
        arb_mul(x, x, half, frame.prec);
        arb_add(x, x, centre, frame.prec);
        bg_frame_eval(&frame);
        if (!arb_is_finite(bg_frame_output(&frame, 0)))
            status =
                bg_fail_at(solver->context, BG_BAD_INPUT, &solver->geometry,
                           "the guess is not real and finite at ", x, "");
        else if (!arb_contains_zero(bg_frame_output(&frame, 0)))
            arb_set(values + j, bg_frame_output(&frame, 0));
    }
    bg_grid_interpolate(piece->of + BG_ITERATE, grid, values, prec);
    fmpz_poly_truncate(piece->of[BG_ITERATE].entries, piece->degree + 1);
    bg_frame_clear(&frame);
    arb_clear(centre);
    arb_clear(half);
    _arb_vec_clear(values, piece->points);
    return status;
}

bg_status
bg_start_from(bg_solver *solver, bg_node start)
{
    bg_status status = BG_OK;
    bool changed = true;
    bg_tape tape;

    bg_tape_init(&tape, &solver->problem->graph, &start, 1);
    for (int round = 0; status == BG_OK && changed; round++)
    {
        for (slong i = 0; status == BG_OK && i < solver->mesh.count; i++)
            status = interpolate(solver, solver->mesh.pieces + i, &tape);

        const bg_resolution resolution = {BG_ITERATE,
                                          bg_solver_scale(solver, BG_ITERATE),
                                          BG_ROUGH / 2, BG_ROUGH / 2, false};

        changed = false;
        if (status == BG_OK && round < ROUNDS)
            status = bg_refine(solver, &changed, &resolution);
    }
    bg_tape_clear(&tape);
    bg_newton_restart(solver);
    return status;
}
