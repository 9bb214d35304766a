/* Running gnuplot, without a shell. */

#ifndef BG_IO_GNUPLOT_H
#define BG_IO_GNUPLOT_H

#include "io/buffer.h"

#include <signal.h>

/* The path of gnuplot, searched for in PATH, or NULL. */
const char *io_gnuplot_find(io_pool *pool);

/* Runs `script` and appends what it prints to `image`. Returns NULL, or the
   cause of failure. Meanwhile *child is the process, for a signal handler to
   end; else it is 0. */
const char *io_gnuplot_run(io_buffer *image, io_pool *pool,
                           const char *program, const io_buffer *script,
                           volatile sig_atomic_t *child);

#endif
