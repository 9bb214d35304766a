#include "support/unit.h"

#include "base/decoder.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void
decodes_every_saved_form(void **state)
{
    static const struct
    {
        const char *bytes;
        size_t length;
        const char *text;
    } cases[] = {
        {BYTES(""), ""},
        {BYTES("x²−𝜋"), "x²−𝜋"},
        {BYTES("\xEF\xBB\xBFx"), "x"},
        {BYTES("a\r\nb\rc\n\r\n\nd"), "a\nb\nc\n\n\nd"},
        {BYTES("\xFF\xFEx\0\xC0\x03\r\0\n\0"), "xπ\n"},
        {BYTES("\xFE\xFF\0x\xD8\x35\xDF\x0B"), "x𝜋"},
        {BYTES("x\0=\0\xC0\x03"), "x=π"},
        {BYTES("\0x\0=\x03\xC0"), "x=π"},
        {BYTES("\xFF\xFE\0\0\xC0\x03\0\0"), "π"},
        {BYTES("u\x92 \x96 x\xB2 \xE9"), "u’ – x² é"},
        {BYTES("\xC0\xAF\xED\xA0\x80"), "À¯í\u00A0€"},
        {BYTES("ab\0cd"), "ab\uFFFDcd"},
        {BYTES("\xFF\xFE\x35\xD8x\0y"), "\uFFFDx\uFFFD"},
    };

    (void) state;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
    {
        char *text = bg_decode_text(cases[i].bytes, cases[i].length);

        assert_string_equal(text, cases[i].text);
        flint_free(text);
    }
}

/* The period of five bytes puts every offset at some end of the buffer. */
static void
streams_across_buffer_ends(void **state)
{
    const int repeats = 10000;
    FILE *file = tmpfile();
    bg_decoder decoder;

    (void) state;
    assert_non_null(file);
    for (int i = 0; i < repeats; i++)
        assert_true(fputs("−\r\n", file) >= 0);
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    bg_decoder_init_file(&decoder, file);
    for (int i = 0; i < repeats; i++)
    {
        assert_int_equal(bg_decoder_next(&decoder), 0x2212);
        assert_int_equal(bg_decoder_next(&decoder), '\n');
    }
    assert_true(bg_decoder_next(&decoder) == BG_END_OF_TEXT);
    assert_false(decoder.guessed);
    assert_int_equal(fclose(file), 0);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_every_saved_form),
        cmocka_unit_test(streams_across_buffer_ends),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
