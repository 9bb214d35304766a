/* Sums of monomials c s^p L^k, as s falls to 0 and L = -log(s) grows.

   A monomial stands for any function whose ratio to s^p L^k ends up in the
   ball c. So one whose c holds 0 is only a bound, and an indeterminate c makes
   it the remainder O(s^p L^k). A sum without a remainder is right but for less
   than any power of s. Powers are balls, and are equal if they overlap.

   A depth is -log2(s). */

#ifndef BG_EXPR_POWERS_H
#define BG_EXPR_POWERS_H

#include "base/compat.h"

typedef struct
{
    arb_t factor, power;
    double logs;
} bg_monomial;

typedef struct
{
    bg_monomial *terms; /* the largest first */
    slong length, room; /* what follows `room` terms becomes a remainder */
    slong prec;
    double onset; /* the depth from which the first outweighs those cut off */
} bg_powers;

/* The sign of the size of a monomial less that of s^power L^logs. */
int bg_monomial_compare(const bg_monomial *term, slong power, double logs);

/* Zero. A result has the room and precision that it was given here. */
void bg_powers_init(bg_powers *sum, slong room, slong prec);
void bg_powers_clear(bg_powers *sum);
void bg_powers_zero(bg_powers *sum);
void bg_powers_set(bg_powers *sum, const bg_powers *source);

/* Terms that cancel as far as their balls can tell are gone. */
void bg_powers_add_term(bg_powers *sum, const arb_t factor, const arb_t power,
                        double logs);

/* The same for an integer power; a NULL factor adds a remainder. */
void bg_powers_add_si(bg_powers *sum, const arb_t factor, slong power,
                      double logs);

/* Adds `factor` times another sum. */
void bg_powers_addmul(bg_powers *sum, const bg_powers *other,
                      const arb_t factor);

/* Arguments may be the result. */
void bg_powers_mul(bg_powers *product, const bg_powers *a, const bg_powers *b);

/* A function of `small`, which tends to 0, by its first sum->room Taylor
   coefficients. */
void bg_powers_compose(bg_powers *sum, const arb_poly_t taylor,
                       const bg_powers *small);

/* The depth from which the first term outweighs each other one. */
double bg_powers_onset(const bg_powers *sum);

/* The depth from which a term that tends to 0 is below 2^bits, or one that
   grows is above. */
double bg_monomial_depth(const bg_monomial *term, double bits);

#endif
