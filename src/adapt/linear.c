#include "adapt/linear.h"

#include "adapt/refine.h"
#include "base/parallel.h"

enum
{
    /* A piece counts as stiff from this size of width times rate on. */
    STIFF = 4,

    SEEDED_BITS = 3 * BG_DOUBLE_BITS,
    ALIKE_BITS = 8
};

typedef struct
{
    const bg_solver *solver;
    const bg_sampling *sampling;
    bg_function into;
    slong end_prec;
    bg_fault *faults; /* one per piece */
} sweep;

typedef struct
{
    const sweep *sweep;
    bg_mesh_piece *piece;
    const bg_series *load;
    bool solved[3];
} piece_solve;

/* The coefficient of u'' times a quadratic that has no symmetry, so that no
   resonant mode is likely to be orthogonal to it. */
static void
probe_load(bg_series *load, const bg_mesh_piece *piece,
           const bg_geometry *geometry)
{
    bg_series line;

    bg_series_init(&line);
    bg_piece_tilted_line(&line, piece);
    bg_series_mul(load, &line, &piece->linear->local.a, 1);
    bg_series_mul(load, &line, load, 1);

    /* The half-width over the length, but for a factor common to a segment. */
    load->exponent += 2 * (piece->width - geometry->length - 1);
    bg_series_clear(&line);
}

/* Whether two homogeneous solutions, of size about 1, are nearly the same. */
static bool
are_alike(const bg_series *a, const bg_series *b)
{
    bg_series difference;

    bg_series_init(&difference);
    bg_series_round(&difference, a, -2 * ALIKE_BITS);
    fmpz_poly_neg(difference.entries, difference.entries);
    bg_series_add(&difference, b, -2 * ALIKE_BITS);

    const bool alike = bg_series_size(&difference) < -ALIKE_BITS;

    bg_series_clear(&difference);
    return alike;
}

/* The last step's solution already has half the bits, if the operator has
   hardly changed. It must resemble the new one, or else the two seeds might
   end up as the same solution. */
static bool
solve_homogeneous(const bg_solver *solver, bg_mesh_piece *piece, int which)
{
    bg_linearised *linear = piece->linear;
    const slong fine = solver->geometry.length - piece->width;
    bg_series *series = linear->parts + which;
    bg_series *seed = piece->of + BG_SEED + which;

    if (!bg_ultraspherical_homogeneous(series, &linear->local, which, fine))
        return false;
    if (linear->bits > SEEDED_BITS && are_alike(seed, series) &&
        bg_ultraspherical_polish(seed, &linear->local, linear->bits, fine,
                                 BG_DOUBLE_BITS, solver->context))
        bg_series_swap(series, seed);
    else if (linear->bits > BG_DOUBLE_BITS &&
             !bg_ultraspherical_polish(series, &linear->local, linear->bits,
                                       fine, 0, solver->context))
        return false;
    if (linear->bits > SEEDED_BITS / 2)
        bg_series_set(seed, series);
    return true;
}

/* The particular solution takes longest, so it comes first. */
static void
solve_part(void *data, slong index)
{
    piece_solve *work = data;
    const bg_solver *solver = work->sweep->solver;
    bg_linearised *linear = work->piece->linear;
    const int part = 2 - (int) index;

    work->solved[part] =
        part == 2 ? bg_ultraspherical_particular(linear->parts + 2,
                                                 &linear->local, work->load,
                                                 linear->bits, solver->context)
                  : solve_homogeneous(solver, work->piece, part);
    bg_piece_ends(linear->ends[part], work->piece, linear->parts + part,
                  &solver->geometry, work->sweep->end_prec);
}

/* Solves for the particular part, and if `all` for the homogeneous ones. */
static bg_fault
solve_parts(const sweep *work, bg_mesh_piece *piece, const bg_series *load,
            bool all)
{
    piece_solve solve = {work, piece, load, {true, true, true}};

    bg_parallel(
        solve_part, &solve, all ? 3 : 1,
        bg_solver_spreads(work->solver, piece->degree, piece->linear->bits));
    piece->linear->loaded = work->into;
    return solve.solved[0] && solve.solved[1] && solve.solved[2] ? BG_SOUND
                                                                 : BG_TOO_WIDE;
}

/* c -= shift * half^2 * a */
static void
apply_shift(bg_series *terms, const sweep *work, const bg_mesh_piece *piece)
{
    const slong bits = work->sampling->bits + 16;
    arb_t factor;

    arb_init(factor);
    bg_piece_half(factor, piece, &work->solver->geometry);
    arb_sqr(factor, factor, bits);
    arb_mul(factor, factor, work->solver->shift, bits);
    arb_neg(factor, factor);
    bg_series_addmul(terms + BG_TERM_C, terms + BG_TERM_A, factor,
                     bg_series_size(terms + BG_TERM_A) + bg_ball_size(factor) -
                         bits);
    arb_clear(factor);
}

static bg_fault
linearise(const sweep *work, bg_mesh_piece *piece)
{
    bg_linearised *linear = bg_linearised_new();
    bg_series terms[BG_TERM_COUNT];

    piece->linear = linear;
    linear->bits = work->sampling->bits;
    linear->accuracy = work->sampling->accuracy;
    for (int i = 0; i < BG_TERM_COUNT; i++)
        bg_series_init(terms + i);

    bg_fault fault = bg_sample(terms, BG_TERM_COUNT, &linear->sign,
                               work->solver, piece, work->sampling);

    if (fault == BG_SOUND)
    {
        const slong lead = bg_series_size(terms + BG_TERM_A);
        const slong drift = bg_series_size(terms + BG_TERM_B) - lead;
        const slong reaction = bg_series_size(terms + BG_TERM_C) - lead;

        linear->stiffness = FLINT_MAX(drift, reaction / 2);
        if (!arb_is_zero(work->solver->shift))
            apply_shift(terms, work, piece);
        bg_series_swap(&linear->residual, terms + BG_TERM_R);
        if (!bg_ultraspherical_factor(&linear->local, terms + BG_TERM_A,
                                      piece->degree))
            fault = BG_TOO_WIDE;
    }
    for (int i = 0; i < BG_TERM_COUNT; i++)
        bg_series_clear(terms + i);
    return fault;
}

static void
solve_piece(void *data, slong index)
{
    const sweep *work = data;
    bg_mesh_piece *piece = work->solver->mesh.pieces + index;
    const bool fresh = piece->linear == NULL;
    bg_fault fault = BG_SOUND;

    if (fresh)
        fault = bg_interrupted(work->solver->context) ? BG_TOO_WIDE
                                                      : linearise(work, piece);
    if (fault == BG_SOUND && piece->linear->loaded != work->into)
    {
        bg_series load;

        bg_series_init(&load);
        if (work->into == BG_PROBE)
            probe_load(&load, piece, &work->solver->geometry);
        fault = solve_parts(
            work, piece,
            work->into == BG_PROBE ? &load : &piece->linear->residual, fresh);
        bg_series_clear(&load);
    }
    work->faults[index] = fault;
    if (fault != BG_SOUND)
        bg_piece_outdate(piece);
}

static void
solve_piece_again(void *data, slong index)
{
    const sweep *work = data;
    bg_mesh_piece *piece = work->solver->mesh.pieces + index;
    bg_series residual;
    int sign = 0;

    bg_series_init(&residual);

    bg_fault fault =
        bg_sample(&residual, 1, &sign, work->solver, piece, work->sampling);

    if (fault == BG_SOUND || fault == BG_TOO_WIDE)
        fault = sign != piece->linear->sign
                    ? BG_DEGENERATE
                    : solve_parts(work, piece, &residual, false);
    work->faults[index] = fault;
    bg_series_clear(&residual);
}

/* Readies grids and geometry for the pieces that will be sampled, and counts
   their points. */
static slong
prepare(bg_solver *solver, const bg_sampling *sampling)
{
    slong points = 0;

    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_mesh_piece *piece = solver->mesh.pieces + i;

        if (sampling->at == BG_ITERATE && piece->linear != NULL)
        {
            if (piece->linear->bits >= sampling->bits &&
                piece->linear->accuracy >= sampling->accuracy)
                continue;
            bg_piece_outdate(piece);
        }

        const slong prec = bg_sample_precision(piece, sampling);

        bg_solver_prepare_grid(solver, piece->points, prec);
        bg_geometry_sharpen(&solver->geometry, prec + piece->span.depth + 64);
        points += piece->points;
    }
    return points;
}

static bg_status
report(bg_solver *solver, const bg_mesh_piece *piece, bg_fault fault)
{
    static const char *const causes[] = {
        [BG_UNDEFINED] = "the equation is not real and finite near ",
        [BG_DEGENERATE] = "the second derivative drops out of the equation "
                          "near ",
        [BG_TOO_WIDE] = "the equation is too ill conditioned near "};
    const bg_status status =
        solver->problem->linear ? BG_BAD_INPUT : BG_NO_CONVERGENCE;
    arb_t x;

    arb_init(x);
    bg_piece_centre(x, piece, &solver->geometry);
    bg_fail_at(solver->context, status, &solver->geometry, causes[fault], x,
               "");
    arb_clear(x);
    return status;
}

/* Runs a task on every piece. If `split` is not NULL, it says whether pieces
 * that are too wide were split; otherwise they are a failure. */
static bg_status
run_sweep(bg_solver *solver, bg_task task, bg_function into,
          const bg_sampling *sampling, bool *split)
{
    const slong count = solver->mesh.count;
    const slong prec = FLINT_MAX(sampling->accuracy, sampling->bits);

    /* A piece holds about a dozen series and two dozen rows of samples. */
    bg_status status =
        bg_require_memory(solver->context,
                          (double) bg_mesh_size(&solver->mesh) *
                              ((double) prec * (count == 1 ? 6 : 1.5) + 1000),
                          "this many digits of this solution");

    if (status != BG_OK)
        return status;

    const slong points = prepare(solver, sampling);
    sweep work = {solver, sampling, into,
                  bg_junctions_precision(solver, sampling->bits),
                  flint_calloc((size_t) count, sizeof(bg_fault))};
    bool *too_wide = flint_calloc((size_t) count, sizeof(bool));

    solver->effort += (points + 2 * count) * (work.end_prec + 100) / 200;
    bg_parallel(task, &work, count, bg_solver_spreads(solver, points, prec));
    status = bg_solver_checkpoint(solver);
    for (slong i = 0; status == BG_OK && i < count; i++)
        if (work.faults[i] == BG_TOO_WIDE && split != NULL)
            too_wide[i] = *split = true;
        else if (work.faults[i] != BG_SOUND)
            status = report(solver, solver->mesh.pieces + i, work.faults[i]);
    if (status == BG_OK && split != NULL && *split)
        status = bg_split_marked(solver, too_wide, sampling->accuracy);
    flint_free(too_wide);
    flint_free(work.faults);
    return status;
}

/* Gathers the pieces' stiffness, and sees that within a segment they agree on
   the sign of the coefficient of u''. */
static bg_status
gather(bg_solver *solver)
{
    double total = 1; /* of width times rate, for many mild pieces */

    solver->stiffness = 0;
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        const bg_mesh_piece *piece = solver->mesh.pieces + i;

        if (!bg_piece_at_end(piece, 0) &&
            piece->linear->sign != piece[-1].linear->sign)
            return report(solver, piece, BG_DEGENERATE);
        if (FLINT_ABS(piece->linear->stiffness) < STIFF)
            total += ldexp(1, (int) piece->linear->stiffness);
        if (piece->linear->stiffness >= STIFF &&
            bg_piece_singular_side(piece, &solver->geometry) < 0)
            solver->stiffness = FLINT_MAX(
                solver->stiffness, piece->linear->stiffness +
                                       solver->geometry.length - piece->width);
    }
    solver->stiffness = FLINT_MAX(solver->stiffness, ilogb(total));
    return BG_OK;
}

bg_status
bg_linear_solve(bg_solver *solver, bg_junctions *junctions, bg_function into,
                const bg_sampling *sampling)
{
    bg_status status = BG_OK;

    for (bool split = true; status == BG_OK && split;)
    {
        split = false;
        status = run_sweep(solver, solve_piece, into, sampling, &split);
    }
    if (status == BG_OK)
        status = gather(solver);
    if (status == BG_OK)
        status = bg_junctions_factor(junctions, solver, sampling);
    if (status == BG_OK)
        bg_junctions_solve(solver, into, junctions,
                           into == BG_PROBE ? NULL : junctions->defects);
    return status;
}

bg_status
bg_linear_simplified(bg_solver *solver, const bg_junctions *junctions,
                     const bg_sampling *sampling)
{
    arb_ptr defects = _arb_vec_init(2 * junctions->count);
    bg_status status =
        run_sweep(solver, solve_piece_again, BG_SIMPLIFIED, sampling, NULL);

    if (status == BG_OK)
        status = bg_junctions_evaluate(defects, NULL, solver, sampling);
    if (status == BG_OK)
        bg_junctions_solve(solver, BG_SIMPLIFIED, junctions, defects);
    _arb_vec_clear(defects, 2 * junctions->count);
    return status;
}

bg_status
bg_resolve(bg_solver *solver, bg_function which, slong wanted, slong known)
{
    bg_resolution resolution = {which, bg_solver_scale(solver, which), wanted,
                                known, false};
    bg_junctions junctions = {.count = 0};
    bool changed;
    bg_status status =
        known > 0 ? bg_refine(solver, &changed, &resolution) : BG_OK;
    const bg_sampling sampling = {
        BG_ITERATE, bg_solver_scale(solver, BG_ITERATE), wanted,
        bg_solve_bits(wanted, bg_mesh_degree(&solver->mesh))};

    for (changed = true; status == BG_OK && changed;)
    {
        status = bg_linear_solve(solver, &junctions, which, &sampling);
        resolution.scale = bg_solver_scale(solver, which);

        const slong guard = bg_guard_bits(bg_mesh_degree(&solver->mesh));

        resolution.known = resolution.wanted =
            FLINT_MIN(wanted, sampling.bits - guard);
        if (status == BG_OK)
            status = bg_refine(solver, &changed, &resolution);
    }
    bg_junctions_clear(&junctions);
    return status;
}
