/* A solution's life cycle and properties. */

#include "solve/solution.h"

#include "base/table.h"
#include "base/text.h"

bg_solution *
bg_solution_new(const bg_context *context, const bg_problem *problem)
{
    bg_solution *solution = flint_calloc(1, sizeof *solution);

    solution->problem = bg_problem_copy(problem);
    solution->digits = context->options.digits;
    solution->certainty = BG_ESTIMATED;
    solution->has_coefficients =
        context->options.coefficients || context->options.rational;
    solution->properties = bg_table_new(0, 0, NULL);
    mag_init(solution->error[0]);
    mag_init(solution->error[1]);
    fmpq_poly_init(solution->legendre);
    if (!problem->linear)
        bg_solution_annotate(solution, "note",
                             bg_text_copy("the problem is nonlinear: this is "
                                          "one solution of possibly several"));
    return solution;
}

void
bg_solution_drop_views(bg_solution *solution)
{
    for (slong i = 0; i < solution->view_count; i++)
    {
        arb_clear(solution->views[i].centre);
        arb_clear(solution->views[i].half);
        arb_poly_clear(solution->views[i].slope);
    }
    flint_free(solution->views);
    solution->views = NULL;
    solution->view_count = 0;
}

void
bg_solution_free(bg_solution *solution)
{
    if (solution == NULL)
        return;
    bg_solution_drop_views(solution);
    bg_piecewise_clear(&solution->function);
    mag_clear(solution->error[0]);
    mag_clear(solution->error[1]);
    fmpq_poly_clear(solution->legendre);
    bg_table_free(solution->properties);
    bg_problem_free(solution->problem);
    flint_free(solution);
}

void
bg_solution_annotate(bg_solution *solution, const char *key, char *text)
{
    bg_table_set_property(solution->properties, key, text);
}

long
bg_solution_pieces(const bg_solution *solution)
{
    return solution->function.count;
}

long
bg_solution_degree(const bg_solution *solution)
{
    return solution->degree;
}

const char *
bg_solution_property(const bg_solution *solution, const char *key)
{
    return bg_table_property(solution->properties, key);
}

const char *
bg_certainty_name(bg_certainty certainty)
{
    return certainty == BG_EXACT    ? "exact"
           : certainty == BG_PROVEN ? "proven"
                                    : "estimated";
}
