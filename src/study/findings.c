/* Gathering errors, and saying what limits their measurement. */

#include "base/text.h"
#include "basis/model.h"
#include "study/checker.h"

enum
{
    PREC = 64,
    ROUNDED_DIGITS = 4 /* from which an x looks rounded */
};

void
bg_tally_init(bg_tally *tally)
{
    *tally = (bg_tally){0};
    arb_init(tally->largest);
    arb_init(tally->squares);
}

void
bg_tally_clear(bg_tally *tally)
{
    arb_clear(tally->largest);
    arb_clear(tally->squares);
    flint_free(tally->where);
}

bool
bg_tally_add(bg_tally *tally, arb_t error, slong line)
{
    if (!arb_is_finite(error))
    {
        if (tally->not_finite++ == 0)
            tally->first_not_finite = line;
        return tally->not_finite == 1;
    }
    arb_abs(error, error);
    arb_addmul(tally->squares, error, error, PREC);
    mag_max(arb_radref(tally->largest), arb_radref(tally->largest),
            arb_radref(error));
    if (tally->count++ > 0 &&
        arf_cmp(arb_midref(error), arb_midref(tally->largest)) <= 0)
        return false;
    arf_set(arb_midref(tally->largest), arb_midref(error));
    return tally->not_finite == 0;
}

void
bg_findings_note(bg_findings *findings, char *clause)
{
    char *before = findings->note;

    findings->note = before ? bg_text_format("%s; %s", before, clause)
                            : bg_text_copy(clause);
    flint_free(before);
    flint_free(clause);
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

/* Says so if the largest error is of the size of `effect`. */
static void
note_rounding(bg_findings *findings, const char *name, const mag_t effect)
{
    mag_t ratio;

    mag_init(ratio);
    arb_get_mag(ratio, findings->tallies->largest);
    mag_div(ratio, ratio, effect);
    if (mag_cmp_2exp_si(ratio, 1) <= 0 && mag_cmp_2exp_si(ratio, -5) >= 0)
    {
        char *size = bg_decimal_bound(effect);

        bg_findings_note(
            findings,
            bg_text_format(
                "the rounding of %s limits what can be measured, to %s", name,
                size));
        flint_free(size);
    }
    mag_clear(ratio);
}

void
bg_findings_weigh(bg_findings *findings, const bg_solution *solution,
                  const bg_resolution resolutions[2], slong clamped)
{
    const bg_problem *problem = solution->problem;
    arb_t slope;
    mag_t effect;

    arb_init(slope);
    mag_init(effect);
    set_scale(findings->scale, solution, 0);
    set_scale(slope, solution, 1);
    bg_resolution_unit(effect, resolutions);
    arb_get_mag(arb_radref(slope), slope);
    mag_mul(effect, effect, arb_radref(slope));
    mag_mul_2exp_si(effect, effect, -1);
    if (resolutions->digits >= ROUNDED_DIGITS || clamped > 0)
        note_rounding(findings, problem->variable_name, effect);
    bg_resolution_unit(effect, resolutions + 1);
    mag_mul_2exp_si(effect, effect, -1);
    note_rounding(findings, problem->unknown_name, effect);
    if (clamped > 0)
        bg_findings_note(
            findings,
            bg_text_format(
                "%ld point%s just outside the interval, and taken for its end",
                clamped, clamped > 1 ? "s are" : " is"));
    arb_clear(slope);
    mag_clear(effect);
}
