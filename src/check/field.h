/* One field of a table, as the programs of the trade spell numbers. */

#ifndef BG_CHECK_FIELD_H
#define BG_CHECK_FIELD_H

#include "base/compat.h"

typedef enum
{
    BG_FIELD_EMPTY,
    BG_FIELD_TEXT,
    BG_FIELD_NUMBER,
    BG_FIELD_NOT_FINITE,  /* NaN, Inf, #DIV/0!, Fortran's asterisks */
    BG_FIELD_OUT_OF_RANGE /* past the limits on digits or exponents */
} bg_field_kind;

/* A number is numerator/denominator * 10^place. It starts zeroed. */
typedef struct
{
    bg_field_kind kind;
    const char *text; /* borrowed; NULL in a copy */
    fmpz_t numerator, denominator;
    slong place;
    slong digits;         /* significant ones, as written */
    slong trailing_zeros; /* among them */
    char mark;            /* the decimal mark, or 0 */
    bool fraction;
} bg_field;

/* Whether `text` is one of the lower-case `words`, which are set apart by
 * bars, in any case of ASCII and whatever the locale. A final star in a word
 * stands for any rest. */
bool bg_text_spells(const char *text, const char *words);

static inline bool
bg_text_starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

void bg_field_clear(bg_field *field);
void bg_field_set(bg_field *copy, const bg_field *field);

/* `text` has no blanks or quotes around it. A comma in it is a decimal mark.
 */
void bg_field_read(bg_field *field, const char *text);

/* A number, or what stands in for one. */
static inline bool
bg_field_is_numeric(const bg_field *field)
{
    return field->kind >= BG_FIELD_NUMBER;
}

void bg_field_get_arb(arb_t value, const bg_field *field, slong prec);

/* False if the field is no number. */
bool bg_field_get_fmpq(fmpq_t value, const bg_field *field);

/* Whether the field is a small whole number; if so, sets `*value`. */
bool bg_field_get_integer(slong *value, const bg_field *field);

/* Roughly 10^exponent. */
void bg_power_of_ten(mag_t power, slong exponent);

/* How finely a column was printed. A column of zeros has no digits. */
typedef struct
{
    slong digits, place; /* the most, and the lowest */
    slong top;           /* the power of ten above the largest number */
} bg_rounding;

void bg_rounding_add(bg_rounding *rounding, const bg_field *field,
                     bool with_zeros);

/* One unit in the last place of the column's largest number. */
void bg_rounding_unit(mag_t unit, const bg_rounding *rounding);

#endif
