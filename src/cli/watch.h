/* Watching over a run: threads, memory, progress or the trace, signals and the
 * time limit. */

#ifndef BG_CLI_WATCH_H
#define BG_CLI_WATCH_H

#include "cli/cli.h"

/* From here on, a signal, the time limit or a lack of memory ends the process
   at once, after removing the temporary files of `run`, which must stay alive
   until exit. */
void cli_watch(cli_run *run);

/* Names the work in the progress line, until the library names a step. */
void cli_stage(const char *stage);

/* The work is done: lifts the time limit and erases the progress line. */
void cli_stop_clock(void);

/* Safe in a signal handler. */
void cli_erase_progress(void);

/* Where to keep the id of a process that must not outlive this one. */
volatile sig_atomic_t *cli_watched_child(void);

#endif
