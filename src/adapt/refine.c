#include "adapt/refine.h"

enum
{
    TAIL = 4, /* last coefficients, which stand for those left out; two of each
                 parity */

    /* From this degree on, a slow decay is met by splitting. */
    SPLIT_DEGREE = 30,

    /* A piece that is resolved to fewer bits says nothing about its needs. */
    GROSS = 16
};

/* In bits per coefficient. Halving a piece about doubles such a rate. */
static const double SLOW_DECAY = 1.2;

/* The size of what a piece's degree leaves out. */
static slong
tail_size(const bg_mesh_piece *piece, const bg_resolution *resolution)
{
    slong size = bg_series_tail(piece->of + resolution->which,
                                piece->degree + 1 - TAIL);

    if (resolution->strict && piece->linear != NULL)
    {
        const bg_ultraspherical *local = &piece->linear->local;
        const slong gain = FLINT_MAX(
            local->size, bg_series_size(&local->a) +
                             2 * (slong) FLINT_BIT_COUNT(piece->degree));
        const slong untested =
            bg_series_tail(&piece->linear->residual, piece->degree - 1);

        /* The residual is that of the iterate, whose error is allowed for. */
        if (untested - gain > bg_series_size(piece->of + BG_CORRECTION) + 4)
            size = FLINT_MAX(size, untested - gain);
    }
    return size;
}

/* The degree that the piece needs, or 0 if it should be split. */
static slong
needed_degree(const bg_mesh_piece *piece, const bg_resolution *resolution)
{
    const bg_series *series = piece->of + resolution->which;
    const slong level =
        bg_piece_level(piece, resolution->scale, resolution->wanted);
    const slong noise =
        bg_piece_level(piece, resolution->scale, resolution->known);
    const slong tail = tail_size(piece, resolution);
    const slong floor = FLINT_MAX(tail, noise);
    const slong length = tail > noise ? piece->degree + 1 - TAIL
                                      : bg_series_length_above(series, noise);

    if (floor <= level || length == 0)
        return piece->degree;

    /* The decay over the second half of the series, in bits per coefficient.
     */
    const slong span = length - length / 2;
    const double rate =
        (double) (bg_series_tail(series, length / 2) - floor) / (double) span;

    if (rate < SLOW_DECAY)
        return length + TAIL > SPLIT_DEGREE - 2
                   ? 0
                   : FLINT_MAX(piece->degree,
                               FLINT_MIN(2 * length + 8, SPLIT_DEGREE));

    /* Extrapolate it with a little to spare, but at most to five times the
     * length. */
    const double more = 1.04 * (double) (floor - level + 2) / rate;
    const slong most = 4 * length + 8;
    const slong degree = length + TAIL + FLINT_MIN((slong) more + 2, most);

    return FLINT_MAX(degree, piece->degree);
}

bg_status
bg_refuse_depth(bg_solver *solver, const bg_mesh_piece *piece)
{
    arb_t x;

    arb_init(x);
    bg_piece_centre(x, piece, &solver->geometry);
    bg_fail_at(solver->context, BG_NO_CONVERGENCE, &solver->geometry,
               "no piece is narrow enough to resolve the solution at ", x,
               bg_piece_at_end(piece, 0) || bg_piece_at_end(piece, 1)
                   ? ": it seems to have an infinite slope there, or cannot "
                     "meet its condition; such singular ends are not supported"
                   : ": it seems to be singular there, and singularities "
                     "inside the interval are not supported");
    arb_clear(x);
    return BG_NO_CONVERGENCE;
}

/* Enough for the slope to reach its limit at a singular end, and elsewhere for
   a layer as thin as 1e-300. */
static slong
depth_limit(const bg_solver *solver, const bg_mesh_piece *piece,
            slong accuracy)
{
    const bg_segment_geometry *own =
        solver->geometry.segments + piece->span.segment;
    const int side = bg_piece_singular_side(piece, &solver->geometry);

    if (side < 0)
        return (slong) ((double) accuracy / BG_LEAST_RATE) + 1200;
    return (slong) ((double) accuracy /
                    fmin(own->ends[side].rate, BG_LEAST_RATE)) +
           200;
}

static void
halve(bg_mesh_piece *part, const bg_mesh_piece *piece, int side)
{
    bg_piece_halve(part, piece, side);

    const slong length = part->of[BG_ITERATE].entries->length;

    bg_piece_set_degree(
        part,
        FLINT_MIN(piece->degree, FLINT_MAX(length + TAIL, SPLIT_DEGREE)));
    if (bg_piece_at_end(part, side))
        part->streak = piece->streak + 1;
}

/* Moves a piece to `mesh`, halved `levels` times towards its segment's end. */
static void
append_graded(bg_mesh *mesh, bg_mesh_piece *piece, slong levels)
{
    const int side = bg_piece_at_end(piece, 1);
    const slong first = mesh->count, streak = piece->streak + 1;

    for (slong level = 0; level < levels; level++)
    {
        bg_mesh_piece outer, inner;

        halve(&outer, piece, 1 - side);
        halve(&inner, piece, side);
        inner.streak = FLINT_MIN(inner.streak, streak);
        bg_mesh_append(mesh, &outer);
        bg_piece_release(piece);
        *piece = inner;
    }
    bg_mesh_append(mesh, piece);
    for (slong i = first, j = mesh->count - 1; side == 0 && i < j; i++, j--)
    {
        const bg_mesh_piece saved = mesh->pieces[i];

        mesh->pieces[i] = mesh->pieces[j];
        mesh->pieces[j] = saved;
    }
}

static bg_status
split_pieces(bg_solver *solver, const slong *levels, slong accuracy)
{
    bg_mesh *mesh = &solver->mesh, finer = {NULL, 0, 0};

    for (slong i = 0; i < mesh->count; i++)
        if (levels[i] > 0 &&
            mesh->pieces[i].span.depth >
                depth_limit(solver, mesh->pieces + i, accuracy))
            return bg_refuse_depth(solver, mesh->pieces + i);
    for (slong i = 0; i < mesh->count; i++)
        append_graded(&finer, mesh->pieces + i, levels[i]);
    flint_free(mesh->pieces);
    *mesh = finer;
    return bg_solver_checkpoint(solver);
}

/* An end that keeps asking for it is split ever more levels at once. `excess`
   is the bits that it lacks, or negative if that is unknown. */
static slong
split_levels(const bg_mesh_piece *piece, slong excess)
{
    const slong doubled = WORD(1) << FLINT_MIN(piece->streak, 12);
    const slong useful =
        excess < 0 ? FLINT_MAX(4, piece->span.depth / 4) : excess + 2;

    return FLINT_MAX(1, FLINT_MIN(doubled / 2, useful));
}

bg_status
bg_split_marked(bg_solver *solver, const bool *marked, slong accuracy)
{
    slong *levels = flint_calloc((size_t) solver->mesh.count, sizeof(slong));

    for (slong i = 0; i < solver->mesh.count; i++)
        if (marked[i])
            levels[i] = split_levels(solver->mesh.pieces + i, -1);

    const bg_status status = split_pieces(solver, levels, accuracy);

    flint_free(levels);
    return status;
}

/* The accuracy that a piece's degree gives, up to the known one. */
static slong
attained(const bg_mesh_piece *piece, const bg_resolution *resolution)
{
    const slong tail = tail_size(piece, resolution);

    return FLINT_MIN(resolution->known,
                     bg_piece_level(piece, resolution->scale, 0) - tail);
}

bg_status
bg_refine(bg_solver *solver, bool *changed, const bg_resolution *resolution)
{
    bg_mesh *mesh = &solver->mesh;
    slong worst = resolution->known;
    bool splitting = false;

    *changed = false;
    if (resolution->scale.value == BG_NOTHING)
        return BG_OK;
    for (slong i = 0; i < mesh->count; i++)
    {
        const slong bits = attained(mesh->pieces + i, resolution);

        worst = FLINT_MIN(worst, bits);
    }

    slong *levels = flint_calloc((size_t) mesh->count, sizeof(slong));

    for (slong i = 0; i < mesh->count; i++)
    {
        bg_mesh_piece *piece = mesh->pieces + i;
        const slong bits = attained(piece, resolution);

        /* The worst pieces pollute the others, which may need nothing. */
        if (bits > worst + FLINT_MAX(8, worst / 2))
            continue;

        const slong degree = needed_degree(piece, resolution);

        *changed = *changed || degree != piece->degree;
        splitting = splitting || degree == 0;
        if (degree == 0)
            levels[i] = split_levels(
                piece, bits < GROSS ? -1 : resolution->wanted - bits);
        else if (degree != piece->degree)
            bg_piece_set_degree(piece, degree);
    }

    const bg_status status =
        splitting ? split_pieces(solver, levels, resolution->wanted) : BG_OK;

    flint_free(levels);
    return status;
}
