/* Telling a linear problem without a unique solution from one that is only
   ill conditioned. The grounds are numerical, and the message says how many
   digits they hold. */

#ifndef BG_ADAPT_RESONANCE_H
#define BG_ADAPT_RESONANCE_H

#include "adapt/solver.h"

/* The bits, beyond the goal and all that can be explained, to which resonance
   and consistency must hold before either is asserted. */
#define BG_EVIDENCE 400

/* The loss, in bits, that the linearised problem could show without being
   resonant. Every piece must be linearised. */
slong bg_explicable_loss(const bg_solver *solver);

/* Whether a solve that loses this many bits is within the limit of work. */
bool bg_loss_is_affordable(const bg_solver *solver, slong loss);

/* Fails, with the cause, for a problem that loses at least `loss` bits. Only
   on grounds is the status BG_NOT_UNIQUE. `start` is the mesh before the probe
   refined it. */
bg_status bg_diagnose_loss(bg_solver *solver, const bg_mesh *start, slong loss,
                           slong explicable, slong goal);

#endif
