#include "adapt/rules.h"

enum
{
    /* A linear problem has no second-order error, but its mesh must grow with
       the accuracy, and decay is extrapolated about twofold. So it counts as
       having this negative `lipschitz`: two rough solves' worth. */
    LINEAR_HEAD_START = 2 * BG_ROUGH,

    /* Sizes are rounded up, and stand for norms; each target leaves this much
       to spare, so that a step seldom falls just short and is repeated. */
    TARGET_MARGIN = 5,

    /* No trial is needed once omega times the correction is below 1/8.
       Kantorovich's theorem asks for 1/2. */
    SAFE_BITS = 3,

    /* A contraction by 1/4 bounds the error by twice the simplified
       correction. One by 1/32 is taken to measure omega, within a factor 4. */
    CONTRACTING_BITS = 2,
    QUADRATIC_BITS = 5,
    LIPSCHITZ_MARGIN = 2
};

/* Shorter steps than this make no headway within the number allowed. */
static const double LEAST_DAMPING = 0x1p-14;

/* The targets are laid down from the goal, by inverting a -> 2a - lipschitz,
   so that the last step, which costs more than all others together, is not a
   short one. A rough solve's worth is always aimed at, since it costs no more
   than less would. */
slong
bg_target_accuracy(bg_convergence known, slong goal, bool linear)
{
    const slong have = known.accuracy;
    const slong lipschitz =
        linear ? -LINEAR_HEAD_START : FLINT_MAX(known.lipschitz, 0);
    slong target = have > lipschitz ? goal : 0;

    while (target > 2 * have - lipschitz &&
           target > FLINT_MAX(have, lipschitz) + BG_ROUGH)
        target = (target + lipschitz) / 2 + TARGET_MARGIN;
    return FLINT_MAX(FLINT_MAX(target, BG_ROUGH),
                     FLINT_MIN(goal, have + BG_ROUGH));
}

/* The slope of T_n reaches n^2 (Markov), and 10 bits cover the sums. */
slong
bg_guard_bits(slong degree)
{
    return 10 + 2 * (slong) FLINT_BIT_COUNT((ulong) FLINT_MAX(degree, 31));
}

/* The 4 bits let the degree grow fourfold while the step is resolved. */
slong
bg_solve_bits(slong gain, slong degree)
{
    return gain <= BG_ROUGH ? BG_DOUBLE_BITS
                            : gain + bg_guard_bits(degree) + 4;
}

/* A nonlinear step at best doubles the accuracy. */
slong
bg_useful_accuracy(slong target, slong correction, slong gain, bool linear)
{
    if (!linear)
        gain = FLINT_MIN(gain, FLINT_MAX(correction, BG_ROUGH));
    return FLINT_MIN(target, correction + gain);
}

/* A correction within 2 bits of the resolution is rounding noise, of which a
   trial could tell nothing. */
bool
bg_predict_step(bg_convergence *known, slong correction, slong resolved,
                bool linear)
{
    if (linear || correction >= resolved - 2)
        known->accuracy = resolved;
    else if (known->lipschitz != BG_UNKNOWN &&
             correction > known->lipschitz + SAFE_BITS)
        known->accuracy = 2 * correction - known->lipschitz;
    else
        return false;
    return true;
}

/* Two halvings are undone at a time. */
double
bg_first_damping(double previous)
{
    return fmin(1, 4 * previous);
}

/* Deuflhard's natural monotonicity test, which is blind to the scaling of the
   equation. A linear problem would contract by 1 - damping; a quarter of that
   progress is asked for. */
bool
bg_is_monotone(double damping, double contraction)
{
    return contraction <= log2(1 - damping / 4);
}

/* The ratio falls with the square of the damping, so after one above 32 a
   halving would not be enough. */
double
bg_next_damping(double damping, double contraction)
{
    damping /= isfinite(contraction) && contraction > 5 ? 4 : 2;
    return damping >= LEAST_DAMPING ? damping : 0;
}

/* After a full step the simplified correction is about the error that is left,
   omega times the square of the correction. */
bg_convergence
bg_measure_step(slong correction, slong resolved, double damping,
                double contraction)
{
    const slong gain =
        damping < 1 ? 0
                    : (slong) fmin(fmax(-contraction, 0), (double) resolved);

    return (bg_convergence){
        .accuracy = gain >= CONTRACTING_BITS ? correction + gain - 1 : 0,
        .lipschitz = gain >= QUADRATIC_BITS
                         ? FLINT_MAX(correction - gain, 0) + LIPSCHITZ_MARGIN
                         : BG_UNKNOWN};
}
