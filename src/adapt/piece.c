/* One piece of a mesh. */

#include "adapt/mesh.h"
#include "poly/grid.h"

bg_linearised *
bg_linearised_new(void)
{
    bg_linearised *linear = flint_calloc(1, sizeof *linear);

    bg_ultraspherical_init(&linear->local);
    bg_series_init(&linear->residual);
    for (int i = 0; i < 3; i++)
    {
        bg_series_init(linear->parts + i);
        for (int k = 0; k < BG_END_VALUES; k++)
            arb_init(linear->ends[i] + k);
    }
    linear->loaded = BG_ITERATE;
    return linear;
}

void
bg_piece_outdate(bg_mesh_piece *piece)
{
    bg_linearised *linear = piece->linear;

    if (linear == NULL)
        return;
    bg_ultraspherical_clear(&linear->local);
    bg_series_clear(&linear->residual);
    for (int i = 0; i < 3; i++)
    {
        bg_series_clear(linear->parts + i);
        for (int k = 0; k < BG_END_VALUES; k++)
            arb_clear(linear->ends[i] + k);
    }
    flint_free(linear);
    piece->linear = NULL;
}

void
bg_piece_release(bg_mesh_piece *piece)
{
    bg_piece_outdate(piece);
    fmpz_clear(piece->span.index);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_clear(piece->of + i);
}

void
bg_piece_set_degree(bg_mesh_piece *piece, slong degree)
{
    const slong points = bg_grid_count(degree + 2);

    bg_piece_outdate(piece);
    piece->points =
        degree > piece->degree ? FLINT_MAX(points, piece->points) : points;
    piece->degree = degree;
    fmpz_poly_truncate(piece->of[BG_ITERATE].entries, degree + 1);
}

bool
bg_piece_at_end(const bg_mesh_piece *piece, int side)
{
    return side ? (slong) fmpz_popcnt(piece->span.index) == piece->span.depth
                : fmpz_is_zero(piece->span.index);
}

int
bg_piece_singular_side(const bg_mesh_piece *piece, const bg_geometry *geometry)
{
    for (int side = 0; side < 2; side++)
        if (geometry->segments[piece->span.segment].singular[side] &&
            bg_piece_at_end(piece, side))
            return side;
    return -1;
}

void
bg_piece_half(arb_t half, const bg_mesh_piece *piece,
              const bg_geometry *geometry)
{
    arb_mul_2exp_si(half, geometry->segments[piece->span.segment].half,
                    -piece->span.depth);
}

void
bg_piece_centre(arb_t centre, const bg_mesh_piece *piece,
                const bg_geometry *geometry)
{
    const bg_segment_geometry *own = geometry->segments + piece->span.segment;

    arb_set_fmpz(centre, piece->span.index);
    arb_mul_2exp_si(centre, centre, 1);
    arb_add_ui(centre, centre, 1, ARF_PREC_EXACT);
    arb_mul_2exp_si(centre, centre, -piece->span.depth);
    arb_sub_ui(centre, centre, 1, ARF_PREC_EXACT);
    arb_mul(centre, centre, own->half, ARF_PREC_EXACT);
    arb_add(centre, centre, own->centre, ARF_PREC_EXACT);
}

void
bg_piece_ends(arb_ptr ends, const bg_mesh_piece *piece,
              const bg_series *series, const bg_geometry *geometry, slong prec)
{
    arb_srcptr half = geometry->segments[piece->span.segment].half;

    for (slong side = 0; side < 2; side++)
    {
        arb_ptr slope = ends + 2 * side + 1;

        bg_series_end(ends + 2 * side, slope, series, (int) side);
        arb_div_arf(slope, slope, arb_midref(half), prec);
        arb_mul_2exp_si(slope, slope, piece->span.depth);
        mag_zero(arb_radref(slope));
    }
}

slong
bg_piece_level(const bg_mesh_piece *piece, bg_scale scale, slong bits)
{
    /* The slope of T_n reaches n^2. */
    const slong steepness =
        (slong) FLINT_BIT_COUNT((ulong) (piece->degree * piece->degree));

    return FLINT_MIN(scale.value, scale.slope + piece->width - steepness) -
           bits;
}

void
bg_piece_tilted_line(bg_series *line, const bg_mesh_piece *piece)
{
    const slong tilt = 381; /* in 1024ths */
    fmpz_t middle;

    fmpz_init_set_ui(middle, 1024);
    fmpz_mul_2exp(middle, middle, (ulong) piece->span.depth + 1);
    fmpz_addmul_ui(middle, piece->span.index, 2 * tilt);
    fmpz_add_ui(middle, middle, tilt);
    fmpz_poly_set_coeff_fmpz(line->entries, 0, middle);
    fmpz_poly_set_coeff_si(line->entries, 1, tilt);
    line->exponent = -piece->span.depth - 11;
    fmpz_clear(middle);
}

void
bg_piece_halve(bg_mesh_piece *part, const bg_mesh_piece *piece, int side)
{
    *part = (bg_mesh_piece){
        .span = {piece->span.segment, piece->span.depth + 1, {0}},
        .width = piece->width - 1,
        .degree = piece->degree,
        .points = bg_grid_count(piece->degree + 2),
        .least_depth = piece->least_depth};
    fmpz_mul_2exp(part->span.index, piece->span.index, 1);
    fmpz_add_ui(part->span.index, part->span.index, (ulong) side);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_init(part->of + i);
    bg_series_halve(part->of + BG_ITERATE, piece->of + BG_ITERATE, side);
    bg_series_halve(part->of + BG_PROBE, piece->of + BG_PROBE, side);
}
