/* Building the tables that the library hands out. */

#ifndef BG_BASE_TABLE_H
#define BG_BASE_TABLE_H

#include "base/compat.h"

/* `names` is copied. If it is NULL, the columns are named "0", "1", ... */
bg_table *bg_table_new(slong rows, slong columns, const char *const *names);

/* Returns the index of a new, empty row. */
slong bg_table_append_row(bg_table *table);

/* These take over the allocated `text`. Threads may set distinct cells. */
void bg_table_set_name(bg_table *table, slong column, char *text);
void bg_table_set_cell(bg_table *table, slong row, slong column, char *text);
void bg_table_set_property(bg_table *table, const char *key, char *text);

#endif
