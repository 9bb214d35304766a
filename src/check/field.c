#include "check/field.h"

#include "base/limits.h"

enum
{
    WORD_DIGITS = FLINT_BITS * 3 / 10 /* that always fit a ulong */
};

static const char DIGITS[] = "0123456789";

void
bg_field_clear(bg_field *field)
{
    fmpz_clear(field->numerator);
    fmpz_clear(field->denominator);
}

void
bg_field_set(bg_field *copy, const bg_field *field)
{
    bg_field_clear(copy);
    *copy = *field;
    copy->text = NULL;
    fmpz_init_set(copy->numerator, field->numerator);
    fmpz_init_set(copy->denominator, field->denominator);
}

bool
bg_text_spells(const char *text, const char *words)
{
    const size_t length = strcspn(words, "*|");
    size_t i = 0;

    while (i < length &&
           (text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a'
                                             : text[i]) == words[i])
        i++;
    if (i == length && (words[i] == '*' || text[i] == '\0'))
        return true;
    words = strchr(words, '|');
    return words != NULL && bg_text_spells(text, words + 1);
}

static bool
is_not_finite(const char *text)
{
    return (strlen(text) >= 3 && text[strspn(text, "*#")] == '\0') ||
           bg_text_spells(text,
                          "nan|nan(*|nanq|nan32|inf|inf32|infinity|\u221e|"
                          "na|n/a|missing|1.#*|#n/a|#div/0!|#num!|#value!|"
                          "#ref!|#name?|#null!|indeterminate|"
                          "complexinfinity|directedinfinity*");
}

/* Reads the digits in `length` bytes, which may hold a decimal mark. Returns
   how many are significant. */
static slong
read_digits(fmpz_t value, slong *trailing_zeros, const char *text,
            size_t length)
{
    char few[WORD_DIGITS + 4] = "";
    char *digits = length < sizeof few ? few : flint_calloc(length + 1, 1);
    ulong word = 0;
    slong count = 0;

    *trailing_zeros = 0;
    for (size_t i = 0; i < length; i++)
        if (text[i] >= (count > 0 ? '0' : '1') && text[i] <= '9')
        {
            digits[count++] = text[i];
            word = 10 * word + (ulong) (text[i] - '0');
            *trailing_zeros = text[i] == '0' ? *trailing_zeros + 1 : 0;
        }
    if (count <= WORD_DIGITS || count > BG_MAX_FIELD_DIGITS)
        fmpz_set_ui(value, word);
    else
        (void) fmpz_set_str(value, digits, 10);
    if (digits != few)
        flint_free(digits);
    return count;
}

/* After p in p/q, or in Julia's p//q. */
static bg_field_kind
read_denominator(bg_field *field, const char *text)
{
    slong zeros;

    text += text[1] == '/' ? 2 : 1;

    const size_t length = strspn(text, DIGITS);

    if (length == 0 || text[length] != '\0' || field->mark != 0)
        return BG_FIELD_TEXT;
    field->fraction = true;
    if (read_digits(field->denominator, &zeros, text, length) >
        BG_MAX_FIELD_DIGITS)
        return BG_FIELD_OUT_OF_RANGE;
    return fmpz_is_zero(field->denominator) ? BG_FIELD_NOT_FINITE
                                            : BG_FIELD_NUMBER;
}

/* Fortran drops the letter from an exponent of three digits. */
static bg_field_kind
read_exponent(bg_field *field, const char *text)
{
    if (*text == '`')
        text += strspn(text, "`.0123456789");
    if (*text == '\0')
        return BG_FIELD_NUMBER;
    if (strchr("eEdDqQf", *text) != NULL)
        text++;
    else if (strncmp(text, "*^", 2) == 0)
        text += 2;
    else if (strncmp(text, "*10^", 4) == 0)
        text += 4;
    else if (field->mark == 0 || strchr("+-", *text) == NULL ||
             strlen(text) != 4)
        return BG_FIELD_TEXT;

    const bool negative = *text == '-';
    slong exponent = 0;

    text += negative || *text == '+';
    if (*text == '\0' || text[strspn(text, DIGITS)] != '\0')
        return BG_FIELD_TEXT;
    for (; *text != '\0' && exponent <= BG_MAX_FIELD_EXPONENT; text++)
        exponent = 10 * exponent + (*text - '0');
    field->place += negative ? -exponent : exponent;
    return *text != '\0' || FLINT_ABS(field->place) > BG_MAX_FIELD_EXPONENT
               ? BG_FIELD_OUT_OF_RANGE
               : BG_FIELD_NUMBER;
}

static bg_field_kind
read_magnitude(bg_field *field, const char *text)
{
    size_t length = strspn(text, DIGITS);

    if (text[length] == '.' || text[length] == ',')
    {
        const size_t decimals = strspn(text + length + 1, DIGITS);

        field->mark = text[length];
        if (field->mark == ',' ? decimals == 0 : length + decimals == 0)
            return BG_FIELD_TEXT;
        field->place = -(slong) decimals;
        length += decimals + 1;
    }
    if (length == 0)
        return BG_FIELD_TEXT;
    field->digits =
        read_digits(field->numerator, &field->trailing_zeros, text, length);
    if (field->digits > BG_MAX_FIELD_DIGITS ||
        field->place < -BG_MAX_FIELD_EXPONENT)
        return BG_FIELD_OUT_OF_RANGE;
    return text[length] == '/' ? read_denominator(field, text + length)
                               : read_exponent(field, text + length);
}

void
bg_field_read(bg_field *field, const char *text)
{
    const char *magnitude = text + (*text == '-' || *text == '+');

    field->text = text;
    field->place = field->digits = field->trailing_zeros = 0;
    field->mark = 0;
    field->fraction = false;
    field->kind =
        *text == '\0' ? BG_FIELD_EMPTY : read_magnitude(field, magnitude);
    if (field->kind == BG_FIELD_TEXT && is_not_finite(magnitude))
        field->kind = BG_FIELD_NOT_FINITE;
    if (*text == '-')
        fmpz_neg(field->numerator, field->numerator);
}

void
bg_field_get_arb(arb_t value, const bg_field *field, slong prec)
{
    if (field->kind != BG_FIELD_NUMBER)
        arb_indeterminate(value);
    else if (field->fraction)
        arb_fmpz_div_fmpz(value, field->numerator, field->denominator, prec);
    else if (field->place <= 0 && field->place >= -WORD_DIGITS)
    {
        arb_set_fmpz(value, field->numerator);
        arb_div_ui(value, value, n_pow(10, (ulong) -field->place), prec);
    }
    else
    {
        arb_t numerator;

        arb_init(numerator);
        arb_set_fmpz(numerator, field->numerator);
        arb_ui_pow_ui(value, 10, (ulong) FLINT_ABS(field->place), prec);
        (field->place < 0 ? arb_div : arb_mul)(value, numerator, value, prec);
        arb_clear(numerator);
    }
}

bool
bg_field_get_fmpq(fmpq_t value, const bg_field *field)
{
    if (field->kind != BG_FIELD_NUMBER)
        return false;
    if (field->fraction)
        fmpq_set_fmpz_frac(value, field->numerator, field->denominator);
    else
    {
        fmpq_set_si(value, 10, 1);
        fmpq_pow_si(value, value, field->place);
        fmpq_mul_fmpz(value, value, field->numerator);
    }
    return true;
}

bool
bg_field_get_integer(slong *value, const bg_field *field)
{
    arb_t ball;

    arb_init(ball);
    bg_field_get_arb(ball, field, 256);

    const bool whole =
        arb_is_int(ball) && arf_cmpabs_2exp_si(arb_midref(ball), 30) < 0;

    if (whole)
        *value = arf_get_si(arb_midref(ball), ARF_RND_DOWN);
    arb_clear(ball);
    return whole;
}

void
bg_rounding_add(bg_rounding *rounding, const bg_field *field, bool with_zeros)
{
    const slong zeros = with_zeros ? 0 : field->trailing_zeros;
    const bg_rounding own = {field->digits - zeros, field->place + zeros,
                             field->place + field->digits};

    if (field->kind != BG_FIELD_NUMBER || field->fraction || own.digits == 0)
        return;
    if (rounding->digits == 0)
        *rounding = own;
    rounding->digits = FLINT_MAX(rounding->digits, own.digits);
    rounding->place = FLINT_MIN(rounding->place, own.place);
    rounding->top = FLINT_MAX(rounding->top, own.top);
}

void
bg_power_of_ten(mag_t power, slong exponent)
{
    mag_set_ui(power, 10);
    mag_pow_ui(power, power, (ulong) FLINT_ABS(exponent));
    if (exponent < 0)
        mag_inv(power, power);
}

/* The one holds for a fixed number of decimals, the other of digits. */
void
bg_rounding_unit(mag_t unit, const bg_rounding *rounding)
{
    if (rounding->digits == 0)
        mag_zero(unit);
    else
        bg_power_of_ten(unit, FLINT_MAX(rounding->place,
                                        rounding->top - rounding->digits));
}
