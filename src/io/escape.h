/* Users' text, made harmless in each language that it is written into.
   Bytes that are not UTF-8 become U+FFFD. */

#ifndef BG_IO_ESCAPE_H
#define BG_IO_ESCAPE_H

#include "io/buffer.h"

typedef enum
{
    IO_IN_TERMINAL, /* control characters become spaces, as in all but JSON */
    IO_IN_JSON,     /* between double quotes */
    IO_IN_CSV,      /* between double quotes */
    IO_IN_MARKDOWN,
    IO_IN_LATEX,
    IO_IN_GNUPLOT /* between double quotes */
} io_language;

void io_put_escaped(io_buffer *out, const char *text, io_language language);

/* Whether a spreadsheet would run `text` as a formula, even between quotes. */
bool io_is_formula(const char *text);

/* The columns that the first `length` bytes of `text` fill on a terminal. */
size_t io_text_width(const char *text, size_t length);

#endif
