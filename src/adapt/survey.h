/* Splitting pieces until no feature of the equation can hide between samples:
   a narrow source, a small kink, a pole. */

#ifndef BG_ADAPT_SURVEY_H
#define BG_ADAPT_SURVEY_H

#include "adapt/solver.h"

/* Surveys the parts of the equation that depend on x alone, down to
   `accuracy` bits of each, and marks the singular ends. Fails where the
   equation is not real, or is singular inside a segment. */
bg_status bg_survey_coefficients(bg_solver *solver, slong accuracy);

/* Surveys the parts that depend on u, along the iterate. */
bg_status bg_survey_iterate(bg_solver *solver);

#endif
