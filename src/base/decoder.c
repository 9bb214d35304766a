#include "base/decoder.h"

enum
{
    SAMPLE_SIZE = 1024
};

/* The bytes at hand: at least `wanted`, unless the text ends first. */
static size_t
available(bg_decoder *decoder, size_t wanted)
{
    size_t count = (size_t) (decoder->end - decoder->next);

    if (count < wanted && decoder->file != NULL && !feof(decoder->file) &&
        !ferror(decoder->file))
    {
        memmove(decoder->buffer, decoder->next, count);
        count += fread(decoder->buffer + count, 1,
                       sizeof decoder->buffer - count, decoder->file);
        decoder->next = decoder->buffer;
        decoder->end = decoder->buffer + count;
    }
    return count;
}

static void
detect_encoding(bg_decoder *decoder)
{
    static const struct
    {
        const char *bytes;
        size_t length;
        int unit_size;
        bool big_endian;
    } marks[] = {
        {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true},
        {"\xFF\xFE", 2, 2, false},     {"\xFE\xFF", 2, 2, true},
        {"\xEF\xBB\xBF", 3, 1, false},
    };
    const size_t size = available(decoder, SAMPLE_SIZE);
    const size_t sample = FLINT_MIN(size, (size_t) SAMPLE_SIZE);
    size_t zeros[2] = {0, 0};

    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++)
        if (size >= marks[i].length &&
            memcmp(decoder->next, marks[i].bytes, marks[i].length) == 0)
        {
            decoder->next += marks[i].length;
            decoder->unit_size = marks[i].unit_size;
            decoder->big_endian = marks[i].big_endian;
            return;
        }

    /* In UTF-16, each ASCII character has a zero byte, on one side. */
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += decoder->next[i] == 0;
    decoder->big_endian = zeros[0] > zeros[1];
    decoder->unit_size = zeros[!decoder->big_endian] > 1 + sample / 32 ? 2 : 1;
}

void
bg_decoder_init(bg_decoder *decoder, const char *bytes, size_t length)
{
    const unsigned char *start = (const unsigned char *) (length ? bytes : "");

    *decoder = (bg_decoder){.next = start, .end = start + length};
    detect_encoding(decoder);
}

void
bg_decoder_init_file(bg_decoder *decoder, FILE *file)
{
    *decoder = (bg_decoder){.file = file};
    decoder->next = decoder->end = decoder->buffer;
    detect_encoding(decoder);
}

static uint32_t
from_windows_1252(unsigned char byte)
{
    static const uint16_t unlike_latin1[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
        0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
        0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
        0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

    return byte >= 0x80 && byte < 0xA0 ? unlike_latin1[byte - 0x80] : byte;
}

static uint32_t
read_narrow(bg_decoder *decoder, size_t size)
{
    uint32_t code;
    const size_t length = bg_utf8_decode(&code, decoder->next, size);

    if (length > 0)
    {
        decoder->next += length;
        return code;
    }
    decoder->guessed = true;
    return from_windows_1252(*decoder->next++);
}

static uint32_t
peek_unit(const bg_decoder *decoder)
{
    const int last = decoder->unit_size - 1;
    uint32_t unit = 0;

    for (int i = 0; i <= last; i++)
        unit = unit << 8 | decoder->next[decoder->big_endian ? i : last - i];
    return unit;
}

static uint32_t
read_wide(bg_decoder *decoder, size_t size)
{
    if (size < (size_t) decoder->unit_size)
    {
        decoder->next = decoder->end;
        return BG_BAD_CHARACTER;
    }

    uint32_t code = peek_unit(decoder);

    decoder->next += decoder->unit_size;
    if (decoder->unit_size == 2 && size >= 4 && (code & 0xFC00) == 0xD800 &&
        (peek_unit(decoder) & 0xFC00) == 0xDC00)
    {
        code = 0x10000 + ((code & 0x3FF) << 10 | (peek_unit(decoder) & 0x3FF));
        decoder->next += 2;
    }
    return bg_is_character(code) ? code : BG_BAD_CHARACTER;
}

int32_t
bg_decoder_next(bg_decoder *decoder)
{
    /* Most bytes are printable ASCII, and stand for themselves. */
    if (decoder->unit_size == 1 && decoder->next < decoder->end &&
        *decoder->next >= ' ' && *decoder->next <= '~')
    {
        decoder->after_return = false;
        return *decoder->next++;
    }

    size_t size;

    while ((size = available(decoder, BG_UTF8_MAX)) > 0)
    {
        const uint32_t code = decoder->unit_size == 1
                                  ? read_narrow(decoder, size)
                                  : read_wide(decoder, size);
        const bool ends_crlf = decoder->after_return && code == '\n';

        decoder->after_return = code == '\r';
        if (code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029)
            return '\n';
        if (!ends_crlf)
            return code == 0 ? BG_BAD_CHARACTER : (int32_t) code;
    }
    return BG_END_OF_TEXT;
}

int
bg_utf8_encode(char bytes[BG_UTF8_MAX], int32_t character)
{
    static const unsigned char first[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const int length =
        1 + (character >= 0x80) + (character >= 0x800) + (character > 0xFFFF);

    for (int i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char) (0x80 | (character & 0x3F));
    bytes[0] = (char) (first[length] | character);
    return length;
}

bool
bg_is_blank(int32_t character)
{
    switch (character)
    {
    case ' ':
    case '\t':
    case '\v':
    case '\f':
    case 0x1A: /* the end-of-file mark of DOS */
    case 0xA0:
    case 0x202F:
    case 0x205F:
    case 0x2060:
    case 0x3000:
    case 0xFEFF:
        return true;
    default:
        return character >= 0x2000 && character <= 0x200F;
    }
}

char *
bg_decode_text(const char *bytes, size_t length)
{
    /* No byte grows to more than three. */
    char *text = flint_malloc(3 * length + 1);
    size_t size = 0;
    bg_decoder decoder;
    int32_t character;

    bg_decoder_init(&decoder, bytes, length);
    while ((character = bg_decoder_next(&decoder)) != BG_END_OF_TEXT)
        size += (size_t) bg_utf8_encode(text + size, character);
    text[size] = '\0';
    return flint_realloc(text, size + 1);
}
