#include "bernoulli/moments.h"

#include "base/decimal.h"
#include "bernoulli/quadrature.h"
#include "bernoulli/terms.h"
#include "poly/polynomial.h"
#include "problem/piecewise.h"

enum
{
    GUARD_BITS = 32,
    SPARE_DEGREE = 4096 /* that a polynomial may have, however few moments */
};

void
bg_moments_init(bg_moments *moments)
{
    arb_poly_init(moments->head);
    mag_init(moments->tail);
    moments->unproven = NULL;
}

void
bg_moments_clear(bg_moments *moments)
{
    arb_poly_clear(moments->head);
    mag_clear(moments->tail);
}

void
bg_moments_get(arb_t moment, const bg_moments *moments, slong k)
{
    arb_poly_get_coeff_arb(moment, moments->head, k);
    if (k >= moments->head->length)
        arb_add_error_mag(moment, moments->tail);
}

/* The whole interval or one segment. */
typedef struct
{
    bg_panel panel;
    arb_t centre, half; /* in t */
} region;

typedef struct
{
    bg_context *context;
    const bg_problem *problem;
    bg_graph graph; /* the problem's, with the sums of terms */
    slong prec;     /* without guard bits */
    bg_panel whole;
    const bg_integrand *integrand;
    bg_moment_sum sum;
} job;

/* Finds where the region lies, and restricts the inputs that `node` uses. */
static void
region_init(region *s, const job *j, slong segment, bg_node node)
{
    const slong prec = 2 * j->sum.prec;
    bg_inputs *inputs = &s->panel.inputs;

    bg_span_panel(&s->panel, &(bg_span){.segment = segment}, j->problem, prec);
    arb_init(s->centre);
    arb_init(s->half);
    arb_one(s->half);
    if (segment != BG_WHOLE_INTERVAL && j->problem->segment_count > 1)
    {
        arb_sub(s->centre, s->panel.centre, j->whole.centre, prec);
        arb_div(s->centre, s->centre, j->whole.half, prec);
        arb_div(s->half, s->panel.half, j->whole.half, prec);
    }
    for (int v = BG_X + 1; v < BG_VARIABLE_COUNT; v++)
        if (!bg_graph_uses(&j->graph, node, BG_USES(v)))
            continue;
        else if (arb_is_one(s->half))
            arb_poly_set(inputs->of + v, j->whole.inputs.of + v);
        else
            bg_model_restrict(inputs->of + v, j->whole.inputs.of + v,
                              s->centre, s->half, j->sum.prec);
}

static void
region_clear(region *s)
{
    bg_panel_clear(&s->panel);
    arb_clear(s->centre);
    arb_clear(s->half);
}

/* A linear problem's faults cannot come from the iterate. */
static bg_status
blame(const job *j, bg_node node)
{
    return !j->problem->linear &&
                   bg_graph_uses(&j->graph, node, BG_KNOWN_VARIABLES)
               ? BG_NO_CONVERGENCE
               : BG_BAD_INPUT;
}

static bg_status
fail_at(const job *j, bg_node node, const arb_t x)
{
    char *place = bg_decimal_rough(x);

    bg_set_message(j->context,
                   "the equation is not real and finite at %s = %s",
                   j->problem->variable_name, place);
    flint_free(place);
    return blame(j, node);
}

static bg_status
add_polynomial(job *j, bg_node node, slong segment)
{
    bg_status status = BG_OK;
    arb_poly_t model;
    bg_frame frame;
    bg_tape tape;
    region s;

    if (node == BG_ZERO)
        return BG_OK;
    arb_poly_init(model);
    region_init(&s, j, segment, node);
    bg_tape_init(&tape, &j->graph, &node, 1);
    bg_frame_init(&frame, &tape,
                  j->sum.prec + bg_panel_offset_bits(&j->whole));
    bg_model_expand(model, &frame, &s.panel.inputs);
    for (slong k = 0; k < model->length && status == BG_OK; k++)
        if (!bg_value_is_usable(model->coeffs + k))
            status = fail_at(j, node, s.panel.centre);
    if (status == BG_OK)
        bg_moment_sum_add_model(&j->sum, model, s.centre, s.half);
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    region_clear(&s);
    arb_poly_clear(model);
    return status;
}

static bg_status
add_by_quadrature(job *j, bg_node terms, slong segment, bool sampled)
{
    const bg_node node = bg_terms_freeze(&j->graph, terms, &j->whole.inputs);
    const slong count = j->problem->segment_count;
    bg_status status;
    region s;
    bg_quadrature q = {.context = j->context,
                       .problem = j->problem,
                       .root = &s.panel,
                       .centre = s.centre,
                       .half = s.half,
                       .sampled = sampled,
                       .blame = blame(j, terms),
                       .prec = j->prec,
                       .sum = &j->sum};

    if (node == BG_ZERO)
        return BG_OK;
    for (int side = 0; side < 2; side++)
    {
        const bool outer = segment == side * (count - 1);
        const bg_node *limits = j->integrand->limits;

        q.ends[side].vanishing =
            outer ? FLINT_MIN(j->integrand->vanishing[side], 2) : 0;
        q.ends[side].limit =
            outer && limits != NULL ? limits[side] : BG_NO_NODE;
    }
    region_init(&s, j, segment, node);
    bg_tape_init(&q.tape, &j->graph, &node, 1);
    mag_init(q.tolerance);
    mag_div_ui(q.tolerance, j->integrand->tolerance, (ulong) count);
    status = bg_quadrature_run(&q);
    mag_clear(q.tolerance);
    bg_tape_clear(&q.tape);
    region_clear(&s);
    return status;
}

/* Adds the delta function at the left end of a segment. */
static bg_status
add_delta(job *j, slong segment)
{
    const bg_node *nodes = j->integrand->jumps + segment - 1;
    const slong prec = j->sum.prec + bg_panel_offset_bits(&j->whole);
    bg_status status = BG_OK;
    arb_t t, weight;
    bg_frame frame;
    bg_tape tape;
    region s;

    if (nodes[0] == nodes[1])
        return BG_OK;
    arb_init(t);
    arb_init(weight);
    region_init(&s, j, segment, BG_ZERO);
    arb_sub(t, s.centre, s.half, 2 * prec);
    bg_tape_init(&tape, &j->graph, nodes, 2);
    bg_frame_init(&frame, &tape, prec);
    bg_panel_set_point(&frame, &j->whole, t);
    bg_frame_eval(&frame);
    arb_sub(weight, bg_frame_output(&frame, 1), bg_frame_output(&frame, 0),
            prec);
    arb_div(weight, weight, j->whole.half, prec);
    if (bg_value_is_usable(weight))
        bg_moment_sum_add_delta(&j->sum, weight, t);
    else
        status = fail_at(j, nodes[1], frame.variables + BG_X);
    if ((tape.uses & BG_USES_CALLBACK) != 0)
        j->sum.unproven = BG_CALLBACK_REASON;
    bg_frame_clear(&frame);
    bg_tape_clear(&tape);
    region_clear(&s);
    arb_clear(t);
    arb_clear(weight);
    return status;
}

static bg_status
add_segment(job *j, const bg_terms *terms, slong segment)
{
    bg_status status = bg_checkpoint(j->context, NULL, 0);

    if (status == BG_OK)
        status = add_polynomial(j, terms->of[BG_POLYNOMIAL_TERMS], segment);
    for (int kind = BG_ANALYTIC_TERMS; kind < BG_TERM_KINDS; kind++)
        if (status == BG_OK)
            status = add_by_quadrature(j, terms->of[kind], segment,
                                       kind == BG_SAMPLED_TERMS);
    if (status == BG_OK && segment > 0 && j->integrand->jumps != NULL)
        status = add_delta(j, segment);
    return status;
}

/* Splits the integrand on each segment. Polynomial terms that all segments
   share are taken out and returned. */
static bg_node
split_terms(bg_terms *terms, job *j)
{
    const slong count = j->problem->segment_count;
    const slong longest = FLINT_MAX(j->whole.inputs.of[BG_U].length,
                                    j->whole.inputs.of[BG_PREVIOUS].length);
    const slong max_degree = 4 * longest + j->sum.length + SPARE_DEGREE;
    bg_node shared = BG_ZERO;

    for (slong i = 0; i < count; i++)
    {
        terms[i] = bg_terms_split(&j->graph, j->integrand->nodes[i],
                                  &j->whole.inputs, max_degree);
        if (i == 0)
            shared = terms[0].of[BG_POLYNOMIAL_TERMS];
        else if (terms[i].of[BG_POLYNOMIAL_TERMS] != shared)
            shared = BG_ZERO;
    }
    for (slong i = 0; shared != BG_ZERO && i < count; i++)
        terms[i].of[BG_POLYNOMIAL_TERMS] = BG_ZERO;
    return shared;
}

static bg_status
integrate(bg_moments *moments, job *j)
{
    const slong count = j->problem->segment_count;
    bg_terms *terms = flint_calloc((size_t) count, sizeof *terms);
    const bg_node shared = split_terms(terms, j);
    bool polynomial = !bg_graph_uses(&j->graph, shared, BG_KNOWN_VARIABLES);
    bg_status status = add_polynomial(j, shared, BG_WHOLE_INTERVAL);

    for (slong i = 0; i < count && status == BG_OK; i++)
    {
        for (int kind = 0; kind < BG_TERM_KINDS; kind++)
            polynomial = polynomial && terms[i].of[kind] == BG_ZERO;
        status = add_segment(j, terms + i, i);
    }
    if (status == BG_OK)
        bg_moment_sum_finish(moments, &j->sum,
                             polynomial ? NULL : j->integrand->tolerance);
    flint_free(terms);
    return status;
}

/* Entries far below the rounding go, so that a needlessly high degree costs
   next to nothing. */
static void
set_known(job *j, bg_variable first, const arb_poly_struct *series)
{
    const slong prec = j->prec + GUARD_BITS;
    mag_t negligible;

    if (series == NULL)
        return;
    mag_init(negligible);
    bg_inputs_set_function(&j->whole.inputs, first, series, j->whole.half,
                           prec);
    for (int order = 0; order <= 2; order++)
    {
        arb_poly_struct *model = j->whole.inputs.of + first + order;

        bg_model_norm(negligible, model);
        mag_mul_2exp_si(negligible, negligible, -j->prec - GUARD_BITS / 4);
        bg_model_trim(model, negligible);
    }
    mag_clear(negligible);
}

/* With g = R, the paper's (6) and (21). A Legendre polynomial stands for its
   Br_j: every test function is a combination of them. */
bg_status
bg_moments_compute(bg_context *context, bg_moments *moments,
                   const bg_integrand *integrand, slong length,
                   const bg_problem *problem, bg_known_functions known,
                   slong prec)
{
    const bg_span span = {.segment = BG_WHOLE_INTERVAL};
    bg_status status = bg_require_memory(
        context, 16 * (double) length * ((double) prec / 8 + 64),
        "the integrals");
    job j = {.context = context,
             .problem = problem,
             .prec = prec,
             .integrand = integrand};

    if (status != BG_OK)
        return status;
    bg_graph_init_copy(&j.graph, &problem->graph);
    bg_span_panel(&j.whole, &span, problem, 2 * (prec + GUARD_BITS));
    set_known(&j, BG_U, known.u);
    set_known(&j, BG_PREVIOUS, known.w);
    bg_moment_sum_init(&j.sum, length, prec + GUARD_BITS);
    status = integrate(moments, &j);
    bg_moment_sum_clear(&j.sum);
    bg_panel_clear(&j.whole);
    bg_graph_clear(&j.graph);
    return status;
}
