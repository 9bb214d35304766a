/* Doubles only choose rho and the number of points here. The error for that
   choice comes from bg_survey_error. */

#include "basis/ellipse.h"

#include "basis/polynomial.h"

enum
{
    MAX_POINTS = 1 << 20,
    MAX_SPLITS = 5, /* halvings of the box about an ellipse */
    FEW_POINTS = 20 /* no search can save much below this */
};

typedef struct
{
    const bg_frame *frame;
    const bg_inputs *inputs;
    mag_srcptr tolerances;
    slong prec;
    acb_ptr variables, values;
    acb_ptr hulls; /* of the outputs over the boxes so far */
    bool empty;    /* whether there were none */
} prober;

/* Extends the hulls by the box in `variables`, if all outputs are analytic
   there. */
static bool
probe_box(prober *p)
{
    const bg_tape *tape = p->frame->tape;

    bg_frame_eval_analytic(p->values, p->frame, p->variables, p->prec);
    for (slong i = 0; i < tape->output_count; i++)
        if (!acb_is_finite(p->values + tape->outputs[i]))
            return false;
    for (slong i = 0; i < tape->output_count; i++)
        if (p->empty)
            acb_set(p->hulls + i, p->values + tape->outputs[i]);
        else
            acb_union(p->hulls + i, p->hulls + i, p->values + tape->outputs[i],
                      p->prec);
    p->empty = false;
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
probe_strips(prober *p, const acb_t box)
{
    acb_ptr strip = p->variables + BG_X;
    slong index = 0, depth = 1;

    while (index < WORD(1) << depth)
    {
        acb_set(strip, box);
        set_part(acb_realref(strip), acb_realref(box), index, depth, p->prec);
        if (probe_box(p))
            for (index++; depth > 1 && index % 2 == 0; depth--)
                index /= 2;
        else if (depth++ < MAX_SPLITS)
            index *= 2;
        else
            return false;
    }
    return true;
}

/* Sets the hulls to boxes that hold the outputs on an ellipse, if they are
   analytic there. */
static bool
probe_ellipse(prober *p, const mag_t rho)
{
    const uint32_t uses = p->frame->tape->uses;
    bool analytic;
    acb_t box;

    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((uses & BG_USES(v)) != 0)
            bg_model_ellipse(p->variables + v, p->inputs->of + v, rho);
    p->empty = true;
    if (probe_box(p))
        return true;
    if ((uses & BG_USES(BG_X)) == 0)
        return false;
    acb_init(box);
    acb_swap(box, p->variables + BG_X);
    analytic = probe_strips(p, box);
    acb_clear(box);
    return analytic;
}

/* Tries again at the frame's precision, and keeps that, if few bits fail. */
static bool
probe_with_all_bits(prober *p, const mag_t rho)
{
    if (probe_ellipse(p, rho))
        return true;
    if (p->prec >= p->frame->prec)
        return false;
    p->prec = p->frame->prec;
    return probe_ellipse(p, rho);
}

static double
log_of(const mag_t size)
{
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    return log(ldexp((double) MAG_MAN(size), -MAG_BITS)) +
           M_LN2 * (fmpz_bits(MAG_EXPREF(size)) > 60
                        ? 1e18 * fmpz_sgn(MAG_EXPREF(size))
                        : fmpz_get_d(MAG_EXPREF(size)));
}

static void
get_spread(mag_t spread, const acb_t hull)
{
    mag_hypot(spread, arb_radref(acb_realref(hull)),
              arb_radref(acb_imagref(hull)));
}

/* The points that bring the errors to half their tolerances, leaving the other
   half for trimming, by the hulls on the ellipse rho. */
static double
points_needed(const bg_survey *survey, const prober *p, const mag_t rho)
{
    const double log_rho = log_of(rho);
    double points = 1;
    mag_t spread;

    mag_init(spread);
    for (slong i = 0; i < survey->count; i++)
    {
        const double degree = (double) survey->degrees[i];
        double need;

        if (survey->settled[i])
            continue;
        get_spread(spread, p->hulls + i);
        need = (log(8.1) + log_of(spread) - log_of(p->tolerances + i) -
                log1p(-exp(-log_rho))) /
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
try_ellipse(choice *best, bg_survey *survey, prober *p, double log_rho)
{
    double points = INFINITY;
    mag_t rho;

    mag_init(rho);
    mag_set_d(rho, log_rho);
    mag_exp(rho, rho);
    if (probe_ellipse(p, rho))
        points = points_needed(survey, p, rho);
    if (points < best->points)
    {
        mag_swap(survey->rho, rho);
        for (slong i = 0; i < survey->count; i++)
            get_spread(survey->spreads + i, p->hulls + i);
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
search(bg_survey *survey, prober *p, double least, double limit)
{
    choice best = {0, 4 * limit};
    double log_rho = 1.4, factor = 2;
    bool halved = false, rose = false;

    for (; !try_ellipse(&best, survey, p, log_rho); halved = true)
    {
        if (log_rho <= least)
            return INFINITY;
        log_rho = fmax(log_rho / 2, least);
    }
    while (!halved && best.points > 4 && best.log_rho < 1e4 &&
           try_ellipse(&best, survey, p, 2 * best.log_rho))
        rose = true;
    while (!rose && best.points * best.log_rho > 2 * least * limit &&
           try_ellipse(&best, survey, p, best.log_rho / 2))
        continue;
    while (best.points * (factor - 1) > FEW_POINTS && factor > 1.05)
    {
        factor = sqrt(factor);
        if (!try_ellipse(&best, survey, p, best.log_rho * factor) &&
            best.points * best.log_rho > factor * least * limit)
            try_ellipse(&best, survey, p, best.log_rho / factor);
    }
    return best.points;
}

/* Encloses the outputs over [-1, 1], which may already settle some. */
static bool
find_ranges(bg_survey *survey, prober *p)
{
    const bg_tape *tape = p->frame->tape;

    mag_one(survey->rho);
    if (!probe_with_all_bits(p, survey->rho))
        return false;
    for (slong i = 0; i < survey->count; i++)
    {
        const bool constant = !bg_graph_uses(
            tape->graph, tape->nodes[tape->outputs[i]], BG_USES_VARIABLES);
        arb_ptr range = survey->ranges + i;

        arb_set(range, constant ? bg_frame_output(p->frame, i)
                                : acb_realref(p->hulls + i));
        survey->settled[i] =
            constant || mag_cmp(arb_radref(range), p->tolerances + i) <= 0;
    }
    return true;
}

/* Sets the number of points. Near a singularity, two halves are cheaper than
   the whole once log rho is below about 1/4. */
static bool
find_points(bg_survey *survey, prober *p, slong input_length, slong patience)
{
    double gain = 0, limit, points;
    slong exact = 0; /* the points that leave no error at all */

    for (slong i = 0; i < survey->count; i++)
        if (!survey->settled[i])
        {
            exact = FLINT_MAX(exact, survey->degrees[i] + 1);
            gain = fmax(gain, log_of(arb_radref(survey->ranges + i)) -
                                  log_of(p->tolerances + i));
        }
    survey->points = exact;
    if (exact <= FLINT_MIN(input_length, 64) + FEW_POINTS)
        return true;
    gain = fmin(gain, (double) p->frame->prec + 64);
    limit = 48 + 4 * (gain + (double) input_length) + (double) patience;
    limit = fmin(limit, MAX_POINTS);
    points = search(survey, p, fmax(gain, 1) / limit, limit);
    points = fmin(ceil(points), (double) exact);
    survey->points = (slong) points;
    return points <= limit;
}

/* Enough bits to tell the points of each input's range apart. */
static slong
probe_precision(const bg_frame *frame, const bg_inputs *inputs)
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
            excess = fmax(excess, fmax(log_of(constant), 0) - log_of(slope));
        }
    mag_clear(constant);
    mag_clear(slope);
    return 48 + (slong) fmin(excess / M_LN2, (double) frame->prec);
}

static prober
new_prober(const bg_frame *frame, const bg_inputs *inputs,
           mag_srcptr tolerances)
{
    return (prober){.frame = frame,
                    .inputs = inputs,
                    .tolerances = tolerances,
                    .prec = probe_precision(frame, inputs),
                    .variables = _acb_vec_init(BG_VARIABLE_COUNT),
                    .values = _acb_vec_init(frame->tape->length + 1),
                    .hulls = _acb_vec_init(frame->tape->output_count + 1)};
}

static void
prober_clear(prober *p)
{
    _acb_vec_clear(p->variables, BG_VARIABLE_COUNT);
    _acb_vec_clear(p->values, p->frame->tape->length + 1);
    _acb_vec_clear(p->hulls, p->frame->tape->output_count + 1);
}

void
bg_ellipse_bound(mag_t bound, const bg_frame *frame, const bg_inputs *inputs,
                 const mag_t rho)
{
    prober p = new_prober(frame, inputs, NULL);

    if (probe_with_all_bits(&p, rho))
        acb_get_mag(bound, p.hulls);
    else
        mag_inf(bound);
    prober_clear(&p);
}

bool
bg_survey_init(bg_survey *survey, const bg_frame *frame,
               const bg_inputs *inputs, mag_srcptr tolerances, slong patience)
{
    const bg_tape *tape = frame->tape;
    const slong count = tape->output_count;
    prober p = new_prober(frame, inputs, tolerances);
    slong input_length = 0;
    bool found;

    survey->count = count;
    survey->points = 0;
    survey->degrees = flint_calloc((size_t) count + 1, sizeof(slong));
    survey->settled = flint_calloc((size_t) count + 1, sizeof(bool));
    survey->ranges = _arb_vec_init(count + 1);
    survey->spreads = _mag_vec_init(count + 1);
    mag_init(survey->rho);
    bg_output_degrees(survey->degrees, tape, inputs);
    for (int v = 0; v < BG_VARIABLE_COUNT; v++)
        if ((tape->uses & BG_USES(v)) != 0)
            input_length = FLINT_MAX(input_length, inputs->of[v].length);
    found = (tape->uses & BG_USES_CALLBACK) == 0 && find_ranges(survey, &p) &&
            find_points(survey, &p, input_length, patience);
    prober_clear(&p);
    return found;
}

void
bg_survey_clear(bg_survey *survey)
{
    flint_free(survey->degrees);
    flint_free(survey->settled);
    _arb_vec_clear(survey->ranges, survey->count + 1);
    _mag_vec_clear(survey->spreads, survey->count + 1);
    mag_clear(survey->rho);
}

void
bg_survey_error(mag_t error, const bg_survey *survey, slong output,
                slong points)
{
    mag_t ratio;

    if (survey->degrees[output] < FLINT_MIN(points, BG_NOT_POLYNOMIAL))
    {
        mag_zero(error);
        return;
    }
    if (mag_cmp_2exp_si(survey->rho, 0) <= 0)
    {
        mag_inf(error);
        return;
    }

    /* 4 M times the sum of rho^-k over k >= N */
    mag_init(ratio);
    mag_inv(ratio, survey->rho);
    mag_geom_series(error, ratio, (ulong) points);
    mag_mul(error, error, survey->spreads + output);
    mag_mul_2exp_si(error, error, 2);
    mag_clear(ratio);
}
