/* Two things make a large loss without resonance: solutions that grow by a
   large factor across the interval, and numbers of very different sizes in the
   problem, as in pi + 1e-2000. A loss far beyond both is taken for resonance.
 */

#include "adapt/resonance.h"

#include "adapt/linear.h"
#include "expr/expansion.h"

enum
{
    SHIFT_BITS = 48,       /* between the two shifts that test consistency */
    MOST_LOSS = 34000,     /* 10000 digits */
    MOST_WORK = 100000000, /* in bits times unknowns: some seconds */
    MOST_EFFORT = 4000000, /* in sampled points: as long */
    RATE_TERMS = 24,
    RATE_POINTS = 5,
    UNBOUNDED = 1 << 30
};

bool
bg_loss_is_affordable(const bg_solver *solver, slong loss)
{
    return loss <= MOST_LOSS &&
           loss * bg_mesh_size(&solver->mesh) <= MOST_WORK;
}

static double
value_at(const bg_series *series, double angle, slong exponent)
{
    double terms[RATE_TERMS], sum = 0;

    bg_series_get_doubles(terms, RATE_TERMS, series, exponent);
    for (int k = 0; k < RATE_TERMS; k++)
        sum += terms[k] * cos(k * angle);
    return sum;
}

/* The integral over a piece of |Re r| for both roots of a r^2 + b r + c. */
static double
growth_in(const bg_ultraspherical *local)
{
    double sum = 0;
    bg_series slope;

    bg_series_init(&slope);
    bg_series_derivative(&slope, &local->a);
    for (int j = 0; j < RATE_POINTS; j++)
    {
        const double angle = acos((2.0 * j + 1) / RATE_POINTS - 1);
        const double a = value_at(&local->a, angle, local->size);
        const double b = value_at(&local->drift, angle, local->size) +
                         value_at(&slope, angle, local->size);
        const double c = value_at(&local->c, angle, local->size);

        sum += sqrt(b * b + fmax(-4 * a * c, 0)) / fabs(a);
    }
    bg_series_clear(&slope);
    return sum * 2 / RATE_POINTS;
}

/* In bits, with a quarter to spare for the coarse quadrature. */
static slong
growth(const bg_solver *solver)
{
    double sum = 0;

    for (slong i = 0; i < solver->mesh.count; i++)
        if (bg_piece_singular_side(solver->mesh.pieces + i,
                                   &solver->geometry) < 0)
            sum += growth_in(&solver->mesh.pieces[i].linear->local);
    return (slong) fmin(1.25 * sum / log(2), UNBOUNDED);
}

/* The detail of the nodes, at one generic state in the segment. */
static slong
spread_of(const bg_geometry *geometry, slong segment, const bg_node *nodes,
          slong count)
{
    const bg_graph *graph = &geometry->problem->graph;
    const bg_segment_geometry *part = geometry->segments + segment;
    bg_frame frame;
    bg_tape tape;

    bg_tape_init(&tape, graph, nodes, count);
    bg_frame_init(&frame, &tape, geometry->prec);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        arb_set_d(frame.variables + v, 0.618 / (v + 1));
    arb_mul(frame.variables, frame.variables, part->half, frame.prec);
    arb_add(frame.variables, frame.variables, part->centre, frame.prec);
    bg_frame_eval(&frame);

    const slong spread = bg_frame_detail(&frame);

    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    return spread;
}

/* The same over the whole problem, or over its homogeneous part alone. */
static slong
spread(const bg_geometry *geometry, bool homogeneous)
{
    bg_problem *problem = geometry->problem;
    slong most = 0;

    for (slong i = 0; i < problem->segment_count; i++)
    {
        const bg_segment *segment = problem->segments + i;
        const bg_node relations[] = {segment->residual, segment->flux,
                                     problem->conditions[0],
                                     problem->conditions[1]};
        bg_node nodes[2 + 4 * BG_VARIABLE_COUNT] = {segment->left,
                                                    segment->right};
        slong count = 2;

        for (int k = 0; k < 4; k++)
            for (int v = BG_U; v < BG_VARIABLE_COUNT; v++)
                nodes[count++] =
                    homogeneous
                        ? bg_graph_derivative(&problem->graph, relations[k], v)
                        : relations[k];

        const slong own = spread_of(geometry, i, nodes, count);

        most = FLINT_MAX(most, own);
    }
    return most;
}

slong
bg_explicable_loss(const bg_solver *solver)
{
    return growth(solver) + spread(&solver->geometry, true);
}

/* Raises degrees until the equation's own series are resolved. A solution that
   happens to be a polynomial would not ask for it. */
static bg_status
resolve_equation(bg_solver *solver, slong bits)
{
    const bg_sampling sampling = {
        BG_ITERATE, bg_solver_scale(solver, BG_ITERATE), bits, bits};
    bg_junctions junctions = {.count = 0};
    bg_status status = BG_OK;

    for (bool raised = true; status == BG_OK && raised;)
    {
        raised = false;
        status = bg_linear_solve(solver, &junctions, BG_CORRECTION, &sampling);
        for (slong i = 0; status == BG_OK && i < solver->mesh.count; i++)
        {
            bg_mesh_piece *piece = solver->mesh.pieces + i;
            const bg_ultraspherical *local = &piece->linear->local;
            const bg_series *terms[] = {&local->a, &local->drift, &local->c,
                                        &piece->linear->residual};
            bool resolved = true;

            for (int k = 0; k < 4; k++)
                resolved &=
                    bg_series_length_above(
                        terms[k],
                        FLINT_MAX(local->size, bg_series_size(terms[k])) -
                            bits + SHIFT_BITS) < piece->degree;
            if (!resolved && piece->degree < bits / 2 &&
                bg_piece_singular_side(piece, &solver->geometry) < 0)
            {
                bg_piece_set_degree(piece, 2 * piece->degree);
                raised = true;
            }
        }
    }
    bg_junctions_clear(&junctions);
    return status;
}

/* Shifted off resonance by 2^-bits, a problem whose data are inconsistent by
   more than that has a solution that grows as the shift shrinks. */
static bg_status
test_consistency(bool *consistent, bg_solver *solver, const bg_mesh *start,
                 slong bits)
{
    slong sizes[2] = {0, 0};

    bg_mesh_set(&solver->mesh, start);
    solver->effort_limit = solver->effort + MOST_EFFORT;

    bg_status status = resolve_equation(solver, bits + 4L * SHIFT_BITS);

    for (slong i = 0; status == BG_OK && i < 2; i++)
    {
        solver->detuning = bits + i * SHIFT_BITS;
        arb_one(solver->shift);
        arb_mul_2exp_si(solver->shift, solver->shift,
                        -2 * solver->geometry.length - solver->detuning);
        bg_mesh_outdate(&solver->mesh);
        status = bg_resolve(solver, BG_CORRECTION,
                            bits + 2L * SHIFT_BITS + 2 * solver->stiffness, 0);
        sizes[i] = bg_solver_scale(solver, BG_CORRECTION).value;
    }
    *consistent = sizes[1] < sizes[0] + SHIFT_BITS / 2;
    return status;
}

/* For a linear problem whose homogeneous part has a nonzero solution. */
static bg_status
count_solutions(bg_solver *solver, const bg_mesh *start, const char *cause,
                slong least_bits)
{
    const slong bits = least_bits + spread(&solver->geometry, false);
    bool consistent = false;
    const bg_status status =
        bg_loss_is_affordable(solver, bits)
            ? test_consistency(&consistent, solver, start, bits)
            : BG_LIMIT;

    if (bg_interrupted(solver->context))
        return bg_checkpoint(solver->context, NULL, 0);
    if (status != BG_OK)
        return bg_fail(solver->context, BG_NOT_UNIQUE,
                       "no unique solution (%s); the precision ran out before "
                       "it could be told whether there is a solution at all",
                       cause);
    if (!consistent)
        return bg_fail(solver->context, BG_NOT_UNIQUE,
                       "no unique solution (%s); the data look inconsistent, "
                       "so there is none",
                       cause);
    return bg_fail(solver->context, BG_NOT_UNIQUE,
                   "no unique solution (%s); the data look consistent, to %ld "
                   "digits, so there are infinitely many, none isolated: one "
                   "more condition is needed",
                   cause, bg_digits_in_bits(bits));
}

bg_status
bg_diagnose_loss(bg_solver *solver, const bg_mesh *start, slong loss,
                 slong explicable, slong goal)
{
    const bool floating = solver->compiled->floating;
    const slong evidence = goal + BG_EVIDENCE + explicable;
    char cause[160] = "adding a constant to a solution gives another";

    if (!floating && loss < evidence)
        return bg_fail(solver->context, BG_LIMIT,
                       "the precision ran out: the problem loses more than "
                       "%ld digits to conditioning, and following that "
                       "further is beyond the limit of work",
                       bg_digits_in_bits(loss));
    if (!floating)
        (void) snprintf(cause, sizeof cause,
                        "resonance: to %ld digits, the homogeneous problem "
                        "has a nonzero solution",
                        bg_digits_in_bits(loss));
    if (solver->problem->linear)
        return count_solutions(solver, start, cause, evidence);
    if (floating)
        return bg_fail(solver->context, BG_NOT_UNIQUE,
                       "no unique solution: the one found is not isolated, "
                       "since %s",
                       cause);
    return bg_fail(solver->context, BG_NOT_UNIQUE,
                   "a solution was found, but its digits cannot be vouched "
                   "for: the linearisation about it is singular to %ld "
                   "digits, as it is at a branch point, at a fold or in a "
                   "family of solutions",
                   bg_digits_in_bits(loss));
}
