#include "adapt/mesh.h"

enum
{
    FIRST_DEGREE = 18
};

static bg_cell *
append_blank(bg_mesh *mesh, const bg_span *span, slong width, slong degree)
{
    bg_cell cell = {.span = {span->segment, span->depth, {0}}, .width = width};

    fmpz_set(cell.span.index, span->index);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_init(cell.of + i);
    bg_cell_set_degree(&cell, degree);
    bg_mesh_append(mesh, &cell);
    return mesh->cells + mesh->count - 1;
}

void
bg_mesh_init(bg_mesh *mesh, const bg_formulas *formulas)
{
    *mesh = (bg_mesh){NULL, 0, 0};
    for (slong i = 0; i < formulas->problem->segment_count; i++)
    {
        const bg_span span = {.segment = i};

        append_blank(mesh, &span, bg_ball_size(formulas->stretches[i].half),
                     FIRST_DEGREE);
    }
}

void
bg_mesh_clear(bg_mesh *mesh)
{
    for (slong i = 0; i < mesh->count; i++)
        bg_cell_release(mesh->cells + i);
    flint_free(mesh->cells);
    *mesh = (bg_mesh){NULL, 0, 0};
}

void
bg_mesh_set(bg_mesh *mesh, const bg_mesh *source)
{
    bg_mesh_clear(mesh);
    for (slong i = 0; i < source->count; i++)
    {
        const bg_cell *old = source->cells + i;
        bg_cell *cell =
            append_blank(mesh, &old->span, old->width, old->degree);

        cell->least_depth = old->least_depth;
        bg_series_set(cell->of + BG_ITERATE, old->of + BG_ITERATE);
    }
}

void
bg_mesh_append(bg_mesh *mesh, const bg_cell *cell)
{
    if (mesh->count == mesh->capacity)
    {
        mesh->capacity = 2 * mesh->capacity + 4;
        mesh->cells = flint_realloc(mesh->cells,
                                    (size_t) mesh->capacity * sizeof(bg_cell));
    }
    mesh->cells[mesh->count++] = *cell;
}

void
bg_mesh_outdate(bg_mesh *mesh)
{
    for (slong i = 0; i < mesh->count; i++)
        bg_cell_outdate(mesh->cells + i);
}

slong
bg_mesh_size(const bg_mesh *mesh)
{
    slong size = 0;

    for (slong i = 0; i < mesh->count; i++)
        size += mesh->cells[i].degree + 1;
    return size;
}

slong
bg_mesh_degree(const bg_mesh *mesh)
{
    slong degree = 0;

    for (slong i = 0; i < mesh->count; i++)
        degree = FLINT_MAX(degree, mesh->cells[i].degree);
    return degree;
}

static bg_scale
measure(const bg_mesh *mesh, bg_function which)
{
    bg_scale scale = {BG_NOTHING, BG_NOTHING};

    for (slong i = 0; i < mesh->count; i++)
    {
        const bg_cell *cell = mesh->cells + i;
        const slong value = bg_series_size(cell->of + which);
        const slong slope = bg_series_slope_size(cell->of + which);

        scale.value = FLINT_MAX(scale.value, value);
        if (slope != BG_NOTHING)
            scale.slope = FLINT_MAX(scale.slope, slope - cell->width);
    }
    return scale;
}

bg_scale
bg_mesh_scale(const bg_mesh *mesh, bg_function which,
              const bg_formulas *formulas)
{
    bg_scale scale = measure(mesh, which);

    scale.slope = FLINT_MAX(scale.slope, scale.value - formulas->length);
    return scale;
}

slong
bg_mesh_bits_below(const bg_mesh *mesh, bg_function which, bg_scale scale)
{
    const bg_scale own = measure(mesh, which);

    if (own.value == BG_NOTHING)
        return -BG_NOTHING;
    return FLINT_MIN(scale.value - own.value, scale.slope - own.slope);
}

double
bg_mesh_norm(const bg_mesh *mesh, bg_function which)
{
    enum
    {
        LEADING = 48
    };
    const slong size = measure(mesh, which).value;
    double largest = 0;

    for (slong i = 0; i < mesh->count; i++)
    {
        double leading[LEADING], sum = 0;

        bg_series_get_doubles(leading, LEADING, mesh->cells[i].of + which,
                              size);
        for (int k = 0; k < LEADING; k++)
            sum += fabs(leading[k]);
        largest = fmax(largest, sum);
    }
    return (double) size + log2(fmax(largest, 0.5));
}

void
bg_mesh_export(bg_piecewise *function, const bg_mesh *mesh, bg_function which)
{
    bg_piecewise_clear(function);
    bg_piecewise_init(function, mesh->count);
    for (slong i = 0; i < mesh->count; i++)
    {
        const bg_cell *cell = mesh->cells + i;
        bg_piece *piece = function->pieces + i;

        piece->span.segment = cell->span.segment;
        piece->span.depth = cell->span.depth;
        fmpz_set(piece->span.index, cell->span.index);
        bg_series_get_poly(piece->series, cell->of + which);
    }
}
