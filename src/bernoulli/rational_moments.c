#include "bernoulli/rational_moments.h"

void
bg_rational_moments_init(bg_rational_moments *functional, slong length)
{
    *functional = (bg_rational_moments){.moments = _fmpq_vec_init(length),
                                        .length = length};
    fmpq_init(functional->ends);
    fmpq_init(functional->ends + 1);
    mag_init(functional->error);
}

void
bg_rational_moments_clear(bg_rational_moments *functional)
{
    _fmpq_vec_clear(functional->moments, functional->length);
    fmpq_clear(functional->ends);
    fmpq_clear(functional->ends + 1);
    mag_clear(functional->error);
}

static slong
count_nonzero(const fmpq *moments, slong length)
{
    while (length > 0 && fmpq_is_zero(moments + length - 1))
        length--;
    return length;
}

void
bg_moment_times_variable(fmpq_t moment, const fmpq *moments, slong k)
{
    fmpq_t factor;

    fmpq_init(factor);
    fmpq_set_si(factor, k + 1, (ulong) (2 * k + 1));
    fmpq_mul(moment, moments + k + 1, factor);
    fmpq_set_si(factor, k, (ulong) (2 * k + 1));
    if (k > 0)
        fmpq_addmul(moment, moments + k - 1, factor);
    fmpq_clear(factor);
}

/* P_0(s) .. P_(length-1)(s), allocated. */
static fmpq *
legendre_values(const fmpq_t s, slong length)
{
    fmpq *values = _fmpq_vec_init(length);

    fmpq_one(values);
    for (slong k = 1; k < length; k++)
    {
        fmpq_t factor;

        fmpq_init(factor);
        fmpq_set_si(factor, 2 * k - 1, (ulong) k);
        fmpq_mul(factor, factor, s);
        fmpq_mul(values + k, values + k - 1, factor);
        fmpq_set_si(factor, k - 1, (ulong) k);
        if (k > 1)
            fmpq_submul(values + k, values + k - 2, factor);
        fmpq_clear(factor);
    }
    return values;
}

/* Adds the moments of g on the part from s to 1, by Horner's rule on those
   of 1 there, which are (P_(k-1)(s) - P_(k+1)(s))/(2k + 1). */
static bg_status
add_tail(bg_context *context, bg_rational_moments *functional,
         const fmpq_poly_t g, const fmpq_t s)
{
    const slong length = functional->length + g->length;
    fmpq *values = legendre_values(s, length + 1);
    fmpq *sum = _fmpq_vec_init(length + 1), *next = _fmpq_vec_init(length + 1);
    fmpq *ones = _fmpq_vec_init(length);
    bg_status status = BG_OK;
    fmpq_t factor;

    fmpq_init(factor);
    for (slong k = 0; k < length; k++)
    {
        fmpq_sub(ones + k, values + FLINT_MAX(k - 1, 0), values + k + 1);
        fmpq_set_si(factor, 1, (ulong) (2 * k + 1));
        fmpq_mul(ones + k, ones + k, factor);
    }

    const slong support = count_nonzero(ones, length) + g->length;

    for (slong i = g->length - 1; i >= 0 && status == BG_OK; i--)
    {
        fmpq *previous = sum;

        fmpq_poly_get_coeff_fmpq(factor, g, i);
        for (slong k = 0; k < FLINT_MIN(support, functional->length + i); k++)
        {
            bg_moment_times_variable(next + k, previous, k);
            fmpq_addmul(next + k, ones + k, factor);
        }
        sum = next;
        next = previous;
        status = bg_checkpoint(context, NULL, -1);
    }
    for (slong k = 0; k < functional->length; k++)
        fmpq_add(functional->moments + k, functional->moments + k, sum + k);
    fmpq_clear(factor);
    _fmpq_vec_clear(values, length + 1);
    _fmpq_vec_clear(sum, length + 1);
    _fmpq_vec_clear(next, length + 1);
    _fmpq_vec_clear(ones, length);
    return status;
}

/* Adds the moments of g times a delta function at s. */
static void
add_delta(bg_rational_moments *functional, const fmpq_poly_t g, const fmpq_t s)
{
    fmpq *values = legendre_values(s, functional->length);
    fmpq_t weight;

    fmpq_init(weight);
    fmpq_poly_evaluate_fmpq(weight, g, s);
    for (slong k = 0; k < functional->length; k++)
        fmpq_addmul(functional->moments + k, values + k, weight);
    fmpq_clear(weight);
    _fmpq_vec_clear(values, functional->length);
}

/* By how much the polynomial changes at the start of segment i, in terms of s,
   where x = map(s). */
static void
get_change(fmpq_poly_t change, const bg_graph *graph, const bg_node *nodes,
           slong i, const fmpq_poly_t map)
{
    fmpq_poly_t before;

    fmpq_poly_init(before);
    (void) bg_graph_get_polynomial(change, graph, nodes[i]);
    if (i > 0)
        (void) bg_graph_get_polynomial(before, graph, nodes[i - 1]);
    fmpq_poly_sub(before, change, before);
    fmpq_poly_compose(change, before, map);
    fmpq_poly_clear(before);
}

static bg_status
set_exactly(bg_context *context, bg_rational_moments *functional,
            const bg_weak_form *form, bg_part part)
{
    const bg_problem *problem = form->problem;
    const bg_graph *graph = &problem->graph;
    const fmpq *left = bg_graph_rational(graph, problem->left);
    bg_status status = BG_OK;
    fmpq_poly_t map, g;
    fmpq_t centre, half, s;

    fmpq_poly_init(map);
    fmpq_poly_init(g);
    fmpq_init(centre);
    fmpq_init(half);
    fmpq_init(s);
    fmpq_sub(half, bg_graph_rational(graph, problem->right), left);
    fmpq_div_2exp(half, half, 1);
    fmpq_add(centre, left, half);
    fmpq_poly_set_coeff_fmpq(map, 0, centre);
    fmpq_poly_set_coeff_fmpq(map, 1, half);
    for (slong i = 0; i < problem->segment_count && status == BG_OK; i++)
    {
        fmpq_sub(s, bg_graph_rational(graph, problem->segments[i].left),
                 centre);
        fmpq_div(s, s, half);
        get_change(g, graph, form->nodes[part], i, map);
        if (!fmpq_poly_is_zero(g))
            status = add_tail(context, functional, g, s);
        if (i == 0 || form->jumps[part] == NULL)
            continue;
        get_change(g, graph, form->jumps[part], i, map);
        fmpq_poly_scalar_div_fmpq(g, g, half);
        add_delta(functional, g, s);
    }
    for (int side = 0; side < 2; side++)
    {
        (void) bg_graph_get_polynomial(g, graph, form->terms[part][side]);
        fmpq_poly_get_coeff_fmpq(functional->ends + side, g, 0);
    }
    fmpq_poly_clear(map);
    fmpq_poly_clear(g);
    fmpq_clear(centre);
    fmpq_clear(half);
    fmpq_clear(s);
    return status;
}

/* The midpoint, or zero if that is no larger than `radius`. */
static void
take_midpoint(fmpq_t value, const arb_t ball, const mag_t radius)
{
    if (arf_cmpabs_mag(arb_midref(ball), radius) > 0)
        arf_get_fmpq(value, arb_midref(ball));
}

static void
set_midpoints(bg_rational_moments *functional, const bg_weak_values *values)
{
    const arb_poly_struct *head = values->moments.head;
    const slong count = FLINT_MIN(head->length, functional->length);
    mag_ptr error = functional->error;

    mag_max(error, arb_radref(values->ends), arb_radref(values->ends + 1));
    mag_max(error, error, values->moments.tail);
    for (slong k = 0; k < count; k++)
        mag_max(error, error, arb_radref(head->coeffs + k));
    for (slong k = 0; k < count; k++)
        take_midpoint(functional->moments + k, head->coeffs + k, error);
    for (int side = 0; side < 2; side++)
        take_midpoint(functional->ends + side, values->ends + side, error);
    mag_mul_2exp_si(error, error, 1);
    functional->unproven = values->moments.unproven;
}

bg_status
bg_rational_moments_set(bg_context *context, bg_rational_moments *functional,
                        const bg_weak_form *form, bg_part part,
                        const arb_poly_struct *u, slong prec)
{
    const bool exact = bg_part_is_rational(&(bg_part_size){0}, form, part);
    bg_weak_values values;

    bg_weak_values_init(&values);

    const bg_status status =
        exact ? set_exactly(context, functional, form, part)
              : bg_weak_form_eval(context, &values, form, part,
                                  (bg_known_functions){.u = u}, NULL, prec);

    if (!exact && status == BG_OK)
        set_midpoints(functional, &values);
    functional->support =
        count_nonzero(functional->moments, functional->length);
    bg_weak_values_clear(&values);
    return status;
}
