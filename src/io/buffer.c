#include "io/buffer.h"

#include <stdlib.h>
#include <string.h>

static void
release(void *buffer)
{
    free(((io_buffer *) buffer)->data);
}

/* Lengthens the buffer by `count` bytes, and returns the first of them. */
static char *
extend(io_buffer *buffer, size_t count)
{
    if (buffer->length + count >= buffer->capacity)
    {
        const size_t capacity = (buffer->length + count) / 2 * 3 + 256;
        char *data = realloc(buffer->data, capacity);

        if (data == NULL)
            io_out_of_memory();
        buffer->data = data;
        buffer->capacity = capacity;
    }
    buffer->length += count;
    buffer->data[buffer->length] = '\0';
    return buffer->data + buffer->length - count;
}

io_buffer *
io_buffer_new(io_pool *pool)
{
    io_buffer *buffer = io_allocate(pool, 1, sizeof *buffer);

    (void) extend(buffer, 0);
    io_adopt(pool, buffer, release);
    return buffer;
}

void
io_put_bytes(io_buffer *buffer, const char *bytes, size_t length)
{
    memcpy(extend(buffer, length), bytes, length);
}

void
io_put(io_buffer *buffer, const char *text)
{
    io_put_bytes(buffer, text, strlen(text));
}

void
io_put_repeated(io_buffer *buffer, char character, size_t count)
{
    memset(extend(buffer, count), character, count);
}

void
io_put_format(io_buffer *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    const int length = vsnprintf(NULL, 0, format, arguments);

    va_end(arguments);
    if (length < 0)
        io_out_of_memory();
    va_start(arguments, format);
    (void) vsnprintf(extend(buffer, (size_t) length), (size_t) length + 1,
                     format, arguments);
    va_end(arguments);
}

bool
io_put_stream(io_buffer *buffer, FILE *stream, size_t limit)
{
    char chunk[4096];
    size_t count = sizeof chunk;

    while (count == sizeof chunk && buffer->length <= limit)
    {
        count = fread(chunk, 1, sizeof chunk, stream);
        io_put_bytes(buffer, chunk, count);
    }
    return !ferror(stream);
}
