/* A vector or matrix, as a file gives it. */

#ifndef BG_CHECK_ARRAY_H
#define BG_CHECK_ARRAY_H

#include "check/scanner.h"

/* It starts zeroed. */
typedef struct
{
    slong rows, columns;
    struct
    {
        bg_field field;
        slong line;
    } * entries; /* by rows */
    slong capacity;
    bg_rounding rounding;
} bg_array;

/* Adds the `count` columns that are `chosen` of the scanner's row. Rows and
   columns may number `most` each. */
bg_status bg_array_append(bg_context *context, bg_array *array,
                          bg_scanner *scanner, const slong *chosen,
                          slong count, slong most);

/* Leaves it zeroed. */
void bg_array_clear(bg_array *array);

#endif
