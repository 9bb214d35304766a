/* Characters for pdfLaTeX without any package. */

#ifndef BG_IO_LATEX_H
#define BG_IO_LATEX_H

#include "io/buffer.h"

#include <stdint.h>

/* Writes the code point `code`, whose UTF-8 is `character`, for text mode. One
   that LaTeX's own fonts lack is written as [U+0416]. */
void io_put_latex(io_buffer *out, uint32_t code, const char *character);

#endif
