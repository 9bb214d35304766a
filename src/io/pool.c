#include "io/pool.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum
{
    BLOCK_UNITS = 512
};

struct io_block
{
    struct io_block *next;
    size_t used, capacity;
    max_align_t units[];
};

struct io_adopted
{
    struct io_adopted *next;
    void *object;
    void (*release)(void *);
};

static void (*tidy_up)(void);

void
io_before_out_of_memory(void (*tidy)(void))
{
    tidy_up = tidy;
}

void
io_out_of_memory(void)
{
    static atomic_flag ending = ATOMIC_FLAG_INIT;

    /* Threads tend to run out together; the first one ends them all. */
    while (atomic_flag_test_and_set(&ending))
        (void) pause();
    if (tidy_up != NULL)
        tidy_up();
    (void) fputs("berngal: out of memory\n", stderr);
    _Exit(3);
}

void
io_pool_clear(io_pool *pool)
{
    for (; pool->adopted != NULL; pool->adopted = pool->adopted->next)
        pool->adopted->release(pool->adopted->object);
    while (pool->blocks != NULL)
    {
        struct io_block *block = pool->blocks;

        pool->blocks = block->next;
        free(block);
    }
}

void *
io_allocate(io_pool *pool, size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / 2 / size)
        io_out_of_memory();

    const size_t units = count * size / sizeof(max_align_t) + 1;
    struct io_block *block = pool->blocks;

    if (block == NULL || block->capacity - block->used < units)
    {
        const size_t capacity = units > BLOCK_UNITS ? units : BLOCK_UNITS;

        block = calloc(1, sizeof *block + capacity * sizeof(max_align_t));
        if (block == NULL)
            io_out_of_memory();
        block->capacity = capacity;
        block->next = pool->blocks;
        pool->blocks = block;
    }
    block->used += units;
    return block->units + (block->used - units);
}

void
io_adopt(io_pool *pool, void *object, void (*release)(void *))
{
    struct io_adopted *entry = io_allocate(pool, 1, sizeof *entry);

    *entry = (struct io_adopted){pool->adopted, object, release};
    pool->adopted = entry;
}

char *
io_copy(io_pool *pool, const char *text, size_t length)
{
    return memcpy(io_allocate(pool, length + 1, 1), text, length);
}

char *
io_vprint(io_pool *pool, const char *format, va_list arguments)
{
    va_list copy;

    va_copy(copy, arguments);

    const int length = vsnprintf(NULL, 0, format, copy);

    va_end(copy);
    if (length < 0)
        io_out_of_memory();

    char *text = io_allocate(pool, (size_t) length + 1, 1);

    (void) vsnprintf(text, (size_t) length + 1, format, arguments);
    return text;
}

char *
io_print(io_pool *pool, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    char *text = io_vprint(pool, format, arguments);

    va_end(arguments);
    return text;
}

char *
io_join(io_pool *pool, const char *const *texts, size_t count,
        const char *separator)
{
    size_t size = 1;

    for (size_t i = 0; i < count; i++)
        size += strlen(texts[i]) + strlen(separator);

    char *joined = io_allocate(pool, size, 1), *end = joined;

    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i > 0 ? separator : ""), texts[i]);
    return joined;
}
