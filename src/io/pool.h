/* Memory that is all freed at once. The command keeps one pool for a run.
   Nothing here returns NULL: out of memory, the process ends with status 3. */

#ifndef BG_IO_POOL_H
#define BG_IO_POOL_H

#include <stdarg.h>
#include <stddef.h>

#define IO_PRINTF(string, first) __attribute__((format(printf, string, first)))
#define IO_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Starts as {0}. */
typedef struct
{
    struct io_block *blocks;
    struct io_adopted *adopted;
} io_pool;

void io_pool_clear(io_pool *pool);

/* Zeroed room for `count` items. */
void *io_allocate(io_pool *pool, size_t count, size_t size);

/* Has io_pool_clear call release(object), latest first. */
void io_adopt(io_pool *pool, void *object, void (*release)(void *));

char *io_copy(io_pool *pool, const char *text, size_t length);
char *io_print(io_pool *pool, const char *format, ...) IO_PRINTF(2, 3);
char *io_vprint(io_pool *pool, const char *format, va_list arguments)
    IO_PRINTF(2, 0);

/* The texts, with `separator` between them. */
char *io_join(io_pool *pool, const char *const *texts, size_t count,
              const char *separator);

/* Ends the process, from any thread and without allocating. It first calls the
   function last given to io_before_out_of_memory. */
_Noreturn void io_out_of_memory(void);
void io_before_out_of_memory(void (*tidy)(void));

#endif
