/* The paper's rule for the degree: stop when one more changes little. Since
   symmetry can make two approximants equal, one of twice the degree must agree
   as well. */

#include "base/limits.h"
#include "bernoulli/approximant.h"
#include "poly/model.h"

enum
{
    FIRST_DEGREE = 3,
    EVERY_DEGREE_UP_TO = 100,
    LAST_DEGREE = 2000,
    LOOK_AHEAD = 8,
    FAILURES = 6, /* in a row */
    GUARD_BITS = 24
};

typedef struct
{
    bg_context *context;
    const bg_problem *problem;
    mag_t tolerance;
    slong bits;
    arb_poly_t series;
    slong degree; /* of `series`; 0 if there is none */
} search;

bg_status
bg_parse_tolerance(bg_context *context, arb_t tolerance,
                   const bg_problem *problem, const char *text, slong prec)
{
    bg_node *nodes = NULL;
    slong count = 0;
    bg_graph graph;

    bg_graph_init_copy(&graph, &problem->graph);

    bg_status status = bg_problem_parse_constants(
        context, &nodes, &count, &graph, problem, text, "the tolerance");

    if (status == BG_OK && count == 1)
        bg_eval_constant(tolerance, &graph, nodes[0], prec);
    if (status == BG_OK && (count != 1 || !arb_is_finite(tolerance) ||
                            !arb_is_nonnegative(tolerance)))
        status = bg_fail(context, BG_BAD_INPUT,
                         "the tolerance must be one number, not negative");
    if (status == BG_OK && !arb_is_zero(tolerance) &&
        labs(arf_abs_bound_lt_2exp_si(arb_midref(tolerance))) >
            bg_bits_for_digits(BG_MAX_DIGITS))
        status = bg_fail(context, BG_BAD_INPUT,
                         "the tolerance is past the limit of %ld digits",
                         BG_MAX_DIGITS);
    flint_free(nodes);
    bg_graph_clear(&graph);
    return status;
}

/* An approximant, with radii well below the tolerance. */
static bg_status
compute(arb_poly_t series, search *s, slong degree)
{
    const char *unproven;
    bg_status status = BG_OK;
    slong bits = 0;
    mag_t size;

    mag_init(size);
    while (status == BG_OK && bits < s->bits)
    {
        bits = s->bits;
        status = bg_approximant_series(s->context, series, &unproven,
                                       s->problem, degree, bits + GUARD_BITS);
        bg_model_norm(size, series);
        mag_div(size, size, s->tolerance);
        if (!mag_is_special(size))
            s->bits = FLINT_MAX(bits, MAG_EXP(size));
    }
    mag_clear(size);
    return status;
}

/* Whether the approximant of a degree is close to the search's. With `keep`,
   it then takes that one's place. */
static bg_status
compare(bool *close, search *s, slong degree, bool keep)
{
    arb_poly_t series, difference;
    mag_t distance;

    arb_poly_init(series);
    arb_poly_init(difference);
    mag_init(distance);

    const bg_status status = compute(series, s, degree);

    arb_poly_sub(difference, series, s->series, MAG_BITS);
    bg_model_norm(distance, difference);
    *close = status == BG_OK && s->degree > 0 &&
             mag_cmp(distance, s->tolerance) < 0;
    bg_trace(s->context, "degree %ld: %s", (long) degree,
             status != BG_OK ? bg_context_message(s->context)
             : *close        ? "within the tolerance"
                             : "not within the tolerance");
    if (keep)
    {
        arb_poly_swap(series, s->series);
        s->degree = status == BG_OK ? degree : 0;
    }
    arb_poly_clear(series);
    arb_poly_clear(difference);
    mag_clear(distance);
    return status;
}

/* The paper's stopping rule, |u_n - u_(n-1)| < tolerance, and then the same
   test against a far higher degree. */
static bg_status
try_degree(bool *accepted, search *s, slong degree)
{
    bg_status status = BG_OK;

    if (s->degree != degree - 1)
        status = compare(accepted, s, degree - 1, true);
    if (status == BG_OK)
        status = compare(accepted, s, degree, true);
    if (*accepted)
        status = compare(accepted, s, 2 * degree + LOOK_AHEAD, false);
    return status;
}

static bg_status
find_degree(search *s)
{
    int failures = 0;

    for (slong degree = FIRST_DEGREE; degree <= LAST_DEGREE;
         degree += degree < EVERY_DEGREE_UP_TO ? 1 : degree / 8)
    {
        bool accepted = false;
        const bg_status status = try_degree(&accepted, s, degree);

        /* A low degree may have no approximant although the problem is sound.
         */
        failures = status == BG_OK ? 0 : failures + 1;
        if (accepted || failures > FAILURES ||
            (failures > 0 && status != BG_NOT_UNIQUE &&
             status != BG_NO_CONVERGENCE))
            return status;
    }
    return bg_fail(s->context, BG_NO_CONVERGENCE,
                   "up to the limit of degree %d, the approximants still "
                   "change by more than the tolerance; one polynomial does "
                   "not suit this problem",
                   LAST_DEGREE);
}

bg_status
bg_solve_tolerance(bg_context *context, bg_solution **solution,
                   const bg_problem *problem, const char *tolerance)
{
    bg_context unproven = *context;
    search s = {.context = &unproven, .problem = problem, .bits = GUARD_BITS};
    arb_t value;

    *solution = NULL;
    arb_init(value);
    mag_init(s.tolerance);
    arb_poly_init(s.series);

    bg_status status =
        bg_parse_tolerance(context, value, problem, tolerance, MAG_BITS);

    arb_get_mag_lower(s.tolerance, value);
    if (status == BG_OK && mag_is_zero(s.tolerance))
        status =
            bg_fail(context, BG_BAD_INPUT, "the tolerance must be positive");
    unproven.options.proof = BG_PROOF_OFF;
    if (status == BG_OK)
        status = find_degree(&s);
    if (status == BG_OK)
        status = bg_solve_degree(context, solution, problem, s.degree);
    arb_clear(value);
    mag_clear(s.tolerance);
    arb_poly_clear(s.series);
    return status;
}
