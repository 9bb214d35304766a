#include "support/unit.h"

#include "base/decimal.h"

static void
expect(char *text, const char *expected)
{
    if (expected == NULL)
        assert_null(text);
    else
        assert_string_equal(text, expected);
    flint_free(text);
}

static void
rounds_to_a_place(void **state)
{
    static const struct
    {
        const char *ball;
        slong place;
        bg_notation notation;
        const char *text;
    } cases[] = {
        {"1.23456", -3, BG_POSITIONAL, "1.235"},
        {"-0.00123456", -5, BG_POSITIONAL, "-0.00123"},
        {"0.5", -2, BG_POSITIONAL, "0.50"},
        {"-1e-9", -3, BG_POSITIONAL, "0.000"},
        {"12.4", 0, BG_POSITIONAL, "12"},
        {"123456", 2, BG_POSITIONAL, "1.235e5"},
        {"1.5e-300", -303, BG_SCIENTIFIC, "1.500e-300"},
        {"0", -303, BG_SCIENTIFIC, "0e-303"},
        {"1.24 +/- 0.05", -1, BG_POSITIONAL, "1.2"},
        {"1.24 +/- 0.07", -1, BG_POSITIONAL, NULL},
        {"nan", -1, BG_POSITIONAL, NULL},
    };
    arb_t x;

    (void) state;
    arb_init(x);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
    {
        assert_int_equal(arb_set_str(x, cases[i].ball, 100), 0);
        expect(bg_decimal_at_place(x, cases[i].place, cases[i].notation),
               cases[i].text);
    }
    arb_clear(x);
}

static void
rounds_to_significant_digits(void **state)
{
    arb_t x;

    (void) state;
    arb_init(x);
    expect(bg_decimal_digits(x, 5), "0");
    arb_set_str(x, "9.99996e1000", 100);
    expect(bg_decimal_digits(x, 5), "1.0000e1001");
    arb_set_str(x, "0.25", 100);
    expect(bg_decimal_digits(x, 4), "0.2500");
    expect(bg_decimal_rough(x), "0.25");
    arb_clear(x);
}

static void
rounds_bounds_up(void **state)
{
    mag_t bound;

    (void) state;
    mag_init(bound);
    mag_set_d(bound, 3.01e-32);
    expect(bg_decimal_bound(bound), "3.1e-32");
    mag_set_d(bound, 9.95e-5);
    expect(bg_decimal_bound(bound), "1.0e-4");
    mag_clear(bound);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounds_to_a_place),
        cmocka_unit_test(rounds_to_significant_digits),
        cmocka_unit_test(rounds_bounds_up),
    };

    return cmocka_run_group_tests(tests, NULL, free_caches);
}
