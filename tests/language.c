/* What problem texts mean. Expected values are the same formulas in C. */

#include "support/language.h"

#include "base/text.h"

#include <locale.h>

typedef struct
{
    const char *text;
    double value;
} example;

static void
assert_right_sides(const example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        char *text = bg_text_format("u'' = %s" ENDS, examples[i].text);

        assert_residual(read_text(text), DDU - examples[i].value);
        flint_free(text);
    }
}

static void
operators_and_spellings(void **state)
{
    const example examples[] = {
        {".5 + 4. + 50e-3 + 1d-3 + 1.5E+1 + 2D0", 21.551},
        {"10^-9*1e9", 1},
        {"-x^2", -X * X},
        {"2^3^2", 512},
        {"2^-x^2", pow(2, -X * X)},
        {"u'^2", DU * DU},
        {"1 - 2 - 3 + 8/4/2", -3},
        {"2*-x + --x - +1", -X - 1},
        {"x**2 + x.^3 + x.*u + 1./x + 4.*x",
         X * X + pow(X, 3) + X * U + 1 / X + 4 * X},
        {"2x + 2 cos(x) + x(1-x)", 2 * X + 2 * cos(X) + X * (1 - X)},
        {"x(1-x)^2", X * pow(1 - X, 2)},
        {"sin(x)^2 (1+x)(2+x)", pow(sin(X), 2) * (1 + X) * (2 + X)},
        {"2x^2u", 2 * X * X * U},
        {"1/2 x + 1/(2x) + 1/2*x", X + 1 / (2 * X)},
        {"2e + 2e-x + 2exp(x)", 4 * M_E - X + 2 * exp(X)},
        {"e^x + E^(2x) + e^{-x}", exp(X) + exp(2 * X) + exp(-X)},
        {"u(1 - u) + u'(1 + u)^2", U * (1 - U) + DU * pow(1 + U, 2)},
        {"u(x) + u'[x] + Sin[Pi x]", U + DU + sin(M_PI * X)},
        {"2πx − 3×u′·x² + u’⁻¹ ÷ 2", 2 * M_PI * X - 3 * DU * X * X + 0.5 / DU},
        {"√(1 + x¹²) – 1e−2", sqrt(1 + pow(X, 12)) - 0.01},
        {"ε µ₁; ϵ = 2; μ₁ = 3", 6},
        {"1\u00A0+\u202Fx\t+\u200B1", 2 + X},
        {"1 # u'' = 2; (\n", 1},
    };

    (void) state;
    assert_right_sides(examples, COUNT(examples));
}

static void
functions(void **state)
{
    const example examples[] = {
        {"exp(x)", exp(X)},
        {"log(u) + 2 ln(u)", 3 * log(U)},
        {"log10(u)", log10(U)},
        {"sqrt(x)", sqrt(X)},
        {"cbrt(-u)", cbrt(-U)},
        {"sin(x)", sin(X)},
        {"cos(x)", cos(X)},
        {"tan(x)", tan(X)},
        {"csc(u)", 1 / sin(U)},
        {"sec(x)", 1 / cos(X)},
        {"cot(u)", 1 / tan(U)},
        {"sinh(x)", sinh(X)},
        {"cosh(x)", cosh(X)},
        {"tanh(x)", tanh(X)},
        {"csch(u)", 1 / sinh(U)},
        {"sech(x)", 1 / cosh(X)},
        {"coth(u)", 1 / tanh(U)},
        {"asin(x) + ArcSin[x]", 2 * asin(X)},
        {"acos(x) + arccos(x)", 2 * acos(X)},
        {"atan(x) + ARCTAN(x)", 2 * atan(X)},
        {"asinh(x) + arcsinh(x)", 2 * asinh(X)},
        {"acosh(2 + x) + arccosh(2 + x)", 2 * acosh(2 + X)},
        {"atanh(x) + arctanh(x)", 2 * atanh(X)},
        {"erf(x)", erf(X)},
        {"erfc(x)", erfc(X)},
        {"gamma(u)", tgamma(U)},
        {"abs(x - 1/2)", 0.125},
        {"sign(x - 1/2) + sgn(x - 1/2)", -2},
        {"step(x - 1/4) + heaviside(x - 1/2)", 1},
        {"min(x, 1/4)", 0.25},
        {"max(x, 1/4, 1/8)", X},
    };

    (void) state;
    assert_right_sides(examples, COUNT(examples));
}

static void
definitions(void **state)
{
    const example examples[] = {
        {"a; a = 2b; b = 3 + x", 6 + 2 * X},
        {"E + e + beta + gamma; E = 1; e = 2; beta = 3; gamma = 4", 10},
        {"e^x; e = 2", pow(2, X)},
        {"a(1 + x); a = 2", 2 + 2 * X},
        {"a; a := 2, b = 3", 2},
        {"p(1 - x) + p + p(2) + p(u); p(x) = x^2",
         pow(1 - X, 2) + X * X + 4 + U * U},
        {"p(2); p(x) = 1 + w; w = x^2", 5},
        {"w(x) + w(2) + w(1 + u) + w (1 - x); w = x^2",
         4 + X * X * (3 + U - X)},
        {"k(u) + k + k(2); k(u) = 1 + u^2", 7 + 2 * U * U},
        {"f(x, u) + f(u, 2) + f; f(x, u) = x - u^2", 2 * (X - U * U) + U - 4},
        {"g(g(x)); g(s) = s^2 + x", pow(X * X + X, 2) + X},
        {"f(3); f(a) = a^2 + b; a = 5; b = a", 14},
        {"sin(x); sin(s) = 2s", 2 * X},
        {"f(u); f(u) = u u'", U * DU},
        {"gamma(x); gamma(x) = x + u", X + U},
        {"1; unused(a, b) = 1/(a - b)", 1},
    };

    (void) state;
    assert_right_sides(examples, COUNT(examples));
}

static void
parameters_reach_definitions(void **state)
{
    const example examples[] = {
        {"f(2) + f'(u) + f(u)'; f(u) = w; w = u^2", 4 + 2 * U * (1 + DU)},
        {"f(x) + f''(3); f(u) = 1 + v; v = u w; w = u^2", 19 + pow(X, 3)},
        {"f(2) + f'(x); f(u) = g(3); g(s) = s u", 9},
        {"f(2); f(u) = k + k'; k(u) = u^3", 20},
        {"f(u, x); f(x, u) = w; w = x - u^2", U - X * X},
        {"f(2, u); f(x, a) = a (w' + p' + (x^2)'); w = x^3; p(x) = x^2",
         20 * U},
        {"f(2, x); f(x, s) = s + g(s); g(t) = t x", 3 * X},
        {"f(x) + f'(u) + f(3); f(s) = g; g = s^2", X * X + 2 * U + 9},
        {"m(x); m(s) = s h; h = f(s + 1); f(s) = g; g = s^2",
         X * pow(1 + X, 2)},
        {"f(x, 2); f(s, v) = h(v, s); h(s, v) = g; g = s - v^2", 2 - X * X},
        {"f'(x); f(s) = g'(2); g(t) = s t^2", 4},
        {"f(x); f(s) = p'(3); p(x) = s x^2", 6 * X},
        {"k(3) + k'(t) + k(t) + g; k(t) = g^2; g = 1 + t; t = u/2",
         16 + 3 * (1 + U / 2) + pow(1 + U / 2, 2)},
        {"k(3); k(t) = g; g = 1 + t; t = eps x; eps = 0", 4},
        {"k(t); k(t) = g; g = t'; t = x u", U + X * DU},
        {"f(3); f(a) = a + w; w = a x; a = 5", 3 + 5 * X},
        {"f(a); f(a) = w; w = a x; a = 5", 5 * X},
        {"f(3); f(p) = p + w; w = p(2x); p(x) = x^2", 3 + 4 * X * X},
        {"k'(x); k(a) = a^2; a = 7", 2 * X},
        {"f(2, u) + f(3, x); f(a, s) = a (x u)' + s",
         5 * (U + X * DU) + U + X},
        {"f(2, u); f(a, u) = a u'", 2 * DU},
        {"f(2, x); f(a, s) = a u(s) + w(a); w = x^3", 2 * U + 8},
    };

    (void) state;
    assert_right_sides(examples, COUNT(examples));
}

static void
derivatives(void **state)
{
    const example examples[] = {
        {"(x^3)'' + sin(2x)'", 6 * X + 2 * cos(2 * X)},
        {"(u^2)' + (x u)'^2", 2 * U * DU + pow(U + X * DU, 2)},
        {"p' + p''(x) + p'(2x) + p(2x)'; p(x) = x^3", 39 * X * X + 6 * X},
        {"k'(u) + k(u)' + k''(2); k(u) = u^3", 3 * U * U * (1 + DU) + 12},
        {"g'(x) + g'(u); g(s) = s^2 x", 2 * X * X + 2 * U * X},
        {"h'(u); h(s) = g'(s^2); g(s) = s^3", 12 * pow(U, 3)},
        {"h(u); h(s) = s w' + s u'; w = x^2", U * (2 * X + DU)},
        {"w' + w'(1) + c'; w = x^2; c = 3", 2 * X + 2},
        {"(x u')'/2", (DU + X * DDU) / 2},
        {"(k(u) u')'; k(u) = u^2", 2 * U * DU * DU + U * U * DDU},
        {"q'; q = -2u'", -2 * DDU},
        {"F'(x); F(x) = 3 x u'(x)", 3 * DU + 3 * X * DDU},
    };

    (void) state;
    assert_right_sides(examples, COUNT(examples));
}

static void
equations_and_their_names(void **state)
{
    const struct
    {
        const char *text, *unknown, *variable;
        double residual;
    } examples[] = {
        {"y''(x) == x; y(0) == 0; y(1) == 0", "y", "x", DDU - X},
        {"y''[t] == y[t], y[0] == 0, y[1] == 0", "y", "t", DDU - U},
        {"T\" = r; T(0) = T(1) = 0", "T", "r", DDU - X},
        {"θ″ = ξ; θ(0) = θ(1) = 0", "θ", "ξ", DDU - X},
        {"E'' = E; E(0) = E(1) = 0", "E", "x", DDU - U},
        {"x'' = x; x(0) = x(1) = 0", "x", "t", DDU - U},
        {"(r T)'' = 0; T(1/4) = T(1) = 0", "T", "r", 2 * DU + X * DDU},
        {"p(r) = 1 + r; p u'' = 0" ENDS, "u", "r", (1 + X) * DDU},
        {"p(x) = 1 + x; p(t) u'' = 0" ENDS, "u", "t", (1 + X) * DDU},
        {"u''(lambda) = lambda" ENDS, "u", "lambda", DDU - X},
        {"u'' = eta; a = 1" ENDS, "u", "eta", DDU - X},
        {"u'' = xi" ENDS, "u", "xi", DDU - X},
        {"u'' = tau" ENDS, "u", "tau", DDU - X},
        {"u = u''" ENDS, "u", "x", U - DDU},
        {"u(x) = u''(x)" ENDS, "u", "x", U - DDU},
        {"x = u''" ENDS, "u", "x", X - DDU},
        {"exp(x) = u''" ENDS, "u", "x", exp(X) - DDU},
        {"exp(u) = u''" ENDS, "u", "x", exp(U) - DDU},
        {"k(u) = u''; k(u) = u^2" ENDS, "u", "x", U * U - DDU},
        {"w = r^2; p(r) = w; g = s; f(s) = g; u'' = p + f(u)" ENDS, "u", "r",
         DDU - X * X - U},
        {"f(x) = -u''; f(x) = x" ENDS, "u", "x", X + DDU},
        {"L = u'' + u; L = 1" ENDS, "u", "x", 1 - DDU - U},
        {"L = u'' + u; L - 1 = 0" ENDS, "u", "x", DDU + U - 1},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        bg_problem *problem = read_text(examples[i].text);

        assert_string_equal(bg_problem_property(problem, "unknown"),
                            examples[i].unknown);
        assert_string_equal(bg_problem_property(problem, "variable"),
                            examples[i].variable);
        assert_string_equal(bg_problem_property(problem, "text"),
                            examples[i].text);
        assert_null(bg_problem_property(problem, "colour"));
        assert_residual(problem, examples[i].residual);
    }
}

static void
conditions(void **state)
{
    const struct
    {
        const char *text;
        double left, right, first, second;
    } examples[] = {
        {"u(1) = 2; u'(0) = 3", 0, 1, DUA - 3, UB - 2},
        {"2 = u(-1); u'(pi) + 4 u(pi) = -4", -1, M_PI, 2 - UA,
         DUB + 4 * UB + 4},
        {"u(0) = u(1) = 5", 0, 1, UA - 5, UB - 5},
        {"5 = u(1) = u'(0)", 0, 1, DUA - 5, UB - 5},
        {"u(0) = u(2pi); u'(0) = u'(pi*2)", 0, 2 * M_PI, UA - UB, DUA - DUB},
        {"u(0) = 2u(1); u'(0) = 1", 0, 1, DUA - 1, UA - 2 * UB},
        {"u(1) = 1; u'(0) = u(1)", 0, 1, DUA - UB, UB - 1},
        {"u(0) = 1; u'(1) = u(1)^4", 0, 1, UA - 1, DUB - pow(UB, 4)},
        {"u(0) = 1; u'(1) = u(1)(1 - u(1))", 0, 1, UA - 1,
         DUB - UB * (1 - UB)},
        {"u(0) = 1; u'(pi/4) = u(atan(1))", 0, M_PI / 4, UA - 1, DUB - UB},
        {"u(0) = 1; u'(sqrt(2)^2) = u(2)", 0, 2, UA - 1, DUB - UB},
        {"u(a) = 1; u(b) = c; a = 3; b = 2; c = 4", 2, 3, UA - 4, UB - 1},
        {"c = u(0); c = 4; u(pi) = 0", 0, M_PI, 4 - UA, UB},
        {"p(x) = 2 + x; p(0) u'(0) = 1; p'(1) u(1) = 0", 0, 1, 2 * DUA - 1,
         UB},
        {"p = 2 + x; u(0) = 0; p(1/2) u'(1/2) = 0", 0, 0.5, UA, 2.5 * DUB},
        {"q = -(1 + x) u'; q(0) = 1; q(L) = 0; L = 2", 0, 2, -DUA - 1,
         -3 * DUB},
        {"q(x) = x u'(x); u(0) = 0; q(L) = 1; L = 2", 0, 2, UA, 2 * DUB - 1},
        {"w = 1 + x sign(x); u(0) = w(0); u(1) = w(1)", 0, 1, UA - 1, UB - 2},
        {"B(s) = u'(s) + s u(s); B(0) = 1; B(2) = 0", 0, 2, DUA - 1,
         DUB + 2 * UB},
        {"B(x, h) = q + h u; q = x u'; B(1, 2) = B(3, 4) = 0", 1, 3,
         DUA + 2 * UA, 3 * DUB + 4 * UB},
        {"w = u^4; f(u) = w; u(0) = f(2); u'(1) = f(u(1))", 0, 1, UA - 16,
         DUB - pow(UB, 4)},
        {"t = u/2; c = t(0); f(t) = t - c; f(u(1)) = 0; u'(0) = 0", 0, 1, DUA,
         UB - UA / 2},
        {"p = 3 + 0 x; u(0) = p(0); p(1/2) u'(1/2) = 0", 0, 0.5, UA - 3,
         3 * DUB},
        {"p = 3 + x; c = p(0); u(0) = c(1/2); u(1) = 0", 0, 1, UA - 1.5, UB},
        {"c = u(0); exp(c) = 2; u(1) = 0", 0, 1, exp(UA) - 2, UB},
        {"u(0) = u(1); u(1) = max(u(0), -1e30)", 0, 1, UA - UB, UB - UA},
        {"u(0) u'(1) = 0; u(0) u(1) = 1", 0, 1, UA * DUB, UA * UB - 1},
        {"k(u) = u^2; k(u(0)) u'(0) = 1; u(1) = 0", 0, 1, UA * UA * DUA - 1,
         UB},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        char *text = bg_text_format("%s\nu'' = 1", examples[i].text);
        bg_problem *problem = read_text(text);

        assert_sample(problem, problem->left, examples[i].left);
        assert_sample(problem, problem->right, examples[i].right);
        assert_sample(problem, problem->conditions[0], examples[i].first);
        assert_sample(problem, problem->conditions[1], examples[i].second);
        bg_problem_free(problem);
        flint_free(text);
    }
}

/* The flux on each side of 1/2, where p goes from 1 to 3. */
static void
fluxes(void **state)
{
    const struct
    {
        const char *text;
        double left, right, weight;
    } examples[] = {
        {"-(p u')' = 1", DU, 3 * DU, -1},
        {"p u'' = 1", DU, DU, 1},
        {"p ((1 + x) u')' = 1", DU, DU, 1 + X},
        {"(p exp(u) u')' = 1", exp(U) * DU, 3 * exp(U) * DU, 1},
        {"1/(1 + x) ((1 + x) p u')' = u", (1 + X) * DU, 3 * (1 + X) * DU,
         1 / (1 + X)},
        {"(p u')'/p = u", DU, 3 * DU, 1},
        {"q' = 1; q = -p u'", -DU, -3 * DU, 1},
        {"-2 (p u')' + (p u)' = 0", U - 2 * DU, 3 * U - 6 * DU, 1},
        {"2u'' = p'", 2 * DU - 1, 2 * DU - 3, 1},
        {"2u'' = g'(x); g(s) = step(s - 1/2)", 2 * DU, 2 * DU - 1, 1},
        {"u'' = p' u", DU - U, DU - 3 * U, 1},
        {"u'' = abs(x - 1/2)''", DU + 1, DU - 1, 1},
        {"((2 + abs(x - 1/2)/(x - 1/2)) u')' = 0", DU, 3 * DU, 1},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        char *text = bg_text_format("p = 1 + 2 step(x - 1/2); %s" ENDS,
                                    examples[i].text);
        bg_problem *problem = read_text(text);

        assert_int_equal(problem->segment_count, 2);
        assert_sample(problem, problem->segments[0].flux, examples[i].left);
        assert_sample(problem, problem->segments[1].flux, examples[i].right);
        assert_sample(problem, problem->segments[0].flux_weight,
                      examples[i].weight);
        bg_problem_free(problem);
        flint_free(text);
    }
}

static void
reserved_names_and_copies(void **state)
{
    bg_problem *original =
        read_text("u'' = u^2; exact = x^2; guess(s) = c - s; c = 1\n"
                  "breaks = c/4, 1/2" ENDS);
    bg_problem *problem = bg_problem_copy(original);

    (void) state;
    bg_problem_free(original);
    assert_sample(problem, problem->exact, X * X);
    assert_sample(problem, problem->guess, 1 - X);
    assert_int_equal(problem->segment_count, 3);
    assert_sample(problem, problem->segments[1].left, 0.25);
    assert_string_equal(bg_problem_property(problem, "linear"), "no");
    assert_string_equal(problem->stated.constants[0].name, "c");
    bg_problem_free(problem);
}

static void
numbers_are_exact_in_any_locale(void **state)
{
    (void) state;
    (void) setlocale(LC_ALL, "");
    (void) setlocale(LC_ALL, "tr_TR.UTF-8");

    bg_problem *problem =
        read_text("u'' = SIN(x); u(0.1 + 0.2 - 0.3) = u(0.1) = 0");

    assert_int_equal(problem->left, BG_ZERO);
    assert_int_equal(problem->right,
                     bg_graph_div(&problem->graph, BG_ONE,
                                  bg_graph_integer(&problem->graph, 10)));
    bg_problem_free(problem);
    (void) setlocale(LC_ALL, "C");
}

static void
saved_forms(void **state)
{
    const char plain[] =
        "# \xE9\r\nu\x92\x92\xA0= 2\xD7x\xB2\r\nu(0) = u(1) = 0\r";
    const char ascii[] = "u'' = 2*x^2\r\nu(0) = u(1) = 0";
    char wide[2 * sizeof ascii] = "\xFF\xFE";

    (void) state;
    for (size_t i = 0; i + 1 < sizeof ascii; i++)
        wide[2 + 2 * i] = ascii[i];
    assert_residual(read_text(plain), DDU - 2 * X * X);
    assert_residual(read_text("\xEF\xBB\xBFu'' = 2x^2" ENDS), DDU - 2 * X * X);
    assert_residual(read_bytes(wide, sizeof wide, NULL), DDU - 2 * X * X);
    assert_residual(read_bytes(wide + 2, sizeof wide - 2, NULL),
                    DDU - 2 * X * X);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_and_spellings),
        cmocka_unit_test(functions),
        cmocka_unit_test(definitions),
        cmocka_unit_test(parameters_reach_definitions),
        cmocka_unit_test(derivatives),
        cmocka_unit_test(equations_and_their_names),
        cmocka_unit_test(conditions),
        cmocka_unit_test(fluxes),
        cmocka_unit_test(reserved_names_and_copies),
        cmocka_unit_test(numbers_are_exact_in_any_locale),
        cmocka_unit_test(saved_forms),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
