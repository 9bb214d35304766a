/* The table of a solution's values. Each cell is the rounding of a ball that
   holds the point, the arithmetic and the solution's error. */

#include "base/limits.h"
#include "base/table.h"
#include "base/text.h"
#include "expr/eval.h"
#include "solve/points.h"
#include "solve/solution.h"

enum
{
    COLUMN_X,
    COLUMN_U,
    COLUMN_DU,
    COLUMN_EXACT,
    COLUMN_ERROR,
    COLUMN_COUNT,

    /* How often the precision doubles for a closed form that cancels. */
    CLOSED_FORM_ATTEMPTS = 7
};

typedef struct
{
    const bg_solution *solution;
    bg_points points;
    bg_tape closed_form;
    slong width_exponent; /* of the interval, in decimal */
    bg_table *table;
} tabulation;

/* The number of decimals after which a fraction ends, or -1 if it does not. */
static slong
terminating_decimals(const fmpq_t x)
{
    const fmpz five = 5;
    const slong twos = (slong) fmpz_val2(fmpq_denref(x));
    fmpz_t rest;

    fmpz_init(rest);
    fmpz_fdiv_q_2exp(rest, fmpq_denref(x), (ulong) twos);

    const slong fives = fmpz_remove(rest, rest, &five);
    const slong decimals = fmpz_is_one(rest) ? FLINT_MAX(twos, fives) : -1;

    fmpz_clear(rest);
    return decimals;
}

/* x in full where it is a short decimal; otherwise to the solution's digits
   of itself and of the interval's width. */
static char *
print_point(const tabulation *work, slong row, const arb_t x)
{
    const slong exponent = arb_contains_zero(x)
                               ? work->width_exponent
                               : bg_decimal_exponent(arb_midref(x));
    slong place =
        FLINT_MIN(exponent, work->width_exponent) + 1 - work->solution->digits;
    fmpq_t fraction;

    fmpq_init(fraction);
    if (bg_points_rational(fraction, &work->points, row))
    {
        const slong decimals = terminating_decimals(fraction);

        if (decimals >= 0 && -decimals >= FLINT_MIN(place, exponent - 16))
            place = -decimals;
    }
    fmpq_clear(fraction);
    return arb_is_zero(x)
               ? bg_text_copy("0")
               : bg_decimal_at_place(x, place, bg_decimal_notation(exponent));
}

/* Leaves the cells empty where the closed form has no value. */
static void
compare_with_closed_form(const tabulation *work, slong row, const arb_t u)
{
    const bg_solution *solution = work->solution;
    slong prec = solution->point_prec;
    char *exact = NULL, *error = NULL;
    arb_t difference;

    arb_init(difference);
    for (int i = 0; i < CLOSED_FORM_ATTEMPTS && error == NULL; i++, prec *= 2)
    {
        bg_frame frame;

        bg_frame_init(&frame, &work->closed_form, prec);
        bg_points_enclose(frame.variables + BG_X, &work->points, row, prec);
        bg_frame_eval(&frame);
        flint_free(exact);
        exact = bg_decimal_at_place(bg_frame_output(&frame, 0),
                                    solution->place[0], solution->notation[0]);
        arb_sub(difference, u, bg_frame_output(&frame, 0), prec);
        arb_abs(difference, difference);
        error =
            bg_decimal_at_place(difference, solution->place[0], BG_SCIENTIFIC);
        bg_frame_clear(&frame);
    }
    bg_table_set_cell(work->table, row, COLUMN_EXACT, exact);
    bg_table_set_cell(work->table, row, COLUMN_ERROR, error);
    arb_clear(difference);
}

static bool
fill_decimals(const tabulation *work, slong row, const arb_t x,
              arb_srcptr values)
{
    const bg_solution *solution = work->solution;

    bg_table_set_cell(work->table, row, COLUMN_X, print_point(work, row, x));
    for (int order = 0; order < 2; order++)
        bg_table_set_cell(work->table, row, COLUMN_U + order,
                          bg_decimal_at_place(values + order,
                                              solution->place[order],
                                              solution->notation[order]));
    return bg_table_cell(work->table, row, COLUMN_X) &&
           bg_table_cell(work->table, row, COLUMN_U) &&
           bg_table_cell(work->table, row, COLUMN_DU);
}

static bg_status
fill_fractions(bg_context *context, const tabulation *work, slong row)
{
    fmpq *cells = _fmpq_vec_init(3);
    bg_status status = BG_OK;

    if (!bg_points_rational(cells, &work->points, row))
        status = bg_fail(context, BG_BAD_INPUT,
                         "point %ld is not rational, so the values there are "
                         "not fractions",
                         row + 1);
    else
        status = bg_require_memory(context,
                                   4.0 * (double) fmpq_height_bits(cells) *
                                       (double) work->solution->degree,
                                   "the fraction at this point");
    if (status == BG_OK &&
        bg_solution_eval_exact(cells + 1, cells + 2, work->solution->problem,
                               work->solution->legendre, cells))
        for (slong i = 0; i < 3; i++)
            bg_table_set_cell(work->table, row, i,
                              bg_decimal_fraction(cells + i));
    _fmpq_vec_clear(cells, 3);
    return status;
}

static bg_status
reject_point(bg_context *context, const bg_points *points, slong row,
             const arb_t x)
{
    char *point = bg_decimal_rough(x), *left = bg_decimal_rough(points->ends);
    char *right =
        bg_decimal_rough(points->ends + points->problem->segment_count);

    bg_set_message(context,
                   "point %ld, about %s, lies outside the interval from %s to "
                   "%s",
                   row + 1, point, left, right);
    flint_free(point);
    flint_free(left);
    flint_free(right);
    return BG_BAD_INPUT;
}

static bg_status
fill_row(bg_context *context, tabulation *work, slong row)
{
    const bg_solution *solution = work->solution;
    arb_ptr values = _arb_vec_init(3), x = values + 2;
    bg_status status = BG_OK;

    bg_points_enclose(x, &work->points, row, solution->point_prec);

    const slong segment = bg_points_segment(&work->points, row, x);

    if (segment == BG_OUTSIDE ||
        !bg_solution_enclose(values, values + 1, solution, x, segment))
        status = reject_point(context, &work->points, row, x);
    else if (context->options.rational)
        status = fill_fractions(context, work, row);
    else if ((arb_is_nonzero(x) &&
              arf_cmpabs_2exp_si(arb_midref(x), -BG_MAX_EXPONENT) < 0) ||
             !fill_decimals(work, row, x, values))
        status = bg_fail(
            context, BG_LIMIT,
            "point %ld cannot be computed to enough digits%s", row + 1,
            segment == BG_WHOLE_INTERVAL
                ? ": the slope jumps at a break that cannot be told from it"
                : "");
    if (status == BG_OK && solution->problem->exact != BG_NO_NODE)
        compare_with_closed_form(work, row, values);
    _arb_vec_clear(values, 3);
    return status;
}

static bg_status
fill_table(bg_context *context, tabulation *work)
{
    static const char *const names[] = {"x", "u", "du", "exact", "error"};
    const bg_problem *problem = work->solution->problem;
    const bool compared = problem->exact != BG_NO_NODE;
    const slong rows = work->points.count;
    bg_status status = BG_OK;
    arb_t width;

    arb_init(width);
    arb_sub(width, work->points.ends + problem->segment_count,
            work->points.ends, MAG_BITS);
    work->width_exponent = bg_decimal_exponent(arb_midref(width));
    arb_clear(width);

    work->table =
        bg_table_new(rows, compared ? COLUMN_COUNT : COLUMN_EXACT, names);
    bg_tape_init(&work->closed_form, &problem->graph, &problem->exact,
                 compared ? 1 : 0);
    for (slong row = 0; status == BG_OK && row < rows; row++)
    {
        status =
            bg_checkpoint(context, "evaluating", (double) row / (double) rows);
        if (status == BG_OK)
            status = fill_row(context, work, row);
    }
    bg_tape_clear(&work->closed_form);
    return status;
}

/* The characters in one number of the table, roughly. */
static double
cell_size(const bg_context *context, const bg_solution *solution)
{
    if (!context->options.rational)
        return (double) solution->digits;
    return (double) fmpz_bits(fmpq_poly_denref(solution->legendre));
}

bg_status
bg_solution_values(bg_context *context, bg_table **table,
                   const bg_solution *solution, const char *at, long count)
{
    tabulation work = {.solution = solution};

    *table = NULL;
    if (context->options.rational && solution->certainty != BG_EXACT)
        return bg_fail(context, BG_BAD_INPUT,
                       "only a solution whose status is exact has fractions");

    bg_status status = bg_points_init(context, &work.points, solution->problem,
                                      at, count, solution->point_prec);

    if (status == BG_OK)
        status = bg_require_memory(context,
                                   (double) work.points.count * COLUMN_COUNT *
                                       (cell_size(context, solution) + 32),
                                   "the table of values");
    if (status == BG_OK)
        status = fill_table(context, &work);
    bg_points_clear(&work.points);
    if (status == BG_OK)
        *table = work.table;
    else
        bg_table_free(work.table);
    return status;
}
