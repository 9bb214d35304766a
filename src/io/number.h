/* The library's decimal strings, made shorter for people.

   A string within one unit of its last place stays so: rounding to nearest at
   a higher place adds half a new unit to at most a tenth of one. Fractions,
   words and NULL are passed through. */

#ifndef BG_IO_NUMBER_H
#define BG_IO_NUMBER_H

#include "io/pool.h"

#include <stdbool.h>

#include <mpfr.h>

/* Whether `text` is a decimal or a fraction. */
bool io_is_number(const char *text);

/* Reads a decimal or a fraction; false for anything else. */
bool io_read_number(mpfr_ptr value, const char *text);

/* `value` to so many significant digits, as 1.23e-7. */
const char *io_write_number(io_pool *pool, mpfr_srcptr value, long digits);

/* floor(log10 |x|) of a nonzero decimal; LONG_MIN for anything else. */
long io_number_exponent(const char *text);

/* The power of ten of a decimal's last digit; LONG_MAX for anything else. */
long io_number_place(const char *text);

/* Drops the digits below 10^place. */
const char *io_round_at_place(io_pool *pool, const char *text, long place);

/* At most `digits` significant digits, as 1.23e-7. A zero that is known to
   ten places only becomes "<1e-10". */
const char *io_round_scientific(io_pool *pool, const char *text, long digits);

/* 0.2500 becomes 0.25, and 1.00e-9 becomes 1e-9. */
const char *io_trim_zeros(io_pool *pool, const char *text);

#endif
