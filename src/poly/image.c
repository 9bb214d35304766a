#include "poly/image.h"

/* Halvings of the box about an ellipse. */
enum
{
    MAX_SPLITS = 5
};

double
bg_mag_log(const mag_t size)
{
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    return log(ldexp((double) MAG_MAN(size), -MAG_BITS)) +
           M_LN2 * (fmpz_bits(MAG_EXPREF(size)) > 60
                        ? 1e18 * fmpz_sgn(MAG_EXPREF(size))
                        : fmpz_get_d(MAG_EXPREF(size)));
}

/* Enough bits to tell the points of each input's range apart. */
static slong
image_precision(const bg_frame *frame, const bg_inputs *inputs)
{
    double excess = 0;
    mag_t constant, slope;

    mag_init(constant);
    mag_init(slope);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((frame->tape->uses & BG_USES(v)) != 0 && inputs->of[v].length > 1)
        {
            arb_get_mag(constant, inputs->of[v].coeffs);
            _arb_vec_get_mag(slope, inputs->of[v].coeffs + 1,
                             inputs->of[v].length - 1);
            excess = fmax(excess,
                          fmax(bg_mag_log(constant), 0) - bg_mag_log(slope));
        }
    mag_clear(constant);
    mag_clear(slope);
    return 48 + (slong) fmin(excess / M_LN2, (double) frame->prec);
}

void
bg_image_init(bg_image *image, const bg_frame *frame, const bg_inputs *inputs)
{
    *image = (bg_image){.frame = frame,
                        .inputs = inputs,
                        .prec = image_precision(frame, inputs),
                        .variables = _acb_vec_init(BG_VARIABLE_COUNT),
                        .values = _acb_vec_init(frame->tape->length + 1),
                        .hulls = _acb_vec_init(frame->tape->output_count + 1)};
}

void
bg_image_clear(bg_image *image)
{
    _acb_vec_clear(image->variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(image->values, image->frame->tape->length + 1);
    _acb_vec_clear(image->hulls, image->frame->tape->output_count + 1);
}

/* Extends the hulls by the box in `variables`, if all outputs are analytic
   there. */
static bool
cover_box(bg_image *image)
{
    const bg_tape *tape = image->frame->tape;

    bg_frame_eval_analytic(image->values, image->frame, image->variables,
                           image->prec);
    for (slong i = 0; i < tape->output_count; i++)
        if (!acb_is_finite(image->values + tape->outputs[i]))
            return false;
    for (slong i = 0; i < tape->output_count; i++)
        if (image->empty)
            acb_set(image->hulls + i, image->values + tape->outputs[i]);
        else
            acb_union(image->hulls + i, image->hulls + i,
                      image->values + tape->outputs[i], image->prec);
    image->empty = false;
    return true;
}

/* Part `index` of the 2^depth equal parts of a ball. */
static void
set_part(arb_t part, const arb_t whole, slong index, slong depth, slong prec)
{
    arf_t radius;

    arf_init(radius);
    arf_set_mag(radius, arb_radref(whole));
    arb_set_arf(part, radius);
    arb_mul_si(part, part, 2 * index + 1 - (WORD(1) << depth), prec);
    arb_mul_2exp_si(part, part, -depth);
    arb_add_arf(part, part, arb_midref(whole), prec);
    arf_mul_2exp_si(radius, radius, -depth);
    arb_add_error_arf(part, radius);
    arf_clear(radius);
}

/* Covers the box of x by strips, halving those that fail. */
static bool
cover_strips(bg_image *image, const acb_t box)
{
    acb_ptr strip = image->variables + BG_X;
    slong index = 0, depth = 1;

    while (index < WORD(1) << depth)
    {
        acb_set(strip, box);
        set_part(acb_realref(strip), acb_realref(box), index, depth,
                 image->prec);
        if (cover_box(image))
            for (index++; depth > 1 && index % 2 == 0; depth--)
                index /= 2;
        else if (depth++ < MAX_SPLITS)
            index *= 2;
        else
            return false;
    }
    return true;
}

bool
bg_image_enclose(bg_image *image, const mag_t rho)
{
    const uint32_t uses = image->frame->tape->uses;
    bool analytic;
    acb_t box;

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((uses & BG_USES(v)) != 0)
            bg_model_ellipse(image->variables + v, image->inputs->of + v, rho);
    image->empty = true;
    if ((uses & BG_USES(BG_X)) == 0)
        return cover_box(image);
    if (cover_box(image))
        return true;
    acb_init(box);
    acb_swap(box, image->variables + BG_X);
    analytic = cover_strips(image, box);
    acb_clear(box);
    return analytic;
}

bool
bg_image_enclose_fully(bg_image *image, const mag_t rho)
{
    if (bg_image_enclose(image, rho))
        return true;
    if (image->prec >= image->frame->prec)
        return false;
    image->prec = image->frame->prec;
    return bg_image_enclose(image, rho);
}
