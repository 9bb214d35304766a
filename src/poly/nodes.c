/* Only midpoints are transformed, since a transform would magnify radii by a
   power of N. The radii are accounted for separately. */

#include "poly/nodes.h"

void
bg_nodes_init(bg_nodes *nodes, slong count, slong prec)
{
    const slong bits = (slong) FLINT_BIT_COUNT((ulong) count);
    const slong unit = WORD(1) << FLINT_MAX(bits - 3, 0);
    const slong n = (count + unit - 1) / unit * unit;

    /* Four more bits keep the transform's error below the data's rounding. */
    nodes->count = n;
    bg_grid_init(&nodes->grid, n,
                 prec + 4 + bg_grid_lost_bits(n) - bg_grid_guard_bits(n));
}

void
bg_nodes_clear(bg_nodes *nodes)
{
    bg_grid_clear(&nodes->grid);
}

/* Transforms the midpoints of N balls into exact numbers, and bounds their
   error as bg_grid_lost_bits does. */
static void
transform_midpoints(arb_ptr to, mag_t error, bg_transform *transform,
                    const bg_grid *grid, arb_srcptr from)
{
    const slong n = grid->count;
    fmpz *x = _fmpz_vec_init(n);
    fmpz_t unit;
    mag_t largest;

    fmpz_init(unit);
    mag_init(largest);
    for (slong j = 0; j < n; j++)
    {
        arf_get_mag(error, arb_midref(from + j));
        mag_max(largest, largest, error);
    }

    /* Zeros have no error, and what is not finite has an infinite one. */
    mag_set(error, largest);
    if (!mag_is_special(largest))
    {
        fmpz_sub_si(unit, MAG_EXPREF(largest), grid->prec);
        for (slong j = 0; j < n; j++)
            arf_get_fmpz_fixed_fmpz(x + j, arb_midref(from + j), unit);
        transform(x, grid, grid->prec);
        mag_set_ui_2exp_si(error, 1, bg_grid_lost_bits(n));
        mag_mul_2exp_fmpz(error, error, unit);
    }
    for (slong j = 0; j < n; j++)
        arb_set_fmpz_2exp(to + j, x + j, unit);
    _fmpz_vec_clear(x, n);
    fmpz_clear(unit);
    mag_clear(largest);
}

/* A constant or a line needs no transform. */
static void
evaluate_line(arb_ptr values, const bg_grid *grid, const arb_poly_t model)
{
    arb_t t;

    arb_init(t);
    for (slong j = 0; j < grid->count; j++)
    {
        arb_poly_get_coeff_arb(values + j, model, 0);
        if (model->length < 2)
            continue;
        bg_grid_point(t, grid, j);
        arb_add_error_2exp_si(t, 2 - grid->prec);
        arb_addmul(values + j, model->coeffs + 1, t, grid->prec);
    }
    arb_clear(t);
}

void
bg_nodes_evaluate(arb_ptr values, const bg_nodes *nodes,
                  const arb_poly_t model)
{
    const slong n = nodes->count;
    arb_poly_t folded;
    mag_t error, radius;

    if (model->length <= 2)
    {
        evaluate_line(values, &nodes->grid, model);
        return;
    }
    arb_poly_init(folded);
    mag_init(error);
    mag_init(radius);
    bg_poly_pad(folded, n);

    /* At the points, T_N = 0 and T_(2N-k) = T_(2N+k) = -T_k. */
    for (slong k = 0; k < model->length; k++)
    {
        const slong turns = (k + n) / (2 * n), alias = labs(k - 2 * n * turns);

        if (alias < n)
            (turns % 2 == 0 ? arb_add_arf : arb_sub_arf)(
                folded->coeffs + alias, folded->coeffs + alias,
                arb_midref(model->coeffs + k), nodes->grid.prec);
    }
    transform_midpoints(values, error, bg_grid_to_values, &nodes->grid,
                        folded->coeffs);
    bg_model_radius(radius, folded);
    mag_add(error, error, radius);
    bg_model_radius(radius, model);
    mag_add(radius, radius, error);
    for (slong j = 0; j < n; j++)
        arb_add_error_mag(values + j, radius);
    arb_poly_clear(folded);
    mag_clear(error);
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
    mag_t error, radius;

    mag_init(error);
    mag_init(radius);
    bg_poly_pad(model, nodes->count);
    transform_midpoints(model->coeffs, error, bg_grid_to_coefficients,
                        &nodes->grid, values);
    _arb_poly_normalise(model);
    bg_model_add_error(model, error);
    for (slong j = 0; j < nodes->count; j++)
        mag_max(radius, radius, arb_radref(values + j));
    scale_by_lebesgue(radius, nodes);
    bg_model_add_error(model, radius);
    mag_clear(error);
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
