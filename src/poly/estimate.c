#include "poly/estimate.h"

#include "poly/nodes.h"

/* Interpolates in `count` points. Sets `rest` to the size of the last quarter
   of the coefficients, which stands for the error. */
static bool
interpolate(arb_poly_t model, mag_t rest, bg_frame *frame,
            const bg_inputs *inputs, slong count)
{
    bg_nodes nodes;
    arb_ptr values;
    bool finite;

    bg_nodes_init(&nodes, count, frame->prec);
    values = _arb_vec_init(nodes.count);
    finite = bg_nodes_sample(values, &nodes, frame, inputs);
    if (finite)
        bg_nodes_interpolate(model, &nodes, values);
    count -= count / 4;
    mag_zero(rest);
    if (finite && model->length > count)
    {
        _arb_vec_get_mag(rest, model->coeffs + count, model->length - count);
        mag_mul_ui(rest, rest, (ulong) (model->length - count));
    }
    _arb_vec_clear(values, nodes.count);
    bg_nodes_clear(&nodes);
    return finite;
}

/* No point lies at an end, so a jump just inside shows only there. */
static bool
fits_ends(const arb_poly_t model, bg_frame *frame, const bg_inputs *inputs)
{
    bool fits = true;
    arb_t end, value;

    arb_init(end);
    arb_init(value);
    for (int sign = -1; sign <= 1; sign += 2)
    {
        arb_set_si(end, sign);
        for (int v = 0; v < BG_VARIABLE_COUNT; v++)
            bg_model_eval(frame->variables + v, inputs->of + v, end,
                          frame->prec);
        bg_frame_eval(frame);
        bg_model_eval(value, model, end, frame->prec);
        fits = fits && (!arb_is_finite(bg_frame_output(frame, 0)) ||
                        arb_overlaps(value, bg_frame_output(frame, 0)));
    }
    arb_clear(end);
    arb_clear(value);
    return fits;
}

bool
bg_model_estimate(arb_poly_t model, bg_frame *frame, const bg_inputs *inputs,
                  const mag_t tolerance)
{
    slong count = 32, limit;
    bool found = false;
    mag_t rest, noise;

    mag_init(rest);
    mag_init(noise);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        while (count < inputs->of[v].length)
            count *= 2;
    limit = 4 * count + 2 * frame->prec;
    for (; !found && count <= limit &&
           interpolate(model, rest, frame, inputs, count);
         count *= 2)
    {
        bg_model_radius(noise, model);
        mag_mul_ui(noise, noise, (ulong) count);
        mag_add(noise, noise, tolerance);
        found = mag_cmp(rest, noise) <= 0;
    }
    if (found)
    {
        mag_mul_2exp_si(noise, tolerance, -1);
        bg_model_trim(model, noise);
        mag_add(rest, rest, noise);
        bg_model_add_error(model, rest);
    }
    mag_clear(rest);
    mag_clear(noise);
    return found && fits_ends(model, frame, inputs);
}
