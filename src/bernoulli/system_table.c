/* The table of D and F. */

#include "bernoulli/system.h"

#include "base/decimal.h"
#include "base/table.h"
#include "base/text.h"
#include "bernoulli/exact.h"
#include "solve/solution.h"

char *
bg_status_text(bool exact, const char *unproven)
{
    return bg_text_copy(bg_certainty_name(exact      ? BG_EXACT
                                          : unproven ? BG_ESTIMATED
                                                     : BG_PROVEN));
}

static bg_status
tabulate_fractions(bg_context *context, bg_table *table,
                   const bg_problem *problem, bg_space space, bg_basis basis)
{
    const slong size = bg_space_size(space);
    bg_status status = bg_exact_require(context, problem);
    fmpq_mat_t augmented;

    fmpq_mat_init(augmented, size, size + 1);
    if (status == BG_OK)
        status =
            bg_system_fractions(context, augmented, problem, space, basis);
    for (slong i = 0; i < size && status == BG_OK; i++)
        for (slong j = 0; j <= size; j++)
            bg_table_set_cell(
                table, i, j,
                bg_decimal_fraction(fmpq_mat_entry(augmented, i, j)));
    bg_table_set_property(table, "status", bg_status_text(true, NULL));
    fmpq_mat_clear(augmented);
    return status;
}

static bg_status
tabulate_decimals(bg_context *context, bg_table *table,
                  const bg_problem *problem, bg_space space, bg_basis basis)
{
    const slong size = bg_space_size(space), digits = context->options.digits;
    const char *unproven;
    arb_mat_t augmented;
    bool exact;

    arb_mat_init(augmented, size, size + 1);

    bg_status status =
        bg_system_balls(context, augmented, &unproven, &exact, problem, space,
                        basis, bg_bits_for_digits(digits) + 4);

    for (slong i = 0; i < size && status == BG_OK; i++)
        for (slong j = 0; j <= size; j++)
            bg_table_set_cell(table, i, j,
                              bg_decimal_known_digits(
                                  arb_mat_entry(augmented, i, j), digits));
    if (status == BG_OK && unproven != NULL)
        bg_table_set_property(table, "reason", bg_text_copy(unproven));
    bg_table_set_property(table, "status", bg_status_text(exact, unproven));
    arb_mat_clear(augmented);
    return status;
}

bg_status
bg_system(bg_context *context, bg_table **table, const bg_problem *problem,
          long degree, bg_basis basis)
{
    bg_space space;
    bg_status status = bg_study_space(context, &space, problem, degree, basis);

    *table = NULL;
    if (status != BG_OK)
        return status;

    const slong size = bg_space_size(space);
    bg_table *result = bg_table_new(size, size + 1, NULL);

    for (slong i = 0; i < size; i++)
        bg_table_set_name(result, i, bg_space_function_name(space, basis, i));
    bg_table_set_name(result, size, bg_text_copy("rhs"));
    if (!problem->linear)
        bg_table_set_property(
            result, "note",
            bg_text_copy("the problem is nonlinear: D is the "
                         "Jacobian at the approximant, whose "
                         "coefficients solve D a = F"));
    status = (context->options.rational
                  ? tabulate_fractions
                  : tabulate_decimals)(context, result, problem, space, basis);
    if (status == BG_OK)
        *table = result;
    else
        bg_table_free(result);
    return status;
}
