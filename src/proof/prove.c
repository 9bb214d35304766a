/* The search for a proof. Only `is_enclosed` decides; the rest chooses the
   tube, the bits and the tolerances, and explains a failure. */

#include "base/decimal.h"
#include "base/text.h"
#include "proof/linearise.h"
#include "proof/residual.h"

enum
{
    FIRST_BITS = 32,
    MAX_BITS = 1 << 15,
    TUBE_BITS = 32, /* by which the first tube may exceed the estimate */
    TUBE_TRIES = 3,
    SPARE_BITS = 4
};

/* The budgets of one pass over the interval: about a second, or a minute, and
   for each piece about what it cost to find. */
static const double BRIEF_WORK = 5e7, PERSISTENT_WORK = 3e9, PIECE_WORK = 1e5;

typedef struct
{
    bg_verdict *verdict;
    const bg_claim *claim;
    bg_budget budget;
    slong bits;
    mag_ptr tube;
    bg_chain chain;
    bg_defect *weights, *defects;
    mag_t response[2]; /* the errors that the weights would cause */
    bg_coverage coverage;
    bool weighed; /* whether some chain got as far as all the weights */
    arb_t place;
} prover;

void
bg_verdict_init(bg_verdict *verdict)
{
    *verdict = (bg_verdict){.proven = false};
    for (int i = 0; i < 2; i++)
    {
        mag_init(verdict->error[i]);
        mag_inf(verdict->error[i]);
    }
}

void
bg_verdict_clear(bg_verdict *verdict)
{
    mag_clear(verdict->error[0]);
    mag_clear(verdict->error[1]);
    flint_free(verdict->reason);
    flint_free(verdict->refuted);
}

/* Rebuilds the chain for the current tube and bits, and tests it. */
static bool
invert(prover *p)
{
    bg_chain_clear(&p->chain);
    bg_chain_init(&p->chain);
    p->coverage = bg_linearise(&p->chain, p->weights, p->place, p->claim,
                               p->tube, p->bits, p->budget);
    p->weighed = p->weighed || p->coverage == BG_COVERED;
    if (p->coverage != BG_COVERED)
        return false;

    const bool inverted = bg_chain_bound(p->response, &p->chain, p->weights);

    p->verdict->doubtful_bits = inverted ? 0 : p->bits;
    return inverted;
}

/* A linear problem needs no tube. For others, the first one is a guess that
   usually saves a second pass. */
static void
guess_tube(prover *p)
{
    for (int i = 0; i < 2 && !p->claim->problem->linear; i++)
    {
        mag_mul_2exp_si(p->tube + i, p->claim->estimate[i], TUBE_BITS);
        mag_min(p->tube + i, p->tube + i, p->claim->wanted[i]);
    }
}

/* Finds bits at which the linearisation is invertible, if need be without a
   tube. */
static bool
find_inverse(prover *p)
{
    guess_tube(p);
    if (!mag_is_zero(p->tube) || !mag_is_zero(p->tube + 1))
    {
        if (invert(p))
            return true;
        mag_zero(p->tube);
        mag_zero(p->tube + 1);
    }
    for (; !invert(p); p->bits *= 2)
        if (p->coverage != BG_COVERED || p->bits >= MAX_BITS)
            return false;
    return true;
}

/* Scales the weights to defects that would cause the estimated errors. */
static void
scale_weights(prover *p)
{
    mag_t scale, ratio;

    mag_init(scale);
    mag_init(ratio);
    for (int i = 0; i < 2; i++)
    {
        mag_mul_2exp_si(ratio, p->claim->wanted[i], -SPARE_BITS);
        if (!mag_is_zero(p->claim->estimate[i]))
            mag_min(ratio, ratio, p->claim->estimate[i]);
        mag_div(ratio, ratio, p->response[i]);
        if (!mag_is_special(ratio) &&
            (mag_is_zero(scale) || mag_cmp(ratio, scale) < 0))
            mag_set(scale, ratio);
    }
    for (slong k = 0; k < p->claim->function->count; k++)
        for (int i = 0; i < 2; i++)
        {
            bg_defect *weight = p->weights + k;

            mag_mul(weight->residual[i], weight->residual[i], scale);
            mag_mul(weight->junction[i], weight->junction[i], scale);
        }
    mag_clear(scale);
    mag_clear(ratio);
}

static bg_coverage
bound_defects(prover *p)
{
    bg_budget share = p->budget;

    share.work /= sqrt((double) p->claim->function->count);
    scale_weights(p);
    p->verdict->refuted =
        flint_calloc((size_t) p->claim->function->count, sizeof(bool));
    return bg_bound_defects(p->defects, p->verdict->refuted, p->place,
                            p->claim, p->weights, share);
}

/* The hypothesis of the theorem, for the current chain and tube. */
static bool
is_enclosed(prover *p)
{
    mag_t *error = p->verdict->error;

    if (!bg_chain_bound(error, &p->chain, p->defects))
        return false;
    return p->claim->problem->linear || (mag_cmp(error[0], p->tube) < 0 &&
                                         mag_cmp(error[1], p->tube + 1) < 0);
}

/* Fits the tube to the last bound. A function that is exact needs a tube all
   the same, to be the only solution in. */
static void
fit_tube(prover *p)
{
    for (int i = 0; i < 2; i++)
    {
        mag_mul_2exp_si(p->tube + i, p->verdict->error[i], 2);
        if (mag_is_zero(p->tube + i))
            mag_set_ui_2exp_si(p->tube + i, 1, -(slong) MAX_BITS);
    }
}

static bool
close_tube(prover *p)
{
    for (int tries = 0; !is_enclosed(p); tries++)
    {
        if (tries == TUBE_TRIES || p->claim->problem->linear)
            return false;
        fit_tube(p);
        if (invert(p))
            continue;
        p->bits *= 2;
        if (p->coverage != BG_COVERED || !invert(p))
            return false;
    }
    return true;
}

static char *
describe_coverage(const prover *p)
{
    char *place = arb_contains_zero(p->place) ? bg_text_copy("0")
                                              : bg_decimal_rough(p->place);
    char *reason = bg_text_format(
        p->coverage == BG_NEEDS_HALVING
            ? "the problem is singular or not smooth near %s = %s"
            : "enclosing the equation takes too much work near %s = %s",
        p->claim->problem->variable_name, place);

    flint_free(place);
    return reason;
}

static slong
count_missing_bits(const prover *p)
{
    slong missing = 0;

    for (int i = 0; i < 2; i++)
    {
        const slong excess =
            bg_excess_bits(p->verdict->error[i], p->claim->wanted[i]);

        missing = FLINT_MAX(missing, excess);
    }
    return missing > 0 ? missing + SPARE_BITS : 0;
}

/* Without an inverse, the residual may still refute the estimate. */
static char *
explain_no_inverse(prover *p)
{
    char *reason =
        p->weighed ? bg_text_copy("the linearised problem is singular, or too "
                                  "ill-conditioned to show that it is not")
                   : describe_coverage(p);

    if (p->weighed)
    {
        mag_one(p->response[0]);
        mag_inv(p->response[1], p->claim->half_length);
        bound_defects(p);
    }
    return reason;
}

/* Returns NULL, or why there is no proof. */
static char *
search(prover *p)
{
    bg_verdict *verdict = p->verdict;

    if (p->claim->compiled->unprovable != NULL)
        return bg_text_format(
            "the equation's derivatives cannot be formed: %s",
            p->claim->compiled->unprovable);
    if (!find_inverse(p))
        return explain_no_inverse(p);
    p->coverage = bound_defects(p);
    if (p->coverage != BG_COVERED)
        return describe_coverage(p);
    verdict->proven = close_tube(p);
    verdict->missing_bits = count_missing_bits(p);
    if (verdict->proven)
        return NULL;
    if (p->claim->problem->linear)
        return bg_text_copy("the conditions cannot be enclosed");
    verdict->missing_bits = FLINT_MAX(verdict->missing_bits, p->bits);
    if (p->coverage == BG_COVERED)
        verdict->doubtful_bits = MAX_BITS;
    return bg_text_copy("the equation is too nonlinear within the error bound "
                        "to show that a solution exists there");
}

/* Flags stand only where they explain a failure. */
static void
settle_refutation(bg_verdict *verdict, slong count)
{
    bool any = false;

    for (slong k = 0; verdict->refuted != NULL && k < count; k++)
        any = any || verdict->refuted[k];
    if (any && (!verdict->proven || verdict->missing_bits > 0))
        return;
    flint_free(verdict->refuted);
    verdict->refuted = NULL;
}

/* Returns whether the equation could be enclosed. */
static bool
run(bg_context *context, bg_verdict *verdict, const bg_claim *claim,
    const bg_compiled *compiled)
{
    bg_claim own = *claim;
    const slong count = claim->function->count;
    const double work = claim->persistent ? PERSISTENT_WORK : BRIEF_WORK;
    prover p = {.verdict = verdict,
                .claim = &own,
                .budget = {context, work + PIECE_WORK * (double) count},
                .bits = FIRST_BITS,
                .tube = _mag_vec_init(2),
                .weights = bg_defects_new(count),
                .defects = bg_defects_new(count)};

    bg_claim_attach(&own, compiled);
    bg_chain_init(&p.chain);
    mag_init(p.response[0]);
    mag_init(p.response[1]);
    arb_init(p.place);
    verdict->reason = search(&p);
    settle_refutation(verdict, count);
    mag_clear(own.half_length);
    bg_chain_clear(&p.chain);
    mag_clear(p.response[0]);
    mag_clear(p.response[1]);
    arb_clear(p.place);
    _mag_vec_clear(p.tube, 2);
    bg_defects_free(p.weights, count);
    bg_defects_free(p.defects, count);
    return p.coverage == BG_COVERED;
}

/* If the equation cannot be enclosed in one form, the other is tried. A flux
   that is nonlinear in u' expands into terms that cancel where the slope is
   steep, so there the solved form comes first. */
static void
run_forms(bg_context *context, bg_verdict *verdict, const bg_claim *claim)
{
    const bool steep = bg_lead_uses(claim->problem, BG_USES(BG_DU));
    bg_forms own = {{NULL, NULL}};
    bg_forms *forms = claim->forms != NULL ? claim->forms : &own;
    bg_verdict second;

    bg_verdict_init(&second);
    if (!run(context, verdict, claim,
             bg_forms_get(forms, claim->problem, steep)) &&
        verdict->refuted == NULL)
    {
        const bg_compiled *other = bg_forms_get(forms, claim->problem, !steep);

        if ((steep || other->shortened) && run(context, &second, claim, other))
        {
            const bg_verdict first = *verdict;

            *verdict = second;
            second = first;
        }
    }
    bg_verdict_clear(&second);
    bg_forms_clear(&own);
}

/* NULL, or what rules a proof out from the start. */
static const char *
find_obstacle(const bg_claim *claim)
{
    const bg_problem *problem = claim->problem;

    if (problem->unproven != NULL)
        return problem->unproven;
    for (slong i = 0; i < problem->segment_count; i++)
        if (bg_graph_uses(&problem->graph, problem->segments[i].residual,
                          BG_USES_CALLBACK))
            return "a coefficient is a C function, which can only be sampled";
    if (!bg_claim_is_sound(claim))
        return "the pieces are not exact polynomials that tile the interval";
    return NULL;
}

bg_status
bg_prove(bg_context *context, bg_verdict *verdict, const bg_claim *claim)
{
    const char *obstacle = find_obstacle(claim);
    const bg_status status = bg_checkpoint(context, "proving", -1);

    bg_verdict_clear(verdict);
    bg_verdict_init(verdict);
    if (status != BG_OK)
        return status;
    if (obstacle != NULL)
        verdict->reason = bg_text_copy(obstacle);
    else
        run_forms(context, verdict, claim);
    return bg_checkpoint(context, NULL, -1);
}
