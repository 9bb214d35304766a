#include "bernoulli/assemble.h"

#include "bernoulli/rational_moments.h"

/* The moments of g P_i for the last three i, where g is one part's weight. */
typedef struct
{
    bg_rational_moments functional;
    fmpq *products[3]; /* indexed by i modulo 3 */
} weight;

typedef struct
{
    weight weights[BG_PART_COUNT];
    slong degree;
    slong band;   /* row i is zero beyond the columns i - band .. i + band */
    fmpq *tested; /* the moments of g H_i */
    fmpq *row;    /* indexed by the trial function */
} workspace;

bg_space
bg_form_space(const bg_weak_form *form)
{
    return (bg_space){form->degree,
                      {form->ends[0].dirichlet, form->ends[1].dirichlet}};
}

void
bg_assembly_init(bg_assembly *assembly, bg_space space)
{
    assembly->space = space;
    assembly->unproven = NULL;
    bg_rows_init(&assembly->rows, bg_space_size(space));
    mag_init(assembly->matrix_error);
    mag_init(assembly->rhs_error);
}

void
bg_assembly_clear(bg_assembly *assembly)
{
    bg_rows_clear(&assembly->rows);
    mag_clear(assembly->matrix_error);
    mag_clear(assembly->rhs_error);
}

static void
workspace_init(workspace *work, slong degree)
{
    work->degree = degree;
    work->band = 0;
    work->tested = _fmpq_vec_init(degree + 1);
    work->row = _fmpq_vec_init(degree + 1);
    for (int part = 0; part < BG_PART_COUNT; part++)
    {
        weight *g = work->weights + part;

        bg_rational_moments_init(&g->functional,
                                 (part == BG_RESIDUAL ? 1 : 2) * degree + 1);
        for (int i = 0; i < 3; i++)
            g->products[i] = _fmpq_vec_init(2 * degree + 1);
    }
}

static void
workspace_clear(workspace *work)
{
    _fmpq_vec_clear(work->tested, work->degree + 1);
    _fmpq_vec_clear(work->row, work->degree + 1);
    for (int part = 0; part < BG_PART_COUNT; part++)
    {
        bg_rational_moments_clear(&work->weights[part].functional);
        for (int i = 0; i < 3; i++)
            _fmpq_vec_clear(work->weights[part].products[i],
                            2 * work->degree + 1);
    }
}

/* Steps to g P_i by the three-term recurrence, as far as later steps need it.
   The range starts early enough to erase g P_(i-3). */
static void
advance(weight *g, slong i)
{
    const slong support = g->functional.support;
    const slong end = FLINT_MIN(i + support, g->functional.length - i);
    fmpq *product = g->products[i % 3];
    fmpq_t up, down;

    fmpq_init(up);
    fmpq_init(down);
    fmpq_set_si(up, 2 * i - 1, (ulong) i);
    fmpq_set_si(down, i - 1, (ulong) i);
    for (slong k = FLINT_MAX(0, i - support - 2); k < end; k++)
    {
        bg_moment_times_variable(product + k, g->products[(i + 2) % 3], k);
        fmpq_mul(product + k, product + k, up);
        fmpq_submul(product + k, g->products[(i + 1) % 3] + k, down);
    }
    fmpq_clear(up);
    fmpq_clear(down);
}

/* A functional's value on H_i, from those on P_i and P_(i-2), or for i < 2 on
   P_0 and P_1. */
static void
combine(fmpq_t value, slong i, const fmpq_t first, const fmpq_t second)
{
    const fmpz divisor = i < 2 ? 2 : 4 * i - 2;

    if (i == 1)
        fmpq_add(value, first, second);
    else
        fmpq_sub(value, first, second);
    fmpq_div_fmpz(value, value, &divisor);
}

static void
apply(fmpq_t value, const fmpq *moments, slong i)
{
    combine(value, i, moments + (i < 2 ? 0 : i),
            moments + (i < 2 ? 1 : i - 2));
}

/* Adds the value on H_j (for BG_BY_U) or a derivative of H_j, for each j in
   the range. `tested` is zero below it. */
static void
add_columns(fmpq *row, const fmpq *tested, bg_part part, slong from, slong to)
{
    fmpq *sums = _fmpq_vec_init(3), *term = sums + 2;

    for (slong j = from; j < to; j++)
    {
        if (part == BG_BY_U)
            apply(term, tested, j);
        else if (part == BG_BY_DU && j == 0)
            fmpq_neg(term, tested);
        else if (part == BG_BY_DU)
            fmpq_set(term, tested + j - 1);
        else if (j >= 2)
        {
            /* H_j'' = H_(j-2)'' + 2 (2j - 3) P_(j-2) */
            fmpq_mul_si(term, tested + j - 2, 4 * j - 6);
            fmpq_add(term, term, sums + j % 2);
            fmpq_set(sums + j % 2, term);
        }
        fmpq_add(row + j, row + j, term);
    }
    _fmpq_vec_clear(sums, 3);
}

/* The boundary term of the test function that is 1 at the given end. Its part
   in u is that of the paper's (8), and vanishes in (10); its part in u' stands
   for the integration by parts. */
static void
add_end(workspace *work, int side)
{
    const fmpq *by_u = work->weights[BG_BY_U].functional.ends + side;
    const fmpq *by_du = work->weights[BG_BY_DU].functional.ends + side;

    fmpq_add(work->row + side, work->row + side, by_u);
    for (slong j = 0; j <= work->degree; j++)
        if (j == 0 || (side == 0 && j % 2 == 0))
            fmpq_sub(work->row + j, work->row + j, by_du);
        else
            fmpq_add(work->row + j, work->row + j, by_du);
}

/* Twice the entries of test function H_i, in work->row[from .. to - 1]. */
static void
integrate_row(workspace *work, slong i, slong from, slong to)
{
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
    {
        const weight *g = work->weights + part;
        const fmpq *first = g->products[i < 2 ? 0 : i % 3];
        const fmpq *second = g->products[i < 2 ? 1 : (i - 2) % 3];

        if (g->functional.support == 0)
            continue;
        for (slong k = FLINT_MAX(0, from - 2); k < to; k++)
            combine(work->tested + k, i, first + k, second + k);
        add_columns(work->row, work->tested, (bg_part) part, from, to);
    }
    if (i < 2)
        add_end(work, (int) i);
}

/* A row of D and F in the paper's (8), with H_i for its Br_j. The weak form is
   linear, so D holds its derivatives and F its value at the lift, negated. A
   Dirichlet end has no row or column, as in (9). */
static void
set_row(bg_row *row, workspace *work, bg_space space, slong i)
{
    const bg_rational_moments *residual =
        &work->weights[BG_RESIDUAL].functional;
    const slong fixed = space.dirichlet[0] + space.dirichlet[1];
    const slong from = i < 2 ? 0 : FLINT_MAX(0, i - work->band);
    const slong to =
        1 + (i < 2 ? work->degree : FLINT_MIN(work->degree, i + work->band));

    integrate_row(work, i, from, to);
    for (slong j = from; j < to; j++)
        fmpq_div_2exp(work->row + j, work->row + j, 1);

    /* The space's functions come to stand from position `fixed` on. */
    if (space.dirichlet[1])
        fmpq_swap(work->row, work->row + 1);
    for (slong j = 0; j < fixed; j++)
        fmpq_zero(work->row + j);
    bg_row_take(row, work->row + fixed, FLINT_MAX(0, from - fixed),
                to - fixed);

    apply(row->rhs, residual->moments, i);
    if (i < 2)
        fmpq_add(row->rhs, row->rhs, residual->ends + i);
    fmpq_div_2exp(row->rhs, row->rhs, 1);
    fmpq_neg(row->rhs, row->rhs);
}

static bg_status
set_rows(bg_context *context, bg_assembly *assembly, workspace *work)
{
    bg_row *row = assembly->rows.of;
    bg_status status = BG_OK;

    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
    {
        weight *g = work->weights + part;

        for (slong k = 0; k < g->functional.support; k++)
            fmpq_set(g->products[0] + k, g->functional.moments + k);
        advance(g, 1);
    }
    for (slong i = 0; i <= work->degree && status == BG_OK; i++)
    {
        for (int part = BG_BY_U; i >= 2 && part < BG_PART_COUNT; part++)
            advance(work->weights + part, i);
        if (i >= 2 || !assembly->space.dirichlet[i])
            set_row(row++, work, assembly->space, i);
        status = bg_checkpoint(context, NULL, -1);
    }
    return status;
}

/* P_i P_j is a weighted mean of Legendre polynomials, and the absolute
   Legendre coefficients of H_j, H_j' and H_j'' sum to at most 1, 1 and j^2.
   Each entry is half of one such integral and one boundary term. */
static void
set_errors(bg_assembly *assembly, const workspace *work)
{
    mag_ptr error = assembly->matrix_error;

    mag_mul_ui(error, work->weights[BG_BY_DDU].functional.error,
               (ulong) work->degree);
    mag_mul_ui(error, error, (ulong) work->degree);
    mag_add(error, error, work->weights[BG_BY_DU].functional.error);
    mag_add(error, error, work->weights[BG_BY_U].functional.error);
    mag_set(assembly->rhs_error, work->weights[BG_RESIDUAL].functional.error);
    for (int part = 0; part < BG_PART_COUNT; part++)
        if (assembly->unproven == NULL)
            assembly->unproven = work->weights[part].functional.unproven;
}

/* A row's fractions grow by about three bits for each entry of the band. */
static bg_status
require_memory(bg_context *context, slong degree, slong band, slong prec)
{
    const double width = (double) FLINT_MIN(2 * band, degree);

    return bg_require_memory(
        context, (double) degree * width * (96 + width + (double) prec / 4),
        "the Galerkin system");
}

bg_status
bg_assemble(bg_context *context, bg_assembly *assembly,
            const bg_weak_form *form, const arb_poly_struct *u, slong prec)
{
    const bool broken = form->problem->segment_count > 1;
    bg_status status =
        require_memory(context, form->degree, broken ? form->degree : 1, prec);
    workspace work;

    workspace_init(&work, form->degree);
    for (int part = form->linear ? BG_RESIDUAL : BG_BY_U;
         part < BG_PART_COUNT && status == BG_OK; part++)
    {
        bg_rational_moments *functional = &work.weights[part].functional;

        status = bg_rational_moments_set(context, functional, form,
                                         (bg_part) part, u, prec);
        if (part != BG_RESIDUAL)
            work.band = FLINT_MAX(work.band, functional->support + 2);
    }
    if (status == BG_OK)
        status = require_memory(context, form->degree, work.band, prec);
    if (status == BG_OK)
        status = set_rows(context, assembly, &work);
    set_errors(assembly, &work);
    if (assembly->unproven == NULL)
        assembly->unproven = form->problem->unproven;
    workspace_clear(&work);
    return status;
}
