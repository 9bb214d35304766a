/* Expressions for tests, as the part of an equation beside u''. */

#ifndef BG_TESTS_INTEGRAND_H
#define BG_TESTS_INTEGRAND_H

#include "series.h"

#include "base/text.h"
#include "problem/problem.h"

typedef struct
{
    const char *expression, *left, *right;
} typed_function;

/* The expression is the `rest` of each segment. */
static inline bg_problem *
problem_with(typed_function function, const bg_bindings *bindings)
{
    char *text =
        bg_text_format("u''(x) + (%s) = 0; u(%s) = 0; u(%s) = 0",
                       function.expression, function.left, function.right);
    bg_context *context = bg_context_new();
    bg_problem *problem;

    if (bg_problem_parse(context, &problem, text, strlen(text), bindings) !=
        BG_OK)
        fail_msg("%s: %s", text, bg_context_message(context));
    bg_context_free(context);
    flint_free(text);
    return problem;
}

#endif
