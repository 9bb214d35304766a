#include "adapt/probe.h"

#include "adapt/linear.h"
#include "adapt/refine.h"
#include "adapt/resonance.h"

enum
{
    USUAL_LOSS = 3400, /* 1000 digits */

    MODERATE_WORK = 20000000, /* in bits times unknowns: about a second */

    /* A step aside of 2^-32 is seen by the probe's samples. It lifts a zero
       eigenvalue to about that size, so a loss of 20 bits more tells of one.
     */
    ASIDE_BITS = 32,
    ASIDE_LOSS = 20,
    ASIDE_EFFORT = 2000000
};

/* The loss at which the probe stops. It follows whatever can be explained, and
   1000 digits more while that is cheap. */
static bool
is_hopeless(const bg_solver *solver, slong loss, slong explicable, slong goal)
{
    const slong beyond = loss - goal - explicable;

    if (solver->compiled->floating || beyond >= USUAL_LOSS)
        return true;
    if (beyond >= BG_EVIDENCE)
        return loss * bg_mesh_size(&solver->mesh) > MODERATE_WORK;
    return loss >= goal + USUAL_LOSS &&
           !bg_loss_is_affordable(solver, FLINT_MAX(loss, explicable));
}

bg_status
bg_probe(bg_solver *solver, slong goal)
{
    slong assumed = solver->loss, known = BG_ROUGH, explicable = -1;
    bg_mesh start = {NULL, 0, 0};

    bg_mesh_set(&start, &solver->mesh);

    bg_status status = bg_resolve(solver, BG_PROBE, known, 0);

    while (status == BG_OK)
    {
        /* Coefficients span the square of the stiffness, of which the guard
           bits cover 2^6. */
        const slong wanted =
            BG_ROUGH + 2 * FLINT_MAX(solver->stiffness - 3, 0) + assumed;

        if (wanted > known)
        {
            status = bg_resolve(solver, BG_PROBE, wanted, known);
            known = wanted;
            continue;
        }

        /* The load has size 1, so the response's size is the loss. But errors
           of 2^-wanted cap it near 2^(assumed + BG_ROUGH): only one well below
           that is believed. */
        const slong seen =
            FLINT_MAX(bg_solver_scale(solver, BG_PROBE).value, 0);

        bg_trace(solver->context,
                 "conditioning: resolved to %ld bits, the probe shows a loss "
                 "of %ld",
                 (long) known, (long) seen);
        if (seen <= assumed + 6 && !solver->compiled->floating)
        {
            solver->loss = seen;
            break;
        }
        if (explicable < 0)
            explicable = bg_explicable_loss(solver);
        if (is_hopeless(solver, assumed, explicable, goal))
            status =
                bg_diagnose_loss(solver, &start, assumed, explicable, goal);

        /* A capped response says little, so the next try is half as much
           again. There is a stop at the usual limit, to decide whether to go
           on. */
        assumed =
            FLINT_MIN(seen > assumed + 12 ? seen + seen / 2 : seen,
                      goal + USUAL_LOSS +
                          (assumed < goal + USUAL_LOSS ? 0 : explicable));
    }
    bg_mesh_clear(&start);
    return status;
}

static void
step_aside(bg_solver *solver, int side)
{
    const slong size = bg_solver_scale(solver, BG_ITERATE).value;
    bg_series line;

    bg_series_init(&line);
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_mesh_piece *piece = solver->mesh.pieces + i;

        bg_piece_tilted_line(&line, piece);
        line.exponent += (size == BG_NOTHING ? 0 : size) - ASIDE_BITS;
        if (side == 0)
            fmpz_poly_neg(line.entries, line.entries);
        bg_series_add(piece->of + BG_ITERATE, &line, BG_NOTHING);
    }
    bg_series_clear(&line);
}

bg_status
bg_probe_beside_kinks(bg_solver *solver, slong goal)
{
    const slong loss = solver->loss;
    uint32_t uses = 0;
    bg_mesh found = {NULL, 0, 0};
    bool singular = false;

    for (slong i = 0; i < solver->problem->segment_count; i++)
        uses |= solver->compiled->segments[i].equation.uses |
                solver->compiled->segments[i].junction.values.uses;
    if (solver->problem->linear || (uses & (BG_USES_KINK | BG_USES_JUMP)) == 0)
        return BG_OK;
    bg_mesh_set(&found, &solver->mesh);
    for (int side = 0; side < 2 && !singular; side++)
    {
        bg_mesh_set(&solver->mesh, &found);
        step_aside(solver, side);
        solver->effort_limit = solver->effort + ASIDE_EFFORT;

        const bg_status status = bg_probe(solver, goal);

        singular = status == BG_NOT_UNIQUE ||
                   (status == BG_OK && solver->loss > loss + ASIDE_LOSS);
    }
    bg_mesh_clear(&found);
    if (!singular)
        return bg_checkpoint(solver->context, NULL, 0);
    return bg_fail(solver->context, BG_NO_CONVERGENCE,
                   "the digits cannot be vouched for: the solution found lies "
                   "along a kink of the equation, on one side of which the "
                   "linearisation is singular, so it may not be isolated");
}
