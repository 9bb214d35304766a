#include "check/abscissa.h"

#include "base/decimal.h"
#include "base/text.h"
#include "expr/eval.h"

enum
{
    PREC = 64,
    ROUNDED_BREAK_DIGITS = 6 /* a shorter x is meant as it stands */
};

void
bg_interval_init(bg_interval *interval, const bg_problem *problem)
{
    arb_ptr points = _arb_vec_init(problem->segment_count + 1);

    *interval = (bg_interval){
        problem, points, {points, points + problem->segment_count}, 0};
    bg_interval_set_prec(interval, 4 * PREC);
}

void
bg_interval_clear(bg_interval *interval)
{
    _arb_vec_clear(interval->points, interval->problem->segment_count + 1);
}

void
bg_interval_set_prec(bg_interval *interval, slong prec)
{
    const bg_problem *problem = interval->problem;

    for (slong i = 0; i <= problem->segment_count && prec != interval->prec;
         i++)
        bg_eval_constant(interval->points + i, &problem->graph,
                         i < problem->segment_count ? problem->segments[i].left
                                                    : problem->right,
                         prec);
    interval->prec = prec;
}

double
bg_interval_position(const bg_interval *interval, const arb_t x)
{
    arf_t t, width;

    arf_init(t);
    arf_init(width);
    arf_sub(t, arb_midref(x), arb_midref(interval->ends[0]), PREC,
            ARF_RND_DOWN);
    arf_sub(width, arb_midref(interval->ends[1]),
            arb_midref(interval->ends[0]), PREC, ARF_RND_DOWN);

    /* The width may lie outside the range of a double. */
    const slong exponent = arf_abs_bound_lt_2exp_si(width);

    arf_mul_2exp_si(t, t, -exponent);
    arf_mul_2exp_si(width, width, -exponent);

    const double position =
        arf_get_d(t, ARF_RND_DOWN) / arf_get_d(width, ARF_RND_DOWN);

    arf_clear(t);
    arf_clear(width);
    return position;
}

double
bg_field_position(const bg_interval *interval, const bg_field *field)
{
    arb_t x;

    arb_init(x);
    bg_field_get_arb(x, field, interval->prec);

    const double position = bg_interval_position(interval, x);

    arb_clear(x);
    return position;
}

/* Whether an x that lies `gap` outside may be the end, printed short or
   computed in floats. */
static bool
is_rounded_end(const bg_interval *interval, const bg_field *x, const arb_t gap)
{
    mag_t distance, size, limit;
    arb_t width;

    mag_init(distance);
    mag_init(size);
    mag_init(limit);
    arb_init(width);
    arb_get_mag(distance, gap);
    arb_get_mag(size, interval->ends[0]);
    arb_get_mag(limit, interval->ends[1]);
    mag_max(size, size, limit);
    mag_mul_2exp_si(size, size, x->digits <= 10 ? -23 : -36);
    bg_power_of_ten(limit, x->place);
    mag_mul_ui(limit, limit, x->fraction ? 0 : 63);
    mag_mul_2exp_si(limit, limit, -6);
    mag_max(limit, limit, size);
    arb_sub(width, interval->ends[1], interval->ends[0], PREC);
    arb_get_mag(size, width);
    mag_mul_2exp_si(size, size, -6);
    mag_min(limit, limit, size);

    const bool rounded = mag_cmp(distance, limit) <= 0;

    mag_clear(distance);
    mag_clear(size);
    mag_clear(limit);
    arb_clear(width);
    return rounded;
}

char *
bg_interval_text(const bg_interval *interval)
{
    char *ends[2];

    for (int side = 0; side < 2; side++)
    {
        char *end = ends[side] = bg_decimal_rough(interval->ends[side]);
        size_t length = strlen(end);

        if (strchr(end, '.') == NULL || strchr(end, 'e') != NULL)
            continue;
        while (end[length - 1] == '0')
            length--;
        end[length - (end[length - 1] == '.')] = '\0';
    }

    char *text = bg_text_format("from %s to %s", ends[0], ends[1]);

    flint_free(ends[0]);
    flint_free(ends[1]);
    return text;
}

static bg_status
reject(bg_context *context, const bg_interval *interval, const bg_field *field,
       slong line)
{
    char *x = bg_abscissa_text(field), *ends = bg_interval_text(interval);

    bg_set_message(context,
                   "line %ld: %s = %.40s lies outside the interval %s", line,
                   interval->problem->variable_name,
                   field->text != NULL ? field->text : x, ends);
    flint_free(x);
    flint_free(ends);
    return BG_BAD_INPUT;
}

bg_status
bg_interval_locate(bg_context *context, arb_t x, int *moved,
                   const bg_interval *interval, const bg_field *field,
                   slong line)
{
    bg_status status = BG_OK;
    arb_t gap;

    *moved = BG_NO_END;
    arb_init(gap);
    bg_field_get_arb(x, field, interval->prec);
    for (int side = 0; side < 2 && status == BG_OK; side++)
    {
        const int order =
            arf_cmp(arb_midref(x), arb_midref(interval->ends[side]));

        if (side ? order <= 0 : order >= 0)
            continue;
        arb_sub(gap, x, interval->ends[side], PREC);
        if (!(side ? arb_is_positive(gap) : arb_is_negative(gap)))
            continue;
        if (!is_rounded_end(interval, field, gap))
            status = reject(context, interval, field, line);
        arb_set(x, interval->ends[side]);
        *moved = side;
    }
    arb_clear(gap);
    return status;
}

slong
bg_interval_break(const bg_interval *interval, const arb_t x,
                  const bg_field *field)
{
    slong low = 1, high = interval->problem->segment_count - 1;
    arb_t near;
    mag_t slack;

    if (high == 0 || !arb_is_finite(x))
        return 0;
    arb_init(near);
    mag_init(slack);
    arb_set(near, x);
    if (!field->fraction && field->digits >= ROUNDED_BREAK_DIGITS)
    {
        /* Half a unit of its last place, and two of a double's. */
        bg_power_of_ten(slack, field->place);
        mag_mul_2exp_si(slack, slack, -1);
        arb_add_error_mag(near, slack);
        arb_get_mag(slack, x);
        mag_mul_2exp_si(slack, slack, -51);
        arb_add_error_mag(near, slack);
    }
    while (low < high)
    {
        const slong middle = (low + high) / 2;

        if (arb_lt(interval->points + middle, near))
            low = middle + 1;
        else
            high = middle;
    }

    const bool found = arb_overlaps(near, interval->points + low);

    arb_clear(near);
    mag_clear(slack);
    return found ? low : 0;
}

char *
bg_abscissa_text(const bg_field *field)
{
    const slong digits =
        field->fraction ? 20 : field->digits - field->trailing_zeros;
    const bool whole = !field->fraction &&
                       field->place + field->trailing_zeros > 0 &&
                       field->place + field->digits < 10;
    arb_t value;

    if (field->kind != BG_FIELD_NUMBER)
        return bg_text_copy("nan");
    arb_init(value);
    bg_field_get_arb(value, field, 4 * digits + PREC);

    char *text = whole || (field->fraction && arb_is_int(value))
                     ? bg_decimal_at_place(value, 0, BG_POSITIONAL)
                     : bg_decimal_known_digits(value, FLINT_MAX(digits, 1));

    arb_clear(value);
    return text;
}
