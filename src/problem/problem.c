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
    copy->segments = copy_array(problem->segments, problem->segment_count,
                                sizeof(bg_segment));

    bg_stated *own = &copy->stated;

    copy->unknown_name = own->unknown_name = bg_text_copy(own->unknown_name);
    copy->variable_name = own->variable_name =
        bg_text_copy(own->variable_name);
    own->note = own->note != NULL ? bg_text_copy(own->note) : NULL;
    own->breaks.nodes =
        copy_array(own->breaks.nodes, own->breaks.count, sizeof(bg_node));
    own->equation.presumed.nodes =
        copy_array(own->equation.presumed.nodes, own->equation.presumed.count,
                   sizeof(bg_node));
    own->constants = copy_array(own->constants, own->constant_count,
                                sizeof(bg_named_constant));
    for (slong i = 0; i < own->constant_count; i++)
        own->constants[i].name = bg_text_copy(own->constants[i].name);
    return copy;
}

void
bg_problem_free(bg_problem *problem)
{
    if (problem == NULL)
        return;
    for (slong i = 0; i < problem->stated.constant_count; i++)
        flint_free(problem->stated.constants[i].name);
    flint_free(problem->stated.constants);
    flint_free(problem->segments);
    flint_free(problem->stated.breaks.nodes);
    flint_free(problem->stated.equation.presumed.nodes);
    flint_free(problem->stated.variable_name);
    flint_free(problem->stated.unknown_name);
    flint_free(problem->stated.note);
    flint_free(problem->text);
    bg_graph_clear(&problem->graph);
    flint_free(problem);
}

bool
bg_problem_links_ends(const bg_problem *problem)
{
    const bg_graph *graph = &problem->graph;

    for (int i = 0; i < 2; i++)
        if (bg_graph_uses(graph, problem->conditions[i], BG_USES_LEFT_END) &&
            bg_graph_uses(graph, problem->conditions[i], BG_USES_RIGHT_END))
            return true;
    return false;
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
        return problem->stated.note;
    if (strcmp(key, "linear") == 0)
        return problem->linear ? "yes" : "no";
    return NULL;
}
