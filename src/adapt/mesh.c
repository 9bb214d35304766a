#include "adapt/mesh.h"

enum
{
    FIRST_DEGREE = 18
};

static bg_mesh_piece *
append_blank(bg_mesh *mesh, const bg_span *span, slong width, slong degree)
{
    bg_mesh_piece piece = {.span = {span->segment, span->depth, {0}},
                           .width = width};

    fmpz_set(piece.span.index, span->index);
    for (int i = 0; i < BG_FUNCTION_COUNT; i++)
        bg_series_init(piece.of + i);
    bg_piece_set_degree(&piece, degree);
    bg_mesh_append(mesh, &piece);
    return mesh->pieces + mesh->count - 1;
}

void
bg_mesh_init(bg_mesh *mesh, const bg_geometry *geometry)
{
    *mesh = (bg_mesh){NULL, 0, 0};
    for (slong i = 0; i < geometry->problem->segment_count; i++)
    {
        const bg_span span = {.segment = i};

        append_blank(mesh, &span, bg_ball_size(geometry->segments[i].half),
                     FIRST_DEGREE);
    }
}

void
bg_mesh_clear(bg_mesh *mesh)
{
    for (slong i = 0; i < mesh->count; i++)
        bg_piece_release(mesh->pieces + i);
    flint_free(mesh->pieces);
    *mesh = (bg_mesh){NULL, 0, 0};
}

void
bg_mesh_set(bg_mesh *mesh, const bg_mesh *source)
{
    bg_mesh_clear(mesh);
    for (slong i = 0; i < source->count; i++)
    {
        const bg_mesh_piece *old = source->pieces + i;
        bg_mesh_piece *piece =
            append_blank(mesh, &old->span, old->width, old->degree);

        piece->least_depth = old->least_depth;
        bg_series_set(piece->of + BG_ITERATE, old->of + BG_ITERATE);
    }
}

void
bg_mesh_append(bg_mesh *mesh, const bg_mesh_piece *piece)
{
    if (mesh->count == mesh->capacity)
    {
        mesh->capacity = 2 * mesh->capacity + 4;
        mesh->pieces = flint_realloc(mesh->pieces, (size_t) mesh->capacity *
                                                       sizeof(bg_mesh_piece));
    }
    BG_ASSERT(piece->points > piece->degree + 1);
    BG_ASSERT(mesh->count == 0 || mesh->pieces[mesh->count - 1].span.segment <=
                                      piece->span.segment);
    mesh->pieces[mesh->count++] = *piece;
}

void
bg_mesh_outdate(bg_mesh *mesh)
{
    for (slong i = 0; i < mesh->count; i++)
        bg_piece_outdate(mesh->pieces + i);
}

slong
bg_mesh_size(const bg_mesh *mesh)
{
    slong size = 0;

    for (slong i = 0; i < mesh->count; i++)
        size += mesh->pieces[i].degree + 1;
    return size;
}

slong
bg_mesh_degree(const bg_mesh *mesh)
{
    slong degree = 0;

    for (slong i = 0; i < mesh->count; i++)
        degree = FLINT_MAX(degree, mesh->pieces[i].degree);
    return degree;
}

static bg_scale
measure(const bg_mesh *mesh, bg_function which)
{
    bg_scale scale = {BG_NOTHING, BG_NOTHING};

    for (slong i = 0; i < mesh->count; i++)
    {
        const bg_mesh_piece *piece = mesh->pieces + i;
        const slong value = bg_series_size(piece->of + which);
        const slong slope = bg_series_slope_size(piece->of + which);

        scale.value = FLINT_MAX(scale.value, value);
        if (slope != BG_NOTHING)
            scale.slope = FLINT_MAX(scale.slope, slope - piece->width);
    }
    return scale;
}

bg_scale
bg_mesh_scale(const bg_mesh *mesh, bg_function which,
              const bg_geometry *geometry)
{
    bg_scale scale = measure(mesh, which);

    scale.slope = FLINT_MAX(scale.slope, scale.value - geometry->length);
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

        bg_series_get_doubles(leading, LEADING, mesh->pieces[i].of + which,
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
        const bg_mesh_piece *own = mesh->pieces + i;
        bg_piece *piece = function->pieces + i;

        piece->span.segment = own->span.segment;
        piece->span.depth = own->span.depth;
        fmpz_set(piece->span.index, own->span.index);
        bg_series_get_poly(piece->series, own->of + which);
    }
}
