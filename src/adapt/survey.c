#include "adapt/survey.h"

#include "adapt/ends.h"
#include "adapt/features.h"
#include "base/limits.h"

enum
{
    DEEPEST = 1100,
    END_PREC = 1200,

    /* Constants of up to this many bits magnify nothing that matters. */
    ORDINARY_DETAIL = 48
};

/* Places in a piece, as t; the last one avoids all round numbers. */
static const double LEFT = -1, RIGHT = 1, ASKEW = 0.2360679774997897;

typedef struct
{
    bg_solver *solver;
    bool along_iterate;
    slong accuracy;
    bg_mesh result;

    /* Of the segment in hand, by position on its tape. */
    const bg_tape *tape;
    slong detail;        /* the bits of its finest constant */
    slong magnification; /* the bits by which they may raise a faint feature */
    bg_frame frame;
    bg_range *variables, *ranges, *profile;
    mag_ptr scales;
    bool *critical[2], *needed;
    slong end_depths[2]; /* that pieces must have at its ends */
    bool pinned[2];      /* a condition holds u at a singular value there */
    bool chasing;        /* whether poles in u count, in the piece in hand */
} surveyor;

/* The range of a series, or of its derivative in x, over a piece. */
static void
bound_series(bg_range *range, const bg_series *series, const arb_t divisor,
             slong prec)
{
    arb_t ball;
    fmpz_t sum;

    arb_init(ball);
    fmpz_init(sum);
    for (slong k = 1; k < series->entries->length; k++)
        (fmpz_sgn(series->entries->coeffs + k) < 0 ? fmpz_sub : fmpz_add)(
            sum, sum, series->entries->coeffs + k);
    if (series->entries->length > 0)
        arb_set_fmpz(ball, series->entries->coeffs);
    mag_set_fmpz(arb_radref(ball), sum);
    arb_mul_2exp_si(ball, ball, series->exponent);
    if (divisor != NULL)
        arb_div(ball, ball, divisor, prec);
    bg_range_set_ball(range, ball, prec);
    arb_clear(ball);
    fmpz_clear(sum);
}

/* Evaluates the tape for t from `from` to `to`, and the iterate anywhere. */
static void
evaluate(surveyor *work, const bg_mesh_piece *piece, double from, double to,
         slong prec)
{
    bg_geometry *geometry = &work->solver->geometry;
    arb_ptr balls = _arb_vec_init(3), half = balls + 1, x = balls + 2;

    bg_geometry_sharpen(geometry, prec);
    bg_piece_centre(balls, piece, geometry);
    bg_piece_half(half, piece, geometry);
    prec += FLINT_MAX(bg_ball_size(balls) - geometry->length, 0);
    if (prec > work->frame.prec || 4 * prec < work->frame.prec)
    {
        bg_frame_clear(&work->frame);
        bg_frame_init(&work->frame, work->tape, prec + prec / 4);
    }
    for (int side = 0; side < 2; side++)
    {
        bg_range *range = work->variables + BG_X;

        arb_set_d(x, side ? to : from);
        arb_mul(x, x, half, ARF_PREC_EXACT);
        arb_add(x, x, balls, ARF_PREC_EXACT);
        (side ? arb_get_ubound_arf
              : arb_get_lbound_arf)(side ? range->high : range->low, x, prec);
    }
    if (work->along_iterate)
    {
        bg_series slope;

        bg_series_init(&slope);
        bg_series_derivative(&slope, piece->of + BG_ITERATE);
        bound_series(work->variables + BG_U, piece->of + BG_ITERATE, NULL,
                     prec);
        bound_series(work->variables + BG_DU, &slope, half, prec);
        bg_series_clear(&slope);
    }
    bg_ranges_eval(work->ranges, &work->frame, work->variables);
    _arb_vec_clear(balls, 3);
}

static slong
precision_for(const surveyor *work, const bg_mesh_piece *piece)
{
    return 96 + 2 * piece->span.depth + work->magnification;
}

/* Whether this pass answers for the node. Where u nears a singular value of a
   function, its coefficients show it, unless a small constant hides a pole. */
static bool
is_watched(const surveyor *work, slong position)
{
    const bg_feature feature = bg_feature_of(work->tape, position);
    const bool unknown =
        bg_graph_uses(work->tape->graph, work->tape->nodes[feature.argument],
                      BG_USES_UNKNOWN);

    if (feature.shape == BG_PLAIN || unknown != work->along_iterate)
        return false;
    return !unknown ||
           (bg_range_is_known(work->ranges + feature.argument) &&
            (feature.shape == BG_GROWTH || feature.shape == BG_SIGMOID ||
             feature.shape == BG_KINK || feature.shape == BG_JUMP ||
             (work->chasing && bg_feature_has_pole(work->tape, position))));
}

static bool
is_flat(surveyor *work, slong position)
{
    const bg_shape shape = bg_feature_of(work->tape, position).shape;
    mag_t width;

    if (shape == BG_PLAIN)
        return false;
    mag_init(width);
    bg_feature_profile(work->profile, work->tape, position, work->ranges);
    bg_range_width(width, work->profile);

    /* What a kink does to u' shrinks with the square of its reach. */
    mag_mul_2exp_si(width, width,
                    (work->accuracy + work->magnification) /
                        (shape == BG_KINK ? 2 : 1));

    const bool flat = mag_cmp(width, work->scales + position) <= 0;

    mag_clear(width);
    return flat;
}

/* Whether no node that matters is wild in the ranges last evaluated. `excused`
   may be NULL. */
static bool
is_tame(surveyor *work, const bool *excused)
{
    const bg_tape *tape = work->tape;

    memset(work->needed, 0, (size_t) tape->length * sizeof(bool));
    for (slong i = 0; i < tape->output_count; i++)
        work->needed[tape->outputs[i]] = true;
    for (slong i = tape->length - 1; i >= 0; i--)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];

        if (!work->needed[i] || (entry->uses & BG_USES_VARIABLES) == 0 ||
            entry->op == BG_OP_VARIABLE)
            continue;

        const bool flat = is_flat(work, i);

        if (!flat && is_watched(work, i) && (excused == NULL || !excused[i]) &&
            !bg_feature_is_tame(tape, i, work->ranges))
            return false;
        for (int k = 0; k < 3 && entry->argument[k] != BG_NO_NODE; k++)
            if (!flat || (entry->op == BG_OP_DIV && k == 0))
                work->needed[tape->arguments[i][k]] = true;
    }
    return true;
}

/* Marks the nodes that are wild at a single point. Returns whether any is. */
static bool
mark_critical(bool *critical, surveyor *work, const bg_mesh_piece *piece,
              double t, slong prec)
{
    bool any = false;

    evaluate(work, piece, t, t, prec);
    for (slong i = 0; i < work->tape->length; i++)
    {
        critical[i] = is_watched(work, i) &&
                      !bg_feature_is_tame(work->tape, i, work->ranges);
        any = any || critical[i];
    }
    return any;
}

/* The same, but not fooled by cancellation. */
static bool
is_critical(bool *critical, surveyor *work, const bg_mesh_piece *piece,
            double t)
{
    const slong prec = precision_for(work, piece);

    return mark_critical(critical, work, piece, t, prec) &&
           mark_critical(critical, work, piece, t, prec + END_PREC);
}

static bg_status
refuse(surveyor *work, const char *before, const char *after)
{
    arb_t x;

    arb_init(x);
    arb_set_arf(x, work->variables[BG_X].low);
    bg_fail_at(work->solver->context, BG_BAD_INPUT, &work->solver->geometry,
               before, x, after);
    arb_clear(x);
    return BG_BAD_INPUT;
}

/* Whether a pole in u could be too faint for samples. */
static bool
may_hide_poles(const surveyor *work)
{
    return !work->solver->problem->linear && 2 * work->detail > work->accuracy;
}

static bg_status
inspect(bool *tame, surveyor *work, const bg_mesh_piece *piece)
{
    const int side = bg_piece_singular_side(piece, &work->solver->geometry);

    if (work->result.count > BG_MAX_PIECES)
        return bg_fail(work->solver->context, BG_LIMIT,
                       "the coefficients vary too fast: following them needs "
                       "more than %ld pieces",
                       BG_MAX_PIECES);
    evaluate(work, piece, LEFT, RIGHT, precision_for(work, piece));
    *tame = true;
    work->chasing =
        may_hide_poles(work) && piece->span.depth < 2 * work->detail;
    for (int end = 0; end < 2; end++)
        if (bg_piece_at_end(piece, end))
        {
            *tame = *tame && piece->span.depth >= work->end_depths[end];
            work->chasing = work->chasing && !work->pinned[end];
        }
    *tame = *tame && is_tame(work, side < 0 ? NULL : work->critical[side]);

    /* A pole that is still there at the end of the chase is on the solution.
     */
    if (!*tame && work->along_iterate && work->chasing && side < 0 &&
        piece->span.depth + 1 == 2 * work->detail)
    {
        work->chasing = false;
        if (is_tame(work, NULL))
        {
            refuse(work,
                   "the digits cannot be vouched for: the function found runs "
                   "into a pole of the equation at ",
                   "");
            return BG_NO_CONVERGENCE;
        }
    }
    if (*tame || work->along_iterate)
        *tame = *tame || piece->span.depth > DEEPEST + work->accuracy;
    else if (piece->span.depth >
             DEEPEST + work->magnification +
                 FLINT_MAX(work->end_depths[0], work->end_depths[1]))
        return refuse(
            work, "the equation is singular at ",
            ": a coefficient is not finite or not smooth there, or the second "
            "derivative drops out. Singularities inside the interval are not "
            "supported; if this one is removable or integrable, name it in "
            "`breaks`");
    else if (is_critical(work->needed, work, piece, ASKEW))
        return refuse(work, "a coefficient is not real and finite at ", "");
    return bg_checkpoint(work->solver->context, "surveying", -1);
}

/* Moves the piece to the result, in as many parts as it needs. `pending` is a
   stack with the leftmost piece on top. */
static bg_status
survey_piece(surveyor *work, const bg_mesh_piece *first)
{
    bg_mesh pending = {NULL, 0, 0};
    bg_status status = BG_OK;

    bg_mesh_append(&pending, first);
    while (status == BG_OK && pending.count > 0)
    {
        bg_mesh_piece *top = pending.pieces + pending.count - 1, piece = *top;
        bool tame = false;

        status = inspect(&tame, work, top);
        if (status != BG_OK)
            break;
        pending.count--;
        if (tame)
        {
            if (!work->along_iterate)
                piece.least_depth = piece.span.depth;
            bg_mesh_append(&work->result, &piece);
            continue;
        }
        for (int side = 1; side >= 0; side--)
        {
            bg_mesh_piece part;

            bg_piece_halve(&part, &piece, side);
            bg_mesh_append(&pending, &part);
        }
        bg_piece_release(&piece);
    }
    bg_mesh_clear(&pending);
    return status;
}

/* Raises each node's entry in `largest` to its profile's largest value. */
static void
record_largest(mag_ptr largest, surveyor *work, bool known_only)
{
    mag_t value;

    mag_init(value);
    for (slong i = 0; i < work->tape->length; i++)
        if (bg_feature_of(work->tape, i).shape != BG_PLAIN)
        {
            bg_feature_profile(work->profile, work->tape, i, work->ranges);
            bg_range_largest(value, work->profile);
            if (!known_only || mag_is_finite(value))
                mag_max(largest + i, largest + i, value);
        }
    mag_clear(value);
}

/* A bound over the whole segment may be far too large, so a node's scale is
   taken above 1 only as far as values at the pieces' ends bear it out. */
static void
find_scales(surveyor *work, const bg_mesh_piece *pieces, slong count)
{
    const slong length = work->tape->length;
    mag_ptr seen = _mag_vec_init(length);

    for (slong i = 0; i < length; i++)
        mag_one(seen + i);
    for (const bg_mesh_piece *piece = pieces; piece < pieces + count; piece++)
    {
        evaluate(work, piece, LEFT, RIGHT, precision_for(work, piece));
        record_largest(work->scales, work, false);
        for (int side = 0; side < 2 && !work->along_iterate; side++)
        {
            const double t = side ? RIGHT : LEFT;

            evaluate(work, piece, t, t, precision_for(work, piece));
            record_largest(seen, work, true);
        }
    }
    for (slong i = 0; i < length; i++)
        mag_min(work->scales + i, work->scales + i, seen + i);
    _mag_vec_clear(seen, length);
}

/* In the first pass, `piece` is the whole segment. */
static void
examine_end(surveyor *work, const bg_mesh_piece *piece, int side)
{
    bg_geometry *geometry = &work->solver->geometry;
    const slong segment = piece->span.segment;
    bg_segment_geometry *own = geometry->segments + segment;
    bg_singularity *end = own->ends + side;
    const bool outer =
        segment == side * (geometry->problem->segment_count - 1);

    if (!work->along_iterate)
        own->singular[side] = is_critical(work->critical[side], work, piece,
                                          side ? RIGHT : LEFT);
    if ((own->singular[side] && !work->along_iterate) ||
        (outer && may_hide_poles(work)))
        *end = bg_singularity_at(geometry->problem, segment, side);
    work->pinned[side] = end->kind != BG_ORDINARY;
    work->end_depths[side] =
        !work->along_iterate && (own->singular[side] || work->pinned[side])
            ? bg_end_depth(work->solver->context, end)
            : 0;
}

/* Takes over the pieces of one segment. */
static bg_status
survey_segment(surveyor *work, bg_mesh_piece *pieces, slong count,
               bg_status status)
{
    const bg_tape *features =
        &work->solver->compiled->segments[pieces->span.segment].features;
    const slong length = features->length;
    bool *flags = flint_calloc(3 * (size_t) length, sizeof(bool));

    work->tape = features;
    work->detail = FLINT_MIN(bg_tape_detail(work->tape), BG_FINEST_DETAIL);
    work->magnification = work->detail > ORDINARY_DETAIL ? work->detail : 0;
    work->ranges = bg_ranges_new(length);
    work->scales = _mag_vec_init(length);
    work->critical[0] = flags;
    work->critical[1] = flags + length;
    work->needed = flags + 2 * length;
    bg_frame_init(&work->frame, work->tape, precision_for(work, pieces));
    for (int side = 0; side < 2; side++)
        examine_end(work, pieces, side);
    find_scales(work, pieces, count);
    for (slong i = 0; i < count; i++)
        if (status == BG_OK)
            status = survey_piece(work, pieces + i);
        else
            bg_piece_release(pieces + i);
    bg_frame_clear(&work->frame);
    bg_ranges_free(work->ranges, length);
    _mag_vec_clear(work->scales, length);
    flint_free(flags);
    return status;
}

static bg_status
survey(bg_solver *solver, bool along_iterate, slong accuracy)
{
    bg_mesh *mesh = &solver->mesh;
    surveyor work = {.solver = solver,
                     .along_iterate = along_iterate,
                     .accuracy = accuracy,
                     .variables = bg_ranges_new(BG_VARIABLE_COUNT),
                     .profile = bg_ranges_new(1)};
    bg_status status = BG_OK;

    for (slong first = 0, end = 0; first < mesh->count; first = end)
    {
        while (end < mesh->count && mesh->pieces[end].span.segment ==
                                        mesh->pieces[first].span.segment)
            end++;
        status =
            survey_segment(&work, mesh->pieces + first, end - first, status);
    }
    flint_free(mesh->pieces);
    *mesh = work.result;
    bg_ranges_free(work.variables, BG_VARIABLE_COUNT);
    bg_ranges_free(work.profile, 1);
    return status;
}

bg_status
bg_survey_coefficients(bg_solver *solver, slong accuracy)
{
    return survey(solver, false, accuracy);
}

bg_status
bg_survey_iterate(bg_solver *solver)
{
    const bg_status status = bg_check_open_ends(solver);

    return status == BG_OK ? survey(solver, true, solver->known.accuracy)
                           : status;
}
