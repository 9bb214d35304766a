/* Tables of code points, which unlike <ctype.h> ignore the locale. */

#include "language/characters.h"

#include "base/decoder.h"

static slong
position(const uint_least32_t *characters, int32_t character)
{
    for (slong i = 0; characters[i] != 0; i++)
        if (characters[i] == (uint_least32_t) character)
            return i;
    return -1;
}

int32_t
bg_character_plain(int32_t character)
{
    static const struct
    {
        int32_t plain;
        const uint_least32_t *forms;
    } look_alikes[] = {
        {'-', U"\u2212\u2010\u2011\u2012\u2013\u2014\uFE63"},
        {'*', U"\u00D7\u00B7\u22C5\u2219\u2217\u2022\u2062"},
        {'/', U"\u00F7\u2215\u2044"},
        {'\'', U"\u2032\u2019\u2018\u00B4\u02B9\u02BC"},
        {'"', U"\u2033\u201D\u201C\u02BA"},
        {'^', U"\u02C6"},
        {0x3B5, U"\u03F5"},     /* epsilon */
        {0x3BC, U"\u00B5"},     /* mu */
        {0x3C0, U"\U0001D70B"}, /* pi */
    };

    if (character < 0x80)
        return character;
    if (character >= 0xFF01 && character <= 0xFF5E) /* full-width ASCII */
        return character - 0xFF01 + '!';
    for (size_t i = 0; i < sizeof look_alikes / sizeof *look_alikes; i++)
        if (position(look_alikes[i].forms, character) >= 0)
            return look_alikes[i].plain;
    return character;
}

int32_t
bg_character_lowered(int32_t character)
{
    const slong index = position(U"\u2070\u00B9\u00B2\u00B3\u2074\u2075"
                                 U"\u2076\u2077\u2078\u2079\u207A\u207B",
                                 character);

    return index < 0 ? 0 : "0123456789+-"[index];
}

int
bg_character_primes(int32_t character)
{
    return (int) position(U"'\"\u2034\u2057", character) + 1;
}

const char *
bg_character_name(int32_t character)
{
    static const char *const names[] = {NULL, "pi", "sqrt", "inf"};

    return names[position(U"\u03C0\u221A\u221E", character) + 1];
}

bool
bg_character_is_letter(int32_t character)
{
    static const int32_t ranges[][2] = {
        {'a', 'z'},         {'A', 'Z'}, {'_', '_'}, {0xC0, 0x2AF}, /* Latin */
        {0x300, 0x306},     /* accents, but for the dots of a derivative */
        {0x370, 0x1FFF},    /* Greek, Cyrillic and other alphabets */
        {0x2080, 0x2089},   /* subscript digits */
        {0x2090, 0x209C},   /* subscript letters */
        {0x2100, 0x213F},   /* letter-like symbols */
        {0x3040, 0xD7A3},   /* East Asian scripts */
        {0x1D400, 0x1D7CB}, /* mathematical alphabets */
    };

    if (bg_is_blank(character) || bg_character_name(character) != NULL)
        return false;
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (character >= ranges[i][0] && character <= ranges[i][1])
            return true;
    return false;
}

const char *
bg_character_advice(int32_t character)
{
    static const struct
    {
        const uint_least32_t *characters;
        const char *advice;
    } table[] = {
        {U"|", "; write abs(x) for |x|"},
        {U"!", "; write gamma(n + 1) for n!"},
        {U"%", "; a comment starts with #"},
        {U"\\$", "; write plain text, not LaTeX: (a + b)/c, sin(x)"},
        {U"<>?\u2264\u2265",
         "; the conditions give the interval, and step(x - c) makes a "
         "coefficient piecewise"},
        {U"&", "; end each statement with ; or a new line"},
        {U"`\u2202\u0307\u0308", "; write derivatives as u' and u''"},
        {U"\u222B", "; integral terms are not supported"},
        {U"\u00BC\u00BD\u00BE", "; write a fraction as 1/2"},
        {U"\uFFFD", "; this is not text, or its encoding is damaged"},
    };

    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        if (position(table[i].characters, character) >= 0)
            return table[i].advice;
    return "";
}
