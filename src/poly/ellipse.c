/* Doubles only choose rho and the number of points here. The error for that
   choice comes from bg_ellipse_error. */

#include "poly/ellipse.h"

#include "poly/image.h"
#include "poly/polynomial.h"

enum
{
    MAX_POINTS = 1 << 20,
    FEW_POINTS = 20 /* no search can save much below this */
};

static void
get_spread(mag_t spread, const acb_t hull)
{
    mag_hypot(spread, arb_radref(acb_realref(hull)),
              arb_radref(acb_imagref(hull)));
}

/* The points that bring the errors to half their tolerances, leaving the other
   half for trimming, by the hulls on the ellipse rho. The 8.1 is twice the 4
   of Lemma 3 (a), with a margin for rounding. */
static double
points_needed(const bg_ellipse *ellipse, const bg_image *image,
              const mag_t rho)
{
    const double log_rho = bg_mag_log(rho);
    double points = 1;
    mag_t spread;

    mag_init(spread);
    for (slong i = 0; i < ellipse->count; i++)
    {
        const double degree = (double) ellipse->degrees[i];
        double need;

        if (ellipse->settled[i])
            continue;
        get_spread(spread, image->hulls + i);
        need = (log(8.1) + bg_mag_log(spread) -
                bg_mag_log(ellipse->tolerances + i) - log1p(-exp(-log_rho))) /
               log_rho;

        /* A polynomial needs at most degree + 1; the fraction leaves the
           search a slope to follow. */
        if (degree < BG_NOT_POLYNOMIAL && need > degree + 1)
            need = degree + 1 - degree / need;
        points = fmax(points, need);
    }
    mag_clear(spread);
    return points;
}

typedef struct
{
    double log_rho, points;
} choice;

/* Keeps the ellipse if it needs fewer points than the best so far. */
static bool
try_ellipse(choice *best, bg_ellipse *ellipse, bg_image *image, double log_rho)
{
    double points = INFINITY;
    mag_t rho;

    mag_init(rho);
    mag_set_d(rho, log_rho);
    mag_exp(rho, rho);
    if (bg_image_enclose(image, rho))
        points = points_needed(ellipse, image, rho);
    if (points < best->points)
    {
        mag_swap(ellipse->rho, rho);
        for (slong i = 0; i < ellipse->count; i++)
            get_spread(ellipse->spreads + i, image->hulls + i);
    }
    mag_clear(rho);
    if (points >= best->points)
        return false;
    *best = (choice){log_rho, points};
    return true;
}

/* The points needed fall and then rise with log rho. Finds their least number
   by doubling or halving log rho, down to `least`, and then by finer steps. */
static double
search(bg_ellipse *ellipse, bg_image *image, double least, double limit)
{
    choice best = {0, 4 * limit};
    double log_rho = 1.4, factor = 2;
    bool halved = false, rose = false;

    for (; !try_ellipse(&best, ellipse, image, log_rho); halved = true)
    {
        if (log_rho <= least)
            return INFINITY;
        log_rho = fmax(log_rho / 2, least);
    }
    while (!halved && best.points > 4 && best.log_rho < 1e4 &&
           try_ellipse(&best, ellipse, image, 2 * best.log_rho))
        rose = true;
    while (!rose && best.points * best.log_rho > 2 * least * limit &&
           try_ellipse(&best, ellipse, image, best.log_rho / 2))
        continue;
    while (best.points * (factor - 1) > FEW_POINTS && factor > 1.05)
    {
        factor = sqrt(factor);
        if (!try_ellipse(&best, ellipse, image, best.log_rho * factor) &&
            best.points * best.log_rho > factor * least * limit)
            try_ellipse(&best, ellipse, image, best.log_rho / factor);
    }
    return best.points;
}

/* Encloses the outputs over [-1, 1], which may already settle some. */
static bool
find_ranges(bg_ellipse *ellipse, bg_image *image)
{
    const bg_tape *tape = image->frame->tape;

    mag_one(ellipse->rho);
    if (!bg_image_enclose_fully(image, ellipse->rho))
        return false;
    for (slong i = 0; i < ellipse->count; i++)
    {
        const bool constant = !bg_graph_uses(
            tape->graph, tape->nodes[tape->outputs[i]], BG_USES_VARIABLES);
        arb_ptr range = ellipse->ranges + i;

        arb_set(range, constant ? bg_frame_output(image->frame, i)
                                : acb_realref(image->hulls + i));
        ellipse->settled[i] =
            constant ||
            mag_cmp(arb_radref(range), ellipse->tolerances + i) <= 0;
    }
    return true;
}

/* Sets the number of points. Near a singularity, two halves are cheaper than
   the whole once log rho is below about 1/4. */
static bool
find_points(bg_ellipse *ellipse, bg_image *image, slong input_length,
            slong patience)
{
    double gain = 0, limit, points;
    slong exact = 0; /* the points that leave no error at all */

    for (slong i = 0; i < ellipse->count; i++)
        if (!ellipse->settled[i])
        {
            exact = FLINT_MAX(exact, ellipse->degrees[i] + 1);
            gain = fmax(gain, bg_mag_log(arb_radref(ellipse->ranges + i)) -
                                  bg_mag_log(ellipse->tolerances + i));
        }
    ellipse->points = exact;
    if (exact <= FLINT_MIN(input_length, 64) + FEW_POINTS)
        return true;
    gain = fmin(gain, (double) image->frame->prec + 64);
    limit = 48 + 4 * (gain + (double) input_length) + (double) patience;
    limit = fmin(limit, MAX_POINTS);
    points = search(ellipse, image, fmax(gain, 1) / limit, limit);
    points = fmin(ceil(points), (double) exact);
    ellipse->points = (slong) points;
    return points <= limit;
}

bool
bg_ellipse_init(bg_ellipse *ellipse, const bg_frame *frame,
                const bg_inputs *inputs, mag_srcptr tolerances, slong patience)
{
    const bg_tape *tape = frame->tape;
    const slong count = tape->output_count;
    bg_image image;
    slong input_length = 0;
    bool found;

    bg_image_init(&image, frame, inputs);
    ellipse->count = count;
    ellipse->tolerances = tolerances;
    ellipse->points = 0;
    ellipse->degrees = flint_calloc((size_t) count + 1, sizeof(slong));
    ellipse->settled = flint_calloc((size_t) count + 1, sizeof(bool));
    ellipse->ranges = _arb_vec_init(count + 1);
    ellipse->spreads = _mag_vec_init(count + 1);
    mag_init(ellipse->rho);
    bg_output_degrees(ellipse->degrees, tape, inputs);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((tape->uses & BG_USES(v)) != 0)
            input_length = FLINT_MAX(input_length, inputs->of[v].length);
    found = (tape->uses & BG_USES_CALLBACK) == 0 &&
            find_ranges(ellipse, &image) &&
            find_points(ellipse, &image, input_length, patience);
    bg_image_clear(&image);
    return found;
}

void
bg_ellipse_clear(bg_ellipse *ellipse)
{
    flint_free(ellipse->degrees);
    flint_free(ellipse->settled);
    _arb_vec_clear(ellipse->ranges, ellipse->count + 1);
    _mag_vec_clear(ellipse->spreads, ellipse->count + 1);
    mag_clear(ellipse->rho);
}

void
bg_ellipse_error(mag_t error, const bg_ellipse *ellipse, slong output,
                 slong points)
{
    mag_t ratio;

    if (ellipse->degrees[output] < FLINT_MIN(points, BG_NOT_POLYNOMIAL))
    {
        mag_zero(error);
        return;
    }
    if (mag_cmp_2exp_si(ellipse->rho, 0) <= 0)
    {
        mag_inf(error);
        return;
    }

    /* 4 M times the sum of rho^-k over k >= N */
    mag_init(ratio);
    mag_inv(ratio, ellipse->rho);
    mag_geom_series(error, ratio, (ulong) points);
    mag_mul(error, error, ellipse->spreads + output);
    mag_mul_2exp_si(error, error, 2);
    mag_clear(ratio);
}
