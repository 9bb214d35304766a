/* Whether an approximant without a proof seems isolated. */

#include "bernoulli/newton.h"

#include "bernoulli/hierarchy.h"

enum
{
    /* Between the sides of a kink, the Jacobian's least singular value may
       change by this many bits. Where it is singular but for the move, it
       changes by nearly all of the Jacobian's bits, which are at least 52. */
    DRIFT_BITS = 24,
    MOVE_BITS = 8 /* by which a move exceeds the error */
};

/* The multiples of H_0 .. H_3 in the moves, of which each is made both ways.
   Where a kink takes away a term, a family runs along a low mode: one without
   a zero, and with either slope, or one with a zero. H_2 is negative. */
static const slong MOVES[][4] = {
    {8, 16, -1, 0}, {16, 8, -1, 0}, {8, -8, 0, -1}};

/* Moves by 2^exponent times such a function, but not at a Dirichlet end. */
static void
displace(bg_approximant *near, const bg_approximant *newton, const slong *move,
         int sign, slong exponent)
{
    arf_t shift;

    arf_init(shift);
    _arb_vec_set(near->unknowns, newton->unknowns, newton->form->degree + 1);
    for (slong k = 0; k <= FLINT_MIN(3, newton->form->degree); k++)
    {
        const bool fixed = k < 2 && newton->form->ends[k].dirichlet;

        arf_set_si_2exp_si(shift, fixed ? 0 : sign * move[k], exponent);
        arb_add_arf(near->unknowns + k, near->unknowns + k, shift,
                    ARF_PREC_EXACT);
    }
    arf_clear(shift);
}

/* The exponent of a move that is well above the error, and yet too small to
   change the Jacobian of a simple solution within its bits. */
static slong
move_exponent(const bg_approximant *newton)
{
    mag_t size, radii;

    mag_init(size);
    mag_init(radii);
    bg_vector_norms(size, radii, newton->unknowns, newton->form->degree + 1);
    if (mag_is_zero(size))
        mag_one(size);
    mag_mul_2exp_si(size, size, -newton->jacobian_bits - MOVE_BITS);
    mag_max(size, size, newton->error);

    const slong exponent = MAG_EXP(size) + MOVE_BITS;

    mag_clear(size);
    mag_clear(radii);
    return exponent;
}

/* Whether a function of the unknown may have a value where it has no
   derivative, as sqrt(u^2) has. If none does, one regular Jacobian shows that
   a solution is isolated. */
static bool
may_have_kink(const bg_graph *graph)
{
    for (slong i = 0; i < graph->length; i++)
    {
        const bg_graph_entry *entry = graph->entries + i;
        const bg_op op = entry->op;
        const fmpq *power = op == BG_OP_POW
                                ? bg_graph_rational(graph, entry->argument[1])
                                : NULL;

        if (!(entry->uses & BG_USES_VARIABLES & ~BG_USES(BG_X)))
            continue;
        if ((entry->uses & (BG_USES_KINK | BG_USES_JUMP | BG_USES_CALLBACK)) ||
            op == BG_OP_SQRT || op == BG_OP_CBRT || op == BG_OP_ASIN ||
            op == BG_OP_ACOS || op == BG_OP_ACOSH ||
            (op == BG_OP_POW && !(power && fmpz_is_one(fmpq_denref(power)))))
            return true;
    }
    return false;
}

bg_status
bg_require_isolated(bg_approximant *newton)
{
    const slong bits = newton->jacobian_bits + MOVE_BITS;
    bool steady = true;
    bg_approximant near;

    /* A proof that failed is a hint as well. */
    if (newton->form->linear ||
        (newton->context->options.proof == BG_PROOF_OFF &&
         !may_have_kink(&newton->form->problem->graph)))
        return BG_OK;

    const bg_status status =
        newton->accuracy < bits ? bg_approximant_refine(newton, bits) : BG_OK;

    if (status != BG_OK)
        return status;
    bg_approximant_init(&near, newton->context, newton->form);
    near.jacobian_bits = newton->jacobian_bits + 4 * MOVE_BITS;
    near.cancelled = newton->cancelled;
    for (size_t i = 0; i < 2 * (sizeof MOVES / sizeof *MOVES) && steady; i++)
    {
        displace(&near, newton, MOVES[i / 2], i % 2 ? -1 : 1,
                 move_exponent(newton));

        /* A side on which the equation has no value holds no solution. */
        if (bg_approximant_factor(&near) == BG_OK)
            steady = near.gain > 0 &&
                     labs(MAG_EXP(near.sigma) - MAG_EXP(newton->sigma)) <
                         DRIFT_BITS;
    }
    bg_approximant_clear(&near);
    if (steady || bg_interrupted(newton->context))
        return bg_checkpoint(newton->context, NULL, 0);
    return bg_fail(newton->context, BG_NO_CONVERGENCE,
                   "the Galerkin equations of degree %ld seem singular next "
                   "to the solution that was found: it may be a multiple one, "
                   "or one of a family",
                   newton->form->degree);
}
