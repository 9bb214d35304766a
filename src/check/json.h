/* JSON as plain tables: the results of `solve` and `system`, a list of records
   or of rows, or an object of columns. */

#ifndef BG_CHECK_JSON_H
#define BG_CHECK_JSON_H

#include "check/lines.h"
#include "check/queue.h"

typedef struct bg_json bg_json;

/* For lines whose flag `json` is set. */
bg_json *bg_json_new(bg_context *context, bg_lines *lines, bg_queue *queue);
void bg_json_free(bg_json *json);

/* Reads on until the queue has something, or sets `*found` to false. */
bg_status bg_json_next(bool *found, bg_json *json);

#endif
