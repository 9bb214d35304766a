/* Balls as decimal text. Every result is allocated; free it with flint_free.

   The guarantee: each point of the ball is within one unit of the last printed
   place. Where the ball is too wide for that, the result is NULL. */

#ifndef BG_BASE_DECIMAL_H
#define BG_BASE_DECIMAL_H

#include "base/compat.h"

typedef enum
{
    BG_POSITIONAL, /* 0.00123 */
    BG_SCIENTIFIC  /* 1.23e-3 */
} bg_notation;

/* floor(log10 |x|), for a nonzero x with an exponent of machine size. */
slong bg_decimal_exponent(const arf_t x);

/* x rounded to a multiple of 10^place. A positive place is always written in
   scientific notation, since trailing zeros would pass for digits. */
char *bg_decimal_at_place(const arb_t x, slong place, bg_notation notation);

/* The notation that suits numbers near 10^exponent. */
bg_notation bg_decimal_notation(slong exponent);

/* x to `digits` significant digits; "0" for an exact zero. */
char *bg_decimal_digits(const arb_t x, slong digits);

/* The same, but with fewer digits where the ball is too wide for them, down to
   a zero such as "0e-40". NULL only if it is not finite. */
char *bg_decimal_known_digits(const arb_t x, slong digits);

/* A number no smaller than `bound`, to two digits. Never NULL. */
char *bg_decimal_bound(const mag_t bound);

/* The midpoint to six digits, for messages only. Never NULL. */
char *bg_decimal_rough(const arb_t x);

/* The same for a double, to three digits: printf would follow the locale. */
char *bg_decimal_rough_double(double x);

/* "p/q", or "p" for an integer. */
char *bg_decimal_fraction(const fmpq_t x);

#endif
