/* Text that grows in memory. Results are gathered here, so that a run that
   fails has printed nothing. */

#ifndef BG_IO_BUFFER_H
#define BG_IO_BUFFER_H

#include "io/pool.h"

#include <stdbool.h>
#include <stdio.h>

/* `data` always ends with a null byte, which `length` does not count. */
typedef struct
{
    char *data;
    size_t length, capacity;
} io_buffer;

io_buffer *io_buffer_new(io_pool *pool);

void io_put(io_buffer *buffer, const char *text);
void io_put_bytes(io_buffer *buffer, const char *bytes, size_t length);
void io_put_repeated(io_buffer *buffer, char character, size_t count);
void io_put_format(io_buffer *buffer, const char *format, ...) IO_PRINTF(2, 3);

/* Appends the rest of `stream`, stopping soon after `limit` bytes. False, with
   errno set, if reading fails. */
bool io_put_stream(io_buffer *buffer, FILE *stream, size_t limit);

#endif
