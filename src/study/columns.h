/* Which columns of a table hold x, u and u'. */

#ifndef BG_STUDY_COLUMNS_H
#define BG_STUDY_COLUMNS_H

#include "problem/problem.h"
#include "study/scanner.h"

enum
{
    BG_NO_COLUMN = -1
};

/* The columns that `list` names or numbers from 1, between commas: at least
   `least` and at most `most`. The other entries become BG_NO_COLUMN. */
bg_status bg_columns_parse(bg_context *context, slong *columns, slong least,
                           slong most, const bg_scanner *scanner,
                           const char *list);

/* The first column whose name is among the words of `names`, ignoring case and
   any unit or argument in brackets; or BG_NO_COLUMN. */
slong bg_column_named(const bg_scanner *scanner, const char *names);

/* Whether the first rows count up from 0 or 1 in a column. */
bool bg_column_is_index(bg_scanner *scanner, slong column);

/* Finds the three columns by their names or their order, or says why that is
   ambiguous. `ends` are the interval's. */
bg_status bg_columns_find(bg_context *context, slong columns[3],
                          bg_scanner *scanner, const bg_problem *problem,
                          arb_srcptr ends);

#endif
