/* The expansion of each operation of a graph. */

#include "expr/expansion.h"
#include "expr/functions.h"

enum
{
    LEAST_PREC = 512,
    MOST_PREC = 1 << 16,

    /* Temporaries, of which no function needs more. */
    SPARE = 3
};

/* The bits to which a tanh, erf or erfc agrees with its limit. */
static slong
saturation(const bg_frame *frame, slong i)
{
    const bg_tape *tape = frame->tape;
    const bg_op op = tape->graph->entries[tape->nodes[i]].op;

    if ((op != BG_OP_TANH && op != BG_OP_ERF && op != BG_OP_ERFC) ||
        !arb_is_finite(frame->values + i))
        return 0;

    const double x = fabs(arf_get_d(
        arb_midref(frame->values + tape->arguments[i][0]), ARF_RND_NEAR));

    return (slong) fmin((op == BG_OP_TANH ? 2 * x : x * x) / log(2),
                        MOST_PREC);
}

slong
bg_frame_detail(const bg_frame *frame)
{
    const bg_tape *tape = frame->tape;
    slong bits = 0;

    for (slong i = 0; i < tape->length; i++)
    {
        const fmpq *number = bg_graph_rational(tape->graph, tape->nodes[i]);
        arb_srcptr value = frame->values + i;

        if (number != NULL)
            bits = FLINT_MAX(bits, (slong) fmpq_height_bits(number));
        else if (!arb_contains_zero(value))
            bits = FLINT_MAX(
                bits, labs(arf_abs_bound_lt_2exp_si(arb_midref(value))));
        bits = FLINT_MAX(bits, saturation(frame, i));
    }
    return FLINT_MIN(bits, MOST_PREC);
}

slong
bg_tape_detail(const bg_tape *tape)
{
    bg_frame frame;

    bg_frame_init(&frame, tape, LEAST_PREC / 4);

    const slong bits = bg_frame_detail(&frame);

    bg_frame_clear(&frame);
    return bits;
}

slong
bg_graph_detail(const bg_graph *graph, const bg_node *nodes, slong count)
{
    bg_tape tape;

    bg_tape_init(&tape, graph, nodes, count);

    const slong bits = bg_tape_detail(&tape);

    bg_tape_clear(&tape);
    return bits;
}

slong
bg_expansion_precision(const bg_tape *tape, bg_node point)
{
    const slong bits =
        bg_tape_detail(tape) + bg_graph_detail(tape->graph, &point, 1);

    return FLINT_MIN(LEAST_PREC + 4 * bits, MOST_PREC);
}

/* Whether rounding alone keeps a value from being 0. */
static bool
is_rounding(const arb_t value, slong prec)
{
    return arb_contains_zero(value) &&
           mag_cmp_2exp_si(arb_radref(value), -prec / 2) < 0;
}

static void
set_constant(bg_expansion *f, const arb_t value)
{
    if (is_rounding(value, f->sum.prec))
        bg_expansion_set_d(f, 0, 0);
    else
        bg_expansion_set_arb(f, value, 0);
}

void
bg_expansion_set_point(bg_expansion *x, const bg_graph *graph, bg_node point,
                       int direction)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, graph, point, x->sum.prec);
    set_constant(x, value);
    arb_set_si(value, direction);
    bg_powers_add_si(&x->sum, value, 1, 0);
    arb_clear(value);
}

/* Adds a multiple of pi/2. */
static void
add_right_angles(bg_expansion *f, slong count)
{
    bg_expansion *angle = bg_expansions_new(1, f->sum.room, f->sum.prec);
    arb_t value;

    arb_init(value);
    arb_const_pi(value, f->sum.prec);
    arb_mul_2exp_si(value, value, -1);
    bg_expansion_set_arb(angle, value, 0);
    bg_expansion_add(f, f, angle, count);
    bg_expansions_free(angle, 1);
    arb_clear(value);
}

/* Replaces limit + t by the function's Taylor series; for the gamma function,
   by that of its reciprocal, which has no poles. */
static void
taylor_series(arb_poly_t series, bg_op op, slong order, slong room, slong prec)
{
    static void (*const functions[BG_OP_STEP + 1])(
        arb_poly_t, const arb_poly_t, slong,
        slong) = {[BG_OP_SIN] = arb_poly_sin_series,
                  [BG_OP_COS] = arb_poly_cos_series,
                  [BG_OP_ATAN] = arb_poly_atan_series,
                  [BG_OP_ERF] = arb_hypgeom_erf_series,
                  [BG_OP_ERFC] = arb_hypgeom_erfc_series,
                  [BG_OP_GAMMA] = arb_poly_rgamma_series,
                  [BG_OP_POLYGAMMA] = arb_poly_digamma_series};

    functions[op](series, series, room + order, prec);
    for (slong k = 0; k < order; k++)
        arb_poly_derivative(series, series, prec);
    for (slong k = 0; k < series->length; k++)
        if (is_rounding(series->coeffs + k, prec))
            arb_zero(series->coeffs + k);
}

/* Returns false if the argument may be unbounded. */
static bool
of_bounded(bg_expansion *f, bg_op op, slong order, const bg_expansion *a)
{
    arb_poly_t series;

    arb_poly_init(series);
    arb_poly_set_coeff_si(series, 1, 1);

    const bool bounded = bg_expansion_split(series->coeffs, f, a);

    if (bounded)
    {
        taylor_series(series, op, order, a->sum.room, a->sum.prec);
        bg_expansion_compose(f, series, f);
    }
    arb_poly_clear(series);
    return bounded;
}

/* Some value between -bound and bound. */
static void
set_bounded(bg_expansion *f, const bg_expansion *a, ulong bound)
{
    arb_t value;

    arb_init(value);
    mag_set_ui(arb_radref(value), bound);
    set_constant(f, value);
    f->known = a->known;
    f->depth = a->depth;
    arb_clear(value);
}

/* The functions of taylor_series. `f` is not `a`, here and below. */
static void
of_analytic(bg_expansion *f, bg_op op, slong order, const bg_expansion *a)
{
    if (of_bounded(f, op, order, a))
        return;

    const int sign = bg_expansion_sign(a);
    bg_expansion *t = bg_expansions_new(1, a->sum.room, a->sum.prec);

    set_bounded(f, a, op == BG_OP_SIN || op == BG_OP_COS ? 1 : 2);
    if (op == BG_OP_GAMMA || op == BG_OP_POLYGAMMA)
        f->known = false;
    else if (sign != 0 && op == BG_OP_ATAN)
    {
        bg_expansion_set_d(t, 1, 0);
        bg_expansion_div(t, t, a);
        f->known = of_bounded(f, op, 0, t) && f->known;
        bg_expansion_scale(f, f, -1, 0);
        add_right_angles(f, sign);
    }
    else if (sign != 0 && (op == BG_OP_ERF || op == BG_OP_ERFC))
    {
        /* It is its limit, plus less than exp(-a^2). */
        bg_expansion_mul(t, a, a);
        bg_expansion_scale(t, t, -1, 0);
        bg_expansion_exp(t, t);
        bg_expansion_mul(t, t, f);
        bg_expansion_set_d(f, op == BG_OP_ERF ? sign : 1 - sign, 0);
        bg_expansion_add(f, f, t, 1);
    }
    bg_expansions_free(t, 1);
}

static void
of_hyperbolic(bg_expansion *f, bg_op op, const bg_expansion *a,
              bg_expansion *t)
{
    bg_expansion_exp(t, a);
    bg_expansion_scale(t + 1, a, -1, 0);
    bg_expansion_exp(t + 1, t + 1);
    bg_expansion_add(f, t, t + 1, op == BG_OP_COSH ? 1 : -1);
    bg_expansion_add(t, t, t + 1, 1);
    if (op == BG_OP_TANH)
        bg_expansion_div(f, f, t);
    else
        bg_expansion_scale(f, f, 0.5, 0);
}

/* By atan and log, whose singular points are dealt with. */
static void
of_inverse(bg_expansion *f, bg_op op, const bg_expansion *a, bg_expansion *t)
{
    const int sign = op == BG_OP_ASINH && bg_expansion_sign(a) < 0 ? -1 : 1;
    bg_expansion *one = t + 2;

    bg_expansion_set_d(one, 1, 0);
    if (op == BG_OP_ATANH)
    {
        bg_expansion_add(t, one, a, 1);
        bg_expansion_add(t + 1, one, a, -1);
        bg_expansion_div(t, t, t + 1);
        bg_expansion_log(f, t);
        bg_expansion_scale(f, f, 0.5, 0);
        return;
    }
    bg_expansion_mul(t, a, a);
    bg_expansion_add(t, t, one, op == BG_OP_ASINH ? 1 : -1);
    bg_expansion_scale(t, t, op == BG_OP_ASIN || op == BG_OP_ACOS ? -1 : 1, 0);
    bg_expansion_root(t, t, 2);
    if (op == BG_OP_ASINH || op == BG_OP_ACOSH)
    {
        bg_expansion_add(t, t, a, sign);
        bg_expansion_log(f, t);
        bg_expansion_scale(f, f, sign, 0);
        return;
    }

    /* asin(a) = 2 atan(a/(1 + sqrt(1 - a^2))) */
    bg_expansion_add(t, t, one, 1);
    bg_expansion_div(t, a, t);
    of_analytic(f, BG_OP_ATAN, 0, t);
    bg_expansion_scale(f, f, op == BG_OP_ASIN ? 2 : -2, 0);
    if (op == BG_OP_ACOS)
        add_right_angles(f, 1);
}

/* abs, sign, step and cbrt. */
static void
of_signed(bg_expansion *f, bg_op op, const bg_expansion *a)
{
    const int sign = bg_expansion_sign(a);

    if (op == BG_OP_ABS || op == BG_OP_CBRT)
        bg_expansion_scale(f, a, sign < 0 ? -1 : 1, 0);
    else if (sign == 0)
        set_bounded(f, a, 1);
    else
        bg_expansion_set_d(f, op == BG_OP_STEP ? sign > 0 : sign, 0);
    if (op == BG_OP_CBRT)
    {
        bg_expansion_root(f, f, 3);
        bg_expansion_scale(f, f, sign < 0 ? -1 : 1, 0);
    }
    f->depth = fmax(a->depth, bg_powers_onset(&a->sum));
}

static void
of_callback(bg_expansion *f, const bg_callback *callback,
            const bg_expansion *a, bg_expansion *t)
{
    const slong prec = FLINT_MIN(a->sum.prec, LEAST_PREC);
    arb_t value;

    arb_init(value);
    if (bg_expansion_split(value, t, a))
        bg_real_callback(value, callback, value, prec);
    else
        arb_indeterminate(value);
    arb_add_error_2exp_si(value, -prec / 2 - 1);
    if (is_rounding(value, prec))
        arb_zero(value);
    set_constant(f, value);
    bg_expansion_set_d(t + 1, 0, 0);
    bg_powers_add_si(&t[1].sum, NULL, 0, 0);
    bg_expansion_mul(t, t, t + 1);
    bg_expansion_add(f, f, t, 1);
    arb_clear(value);
}

static void
of_function(bg_expansion *f, const bg_graph_entry *entry,
            const bg_expansion *a, bg_expansion *t)
{
    const bg_op op = entry->op;

    if (op == BG_OP_NEG)
        bg_expansion_scale(f, a, -1, 0);
    else if (op == BG_OP_EXP)
        bg_expansion_exp(f, a);
    else if (op == BG_OP_LOG)
        bg_expansion_log(f, a);
    else if (op == BG_OP_SQRT)
        bg_expansion_root(f, a, 2);
    else if (op == BG_OP_TAN || op == BG_OP_GAMMA)
    {
        bg_expansion_set_d(f, 1, 0);
        if (op == BG_OP_TAN)
            of_analytic(f, BG_OP_SIN, 0, a);
        of_analytic(t, op == BG_OP_TAN ? BG_OP_COS : op, 0, a);
        bg_expansion_div(f, f, t);
    }
    else if (op == BG_OP_SINH || op == BG_OP_COSH || op == BG_OP_TANH)
        of_hyperbolic(f, op, a, t);
    else if (op >= BG_OP_ASIN && op <= BG_OP_ATANH && op != BG_OP_ATAN)
        of_inverse(f, op, a, t);
    else if (op == BG_OP_CBRT || op >= BG_OP_ABS)
        of_signed(f, op, a);
    else
        of_analytic(f, op, op == BG_OP_POLYGAMMA ? entry->index : 0, a);
}

static void
expand_node(bg_expansion *all, const bg_frame *constants, slong i,
            bg_expansion *t)
{
    const bg_tape *tape = constants->tape;
    const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];
    const int32_t *of = tape->arguments[i];
    const bg_expansion *a = all + of[0], *b = all + of[1];
    bg_expansion *f = all + i;

    if (entry->op == BG_OP_ADD || entry->op == BG_OP_SUB)
        bg_expansion_add(f, a, b, entry->op == BG_OP_ADD ? 1 : -1);
    else if (entry->op == BG_OP_MUL)
        bg_expansion_mul(f, a, b);
    else if (entry->op == BG_OP_DIV || entry->op == BG_OP_QUOTIENT)
        bg_expansion_div(f, a, b);
    else if (entry->op == BG_OP_CALLBACK)
        of_callback(f, tape->graph->callbacks + entry->index, a, t);
    else if (entry->op != BG_OP_POW)
        of_function(f, entry, a, t);
    else if (!bg_graph_uses(tape->graph, entry->argument[1],
                            BG_USES_VARIABLES))
        bg_expansion_pow(f, a, constants->values + of[1]);
    else
    {
        bg_expansion_log(f, a);
        bg_expansion_mul(f, f, b);
        bg_expansion_exp(f, f);
    }
}

void
bg_expand(bg_expansion *outputs, const bg_tape *tape,
          const bg_expansion *variables)
{
    const slong count = tape->length + SPARE;
    bg_expansion *all =
        bg_expansions_new(count, variables->sum.room, variables->sum.prec);
    bg_frame constants;

    bg_frame_init(&constants, tape, variables->sum.prec);
    for (slong i = 0; i < tape->length; i++)
    {
        const bg_graph_entry *entry = tape->graph->entries + tape->nodes[i];

        if ((entry->uses & BG_USES_VARIABLES) == 0)
            set_constant(all + i, constants.values + i);
        else if (entry->op == BG_OP_VARIABLE)
            bg_expansion_set(all + i, variables + entry->index);
        else
            expand_node(all, &constants, i, all + tape->length);
    }
    for (slong i = 0; i < tape->output_count; i++)
        bg_expansion_set(outputs + i, all + tape->outputs[i]);
    bg_frame_clear(&constants);
    bg_expansions_free(all, count);
}
