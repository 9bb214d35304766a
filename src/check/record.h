/* A record, cut into fields. */

#ifndef BG_CHECK_RECORD_H
#define BG_CHECK_RECORD_H

#include "check/growing.h"
#include "check/field.h"

/* It starts zeroed. */
typedef struct
{
    char *buffer; /* holds the fields' texts */
    bg_field *fields;
    slong count, capacity; /* empty fields at the end do not count */
    slong cells;           /* with those */
    slong numeric, filled; /* how many are numeric, and not empty */
    bool comment;          /* the fields are then those after its sign */
} bg_record;

void bg_record_clear(bg_record *record);

/* A space as the separator stands for any run of blanks, and then a sign also
   parts numbers that Fortran ran together. Quotes hide separators. Fields past
   the limit stay joined, as text. */
void bg_record_split(bg_record *record, const char *text, char separator);

/* Whether a field is several numbers with nothing to tell where each ends. */
bool bg_is_run_together(const char *text);

/* Fails unless the field is a number, NaN or Inf. */
bg_status bg_record_require_number(bg_context *context,
                                   const bg_record *record, slong column,
                                   slong line);

#endif
