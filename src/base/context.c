#include "base/context.h"

#include "base/limits.h"

#include <time.h>

static double
seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

bg_context *
bg_context_new(void)
{
    bg_context *context = flint_calloc(1, sizeof *context);

    context->state = flint_calloc(1, sizeof *context->state);
    context->options.digits = 30;
    context->options.iterations = -1;
    atomic_init(&context->state->cancelled, false);
    return context;
}

void
bg_context_free(bg_context *context)
{
    if (context != NULL)
        flint_free(context->state);
    flint_free(context);
}

bg_status
bg_context_set(bg_context *context, bg_option option, long value)
{
    static const struct
    {
        const char *name;
        long low, high;
    } ranges[] = {
        [BG_DIGITS] = {"the number of digits", 1, BG_MAX_DIGITS},
        [BG_PROOF] = {"the proof mode", BG_PROOF_AUTO, BG_PROOF_OFF},
        [BG_ITERATION] = {"the iteration", BG_NEWTON, BG_FIXED_POINT},
        [BG_ITERATIONS] = {"the number of iterations", -1, BG_MAX_ITERATIONS},
        [BG_RATIONAL] = {"the rational switch", 0, 1},
        [BG_COEFFICIENTS] = {"the coefficients switch", 0, 1},
        [BG_TIME_LIMIT_MS] = {"the time limit", 0, LONG_MAX},
    };

    if ((size_t) option >= sizeof ranges / sizeof ranges[0])
        return bg_fail(context, BG_BAD_INPUT, "there is no option number %d",
                       (int) option);
    if (value < ranges[option].low || value > ranges[option].high)
        return bg_fail(context, BG_BAD_INPUT,
                       "%s must lie between %ld and the limit of %ld, not %ld",
                       ranges[option].name, ranges[option].low,
                       ranges[option].high, value);
    switch (option)
    {
    case BG_DIGITS:
        context->options.digits = value;
        break;
    case BG_PROOF:
        context->options.proof = (bg_proof_mode) value;
        break;
    case BG_ITERATION:
        context->options.iteration = (bg_iteration) value;
        break;
    case BG_ITERATIONS:
        context->options.iterations = value;
        break;
    case BG_RATIONAL:
        context->options.rational = value != 0;
        break;
    case BG_COEFFICIENTS:
        context->options.coefficients = value != 0;
        break;
    case BG_TIME_LIMIT_MS:
        context->state->time_limit = 1e-3 * (double) value;
        context->state->deadline =
            value ? seconds_now() + context->state->time_limit : 0;
        break;
    }
    return BG_OK;
}

void
bg_context_set_progress(bg_context *context, bg_progress_fn progress,
                        void *data)
{
    context->state->declined = false;
    context->progress = progress;
    context->progress_data = data;
}

void
bg_context_set_trace(bg_context *context, bg_trace_fn trace, void *data)
{
    context->trace = trace;
    context->trace_data = data;
}

void
bg_trace(const bg_context *context, const char *format, ...)
{
    char line[2 * BG_MESSAGE_SIZE];
    va_list arguments;

    if (context->trace == NULL)
        return;
    va_start(arguments, format);
    (void) vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    context->trace(context->trace_data, line);
}

void
bg_context_cancel(bg_context *context)
{
    atomic_store(&context->state->cancelled, true);
}

const char *
bg_context_message(const bg_context *context)
{
    return context->state->message;
}

void
bg_set_message(bg_context *context, const char *format, ...)
{
    char text[BG_MESSAGE_SIZE + 1] = "";
    size_t end = BG_MESSAGE_SIZE - 1;
    va_list arguments;

    va_start(arguments, format);
    (void) vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    /* An overlong message is cut between UTF-8 characters. */
    while (end > 0 && ((unsigned char) text[end] & 0xC0) == 0x80)
        end--;
    text[end] = '\0';
    memcpy(context->state->message, text, end + 1);
}

bool
bg_interrupted(const bg_context *context)
{
    return context->state->declined ||
           atomic_load(&context->state->cancelled) ||
           (context->state->deadline > 0 &&
            seconds_now() > context->state->deadline);
}

bg_status
bg_checkpoint(bg_context *context, const char *stage, double fraction)
{
    (void) bg_threads(); /* from here on, FLINT knows this thread's count */
    if (stage != NULL && context->progress != NULL &&
        context->progress(context->progress_data, stage, fraction) != 0)
        context->state->declined = true;
    if (context->state->declined || atomic_load(&context->state->cancelled))
        return bg_fail(context, BG_CANCELLED, "cancelled");
    if (bg_interrupted(context))
        return bg_fail(context, BG_LIMIT,
                       "the time limit of %ld ms was reached",
                       lround(1e3 * context->state->time_limit));
    return BG_OK;
}

bg_status
bg_require_memory(bg_context *context, double bytes, const char *what)
{
    if (bytes <= BG_MAX_MEMORY)
        return BG_OK;
    return bg_fail(
        context, BG_LIMIT,
        "%s would need about %.0f GB of memory; the limit is %.0f GB", what,
        ceil(bytes / 1e9), BG_MAX_MEMORY / 1e9);
}

slong
bg_bits_for_digits(slong digits)
{
    return (slong) ceil((double) digits * 3.321928094887363);
}

long
bg_digits_in_bits(slong bits)
{
    return (long) (bits * 3 / 10);
}
