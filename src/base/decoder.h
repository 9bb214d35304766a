/* Bytes to characters, however the text was saved: UTF-8 or UTF-16, with or
   without a byte-order mark, or UTF-32 with one. A byte that is not UTF-8 is
   read as Windows-1252. Every kind of line end comes out as one '\n'. */

#ifndef BG_BASE_DECODER_H
#define BG_BASE_DECODER_H

#include "base/compat.h"
#include "base/utf8.h"

enum
{
    BG_END_OF_TEXT = -1
};

/* It holds no resources, and must stay at its address. */
typedef struct
{
    FILE *file; /* NULL when reading memory */
    const unsigned char *next, *end;
    int unit_size;
    bool big_endian;
    bool after_return;
    bool guessed; /* some byte so far was read as Windows-1252 */
    unsigned char buffer[4096];
} bg_decoder;

void bg_decoder_init(bg_decoder *decoder, const char *bytes, size_t length);

/* A read error ends the text: ask ferror afterwards. */
void bg_decoder_init_file(bg_decoder *decoder, FILE *file);

/* The next code point, or BG_END_OF_TEXT. NUL and broken UTF-16 come as
 * BG_BAD_CHARACTER. */
int32_t bg_decoder_next(bg_decoder *decoder);

/* Writes a code point without a terminator, and returns its length. */
int bg_utf8_encode(char bytes[BG_UTF8_MAX], int32_t character);

/* A space of any width, or an invisible mark; not '\n'. */
bool bg_is_blank(int32_t character);

/* The whole text as UTF-8. Free it with flint_free. */
char *bg_decode_text(const char *bytes, size_t length);

#endif
