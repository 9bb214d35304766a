/* How well the linearised problem determines its solution.

   A solution may be smooth while the problem is resonant, or magnifies errors
   by 1e200: its own coefficients show neither. The probe w, the response to a
   generic load under homogeneous conditions, shows both in its size, once the
   mesh resolves it. */

#ifndef BG_ADAPT_PROBE_H
#define BG_ADAPT_PROBE_H

#include "adapt/solver.h"

/* Sets BG_PROBE and the solver's loss, for the iterate as it is. Fails as
   bg_diagnose_loss does if the loss cannot be followed to its end. */
bg_status bg_probe(bg_solver *solver, slong goal);

/* A solution that lies along a kink has a linearisation on each side. Fails if
   one of them seems singular. It spoils the iterate. */
bg_status bg_probe_beside_kinks(bg_solver *solver, slong goal);

#endif
