/* One cell of a mesh. */

#include "adapt/mesh.h"
#include "poly/grid.h"

bg_linearised *
bg_linearised_new(void)
{
    bg_linearised *linear = flint_calloc(1, sizeof *linear);

    bg_local_init(&linear->local);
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
bg_cell_outdate(bg_cell *cell)
{
    bg_linearised *linear = cell->linear;

    if (linear == NULL)
        return;
    bg_local_clear(&linear->local);
    bg_series_clear(&linear->residual);
    for (int i = 0; i < 3; i++)
    {
        bg_series_clear(linear->parts + i);
        for (int k = 0; k < BG_END_VALUES; k++)
            arb_clear(linear->ends[i] + k);
    }
    flint_free(linear);
    cell->linear = NULL;
}

void
bg_cell_release(bg_cell *cell)
{
    bg_cell_outdate(cell);
    fmpz_clear(cell->span.index);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_clear(cell->of + i);
}

void
bg_cell_set_degree(bg_cell *cell, slong degree)
{
    const slong points = bg_grid_count(degree + 2);

    bg_cell_outdate(cell);
    cell->points =
        degree > cell->degree ? FLINT_MAX(points, cell->points) : points;
    cell->degree = degree;
    fmpz_poly_truncate(cell->of[BG_ITERATE].entries, degree + 1);
}

bool
bg_cell_at_end(const bg_cell *cell, int side)
{
    return side ? (slong) fmpz_popcnt(cell->span.index) == cell->span.depth
                : fmpz_is_zero(cell->span.index);
}

int
bg_cell_singular_side(const bg_cell *cell, const bg_formulas *formulas)
{
    for (int side = 0; side < 2; side++)
        if (formulas->stretches[cell->span.segment].singular[side] &&
            bg_cell_at_end(cell, side))
            return side;
    return -1;
}

void
bg_cell_half(arb_t half, const bg_cell *cell, const bg_formulas *formulas)
{
    arb_mul_2exp_si(half, formulas->stretches[cell->span.segment].half,
                    -cell->span.depth);
}

void
bg_cell_centre(arb_t centre, const bg_cell *cell, const bg_formulas *formulas)
{
    const bg_stretch *stretch = formulas->stretches + cell->span.segment;

    arb_set_fmpz(centre, cell->span.index);
    arb_mul_2exp_si(centre, centre, 1);
    arb_add_ui(centre, centre, 1, ARF_PREC_EXACT);
    arb_mul_2exp_si(centre, centre, -cell->span.depth);
    arb_sub_ui(centre, centre, 1, ARF_PREC_EXACT);
    arb_mul(centre, centre, stretch->half, ARF_PREC_EXACT);
    arb_add(centre, centre, stretch->centre, ARF_PREC_EXACT);
}

void
bg_cell_ends(arb_ptr ends, const bg_cell *cell, const bg_series *series,
             const bg_formulas *formulas, slong prec)
{
    arb_srcptr half = formulas->stretches[cell->span.segment].half;

    for (slong side = 0; side < 2; side++)
    {
        arb_ptr slope = ends + 2 * side + 1;

        bg_series_end(ends + 2 * side, slope, series, (int) side);
        arb_div_arf(slope, slope, arb_midref(half), prec);
        arb_mul_2exp_si(slope, slope, cell->span.depth);
        mag_zero(arb_radref(slope));
    }
}

slong
bg_cell_level(const bg_cell *cell, bg_scale scale, slong bits)
{
    /* The slope of T_n reaches n^2. */
    const slong steepness =
        (slong) FLINT_BIT_COUNT((ulong) (cell->degree * cell->degree));

    return FLINT_MIN(scale.value, scale.slope + cell->width - steepness) -
           bits;
}

void
bg_cell_tilted_line(bg_series *line, const bg_cell *cell)
{
    const slong tilt = 381; /* in 1024ths */
    fmpz_t middle;

    fmpz_init_set_ui(middle, 1024);
    fmpz_mul_2exp(middle, middle, (ulong) cell->span.depth + 1);
    fmpz_addmul_ui(middle, cell->span.index, 2 * tilt);
    fmpz_add_ui(middle, middle, tilt);
    fmpz_poly_set_coeff_fmpz(line->entries, 0, middle);
    fmpz_poly_set_coeff_si(line->entries, 1, tilt);
    line->exponent = -cell->span.depth - 11;
    fmpz_clear(middle);
}

void
bg_cell_halve(bg_cell *part, const bg_cell *cell, int side)
{
    *part = (bg_cell){.span = {cell->span.segment, cell->span.depth + 1, {0}},
                      .width = cell->width - 1,
                      .degree = cell->degree,
                      .points = bg_grid_count(cell->degree + 2),
                      .least_depth = cell->least_depth};
    fmpz_mul_2exp(part->span.index, cell->span.index, 1);
    fmpz_add_ui(part->span.index, part->span.index, (ulong) side);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_init(part->of + i);
    bg_series_halve(part->of + BG_ITERATE, cell->of + BG_ITERATE, side);
    bg_series_halve(part->of + BG_PROBE, cell->of + BG_PROBE, side);
}
