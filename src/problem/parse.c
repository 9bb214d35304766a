/* Text to a problem: reading it, then cutting it into segments. */

#include "base/decoder.h"
#include "problem/problem.h"

static void
adopt_statements(bg_problem *problem)
{
    const bg_stated *stated = &problem->stated;

    problem->unknown_name = stated->unknown_name;
    problem->variable_name = stated->variable_name;
    problem->left = stated->left;
    problem->right = stated->right;
    memcpy(problem->conditions, stated->conditions, sizeof stated->conditions);
    problem->exact = stated->exact;
    problem->guess = stated->guess;
    if (stated->equal_by_numbers)
        problem->unproven =
            "an end is written in two ways that are equal only "
            "as far as numbers can tell";
}

bg_status
bg_problem_parse(bg_context *context, bg_problem **problem, const char *text,
                 size_t length, const bg_bindings *bindings)
{
    *problem = NULL;
    if (text == NULL && length > 0)
        return bg_fail(context, BG_BAD_INPUT, "the problem's text is NULL");
    if (length > BG_MAX_TEXT_BYTES)
        return bg_fail(context, BG_BAD_INPUT,
                       "the problem is past the size limit of %ld bytes",
                       BG_MAX_TEXT_BYTES);

    bg_problem *result = flint_calloc(1, sizeof *result);

    bg_graph_init(&result->graph);
    result->text = bg_decode_text(length > 0 ? text : "", length);

    bg_status status = bg_read_problem(context, &result->stated,
                                       &result->graph, result->text, bindings);

    if (status == BG_OK)
    {
        adopt_statements(result);
        status = bg_problem_split(context, result);
    }
    if (status == BG_OK)
        *problem = result;
    else
        bg_problem_free(result);
    return status;
}

bg_status
bg_problem_parse_constants(bg_context *context, bg_node **nodes, slong *count,
                           bg_graph *graph, const bg_problem *problem,
                           const char *text, const char *what)
{
    bg_node_list list;
    const bg_status status =
        bg_read_constants(context, &list, graph, &problem->stated, text, what);

    *nodes = list.nodes;
    *count = list.count;
    return status;
}
