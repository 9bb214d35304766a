/* A stream cannot be read again, so a point whose error the reference does not
   resolve waits. Most become harmless once a larger error is met; for the
   others the reference's digits rise. */

#include "check/curve.h"

#include "check/extent.h"
#include "check/rational.h"

enum
{
    MOST_WAITING = 1024
};

typedef struct
{
    bg_field fields[3];
    bool open[2]; /* whether u and u' are still to be tallied */
    slong line;
} waiting_point;

struct bg_curve
{
    bg_context *context;
    bg_findings *findings;
    bg_tolerance *tolerance;
    bg_reference *reference, own;
    bool exhausted; /* the reference can have no more digits */
    bg_extent extent;

    bool tried, rational; /* whether the reference is `legendre` exactly */
    fmpq_poly_t legendre;

    waiting_point *waiting;
    slong waiting_count;
};

static bg_curve *
curve_new(const bg_inspection *inspection, bg_findings *findings)
{
    bg_checker *checker = inspection->checker;
    bg_curve *curve = flint_calloc(1, sizeof *curve);

    curve->context = inspection->context;
    curve->findings = findings;
    curve->tolerance = &checker->tolerance;
    curve->own = (bg_reference){checker->problem, findings->degree, NULL};
    curve->reference = findings->degree == checker->reference.degree
                           ? &checker->reference
                           : &curve->own;
    bg_extent_init(&curve->extent, checker->problem);
    fmpq_poly_init(curve->legendre);
    return curve;
}

static void
clear_point(waiting_point *point)
{
    for (int i = 0; i < 3; i++)
        bg_field_clear(point->fields + i);
}

void
bg_curve_free(bg_curve *curve)
{
    if (curve == NULL)
        return;
    for (slong i = 0; i < curve->waiting_count; i++)
        clear_point(curve->waiting + i);
    flint_free(curve->waiting);
    bg_reference_clear(&curve->own);
    bg_extent_clear(&curve->extent);
    fmpq_poly_clear(curve->legendre);
    flint_free(curve);
}

bg_status
bg_curve_find(bg_inspection *inspection, bg_findings **findings, slong label)
{
    for (*findings = inspection->findings; *findings != NULL;
         *findings = (*findings)->next)
        if ((*findings)->curve != NULL && (*findings)->label == label)
            return BG_OK;

    const slong degree = bg_inspection_degree(inspection, label);

    if (degree == BG_LEFT_OUT)
        return BG_OK;

    const bg_status status =
        bg_findings_new(inspection, findings, BG_CHECK_VALUES, label, degree);

    if (status == BG_OK)
        (*findings)->curve = curve_new(inspection, *findings);
    return status;
}

static bg_status
require_digits(bg_curve *curve, slong digits)
{
    const bg_status status =
        bg_reference_require(curve->context, curve->reference, digits);
    const bg_solution *solution = curve->reference->solution;

    if (status != BG_OK)
        return status;
    bg_interval_set_prec(&curve->extent.interval, solution->point_prec);
    if (solution->certainty < curve->findings->certainty)
        bg_findings_rest_on(curve->findings, solution->certainty,
                            bg_solution_property(solution, "reason"));
    return BG_OK;
}

/* Where u' jumps, either side's is right, and nothing between them. */
static void
measure_at_break(bg_error *error, bg_curve *curve, const arb_t x,
                 const bg_field *given, slong index)
{
    const bg_solution *solution = curve->reference->solution;
    bg_error sides[2];

    for (int i = 0; i < 2; i++)
    {
        arb_ptr slope = sides[i].size;

        arb_init(slope);
        if (!bg_solution_enclose(NULL, slope, solution, x, index - 1 + i) &&
            !bg_solution_enclose(NULL, slope, solution,
                                 curve->extent.interval.points + index,
                                 index - 1 + i))
            arb_indeterminate(slope);
        bg_error_measure(sides + i, curve->tolerance, given, slope,
                         solution->prec);
    }
    arb_min(error->size, sides[0].size, sides[1].size, solution->prec);
    error->verdict = FLINT_MIN(sides[0].verdict, sides[1].verdict);
    arb_clear(sides[0].size);
    arb_clear(sides[1].size);
}

static bool
is_rational(bg_curve *curve)
{
    const bg_reference *reference = curve->reference;

    if (!curve->tried)
        curve->rational =
            bg_rational_solution(curve->context, curve->legendre,
                                 reference->solution, reference->degree > 0);
    curve->tried = true;
    return curve->rational;
}

/* Sharpens the error of u (order 0) or u', if the truth is a fraction. */
static void
measure_exactly(bg_error *error, bg_curve *curve,
                const bg_field *const fields[3], int order, int moved)
{
    const bg_problem *problem = curve->reference->problem;
    fmpq *values = _fmpq_vec_init(3), *x = values + 2;
    const fmpq *truth = NULL;

    (void) bg_field_get_fmpq(x, fields[0]);
    for (int side = 0; side < 2; side++)
    {
        const fmpq *end = bg_graph_rational(
            &problem->graph, side ? problem->right : problem->left);

        if (moved == side && end != NULL)
            fmpq_set(x, end);
        if (order == 0 &&
            (moved == side || (end != NULL && fmpq_equal(x, end))) &&
            bg_rational_end_value(values, problem, side))
            truth = values;
    }
    if (truth == NULL && is_rational(curve) &&
        bg_solution_eval_exact(values, values + 1, problem, curve->legendre,
                               x))
        truth = values + order;

    bg_error exact;

    arb_init(exact.size);
    if (truth != NULL)
        bg_error_measure_exactly(&exact, curve->tolerance, fields[order + 1],
                                 truth);

    /* A condition at a singular end may be one that the solution ignores. */
    if (truth != NULL && arb_overlaps(exact.size, error->size))
    {
        arb_swap(error->size, exact.size);
        error->verdict = exact.verdict;
    }
    arb_clear(exact.size);
    _fmpq_vec_clear(values, 3);
}

static slong
demand(bg_curve *curve, const bg_error *error, const bg_field *given,
       int order)
{
    return bg_tally_demand(curve->findings->tallies + order, curve->tolerance,
                           error, given, curve->reference->solution->digits);
}

/* Tallies what is open and settled. Raises `*digits` to what the rest needs.
 */
static bg_status
compare_point(bg_curve *curve, slong *digits, bool open[2],
              const bg_field *const fields[3], slong line, bool is_new)
{
    const bg_solution *solution = curve->reference->solution;
    bg_extent *extent = &curve->extent;
    arb_ptr truth = _arb_vec_init(3), x = truth + 2;
    int moved;
    const bg_status status = bg_interval_locate(
        curve->context, x, &moved, &extent->interval, fields[0], line);
    bg_error error;

    arb_init(error.size);
    if (!bg_solution_enclose(open[0] ? truth : NULL,
                             open[1] ? truth + 1 : NULL, solution, x,
                             BG_WHOLE_INTERVAL))
        _arb_vec_indeterminate(truth, 2);
    if (is_new)
        bg_extent_add_point(extent, fields, x, moved);
    for (int order = 0; order < 2 && status == BG_OK; order++)
    {
        const bg_field *given = fields[order + 1];

        if (!open[order])
            continue;

        const slong index =
            order ? bg_interval_break(&extent->interval, x, fields[0]) : 0;

        if (index > 0)
            measure_at_break(&error, curve, x, given, index);
        else
            bg_error_measure(&error, curve->tolerance, given, truth + order,
                             solution->prec);
        if (!arb_is_finite(x))
            error.verdict = BG_FAILS;

        slong needed = demand(curve, &error, given, order);

        if (arb_is_finite(error.size) &&
            (needed > 0 || error.verdict == BG_UNDECIDED))
        {
            measure_exactly(&error, curve, fields, order, moved);
            needed = demand(curve, &error, given, order);
        }
        open[order] = needed > 0 && !curve->exhausted;
        if (open[order])
            *digits = FLINT_MAX(*digits, needed);
        else if (bg_tally_add(curve->findings->tallies + order, &error, line))
            bg_field_set(extent->worst + order, fields[0]);
        if (order == 0 && !open[0])
            bg_extent_add_error(extent, x, truth, error.size);
    }
    arb_clear(error.size);
    _arb_vec_clear(truth, 3);
    return status;
}

/* Compares the waiting points again. `*digits` is 0 if none is left. */
static bg_status
revisit(bg_curve *curve, slong *digits)
{
    bg_status status = BG_OK;
    slong kept = 0;

    *digits = 0;
    for (slong i = 0; i < curve->waiting_count; i++)
    {
        waiting_point *point = curve->waiting + i;
        const bg_field *const fields[] = {point->fields, point->fields + 1,
                                          point->fields + 2};

        if (status == BG_OK)
            status = compare_point(curve, digits, point->open, fields,
                                   point->line, false);
        if (point->open[0] || point->open[1])
            curve->waiting[kept++] = *point;
        else
            clear_point(point);
    }
    curve->waiting_count = kept;
    return status;
}

static bg_status
improve_reference(bg_curve *curve, slong digits)
{
    const bg_reference *reference = curve->reference;
    bg_context *context = curve->context;

    if (require_digits(curve, digits) != BG_OK)
    {
        curve->exhausted = true;
        bg_clauses_add(
            &curve->findings->note, "the reference stops at %ld digits: %s",
            reference->solution->digits, bg_context_message(context));
    }
    return bg_checkpoint(context, NULL, 0);
}

/* Goes on until no more than `most` points wait. */
static bg_status
settle(bg_curve *curve, slong most)
{
    slong digits;
    bg_status status = revisit(curve, &digits);

    while (status == BG_OK && curve->waiting_count > most)
    {
        status = improve_reference(curve, digits);
        if (status == BG_OK)
            status = revisit(curve, &digits);
    }
    return status;
}

bg_status
bg_curve_add(bg_curve *curve, const bg_field *const fields[3], slong line)
{
    bool open[] = {fields[1] != NULL, fields[2] != NULL};
    slong digits = curve->context->options.digits;

    for (int i = 1; i < 3; i++)
        if (fields[i] != NULL)
            digits = FLINT_MAX(digits, fields[i]->digits + BG_SPARE_DIGITS);

    bg_status status = require_digits(curve, digits);

    if (status == BG_OK)
        status = compare_point(curve, &digits, open, fields, line, true);
    if (status != BG_OK || !(open[0] || open[1]))
        return status;
    if (curve->waiting == NULL)
        curve->waiting = flint_malloc(MOST_WAITING * sizeof(waiting_point));

    waiting_point *point = curve->waiting + curve->waiting_count++;

    *point = (waiting_point){.open = {open[0], open[1]}, .line = line};
    for (int i = 0; i < 3; i++)
        if (fields[i] != NULL)
            bg_field_set(point->fields + i, fields[i]);
    return curve->waiting_count < MOST_WAITING
               ? BG_OK
               : settle(curve, MOST_WAITING / 2);
}

bg_status
bg_curve_conclude(bg_curve *curve)
{
    /* Another curve may have raised the digits of a shared reference. */
    bg_status status = require_digits(curve, 1);

    if (status == BG_OK)
        status = settle(curve, 0);
    if (status == BG_OK)
        bg_extent_report(curve->findings, &curve->extent,
                         curve->reference->solution);
    return status;
}
