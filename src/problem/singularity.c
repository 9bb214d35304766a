/* A solution with a finite slope is a line plus w = o(s), with w' = o(1), and
   w'' + P w' + Q w is minus the line's residual. So no such solution starts as
   a line whose residual is not integrable and no smaller than P and s Q: that
   residual "obstructs". The solutions that meet a condition have as many
   degrees of freedom as the lines that are left, plus one for each solution of
   the homogeneous equation that is itself o(s). */

#include "problem/singularity.h"

#include "problem/germ.h"

/* The expansions in use. The first four are the outputs of the germ. */
enum
{
    LEAD,
    G,
    P,
    Q,
    SQ,      /* s Q */
    TILT,    /* P + s Q: what a unit slope adds to the residual */
    SCRATCH, /* and two more */
    COUNT = SCRATCH + 3
};

enum
{
    /* A pole 1/s that is this many bits below 1 goes unnoticed in samples. */
    FAINT_BITS = 16,
    MOST_WEIGHT = 8
};

/* With this power of L, "below" means "bounded by". */
static const double BOUNDED = 1e-9;

typedef struct
{
    bg_singularity *found;
    const bg_germ *germ;
    bg_expansion *of;
    double length; /* of the segment, in bits */
    bool solved;   /* whether the trial function starts as a solution does */
    bool undecided;
} analysis;

static bool
is_yes(analysis *work, bg_answer answer)
{
    work->undecided = work->undecided || answer == BG_UNDECIDED;
    return answer == BG_YES;
}

static double
to_double(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* Of s; infinite for what is no power. */
static double
power_of(const bg_expansion *f)
{
    const bg_monomial *first = bg_expansion_first(f);

    return first != NULL ? to_double(first->power) : INFINITY;
}

static bg_answer
is_ratio_below(const bg_expansion *a, const bg_expansion *b, double logs)
{
    bg_expansion *ratio = bg_expansions_new(1, a->sum.room, a->sum.prec);

    bg_expansion_div(ratio, a, b);

    const bg_answer answer = bg_expansion_is_below(ratio, 0, logs);

    bg_expansions_free(ratio, 1);
    return answer;
}

static bool
obstructs(analysis *work, const bg_expansion *residual)
{
    const bg_expansion *of = work->of;

    return is_ratio_below(residual, of + P, 0) != BG_YES &&
           is_ratio_below(residual, of + SQ, 0) != BG_YES &&
           !is_yes(work, bg_expansion_is_integrable(residual, 0)) &&
           is_yes(work, is_ratio_below(of + P, residual, BOUNDED)) &&
           is_yes(work, is_ratio_below(of + SQ, residual, BOUNDED));
}

/* Subtracts the multiple of `pivot` that cancels the first term, if any does.
 */
static void
eliminate(bg_expansion *f, const bg_expansion *pivot)
{
    bg_expansion *ratio = bg_expansions_new(1, f->sum.room, f->sum.prec);
    arb_t limit;

    arb_init(limit);
    bg_expansion_div(ratio, f, pivot);
    if (bg_expansion_split(limit, ratio, ratio))
    {
        bg_expansion_set_arb(ratio, limit, 0);
        bg_expansion_mul(ratio, ratio, pivot);
        bg_expansion_add(f, f, ratio, -1);
    }
    bg_expansions_free(ratio, 1);
    arb_clear(limit);
}

/* Notes the depth at which an obstruction, which is `size` bits times a
   residual per unit of slope, shows in samples. */
static void
note_depth(analysis *work, const bg_expansion *residual, double size)
{
    bg_expansion *scaled =
        bg_expansions_new(1, residual->sum.room, residual->sum.prec);

    bg_expansion_scale(scaled, residual, 1, 1);

    const bg_monomial *first = bg_expansion_first(scaled);

    if (first != NULL)
        work->found->depth = fmax(
            work->found->depth,
            bg_monomial_depth(
                first,
                (arb_contains_zero(first->power) ? -FAINT_BITS : 0) - size));
    bg_expansions_free(scaled, 1);
}

static void
note_rate(analysis *work, const bg_expansion *residual)
{
    if (work->found->kind != BG_IRREGULAR)
        work->found->rate =
            fmin(work->found->rate, fmax(power_of(residual) + 1, 0));
}

/* The degrees of freedom of the lines whose residual is `fixed` plus any
   multiple of `change`: 1, 0, or -1 if there is no such line. Spoils `fixed`.
 */
static int
count_lines(analysis *work, bg_expansion *fixed, const bg_expansion *change)
{
    const bool pinned = obstructs(work, change);

    if (pinned)
        eliminate(fixed, change);
    return obstructs(work, fixed) ? -1 : !pinned;
}

/* The same for all lines, of which there may be 2. */
static int
count_all_lines(analysis *work)
{
    bg_expansion *of = work->of, *fixed = of + SCRATCH, *change = fixed + 1;
    const bool by_value = obstructs(work, of + Q) &&
                          is_ratio_below(of + TILT, of + Q, BOUNDED) == BG_YES;
    const bg_expansion *pivot = of + (by_value ? Q : TILT);
    const bool pinned = by_value || obstructs(work, pivot);

    bg_expansion_set(fixed, of + G);
    bg_expansion_set(change, of + (by_value ? TILT : Q));
    if (pinned)
    {
        eliminate(fixed, pivot);
        eliminate(change, pivot);
    }

    const int lines = count_lines(work, fixed, change);

    return lines < 0 ? lines : lines + !pinned;
}

/* The sign of the limit; 0 only if that is reached fast enough to count. */
static int
limit_sign(analysis *work, const bg_expansion *f)
{
    if (is_yes(work, bg_expansion_is_integrable(f, -1)))
        return 0;
    work->undecided =
        work->undecided || bg_expansion_is_below(f, 0, 0) != BG_NO;
    return bg_expansion_sign(f);
}

/* The number of homogeneous solutions that vanish at the end (order 0), or
   whose slope does too (order 1). To first order, m = s u'/u - order solves
   m^2 + b m + c = 0, and the roots with a positive real part are counted. */
static int
count_vanishing(analysis *work, slong order)
{
    bg_expansion *b = work->of + SCRATCH, *c = b + 1, *term = b + 2;

    bg_expansion_scale(b, work->of + P, 1, 1);
    bg_expansion_scale(c, work->of + (order ? TILT : SQ), 1, 1);
    bg_expansion_set_d(term, 2 * order - 1, 0);
    bg_expansion_add(b, b, term, 1);
    if (!is_yes(work, bg_expansion_is_below(b, 0, BOUNDED)))
    {
        bg_expansion_div(c, c, b);
        bg_expansion_scale(c, c, bg_expansion_sign(b), 0);
    }
    else if (bg_expansion_sign(c) > 0 && power_of(c) < 0)
    {
        /* Fast oscillations have the amplitude Q^(-1/4). */
        arb_t half;

        bg_expansion_set_d(term, 0, 0);
        arb_init(half);
        arb_mul_2exp_si(half, c->sum.terms->power, -1);
        bg_powers_add_si(&term->sum, half, 0, 0);
        bg_expansion_add(b, b, term, 1 - 2 * order);
        arb_clear(half);
    }

    const int product = limit_sign(work, c);

    return product < 0 ? 1 : limit_sign(work, b) < 0 ? 1 + product : 0;
}

/* The limit of s^power f, which must have one. */
static double
scaled_limit(const bg_expansion *f, slong power)
{
    const bg_monomial *first = bg_expansion_first(f);

    return first != NULL && bg_monomial_compare(first, -power, 0) == 0
               ? to_double(first->factor)
               : 0;
}

static void
find_kind(analysis *work)
{
    bg_singularity *found = work->found;
    const bg_expansion *of = work->of;
    const bg_answer drift = bg_expansion_is_below(of + P, -1, BOUNDED);
    const bg_answer reaction = bg_expansion_is_below(of + Q, -2, BOUNDED);

    found->source_is_integrable = bg_expansion_is_integrable(of + G, 0);
    if (bg_expansion_is_integrable(of + P, 0) == BG_YES &&
        bg_expansion_is_integrable(of + Q, 0) == BG_YES)
        found->kind = BG_INTEGRABLE;
    else if (drift == BG_NO || reaction == BG_NO)
        found->kind = BG_IRREGULAR;
    else if (is_yes(work, drift) && is_yes(work, reaction))
    {
        const double mean = (1 - scaled_limit(of + P, 1)) / 2;
        const double spread =
            sqrt(fmax(mean * mean - scaled_limit(of + Q, 2), 0));

        found->kind = BG_REGULAR;
        found->exponents[0] = mean - spread;
        found->exponents[1] = mean + spread;
    }
}

/* Integrable poles need no weight: they fade as the last piece shrinks. */
static void
find_weight(const analysis *work)
{
    const bg_expansion *of = work->of;
    double clearing = 0;

    if (bg_expansion_is_integrable(of + Q, 0) == BG_NO)
        clearing = power_of(of + Q) > -2 ? 1 : fabs(power_of(of + Q));
    if (bg_expansion_is_integrable(of + P, 0) == BG_NO)
        clearing = fmax(clearing, fabs(power_of(of + P)));
    work->found->weight = fmin(clearing, 2 * MOST_WEIGHT);
    if (bg_expansion_sign(of + LEAD) != 0)
        work->found->weight -= fmin(power_of(of + LEAD), MOST_WEIGHT);
    work->found->lead_vanishes =
        bg_expansion_is_below(of + LEAD, 0, 0) == BG_YES;
}

static bg_end_verdict
judge_break(analysis *work)
{
    for (int part = G; part <= Q; part++)
    {
        if (!is_yes(work, bg_expansion_is_integrable(work->of + part, 0)))
            return BG_END_BARRIER;
        note_rate(work, work->of + part);
    }
    return BG_END_SELECTS;
}

/* For conditions that are not linear, or that link the ends. */
static bg_end_verdict
judge_any_condition(analysis *work, bool uses_value)
{
    const int lines = count_all_lines(work);

    if (lines < 0)
        return BG_END_INFINITE_SLOPE;
    for (int part = Q; part <= TILT; part += TILT - Q)
        if (obstructs(work, work->of + part))
            note_depth(work, work->of + part, part == Q ? work->length : 0);
        else
            note_rate(work, work->of + part);
    if (lines == 2)
    {
        note_rate(work, work->of + G);
        return BG_END_SELECTS;
    }
    return count_vanishing(work, 1) > 0 &&
                   (!uses_value || count_vanishing(work, 0) == 2)
               ? BG_END_MAY_BE_VOID
               : BG_END_OPEN;
}

/* The trial function meets the condition. `change` becomes what is added to
   its residual by a move that keeps it so, and that changes u by 1 if it can.
 */
static void
move_along_condition(bg_expansion *change, const analysis *work)
{
    const bg_germ *germ = work->germ;
    bg_expansion *ratio = change + 1;

    bg_expansion_set(change, work->of + TILT);
    if (germ->slope == BG_ZERO)
        return;
    bg_expansion_set_point(ratio, germ->tape.graph, germ->value, 0);
    bg_expansion_mul(change, change, ratio);
    bg_expansion_set_point(ratio, germ->tape.graph, germ->slope, 0);
    bg_expansion_div(change, change, ratio);
    bg_expansion_add(change, work->of + Q, change, -germ->direction);
}

static bg_end_verdict
judge_linear_condition(analysis *work)
{
    bg_singularity *found = work->found;
    bg_expansion *fixed = work->of + SCRATCH, *change = fixed + 1;
    const bool natural = work->germ->slope != BG_ZERO;
    const int all_lines = count_all_lines(work);
    const int hidden = count_vanishing(work, 1);
    const int vanishing = natural ? 0 : count_vanishing(work, 0);

    bg_expansion_scale(fixed, work->of + G, 1, 1);
    if (!natural && obstructs(work, fixed))
        return BG_END_MET_BY_NONE;
    if (vanishing == 2)
        return BG_END_MET_BY_ALL;
    bg_expansion_set(fixed, work->of + G);
    move_along_condition(change, work);

    const int lines = count_lines(work, fixed, change);

    if (lines < 0)
        return natural ? BG_END_MET_BY_NONE : BG_END_INFINITE_SLOPE;
    found->implied = lines == all_lines;
    note_rate(work, fixed);
    if (lines == 0)
        note_depth(work, change, natural ? work->length : 0);
    else
        note_rate(work, change);
    if (found->kind == BG_REGULAR && hidden > 0)
        found->rate =
            fmin(found->rate, fmax(found->exponents[2 - hidden] - 1, 0));
    if (lines + hidden == 0)
        return vanishing == 1 ? BG_END_ROUGH : BG_END_OVERDETERMINED;
    return lines + hidden == 1 ? BG_END_SELECTS : BG_END_MET_BY_ALL;
}

static void
expand(bg_expansion *of, const bg_germ *germ)
{
    bg_germ_expand(of, germ);
    bg_expansion_scale(of + P, of + P, germ->direction, 0);
    bg_expansion_scale(of + SQ, of + Q, 1, 1);
    bg_expansion_add(of + TILT, of + P, of + SQ, 1);
}

/* Whether the obstructions are the same, and so linear, at another trial. */
static bool
is_alike(analysis *work, const bg_germ *other)
{
    bg_expansion *of = work->of;
    bg_expansion *second =
        bg_expansions_new(COUNT, of->sum.room, of->sum.prec);
    bool alike = (other->tape.uses & (BG_USES_KINK | BG_USES_JUMP)) == 0;

    expand(second, other);
    for (int part = P; part <= Q; part++)
    {
        bg_expansion_add(second + part, second + part, of + part, -1);
        alike = alike && !obstructs(work, second + part);
    }
    bg_expansions_free(second, COUNT);
    return alike;
}

/* `germs` holds two trial functions. */
static void
analyse(analysis *work, const bg_problem *problem, const bg_germ *germs,
        bool inside)
{
    bg_singularity *found = work->found;
    const uint32_t value = BG_USES(germs->direction > 0 ? BG_UA : BG_UB);

    expand(work->of, germs);
    for (int part = LEAD; part <= Q; part++)
        found->depth = fmax(found->depth, work->of[part].depth);
    find_kind(work);
    find_weight(work);
    if (inside)
        found->verdict = judge_break(work);
    else if (germs->value != BG_ZERO || germs->slope != BG_ZERO)
        found->verdict = judge_linear_condition(work);
    else
        found->verdict = judge_any_condition(
            work,
            bg_graph_uses(&problem->graph, problem->conditions[0], value) ||
                bg_graph_uses(&problem->graph, problem->conditions[1], value));

    /* Only a linear equation has no use for an infinite slope. */
    if (found->verdict == BG_END_MET_BY_NONE && !problem->linear &&
        germs->slope == BG_ZERO)
        found->verdict = BG_END_INFINITE_SLOPE;
    if (inside || problem->linear || work->undecided ||
        (germs[1].u != BG_NO_NODE && is_alike(work, germs + 1)))
        return;

    /* The trial function speaks only for solutions that start as it does. */
    const bool obstructed = obstructs(work, work->of + G);
    const bool family = found->verdict == BG_END_MET_BY_ALL ||
                        found->verdict == BG_END_MAY_BE_VOID;

    if (obstructed)
        note_depth(work, work->of + G, 0);
    found->implied = found->implied && !obstructed;
    found->verdict = family && work->solved && !obstructed ? BG_END_MAY_BE_VOID
                                                           : BG_END_OPEN;
}

static double
bits_of(const bg_graph *graph, bg_node constant)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, graph, constant, MAG_BITS);

    const slong bits = arf_abs_bound_lt_2exp_si(arb_midref(value));

    arb_clear(value);
    return (double) bits;
}

bg_singularity
bg_singularity_along(bg_problem *problem, slong segment, int side,
                     const bg_node *state)
{
    bg_graph *graph = &problem->graph;
    const bg_segment *own = problem->segments + segment;
    bg_node outputs[] = {own->lead, bg_graph_div(graph, own->rest, own->lead),
                         BG_ZERO, BG_ZERO};
    const bg_singularity unknown = {.kind = BG_UNCLASSIFIED,
                                    .source_is_integrable = BG_UNDECIDED,
                                    .rate = 1};
    bg_singularity found = unknown;
    analysis work = {.found = &found, .solved = state != NULL};
    bg_germ germs[2];
    int trial = 0;

    outputs[P] = bg_graph_derivative(graph, outputs[G], BG_DU);
    outputs[Q] = bg_graph_derivative(graph, outputs[G], BG_U);
    bg_germ_init(germs, problem, segment, side, outputs, Q + 1);
    work.germ = germs;
    work.undecided = true;

    const bool defined = state != NULL
                             ? bg_germ_try(germs, graph, state[0], state[1])
                             : bg_germ_next_trial(germs, graph, &trial);

    if (!defined && !problem->linear)
        found.verdict = BG_END_OPEN;
    else if (bg_germ_is_finite(germs, BG_ABOUT_POINT))
        found = (bg_singularity){
            .kind = BG_ORDINARY, .source_is_integrable = BG_YES, .rate = 1};
    else
    {
        germs[1] = germs[0];
        if (!bg_germ_next_trial(germs + 1, graph, &trial))
            germs[1].u = BG_NO_NODE;
        work.length = bits_of(graph, germs->length);
        for (slong room = BG_LEAST_ROOM;
             work.undecided && room <= BG_MOST_ROOM; room *= 2)
        {
            found = unknown;
            work.undecided = false;
            work.of = bg_expansions_new(COUNT, room, germs->prec);
            analyse(&work, problem, germs,
                    segment != side * (problem->segment_count - 1));
            bg_expansions_free(work.of, COUNT);
        }
        found.depth = found.depth > 0 ? found.depth + work.length : 0;
        if (work.undecided)
        {
            found.verdict =
                (germs->tape.uses & BG_USES_CALLBACK) != 0 || !problem->linear
                    ? BG_END_OPEN
                    : BG_END_UNDECIDED;
            found.implied = false;
            found.rate = 1;
        }
    }
    bg_germ_clear(germs);
    return found;
}

bg_singularity
bg_singularity_at(bg_problem *problem, slong segment, int side)
{
    return bg_singularity_along(problem, segment, side, NULL);
}
