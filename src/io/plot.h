/* Pictures, drawn by gnuplot: panels one above the other, on one x axis.
   Coordinates are decimals or fractions of any size; points that cannot be
   drawn (NULL, words, zero on a log scale) leave a gap. */

#ifndef BG_IO_PLOT_H
#define BG_IO_PLOT_H

#include "io/buffer.h"

typedef enum
{
    IO_LINE,
    IO_DASHED,
    IO_LINE_AND_DOTS,
    IO_DOTS
} io_stroke;

/* The colours are counted from 0, and come round again after this one. */
enum
{
    IO_BLACK = 6
};

typedef struct
{
    const char *label; /* in the key; NULL for none */
    io_stroke stroke;
    size_t colour;
    size_t count;
    const char *const *x, *const *y;
} io_curve;

typedef struct
{
    const char *label;
    bool logarithmic; /* of |y| */
    size_t curve_count;
    const io_curve *curves;
} io_panel;

typedef struct
{
    const char *title, *x_label;
    bool integer_x;
    size_t panel_count;
    const io_panel *panels;
} io_plot;

/* The gnuplot terminal for the extension of `path`, or NULL. */
const char *io_plot_terminal(const char *path);

/* The commands that draw `plot` on standard output. */
void io_plot_script(io_buffer *script, io_pool *pool, const io_plot *plot,
                    const char *terminal);

#endif
