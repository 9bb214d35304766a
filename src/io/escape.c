#include "io/escape.h"

#include "base/utf8.h"
#include "io/latex.h"

#include <string.h>

/* The character at *text, which moves past it. */
static uint32_t
decode(const char **text)
{
    uint32_t code;
    const size_t length =
        bg_utf8_decode(&code, (const unsigned char *) *text, BG_UTF8_MAX);

    *text += length > 0 ? length : 1;
    return length > 0 ? code : BG_BAD_CHARACTER;
}

static bool
is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

static bool
is_among(uint32_t code, const char *characters)
{
    return code < 0x80 && strchr(characters, (int) code) != NULL;
}

static void
put_character(io_buffer *out, uint32_t code, const char *character,
              io_language language)
{
    if (language == IO_IN_LATEX)
        io_put_latex(out, code, character);
    else if (language == IO_IN_GNUPLOT)
        for (; *character != '\0'; character++)
            io_put_format(out, "\\%03o", (unsigned char) *character);
    else
    {
        if (language == IO_IN_CSV && code == '"')
            io_put(out, "\"");
        if ((language == IO_IN_JSON && is_among(code, "\"\\")) ||
            (language == IO_IN_MARKDOWN && is_among(code, "\\`*_[]<>|&~$#")))
            io_put(out, "\\");
        io_put(out, character);
    }
}

void
io_put_escaped(io_buffer *out, const char *text, io_language language)
{
    while (*text != '\0')
    {
        const char *start = text;
        const uint32_t code = decode(&text);
        char character[BG_UTF8_MAX + 1] = "";

        memcpy(character, start, (size_t) (text - start));
        if (code == BG_BAD_CHARACTER)
            put_character(out, code, "\xEF\xBF\xBD", language);
        else if (!is_control(code))
            put_character(out, code, character, language);
        else if (language != IO_IN_JSON)
            put_character(out, ' ', " ", language);
        else if (code == '\n')
            io_put(out, "\\n");
        else
            io_put_format(out, "\\u%04x", (unsigned) code);
    }
}

/* Unicode's spaces, and the invisible characters among them. */
static bool
is_blank(uint32_t code)
{
    return is_control(code) || code == ' ' || code == 0xA0 || code == 0x1680 ||
           (code >= 0x2000 && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202F) || code == 0x205F ||
           code == 0x2060 || code == 0x3000 || code == 0xFEFF;
}

bool
io_is_formula(const char *text)
{
    uint32_t code = ' ';

    while (*text != '\0' && is_blank(code))
        code = decode(&text);
    if (code >= 0xFF01 && code <= 0xFF5E) /* full-width ASCII */
        code -= 0xFF01 - '!';
    return is_among(code, "=+-@");
}

/* wcwidth would do this better, but it depends on the locale. */
size_t
io_text_width(const char *text, size_t length)
{
    const char *end = text + length;
    size_t width = 0;

    while (text < end)
    {
        const uint32_t code = decode(&text);
        const bool combining = code >= 0x300 && code < 0x370;
        const bool east_asian = (code >= 0x2E80 && code < 0xD7A4) ||
                                (code >= 0xFF01 && code < 0xFF61);

        width += combining ? 0 : east_asian ? 2 : 1;
    }
    return width;
}
