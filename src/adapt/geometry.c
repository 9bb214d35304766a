#include "adapt/geometry.h"

#include "base/decimal.h"
#include "poly/series.h"
#include "problem/piecewise.h"

void
bg_geometry_init(bg_geometry *geometry, bg_problem *problem)
{
    arb_t length;

    *geometry =
        (bg_geometry){.problem = problem,
                      .segments = flint_calloc((size_t) problem->segment_count,
                                               sizeof(bg_segment_geometry))};
    for (slong i = 0; i < problem->segment_count; i++)
    {
        bg_segment_geometry *own = geometry->segments + i;

        arb_init(own->centre);
        arb_init(own->half);
        fmpq_init(own->weights);
        fmpq_init(own->weights + 1);
    }
    bg_geometry_sharpen(geometry, 256);
    arb_init(length);
    for (slong i = 0; i < problem->segment_count; i++)
        arb_add(length, length, geometry->segments[i].half, 32);
    geometry->length = bg_ball_size(length);
    arb_clear(length);
}

void
bg_geometry_clear(bg_geometry *geometry)
{
    for (slong i = 0; i < geometry->problem->segment_count; i++)
    {
        bg_segment_geometry *own = geometry->segments + i;

        arb_clear(own->centre);
        arb_clear(own->half);
        fmpq_clear(own->weights);
        fmpq_clear(own->weights + 1);
    }
    flint_free(geometry->segments);
}

void
bg_geometry_sharpen(bg_geometry *geometry, slong prec)
{
    if (prec <= geometry->prec)
        return;
    geometry->prec = prec + prec / 2;
    for (slong i = 0; i < geometry->problem->segment_count; i++)
    {
        const bg_span whole = {.segment = i};
        bg_segment_geometry *own = geometry->segments + i;

        bg_span_geometry(own->centre, own->half, &whole, geometry->problem,
                         geometry->prec);
    }
}

void
bg_segment_end_point(arb_t x, const bg_segment_geometry *segment, int side)
{
    (side ? arb_add : arb_sub)(x, segment->centre, segment->half,
                               ARF_PREC_EXACT);
}

bg_status
bg_fail_at(bg_context *context, bg_status status, const bg_geometry *geometry,
           const char *before, const arb_t x, const char *after)
{
    arb_t shown;

    /* A point found by bisection is 0 if it is this close to it. */
    arb_init(shown);
    if (bg_ball_size(x) > geometry->length - 100)
        arb_set(shown, x);

    char *place = bg_decimal_rough(shown);

    bg_set_message(context, "%s%s = %s%s", before,
                   geometry->problem->variable_name, place, after);
    flint_free(place);
    arb_clear(shown);
    return status;
}
