#include "proof/cell.h"

/* Clenshaw's recurrence on polynomials. Radii stay out of it, since the change
   of basis would magnify them. */
static void
convert_to_powers(arb_poly_t powers, const arb_poly_t model, slong prec)
{
    arb_poly_t after, product;
    arb_t entry;
    mag_t radius;

    arb_poly_init(after);
    arb_poly_init(product);
    arb_init(entry);
    mag_init(radius);
    for (slong k = model->length - 1; k >= 0; k--)
    {
        arb_poly_shift_left(product, powers, 1);
        arb_poly_scalar_mul_2exp_si(product, product, k > 0 ? 1 : 0);
        arb_get_mid_arb(entry, model->coeffs + k);
        arb_poly_set_coeff_arb(product, 0, entry);
        arb_poly_sub(after, product, after, prec);
        arb_poly_swap(powers, after);
    }
    bg_model_radius(radius, model);
    bg_model_add_error(powers, radius);
    arb_poly_clear(after);
    arb_poly_clear(product);
    arb_clear(entry);
    mag_clear(radius);
}

void
bg_cell_init(bg_cell *cell, const arb_poly_struct models[2], const arb_t half,
             slong prec)
{
    arb_poly_init(cell->P);
    arb_poly_init(cell->Q);
    convert_to_powers(cell->P, models, prec);
    convert_to_powers(cell->Q, models + 1, prec);
    cell->half = half;
    cell->prec = prec;
}

void
bg_cell_clear(bg_cell *cell)
{
    arb_poly_clear(cell->P);
    arb_poly_clear(cell->Q);
}

void
bg_cell_rate(mag_t rate, const arb_poly_t P, const arb_poly_t Q)
{
    mag_t root;

    mag_init(root);
    bg_model_norm(root, Q);
    mag_sqrt(root, root);
    bg_model_norm(rate, P);
    mag_add(rate, rate, root);
    mag_clear(root);
}

/* The source in t is half^2 g, and dx = half dt. */
void
bg_cell_set_gains(bg_link *link, const bg_cell *cell, int i,
                  const mag_t by_peak, const mag_t by_mass)
{
    mag_t half, scale;

    mag_init(half);
    mag_init(scale);
    arb_get_mag(half, cell->half);
    mag_mul(scale, half, cell->inverse_lead);
    mag_mul(link->gain[BG_MASS][i], by_mass, scale);
    mag_mul(scale, scale, half);
    mag_mul(link->gain[BG_PEAK][i], by_peak, scale);
    mag_clear(half);
    mag_clear(scale);
}
