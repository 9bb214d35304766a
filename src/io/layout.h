/* The writers behind io_write_sheet. */

#ifndef BG_IO_LAYOUT_H
#define BG_IO_LAYOUT_H

#include "io/sheet.h"

void io_write_aligned(io_buffer *out, const io_sheet *sheet);
void io_write_csv(io_buffer *out, const io_sheet *sheet);
void io_write_markdown(io_buffer *out, const io_sheet *sheet);
void io_write_latex(io_buffer *out, const io_sheet *sheet);

bool io_sheet_has_groups(const io_sheet *sheet);

/* How many columns, from `first` on, share its group. */
size_t io_group_span(const io_sheet *sheet, size_t first);

#endif
