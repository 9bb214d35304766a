/* The transforms split a series into its even and odd parts. With t = cos a,
   the even part is a series in cos 2a, and so is the odd part times 2t, since
   2t T_(2k+1) = T_2k + T_(2k+2). That takes N/2 real products a level. The
   balls widen by a power of N, which guard bits absorb; the radii of the data
   are kept out and accounted for separately. */

#include "basis/nodes.h"

void
bg_nodes_init(bg_nodes *nodes, slong count, slong prec)
{
    const slong bits = (slong) FLINT_BIT_COUNT((ulong) count);
    const slong unit = WORD(1) << FLINT_MAX(bits - 3, 0);
    const slong n = (count + unit - 1) / unit * unit;
    arb_ptr c = _arb_vec_init(n + 1);

    prec += 4 * bits + 4;
    *nodes = (bg_nodes){n, prec, c, _arb_vec_init(n)};
    arb_one(c);
    if (n > 1)
    {
        arb_set_si(c + 1, 2 * n);
        arb_inv(c + 1, c + 1, prec);
        arb_cos_pi(c + 1, c + 1, prec);
    }

    /* Halving the index keeps the chain of roundings short. */
    for (slong i = 2; i < n; i++)
    {
        arb_mul(c + i, c + i / 2, c + (i + 1) / 2, prec);
        arb_mul_2exp_si(c + i, c + i, 1);
        arb_sub(c + i, c + i, c + i % 2, prec);
    }
    for (slong step = 1; n / step % 2 == 0; step *= 2)
        for (slong i = step; i < n; i += 2 * step)
        {
            arb_inv(nodes->secants + i, c + i, prec);
            arb_mul_2exp_si(nodes->secants + i, nodes->secants + i, -1);
        }
}

void
bg_nodes_clear(bg_nodes *nodes)
{
    _arb_vec_clear(nodes->cosines, nodes->count + 1);
    _arb_vec_clear(nodes->secants, nodes->count);
}

/* Adds value * T_k(t_j), where t_j is one of n points and n divides N. */
static void
add_term(arb_t sum, const arb_t value, const bg_nodes *nodes, slong n, slong k,
         slong j)
{
    const slong step = nodes->count / n;
    slong angle = k * (2 * j + 1) % (4 * n);

    if (angle > 2 * n)
        angle = 4 * n - angle;
    if (angle <= n)
        arb_addmul(sum, value, nodes->cosines + angle * step, nodes->prec);
    else
        arb_submul(sum, value, nodes->cosines + (2 * n - angle) * step,
                   nodes->prec);
}

/* The transform of a small odd size, or its transpose, by its definition. */
static void
transform_directly(arb_ptr to, arb_ptr from, const bg_nodes *nodes, slong n,
                   bool transposed)
{
    if (n == 1)
    {
        arb_swap(to, from);
        return;
    }
    for (slong i = 0; i < n; i++)
    {
        arb_zero(to + i);
        for (slong m = 0; m < n; m++)
            add_term(to + i, from + m, nodes, n, transposed ? i : m,
                     transposed ? m : i);
    }
}

/* One level of a transform, on a block of even size n. It spoils `from`. */
typedef void level_fn(arb_ptr to, arb_ptr from, const bg_nodes *nodes,
                      slong n);

static void
split_series(arb_ptr to, arb_ptr from, const bg_nodes *nodes, slong n)
{
    for (slong k = n / 2 - 1; k >= 0; k--)
    {
        arb_swap(to + k, from + 2 * k);
        if (k > 0)
            arb_add(to + n / 2 + k, from + 2 * k + 1, from + 2 * k - 1,
                    nodes->prec);
    }
    arb_swap(to + n / 2, from + 1);
}

static void
join_values(arb_ptr to, arb_ptr from, const bg_nodes *nodes, slong n)
{
    for (slong j = 0; j < n / 2; j++)
    {
        arb_ptr odd = from + n / 2 + j;

        arb_mul(odd, odd, nodes->secants + (2 * j + 1) * (nodes->count / n),
                nodes->prec);
        arb_add(to + j, from + j, odd, nodes->prec);
        arb_sub(to + n - 1 - j, from + j, odd, nodes->prec);
    }
}

/* The transpose of join_values. */
static void
split_values(arb_ptr to, arb_ptr from, const bg_nodes *nodes, slong n)
{
    for (slong j = 0; j < n / 2; j++)
    {
        arb_ptr odd = to + n / 2 + j;

        arb_add(to + j, from + j, from + n - 1 - j, nodes->prec);
        arb_sub(odd, from + j, from + n - 1 - j, nodes->prec);
        arb_mul(odd, odd, nodes->secants + (2 * j + 1) * (nodes->count / n),
                nodes->prec);
    }
}

/* The transpose of split_series. */
static void
join_series(arb_ptr to, arb_ptr from, const bg_nodes *nodes, slong n)
{
    for (slong k = 0; k < n / 2; k++)
    {
        arb_swap(to + 2 * k, from + k);
        if (k + 1 < n / 2)
            arb_add(to + 2 * k + 1, from + n / 2 + k, from + n / 2 + k + 1,
                    nodes->prec);
    }
    arb_swap(to + n - 1, from + n - 1);
}

/* to_j = sum of from_k T_k(t_j), or if `transposed`, to_k = sum of
   from_j T_k(t_j). It spoils `from`. */
static void
transform(arb_ptr to, arb_ptr from, const bg_nodes *nodes, bool transposed)
{
    level_fn *const split = transposed ? split_values : split_series;
    level_fn *const join = transposed ? join_series : join_values;
    const slong count = nodes->count;
    arb_ptr buffers[2] = {from, to};
    slong n = count;
    int at = 0;

    /* The number of passes is odd, so the last one writes to `to`. */
    for (; n % 2 == 0; n /= 2, at = !at)
        for (slong i = 0; i < count; i += n)
            split(buffers[!at] + i, buffers[at] + i, nodes, n);
    for (slong i = 0; i < count; i += n)
        transform_directly(buffers[!at] + i, buffers[at] + i, nodes, n,
                           transposed);
    for (n *= 2, at = !at; n <= count; n *= 2, at = !at)
        for (slong i = 0; i < count; i += n)
            join(buffers[!at] + i, buffers[at] + i, nodes, n);
}

static void
evaluate_line(arb_ptr values, const bg_nodes *nodes, const arb_poly_t model)
{
    for (slong j = 0; j < nodes->count; j++)
    {
        arb_poly_get_coeff_arb(values + j, model, 0);
        if (model->length == 2)
            add_term(values + j, model->coeffs + 1, nodes, nodes->count, 1, j);
    }
}

void
bg_nodes_evaluate(arb_ptr values, const bg_nodes *nodes,
                  const arb_poly_t model)
{
    const slong n = nodes->count;
    arb_ptr folded;
    mag_t radius;

    if (model->length <= 2)
    {
        evaluate_line(values, nodes, model);
        return;
    }
    folded = _arb_vec_init(n);
    mag_init(radius);

    /* At the points, T_N = 0 and T_(2N-k) = T_(2N+k) = -T_k. */
    for (slong k = 0; k < model->length; k++)
    {
        const slong turns = (k + n) / (2 * n), alias = labs(k - 2 * n * turns);

        if (alias < n)
            (turns % 2 == 0 ? arb_add_arf : arb_sub_arf)(
                folded + alias, folded + alias, arb_midref(model->coeffs + k),
                nodes->prec);
    }
    transform(values, folded, nodes, false);
    bg_model_radius(radius, model);
    for (slong j = 0; j < n; j++)
        arb_add_error_mag(values + j, radius);
    _arb_vec_clear(folded, n);
    mag_clear(radius);
}

bool
bg_nodes_sample(arb_ptr values, const bg_nodes *nodes, bg_frame *frame,
                const bg_inputs *inputs)
{
    const slong n = nodes->count, outputs = frame->tape->output_count;
    arb_ptr samples[BG_VARIABLE_COUNT] = {NULL};

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((frame->tape->uses & BG_USES(v)) != 0)
        {
            samples[v] = _arb_vec_init(n);
            bg_nodes_evaluate(samples[v], nodes, inputs->of + v);
        }
    for (slong j = 0; j < n; j++)
    {
        for (int v = 0; v < BG_VARIABLE_COUNT; v++)
            if (samples[v] != NULL)
                arb_swap(frame->variables + v, samples[v] + j);
        bg_frame_eval(frame);
        for (slong i = 0; i < outputs; i++)
            arb_set(values + i * n + j, bg_frame_output(frame, i));
    }
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if (samples[v] != NULL)
            _arb_vec_clear(samples[v], n);
    return _arb_vec_is_finite(values, outputs * n);
}

/* Multiplies by a bound of the points' Lebesgue constant (Lemma 3). */
static void
scale_by_lebesgue(mag_t size, const bg_nodes *nodes)
{
    if (nodes->count == 1)
        return;
    mag_mul_ui(size, size, 4 + FLINT_BIT_COUNT((ulong) nodes->count));
    mag_mul_2exp_si(size, size, -1);
}

void
bg_nodes_interpolate(arb_poly_t model, const bg_nodes *nodes,
                     arb_srcptr values)
{
    const slong n = nodes->count;
    arb_ptr midpoints = _arb_vec_init(n);
    mag_t radius;

    mag_init(radius);
    for (slong j = 0; j < n; j++)
    {
        arb_get_mid_arb(midpoints + j, values + j);
        mag_max(radius, radius, arb_radref(values + j));
    }
    arb_poly_fit_length(model, n);
    _arb_poly_set_length(model, n);
    transform(model->coeffs, midpoints, nodes, true);
    for (slong k = 0; k < n; k++)
    {
        arb_div_si(model->coeffs + k, model->coeffs + k, n, nodes->prec);
        arb_mul_2exp_si(model->coeffs + k, model->coeffs + k, k > 0);
    }
    _arb_poly_normalise(model);
    scale_by_lebesgue(radius, nodes);
    bg_model_add_error(model, radius);
    _arb_vec_clear(midpoints, n);
    mag_clear(radius);
}

void
bg_nodes_bound(mag_t bound, const bg_nodes *nodes, arb_srcptr values)
{
    arb_t hull;

    /* Interpolation keeps constants, so only the spread is magnified. */
    arb_init(hull);
    arb_set(hull, values);
    for (slong j = 1; j < nodes->count; j++)
        if (!arb_contains(hull, values + j))
            arb_union(hull, hull, values + j, MAG_BITS);
    scale_by_lebesgue(arb_radref(hull), nodes);
    arb_get_mag(bound, hull);
    arb_clear(hull);
}
