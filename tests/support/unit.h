/* cmocka, with the headers that it needs first. */

#ifndef BG_TESTS_UNIT_H
#define BG_TESTS_UNIT_H

#include "base/compat.h"

#include <setjmp.h>
#include <stddef.h>

#include <cmocka.h>

/* A group teardown that frees FLINT's caches, so that leaks stand out. */
static inline int
free_caches(void **state)
{
    (void) state;
    bg_cleanup();
    return 0;
}

#endif
