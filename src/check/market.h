/* A Matrix Market file as a plain table. Its entries come by columns or in any
   order, so it is held whole. */

#ifndef BG_CHECK_MARKET_H
#define BG_CHECK_MARKET_H

#include "check/lines.h"
#include "check/queue.h"

/* It starts zeroed. */
typedef struct
{
    slong rows, columns, next_row;
    bg_string texts; /* of the entries, each with its terminator */
    size_t *entries; /* by rows: where the text starts, or 0 for a zero */
    slong *lines;    /* of each row: that of a NaN, or else of any entry */
} bg_market;

bool bg_is_market_banner(const char *text);

/* Reads the file whose banner is the last record of `lines`. */
bg_status bg_market_read(bg_context *context, bg_market *market,
                         bg_lines *lines);
void bg_market_clear(bg_market *market);

/* Adds the next row to the queue. False if there is none. */
bool bg_market_next(bg_queue *queue, bg_market *market);

#endif
