/* The equation, the two conditions and the interval that they give. */

#include "language/reader.h"

#include "language/dependence.h"

typedef struct
{
    bg_node residual;
    const bg_token *place;
} relation;

typedef struct
{
    relation equation, conditions[2];
    int condition_count;
} relations;

static void
add_equation(bg_reader *reader, relations *found, relation equation)
{
    const char *unknown = bg_reader_unknown(reader);
    const bg_node expanded = bg_reader_expand(reader, equation.residual);
    const bool second_order =
        bg_graph_uses(reader->graph, expanded, BG_USES(BG_DDU));

    bool pinned = bg_graph_uses(reader->graph, expanded, BG_USES_ENDS);

    /* A constant that jumps has no derivative, but is a part of the flux. */
    for (int i = 0; i < reader->deferred_count; i++)
        pinned |= bg_graph_uses(reader->graph, reader->deferred[i].inner,
                                BG_USES_ENDS);
    if (pinned)
        bg_script_fail(
            reader->script, equation.place,
            second_order
                ? "the equation holds %s at a fixed point, but terms at ends "
                  "or interior points are not supported; for a product write "
                  "%s*(...)"
                : "this condition holds %s without a point; write %s(...)",
            unknown, unknown);
    else if (reader->doubtful_call != NULL)
        bg_reader_refuse_call(reader, reader->doubtful_call);
    else if (found->equation.place != NULL)
        bg_script_fail(
            reader->script, equation.place,
            "this is a second equation, after that on line %d, "
            "but systems are not supported; a condition needs a "
            "constant point, as in %s(0) = 1, and '%s' is the variable",
            (int) found->equation.place->line, unknown,
            bg_reader_variable(reader));
    found->equation = equation;
}

static const char *
qualifier(bg_dependence dependence)
{
    return dependence.shown ? "" : ", as far as thousands of digits can tell";
}

static bg_dependence
dependence_of(bg_reader *reader, const relation *condition, bg_node given)
{
    return bg_script_spend(reader->script, condition->place, 0)
               ? bg_condition_dependence(reader->graph, condition->residual,
                                         given)
               : (bg_dependence){BG_CONDITION_OPEN, false};
}

/* Fails for a relation that is met by every function, or by none. */
static void
check_not_void(bg_reader *reader, const relation *condition)
{
    const bg_dependence found = dependence_of(reader, condition, BG_NO_NODE);

    if (found.holds != BG_CONDITION_OPEN)
        bg_script_fail(
            reader->script, condition->place,
            "this condition is %s holds%s, and so says nothing about %s",
            found.holds == BG_CONDITION_ALWAYS ? "void: it always"
                                               : "a contradiction: it never",
            qualifier(found), bg_reader_unknown(reader));
}

/* Fails if one of two conditions settles the other. `third` is whether the
   text has too many anyway. */
static void
check_independent(bg_reader *reader, const relation *earlier,
                  const relation *later, bool third)
{
    const relation *const pair[] = {later, earlier};
    bg_dependence found = {BG_CONDITION_OPEN, false};
    int settled = 0;

    for (int i = 0; i < 2 && !found.shown; i++)
    {
        const bg_dependence next =
            dependence_of(reader, pair[i], pair[!i]->residual);

        if (next.shown || found.holds == BG_CONDITION_OPEN)
        {
            found = next;
            settled = i;
        }
    }
    if (found.holds == BG_CONDITION_OPEN)
        return;

    const bool repeats = found.holds == BG_CONDITION_ALWAYS;
    const bg_token *other = pair[!settled]->place;

    bg_script_fail(
        reader->script, pair[settled]->place,
        "this condition %s the one at line %d, column %d%s%s",
        repeats ? "only repeats" : "contradicts", (int) other->line,
        (int) other->column, qualifier(found),
        third          ? "; there are three conditions, but there must be two"
        : !found.shown ? "; if it does not, write its constants more simply"
        : repeats ? ", so there is no unique solution: with one condition "
                    "missing, solutions come as a family if at all"
                  : ", so there is no solution");
    if (!third)
        reader->script->status = found.shown ? BG_NOT_UNIQUE : BG_LIMIT;
}

static void
add_condition(bg_reader *reader, relations *found, relation next)
{
    if (found->condition_count < 2)
    {
        found->conditions[found->condition_count++] = next;
        return;
    }
    check_independent(reader, found->conditions, found->conditions + 1, true);
    for (int i = 0; i < 2; i++)
        check_independent(reader, found->conditions + i, &next, true);
    bg_script_fail(reader->script, next.place,
                   "this is a third condition, but there must be two; "
                   "eigenvalue problems are not supported");
}

static void
add_relation(bg_reader *reader, relations *found, relation next)
{
    const bg_graph *graph = reader->graph;
    const bg_node expanded = bg_reader_expand(reader, next.residual);
    const relation condition = {expanded, next.place};

    bg_reader_check_constants(reader, next.place, expanded);

    /* The text was checked for this, but not what --set makes of it. */
    if (bg_graph_uses(graph, expanded, BG_USES_PLACEHOLDER))
        bg_script_fail(
            reader->script, next.place,
            "with the values that were set, this uses a function's parameter "
            "outside that function, where it is undefined");
    if (!bg_graph_uses(graph, expanded, BG_USES_UNKNOWN))
        check_not_void(reader, &condition);
    if (bg_graph_uses(graph, expanded, BG_USES_UNKNOWN))
        add_equation(reader, found, next);
    else if (!bg_graph_uses(graph, expanded, BG_USES_ENDS))
        bg_script_fail(reader->script, next.place,
                       "this is not a definition, and as an equation or "
                       "condition it says nothing about %s",
                       bg_reader_unknown(reader));
    else if (bg_graph_uses(graph, expanded, BG_USES(BG_X)))
        bg_script_fail(reader->script, next.place,
                       "this condition depends on '%s', which is undefined "
                       "and so is the variable",
                       bg_reader_variable(reader));
    else
        add_condition(reader, found, condition);
}

/* In a = b = c, each side is set equal to one that is free of the unknown,
   if there is one: u(0) = u(1) = 0 is two conditions that link nothing. */
static void
read_statement(bg_reader *reader, relations *found,
               const bg_statement *statement)
{
    enum
    {
        MAX_SIDES = 4
    };
    bg_parser *parser = &reader->parser;
    relation sides[MAX_SIDES];
    int count = 0, common = -1;

    parser->next = statement->first;
    reader->doubtful_call = NULL;
    do
    {
        sides[count].place = parser->next;
        sides[count].residual = bg_parse_sum(parser);
        if (!bg_graph_uses(reader->graph, sides[count].residual,
                           BG_USES_VARIABLES))
            common = count;
    } while (++count < MAX_SIDES && bg_parse_accept(parser, BG_TOKEN_EQUALS));
    if (parser->next != statement->end)
        bg_parse_unexpected(parser);
    if (common < 0 || count == 2)
        common = count - 1;
    for (int i = 0; i < count && bg_script_ok(reader->script); i++)
        if (i != common)
            add_relation(
                reader, found,
                (relation){bg_graph_sub(reader->graph, sides[i].residual,
                                        sides[common].residual),
                           sides[i].place});
}

static void
check_complete(bg_reader *reader, const relations *found)
{
    const bg_token *place = found->equation.place;
    const char *unknown = bg_reader_unknown(reader);

    if (found->condition_count < 2)
    {
        bg_script_fail(
            reader->script,
            found->condition_count == 1 ? found->conditions[0].place : place,
            "two conditions are needed, such as %s(0) = 0 and %s'(1) = 1, but "
            "there is %s",
            unknown, unknown, found->condition_count == 1 ? "one" : "none");
        return;
    }

    check_independent(reader, found->conditions, found->conditions + 1, false);

    const uint32_t uses =
        reader->graph->entries[found->conditions[0].residual].uses |
        reader->graph->entries[found->conditions[1].residual].uses;

    if ((uses & BG_USES_LEFT_END) == 0 || (uses & BG_USES_RIGHT_END) == 0)
        bg_script_fail(reader->script, found->conditions[1].place,
                       "both conditions are at the same point, so they give "
                       "no interval: initial value problems are not "
                       "supported");
}

static bg_node
swap_ends(bg_graph *graph, bg_node condition)
{
    bg_node values[4];

    for (int k = 0; k < 4; k++)
        values[k] = bg_graph_variable(graph, BG_UA + (k + 2) % 4);
    return bg_graph_substitute(graph, condition, BG_UA, values, 4);
}

static void
orient(bg_reader *reader, bg_stated *stated, const relations *found)
{
    bg_graph *graph = reader->graph;
    const bool reversed =
        bg_reader_compare(reader, found->conditions[1].place,
                          reader->points[0], reader->points[1]) > 0;
    bg_node conditions[2];

    stated->equal_by_numbers = reader->equal_by_numbers;
    stated->left = reader->points[reversed];
    stated->right = reader->points[!reversed];
    for (int i = 0; i < 2; i++)
        conditions[i] = reversed
                            ? swap_ends(graph, found->conditions[i].residual)
                            : found->conditions[i].residual;

    const bool exchange =
        !bg_graph_uses(graph, conditions[0], BG_USES_LEFT_END) ||
        !bg_graph_uses(graph, conditions[1], BG_USES_RIGHT_END);

    stated->conditions[0] = conditions[exchange];
    stated->conditions[1] = conditions[!exchange];
}

void
bg_reader_relations(bg_reader *reader, bg_stated *stated)
{
    relations found = {0};

    for (slong i = 0;
         i < reader->statement_count && bg_script_ok(reader->script); i++)
        if (reader->statements[i].body == NULL)
            read_statement(reader, &found, reader->statements + i);
    if (found.equation.place == NULL)
        bg_script_fail(reader->script, reader->statements->first,
                       "there is no differential equation, such as %s'' = 1",
                       bg_reader_unknown(reader));
    if (bg_script_ok(reader->script))
        bg_reader_equation(reader, &stated->equation, found.equation.place,
                           found.equation.residual);
    check_complete(reader, &found);
    if (bg_script_ok(reader->script))
        orient(reader, stated, &found);
    stated->marked_residual = found.equation.residual;
    stated->marker_count = reader->deferred_count;
    for (int i = 0; i < reader->deferred_count; i++)
    {
        stated->markers[i] = reader->deferred[i].marker;
        stated->differentiated[i] = reader->deferred[i].inner;
    }
}
