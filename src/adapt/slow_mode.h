/* Newton's method for a problem with one very slow mode, such as a layer that
   can move almost freely. */

#ifndef BG_ADAPT_SLOW_MODE_H
#define BG_ADAPT_SLOW_MODE_H

#include "adapt/solver.h"

/* Brings a rough iterate so close that plain steps converge, and measures the
   loss there. `goal` is as for bg_probe. */
bg_status bg_follow_slow_mode(bg_solver *solver, slong goal);

#endif
