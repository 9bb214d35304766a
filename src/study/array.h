/* A vector or matrix from a plain table or a Matrix Market file. */

#ifndef BG_STUDY_ARRAY_H
#define BG_STUDY_ARRAY_H

#include "study/scanner.h"

typedef struct
{
    slong rows, columns;
    bg_field *entries; /* by rows, without their texts */
    slong *lines;      /* on which they stand; 0 for an implied zero */
    slong capacity;
    bg_resolution resolution;
} bg_array;

/* Reads the rest of the file, whose rows and columns may number `most` each. A
   plain table gives the `count` columns that are `chosen`. Clear the array
   whether or not this fails. */
bg_status bg_array_init(bg_context *context, bg_array *array,
                        bg_scanner *scanner, const slong *chosen, slong count,
                        slong most);
void bg_array_clear(bg_array *array);

#endif
