/* The records of a text file, one at a time, in UTF-8.

   A record is a line, with those that a quoted line break joins to it. In a
   bracketed list, as Mathematica, numpy and Julia print them, it is an
   innermost list, however that is wrapped. */

#ifndef BG_CHECK_LINES_H
#define BG_CHECK_LINES_H

#include "base/context.h"
#include "base/decoder.h"

/* It must stay at its address. */
typedef struct
{
    bg_decoder decoder;
    char *text; /* the last record, with plain spaces and minus signs */
    size_t length, capacity;
    slong number; /* of the line on which it starts */
    slong next_number;

    slong depth;    /* of the list */
    slong wrappers; /* open calls around one number, as np.float64( */
    bool opening;  /* the text ends with an opening bracket, or blanks after */
    bool by_line;  /* the list opened with a line break: its lines are rows */
    slong trailer; /* the depth of numpy's dtype= or shape=, in its value */
    bool quoted;

    /* The record is "{" or "[{", and the quote of a JSON key was just read.
       The rest of the file is for a reader of JSON. */
    bool json;
} bg_lines;

void bg_lines_init(bg_lines *lines, FILE *file);
void bg_lines_clear(bg_lines *lines);

/* Sets `*found` to false at the end of the file. */
bg_status bg_lines_next(bg_context *context, bool *found, bg_lines *lines);

/* The next character, or BG_END_OF_TEXT, for a reader that needs no lines. */
bg_status bg_lines_character(bg_context *context, int32_t *character,
                             bg_lines *lines);

#endif
