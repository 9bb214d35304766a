/* The version, and the process-wide state of GMP and FLINT. */

#include "base/compat.h"

#include <pthread.h>
#include <stdatomic.h>

enum
{
    MAX_THREADS = 256,

    /* A thread still counts against the system's limits for a moment after it
       is joined, so a trial asks for this many more than it needs. */
    SPARE_THREADS = 2
};

const char *
bg_version(void)
{
    return BG_VERSION;
}

/* ---- Memory ---- */

static void (*out_of_memory)(void);

static void *
checked(void *block)
{
    if (block != NULL)
        return block;
    if (out_of_memory != NULL)
        out_of_memory();
    abort();
}

/* A size of zero could give NULL without a failure. */
static void *
allocate(size_t size)
{
    return checked(malloc(FLINT_MAX(size, 1)));
}

static void *
allocate_zeroed(size_t count, size_t size)
{
    return checked(calloc(FLINT_MAX(count, 1), FLINT_MAX(size, 1)));
}

static void *
reallocate(void *block, size_t size)
{
    return checked(realloc(block, FLINT_MAX(size, 1)));
}

static void *
reallocate_for_gmp(void *block, size_t old_size, size_t size)
{
    (void) old_size;
    return reallocate(block, size);
}

/* MPFR allocates through GMP, and this library through FLINT. */
void
bg_set_out_of_memory(void (*handler)(void))
{
    out_of_memory = handler;
    mp_set_memory_functions(allocate, reallocate_for_gmp, NULL);
    __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, free);
}

/* ---- Threads ---- */

/* FLINT has one pool, but a count for each thread. A thread takes over ours
   when that has changed, and otherwise keeps what the program gave FLINT. */
static atomic_int thread_count;
static _Thread_local int adopted_count;

int
bg_threads(void)
{
    const int count = atomic_load(&thread_count);

    if (adopted_count != count)
        flint_reset_num_workers(count - 1);
    adopted_count = count;
    return flint_get_num_threads();
}

/* The child of a fork has the pool's records without its threads. */
static void
forget_pool(void)
{
    global_thread_pool_initialized = 0;
    atomic_store(&thread_count, 1);
    flint_reset_num_workers(0);
}

static void *
pass_gate(void *gate)
{
    (void) pthread_mutex_lock(gate);
    (void) pthread_mutex_unlock(gate);
    return NULL;
}

/* A trial, since FLINT waits for ever for a thread that did not start. */
static bool
can_start_threads(int count)
{
    static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_t threads[MAX_THREADS + SPARE_THREADS];
    int started = 0;

    (void) pthread_mutex_lock(&gate);
    while (started < count &&
           pthread_create(threads + started, NULL, pass_gate, &gate) == 0)
        started++;
    (void) pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++)
        (void) pthread_join(threads[i], NULL);
    return started == count;
}

void
bg_set_threads(int count)
{
    static bool forks_are_safe;

    count = FLINT_MAX(1, FLINT_MIN(count, MAX_THREADS));
    flint_set_num_threads(1);
    if (count > 1 && !forks_are_safe)
        forks_are_safe = pthread_atfork(NULL, NULL, forget_pool) == 0;
    if (count > 1 && forks_are_safe &&
        can_start_threads(count - 1 + SPARE_THREADS))
        flint_set_num_threads(count);
    atomic_store(&thread_count, flint_get_num_threads());
}

void
bg_thread_cleanup(void)
{
    flint_cleanup();
}

void
bg_cleanup(void)
{
    flint_cleanup_master();
}
