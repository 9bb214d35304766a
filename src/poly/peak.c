/* Samples in doubles, then Newton's method from each of the highest. */

#include "poly/peak.h"

#include "poly/model.h"
#include "poly/series.h"

enum
{
    SPARE_SAMPLES = 33, /* odd, to keep off the zeros of high modes */
    FINE_SAMPLING = 8
};

/* With FINE_SAMPLING samples a term, one lies within 2% of every peak. */
static const double CONTENDER = 0.97;

typedef struct
{
    double *heights; /* at cos(pi j / count), for j <= count; scaled */
    slong count, highest;
} samples;

static double
sample_point(const samples *s, slong j)
{
    return cos(M_PI * (double) j / (double) s->count);
}

static double
height_at(const double *terms, slong length, double t)
{
    double next = 0, after = 0;

    for (slong k = length - 1; k > 0; k--)
    {
        const double current = terms[k] + 2 * t * next - after;

        after = next;
        next = current;
    }
    return fabs(terms[0] + t * next - after);
}

static samples
take_samples(const arb_poly_t series, slong density)
{
    double *terms = flint_calloc((size_t) series->length + 1, sizeof(double));
    slong length = 0, top = BG_NOTHING;
    arf_t entry;

    arf_init(entry);
    for (slong k = 0; k < series->length; k++)
        top = FLINT_MAX(top, bg_ball_size(series->coeffs + k));
    for (slong k = 0; k < series->length && top > BG_NOTHING; k++)
        if (bg_ball_size(series->coeffs + k) > top - 60)
        {
            arf_mul_2exp_si(entry, arb_midref(series->coeffs + k), -top);
            terms[k] = arf_get_d(entry, ARF_RND_DOWN);
            length = k + 1;
        }

    samples s = {.count = density * length + SPARE_SAMPLES};

    s.heights = flint_malloc(((size_t) s.count + 1) * sizeof(double));
    for (slong j = 0; j <= s.count; j++)
    {
        s.heights[j] = height_at(terms, length, sample_point(&s, j));
        s.highest = s.heights[j] > s.heights[s.highest] ? j : s.highest;
    }
    arf_clear(entry);
    flint_free(terms);
    return s;
}

double
bg_chebyshev_peak_place(const arb_poly_t series)
{
    const samples s = take_samples(series, 2);

    flint_free(s.heights);
    return sample_point(&s, s.highest);
}

/* Raises `peak` to the values met on the way from sample j to the nearest
   stationary point. `jet` holds the series and two derivatives. */
static void
climb(arf_t peak, const arb_poly_struct *jet, const samples *s, slong j,
      slong bits, slong prec)
{
    const double low = sample_point(s, FLINT_MIN(j + 1, s->count));
    const double high = sample_point(s, FLINT_MAX(j - 1, 0));
    arb_ptr values = _arb_vec_init(4), t = values + 3;

    arb_set_d(t, sample_point(s, j));
    for (slong known = 2; known < 16 * bits; known *= 2)
    {
        for (int order = 0; order < 3; order++)
            bg_model_eval(values + order, jet + order, t, prec);
        if (arf_cmpabs(arb_midref(values), peak) > 0)
            arf_abs(peak, arb_midref(values));
        arb_div(values, values + 1, values + 2, prec);
        arb_sub(t, t, values, prec);
        mag_zero(arb_radref(t));
        if (!arb_is_finite(values) || arf_cmp_d(arb_midref(t), low) < 0 ||
            arf_cmp_d(arb_midref(t), high) > 0)
            break;
    }
    _arb_vec_clear(values, 4);
}

void
bg_chebyshev_peak(arf_t peak, const arb_poly_t series, slong bits)
{
    const slong prec =
        bits + 16 + 4 * (slong) FLINT_BIT_COUNT((ulong) series->length);
    arb_poly_struct jet[3];
    mag_t negligible;

    mag_init(negligible);
    for (int order = 0; order < 3; order++)
        arb_poly_init(jet + order);
    arb_poly_set_round(jet, series, prec);
    bg_model_norm(negligible, jet);
    mag_mul_2exp_si(negligible, negligible, -bits - 16);
    bg_model_trim(jet, negligible);
    bg_model_drop_radii(jet);
    bg_chebyshev_derivative(jet + 1, jet, prec);
    bg_chebyshev_derivative(jet + 2, jet + 1, prec);

    const samples s = take_samples(jet, FINE_SAMPLING);

    arf_zero(peak);
    for (slong j = 0; j <= s.count; j++)
        if (s.heights[j] > CONTENDER * s.heights[s.highest] &&
            (j == 0 || s.heights[j] > s.heights[j - 1]) &&
            (j == s.count || s.heights[j] >= s.heights[j + 1]))
            climb(peak, jet, &s, j, bits, prec);
    flint_free(s.heights);
    for (int order = 0; order < 3; order++)
        arb_poly_clear(jet + order);
    mag_clear(negligible);
}
