/* The records of a text file, one at a time, in UTF-8.

   A record is a line. In a bracketed list, as Mathematica, numpy and Julia
   print them, it is an innermost list, however that is wrapped. */

#ifndef BG_STUDY_LINES_H
#define BG_STUDY_LINES_H

#include "base/context.h"
#include "base/decoder.h"

/* It must stay at its address. */
typedef struct
{
    bg_decoder decoder;
    char *text; /* the last record, with plain spaces and minus signs */
    size_t length, capacity;
    slong number; /* of the line on which it starts */
    slong next_number, depth;
} bg_lines;

void bg_lines_init(bg_lines *lines, FILE *file);
void bg_lines_clear(bg_lines *lines);

/* Sets `*found` to false at the end of the file. */
bg_status bg_lines_next(bg_context *context, bool *found, bg_lines *lines);

#endif
