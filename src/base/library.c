/* The version, and FLINT's process-wide state. */

#include "base/compat.h"

enum
{
    MAX_THREADS = 256
};

const char *
bg_version(void)
{
    return BG_VERSION;
}

void
bg_set_threads(int count)
{
    flint_set_num_threads(FLINT_MAX(1, FLINT_MIN(count, MAX_THREADS)));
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
