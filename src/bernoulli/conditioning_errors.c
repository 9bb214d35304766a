#include "bernoulli/conditioning.h"

#include "base/table.h"
#include "base/text.h"
#include "bernoulli/approximant.h"
#include "expr/eval.h"
#include "poly/model.h"

enum
{
    SPARE_DIGITS = 20,
    GUARD_BITS = 48
};

void
bg_error_study_init(bg_error_study *errors, bg_context *context,
                    const bg_problem *problem, slong float_bits)
{
    *errors = (bg_error_study){.context = context,
                               .reference = {.problem = problem},
                               .float_bits = float_bits,
                               .truth = _arb_vec_init(BG_FLOAT_POINTS)};
}

void
bg_error_study_clear(bg_error_study *errors)
{
    bg_reference_clear(&errors->reference);
    _arb_vec_clear(errors->truth, BG_FLOAT_POINTS);
    flint_free(errors->trouble);
}

/* A problem without a solution still has condition numbers. */
static bg_status
require(bg_error_study *errors, slong digits)
{
    if (errors->trouble != NULL)
        return BG_OK;

    const bg_status status =
        bg_reference_require(errors->context, &errors->reference, digits);

    if (status == BG_NO_PROOF)
        return status;
    if (status != BG_OK)
        errors->trouble = bg_text_copy(bg_context_message(errors->context));
    return bg_checkpoint(errors->context, NULL, 0);
}

/* Past this, the solution is taken for a polynomial. */
static slong
digit_limit(slong digits, slong degree)
{
    return digits + 60 + degree * (slong) FLINT_BIT_COUNT((ulong) degree);
}

bg_status
bg_study_error(char **text, arb_poly_t series, bg_error_study *errors,
               slong degree)
{
    bg_context *context = errors->context;
    const slong digits = context->options.digits;
    const slong bits = bg_bits_for_digits(digits) + 8;
    bg_status status = require(errors, digits + SPARE_DIGITS);
    arb_t distance;

    *text = NULL;
    arb_init(distance);
    while (status == BG_OK)
    {
        const bg_solution *solution = errors->reference.solution;
        const slong known = solution ? solution->digits : digits;

        status = bg_approximant_series(context, series, &errors->unproven,
                                       errors->reference.problem, degree,
                                       bg_bits_for_digits(known) + GUARD_BITS);
        if (status != BG_OK || solution == NULL)
            break;
        bg_reference_distance(distance, &errors->reference, series, bits);
        if (arb_rel_accuracy_bits(distance) >= bits - 4 ||
            errors->trouble != NULL || known >= digit_limit(digits, degree))
        {
            *text = bg_decimal_known_digits(distance, digits);
            break;
        }
        status = require(errors, known + 1);
    }
    arb_clear(distance);
    return status;
}

slong
bg_float_study_prec(const bg_error_study *errors, slong degree, bg_basis basis)
{
    /* Bernstein's entries fall as low as 4^-degree. */
    return errors->float_bits + GUARD_BITS +
           (basis == BG_BERNSTEIN ? 2 * degree : 0);
}

static void
sample_truth(bg_error_study *errors)
{
    const bg_span whole = {.segment = BG_WHOLE_INTERVAL};
    const bg_solution *solution = errors->reference.solution;
    arb_ptr centre = _arb_vec_init(3), half = centre + 1, x = centre + 2;

    bg_span_geometry(centre, half, &whole, solution->problem,
                     solution->point_prec);
    for (slong j = 0;
         j < BG_FLOAT_POINTS && errors->truth_digits < solution->digits; j++)
    {
        arb_set_d(x, 2.0 * (double) j / (BG_FLOAT_POINTS - 1) - 1);
        arb_mul(x, x, half, solution->point_prec);
        arb_add(x, x, centre, solution->point_prec);
        (void) bg_solution_enclose(errors->truth + j, NULL, solution, x,
                                   BG_WHOLE_INTERVAL);
    }
    errors->truth_digits = solution->digits;
    _arb_vec_clear(centre, 3);
}

/* A nonlinear Dirichlet condition has the value that the approximant found. */
static void
sample_lift(arb_ptr sums, const bg_weak_form *form, const arb_poly_t series,
            const arb_mat_t hierarchy, slong prec)
{
    arb_t value;

    arb_init(value);
    for (int side = 0; side < 2; side++)
    {
        const bg_node node = bg_lift_value(form, side);

        arb_set_si(value, form->ends[side].dirichlet == side ? 1 : -1);
        if (node == BG_NO_NODE)
            bg_model_eval(value, series, value, prec);
        else
            bg_eval_constant(value, &form->problem->graph, node, prec);
        for (slong j = 0; j < BG_FLOAT_POINTS; j++)
            arb_addmul(sums + j, value, arb_mat_entry(hierarchy, side, j),
                       prec);
    }
    arb_clear(value);
}

static bool
run_in_floats(arb_ptr sums, const bg_error_study *errors,
              const bg_study_case *study, const bg_galerkin_system *system,
              const arb_poly_t series)
{
    const bg_space space = study->space;
    const slong size = bg_space_size(space);
    const slong prec = bg_float_study_prec(errors, space.degree, study->basis);
    arb_mat_t change, augmented, hierarchy, functions;

    arb_mat_init(change, size, size);
    arb_mat_init(augmented, size, size + 1);
    arb_mat_init(hierarchy, space.degree + 1, BG_FLOAT_POINTS);
    arb_mat_init(functions, size, BG_FLOAT_POINTS);
    bg_hierarchy_values(hierarchy, prec);
    sample_lift(sums, &system->form, series, hierarchy, prec);
    for (slong i = 0; i < size; i++)
        _arb_vec_swap(
            arb_mat_entry(functions, i, 0),
            arb_mat_entry(hierarchy, bg_space_index(space, BG_LEGENDRE, i), 0),
            BG_FLOAT_POINTS);
    if (study->basis != BG_LEGENDRE)
    {
        bg_leading_block(change, study->forward, prec);
        arb_mat_mul(functions, change, functions, prec);
    }
    bg_galerkin_system_balls(
        augmented, system, study->basis != BG_LEGENDRE ? change : NULL, prec);

    const bool regular =
        bg_float_solve(sums, augmented, functions, errors->float_bits);

    arb_mat_clear(change);
    arb_mat_clear(augmented);
    arb_mat_clear(hierarchy);
    arb_mat_clear(functions);
    return regular;
}

bg_status
bg_study_float_error(bg_error_study *errors, const bg_study_case *study,
                     const bg_galerkin_system *system, const arb_poly_t series)
{
    const slong digits = errors->context->options.digits;
    const slong prec = bg_bits_for_digits(digits) + GUARD_BITS;

    if (errors->reference.solution == NULL)
        return BG_OK;

    arb_ptr sums = _arb_vec_init(BG_FLOAT_POINTS);

    if (run_in_floats(sums, errors, study, system, series))
    {
        sample_truth(errors);
        _arb_vec_sub(sums, sums, errors->truth, BG_FLOAT_POINTS, prec);
        for (slong j = 0; j < BG_FLOAT_POINTS; j++)
        {
            arb_abs(sums + j, sums + j);
            arb_max(sums, sums, sums + j, prec);
        }
        bg_table_set_cell(study->table, study->row, BG_COLUMN_FLOAT_ERROR,
                          bg_decimal_known_digits(sums, digits));
    }
    else
        bg_table_set_cell(study->table, study->row, BG_COLUMN_NOTE,
                          bg_text_copy("a pivot is zero in floating point"));
    _arb_vec_clear(sums, BG_FLOAT_POINTS);
    return bg_checkpoint(errors->context, NULL, 0);
}
