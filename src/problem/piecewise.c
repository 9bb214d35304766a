#include "problem/piecewise.h"

#include "expr/eval.h"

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

void
bg_span_geometry(arb_t centre, arb_t half, const bg_span *span,
                 const bg_problem *problem, slong prec)
{
    const bool whole = span->segment == BG_WHOLE_INTERVAL;
    const bg_node from =
        whole ? problem->left : problem->segments[span->segment].left;
    const bg_node to =
        whole ? problem->right : problem->segments[span->segment].right;
    const slong wanted = prec + span->depth + 4;
    slong working = wanted + 8;
    arb_t left;
    fmpz_t odd;

    arb_init(left);
    fmpz_init(odd);

    /* Ends that are close together cancel. */
    for (int attempt = 0; attempt < 12; attempt++, working *= 2)
    {
        bg_eval_constant(left, &problem->graph, from, working);
        bg_eval_constant(half, &problem->graph, to, working);
        arb_sub(half, half, left, working);
        if (arb_rel_accuracy_bits(half) >= wanted)
            break;
    }
    arb_mul_2exp_si(half, half, -span->depth - 1);
    fmpz_mul_2exp(odd, span->index, 1);
    fmpz_add_ui(odd, odd, 1);
    arb_mul_fmpz(centre, half, odd, working);

    /* A short interval far from 0 needs more bits in its centre. */
    if (arb_is_finite(left) && arb_is_finite(half) && arb_is_nonzero(left) &&
        arb_is_nonzero(half))
    {
        const slong excess = arf_abs_bound_lt_2exp_si(arb_midref(left)) -
                             arf_abs_bound_lt_2exp_si(arb_midref(half));

        working = FLINT_MAX(working, prec + excess + 8);
    }
    arb_add(centre, centre, left, working);
    arb_clear(left);
    fmpz_clear(odd);
}
