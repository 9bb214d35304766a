/* Linked into a test program, this makes it run the case BG_TEST_CASE alone.
 */

#include "../support/unit.h"

__attribute__((constructor)) static void
choose_case(void)
{
    cmocka_set_test_filter(getenv("BG_TEST_CASE"));
}
