#include "adapt/linear.h"

#include "adapt/refine.h"
#include "base/parallel.h"

enum
{
    /* A cell counts as stiff from this size of width times rate on. */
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
    bg_fault *faults; /* one per cell */
} sweep;

typedef struct
{
    const sweep *sweep;
    bg_cell *cell;
    const bg_series *load;
    bool solved[3];
} cell_solve;

/* The coefficient of u'' times a quadratic that has no symmetry, so that no
   resonant mode is likely to be orthogonal to it. */
static void
probe_load(bg_series *load, const bg_cell *cell, const bg_formulas *formulas)
{
    bg_series line;

    bg_series_init(&line);
    bg_cell_tilted_line(&line, cell);
    bg_series_mul(load, &line, &cell->linear->local.a, 1);
    bg_series_mul(load, &line, load, 1);

    /* The half-width over the length, but for a factor common to a segment. */
    load->exponent += 2 * (cell->width - formulas->length - 1);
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
solve_homogeneous(const bg_solver *solver, bg_cell *cell, int which)
{
    bg_linearised *linear = cell->linear;
    const slong fine = solver->formulas.length - cell->width;
    bg_series *series = linear->parts + which;
    bg_series *seed = cell->of + BG_SEED + which;

    if (!bg_local_homogeneous(series, &linear->local, which, fine))
        return false;
    if (linear->bits > SEEDED_BITS && are_alike(seed, series) &&
        bg_local_polish(seed, &linear->local, linear->bits, fine,
                        BG_DOUBLE_BITS, solver->context))
        bg_series_swap(series, seed);
    else if (linear->bits > BG_DOUBLE_BITS &&
             !bg_local_polish(series, &linear->local, linear->bits, fine, 0,
                              solver->context))
        return false;
    if (linear->bits > SEEDED_BITS / 2)
        bg_series_set(seed, series);
    return true;
}

/* The particular solution takes longest, so it comes first. */
static void
solve_part(void *data, slong index)
{
    cell_solve *work = data;
    const bg_solver *solver = work->sweep->solver;
    bg_linearised *linear = work->cell->linear;
    const int part = 2 - (int) index;

    work->solved[part] =
        part == 2
            ? bg_local_particular(linear->parts + 2, &linear->local,
                                  work->load, linear->bits, solver->context)
            : solve_homogeneous(solver, work->cell, part);
    bg_cell_ends(linear->ends[part], work->cell, linear->parts + part,
                 &solver->formulas, work->sweep->end_prec);
}

/* Solves for the particular part, and if `all` for the homogeneous ones. */
static bg_fault
solve_parts(const sweep *work, bg_cell *cell, const bg_series *load, bool all)
{
    cell_solve solve = {work, cell, load, {true, true, true}};

    bg_parallel(
        solve_part, &solve, all ? 3 : 1,
        bg_solver_spreads(work->solver, cell->degree, cell->linear->bits));
    cell->linear->loaded = work->into;
    return solve.solved[0] && solve.solved[1] && solve.solved[2] ? BG_SOUND
                                                                 : BG_STRAINED;
}

/* c -= shift * half^2 * a */
static void
apply_shift(bg_series *terms, const sweep *work, const bg_cell *cell)
{
    const slong bits = work->sampling->bits + 16;
    arb_t factor;

    arb_init(factor);
    bg_cell_half(factor, cell, &work->solver->formulas);
    arb_sqr(factor, factor, bits);
    arb_mul(factor, factor, work->solver->shift, bits);
    arb_neg(factor, factor);
    bg_series_addmul(terms + BG_TERM_C, terms + BG_TERM_A, factor,
                     bg_series_size(terms + BG_TERM_A) + bg_ball_size(factor) -
                         bits);
    arb_clear(factor);
}

static bg_fault
linearise(const sweep *work, bg_cell *cell)
{
    bg_linearised *linear = bg_linearised_new();
    bg_series terms[BG_TERM_COUNT];

    cell->linear = linear;
    linear->bits = work->sampling->bits;
    linear->accuracy = work->sampling->accuracy;
    for (int i = 0; i < BG_TERM_COUNT; i++)
        bg_series_init(terms + i);

    bg_fault fault = bg_sample(terms, BG_TERM_COUNT, &linear->sign,
                               work->solver, cell, work->sampling);

    if (fault == BG_SOUND)
    {
        const slong lead = bg_series_size(terms + BG_TERM_A);
        const slong drift = bg_series_size(terms + BG_TERM_B) - lead;
        const slong reaction = bg_series_size(terms + BG_TERM_C) - lead;

        linear->stiffness = FLINT_MAX(drift, reaction / 2);
        if (!arb_is_zero(work->solver->shift))
            apply_shift(terms, work, cell);
        bg_series_swap(&linear->residual, terms + BG_TERM_R);
        if (!bg_local_factor(&linear->local, terms + BG_TERM_A, cell->degree))
            fault = BG_STRAINED;
    }
    for (int i = 0; i < BG_TERM_COUNT; i++)
        bg_series_clear(terms + i);
    return fault;
}

static void
solve_cell(void *data, slong index)
{
    const sweep *work = data;
    bg_cell *cell = work->solver->mesh.cells + index;
    const bool fresh = cell->linear == NULL;
    bg_fault fault = BG_SOUND;

    if (fresh)
        fault = bg_interrupted(work->solver->context) ? BG_STRAINED
                                                      : linearise(work, cell);
    if (fault == BG_SOUND && cell->linear->loaded != work->into)
    {
        bg_series load;

        bg_series_init(&load);
        if (work->into == BG_PROBE)
            probe_load(&load, cell, &work->solver->formulas);
        fault = solve_parts(
            work, cell,
            work->into == BG_PROBE ? &load : &cell->linear->residual, fresh);
        bg_series_clear(&load);
    }
    work->faults[index] = fault;
    if (fault != BG_SOUND)
        bg_cell_outdate(cell);
}

static void
solve_cell_again(void *data, slong index)
{
    const sweep *work = data;
    bg_cell *cell = work->solver->mesh.cells + index;
    bg_series residual;
    int sign = 0;

    bg_series_init(&residual);

    bg_fault fault =
        bg_sample(&residual, 1, &sign, work->solver, cell, work->sampling);

    if (fault == BG_SOUND || fault == BG_STRAINED)
        fault = sign != cell->linear->sign
                    ? BG_DEGENERATE
                    : solve_parts(work, cell, &residual, false);
    work->faults[index] = fault;
    bg_series_clear(&residual);
}

/* Readies grids and geometry for the cells that will be sampled, and counts
   their points. */
static slong
prepare(bg_solver *solver, const bg_sampling *sampling)
{
    slong points = 0;

    for (slong i = 0; i < solver->mesh.count; i++)
    {
        bg_cell *cell = solver->mesh.cells + i;

        if (sampling->at == BG_ITERATE && cell->linear != NULL)
        {
            if (cell->linear->bits >= sampling->bits &&
                cell->linear->accuracy >= sampling->accuracy)
                continue;
            bg_cell_outdate(cell);
        }

        const slong prec = bg_sample_precision(cell, sampling);

        bg_solver_prepare_grid(solver, cell->points, prec);
        bg_formulas_sharpen(&solver->formulas, prec + cell->span.depth + 64);
        points += cell->points;
    }
    return points;
}

static bg_status
report(bg_solver *solver, const bg_cell *cell, bg_fault fault)
{
    static const char *const causes[] = {
        [BG_UNDEFINED] = "the equation is not real and finite near ",
        [BG_DEGENERATE] = "the second derivative drops out of the equation "
                          "near ",
        [BG_STRAINED] = "the equation is too ill conditioned near "};
    const bg_status status =
        solver->formulas.problem->linear ? BG_BAD_INPUT : BG_NO_CONVERGENCE;
    arb_t x;

    arb_init(x);
    bg_cell_centre(x, cell, &solver->formulas);
    bg_fail_at(solver->context, status, &solver->formulas, causes[fault], x,
               "");
    arb_clear(x);
    return status;
}

/* Runs a task on every cell. If `split` is not NULL, it says whether strained
   cells were split; otherwise they are a failure. */
static bg_status
run_sweep(bg_solver *solver, bg_task task, bg_function into,
          const bg_sampling *sampling, bool *split)
{
    const slong count = solver->mesh.count;
    const slong prec = FLINT_MAX(sampling->accuracy, sampling->bits);

    /* A cell holds about a dozen series and two dozen rows of samples. */
    bg_status status =
        bg_require_memory(solver->context,
                          (double) bg_mesh_size(&solver->mesh) *
                              ((double) prec * (count == 1 ? 6 : 1.5) + 1000),
                          "this many digits of this solution");

    if (status != BG_OK)
        return status;

    const slong points = prepare(solver, sampling);
    sweep work = {solver, sampling, into,
                  bg_joins_precision(solver, sampling->bits),
                  flint_calloc((size_t) count, sizeof(bg_fault))};
    bool *strained = flint_calloc((size_t) count, sizeof(bool));

    solver->effort += (points + 2 * count) * (work.end_prec + 100) / 200;
    bg_parallel(task, &work, count, bg_solver_spreads(solver, points, prec));
    status = bg_solver_checkpoint(solver);
    for (slong i = 0; status == BG_OK && i < count; i++)
        if (work.faults[i] == BG_STRAINED && split != NULL)
            strained[i] = *split = true;
        else if (work.faults[i] != BG_SOUND)
            status = report(solver, solver->mesh.cells + i, work.faults[i]);
    if (status == BG_OK && split != NULL && *split)
        status = bg_split_marked(solver, strained, sampling->accuracy);
    flint_free(strained);
    flint_free(work.faults);
    return status;
}

/* Gathers the cells' stiffness, and sees that within a segment they agree on
   the sign of the coefficient of u''. */
static bg_status
gather(bg_solver *solver)
{
    double total = 1; /* of width times rate, for many mild cells */

    solver->stiffness = 0;
    for (slong i = 0; i < solver->mesh.count; i++)
    {
        const bg_cell *cell = solver->mesh.cells + i;

        if (!bg_cell_at_end(cell, 0) &&
            cell->linear->sign != cell[-1].linear->sign)
            return report(solver, cell, BG_DEGENERATE);
        if (FLINT_ABS(cell->linear->stiffness) < STIFF)
            total += ldexp(1, (int) cell->linear->stiffness);
        if (cell->linear->stiffness >= STIFF &&
            bg_cell_singular_side(cell, &solver->formulas) < 0)
            solver->stiffness = FLINT_MAX(
                solver->stiffness, cell->linear->stiffness +
                                       solver->formulas.length - cell->width);
    }
    solver->stiffness = FLINT_MAX(solver->stiffness, ilogb(total));
    return BG_OK;
}

bg_status
bg_linear_solve(bg_solver *solver, bg_joins *joins, bg_function into,
                const bg_sampling *sampling)
{
    bg_status status = BG_OK;

    for (bool split = true; status == BG_OK && split;)
    {
        split = false;
        status = run_sweep(solver, solve_cell, into, sampling, &split);
    }
    if (status == BG_OK)
        status = gather(solver);
    if (status == BG_OK)
        status = bg_joins_factor(joins, solver, sampling);
    if (status == BG_OK)
        bg_joins_solve(solver, into, joins,
                       into == BG_PROBE ? NULL : joins->defects);
    return status;
}

bg_status
bg_linear_simplified(bg_solver *solver, const bg_joins *joins,
                     const bg_sampling *sampling)
{
    arb_ptr defects = _arb_vec_init(2 * joins->count);
    bg_status status =
        run_sweep(solver, solve_cell_again, BG_SIMPLIFIED, sampling, NULL);

    if (status == BG_OK)
        status = bg_joins_evaluate(defects, NULL, solver, sampling);
    if (status == BG_OK)
        bg_joins_solve(solver, BG_SIMPLIFIED, joins, defects);
    _arb_vec_clear(defects, 2 * joins->count);
    return status;
}

bg_status
bg_resolve(bg_solver *solver, bg_function which, slong wanted, slong known)
{
    bg_resolution resolution = {which, bg_solver_scale(solver, which), wanted,
                                known, false};
    bg_joins joins = {.count = 0};
    bool changed;
    bg_status status =
        known > 0 ? bg_refine(solver, &changed, &resolution) : BG_OK;
    const bg_sampling sampling = {
        BG_ITERATE, bg_solver_scale(solver, BG_ITERATE), wanted,
        bg_solve_bits(wanted, bg_mesh_degree(&solver->mesh))};

    for (changed = true; status == BG_OK && changed;)
    {
        status = bg_linear_solve(solver, &joins, which, &sampling);
        resolution.scale = bg_solver_scale(solver, which);

        const slong guard = bg_guard_bits(bg_mesh_degree(&solver->mesh));

        resolution.known = resolution.wanted =
            FLINT_MIN(wanted, sampling.bits - guard);
        if (status == BG_OK)
            status = bg_refine(solver, &changed, &resolution);
    }
    bg_joins_clear(&joins);
    return status;
}
