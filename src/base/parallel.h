/* Independent tasks on FLINT's thread pool. */

#ifndef BG_BASE_PARALLEL_H
#define BG_BASE_PARALLEL_H

#include "base/compat.h"

typedef void (*bg_task)(void *data, slong index);

/* Runs tasks 0 .. count-1, lowest first, on the threads that are idle, or in
   the calling thread alone unless `spread` is set. */
void bg_parallel(bg_task task, void *data, slong count, bool spread);

#endif
