/* Allocated strings. Free them with flint_free. */

#ifndef BG_BASE_TEXT_H
#define BG_BASE_TEXT_H

#include "base/context.h"

char *bg_text_copy(const char *text);
char *bg_text_format(const char *format, ...) BG_PRINTF(1, 2);

#endif
