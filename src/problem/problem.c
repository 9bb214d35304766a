/* The life of a problem after it is read. */

#include "problem/problem.h"

#include "base/text.h"

static void *
copy_array(const void *items, slong count, size_t size)
{
    return count == 0
               ? NULL
               : memcpy(flint_malloc(count * size), items, count * size);
}

bg_problem *
bg_problem_copy(const bg_problem *problem)
{
    bg_problem *copy = copy_array(problem, 1, sizeof *problem);

    bg_graph_init_copy(&copy->graph, &problem->graph);
    copy->text = bg_text_copy(problem->text);
    copy->unknown_name = bg_text_copy(problem->unknown_name);
    copy->variable_name = bg_text_copy(problem->variable_name);
    copy->note = problem->note != NULL ? bg_text_copy(problem->note) : NULL;
    copy->segments = copy_array(problem->segments, problem->segment_count,
                                sizeof(bg_segment));
    copy->stated.breaks = copy_array(
        problem->stated.breaks, problem->stated.break_count, sizeof(bg_node));
    copy->constants = copy_array(problem->constants, problem->constant_count,
                                 sizeof(bg_named_constant));
    for (slong i = 0; i < copy->constant_count; i++)
        copy->constants[i].name = bg_text_copy(problem->constants[i].name);
    return copy;
}

void
bg_problem_free(bg_problem *problem)
{
    if (problem == NULL)
        return;
    for (slong i = 0; i < problem->constant_count; i++)
        flint_free(problem->constants[i].name);
    flint_free(problem->constants);
    flint_free(problem->segments);
    flint_free(problem->stated.breaks);
    flint_free(problem->variable_name);
    flint_free(problem->unknown_name);
    flint_free(problem->note);
    flint_free(problem->text);
    bg_graph_clear(&problem->graph);
    flint_free(problem);
}

const char *
bg_problem_property(const bg_problem *problem, const char *key)
{
    if (problem == NULL || key == NULL)
        return NULL;
    if (strcmp(key, "text") == 0)
        return problem->text;
    if (strcmp(key, "unknown") == 0)
        return problem->unknown_name;
    if (strcmp(key, "variable") == 0)
        return problem->variable_name;
    if (strcmp(key, "note") == 0)
        return problem->note;
    if (strcmp(key, "linear") == 0)
        return problem->linear ? "yes" : "no";
    return NULL;
}
