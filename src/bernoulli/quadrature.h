/* Integrating one expression that is no polynomial over one segment. The
   coordinate s spans the segment as t spans the problem's interval. */

#ifndef BG_BERNOULLI_QUADRATURE_H
#define BG_BERNOULLI_QUADRATURE_H

#include "bernoulli/moment_sum.h"
#include "poly/panel.h"

#define BG_KNOWN_VARIABLES (BG_USES_VARIABLES & ~BG_USES(BG_X))
#define BG_CALLBACK_REASON "a coefficient is given by a callback"
#define BG_TOO_IRREGULAR "oscillates or cancels too much to be integrated near"

enum
{
    BG_RUNG_COUNT = 24
};

/* One of a ladder of rising precisions, for points close to a singularity. */
typedef struct
{
    bg_frame frame;
    arb_struct ends[2]; /* of the segment, in x */
    arb_t half;
} bg_rung;

/* An end of the segment. Octave j lies 2^-j to 2^(1-j) away from it in s. */
typedef struct
{
    int vanishing; /* as in bg_integrand */
    bg_node limit; /* likewise; kept only if u is close to it */
    bool singular;
    uint32_t zeros; /* the inputs that vanish there, but for rounding */
    slong reach;    /* what lies past this octave is negligible */
    slong depth;    /* from which a panel is fit for the tanh-sinh rule */
} bg_segment_end;

typedef struct
{
    bg_context *context;
    const bg_problem *problem;
    const bg_panel *root;    /* the whole segment, with the inputs on it */
    arb_srcptr centre, half; /* of the segment, in t */
    bg_tape tape;
    bool sampled;    /* whether balls say nothing of its smoothness */
    bg_status blame; /* for values that are not finite */
    slong prec;      /* that the caller asked for */
    mag_t tolerance; /* rises to 2^-prec of the largest mass seen */
    bg_moment_sum *sum;
    bg_segment_end ends[2];
    slong feature_depth;           /* at most BG_FINEST_DETAIL */
    bg_rung *rungs[BG_RUNG_COUNT]; /* NULL until needed */
} bg_quadrature;

/* sampling.c */

void bg_quadrature_clear_rungs(bg_quadrature *q);

/* The lowest rung with that many bits beyond the first. */
int bg_rung_for_depth(slong depth);

/* The place in s of a point of the panel, without rounding. */
void bg_quadrature_place(arb_t s, const bg_panel *panel, const arb_t point);

/* The panel's centre and half-width in t. */
void bg_quadrature_geometry(arb_t centre, arb_t half, const bg_quadrature *q,
                            const bg_panel *panel);

/* Locates the panel to the precision of a rung, and returns its frame. */
bg_frame *bg_quadrature_frame(bg_quadrature *q, bg_panel *panel, int index);

/* Evaluates the integrand at a point of the panel, which may lie 2^-depth from
   a singularity. Climbs the ladder from `rung` while that brings the radius
   nearer to `allowance`, and returns the rung reached. */
int bg_quadrature_sample(arb_t value, bg_quadrature *q, const bg_panel *panel,
                         const arb_t point, int rung, slong depth,
                         const mag_t allowance);

/* Whether a value is finite, and its exponent within the limit. */
bool bg_value_is_usable(const arb_t value);

/* Fails with the message "the equation `fault` x = ...`advice`". */
bg_status bg_quadrature_fail(bg_quadrature *q, const bg_panel *panel,
                             const arb_t point, bg_status status,
                             const char *fault, const char *advice);

/* singular_integrand.c */

/* Fills in q->ends[side]. */
bg_status bg_end_examine(bg_quadrature *q, int side);

/* Drops the radii of the inputs on a panel at that end, and makes those that
   vanish there, or have a limit, take that value exactly. */
void bg_end_anchor(const bg_quadrature *q, bg_panel *panel, int side);

/* tanh_sinh.c */

/* Adds an estimate for a panel at a singular end and sets `*done`; or, if the
   rule does not converge, raises the end's depth. */
bg_status bg_end_integrate(bool *done, bg_quadrature *q, const bg_panel *panel,
                           int rung, int side);

/* quadrature.c */

/* Adds the integrand to q->sum. */
bg_status bg_quadrature_run(bg_quadrature *q);

#endif
