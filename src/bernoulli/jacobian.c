#include "bernoulli/jacobian.h"

#include "base/limits.h"
#include "bernoulli/hierarchy.h"
#include "bernoulli/products.h"

enum
{
    GUARD_BITS = 16
};

/* One partial derivative of the weak form, with derivatives taken in t. */
typedef struct
{
    bg_weak_values values; /* moments.tail bounds the error of every moment */
    bg_products products;
} weight;

typedef struct
{
    const bg_weak_form *form;
    weight weights[BG_PART_COUNT];
    arb_ptr tested; /* the moments of g times a test function */
    slong band, prec;
    mag_t row_error; /* in the 2-norm, from the moments */
} workspace;

void
bg_jacobian_init(bg_jacobian *jacobian, slong degree)
{
    bg_profile_init(&jacobian->matrix, degree + 1);
    jacobian->shifts = flint_calloc((size_t) degree + 1, sizeof(slong));
    jacobian->unproven = NULL;
    mag_init(jacobian->error);
}

void
bg_jacobian_clear(bg_jacobian *jacobian)
{
    bg_profile_clear(&jacobian->matrix);
    flint_free(jacobian->shifts);
    mag_clear(jacobian->error);
}

static void
scale_values(bg_weak_values *values, const arb_t factor, slong prec)
{
    mag_t size;

    mag_init(size);
    arb_get_mag(size, factor);
    mag_mul(values->moments.tail, values->moments.tail, size);
    arb_poly_scalar_mul(values->moments.head, values->moments.head, factor,
                        prec);
    _arb_vec_scalar_mul(values->ends, values->ends, 2, factor, prec);
    mag_clear(size);
}

/* Leaves exact moments, as few as `bits` allows, and their error in `tail`. */
static void
shorten(bg_moments *moments, slong bits)
{
    arb_poly_struct *head = moments->head;
    mag_t size;

    mag_init(size);
    for (slong k = 0; k < head->length; k++)
    {
        arb_get_mag(size, head->coeffs + k);
        mag_mul_2exp_si(size, size, -bits);
        mag_max(size, size, arb_radref(head->coeffs + k));
        mag_max(moments->tail, moments->tail, size);
    }
    for (slong k = 0; k < head->length; k++)
    {
        mag_zero(arb_radref(head->coeffs + k));
        if (arf_cmpabs_mag(arb_midref(head->coeffs + k), moments->tail) <= 0)
            arb_zero(head->coeffs + k);
    }
    _arb_poly_normalise(head);
    mag_mul_2exp_si(moments->tail, moments->tail, 1);
    mag_clear(size);
}

static bg_status
integrate_weights(bg_context *context, workspace *work,
                  bg_known_functions known, slong bits)
{
    bg_status status = BG_OK;
    arb_t inverse_length;

    arb_init(inverse_length);
    bg_interval_length(inverse_length, work->form->problem, work->prec);
    arb_inv(inverse_length, inverse_length, work->prec);
    for (int part = BG_BY_U; part < BG_PART_COUNT && status == BG_OK; part++)
    {
        bg_weak_values *values = &work->weights[part].values;

        status = bg_weak_form_eval(context, values, work->form, (bg_part) part,
                                   known, NULL, bits);
        for (int order = BG_BY_U; order < part; order++)
            scale_values(values, inverse_length, work->prec);
        shorten(&values->moments, bits);
        work->band = FLINT_MAX(work->band, values->moments.head->length + 3);
    }
    arb_clear(inverse_length);
    return status;
}

/* The absolute Legendre coefficients of a test function sum to at most 2, and
   those of H_j, H_j' and H_j'' to at most 1, 1 and j^2. */
static void
set_row_error(workspace *work)
{
    const ulong n = (ulong) work->form->degree;
    mag_ptr error = work->row_error;

    mag_mul_ui(error, work->weights[BG_BY_DDU].values.moments.tail, n);
    mag_mul_ui(error, error, n);
    mag_add(error, error, work->weights[BG_BY_DU].values.moments.tail);
    mag_add(error, error, work->weights[BG_BY_U].values.moments.tail);
    mag_mul_ui(error, error, n_sqrt(n) + 1);
    mag_mul_2exp_si(error, error, 1 + bg_hierarchy_shift((slong) n));
}

/* Test function i is P_first + sign P_second, halved if i < 2. */
typedef struct
{
    slong first, second;
    int sign;
} test_function;

static test_function
test_function_of(slong i)
{
    return i < 2 ? (test_function){0, 1, i == 0 ? -1 : 1}
                 : (test_function){i, i - 2, -1};
}

/* Adds the values of the functional `tested` on H_j, or on the derivative that
   the part stands for. The functional is zero below the row's columns. */
static void
add_columns(bg_profile_row *row, arb_srcptr tested, bg_part part, slong prec)
{
    arb_ptr sums = _arb_vec_init(3), term = sums + 2;

    for (slong j = row->first; j < row->first + row->length; j++)
    {
        const test_function trial = test_function_of(j);

        if (part == BG_BY_U)
        {
            arb_mul_si(term, tested + trial.second, trial.sign, prec);
            arb_add(term, term, tested + trial.first, prec);
            arb_div_si(term, term, j < 2 ? 2 : 4 * j - 2, prec);
        }
        else if (part == BG_BY_DU)
            arb_mul_si(term, tested + FLINT_MAX(j - 1, 0), j ? 1 : -1, prec);
        else if (j >= 2)
        {
            arb_addmul_si(sums + j % 2, tested + j - 2, 4 * j - 6, prec);
            arb_set(term, sums + j % 2);
        }
        arb_add(row->entries + j - row->first, row->entries + j - row->first,
                term, prec);
    }
    _arb_vec_clear(sums, 3);
}

static void
add_integrals(bg_profile_row *row, const workspace *work, slong i)
{
    const test_function test = test_function_of(i);

    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
    {
        const bg_products *products = &work->weights[part].products;

        if (products->width == 0)
            continue;
        for (slong k = FLINT_MAX(row->first - 2, 0);
             k < row->first + row->length; k++)
        {
            arb_ptr moment = work->tested + k;

            arb_zero(moment);
            bg_products_add(moment, products, test.first, k, 1, work->prec);
            bg_products_add(moment, products, test.second, k, test.sign,
                            work->prec);
            arb_mul_2exp_si(moment, moment, -(i < 2));
        }
        add_columns(row, work->tested, (bg_part) part, work->prec);
    }
}

static void
add_end(bg_profile_row *row, const workspace *work, slong side)
{
    arb_add(row->entries + side, row->entries + side,
            work->weights[BG_BY_U].values.ends + side, work->prec);
    for (slong j = 0; j < row->length; j++)
        arb_addmul_si(
            row->entries + j, work->weights[BG_BY_DU].values.ends + side,
            j == 0 || (side == 0 && j % 2 == 0) ? -1 : 1, work->prec);
}

static slong
row_of(slong i, slong degree)
{
    return i < 2 ? degree - 1 + i : i - 2;
}

/* Adds the square of the row's error to that of the Jacobian. */
static void
set_row(bg_jacobian *jacobian, const workspace *work, slong i)
{
    const slong degree = work->form->degree, index = row_of(i, degree);
    const bool dirichlet = i < 2 && work->form->ends[i].dirichlet;
    const slong first = FLINT_MAX(0, i - work->band);
    const slong last = i < 2 ? degree : FLINT_MIN(degree, i + work->band);
    bg_profile_row *row = jacobian->matrix.rows + index;
    mag_t norm, error;

    mag_init(norm);
    mag_init(error);
    bg_profile_reset_row(row, first, dirichlet ? 2 : last - first + 1);
    if (!dirichlet)
        add_integrals(row, work, i);
    if (i < 2)
        add_end(row, work, i);
    for (slong k = 0; k < row->length; k++)
        arb_mul_2exp_si(row->entries + k, row->entries + k,
                        bg_hierarchy_shift(first + k));
    bg_vector_norms(norm, error, row->entries, row->length);
    if (!dirichlet)
        mag_add(error, error, work->row_error);

    const slong shift = mag_is_special(norm) ? 0 : -MAG_EXP(norm);

    jacobian->shifts[index] = shift;
    for (slong k = 0; k < row->length; k++)
    {
        mag_zero(arb_radref(row->entries + k));
        arb_mul_2exp_si(row->entries + k, row->entries + k, shift);
    }
    mag_mul_2exp_si(error, error, shift);
    mag_addmul(jacobian->error, error, error);
    mag_clear(norm);
    mag_clear(error);
}

static bg_status
set_rows(bg_context *context, bg_jacobian *jacobian, workspace *work)
{
    const slong degree = work->form->degree;
    const double width = (double) FLINT_MIN(2 * work->band, degree);
    const double entry = 48 + (work->prec > 64 ? (double) work->prec / 4 : 0);
    bg_status status = bg_require_memory(
        context, 5 * (double) degree * width * entry, "the Galerkin system");

    if (status != BG_OK)
        return status;
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
        bg_products_init(&work->weights[part].products,
                         work->weights[part].values.moments.head, degree,
                         context, work->prec);
    set_row_error(work);
    mag_zero(jacobian->error);
    for (slong i = 0; i <= degree && status == BG_OK; i++)
    {
        set_row(jacobian, work, i);
        status = bg_checkpoint(context, NULL, 0);
    }
    mag_sqrt(jacobian->error, jacobian->error);
    return status;
}

bg_status
bg_jacobian_set(bg_context *context, bg_jacobian *jacobian,
                const bg_weak_form *form, bg_known_functions known, slong bits)
{
    workspace work = {.form = form,
                      .tested = _arb_vec_init(form->degree + 1),
                      .prec = bits + GUARD_BITS};

    mag_init(work.row_error);
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
        bg_weak_values_init(&work.weights[part].values);

    bg_status status = integrate_weights(context, &work, known, bits);

    if (status == BG_OK)
        status = set_rows(context, jacobian, &work);
    jacobian->unproven = NULL;
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
    {
        if (jacobian->unproven == NULL)
            jacobian->unproven = work.weights[part].values.moments.unproven;
        bg_weak_values_clear(&work.weights[part].values);
        bg_products_clear(&work.weights[part].products);
    }
    _arb_vec_clear(work.tested, form->degree + 1);
    mag_clear(work.row_error);
    return status;
}

/* The paper's (7) for test function i, as its left side less its right: two
   Legendre moments of R make the integral of R v, and the function of an end
   adds E there. A Dirichlet end has its condition instead. */
static void
set_equation(arb_t value, const bg_weak_values *values,
             const bg_weak_form *form, slong i, slong prec)
{
    const test_function test = test_function_of(i);
    arb_t second;

    if (i < 2 && form->ends[i].dirichlet)
    {
        arb_set(value, values->ends + i);
        return;
    }
    arb_init(second);
    bg_moments_get(value, &values->moments, test.first);
    bg_moments_get(second, &values->moments, test.second);
    arb_addmul_si(value, second, test.sign, prec);
    arb_mul_2exp_si(value, value, -(i < 2));
    if (i < 2)
        arb_add(value, value, values->ends + i, prec);
    arb_clear(second);
}

bg_status
bg_jacobian_residual(bg_context *context, arb_ptr residual,
                     const char **unproven, const bg_jacobian *jacobian,
                     const bg_weak_form *form, bg_known_functions known,
                     const mag_t tolerance, slong prec)
{
    slong largest = -BG_MAX_EXPONENT;
    bg_weak_values values;
    mag_t unscaled;

    for (slong i = 0; i <= form->degree; i++)
        if (i >= 2 || !form->ends[i].dirichlet)
            largest =
                FLINT_MAX(largest, jacobian->shifts[row_of(i, form->degree)]);
    mag_init(unscaled);
    mag_mul_2exp_si(unscaled, tolerance, -largest);
    bg_weak_values_init(&values);

    const bg_status status = bg_weak_form_eval(
        context, &values, form, BG_RESIDUAL, known, unscaled, prec);

    for (slong i = 0; i <= form->degree && status == BG_OK; i++)
    {
        const slong index = row_of(i, form->degree);

        set_equation(residual + index, &values, form, i, prec);
        arb_mul_2exp_si(residual + index, residual + index,
                        jacobian->shifts[index]);
    }
    *unproven = values.moments.unproven;
    bg_weak_values_clear(&values);
    mag_clear(unscaled);
    return status;
}
