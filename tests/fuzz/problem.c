/* A libFuzzer harness for the problem language. The input is a problem, then
   after each '@' a list of points, the name of an override and its value. */

#include "problem/problem.h"

enum
{
    PROBLEM,
    POINTS,
    NAME,
    VALUE,
    PART_COUNT
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void
require(bool condition)
{
    if (!condition)
        abort();
}

static void
require_only(const bg_problem *problem, bg_node node, uint32_t allowed)
{
    require(
        !bg_graph_uses(&problem->graph, node, BG_USES_VARIABLES & ~allowed));
}

/* What problem.h promises the solvers. */
static void
check_promises(const bg_problem *problem)
{
    const uint32_t state = BG_USES(BG_X) | BG_USES(BG_U) | BG_USES(BG_DU);
    const uint32_t ends =
        BG_USES(BG_UA) | BG_USES(BG_DUA) | BG_USES(BG_UB) | BG_USES(BG_DUB);

    require(problem->graph.failure == NULL && problem->segment_count > 0);
    for (slong i = 0; i < problem->segment_count; i++)
    {
        const bg_segment *segment = problem->segments + i;

        require_only(problem, segment->left, 0);
        require_only(problem, segment->right, 0);
        require_only(problem, segment->lead, state);
        require_only(problem, segment->rest, state);
        require_only(problem, segment->flux, state);
        require_only(problem, segment->flux_weight, state);
    }
    require_only(problem, problem->conditions[0], ends);
    require_only(problem, problem->conditions[1], ends);
    if (problem->exact != BG_NO_NODE)
        require_only(problem, problem->exact, BG_USES(BG_X));
    if (problem->guess != BG_NO_NODE)
        require_only(problem, problem->guess, BG_USES(BG_X));
}

static void
read_points(bg_context *context, const bg_problem *problem, const char *text)
{
    bg_problem *copy = bg_problem_copy(problem);
    bg_node *nodes;
    slong count;

    if (bg_problem_parse_constants(context, &nodes, &count, &copy->graph,
                                   problem, text, "points") == BG_OK)
        for (slong i = 0; i < count; i++)
            require_only(copy, nodes[i], 0);
    flint_free(nodes);
    bg_problem_free(copy);
}

static void
describe(bg_context *context, const bg_problem *problem)
{
    bg_table *parts;

    require(bg_problem_describe(context, &parts, problem) == BG_OK);
    bg_table_free(parts);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(flint_calloc(size + 1, 1), data, size);
    char *parts[PART_COUNT] = {text};
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();
    bg_problem *problem;

    for (int i = POINTS; i < PART_COUNT && parts[i - 1] != NULL; i++)
        if ((parts[i] = strchr(parts[i - 1], '@')) != NULL)
            *parts[i]++ = '\0';
    if (parts[VALUE] != NULL)
        (void) bg_bindings_set(context, bindings, parts[NAME], parts[VALUE]);
    if (bg_problem_parse(context, &problem, text,
                         parts[POINTS] != NULL ? strlen(text) : size,
                         bindings) == BG_OK)
    {
        check_promises(problem);
        describe(context, problem);
        if (parts[POINTS] != NULL)
            read_points(context, problem, parts[POINTS]);
    }
    else
        require(problem == NULL && bg_context_message(context)[0] != '\0');
    bg_problem_free(problem);
    bg_bindings_free(bindings);
    bg_context_free(context);
    flint_free(text);
    return 0;
}
