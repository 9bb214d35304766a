/* A cell's links from power series about its centre (Lemma 6). */

#include "proof/cell.h"

/* Adds the coefficient of t^n in a * b to `sum`, roughly. b has n + 1 terms.
 */
static void
add_product_term(arb_t sum, const arb_poly_t a, arb_srcptr b, slong n,
                 slong prec)
{
    arb_approx_dot(sum, sum, 0, a->coeffs, 1, b + n, -1,
                   FLINT_MIN(a->length, n + 1), prec);
}

/* An exact polynomial that starts as t^order, for order 0 or 1, and nearly
   solves the equation. Returns false if its series converges slowly. */
static bool
guess_solution(arb_poly_t y, const bg_cell *cell, slong order)
{
    const slong memory = FLINT_MAX(cell->P->length, cell->Q->length);
    const slong limit = 2 * cell->accuracy + memory;
    arb_ptr slope = _arb_vec_init(limit + 2);
    slong last = 1; /* the last term that matters */
    slong n = 0;

    arb_poly_zero(y);
    bg_poly_pad(y, limit + 2);
    arb_one(y->coeffs + order);
    arb_set(slope, y->coeffs + 1);
    for (; n < limit && n <= last + memory; n++)
    {
        arb_ptr term = slope + n + 1;

        add_product_term(term, cell->P, slope, n, cell->prec);
        add_product_term(term, cell->Q, y->coeffs, n, cell->prec);
        if (arf_cmpabs_2exp_si(arb_midref(term), -cell->accuracy) > 0)
            last = n + 2;
        arb_div_si(term, term, n + 1, cell->prec);
        arb_div_si(y->coeffs + n + 2, term, n + 2, cell->prec);
        mag_zero(arb_radref(y->coeffs + n + 2));
    }
    _arb_poly_set_length(y, n + 2);
    arb_poly_truncate(y, last + 1);
    _arb_poly_normalise(y);
    _arb_vec_clear(slope, limit + 2);
    return n < limit;
}

/* Makes y[0] and y[1] enclose the true solution that starts as the polynomial
   y[0] does, and its derivative. */
static void
enclose_solution(arb_poly_struct y[2], const bg_cell *cell, const mag_t growth)
{
    arb_poly_t residual, term;
    mag_t error;

    arb_poly_init(residual);
    arb_poly_init(term);
    mag_init(error);
    arb_poly_derivative(y + 1, y, cell->prec);
    arb_poly_derivative(residual, y + 1, cell->prec);
    arb_poly_mul(term, cell->P, y + 1, cell->prec);
    arb_poly_sub(residual, residual, term, cell->prec);
    arb_poly_mul(term, cell->Q, y, cell->prec);
    arb_poly_sub(residual, residual, term, cell->prec);
    bg_model_norm(error, residual);
    mag_mul(error, error, growth);
    bg_model_add_error(y, error);
    bg_model_add_error(y + 1, error);
    arb_poly_clear(residual);
    arb_poly_clear(term);
    mag_clear(error);
}

static void
set_gains(bg_link *link, const bg_cell *cell, const mag_t rate,
          const mag_t growth)
{
    mag_t by_peak, by_mass;

    mag_init(by_peak);
    mag_init(by_mass);
    bg_cell_set_gains(link, cell, 0, growth, growth);
    arb_get_mag_lower(by_peak, cell->half);
    mag_div(by_peak, growth, by_peak);
    mag_add_ui(by_mass, rate, 1);
    mag_mul(by_mass, by_mass, by_peak);
    bg_cell_set_gains(link, cell, 1, by_peak, by_mass);
    mag_clear(by_peak);
    mag_clear(by_mass);
}

/* Y(t) y(centre) - y(t) = f at the end t = -1 (half 0) or t = 1 (half 1).
   Y[j] is column j. */
static void
set_transfer(bg_link *link, arb_poly_struct Y[2][2], int half, slong prec)
{
    const int centre = 1 - half; /* the side of the link that it is on */
    arb_t t;

    arb_init(t);
    arb_set_si(t, 2 * half - 1);
    for (int i = 0; i < 2; i++)
    {
        arb_set_si(arb_mat_entry(link->side[half], i, i), -1);
        mag_one(link->spread[i][BG_SPREAD_LOAD + i]);
        for (int j = 0; j < 2; j++)
        {
            arb_poly_evaluate_horner(arb_mat_entry(link->side[centre], i, j),
                                     &Y[j][i], t, prec);
            bg_model_norm(link->spread[i][BG_SPREAD_NODES + 2 * centre + j],
                          &Y[j][i]);
        }
    }
    arb_clear(t);
}

static void
append_links(bg_chain *chain, arb_poly_struct Y[2][2], const bg_cell *cell)
{
    mag_t rate, growth;

    mag_init(rate);
    mag_init(growth);
    bg_cell_rate(rate, cell->P, cell->Q);
    mag_exp(growth, rate);
    enclose_solution(Y[0], cell, growth);
    enclose_solution(Y[1], cell, growth);

    /* From (e, de/dt) to (e, de/dx). */
    arb_poly_scalar_div(&Y[0][1], &Y[0][1], cell->half, cell->prec);
    arb_poly_scalar_mul(&Y[1][0], &Y[1][0], cell->half, cell->prec);
    for (int half = 0; half < 2; half++)
    {
        bg_link *link = bg_chain_append(chain, cell->piece);

        set_transfer(link, Y, half, cell->prec);
        set_gains(link, cell, rate, growth);
    }
    mag_clear(rate);
    mag_clear(growth);
}

bool
bg_cell_link_by_series(bg_chain *chain, const bg_cell *cell)
{
    arb_poly_struct Y[2][2];
    bool converged;

    for (int k = 0; k < 4; k++)
        arb_poly_init(&Y[k / 2][k % 2]);
    converged = guess_solution(Y[0], cell, 0) && guess_solution(Y[1], cell, 1);
    if (converged)
        append_links(chain, Y, cell);
    for (int k = 0; k < 4; k++)
        arb_poly_clear(&Y[k / 2][k % 2]);
    return converged;
}
