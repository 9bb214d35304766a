/* Which columns of a table hold x, u and u'. */

#ifndef BG_CHECK_COLUMNS_H
#define BG_CHECK_COLUMNS_H

#include "check/abscissa.h"
#include "check/scanner.h"

#define BG_COEFFICIENT_NAMES "a a_i coefficient coefficients coef"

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

/* Whether a header leaves the first column without a name, as pandas and R do
   their index. */
bool bg_has_index(const bg_scanner *scanner);

/* "column 3 (flux)", for the report. Allocated. */
char *bg_column_text(const bg_scanner *scanner, slong column);

/* Names each column that holds something and is not among those `used`. */
void bg_columns_leave_out(bg_scanner *scanner, const slong *used, slong count);

/* Sets `*degree` from the row, unless the column is BG_NO_COLUMN. */
bg_status bg_column_degree(bg_context *context, slong *degree,
                           const bg_scanner *scanner, slong column);

/* ---- layout.c ---- */

/* One function's x, u and u'. */
typedef struct
{
    slong columns[3];
    slong degree;                 /* that the file gives it, or 0 */
    struct bg_findings *findings; /* that its last row went to, or NULL */
} bg_column_set;

typedef struct
{
    bg_column_set *sets; /* allocated */
    slong count;
    slong degree_column;
} bg_layout;

/* Finds the columns by `list` unless that is NULL, and else by their names or
   their order; or says why that is ambiguous. */
bg_status bg_layout_find(bg_context *context, bg_layout *layout,
                         bg_scanner *scanner, const bg_interval *interval,
                         const char *list);

/* ---- orientation.c ---- */

/* How some numbers run, if they are taken for x. */
typedef struct
{
    slong count;
    double first, last; /* as positions in the interval */
    bool rises, falls, repeats, leaves;
} bg_course;

/* Of the first rows. */
bg_course bg_column_course(bg_scanner *scanner, slong column,
                           const bg_interval *interval);

static inline bool
bg_course_could_be_x(bg_course course)
{
    return !course.leaves && !(course.rises && course.falls);
}

/* Whether the table has a point in each column. Where the columns were
   `chosen` that takes more evidence. */
bool bg_is_transposed(bg_scanner *scanner, const bg_interval *interval,
                      bool chosen);

/* Skips a first row that looks like a header of numbers, and says if it did.
 */
bool bg_skip_numbering(bg_scanner *scanner);

/* Leaves the scanner with a point in each row. Sets `*doubtful` if the first
   may be a header after all. */
bg_status bg_orient(bg_context *context, bool *doubtful, bg_scanner *scanner,
                    const bg_interval *interval, bool chosen);

#endif
