/* Any file as a run of plain tables. This undoes what programs put around
   their numbers when they print them: prompts, labels, common factors, and the
   cutting of a wide table into pages. */

#ifndef BG_CHECK_SOURCE_H
#define BG_CHECK_SOURCE_H

#include "check/json.h"
#include "check/market.h"
#include "check/record.h"
#include "check/report.h"

/* It must stay at its address. */
typedef struct
{
    bg_lines lines;
    bg_queue queue;
    bg_json *json;
    bg_market market;
    bg_report report;
    bg_record words; /* of the line */

    bool started, ended;
    bool in_table, after_blank, after_rule;
    bool closing;      /* in the sentences after a report's tables */
    bool labelled;     /* each page repeats the labels of the rows */
    bool continued;    /* another page is announced */
    slong next_column; /* that the next page must start with */
    slong scale;       /* the power of ten that the rows lack */
    slong elision;     /* a line that stands for rows not printed, or 0 */
} bg_source;

void bg_source_init(bg_source *source, FILE *file);
void bg_source_clear(bg_source *source);

/* The caller owns the item. No text is blank. */
bg_status bg_source_next(bg_context *context, bg_item *item,
                         bg_source *source);

#endif
