/* The tables of numbers in a file, row by row. The separator, header and width
   of each are decided on its first records; later ones must fit or are errors.
 */

#ifndef BG_CHECK_SCANNER_H
#define BG_CHECK_SCANNER_H

#include "check/source.h"

enum
{
    BG_SAMPLE_RECORDS = 256,
    BG_MOST_TRANSPOSED = 8 /* rows of a table with a point in each column */
};

/* It must stay at its address. */
typedef struct
{
    bg_source source;
    slong tables; /* so far, with this one */
    bg_caption caption, *next_caption;

    char *sample[BG_SAMPLE_RECORDS];
    slong sample_lines[BG_SAMPLE_RECORDS];
    slong sample_count, first_row;
    slong cursor; /* as in bg_scanner_peek, of the rows that were read */
    bool whole;   /* whether the sample is all of the table */
    bool ended;   /* whether its last line has been read */
    bool transposed;

    char separator, mark;
    slong width;
    bg_record header; /* without fields if there is none that fits */
    slong offset;     /* the column of its first field */

    bg_record row;
    slong line;
} bg_scanner;

void bg_scanner_init(bg_scanner *scanner, FILE *file);
void bg_scanner_clear(bg_scanner *scanner);

/* These two move on, and are false at the end or once `*status` is a failure.
   The first passes over any rows that are left, and fails if the file has no
   table. */
bool bg_scanner_next_table(bg_context *context, bg_status *status,
                           bg_scanner *scanner);
bool bg_scanner_next_row(bg_context *context, bg_status *status,
                         bg_scanner *scanner);

/* Makes rows of the columns of a table that is whole. */
bg_status bg_scanner_transpose(bg_context *context, bg_scanner *scanner);

/* Sets `row` to one of the first rows without moving on: the first at
   `*cursor` = 0, and the next at each later call. False when none is left. */
bool bg_scanner_peek(bg_scanner *scanner, slong *cursor);

/* The header's name for a column, or "". */
const char *bg_scanner_name(const bg_scanner *scanner, slong column);

/* The row's field in a column, which must be a number, NaN or Inf. */
bg_status bg_scanner_number(bg_context *context, const bg_field **field,
                            bg_scanner *scanner, slong column);

/* The parts of the file that are not judged. */
static inline bg_clauses *
bg_left_out(bg_scanner *scanner)
{
    return &scanner->source.queue.left_out;
}

/* ---- structure.c ---- */

/* Decides the layout on the sample. Leaves the width at 0 if it has no rows.
 */
bg_status bg_scanner_find_table(bg_context *context, bg_scanner *scanner);

/* Whether the fields from `first` on are 0, 1, 2, ... */
bool bg_record_counts_columns(const bg_record *row, slong first);

#endif
