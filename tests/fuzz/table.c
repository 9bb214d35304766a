/* libFuzzer harness for the tables that `check` reads. The last byte of an
   input picks the checker's settings. */

#include <berngal.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void
require(int condition)
{
    if (!condition)
        abort();
}

/* An exact path keeps the time in the reader. */
static const bg_problem *
the_problem(bg_context *context)
{
    static const char text[] = "u'' = 6x; u(0) = 0; u'(1) = 3";
    static bg_problem *problem;

    if (problem == NULL)
        require(bg_problem_parse(context, &problem, text, strlen(text),
                                 NULL) == BG_OK);
    return problem;
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const kinds[] = {"auto", "auto",        "auto",
                                        "auto", "values",      "matrix",
                                        "rhs",  "coefficients"};
    static const char *const columns[] = {"", "",  "",    "",
                                          "", "2", "u,x", "3,1,2"};
    const unsigned choice = size > 0 ? data[--size] : 0;
    bg_context *context = bg_context_new();
    bg_checker *checker;
    bg_table *details;

    require(bg_checker_new(context, &checker, the_problem(context),
                           choice & 64 ? 4 : 3, BG_BERNOULLI) == BG_OK);
    require(bg_checker_set(context, checker, "kind", kinds[choice % 8]) ==
            BG_OK);
    require(bg_checker_set(context, checker, "columns",
                           columns[choice / 8 % 8]) == BG_OK);
    if (bg_checker_read_text(context, &details, checker, (const char *) data,
                             size, "input") == BG_OK)
    {
        const bg_table *summary = bg_checker_summary(checker);
        const long judged = bg_table_column(summary, "judged");
        const long pass = bg_table_column(summary, "pass");

        /* Nothing passes without a tolerance. */
        require(details != NULL && bg_table_cell(summary, 0, judged) != NULL &&
                strcmp(bg_table_cell(summary, 0, pass), "true") != 0);
    }
    else
        require(details == NULL && bg_context_message(context)[0] != '\0');
    bg_table_free(details);
    bg_checker_free(checker);
    bg_context_free(context);
    return 0;
}
