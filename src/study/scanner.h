/* A table of numbers in a text file, row by row. Its separator, header and
   width are decided on the first records; later ones must fit or are errors.
 */

#ifndef BG_STUDY_SCANNER_H
#define BG_STUDY_SCANNER_H

#include "study/lines.h"
#include "study/record.h"

enum
{
    BG_SAMPLE_RECORDS = 256
};

/* It must stay at its address. */
typedef struct
{
    bg_lines lines;
    char *sample[BG_SAMPLE_RECORDS];
    slong sample_lines[BG_SAMPLE_RECORDS];
    slong sample_count, first_row, position;
    bool whole; /* whether the sample is all of the file */

    char *banner; /* the first line of a Matrix Market file, or NULL */
    char separator, mark;
    slong width;
    bg_record header; /* without fields if there is none that fits */
    slong offset;     /* the column of its first field */

    bg_record row;
    slong line;
} bg_scanner;

/* Fails if there are no rows. Clear the scanner whether or not it does. */
bg_status bg_scanner_init(bg_context *context, bg_scanner *scanner,
                          FILE *file);
void bg_scanner_clear(bg_scanner *scanner);

/* Moves to the next row, of any width in a Matrix Market file. */
bg_status bg_scanner_next(bg_context *context, bool *found,
                          bg_scanner *scanner);

/* Sets `row` to one of the first rows without moving on: the first at
   `*cursor` = 0, and the next at each later call. False when none is left. */
bool bg_scanner_peek(bg_scanner *scanner, slong *cursor);

/* The header's name for a column, or "". */
const char *bg_scanner_name(const bg_scanner *scanner, slong column);

/* The row's field in a column, which must be a number, NaN or Inf. */
bg_status bg_scanner_number(bg_context *context, const bg_field **field,
                            bg_scanner *scanner, slong column);

#endif
