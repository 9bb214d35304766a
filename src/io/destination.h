/* Where results go: a file, which is replaced whole or not at all, or a stream
   such as standard output, a device or a named pipe.

   The functions that can fail return 0 or an errno value. */

#ifndef BG_IO_DESTINATION_H
#define BG_IO_DESTINATION_H

#include "io/buffer.h"

#include <signal.h>
#include <sys/types.h>

typedef struct
{
    const char *name; /* for messages */
    const char *path; /* with links followed; NULL if `descriptor` is open */
    int descriptor;
    bool stream;
    char *temporary; /* the new contents, while `staged` */
    volatile sig_atomic_t staged;
} io_destination;

/* Finds out, before any work, whether `name` can be written. It leaves nothing
   on disk. NULL and "-" are standard output. */
int io_destination_prepare(io_destination *destination, io_pool *pool,
                           const char *name);

bool io_same_destination(const io_destination *a, const io_destination *b);

/* Whether committing would replace the existing file `path`. */
bool io_destination_replaces(const io_destination *destination,
                             const char *path);

/* Writes to a stream, or to a temporary file beside the destination. */
int io_destination_write(io_destination *destination, const io_buffer *bytes);

/* Puts the temporary file, if any, in place. */
int io_destination_commit(io_destination *destination);

/* Removes the temporary file, if any. Safe in a signal handler. */
void io_destination_abandon(io_destination *destination);

#endif
