#include "base/text.h"

char *
bg_text_copy(const char *text)
{
    const size_t size = strlen(text) + 1;

    return memcpy(flint_malloc(size), text, size);
}

char *
bg_text_format(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    const size_t size = (size_t) FLINT_MAX(length, 0) + 1;
    char *text = flint_calloc(size, 1);

    va_start(arguments, format);
    (void) vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
