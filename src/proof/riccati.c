/* A stiff cell's link from two solutions of Riccati's equation
   r' + r^2 = P r + Q (Lemma 7).

   Mode 0 has the lower slope and is followed from the left end; mode 1 has the
   higher and is followed from the right. */

#include "proof/cell.h"

/* Whether a polynomial's range stays within half its middle of that, or within
   `allowance`. */
static bool
is_steady(const arb_poly_t polynomial, ulong allowance)
{
    arb_t range;
    mag_t limit;
    bool steady;

    arb_init(range);
    mag_init(limit);
    bg_model_range(range, polynomial);
    arf_get_mag(limit, arb_midref(range));
    mag_mul_2exp_si(limit, limit, -1);
    mag_add_ui(limit, limit, allowance);
    steady = mag_cmp(arb_radref(range), limit) < 0;
    arb_clear(range);
    mag_clear(limit);
    return steady;
}

/* Replaces r by a root of r' + z^2 = P z + Q, roughly. Each such step gains
   one order of the WKB expansion. */
static bool
improve_slope(arb_poly_t r, const bg_cell *cell, int mode)
{
    const slong prec = cell->prec;
    arb_poly_t root;
    bool real;

    arb_poly_init(root);
    arb_poly_derivative(r, r, prec);
    arb_poly_sub(r, cell->Q, r, prec);
    arb_poly_scalar_mul_2exp_si(r, r, 2);
    arb_poly_mul(root, cell->P, cell->P, prec);
    arb_poly_add(root, root, r, prec);
    real = is_steady(root, 0) && arb_is_positive(root->coeffs);
    if (real)
    {
        bg_model_drop_radii(root);
        arb_poly_sqrt_series(root, root, cell->accuracy + 8, prec);
        (mode == 0 ? arb_poly_sub : arb_poly_add)(r, cell->P, root, prec);
        arb_poly_scalar_mul_2exp_si(r, r, -1);
        bg_model_drop_radii(r);
    }
    arb_poly_clear(root);
    return real;
}

/* Bounds how far a true slope stays from the exact polynomial r. The bound is
   infinite where the lemma does not apply. */
static void
bound_deviation(mag_t deviation, const arb_poly_t r, const bg_cell *cell,
                int mode)
{
    const slong prec = cell->prec;
    arb_poly_t residual, other;
    arb_t range;
    mag_t pull;

    arb_poly_init(residual);
    arb_poly_init(other);
    arb_init(range);
    mag_init(pull);
    arb_poly_sub(other, r, cell->P, prec);
    arb_poly_mul(residual, other, r, prec);
    arb_poly_sub(residual, residual, cell->Q, prec);
    arb_poly_add(other, other, r, prec);
    bg_model_range(range, other);
    arb_poly_derivative(other, r, prec);
    arb_poly_add(residual, residual, other, prec);

    if (mode == 0)
        arb_neg(range, range);
    if (arb_is_positive(range))
        arb_get_mag_lower(pull, range);
    mag_mul_2exp_si(pull, pull, -1);
    bg_model_norm(deviation, residual);
    mag_div(deviation, deviation, pull);
    if (mag_cmp(deviation, pull) >= 0)
        mag_inf(deviation);
    arb_poly_clear(residual);
    arb_poly_clear(other);
    arb_clear(range);
    mag_clear(pull);
}

/* An exact polynomial that nearly solves the equation of `centre`, a cell
   without radii. */
static bool
guess_slope(arb_poly_t r, const bg_cell *centre, int mode)
{
    mag_t deviation, previous, goal;
    bool found = false;

    mag_init(deviation);
    mag_init(previous);
    mag_init(goal);
    mag_inf(previous);
    while (!found && improve_slope(r, centre, mode) && is_steady(r, 1))
    {
        bound_deviation(deviation, r, centre, mode);
        if (mag_cmp(deviation, previous) >= 0)
            break;
        mag_mul_2exp_si(previous, deviation, -1);
        bg_model_norm(goal, r);
        mag_add_ui(goal, goal, 1);
        mag_mul_2exp_si(goal, goal, -centre->accuracy);
        found = mag_cmp(deviation, goal) <= 0;
    }
    mag_clear(deviation);
    mag_clear(previous);
    mag_clear(goal);
    return found;
}

/* Makes r[0] and r[1] enclose true slopes. */
static bool
enclose_slopes(arb_poly_struct r[2], const bg_cell *cell)
{
    bg_cell centre = *cell;
    mag_t deviation;
    bool found;

    arb_poly_init(centre.P);
    arb_poly_init(centre.Q);
    mag_init(deviation);
    arb_poly_set(centre.P, cell->P);
    arb_poly_set(centre.Q, cell->Q);
    bg_model_drop_radii(centre.P);
    bg_model_drop_radii(centre.Q);
    found = guess_slope(r, &centre, 0) && guess_slope(r + 1, &centre, 1);
    for (int mode = 0; found && mode < 2; mode++)
    {
        bound_deviation(deviation, r + mode, cell, mode);
        bg_model_add_error(r + mode, deviation);
        found = mag_is_finite(deviation);
    }
    bg_cell_clear(&centre);
    mag_clear(deviation);
    return found;
}

/* The factor by which a mode changes on its way across the cell. */
static void
get_passage(arb_t passage, const arb_poly_t r, int mode, slong prec)
{
    arb_t term;
    mag_t radius;

    arb_init(term);
    mag_init(radius);
    arb_zero(passage);
    bg_model_radius(radius, r);
    arb_add_error_mag(passage, radius);
    for (slong k = 0; k < r->length; k += 2)
    {
        arb_get_mid_arb(term, r->coeffs + k);
        arb_div_si(term, term, k + 1, prec);
        arb_add(passage, passage, term, prec);
    }
    arb_mul_si(passage, passage, mode == 0 ? 2 : -2, prec);
    arb_exp(passage, passage, prec);
    arb_clear(term);
    mag_clear(radius);
}

/* The row that takes y to a mode's amplitude, given both slopes' values. */
static void
get_amplitude_row(arb_ptr row, arb_srcptr slopes, int mode,
                  const bg_cell *cell)
{
    arb_sub(row + 1, slopes + mode, slopes + 1 - mode, cell->prec);
    arb_div(row, slopes + 1 - mode, row + 1, cell->prec);
    arb_neg(row, row);
    arb_div(row + 1, cell->half, row + 1, cell->prec);
}

/* Row `mode` of the link: the amplitude where the mode starts, times its
   passage, less the amplitude where it arrives. */
static void
set_rows(bg_link *link, const arb_poly_struct r[2], int end,
         const bg_cell *cell)
{
    arb_ptr slopes = _arb_vec_init(2);
    arb_t t, factor;

    arb_init(t);
    arb_init(factor);
    arb_set_si(t, 2 * end - 1);
    for (int mode = 0; mode < 2; mode++)
        arb_poly_evaluate_horner(slopes + mode, r + mode, t, cell->prec);
    for (int mode = 0; mode < 2; mode++)
    {
        arb_ptr row = arb_mat_entry(link->side[end], mode, 0);

        get_amplitude_row(row, slopes, mode, cell);
        if (mode == end)
            get_passage(factor, r + mode, mode, cell->prec);
        else
            arb_set_si(factor, -1);
        _arb_vec_scalar_mul(row, row, 2, factor, cell->prec);
    }
    _arb_vec_clear(slopes, 2);
    arb_clear(t);
    arb_clear(factor);
}

/* Bounds a mode's growth over any part of its way, and the integral of that.
 */
static void
bound_growth(mag_t growth, mag_t integral, const arb_t range, int mode)
{
    arb_t rate;
    mag_t decay;

    arb_init(rate);
    mag_init(decay);
    arb_mul_si(rate, range, mode == 0 ? 1 : -1, MAG_BITS);
    if (arb_is_negative(rate))
        arb_get_mag_lower(decay, rate);
    arb_nonnegative_part(rate, rate);
    arb_get_mag(growth, rate);
    mag_mul_2exp_si(growth, growth, 1);
    mag_exp(growth, growth);
    mag_mul_2exp_si(integral, growth, 1);
    mag_inv(decay, decay);
    mag_min(integral, integral, decay);
    arb_clear(rate);
    mag_clear(decay);
}

/* A mode's amplitude is at most its growth times that at its start, plus f. It
   adds itself to e, and itself times slope/half to e'. */
static void
set_spread(bg_link *link, arb_srcptr ranges, int mode, const mag_t growth,
           const bg_cell *cell)
{
    arb_ptr row = _arb_vec_init(2);
    arb_t share;

    arb_init(share);
    get_amplitude_row(row, ranges, mode, cell);
    arb_one(share);
    for (int i = 0; i < 2; i++)
    {
        mag_ptr by_load = link->spread[i][BG_SPREAD_LOAD + mode];

        arb_get_mag(by_load, share);
        for (int j = 0; j < 2; j++)
        {
            mag_ptr by_node = link->spread[i][BG_SPREAD_NODES + 2 * mode + j];

            arb_get_mag(by_node, row + j);
            mag_mul(by_node, by_node, growth);
            mag_mul(by_node, by_node, by_load);
        }
        arb_div(share, ranges + mode, cell->half, cell->prec);
    }
    _arb_vec_clear(row, 2);
    arb_clear(share);
}

static void
set_bounds(bg_link *link, arb_srcptr ranges, const arb_t gap, int mode,
           const bg_cell *cell)
{
    mag_t growth, integral, least_gap;

    mag_init(growth);
    mag_init(integral);
    mag_init(least_gap);
    bound_growth(growth, integral, ranges + mode, mode);
    set_spread(link, ranges, mode, growth, cell);
    arb_get_mag_lower(least_gap, gap);
    mag_div(growth, growth, least_gap);
    mag_div(integral, integral, least_gap);
    bg_cell_set_gains(link, cell, mode, integral, growth);
    mag_clear(growth);
    mag_clear(integral);
    mag_clear(least_gap);
}

/* Fails if the slopes' ranges are not apart. */
static bool
append_link(bg_chain *chain, const arb_poly_struct r[2], const bg_cell *cell)
{
    arb_ptr ranges = _arb_vec_init(3), gap = ranges + 2;
    bool apart;

    bg_model_range(ranges, r);
    bg_model_range(ranges + 1, r + 1);
    arb_sub(gap, ranges + 1, ranges, cell->prec);
    apart = arb_is_positive(gap) && arb_rel_accuracy_bits(gap) >= 0;
    if (apart)
    {
        bg_link *link = bg_chain_append(chain, cell->piece);

        for (int i = 0; i < 2; i++)
        {
            set_rows(link, r, i, cell);
            set_bounds(link, ranges, gap, i, cell);
        }
    }
    _arb_vec_clear(ranges, 3);
    return apart;
}

bool
bg_cell_link_by_slopes(bg_chain *chain, const bg_cell *cell)
{
    arb_poly_struct r[2];
    bool linked;

    arb_poly_init(r);
    arb_poly_init(r + 1);
    linked = enclose_slopes(r, cell) && append_link(chain, r, cell);
    arb_poly_clear(r);
    arb_poly_clear(r + 1);
    return linked;
}
