/* What a proof may still spend, in multiplications of short balls. Work is
   counted and not timed, so that results are the same on every machine. No
   bound rests on it. */

#ifndef BG_PROOF_BUDGET_H
#define BG_PROOF_BUDGET_H

#include "language/indices.h"
#include "poly/panel.h"

typedef struct
{
    const bg_context *context;
    double work;
} bg_budget;

/* The work of `count` multiplications at `prec` bits. The power is about
   Karatsuba's. */
static inline double
bg_work(double count, slong prec)
{
    return count * (1 + pow((double) prec / 512, 1.6));
}

/* About the work of enclosing a tape's outputs to `bits` bits. */
static inline double
bg_panel_work(const bg_panel *panel, const bg_tape *tape, slong bits)
{
    const double length = (double) panel->inputs.of[BG_U].length;
    const double points = 20 + length + (double) bits / 4;

    return bg_work(points * (100 + 4 * (double) tape->length + length / 4),
                   panel->prec);
}

/* Whether work is left afterwards, and the call is not interrupted. */
static inline bool
bg_budget_spend(bg_budget *budget, double work)
{
    budget->work -= work;
    return budget->work > 0 && !bg_interrupted(budget->context);
}

#endif
