/* How an expression behaves on one side of a point, at a distance s that falls
   to 0. The terms are those of powers.h. A coefficient that cannot be told
   from zero, at a precision well above the sizes of all constants, counts as
   zero; so this is a diagnosis, and no proof may rest on it. */

#ifndef BG_EXPR_EXPANSION_H
#define BG_EXPR_EXPANSION_H

#include "expr/eval.h"
#include "expr/powers.h"

/* exp(exponent) times `sum`. The exponent is empty, or outgrows L. An empty
   sum is smaller than any power. */
typedef struct
{
    bg_powers exponent, sum;
    bool known; /* false also for what is not real */

    /* From this depth on, every quotient and function inside is near its own
       limiting form, so no peak or layer lies any closer to the point. */
    double depth;
} bg_expansion;

typedef enum
{
    BG_NO,
    BG_YES,
    BG_UNDECIDED
} bg_answer;

/* Callers start with the least room, and double it while a question is open.
 */
enum
{
    BG_LEAST_ROOM = 4,
    BG_MOST_ROOM = 32
};

/* The bits, or halvings, down to which searches follow a constant's detail. */
enum
{
    BG_FINEST_DETAIL = 4096
};

/* expansion.c */

/* Zeros. */
bg_expansion *bg_expansions_new(slong count, slong room, slong prec);
void bg_expansions_free(bg_expansion *expansions, slong count);

/* Arguments may be the result, here and below. */
void bg_expansion_set(bg_expansion *f, const bg_expansion *a);

/* factor s^power */
void bg_expansion_set_arb(bg_expansion *f, const arb_t factor, slong power);
void bg_expansion_set_d(bg_expansion *f, double factor, slong power);

/* `a` times the same. */
void bg_expansion_scale(bg_expansion *f, const bg_expansion *a, double factor,
                        slong power);

/* a + factor b */
void bg_expansion_add(bg_expansion *f, const bg_expansion *a,
                      const bg_expansion *b, slong factor);
void bg_expansion_mul(bg_expansion *f, const bg_expansion *a,
                      const bg_expansion *b);
void bg_expansion_div(bg_expansion *f, const bg_expansion *a,
                      const bg_expansion *b);
void bg_expansion_pow(bg_expansion *f, const bg_expansion *a,
                      const arb_t exponent);
void bg_expansion_root(bg_expansion *f, const bg_expansion *a, slong degree);
void bg_expansion_exp(bg_expansion *f, const bg_expansion *a);
void bg_expansion_log(bg_expansion *f, const bg_expansion *a);

/* Sets `limit` and `small` to the parts of a = limit + small, unless `a` may
   be unbounded. */
bool bg_expansion_split(arb_t limit, bg_expansion *small,
                        const bg_expansion *a);

/* A function of `small`, by its Taylor coefficients. */
void bg_expansion_compose(bg_expansion *f, const arb_poly_t taylor,
                          const bg_expansion *small);

/* The sign that it ends up with; 0 if its first term is only a bound. */
int bg_expansion_sign(const bg_expansion *f);

/* The first term or bound; NULL unless it goes like a power. */
const bg_monomial *bg_expansion_first(const bg_expansion *f);

/* Whether it is o(s^power L^logs). */
bg_answer bg_expansion_is_below(const bg_expansion *f, slong power,
                                double logs);

/* Whether s^power |f| has a finite integral. */
bg_answer bg_expansion_is_integrable(const bg_expansion *f, slong power);

/* expand.c */

/* The most bits in the size, or the numerator or denominator, of any of the
   frame's values that is not 0. Nothing much finer can hide in them. */
slong bg_frame_detail(const bg_frame *frame);

/* The same for the constants of a tape, or inside some nodes. */
slong bg_tape_detail(const bg_tape *tape);
slong bg_graph_detail(const bg_graph *graph, const bg_node *nodes,
                      slong count);

/* A precision for expansions of a tape about the constant `point`. */
slong bg_expansion_precision(const bg_tape *tape, bg_node point);

/* Sets x to a constant plus `direction` times s. */
void bg_expansion_set_point(bg_expansion *x, const bg_graph *graph,
                            bg_node point, int direction);

/* Expands a tape's outputs. `variables` is indexed by bg_variable. A callback
   is taken to have a bounded slope wherever it has a value. */
void bg_expand(bg_expansion *outputs, const bg_tape *tape,
               const bg_expansion *variables);

#endif
