/* A record, cut into fields. */

#ifndef BG_STUDY_RECORD_H
#define BG_STUDY_RECORD_H

#include "study/field.h"

typedef struct
{
    char *buffer; /* holds the fields' texts */
    bg_field *fields;
    slong count, capacity; /* empty fields at the end do not count */
    slong numeric, filled; /* how many are numeric, and not empty */
    bool comment;          /* the fields are then those after its sign */
} bg_record;

void bg_record_init(bg_record *record);
void bg_record_clear(bg_record *record);

/* A space as the separator stands for any run of blanks. Quotes hide
   separators. Fields past the limit stay joined, as text. */
void bg_record_split(bg_record *record, const char *text, char separator);

#endif
