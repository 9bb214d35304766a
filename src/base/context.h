/* Options, failure messages, progress, the trace and cancellation. */

#ifndef BG_BASE_CONTEXT_H
#define BG_BASE_CONTEXT_H

#include "base/compat.h"

#include <stdatomic.h>

#define BG_PRINTF(string, first) __attribute__((format(printf, string, first)))

enum
{
    BG_MESSAGE_SIZE = 1024
};

typedef struct
{
    slong digits;
    bg_proof_mode proof;
    bg_iteration iteration;
    slong iterations;
    bool rational;
    bool coefficients;
} bg_options;

/* What a context shares with its copies. */
typedef struct
{
    double deadline; /* on the monotonic clock; 0 for none */
    double time_limit;
    bool declined; /* by `progress` */
    atomic_bool cancelled;
    char message[BG_MESSAGE_SIZE];
} bg_call_state;

/* To pass other options, pass a changed copy: it fails, runs out of time and
   is cancelled together with its original, and needs no freeing. */
struct bg_context
{
    bg_options options;
    bg_progress_fn progress;
    bg_trace_fn trace;
    void *progress_data, *trace_data;
    bg_call_state *state;
};

/* Records the cause of a failure. The arguments may include the message. */
void bg_set_message(bg_context *context, const char *format, ...)
    BG_PRINTF(2, 3);

/* A macro, so that static analysis sees which status comes back. */
#define bg_fail(context, status, ...)                                         \
    (bg_set_message((context), __VA_ARGS__), (status))

/* Hands one line to the trace, if there is one. Not for workers. */
void bg_trace(const bg_context *context, const char *format, ...)
    BG_PRINTF(2, 3);

/* Whether the call is cancelled or out of time. Cheap, and safe in workers. */
bool bg_interrupted(const bg_context *context);

/* Reports progress, unless `stage` is NULL, and fails if interrupted. Only for
   the thread that owns the context. */
bg_status bg_checkpoint(bg_context *context, const char *stage,
                        double fraction);

/* Fails with BG_LIMIT if `what` would need more than BG_MAX_MEMORY bytes. */
bg_status bg_require_memory(bg_context *context, double bytes,
                            const char *what);

/* The bits that hold `digits` decimal digits. */
slong bg_bits_for_digits(slong digits);

/* Digits that `bits` bits hold, rounded down, for messages. */
long bg_digits_in_bits(slong bits);

#endif
