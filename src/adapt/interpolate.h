/* Interpolating a start. */

#ifndef BG_ADAPT_INTERPOLATE_H
#define BG_ADAPT_INTERPOLATE_H

#include "adapt/solver.h"

/* Makes a function of x the iterate, refining the mesh for it. */
bg_status bg_start_from(bg_solver *solver, bg_node start);

#endif
