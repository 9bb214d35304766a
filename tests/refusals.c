/* Problem texts that are wrong, unsupported or too large. */

#include "support/language.h"

#include "base/limits.h"
#include "base/text.h"

typedef struct
{
    const char *text, *cause;
} refusal;

static void
assert_all_refused(const refusal *refusals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_refused(refusals[i].text, NULL, refusals[i].cause);
}

static void
syntax(void **state)
{
    static const refusal refusals[] = {
        {"", "empty"},
        {" ; # nothing\n", "empty"},
        {"u(0) = 0\r\nu(1) = 0\r\nu'' = π + * 2",
         "line 3, column 11: expected"},
        {"u'' = 1 +" ENDS, "column 10: expected an expression"},
        {"u'' = (1 + x" ENDS, "column 7: the bracket '(' is not closed"},
        {"u'' = 1 + x)" ENDS, "column 12: the bracket ')' closes nothing"},
        {"u'' = (1 + x]" ENDS, "does not match"},
        {"u'' = sin()" ENDS, "column 11: expected an expression"},
        {"u'' + u" ENDS, "no '='"},
        {"u'' = 1 000" ENDS, "column 9: expected an operator"},
        {"u'' = 1.2.3" ENDS, "expected an operator"},
        {"u'' = 0,5" ENDS, "decimals take a point"},
        {"u'' = (0,5)" ENDS, "decimals take a point"},
        {"u'' = u^2'" ENDS, "a prime must follow"},
        {"u'' = |x|" ENDS, "abs(x)"},
        {"u'' = \033[2J" ENDS, "U+001B"},
        {"u'' = x⁻" ENDS, "raised digits"},
        {"u'' = sin x" ENDS, "needs a bracket"},
        {"u'' = sin^2(x)" ENDS, "needs a bracket"},
        {"u'' = log(2, x)" ENDS, "one argument"},
        {"u'' = max(x)" ENDS, "two or more"},
        {"u'' = 1; unused = 1 +" ENDS, "column 22"},
        {"u'' = 1; unused(s) = * s" ENDS, "column 22"},
    };

    (void) state;
    assert_all_refused(refusals, COUNT(refusals));
}

static void
ambiguities(void **state)
{
    static const refusal refusals[] = {
        {"u'' = 1/2x" ENDS, "column 10: a quotient such as 1/2x is ambiguous"},
        {"u'' = 1/x(1 + x)" ENDS, "ambiguous"},
        {"u'' = 1/2π" ENDS, "ambiguous"},
        {"u'' = e^-2x" ENDS, "ambiguous"},
        {"k = 2; (k(x) u')' = 1" ENDS, "'k' is not a function"},
        {"w = x^2; u'' = w(1 - x)" ENDS, "ambiguous"},
        {"w = x^2; u'' = w(1 + pi)" ENDS, "ambiguous"},
        {"(x u')'(x) = 1" ENDS, "only a name can take an argument"},
        {"u'' = 1; u(0)' = 0; u(1) = 0", "prime goes before the point"},
        {"f(s) = (s^2)'; u'' = f(u)" ENDS, "prime is ambiguous"},
        {"f(s) = s'; u'' = f(2x)" ENDS, "prime is ambiguous"},
        {"q = u'; f(u) = u q; u'' = f(2)" ENDS, "prime is ambiguous"},
        {"q = u'; f(u) = u q; u'' = f'(u)" ENDS, "prime is ambiguous"},
        {"g = s^2; h = g'; f(s) = h; u'' = f(x)" ENDS, "prime is ambiguous"},
        {"t = x u; g = t'; f(t) = g; u'' = f(2)" ENDS, "prime is ambiguous"},
        {"a = 5; w = a x; f(a) = w; u'' = f(3)" ENDS,
         "column 19: 'a' is ambiguous"},
        {"t = u/2; k(u) = t; f(t) = t k(3); u'' = f(1)" ENDS,
         "'t' is ambiguous"},
        {"t = x/2; p(x) = t; f(t) = t p(3); u'' = f(1)" ENDS,
         "'p' is ambiguous"},
        {"t = x/2; g = x t(1/2); f(t) = g; u'' = f(1)" ENDS, "is ambiguous"},
        {"g = s^2; f(s) = g(2); u'' = f(x)" ENDS, "ambiguous"},
        {"p(s) = 1 + step(s); u'' = 1; p(0) u'(0) = 1; u(1) = 0",
         "jumps at this very point"},
        {"p(s) = abs(s); u'' = 1; u(0) = p'(0); u(1) = 0",
         "jumps at this very point"},
        {"p = 1 + step(x); u'' = 1; p(0) u'(0) = 1; u(1) = 0",
         "jumps at this very point"},
        {"u'' = 1; u(sin(1e9999)) = 0; u(1/2) = 0", "too many digits"},
        {"p = 1 + step(x - 1/2); p u'' + p' u' = 0" ENDS, "whole flux"},
    };

    (void) state;
    assert_all_refused(refusals, COUNT(refusals));
}

static void
names(void **state)
{
    static const refusal refusals[] = {
        {"u'' = a x" ENDS, "column 7: 'a' and 'x' are undefined"},
        {"g = s^2; f(s) = g; u'' = f(x) + g" ENDS,
         "'s' and 'x' are undefined"},
        {"u'' = a + b + c" ENDS, "'a', 'b' and 'c' are undefined"},
        {"eps = 1; esp u'' = x" ENDS, "did you mean 'eps'?"},
        {"eps = 1; epss u'' = u" ENDS, "did you mean 'eps'?"},
        {"u'' = sinn(2u)" ENDS,
         "undefined function 'sinn'; did you mean 'sin'?"},
        {"u'' = f(1 + u)" ENDS, "undefined function 'f'"},
        {"u'' + xu = 1" ENDS, "did you mean 'x*u'?"},
        {"k = 2; u'' = k + kx" ENDS, "did you mean 'k*x'?"},
        {"u'' = sinx" ENDS, "did you mean 'sin(x)'?"},

        {"u'' = sin(pix)" ENDS, "did you mean 'pi*x'?"},
        {"u'' = besselj(0, x)" ENDS, "'besselj' is not a known function"},
        {"u'' = u^2; Guess = 3" ENDS, "did you mean 'guess'?"},
        {"eps u'' = u" ENDS, "'eps' is undefined"},
        {"u'' = 1; u(0) = A; u(1) = 0", "depends on 'A'"},
        {"u'' = 1; u(0) = 0; u(L) = 0", "'L'"},
        {"u'' = 1; u(0) = 0; u'(L) = 0", "'L'"},
        {"a = 1\na = 2; u'' = a" ENDS,
         "line 2, column 1: 'a' is defined twice"},
        {"a = b; b = a; u'' = a" ENDS, "circular"},
        {"a = a + 1; u'' = a" ENDS, "circular"},
        {"f(s) = f(s - 1); u'' = f(x)" ENDS, "circular"},
        {"f(s, s) = s; u'' = 1" ENDS, "named twice"},
        {"f(s) = s; u'' = f(x, 1)" ENDS, "needs 1 argument"},
        {"f(s) = s; u'' = f + x" ENDS, "needs 1 argument"},
        {"u'' = exact; exact = x" ENDS, "reserved"},
        {"u'' = 1; guess = u" ENDS, "function of x alone"},
        {"u'' = 1; breaks = x" ENDS, "must be a constant"},
        {"u'' = 1; 1 = 2" ENDS, "says nothing about u"},
    };

    (void) state;
    assert_all_refused(refusals, COUNT(refusals));
}

static void
unsupported_problems(void **state)
{
    static const refusal refusals[] = {
        {"y'' = x y; y(0) = 1; y(inf) = 0", "infinite ends"},
        {"y'' = y; y(-∞) = 0; y(0) = 1", "infinite ends"},
        {"u'' = (x - k) u; u'(0) = 1" ENDS, "eigenvalue"},
        {"u'' + k u = 0; u'(0) = 1" ENDS, "eigenvalue"},
        {"u'' + λ u = 0" ENDS, "eigenvalue"},
        {"u'' = u; u(0) = 1; u'(0) = 0", "initial value problems"},
        {"u'' = u; u(pi/4) = 1; u'(atan(1)) = 0", "same point"},
        {"u'' = u; u(0) = 1", "two conditions"},
        {"u'' = u", "two conditions"},
        {"u'''' = 1" ENDS, "higher order"},
        {"(x u'')' = 1" ENDS, "higher order"},
        {"u' = u" ENDS, "second order"},
        {"0 u'' + u = 1" ENDS, "second order"},
        {"a = 1", "no differential equation"},
        {"u'(0) = 1; u(1) = 0", "no differential equation"},
        {"u'' = v; v'' = u" ENDS, "systems"},
        {"L = 1; u'' = exp(x); exp(L) = u'(L)" ENDS, "third condition"},
        {"c = u'(1); u'' = exp(x); exp(c) = 2" ENDS, "third condition"},
        {"u'' = 1; u'' = 2" ENDS, "second equation"},
        {"u'' = u(x - 1)" ENDS, "delayed"},
        {"u'' = u(1/2)" ENDS, "interior points"},
        {"u'' = u(0)" ENDS, "fixed point"},
        {"u'' = abs(sin(5555555554x))" ENDS, "limit"},
        {"u'' = (step(x - 1/2) u(1))'" ENDS, "fixed point"},
        {"u'' = 1; u(0) = 0; u(1) = u(1/2)", "interior points"},
        {"u'' = 1; u(0) = 0; u'(1) = u", "without a point"},
        {"u'' = 1; u(0) = 0; u''(1) = 0", "u'' at a point"},
        {"u''^2 = 1" ENDS, "not linear in u''"},
        {"u'' + sign(u'') = 1" ENDS, "not linear in u''"},
        {"u'' = integral(u)" ENDS, "integral terms"},
        {"u'' = i u" ENDS, "complex"},
        {"u'' = 2i x" ENDS, "complex"},
        {"u'' = sqrt(-1) u" ENDS, "complex"},
        {"u'' = log(0)" ENDS, "not a finite real number"},
        {"u'' = 1/(2 - 2)" ENDS, "column 8"},
        {"u'' = 1/sin(pi)" ENDS, "by zero"},
        {"((1 + step(u)) u')' = 1" ENDS, "step or sign that depends on u"},
        {"u'' = step(x - 1/2)''" ENDS,
         "second derivative of a term that jumps"},
        {"u'' = step(x - 1/2)'^2" ENDS, "not linear in this derivative"},
    };

    (void) state;
    assert_all_refused(refusals, COUNT(refusals));
}

static void
dependent_conditions(void **state)
{
    static const struct
    {
        const char *conditions, *cause;
        bg_status status;
    } examples[] = {
        {"u(0) = 0; u(0) = 0", "column 20: this condition only repeats",
         BG_NOT_UNIQUE},
        {"u(0) + 2u'(1) = 3; 6 - 4u'(1) = 2u(0)", "repeats", BG_NOT_UNIQUE},
        {"pi u(0) = e u(1); u(0)/e = u(1)/pi", "repeats", BG_NOT_UNIQUE},
        {"u(0) u(1) = 1; u(0) = 1/u(1)", "repeats", BG_NOT_UNIQUE},
        {"exp(u(0)) = u(1); u(0) = log(u(1))", "repeats", BG_NOT_UNIQUE},
        {"u(0)^2 + abs(u(1)) = 1; 2u(0)^2 = 2 - 2abs(u(1))", "repeats",
         BG_NOT_UNIQUE},
        {"u(0)^3 = u(1)^3; u(0) = u(1)",
         "column 10: this condition only repeats", BG_NOT_UNIQUE},
        {"u(0) = 0; u(0) u(1) = 0", "repeats", BG_NOT_UNIQUE},
        {"u(0) = 0; u(0) = 1", "contradicts", BG_NOT_UNIQUE},
        {"u(0) = u(1); u(1) = u(0) + 1e-9000", "contradicts", BG_NOT_UNIQUE},
        {"u(0)^2 + u(1)^2 = 1; u(0)^2 = pi - u(1)^2", "contradicts",
         BG_NOT_UNIQUE},
        {"sqrt(2) u(0) = u(1); 2u(0) = sqrt(2) u(1)", "digits can tell",
         BG_LIMIT},
        {"u(0) = 0; u(1) = 1; 2u(0) = 0",
         "column 30: this condition only repeats", BG_BAD_INPUT},
        {"u(0) = 0; (u(1) + 1)^2 = u(1)^2 + 2u(1) + 1", "void", BG_BAD_INPUT},
        {"u(0) = 0; (sqrt(2)^2 - 2) u(1) = 0", "void", BG_BAD_INPUT},
        {"q = x u'; q(0) = 0; u(1) = 0", "void", BG_BAD_INPUT},
        {"u(0) = 0; u(1) + 1 = u(1)", "never holds", BG_BAD_INPUT},
    };

    (void) state;
    for (size_t i = 0; i < COUNT(examples); i++)
    {
        char *text = bg_text_format("u'' = u; %s", examples[i].conditions);

        assert_fails(text, NULL, examples[i].status, examples[i].cause);
        flint_free(text);
    }
}

static void
large_numbers(void **state)
{
    static const refusal refusals[] = {
        {"u'' = 9^9^9^9" ENDS, "too large"},
        {"u'' = 9^9^9" ENDS, "too large"},
        {"u'' = ((1+x)^1000)^1000000" ENDS, "limit"},
        {"u'' = (1+x)^1000000000" ENDS, "column 12: this exponent is past"},
        {"u'' = 1e999999999999999999999999" ENDS, "limit"},
        {"u'' = 1e-999999999" ENDS, "limit"},
        {"u'' = exp(exp(exp(100)))" ENDS, "limit"},
        {"u'' = gamma(10^100)" ENDS, "limit"},
    };

    (void) state;
    assert_all_refused(refusals, COUNT(refusals));
}

/* `first`, then `piece` with each %d as k, k - 1, k - 1 for k = 1 .. count,
   then `last`. */
static char *
repeat(const char *first, const char *piece, int count, const char *last)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);

    (void) fputs(first, stream);
    for (int k = 1; k <= count; k++)
        (void) fprintf(stream, piece, k, k - 1, k - 1);
    (void) fputs(last, stream);
    (void) fclose(stream);
    return text;
}

static void
large_texts(void **state)
{
    char *texts[] = {
        repeat("u'' = ", "(", 200000, "1" ENDS),
        repeat("u'' = ", "x^", 200000, "1" ENDS),
        repeat("u'' = ", "x", 200, ENDS),
        repeat("u'' = 1" ENDS, " ", BG_MAX_TEXT_BYTES, ""),
        repeat("u'' = 1", "; a%d = 1", BG_MAX_NAMES, ENDS),
        repeat("u'' = 1", " + 1e9999*%d", 50000, ENDS),
        repeat("u'' = sin(x^2)", "'", 100000, ENDS),
        repeat("u'' = a99; a0 = 3", "; a%d = a%d*a%d", 99, ENDS),
        repeat("u'' = a99; a0 = 1 + x", "; a%d = a%d*a%d", 99, ENDS),
        repeat("u'' = a99; a0 = 1 + x", "; a%d = a%d + a%d", 99, ENDS),

        repeat("u'' = f99(x); f0(s) = s", "; f%d(s) = f%d(s) + f%d(s)", 99,
               ENDS),
        repeat("u'' = f99(x); f0(x) = sin(x)", "; f%d(x) = f%d(f%d(x))", 99,
               ENDS),
        repeat("u'' = 1; breaks = 0", ", 1/%d", 10000, ENDS),
        repeat("u'' = f999(x); f0(s) = s", "; f%d(s) = f%d(s)", 999, ENDS),
    };

    (void) state;

    for (size_t i = 0; i < COUNT(texts); i++)
    {
        assert_refused(texts[i], NULL, "limit");
        free(texts[i]);
    }
}

static void
long_texts_within_the_limits(void **state)
{
    char *sum = repeat("u'' = 0", " + %d x", 5000, ENDS);
    char *chain = repeat("u'' = a999; a0 = x", "; a%d = a%d + 1", 999, ENDS);

    (void) state;
    assert_residual(read_text(sum), DDU - 2500 * 5001 * X);
    assert_residual(read_text(chain), DDU - X - 999);
    free(chain);
    free(sum);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(syntax),
        cmocka_unit_test(ambiguities),
        cmocka_unit_test(names),
        cmocka_unit_test(unsupported_problems),
        cmocka_unit_test(dependent_conditions),
        cmocka_unit_test(large_numbers),
        cmocka_unit_test(large_texts),
        cmocka_unit_test(long_texts_within_the_limits),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
