/* Chebyshev models: enclosures of real functions on [-1, 1].

   A model is an arb_poly whose entry k belongs to T_k. It encloses f if, for
   each t in [-1, 1], f(t) = sum c_k T_k(t) for some choice of c_k in the
   balls. The choice may depend on t, so a uniform error is kept in the radius
   of entry 0, and a model cannot be differentiated.

   Proofs trust all that is declared here: model.c, restrict.c and compose.c.
   Lemma numbers refer to docs/proof.md. */

#ifndef BG_POLY_MODEL_H
#define BG_POLY_MODEL_H

#include "base/context.h"
#include "expr/eval.h"

/* Coefficients of the derivative in t. Like bg_chebyshev_end, it needs balls
   that hold the coefficients of one polynomial. */
void bg_chebyshev_derivative(arb_poly_t derivative, const arb_poly_t series,
                             slong prec);

/* The value and the derivative in t at t = -1 (side 0) or t = 1 (side 1). */
void bg_chebyshev_end(arb_t value, arb_t slope, const arb_poly_t series,
                      int side, slong prec);

/* Encloses the values at all points of `t` that lie in [-1, 1] (Lemma 1). */
void bg_model_eval(arb_t value, const arb_poly_t model, const arb_t t,
                   slong prec);

/* Encloses the values over all of [-1, 1]. */
void bg_model_range(arb_t range, const arb_poly_t model);

/* The sum of the entries' absolute values, which bounds the function's. */
void bg_model_norm(mag_t norm, const arb_poly_t model);

/* The sum of the entries' radii. */
void bg_model_radius(mag_t radius, const arb_poly_t model);

/* Leaves the exact polynomial of the midpoints, which encloses nothing. */
void bg_model_drop_radii(arb_poly_t model);

/* Makes the model hold every function within `error` of one that it held. */
void bg_model_add_error(arb_poly_t model, const mag_t error);

/* Moves trailing entries that sum to at most `tolerance` into entry 0. */
void bg_model_trim(arb_poly_t model, const mag_t tolerance);

/* A model of t -> f(centre + half t), which must stay in [-1, 1] (Lemma 1). */
void bg_model_restrict(arb_poly_t part, const arb_poly_t model,
                       const arb_t centre, const arb_t half, slong prec);

/* Its kernel, in place on integer coefficients. It takes centre and half to
   `bits` binary places, and adds to `error` a bound for all of [-1, 1]. */
void bg_restrict_integers(fmpz_poly_t series, mag_t error, const arb_t centre,
                          const arb_t half, slong bits);

/* The integrals over [-1, 1] of f(t) T_k(centre + half t) for k < length,
   where centre + half t must stay in [-1, 1] (Lemma 4). */
void bg_model_moments(arb_ptr moments, slong length, const arb_poly_t model,
                      const arb_t centre, const arb_t half, slong prec);

/* A box that holds sum c_k T_k on the filled Bernstein ellipse with parameter
   rho >= 1, for every choice of the c_k (Lemma 2). */
void bg_model_ellipse(acb_t box, const arb_poly_t model, const mag_t rho);

/* Models of a tape's variables on one interval; unused ones may be empty. */
typedef struct
{
    arb_poly_struct of[BG_VARIABLE_COUNT];
} bg_inputs;

void bg_inputs_init(bg_inputs *inputs);
void bg_inputs_clear(bg_inputs *inputs);

/* Sets x = centre + half t. */
void bg_inputs_set_interval(bg_inputs *inputs, const arb_t centre,
                            const arb_t half);

/* Sets the variable `first` to a polynomial in t, and the next
   two to its derivatives in x on an interval of half-width `half`. */
void bg_inputs_set_function(bg_inputs *inputs, bg_variable first,
                            const arb_poly_t series, const arb_t half,
                            slong prec);

/* The inputs on the left (side 0) or right (side 1) half of the interval. */
void bg_inputs_halve(bg_inputs *part, const bg_inputs *inputs, int side,
                     slong prec);

/* Models of all outputs of the frame's tape, by interpolation at Chebyshev
   points with the error bounded on an ellipse (Lemma 3). That error is at most
   tolerances[i]; the radii of the inputs and rounding at the frame's precision
   come on top. Returns false if that cannot be had at a reasonable degree, for
   instance near a pole: halve the interval then. Success also shows that the
   outputs are analytic about the inputs.

   A tolerance may be infinite. It may be zero only for an output that is a
   polynomial in the inputs, or exactly zero. The frame's variables are
   overwritten. */
bool bg_model_compose(arb_poly_struct *models, bg_frame *frame,
                      const bg_inputs *inputs, mag_srcptr tolerances);

/* As bg_model_compose, for a caller to whom halving is dear: it accepts
   `patience` more points before it refuses. */
bool bg_model_compose_patiently(arb_poly_struct *models, bg_frame *frame,
                                const bg_inputs *inputs, mag_srcptr tolerances,
                                slong patience);

/* As bg_model_compose, but gives only upper bounds of the absolute values,
   which saves the transform back. With N points, a bound may be too large by
   a factor of 3 + log2(N)/2. */
bool bg_model_bound(mag_ptr bounds, bg_frame *frame, const bg_inputs *inputs,
                    mag_srcptr tolerances);

#endif
