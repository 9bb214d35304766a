#include "check/tolerance.h"

#include "base/limits.h"
#include "bernoulli/approximant.h"
#include "expr/eval.h"

enum
{
    PREC = 128,

    /* Six digits of a mean over 2^32 rows need this many bits of the largest
       error in each. */
    REPORT_BITS = 40,

    /* A ball never shows that an error is zero or equals the tolerance. The
       search ends so many digits below the file's last, or below the
       tolerance. */
    ZERO_DIGITS = 60,
    TIE_DIGITS = 250,
    MOST_REPORT_DIGITS = 5000 /* of a reference, for the report's sake alone */
};

bg_status
bg_tolerance_set(bg_context *context, bg_tolerance *tolerance,
                 const bg_problem *problem, const char *text)
{
    bg_tolerance own = {.given = true, .prec = PREC};
    bg_node *nodes = NULL;
    slong count;

    arb_init(own.ball);
    bg_graph_init_copy(&own.graph, &problem->graph);

    bg_status status =
        bg_parse_tolerance(context, own.ball, problem, text, PREC);

    if (status == BG_OK)
        status =
            bg_problem_parse_constants(context, &nodes, &count, &own.graph,
                                       problem, text, "the tolerance");
    bg_tolerance_clear(status == BG_OK ? tolerance : &own);
    if (status == BG_OK)
    {
        own.node = nodes[0];
        *tolerance = own;
    }
    flint_free(nodes);
    return status;
}

void
bg_tolerance_clear(bg_tolerance *tolerance)
{
    if (!tolerance->given)
        return;
    bg_graph_clear(&tolerance->graph);
    arb_clear(tolerance->ball);
}

static bg_judgement
compare(bg_tolerance *tolerance, const arb_t size, slong prec)
{
    if (!tolerance->given)
        return BG_NO_VERDICT;
    if (tolerance->prec < prec && arb_overlaps(size, tolerance->ball))
    {
        tolerance->prec = prec;
        bg_eval_constant(tolerance->ball, &tolerance->graph, tolerance->node,
                         prec);
    }
    return arb_le(size, tolerance->ball)   ? BG_PASSES
           : arb_gt(size, tolerance->ball) ? BG_FAILS
                                           : BG_UNDECIDED;
}

void
bg_error_measure(bg_error *error, bg_tolerance *tolerance,
                 const bg_field *given, const arb_t truth, slong prec)
{
    arb_t value;

    arb_init(value);
    bg_field_get_arb(value, given, prec);
    arb_sub(error->size, value, truth, prec);
    arb_abs(error->size, error->size);
    error->verdict = !arb_is_finite(value) ? BG_FAILS
                     : !arb_is_finite(error->size)
                         ? BG_UNDECIDED
                         : compare(tolerance, error->size, prec);
    arb_clear(value);
}

void
bg_error_measure_exactly(bg_error *error, bg_tolerance *tolerance,
                         const bg_field *given, const fmpq_t truth)
{
    const fmpq *limit = tolerance->given ? bg_graph_rational(&tolerance->graph,
                                                             tolerance->node)
                                         : NULL;
    fmpq_t size;

    fmpq_init(size);
    arb_indeterminate(error->size);
    error->verdict = BG_FAILS;
    if (bg_field_get_fmpq(size, given))
    {
        fmpq_sub(size, size, truth);
        fmpq_abs(size, size);

        const slong prec = PREC + 2 * (slong) fmpq_height_bits(size);

        arb_set_fmpq(error->size, size, prec);
        error->verdict = limit == NULL ? compare(tolerance, error->size, prec)
                         : fmpq_cmp(size, limit) <= 0 ? BG_PASSES
                                                      : BG_FAILS;
    }
    fmpq_clear(size);
}

void
bg_tally_init(bg_tally *tally)
{
    *tally = (bg_tally){0};
    arf_init(tally->lower);
    arf_init(tally->upper);
    arf_init(tally->peak);
    arb_init(tally->squares);
}

void
bg_tally_clear(bg_tally *tally)
{
    arf_clear(tally->lower);
    arf_clear(tally->upper);
    arf_clear(tally->peak);
    arb_clear(tally->squares);
    flint_free(tally->where);
}

static double
log10_of(const mag_t size)
{
    return fmpz_get_d(MAG_EXPREF(size)) * log10(2);
}

static void
raise_lower(bg_tally *tally, const arb_t size)
{
    arf_t bound;

    if (arf_cmp(arb_midref(size), tally->lower) <= 0)
        return;
    arf_init(bound);
    arb_get_lbound_arf(bound, size, PREC);
    arf_max(tally->lower, tally->lower, bound);
    arf_clear(bound);
}

slong
bg_tally_demand(bg_tally *tally, const bg_tolerance *tolerance,
                const bg_error *error, const bg_field *given, slong known)
{
    mag_srcptr radius = arb_radref(error->size);

    if (!arb_is_finite(error->size) || mag_is_zero(radius) ||
        known >= BG_MAX_DIGITS)
        return 0;
    raise_lower(tally, error->size);

    const bool open =
        error->verdict == BG_UNDECIDED && tally->verdict != BG_FAILS;
    const double last_place =
        (double) (given->fraction ? -2 * given->digits : given->place);
    double goal = INFINITY; /* the radius at which to give up, as a log10 */
    mag_t size;

    mag_init(size);
    mag_mul_2exp_si(size, radius, REPORT_BITS);
    if (open || (arf_cmpabs_mag(tally->lower, size) < 0 &&
                 known < MOST_REPORT_DIGITS + 2 * given->digits))
        goal = last_place - ZERO_DIGITS;
    if (open && !arb_is_zero(tolerance->ball))
    {
        arb_get_mag(size, tolerance->ball);
        goal = log10_of(size) - TIE_DIGITS - (double) given->digits;
    }
    mag_clear(size);

    const double missing = log10_of(radius) - goal;

    return missing <= 0 ? 0
                        : known + (slong) fmin(missing + 1, (double) known);
}

bool
bg_tally_add(bg_tally *tally, const bg_error *error, slong line)
{
    const arb_srcptr size = error->size;

    tally->verdict = FLINT_MAX(tally->verdict, error->verdict);
    if (error->verdict == BG_UNDECIDED && tally->undecided++ == 0)
        tally->first_undecided = line;
    if (!arb_is_finite(size))
    {
        if (error->verdict != BG_FAILS || tally->not_finite++ > 0)
            return false;
        tally->first_not_finite = line;
        return true;
    }

    arf_t bound;

    arf_init(bound);
    arb_get_ubound_arf(bound, size, PREC);
    arf_max(tally->upper, tally->upper, bound);
    arf_clear(bound);
    raise_lower(tally, size);
    arb_addmul(tally->squares, size, size, PREC);
    if (tally->count++ > 0 && arf_cmp(arb_midref(size), tally->peak) <= 0)
        return false;
    arf_set(tally->peak, arb_midref(size));
    return tally->not_finite == 0;
}

void
bg_tally_largest(arb_t largest, const bg_tally *tally)
{
    arb_set_interval_arf(largest, tally->lower, tally->upper, PREC);
    if (arf_is_zero(tally->lower))
    {
        arb_zero(largest);
        arb_add_error_arf(largest, tally->upper);
    }
}
