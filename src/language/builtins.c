#include "language/builtins.h"

static const bg_builtin functions[] = {
    {"exp", BG_BUILTIN_DIRECT, BG_OP_EXP},
    {"log", BG_BUILTIN_DIRECT, BG_OP_LOG},
    {"ln", BG_BUILTIN_DIRECT, BG_OP_LOG},
    {"log10", BG_BUILTIN_LOG10, BG_OP_LOG},
    {"sqrt", BG_BUILTIN_DIRECT, BG_OP_SQRT},
    {"cbrt", BG_BUILTIN_DIRECT, BG_OP_CBRT},
    {"sin", BG_BUILTIN_DIRECT, BG_OP_SIN},
    {"cos", BG_BUILTIN_DIRECT, BG_OP_COS},
    {"tan", BG_BUILTIN_DIRECT, BG_OP_TAN},
    {"csc", BG_BUILTIN_RECIPROCAL, BG_OP_SIN},
    {"sec", BG_BUILTIN_RECIPROCAL, BG_OP_COS},
    {"cot", BG_BUILTIN_COTANGENT, BG_OP_SIN},
    {"sinh", BG_BUILTIN_DIRECT, BG_OP_SINH},
    {"cosh", BG_BUILTIN_DIRECT, BG_OP_COSH},
    {"tanh", BG_BUILTIN_DIRECT, BG_OP_TANH},
    {"csch", BG_BUILTIN_RECIPROCAL, BG_OP_SINH},
    {"sech", BG_BUILTIN_RECIPROCAL, BG_OP_COSH},
    {"coth", BG_BUILTIN_RECIPROCAL, BG_OP_TANH},
    {"asin", BG_BUILTIN_DIRECT, BG_OP_ASIN},
    {"acos", BG_BUILTIN_DIRECT, BG_OP_ACOS},
    {"atan", BG_BUILTIN_DIRECT, BG_OP_ATAN},
    {"asinh", BG_BUILTIN_DIRECT, BG_OP_ASINH},
    {"acosh", BG_BUILTIN_DIRECT, BG_OP_ACOSH},
    {"atanh", BG_BUILTIN_DIRECT, BG_OP_ATANH},
    {"arcsin", BG_BUILTIN_DIRECT, BG_OP_ASIN},
    {"arccos", BG_BUILTIN_DIRECT, BG_OP_ACOS},
    {"arctan", BG_BUILTIN_DIRECT, BG_OP_ATAN},
    {"arcsinh", BG_BUILTIN_DIRECT, BG_OP_ASINH},
    {"arccosh", BG_BUILTIN_DIRECT, BG_OP_ACOSH},
    {"arctanh", BG_BUILTIN_DIRECT, BG_OP_ATANH},
    {"erf", BG_BUILTIN_DIRECT, BG_OP_ERF},
    {"erfc", BG_BUILTIN_DIRECT, BG_OP_ERFC},
    {"gamma", BG_BUILTIN_DIRECT, BG_OP_GAMMA},
    {"abs", BG_BUILTIN_DIRECT, BG_OP_ABS},
    {"sign", BG_BUILTIN_DIRECT, BG_OP_SIGN},
    {"sgn", BG_BUILTIN_DIRECT, BG_OP_SIGN},
    {"step", BG_BUILTIN_DIRECT, BG_OP_STEP},
    {"heaviside", BG_BUILTIN_DIRECT, BG_OP_STEP},
    {"heavisidetheta", BG_BUILTIN_DIRECT, BG_OP_STEP},
    {"min", BG_BUILTIN_EXTREME, BG_OP_SUB},
    {"max", BG_BUILTIN_EXTREME, BG_OP_ADD},
};

enum
{
    FUNCTION_COUNT = sizeof functions / sizeof *functions
};

static int
lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* These ignore case; strcasecmp would follow the locale. */
static size_t
common_prefix(const char *a, const char *b)
{
    size_t length = 0;

    while (a[length] != '\0' && lower(a[length]) == lower(b[length]))
        length++;
    return length;
}

static bool
same_letters(const char *a, const char *b)
{
    const size_t length = common_prefix(a, b);

    return a[length] == '\0' && b[length] == '\0';
}

bool
bg_names_are_near(const char *a, const char *b)
{
    const size_t length = common_prefix(a, b);

    a += length;
    b += length;
    if (*a == '\0' || *b == '\0')
        return strlen(a) + strlen(b) <= 1;
    return same_letters(a + 1, b) || same_letters(a, b + 1) ||
           same_letters(a + 1, b + 1) ||
           (a[0] == b[1] && a[1] == b[0] && same_letters(a + 2, b + 2));
}

bool
bg_name_is_among(const char *name, const char *words)
{
    const size_t length = strlen(name);

    for (const char *space = words; space != NULL;
         space = strchr(space + 1, ' '))
        if (strncmp(space + 1, name, length) == 0 && space[length + 1] == ' ')
            return true;
    return false;
}

const bg_builtin *
bg_builtin_function(const char *name)
{
    for (int i = 0; i < FUNCTION_COUNT; i++)
        if (same_letters(name, functions[i].name))
            return functions + i;
    return NULL;
}

const char *
bg_builtin_name(bg_op op)
{
    for (int i = 0; i < FUNCTION_COUNT; i++)
        if (functions[i].form == BG_BUILTIN_DIRECT && functions[i].op == op)
            return functions[i].name;
    return NULL;
}

const char *
bg_builtin_near(const char *name)
{
    for (int i = 0; i < FUNCTION_COUNT && strlen(name) > 2; i++)
        if (bg_names_are_near(name, functions[i].name))
            return functions[i].name;
    return NULL;
}

static bg_node
extreme(bg_graph *graph, bg_op op, bg_node a, bg_node b)
{
    const bg_node sum = bg_graph_add(graph, a, b);
    const bg_node gap =
        bg_graph_unary(graph, BG_OP_ABS, bg_graph_sub(graph, a, b));
    const bg_node twice = op == BG_OP_ADD ? bg_graph_add(graph, sum, gap)
                                          : bg_graph_sub(graph, sum, gap);

    return bg_graph_div(graph, twice, bg_graph_integer(graph, 2));
}

bg_node
bg_builtin_apply(bg_graph *graph, const bg_builtin *function,
                 const bg_node *arguments, slong count)
{
    bg_node value = arguments[0];

    if (function->form == BG_BUILTIN_EXTREME)
    {
        for (slong i = 1; i < count; i++)
            value = extreme(graph, function->op, value, arguments[i]);
        return value;
    }
    value = bg_graph_unary(graph, function->op, value);
    switch (function->form)
    {
    case BG_BUILTIN_RECIPROCAL:
        return bg_graph_div(graph, BG_ONE, value);
    case BG_BUILTIN_COTANGENT:
        return bg_graph_div(
            graph, bg_graph_unary(graph, BG_OP_COS, arguments[0]), value);
    case BG_BUILTIN_LOG10:
        return bg_graph_div(
            graph, value,
            bg_graph_unary(graph, BG_OP_LOG, bg_graph_integer(graph, 10)));
    default:
        return value;
    }
}

bg_node
bg_builtin_constant(bg_graph *graph, const char *name)
{
    if (same_letters(name, "pi"))
        return bg_graph_pi(graph);
    if (same_letters(name, "e"))
        return bg_graph_unary(graph, BG_OP_EXP, BG_ONE);
    return BG_NO_NODE;
}
