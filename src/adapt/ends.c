/* Orders are in twelfths, and are read off two values very near the end. */

#include "adapt/ends.h"

#include "basis/series.h"

enum
{
    NEAR = 96, /* halvings of the segment */
    PREC = 1200,
    WHOLE = 12,
    HIGHEST = 8 * WHOLE
};

typedef struct
{
    slong orders[BG_TERM_COUNT]; /* to which a, b and c vanish */
    double drift, reaction;      /* the limits of s b/a and s^2 c/a */
} behaviour;

/* Evaluates the equation at the signed distance `offset` from the end, for
   some u inside its domain. */
static bool
evaluate_near(bg_frame *frame, const bg_stretch *stretch, int side,
              const arb_t offset)
{
    static const double trials[] = {0.618, 1.618, 618.034, -0.618};

    bg_stretch_end(frame->variables + BG_X, stretch, side);
    arb_add(frame->variables + BG_X, frame->variables + BG_X, offset,
            ARF_PREC_EXACT);
    arb_one(frame->variables + BG_W);
    for (size_t i = 0; i < sizeof trials / sizeof trials[0]; i++)
    {
        bool finite = true;

        arb_set_d(frame->variables + BG_U, trials[i]);
        arb_set_d(frame->variables + BG_DU, trials[i] / 2);
        bg_frame_eval(frame);
        for (slong term = BG_TERM_A; term < BG_TERM_COUNT; term++)
            finite = finite && arb_is_finite(bg_frame_output(frame, term));
        if (finite)
            return true;
    }
    return false;
}

static double
scaled_ratio(const bg_frame *frame, slong term, const arb_t offset,
             ulong power)
{
    arb_t ratio;

    arb_init(ratio);
    arb_pow_ui(ratio, offset, power, 64);
    arb_mul(ratio, ratio, bg_frame_output(frame, term), 64);
    arb_div(ratio, ratio, bg_frame_output(frame, BG_TERM_A), 64);

    const double value = arf_get_d(arb_midref(ratio), ARF_RND_NEAR);

    arb_clear(ratio);
    return value;
}

static bool
observe(behaviour *seen, const bg_stretch *stretch, int side)
{
    slong sizes[2][BG_TERM_COUNT] = {{0}};
    bool defined = true;
    bg_frame frame;
    arb_t offset;

    arb_init(offset);
    arb_mul_si(offset, stretch->half, side ? -1 : 1, PREC);
    bg_frame_init(&frame, &stretch->equation, PREC);
    for (int i = 0; i < 2; i++)
    {
        arb_mul_2exp_si(offset, offset, -NEAR);
        defined = evaluate_near(&frame, stretch, side, offset) && defined;
        for (slong term = BG_TERM_A; term < BG_TERM_COUNT; term++)
            sizes[i][term] = arb_contains_zero(bg_frame_output(&frame, term))
                                 ? BG_NOTHING / (2 - i)
                                 : bg_ball_size(bg_frame_output(&frame, term));
    }
    for (slong term = BG_TERM_A; term < BG_TERM_COUNT; term++)
    {
        const double order =
            (double) (sizes[0][term] - sizes[1][term]) * WHOLE / NEAR;

        seen->orders[term] = lround(fmax(fmin(order, HIGHEST), -HIGHEST));
    }
    seen->drift = scaled_ratio(&frame, BG_TERM_B, offset, 1);
    seen->reaction = scaled_ratio(&frame, BG_TERM_C, offset, 2);
    bg_frame_clear(&frame);
    arb_clear(offset);
    return defined;
}

static slong
pole_order(const behaviour *seen, slong term)
{
    return seen->orders[BG_TERM_A] - seen->orders[term];
}

/* The power of the distance that the equation, divided by a, needs. Integrable
   poles need none: they fade as the last piece shrinks. */
static slong
clearing_order(const behaviour *seen)
{
    const slong drift = pole_order(seen, BG_TERM_B);
    const slong reaction = pole_order(seen, BG_TERM_C);

    return FLINT_MAX(drift >= WHOLE ? drift : 0, reaction >= 2L * WHOLE
                                                     ? reaction
                                                 : reaction >= WHOLE ? WHOLE
                                                                     : 0);
}

/* Whether both solutions s^r of a regular singular end vanish in all that the
   conditions ask about that end. */
static bool
is_condition_void(const behaviour *seen, const bg_formulas *formulas, int side)
{
    const double slack = 1e-9, mean = (1 - seen->drift) / 2;
    const double spread = sqrt(fmax(mean * mean - seen->reaction, 0));
    const uint32_t uses = formulas->conditions.uses;
    const bool value = (uses & BG_USES(side ? BG_UB : BG_UA)) != 0;
    const bool slope = (uses & BG_USES(side ? BG_DUB : BG_DUA)) != 0;
    bool unseen = formulas->problem->linear &&
                  pole_order(seen, BG_TERM_B) <= WHOLE &&
                  pole_order(seen, BG_TERM_C) <= 2L * WHOLE;

    for (int sign = -1; sign <= 1; sign += 2)
    {
        const double r = mean + sign * spread;

        /* A double exponent brings a logarithm. */
        const bool level = fabs(r) < slack && spread > slack &&
                           pole_order(seen, BG_TERM_C) < WHOLE;

        unseen = unseen && (!value || r > slack) &&
                 (!slope || r > 1 + slack || level);
    }
    return unseen;
}

static bg_status
weigh(bg_context *context, bg_formulas *formulas, slong segment, int side)
{
    bg_stretch *stretch = formulas->stretches + segment;
    const bool inside =
        segment != (side ? formulas->problem->segment_count - 1 : 0);
    bg_status status = BG_OK;
    behaviour seen;
    arb_t x;

    bg_formulas_sharpen(formulas, PREC);
    if (!observe(&seen, stretch, side))
        return BG_OK;
    stretch->twelfths[side] = clearing_order(&seen) - seen.orders[BG_TERM_A];
    arb_init(x);
    bg_stretch_end(x, stretch, side);
    if (inside && clearing_order(&seen) > 0)
        status = bg_fail_at(context, BG_BAD_INPUT, formulas,
                            "the equation is singular at ", x,
                            ", and not integrably so. Singularities inside "
                            "the interval are not supported");
    else if (!inside && is_condition_void(&seen, formulas, side))
        status = bg_fail_at(context, BG_NOT_UNIQUE, formulas,
                            "no unique solution: at the singular end ", x,
                            " all solutions agree in what the condition asks, "
                            "so it selects none of them");
    arb_clear(x);
    return status;
}

bg_status
bg_weigh_singular_ends(bg_context *context, bg_formulas *formulas)
{
    bg_status status = BG_OK;

    for (slong i = 0; i < formulas->problem->segment_count; i++)
        for (int side = 0; status == BG_OK && side < 2; side++)
            if (formulas->stretches[i].singular[side])
                status = weigh(context, formulas, i, side);
    return status;
}
