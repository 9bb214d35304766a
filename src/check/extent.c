#include "check/extent.h"

#include "base/table.h"
#include "poly/model.h"
#include "poly/peak.h"

enum
{
    PREC = 64,
    BINS = 512, /* of the interval, for the errors along x */
    BALLS = 2 * BINS + 2,
    ROUNDED_DIGITS = 4, /* from which an x looks rounded */
    SLIGHT = 100 /* one part in so many of the interval goes unremarked */
};

void
bg_extent_init(bg_extent *extent, const bg_problem *problem)
{
    arb_ptr balls = _arb_vec_init(BALLS);

    *extent = (bg_extent){
        .span = balls, .bin_x = balls + 2, .bin_error = balls + 2 + BINS};
    _arb_vec_indeterminate(balls, BALLS);
    bg_interval_init(&extent->interval, problem);
    arf_init(extent->size);
}

void
bg_extent_clear(bg_extent *extent)
{
    _arb_vec_clear(extent->span, BALLS);
    bg_interval_clear(&extent->interval);
    arf_clear(extent->size);
    for (int i = 0; i < 2; i++)
    {
        bg_field_clear(extent->extremes + i);
        bg_field_clear(extent->worst + i);
    }
}

void
bg_extent_add_point(bg_extent *extent, const bg_field *const fields[3],
                    const arb_t x, int moved)
{
    extent->moved += moved != BG_NO_END;
    extent->counts[0] += fields[1] != NULL;
    extent->counts[1] += fields[2] != NULL;
    bg_rounding_add(extent->roundings, fields[0], false);
    if (fields[1] != NULL)
        bg_rounding_add(extent->roundings + 1, fields[1], true);
    for (int side = 0; side < 2 && arb_is_finite(x); side++)
    {
        arb_ptr end = extent->span + side;

        if (!arb_is_finite(end) ||
            arf_cmp(arb_midref(x), arb_midref(end)) * (2 * side - 1) > 0)
        {
            arb_set(end, x);
            bg_field_set(extent->extremes + side, fields[0]);
        }
    }
}

void
bg_extent_add_error(bg_extent *extent, const arb_t x, const arb_t u,
                    const arb_t error)
{
    if (!arb_is_finite(error))
        return;

    const double place = BINS * bg_interval_position(&extent->interval, x);
    const slong bin = (slong) fmin(fmax(place, 0), BINS - 1);

    if (!arb_is_finite(extent->bin_error + bin) ||
        arf_cmp(arb_midref(error), arb_midref(extent->bin_error + bin)) > 0)
    {
        arb_set(extent->bin_x + bin, x);
        arb_set(extent->bin_error + bin, error);
    }
    if (arf_cmpabs(arb_midref(u), extent->size) > 0 && !arb_contains_zero(u))
        arf_abs(extent->size, arb_midref(u));
}

/* The largest |u| or |u'| on the interval, roughly. */
static void
set_scale(arb_t scale, const bg_solution *solution, int order)
{
    arf_t peak;

    arf_init(peak);
    for (slong i = 0; i < solution->view_count; i++)
    {
        bg_chebyshev_peak(peak,
                          order ? solution->views[i].slope
                                : solution->function.pieces[i].series,
                          MAG_BITS);
        arf_max(arb_midref(scale), arb_midref(scale), peak);
    }
    mag_set(arb_radref(scale), solution->error[order]);
    arf_clear(peak);
}

/* Digits count from the solution's size; but points that stay a digit or more
   below it earn nothing from what happens elsewhere. */
static void
choose_scale(arb_t scale, const bg_extent *extent, const bg_solution *solution)
{
    arf_t tenfold;

    arf_init(tenfold);
    set_scale(scale, solution, 0);
    arf_mul_ui(tenfold, extent->size, 10, PREC, ARF_RND_DOWN);
    if (!arf_is_zero(tenfold) && arf_cmp(tenfold, arb_midref(scale)) < 0)
        arb_set_arf(scale, extent->size);
    arf_clear(tenfold);
}

/* Says so if the largest error is about half a unit of the column's last
   place, times `magnification`. */
static void
note_rounding(bg_findings *findings, const char *name,
              const bg_rounding *rounding, const mag_t magnification)
{
    mag_t ratio, effect;

    mag_init(ratio);
    mag_init(effect);
    bg_rounding_unit(effect, rounding);
    mag_mul(effect, effect, magnification);
    mag_mul_2exp_si(effect, effect, -1);
    arf_get_mag(ratio, findings->tallies->upper);
    mag_div(ratio, ratio, effect);
    if (mag_cmp_2exp_si(ratio, 1) <= 0 && mag_cmp_2exp_si(ratio, -5) >= 0)
    {
        char *size = bg_decimal_bound(effect);

        bg_clauses_add(&findings->note,

                       "the rounding of %s limits what can be measured, to %s",
                       name, size);
        flint_free(size);
    }
    mag_clear(ratio);
    mag_clear(effect);
}

static void
note_limits(bg_findings *findings, const bg_extent *extent,
            const bg_solution *solution)
{
    const bg_problem *problem = solution->problem;
    const slong moved = extent->moved;
    arb_t slope;
    mag_t factor;

    arb_init(slope);
    mag_init(factor);
    set_scale(slope, solution, 1);
    arb_get_mag(factor, slope);
    if (extent->roundings->digits >= ROUNDED_DIGITS || moved > 0)
        note_rounding(findings, problem->variable_name, extent->roundings,
                      factor);
    mag_one(factor);
    note_rounding(findings, problem->unknown_name, extent->roundings + 1,
                  factor);
    if (moved > 0)
        bg_clauses_add(
            &findings->note,

            "%ld point%s just outside the interval, and taken for its end",
            moved, moved > 1 ? "s are" : " is");
    arb_clear(slope);
    mag_clear(factor);
}

static void
report_span(bg_findings *findings, const bg_extent *extent)
{
    const bg_interval *interval = &extent->interval;

    if (!arb_is_finite(extent->span))
        return;
    for (int side = 0; side < 2; side++)
        findings->span[side] = bg_abscissa_text(extent->extremes + side);
    arb_sub(findings->spacing, extent->span + 1, extent->span, PREC);
    arb_div_si(findings->spacing, findings->spacing, findings->rows - 1, PREC);
    if (bg_interval_position(interval, extent->span + 1) -
            bg_interval_position(interval, extent->span) <
        1 - 1.0 / SLIGHT)
    {
        char *whole = bg_interval_text(interval);

        bg_clauses_add(&findings->note,
                       "the points cover only the part from %s "
                       "to %s of the interval %s",
                       findings->span[0], findings->span[1], whole);
        flint_free(whole);
    }
}

void
bg_extent_report(bg_findings *findings, const bg_extent *extent,
                 const bg_solution *solution)
{
    static const char *const names[] = {"x", "error"};

    findings->rows = FLINT_MAX(extent->counts[0], extent->counts[1]);
    for (int order = 0; order < 2; order++)
        if (findings->tallies[order].count +
                findings->tallies[order].not_finite >
            0)
            findings->tallies[order].where =
                bg_abscissa_text(extent->worst + order);
    choose_scale(findings->scale, extent, solution);
    report_span(findings, extent);
    note_limits(findings, extent, solution);
    findings->details = bg_table_new(0, 2, names);
    for (slong bin = 0; bin < BINS; bin++)
        if (arb_is_finite(extent->bin_error + bin))
        {
            const slong row = bg_table_append_row(findings->details);

            bg_table_set_cell(
                findings->details, row, 0,
                bg_decimal_known_digits(extent->bin_x + bin, 16));
            bg_table_set_cell(findings->details, row, 1,
                              bg_decimal_known_digits(extent->bin_error + bin,
                                                      BG_REPORT_DIGITS));
        }
}
