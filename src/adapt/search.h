/* Finding a solution of a nonlinear problem at all. */

#ifndef BG_ADAPT_SEARCH_H
#define BG_ADAPT_SEARCH_H

#include "adapt/solver.h"

/* Leaves an iterate of about BG_ROUGH bits. `*strayed` says that the problem
   has a guess from which Newton's method did not converge. */
bg_status bg_search(bg_solver *solver, bool *strayed);

#endif
