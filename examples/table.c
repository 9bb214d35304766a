/* Solves a problem whose coefficient is set from outside its text.

       cc table.c $(pkg-config --cflags --libs berngal) -o table */

#include <berngal.h>

#include <string.h>

static const char TEXT[] =
    "lambda = 1; u'' + lambda exp(u) = 0; u(0) = 0; u(1) = 0";

static void
print_values(const bg_table *table)
{
    const long x = bg_table_column(table, "x"),
               u = bg_table_column(table, "u");

    for (long row = 0; row < bg_table_rows(table); row++)
        printf("u(%s) = %s\n", bg_table_cell(table, row, x),
               bg_table_cell(table, row, u));
}

int
main(void)
{
    bg_context *context = bg_context_new();
    bg_bindings *bindings = bg_bindings_new();
    bg_problem *problem = NULL;
    bg_solution *solution = NULL;
    bg_table *table = NULL;

    /* BG_OK is 0, so the first failure ends the chain. */
    const int failed =
        bg_context_set(context, BG_DIGITS, 40) ||
        bg_bindings_set(context, bindings, "lambda", "7/2") ||
        bg_problem_parse(context, &problem, TEXT, strlen(TEXT), bindings) ||
        bg_solve(context, &solution, problem) ||
        bg_solution_values(context, &table, solution, "1/4, 1/2", 0);

    if (failed)
        (void) fprintf(stderr, "%s\n", bg_context_message(context));
    else
    {
        print_values(table);
        puts(bg_solution_property(solution, "status"));
    }
    bg_table_free(table);
    bg_solution_free(solution);
    bg_problem_free(problem);
    bg_bindings_free(bindings);
    bg_context_free(context);
    bg_cleanup();
    return failed;
}
