#include "io/latex.h"

#include <string.h>

/* In the order of Unicode's Greek block and of its mathematical alphabets. */
/* clang-format off */
static const char *const GREEK[] = {
    "A", "B", "\\Gamma", "\\Delta", "E", "Z", "H", "\\Theta", "I", "K",
    "\\Lambda", "M", "N", "\\Xi", "O", "\\Pi", "P", "\\Theta", "\\Sigma", "T",
    "\\Upsilon", "\\Phi", "X", "\\Psi", "\\Omega", "\\nabla", "\\alpha",
    "\\beta", "\\gamma", "\\delta", "\\varepsilon", "\\zeta", "\\eta",
    "\\theta", "\\iota", "\\kappa", "\\lambda", "\\mu", "\\nu", "\\xi", "o",
    "\\pi", "\\rho", "\\varsigma", "\\sigma", "\\tau", "\\upsilon", "\\varphi",
    "\\chi", "\\psi", "\\omega", "\\partial", "\\epsilon", "\\vartheta",
    "\\kappa", "\\phi", "\\varrho", "\\varpi"};
/* clang-format on */

static const char *const LOWERED[] = {
    "_0", "_1", "_2", "_3", "_4", "_5", "_6", "_7", "_8", "_9",
    "_+", "_-", "_=", "_(", "_)", NULL, "_a", "_e", "_o", "_x",
    NULL, "_h", "_k", "_l", "_m", "_n", "_p", "_s", "_t"};

enum
{
    GREEK_CAPITALS = 0x391,
    GREEK_SMALL = 0x3B1,
    GREEK_LETTERS = 25,
    SUBSCRIPTS = 0x2080,

    /* Bold, italic and other styles follow each other from these on. */
    STYLED_LATIN = 0x1D400,
    LATIN_STYLES = 13,
    STYLED_GREEK = 0x1D6A8,
    GREEK_STYLES = 5
};

/* The formula for a character that exists only as mathematics, or NULL. */
static const char *
formula(uint32_t code)
{
    static const struct
    {
        uint32_t code;
        const char *formula;
    } symbols[] = {
        {'\'', "'"},         {'<', "<"},           {'>', ">"},
        {'|', "|"},          {0xB2, "^2"},         {0xB3, "^3"},
        {0xB5, "\\mu"},      {0xB9, "^1"},         {0xD7, "\\times"},
        {0xF7, "\\div"},     {0x127, "\\hbar"},    {0x3D1, "\\vartheta"},
        {0x3D5, "\\phi"},    {0x3D6, "\\varpi"},   {0x3F0, "\\kappa"},
        {0x3F1, "\\varrho"}, {0x3F5, "\\epsilon"}, {0x1D62, "_i"},
        {0x1D63, "_r"},      {0x1D64, "_u"},       {0x1D65, "_v"},
        {0x2032, "'"},       {0x2033, "''"},       {0x210E, "h"},
        {0x210F, "\\hbar"},  {0x2111, "\\Im"},     {0x2113, "\\ell"},
        {0x2118, "\\wp"},    {0x211C, "\\Re"},     {0x2126, "\\Omega"},
        {0x2135, "\\aleph"}, {0x2212, "-"},        {0x221A, "\\surd"},
        {0x221E, "\\infty"}};

    for (size_t i = 0; i < IO_COUNT(symbols); i++)
        if (symbols[i].code == code)
            return symbols[i].formula;
    if (code - GREEK_CAPITALS < GREEK_LETTERS)
        return GREEK[code - GREEK_CAPITALS];
    if (code - GREEK_SMALL < GREEK_LETTERS)
        return GREEK[code - GREEK_SMALL + GREEK_LETTERS + 1];
    if (code - STYLED_GREEK < GREEK_STYLES * IO_COUNT(GREEK))
        return GREEK[(code - STYLED_GREEK) % IO_COUNT(GREEK)];
    return code - SUBSCRIPTS < IO_COUNT(LOWERED) ? LOWERED[code - SUBSCRIPTS]
                                                 : NULL;
}

/* The Latin letters up to U+017E, but for those that need the T1 fonts. */
static bool
is_text(uint32_t code, const char *character)
{
    return code < 0x80 || (code >= 0xC0 && code <= 0x17E &&
                           !strstr("ÐÞðþĄąĐđĘęĦĮįĸĿŀŉŊŋŦŧŲų", character));
}

void
io_put_latex(io_buffer *out, uint32_t code, const char *character)
{
    static const char letters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const size_t count = sizeof letters - 1;

    if (formula(code) != NULL)
        io_put_format(out, "$%s$", formula(code));
    else if (code - STYLED_LATIN < LATIN_STYLES * count)
        io_put_format(out, "$%c$", letters[(code - STYLED_LATIN) % count]);
    else if (!is_text(code, character))
        io_put_format(out, "{[U+%04X]}", (unsigned) code);
    else if (strstr("#$%&_{}", character))
        io_put_format(out, "\\%s", character);
    else if (strstr("^~", character))
        io_put_format(out, "\\%s{}", character);
    else if (strstr("[]*", character)) /* arguments, after a row's \\ */
        io_put_format(out, "{%s}", character);
    else
        io_put(out, code == '\\' ? "\\textbackslash{}" : character);
}
