/* A solution's value and slope at a point. */

#include "poly/legendre.h"
#include "poly/model.h"
#include "solve/solution.h"

static void
local_coordinate(arb_t t, const bg_solution *solution, slong piece,
                 const arb_t x)
{
    arb_sub(t, x, solution->views[piece].centre, solution->prec);
    arb_div(t, t, solution->views[piece].half, solution->prec);
}

/* Whether all of `t` lies beyond `end`, which is 1 or -1. */
static bool
is_beyond(const arb_t t, int end)
{
    arb_t gap;

    arb_init(gap);
    arb_sub_si(gap, t, end, MAG_BITS);

    const bool beyond = end > 0 ? arb_is_positive(gap) : arb_is_negative(gap);

    arb_clear(gap);
    return beyond;
}

/* No piece before the result holds a point of `x`. */
static slong
first_piece(const bg_solution *solution, const arb_t x, arb_t scratch)
{
    slong low = 0, high = solution->view_count - 1;

    while (low < high)
    {
        const slong middle = (low + high) / 2;

        local_coordinate(scratch, solution, middle, x);
        if (is_beyond(scratch, 1))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool
bg_solution_enclose(arb_ptr u, arb_ptr du, const bg_solution *solution,
                    const arb_t x, slong segment)
{
    const arb_ptr outputs[2] = {u, du};
    bool found = false;
    arb_t point, t, value;

    if (!arb_is_finite(x))
        return false;
    arb_init(point);
    arb_init(t);
    arb_init(value);
    arb_set(point, x); /* an output may alias x */
    for (slong i = first_piece(solution, point, t); i < solution->view_count;
         i++)
    {
        const bg_piece *piece = solution->function.pieces + i;

        local_coordinate(t, solution, i, point);
        if (is_beyond(t, -1))
            break;
        if (is_beyond(t, 1) || (segment != BG_WHOLE_INTERVAL &&
                                piece->span.segment != BG_WHOLE_INTERVAL &&
                                piece->span.segment != segment))
            continue;
        for (int order = 0; order < 2; order++)
        {
            if (outputs[order] == NULL)
                continue;
            bg_model_eval(
                value, order == 0 ? piece->series : solution->views[i].slope,
                t, solution->prec);
            arb_add_error_mag(value, solution->error[order]);
            if (found)
                arb_union(outputs[order], outputs[order], value,
                          solution->prec);
            else
                arb_swap(outputs[order], value);
        }
        found = true;
    }
    arb_clear(point);
    arb_clear(t);
    arb_clear(value);
    return found;
}

bool
bg_solution_eval_exact(fmpq_t u, fmpq_t du, const bg_problem *problem,
                       const fmpq_poly_t legendre, const fmpq_t x)
{
    const fmpq *left = bg_graph_rational(&problem->graph, problem->left);
    const fmpq *right = bg_graph_rational(&problem->graph, problem->right);
    fmpq_t half, t;

    if (fmpq_cmp(x, left) < 0 || fmpq_cmp(x, right) > 0)
        return false;
    fmpq_init(half);
    fmpq_init(t);
    fmpq_sub(half, right, left);
    fmpq_div_2exp(half, half, 1);
    fmpq_sub(t, x, left);
    fmpq_div(t, t, half);
    fmpq_sub_si(t, t, 1);
    bg_legendre_eval(u, du, legendre, t);
    fmpq_div(du, du, half);
    fmpq_clear(half);
    fmpq_clear(t);
    return true;
}

static bg_status
outside(bg_context *context)
{
    return bg_fail(context, BG_BAD_INPUT,
                   "the point lies outside the problem's interval");
}

bg_status
bg_solution_eval_arb(bg_context *context, arb_ptr u, arb_ptr du,
                     const bg_solution *solution, const arb_t x)
{
    return bg_solution_enclose(u, du, solution, x, BG_WHOLE_INTERVAL)
               ? BG_OK
               : outside(context);
}

/* The last segment that starts at or before the exact point `x`, or
   BG_WHOLE_INTERVAL if that cannot be told. */
static slong
segment_of(const bg_problem *problem, const arb_t x, slong prec)
{
    slong segment = problem->segment_count - 1;
    arb_t start;

    arb_init(start);
    for (; segment > 0; segment--)
    {
        bg_eval_constant(start, &problem->graph,
                         problem->segments[segment].left, prec);
        if (!arb_lt(x, start))
            break;
    }
    if (segment > 0 && !arb_ge(x, start))
        segment = BG_WHOLE_INTERVAL;
    arb_clear(start);
    return segment;
}

bg_status
bg_solution_eval_mpfr(bg_context *context, mpfr_ptr u, mpfr_ptr du,
                      const bg_solution *solution, mpfr_srcptr x)
{
    const mpfr_ptr outputs[2] = {u, du};
    arb_ptr values = _arb_vec_init(3);
    arb_ptr point = values + 2;

    arf_set_mpfr(arb_midref(point), x);

    const slong segment = segment_of(solution->problem, point,
                                     2 * mpfr_get_prec(x) + solution->prec);
    const bool inside =
        bg_solution_enclose(values, values + 1, solution, point, segment);

    const bool torn = inside && du != NULL && segment == BG_WHOLE_INTERVAL &&
                      arb_rel_accuracy_bits(values + 1) <
                          bg_bits_for_digits(solution->digits);

    for (int order = 0; inside && !torn && order < 2; order++)
        if (outputs[order] != NULL)
            arf_get_mpfr(outputs[order], arb_midref(values + order),
                         MPFR_RNDN);
    _arb_vec_clear(values, 3);
    if (torn)
        return bg_fail(
            context, BG_LIMIT,
            "the slope jumps at a break that cannot be told from the point");
    return inside ? BG_OK : outside(context);
}

bg_status
bg_solution_eval_mpq(bg_context *context, mpq_ptr u, mpq_ptr du,
                     const bg_solution *solution, mpq_srcptr x)
{
    if (solution->certainty != BG_EXACT)
        return bg_fail(context, BG_BAD_INPUT,
                       "only a solution whose status is exact has rational "
                       "values");
    if (mpz_sgn(mpq_denref(x)) == 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "the point has a zero denominator");

    fmpq *values = _fmpq_vec_init(3);

    fmpq_set_mpq(values + 2, x);
    fmpq_canonicalise(values + 2);

    const bool inside = bg_solution_eval_exact(
        values, values + 1, solution->problem, solution->legendre, values + 2);

    if (inside && u != NULL)
        fmpq_get_mpq(u, values);
    if (inside && du != NULL)
        fmpq_get_mpq(du, values + 1);
    _fmpq_vec_clear(values, 3);
    return inside ? BG_OK : outside(context);
}
