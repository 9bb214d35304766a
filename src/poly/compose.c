/* Models of a tape's variables, and from them of its outputs (Lemma 3). */

#include "poly/ellipse.h"
#include "poly/nodes.h"

void
bg_inputs_init(bg_inputs *inputs)
{
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        arb_poly_init(inputs->of + v);
}

void
bg_inputs_clear(bg_inputs *inputs)
{
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        arb_poly_clear(inputs->of + v);
}

void
bg_inputs_set_interval(bg_inputs *inputs, const arb_t centre, const arb_t half)
{
    arb_poly_zero(inputs->of + BG_X);
    arb_poly_set_coeff_arb(inputs->of + BG_X, 1, half);
    arb_poly_set_coeff_arb(inputs->of + BG_X, 0, centre);
}

void
bg_inputs_set_function(bg_inputs *inputs, bg_variable first,
                       const arb_poly_t series, const arb_t half, slong prec)
{
    arb_poly_struct *function = inputs->of + first;
    arb_t scale;

    arb_init(scale);
    arb_inv(scale, half, prec);
    arb_poly_set(function, series);
    for (int order = 1; order <= 2; order++)
    {
        bg_chebyshev_derivative(function + order, function + order - 1, prec);
        arb_poly_scalar_mul(function + order, function + order, scale, prec);
    }
    arb_clear(scale);
}

void
bg_inputs_halve(bg_inputs *part, const bg_inputs *inputs, int side, slong prec)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    arb_set_d(centre, side == 0 ? -0.5 : 0.5);
    arb_set_d(half, 0.5);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        bg_model_restrict(part->of + v, inputs->of + v, centre, half, prec);
    arb_clear(centre);
    arb_clear(half);
}

static void
finish_model(arb_poly_t model, const bg_nodes *nodes, arb_srcptr values,
             const mag_t error, const mag_t tolerance, slong prec)
{
    mag_t spare, noise;

    mag_init(spare);
    mag_init(noise);
    bg_nodes_interpolate(model, nodes, values);
    mag_sub_lower(spare, tolerance, error);
    bg_model_norm(noise, model);
    mag_mul_2exp_si(noise, noise, -prec);
    mag_max(spare, spare, noise);
    bg_model_trim(model, spare);
    bg_model_add_error(model, error);
    mag_clear(spare);
    mag_clear(noise);
}

/* Sets the models or the bounds, whichever is not NULL, of the outputs that
   their ranges did not settle. */
static bool
interpolate(arb_poly_struct *models, mag_ptr bounds, bg_frame *frame,
            const bg_inputs *inputs, mag_srcptr tolerances,
            const bg_ellipse *ellipse)
{
    bg_nodes nodes;
    arb_ptr values;
    mag_t error, size;
    bool good;

    bg_nodes_init(&nodes, ellipse->points, frame->prec);
    values = _arb_vec_init(ellipse->count * nodes.count);
    mag_init(error);
    mag_init(size);
    good = bg_nodes_sample(values, &nodes, frame, inputs);
    for (slong i = 0; good && i < ellipse->count; i++)
    {
        if (ellipse->settled[i])
            continue;
        bg_ellipse_error(error, ellipse, i, nodes.count);
        good = mag_cmp(error, tolerances + i) <= 0;
        if (models != NULL)
            finish_model(models + i, &nodes, values + i * nodes.count, error,
                         tolerances + i, frame->prec);
        if (bounds != NULL)
        {
            bg_nodes_bound(size, &nodes, values + i * nodes.count);
            mag_add(size, size, error);
            mag_min(bounds + i, bounds + i, size);
        }
    }
    _arb_vec_clear(values, ellipse->count * nodes.count);
    bg_nodes_clear(&nodes);
    mag_clear(error);
    mag_clear(size);
    return good;
}

static bool
enclose(arb_poly_struct *models, mag_ptr bounds, bg_frame *frame,
        const bg_inputs *inputs, mag_srcptr tolerances, slong patience)
{
    bg_ellipse ellipse;
    bool good = bg_ellipse_init(&ellipse, frame, inputs, tolerances, patience);

    for (slong i = 0; good && i < ellipse.count; i++)
    {
        if (models != NULL)
            arb_poly_set_arb(models + i, ellipse.ranges + i);
        if (bounds != NULL)
            arb_get_mag(bounds + i, ellipse.ranges + i);
    }
    if (good && ellipse.points > 0)
        good =
            interpolate(models, bounds, frame, inputs, tolerances, &ellipse);
    bg_ellipse_clear(&ellipse);
    return good;
}

bool
bg_model_compose(arb_poly_struct *models, bg_frame *frame,
                 const bg_inputs *inputs, mag_srcptr tolerances)
{
    return enclose(models, NULL, frame, inputs, tolerances, 0);
}

bool
bg_model_compose_patiently(arb_poly_struct *models, bg_frame *frame,
                           const bg_inputs *inputs, mag_srcptr tolerances,
                           slong patience)
{
    return enclose(models, NULL, frame, inputs, tolerances, patience);
}

bool
bg_model_bound(mag_ptr bounds, bg_frame *frame, const bg_inputs *inputs,
               mag_srcptr tolerances)
{
    return enclose(NULL, bounds, frame, inputs, tolerances, 0);
}
