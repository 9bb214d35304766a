/* The reports of `solve` and `system` for people, as plain tables; and the
   markup of any table in Markdown or LaTeX. */

#ifndef BG_CHECK_REPORT_H
#define BG_CHECK_REPORT_H

#include "check/queue.h"

/* Indexed by bg_basis. */
extern const char *const bg_basis_names[];

/* It starts zeroed. */
typedef struct
{
    bool tabular;       /* inside LaTeX's environment */
    bool several;       /* approximants */
    slong degree;       /* of the last report on one approximant, or 0 */
    bg_caption caption; /* of the report; without a kind outside one */
    bg_string sentence; /* a caption that goes on in the next line */
    bg_string degrees;  /* a line of them that stands above the header */
} bg_report;

void bg_report_clear(bg_report *report);

/* Rewrites a line in place. Cells of LaTeX are then set apart by '|'. */
void bg_report_strip_markup(char *text, bg_report *report);

/* Whether the line is the title of a report. */
bool bg_report_is_title(const char *text);

/* Takes such a line. */
bg_status bg_report_start(bg_context *context, bg_queue *queue,
                          bg_report *report, const char *text, slong line);

/* Takes a caption, a heading over several degrees, or a line
   "name = value". False, with nothing done, for any other line. */
bool bg_report_take(bg_queue *queue, bg_report *report, const char *text,
                    slong line);

/* The number at the start of `text`, or 0 if that cannot be a degree. */
slong bg_report_degree(const char *text);

/* Sets the basis, if `text` starts with the name of one. */
void bg_report_basis(bg_caption *caption, const char *text);

#endif
