/* The verdicts on singular points, in words. */

#include "problem/singularity.h"

#include "base/decimal.h"
#include "base/text.h"

char *
bg_place_text(const bg_problem *problem, bg_node x)
{
    arb_t value;

    arb_init(value);
    bg_eval_constant(value, &problem->graph, x, 64);
    if (arb_contains_zero(value))
        arb_zero(value);

    char *number = bg_decimal_rough(value);
    char *text = bg_text_format("%s = %s", problem->variable_name, number);

    flint_free(number);
    arb_clear(value);
    return text;
}

char *
bg_singularity_explain(const bg_singularity *found, const bg_problem *problem,
                       slong segment, int side)
{
    static const char *const words[][2] = {
        [BG_END_ROUGH] = {"at the singular end ",
                          " the solution has an infinite slope, unless the "
                          "data are special"},
        [BG_END_OVERDETERMINED] = {"the singular end ",
                                   " leaves no freedom for the condition "
                                   "there, so the problem has a solution only "
                                   "for special data"},
        [BG_END_MET_BY_ALL] = {"no unique solution: at the singular end ",
                               " all solutions agree in what the condition "
                               "asks, so it selects none of them"},
        [BG_END_MET_BY_NONE] =
            {"no solution: at the singular end ",
             " no solution of the equation meets the condition"},
        [BG_END_INFINITE_SLOPE] = {"at the singular end ",
                                   " a solution that meets the condition "
                                   "would have an infinite slope"},
        [BG_END_BARRIER] = {"the equation is singular at ",
                            ", and not integrably so"},
        [BG_END_MAY_BE_VOID] = {"cannot decide whether the condition at the "
                                "singular end ",
                                " selects one solution: a family of them "
                                "seems to agree in what it asks"},
        [BG_END_UNDECIDED] = {"cannot decide how the solutions behave at the "
                              "singular point ",
                              ": the coefficients follow no power of the "
                              "distance there, or lie on the border between "
                              "two kinds of singularity"}};
    const char *const *own = words[found->verdict];

    if (own[0] == NULL)
        return NULL;

    char *place =
        bg_place_text(problem, side ? problem->segments[segment].right
                                    : problem->segments[segment].left);
    char *text = bg_text_format("%s%s%s", own[0], place, own[1]);

    flint_free(place);
    return text;
}
