/* Counting cores is not in POSIX: _XOPEN_SOURCE hides the means on macOS and
   the BSDs, and glibc shows sched_getaffinity only under _GNU_SOURCE. */
#undef _XOPEN_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */

#include "cli/watch.h"

#include "io/escape.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* The library checks the time limit between steps, and gives the better
   message; the clock here covers a step that runs on past GRACE_MS. */
enum
{
    FIRST_PROGRESS_MS = 1000,
    TICK_MS = 250,
    GRACE_MS = 200,
    STAGE_SIZE = 60,
    STACK_BYTES = 1 << 20 /* GMP takes up to 32 KB a call from the stack */
};

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* Signals are handled in the main thread only. Another thread touches this
   only to end the process, when it is out of memory. */
static struct
{
    cli_run *run;
    struct timespec start;
    const char *out_of_time; /* the message */
    char stage[STAGE_SIZE];
    volatile sig_atomic_t shows_progress, progress_shown, changing, percent;
    volatile sig_atomic_t child;
} watch;

static void
put_error(const char *text)
{
    /* Nothing can be done about a failure here. */
    if (write(STDERR_FILENO, text, strlen(text)) < 0)
        return;
}

static void
put_count(long count)
{
    char digits[24] = "", *start = digits + sizeof digits - 1;

    do
        *--start = (char) ('0' + count % 10);
    while ((count /= 10) > 0);
    put_error(start);
}

void
cli_erase_progress(void)
{
    watch.shows_progress = false;
    if (watch.progress_shown)
        put_error("\r\033[K");
    watch.progress_shown = false;
}

static void
draw_progress(long seconds)
{
    watch.progress_shown = true;
    put_error("\r");
    put_count(seconds);
    put_error(" s: ");
    put_error(watch.stage);
    if (watch.percent >= 0)
    {
        put_error(", ");
        put_count(watch.percent);
        put_error("%");
    }
    put_error("\033[K");
}

/* The clock draws the line, so that it moves during a long step too. */
static int
note_progress(void *data, const char *stage, double fraction)
{
    (void) data;
    watch.changing = true;
    (void) snprintf(watch.stage, sizeof watch.stage, "%s", stage);
    watch.percent = fraction < 0 ? -1 : (int) (100 * fraction);
    watch.changing = false;
    return 0;
}

/* The trace takes the place of the progress line. */
static void
print_trace(void *data, const char *line)
{
    io_pool pool = {0};
    io_buffer *text = io_buffer_new(&pool);

    (void) data;
    io_put_escaped(text, line, IO_IN_TERMINAL);
    io_put(text, "\n");
    put_error(text->data);
    io_pool_clear(&pool);
}

static void
leave_nothing_behind(void)
{
    cli_erase_progress();
    io_destination_abandon(&watch.run->output);
    io_destination_abandon(&watch.run->plot);
    if (watch.child > 0)
        (void) kill(watch.child, SIGKILL);
}

/* Dying of the signal itself tells a calling shell to stop as well. */
static void
on_fatal_signal(int number)
{
    leave_nothing_behind();
    (void) signal(number, SIG_DFL);
    (void) raise(number);
}

static bool
in_background(void)
{
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);

    return foreground > 0 && foreground != getpgrp();
}

static long
elapsed_ms(void)
{
    struct timespec now;

    (void) clock_gettime(CLOCK_MONOTONIC, &now);
    return (long) (now.tv_sec - watch.start.tv_sec) * 1000 +
           (now.tv_nsec - watch.start.tv_nsec) / 1000000;
}

static void
on_tick(int number)
{
    const long limit = watch.run->options.time_limit_ms;
    const int saved_errno = errno;
    const long elapsed = elapsed_ms();

    (void) number;
    if (limit > 0 && elapsed >= limit + GRACE_MS)
    {
        leave_nothing_behind();
        put_error(watch.out_of_time);
        _exit(CLI_NO_ANSWER);
    }

    /* Until there is a stage, the user may be typing the problem. */
    if (watch.shows_progress && watch.stage[0] != '\0' && !watch.changing &&
        elapsed >= FIRST_PROGRESS_MS && !in_background())
        draw_progress(elapsed / 1000);
    errno = saved_errno;
}

static void
handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_flags = SA_RESTART};

    action.sa_handler = handler;
    (void) sigfillset(&action.sa_mask);
    (void) sigaction(number, &action, NULL);
}

static void
handle_signals(void)
{
    for (size_t i = 0; i < IO_COUNT(fatal_signals); i++)
    {
        struct sigaction before;

        /* nohup and background jobs ignore some of them on purpose. */
        if (sigaction(fatal_signals[i], NULL, &before) == 0 &&
            before.sa_handler != SIG_IGN)
            handle(fatal_signals[i], on_fatal_signal);
    }
    handle(SIGALRM, on_tick);
    handle(SIGCHLD, SIG_DFL);

    /* These come back as errors from write, and get a message. */
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}

static long
available_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;

    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    return sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

/* Long numbers come and go by the megabyte. Handing their pages back each time
   costs faults, which also make the threads wait for each other. */
static void
keep_freed_memory(void)
{
#ifdef __GLIBC__
    (void) mallopt(M_TOP_PAD, 16 << 20);
    (void) mallopt(M_MMAP_THRESHOLD, 32 << 20);
    (void) mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

static __attribute__((noinline)) void
grow_stack(void)
{
    volatile char room[STACK_BYTES];

    room[0] = 0;
    (void) room[0];
}

/* Once a limited address space is used up, the stack cannot grow either, and
   that is a crash with no message. So it grows while there is room. */
static void
watch_memory(void)
{
    struct rlimit space, stack;

    io_before_out_of_memory(leave_nothing_behind);
    bg_set_out_of_memory(io_out_of_memory);
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY ||
        getrlimit(RLIMIT_STACK, &stack) != 0 ||
        stack.rlim_cur < (rlim_t) 2 * STACK_BYTES)
        return;

    io_pool trial = {0};

    (void) io_allocate(&trial, 2, STACK_BYTES);
    io_pool_clear(&trial);
    grow_stack();
}

/* The workers inherit a mask that blocks every signal. If the system refuses
   them, one thread does the work. */
static void
start_threads(long asked)
{
    const long count = asked ? asked : available_cores();
    sigset_t all, before;

    if (count <= 1)
        return;
    (void) sigfillset(&all);
    (void) pthread_sigmask(SIG_BLOCK, &all, &before);
    bg_set_threads((int) count);
    (void) pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void
set_clock(long period_ms)
{
    const struct timeval period = {.tv_usec = 1000 * period_ms};
    const struct itimerval timer = {period, period};

    (void) setitimer(ITIMER_REAL, &timer, NULL);
}

void
cli_watch(cli_run *run)
{
    const cli_options *options = &run->options;
    const char *name = run->problem_name;

    watch.run = run;
    watch.percent = -1;
    watch.shows_progress = !options->given[OPTION_QUIET] &&
                           !options->given[OPTION_VERBOSE] &&
                           isatty(STDERR_FILENO);
    watch.out_of_time = io_print(
        run->pool, "berngal: %s%sthe time limit of %ld ms was reached\n",
        name ? name : "", name ? ": " : "", options->time_limit_ms);
    (void) clock_gettime(CLOCK_MONOTONIC, &watch.start);
    handle_signals();
    watch_memory();
    keep_freed_memory();
    start_threads(options->threads);
    if (options->given[OPTION_VERBOSE])
        bg_context_set_trace(run->context, print_trace, NULL);
    if (watch.shows_progress)
        bg_context_set_progress(run->context, note_progress, NULL);
    if (watch.shows_progress || options->time_limit_ms > 0)
        set_clock(TICK_MS);
}

void
cli_stage(const char *stage)
{
    (void) note_progress(NULL, stage, -1);
}

void
cli_stop_clock(void)
{
    set_clock(0);
    cli_erase_progress();
}

volatile sig_atomic_t *
cli_watched_child(void)
{
    return &watch.child;
}
