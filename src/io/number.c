#include "io/number.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* The value is the `whole` and `fraction` digits read as one integer, times
   10^place. */
typedef struct
{
    bool negative, scientific;
    const char *whole, *fraction;
    long whole_length, fraction_length, place;
} decimal;

static bool
parse(decimal *number, const char *text)
{
    if (text == NULL)
        return false;
    number->negative = *text == '-';
    number->whole = text + number->negative;
    number->whole_length = (long) strspn(number->whole, DIGITS);
    text = number->whole + number->whole_length;
    number->fraction = text + (*text == '.');
    number->fraction_length = (long) strspn(number->fraction, DIGITS);
    text = number->fraction + number->fraction_length;
    number->place = -number->fraction_length;
    number->scientific = *text == 'e';
    if (number->scientific)
    {
        char *end;
        const long exponent = strtol(text + 1, &end, 10);

        if (end == text + 1 || exponent > LONG_MAX / 4 ||
            exponent < LONG_MIN / 4)
            return false;
        number->place += exponent;
        text = end;
    }
    return number->whole_length > 0 && *text == '\0';
}

static long
first_place(const decimal *number)
{
    return number->place + number->whole_length + number->fraction_length - 1;
}

/* The digit that counts 10^place. */
static char
digit_at(const decimal *number, long place)
{
    const long index = first_place(number) - place;

    if (index < 0 || place < number->place)
        return '0';
    if (index < number->whole_length)
        return number->whole[index];
    return number->fraction[index - number->whole_length];
}

static long
leading_place(const decimal *number)
{
    for (long place = first_place(number); place >= number->place; place--)
        if (digit_at(number, place) != '0')
            return place;
    return LONG_MIN;
}

/* |number| / 10^place to the nearest integer, without leading zeros. */
static char *
rounded_count(io_pool *pool, const decimal *number, long place)
{
    const long top = first_place(number);
    const long length = (top > place ? top - place : 0) + 2;
    char *count = io_allocate(pool, (size_t) length + 1, 1);
    bool carry = digit_at(number, place - 1) >= '5';

    for (long i = length - 1; i >= 0; i--)
    {
        count[i] = (char) (digit_at(number, place + length - 1 - i) + carry);
        carry = count[i] > '9';
        if (carry)
            count[i] = '0';
    }
    while (count[0] == '0' && count[1] != '\0')
        count++;
    return count;
}

/* The text of count * 10^place, in the manner of `number`. */
static const char *
spell(io_pool *pool, const decimal *number, const char *count, long place)
{
    const char *sign = number->negative && count[0] != '0' ? "-" : "";
    const long whole = (long) strlen(count) + place;

    if (number->scientific || place > 0)
        return io_print(pool, "%s%c%s%se%ld", sign, count[0],
                        count[1] != '\0' ? "." : "", count + 1, whole - 1);
    if (whole <= 0)
        return io_print(pool, "%s0.%.*d%s", sign, (int) -whole, 0, count);
    return io_print(pool, "%s%.*s%s%s", sign, (int) whole, count,
                    place < 0 ? "." : "", count + whole);
}

bool
io_is_number(const char *text)
{
    decimal number;

    if (text == NULL)
        return false;
    if (parse(&number, text))
        return true;
    text = number.whole + number.whole_length;
    return number.whole_length > 0 && text[0] == '/' && text[1] != '\0' &&
           text[1 + strspn(text + 1, DIGITS)] == '\0';
}

bool
io_read_number(mpfr_ptr value, const char *text)
{
    char *end;

    if (!io_is_number(text))
        return false;
    mpfr_strtofr(value, text, &end, 10, MPFR_RNDN);
    if (*end == '/')
    {
        mpfr_t denominator;

        mpfr_init2(denominator, mpfr_get_prec(value));
        mpfr_set_str(denominator, end + 1, 10, MPFR_RNDN);
        mpfr_div(value, value, denominator, MPFR_RNDN);
        mpfr_clear(denominator);
    }
    return mpfr_number_p(value);
}

const char *
io_write_number(io_pool *pool, mpfr_srcptr value, long digits)
{
    const decimal manner = {.negative = mpfr_signbit(value),
                            .scientific = true};
    char *count = io_allocate(pool, (size_t) digits + 8, 1);
    mpfr_exp_t exponent;

    if (!mpfr_regular_p(value))
        return mpfr_zero_p(value) ? "0" : NULL;
    (void) mpfr_get_str(count, &exponent, 10, (size_t) digits, value,
                        MPFR_RNDN);
    return spell(pool, &manner, count + manner.negative, exponent - digits);
}

long
io_number_exponent(const char *text)
{
    decimal number;

    return parse(&number, text) ? leading_place(&number) : LONG_MIN;
}

long
io_number_place(const char *text)
{
    decimal number;

    return parse(&number, text) ? number.place : LONG_MAX;
}

const char *
io_round_at_place(io_pool *pool, const char *text, long place)
{
    decimal number;

    if (!parse(&number, text) || place <= number.place ||
        strcmp(text, "0") == 0)
        return text;
    return spell(pool, &number, rounded_count(pool, &number, place), place);
}

const char *
io_round_scientific(io_pool *pool, const char *text, long digits)
{
    decimal number;

    if (!parse(&number, text) || strcmp(text, "0") == 0)
        return text;

    const long exponent = leading_place(&number);

    if (exponent == LONG_MIN)
        return io_print(pool, "<1e%ld", number.place);

    long place = exponent - digits + 1;

    if (place < number.place)
        place = number.place;

    char *count = rounded_count(pool, &number, place);

    /* 9.99... was rounded up to one digit more. */
    if ((long) strlen(count) > digits)
    {
        count[digits] = '\0';
        place++;
    }
    number.scientific = true;
    return spell(pool, &number, count, place);
}

const char *
io_trim_zeros(io_pool *pool, const char *text)
{
    decimal number;

    if (!parse(&number, text))
        return text;
    if (leading_place(&number) == LONG_MIN && number.place <= 0)
        return "0";

    const char *exponent = number.fraction + number.fraction_length;
    const char *end = exponent;

    while (end > number.fraction && end[-1] == '0')
        end--;
    if (end[-1] == '.')
        end--;
    return io_print(pool, "%.*s%s", (int) (end - text), text, exponent);
}
