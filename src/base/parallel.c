#include "base/parallel.h"

#include <stdatomic.h>

typedef struct
{
    bg_task task;
    void *data;
    slong count;
    atomic_long next;
} queue;

/* FLINT deals tasks out in advance; ours differ too much in cost for that. */
static void
drain(slong worker, void *data)
{
    queue *work = data;

    (void) worker;
    for (slong i = atomic_fetch_add(&work->next, 1); i < work->count;
         i = atomic_fetch_add(&work->next, 1))
        work->task(work->data, i);
}

void
bg_parallel(bg_task task, void *data, slong count, bool spread)
{
    const slong workers = FLINT_MIN(count, flint_get_num_threads());
    queue work = {.task = task, .data = data, .count = count};

    atomic_init(&work.next, 0);
    if (spread && workers > 1)
        flint_parallel_do(drain, &work, workers, (int) workers,
                          FLINT_PARALLEL_UNIFORM);
    else
        drain(0, &work);
}
