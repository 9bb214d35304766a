#include "proof/links.h"

#include "proof/cell.h"

enum
{
    MAX_HALVINGS = 200,
    MAX_LINKS = 1 << 18,
    MAX_SLOPE_BITS = 128, /* the WKB expansion is too dear beyond */
    STIFF = 8             /* series cells that one stiff cell must save */
};

slong
bg_linker_accuracy(const bg_linker *linker, const arb_t half)
{
    mag_t size;
    slong depth;

    mag_init(size);
    arb_get_mag(size, half);
    depth = bg_excess_bits(linker->half_length, size);
    mag_clear(size);
    return linker->bits + depth;
}

slong
bg_linker_precision(slong accuracy)
{
    return accuracy + accuracy / 2 + 64;
}

/* Whether the series of a cell with this rate, or `times` less, loses only a
   small part of the bits. */
static bool
is_gentle(const bg_linker *linker, const mag_t rate, slong times)
{
    return mag_get_d(rate) <=
           (double) (times * FLINT_MAX(2, linker->bits / 32));
}

static bool
try_cell(bg_linker *linker, const arb_poly_struct models[2], const arb_t half,
         const mag_t rate)
{
    const slong accuracy = bg_linker_accuracy(linker, half);
    const double terms = (double) (models[0].length + models[1].length + 8);
    const bool gentle = is_gentle(linker, rate, 1);
    bg_cell cell = {.inverse_lead = linker->inverse_lead,
                    .piece = linker->piece};
    mag_t size;
    bool linked;

    if (!gentle &&
        (linker->bits > MAX_SLOPE_BITS || is_gentle(linker, rate, STIFF)))
        return false;
    mag_init(size);
    mag_one(size);
    bg_cell_init(&cell, models, half,
                 bg_linker_precision(accuracy) + bg_excess_bits(rate, size));
    cell.accuracy = gentle ? accuracy : linker->bits / 2;
    bg_cell_rate(size, cell.P, cell.Q);
    linked = gentle ? is_gentle(linker, size, 2) &&
                          bg_cell_link_by_series(linker->chain, &cell)
                    : bg_cell_link_by_slopes(linker->chain, &cell);
    linker->budget.work -=
        bg_work((double) accuracy * (terms + 32) + terms * terms, cell.prec);
    bg_cell_clear(&cell);
    mag_clear(size);
    return linked;
}

/* Drops the entries that are below the accuracy or the model's own radius. */
static void
trim(arb_poly_t model, slong accuracy)
{
    mag_t tolerance;

    mag_init(tolerance);
    bg_model_radius(tolerance, model);
    mag_mul_2exp_si(tolerance, tolerance, -2);
    mag_add_ui_2exp_si(tolerance, tolerance, 1, -accuracy);
    bg_model_trim(model, tolerance);
    mag_clear(tolerance);
}

/* Models of P and Q on the left (side 0) or right (side 1) half of a cell. */
static void
halve_models(arb_poly_struct parts[2], const arb_poly_struct models[2],
             int side, slong accuracy)
{
    arb_t centre, half;

    arb_init(centre);
    arb_init(half);
    arb_set_d(centre, side - 0.5);
    arb_set_d(half, 0.5);
    for (int i = 0; i < 2; i++)
    {
        bg_model_restrict(parts + i, models + i, centre, half,
                          bg_linker_precision(accuracy));
        arb_poly_scalar_mul_2exp_si(parts + i, parts + i, -1 - i);
        trim(parts + i, accuracy);
    }
    arb_clear(centre);
    arb_clear(half);
}

/* Appends the links of a panel, given Chebyshev models of P and Q there.
   Returns false once the budget is spent. */
static bool
link_cells(bg_linker *linker, const arb_poly_struct models[2],
           const arb_t half, slong halvings)
{
    const double terms = (double) (models[0].length + models[1].length + 8);
    arb_poly_struct parts[2];
    arb_t quarter;
    mag_t rate;
    bool linked;

    if (halvings > MAX_HALVINGS || linker->chain->count > MAX_LINKS ||
        !bg_budget_spend(&linker->budget,
                         bg_work(terms * terms / 4, linker->bits)))
        return false;
    mag_init(rate);
    bg_cell_rate(rate, models, models + 1);
    linked = try_cell(linker, models, half, rate);
    mag_clear(rate);
    if (linked)
        return true;

    arb_poly_init(parts);
    arb_poly_init(parts + 1);
    arb_init(quarter);
    arb_mul_2exp_si(quarter, half, -1);
    linked = true;
    for (int side = 0; linked && side < 2; side++)
    {
        halve_models(parts, models, side, bg_linker_accuracy(linker, quarter));
        linked = link_cells(linker, parts, quarter, halvings + 1);
    }
    arb_poly_clear(parts);
    arb_poly_clear(parts + 1);
    arb_clear(quarter);
    return linked;
}

bool
bg_link_models(bg_linker *linker, arb_poly_struct models[2], const arb_t half)
{
    const slong accuracy = bg_linker_accuracy(linker, half);

    for (int i = 0; i < 2; i++)
    {
        for (int power = 0; power <= i; power++)
            arb_poly_scalar_mul(models + i, models + i, half,
                                bg_linker_precision(accuracy));
        trim(models + i, accuracy);
    }
    return link_cells(linker, models, half, 0);
}

/* Lemma 10, where |e'| <= slope |e(a)| + gain * residual. */
static void
set_axis_link(bg_link *link, const mag_t slope, const mag_t gain,
              const mag_t width, int end)
{
    arb_one(arb_mat_entry(link->side[end], 0, 0));
    mag_mul(arb_radref(arb_mat_entry(link->side[end], 0, 0)), slope, width);
    mag_set(arb_radref(arb_mat_entry(link->side[end], 1, 0)), slope);
    mag_mul(link->gain[BG_PEAK][0], gain, width);
    mag_set(link->gain[BG_PEAK][1], gain);
    for (int i = 0; i < 2; i++)
    {
        arb_set_si(arb_mat_entry(link->side[1 - end], i, i), -1);
        mag_inf(link->gain[BG_MASS][i]);
        mag_one(link->spread[i][BG_SPREAD_LOAD + i]);
        arb_get_mag(link->spread[i][BG_SPREAD_NODES + 2 * end],
                    arb_mat_entry(link->side[end], i, 0));
    }
}

bool
bg_link_axis(bg_linker *linker, const arb_t p, const arb_t q, const arb_t half,
             int end)
{
    mag_t gain, slope, width, change;
    bool small;

    mag_init(gain);
    mag_init(slope);
    mag_init(width);
    mag_init(change);
    arb_get_mag_lower(gain, p);
    mag_inv(gain, gain);
    mag_mul_2exp_si(gain, gain, 1);
    arb_get_mag(slope, q);
    mag_mul(slope, slope, gain);
    arb_get_mag(width, half);
    mag_mul_2exp_si(width, width, 1);
    mag_max(change, width, linker->half_length);
    mag_mul(change, change, slope);
    small =
        arb_is_negative(p) && mag_cmp_2exp_si(change, -linker->bits / 4) <= 0;
    if (small)
        set_axis_link(bg_chain_append(linker->chain, linker->piece), slope,
                      gain, width, end);
    mag_clear(gain);
    mag_clear(slope);
    mag_clear(width);
    mag_clear(change);
    return small;
}
