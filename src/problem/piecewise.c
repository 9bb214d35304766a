#include "problem/piecewise.h"

void
bg_piecewise_init(bg_piecewise *function, slong count)
{
    function->pieces = flint_calloc((size_t) count + 1, sizeof(bg_piece));
    function->count = count;
    for (slong i = 0; i < count; i++)
    {
        function->pieces[i].span.segment = BG_WHOLE_INTERVAL;
        fmpz_init(function->pieces[i].span.index);
        arb_poly_init(function->pieces[i].series);
    }
}

void
bg_piecewise_clear(bg_piecewise *function)
{
    for (slong i = 0; i < function->count; i++)
    {
        fmpz_clear(function->pieces[i].span.index);
        arb_poly_clear(function->pieces[i].series);
    }
    flint_free(function->pieces);
    *function = (bg_piecewise){NULL, 0};
}

static bg_dyadic
place_of(const bg_span *span, const bg_problem *problem)
{
    const bool whole = span->segment == BG_WHOLE_INTERVAL;

    /* The index is borrowed. */
    return (bg_dyadic){
        &problem->graph,
        {whole ? problem->left : problem->segments[span->segment].left,
         whole ? problem->right : problem->segments[span->segment].right},
        span->depth,
        {*span->index}};
}

void
bg_span_geometry(arb_t centre, arb_t half, const bg_span *span,
                 const bg_problem *problem, slong prec)
{
    const bg_dyadic place = place_of(span, problem);

    bg_dyadic_geometry(centre, half, &place, prec);
}

void
bg_span_panel(bg_panel *panel, const bg_span *span, const bg_problem *problem,
              slong prec)
{
    const bg_dyadic place = place_of(span, problem);

    bg_panel_init(panel, &place, prec);
}

void
bg_interval_length(arb_t length, const bg_problem *problem, slong prec)
{
    const bg_span whole = {.segment = BG_WHOLE_INTERVAL};
    arb_t centre;

    arb_init(centre);
    bg_span_geometry(centre, length, &whole, problem, prec);
    arb_mul_2exp_si(length, length, 1);
    arb_clear(centre);
}
