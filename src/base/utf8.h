/* Reading one character of UTF-8. It is inline, since the command needs it too
 * and the library does not export it. */

#ifndef BG_BASE_UTF8_H
#define BG_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum
{
    BG_BAD_CHARACTER = 0xFFFD, /* stands for what is no character */
    BG_UTF8_MAX = 4
};

static inline bool
bg_is_character(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/* The length of the character that starts `size` bytes, or 0 if they are not
 * UTF-8. It reads no further than a terminator. */
static inline size_t
bg_utf8_decode(uint32_t *code, const unsigned char *bytes, size_t size)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};

    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;

    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    bool valid = bytes[0] >= 0xC0 && bytes[0] < 0xF8 && length <= size;

    *code &= 0x7FU >> length;
    for (size_t i = 1; valid && i < length; i++)
    {
        valid = (bytes[i] & 0xC0) == 0x80;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    return valid && *code >= smallest[length] && bg_is_character(*code)
               ? length
               : 0;
}

#endif
