/* What the readers of each format hand to the scanner: lines of a plain table,
   and between two tables a caption. */

#ifndef BG_CHECK_QUEUE_H
#define BG_CHECK_QUEUE_H

#include "check/growing.h"

typedef enum
{
    BG_CHECK_ANY,
    BG_CHECK_VALUES,
    BG_CHECK_COEFFICIENTS,
    BG_CHECK_MATRIX,
    BG_CHECK_RHS
} bg_check_kind;

/* What a file says of the table that follows. Zero stands for nothing. */
typedef struct
{
    bg_check_kind kind;
    slong degree; /* of a system, or of one among several approximants */
    bool keyed;   /* the columns are "x", "u" and "du", in any order */
    bool has_basis;
    bg_basis basis;
    char *ends[2];     /* of the piece that coefficients belong to */
    slong market_rows; /* of a Matrix Market file */
} bg_caption;

void bg_caption_clear(bg_caption *caption);

/* It owns a text or a caption; or neither, at the end of the file. */
typedef struct
{
    char *text;
    bg_caption *caption;
    slong line;
} bg_item;

/* It starts zeroed. */
typedef struct
{
    bg_item *items;
    slong first, count, capacity;

    /* Rows that wait for further columns, and the next to get some. */
    struct
    {
        bg_string text;
        slong line;
    } * held;
    slong held_count, held_capacity, held_next, pages;

    /* A row that is given name by name, and the names of the one before. */
    bg_string names, values, header;
    slong row_line;

    bg_clauses left_out;
} bg_queue;

void bg_queue_clear(bg_queue *queue);

/* Takes over the item. */
void bg_queue_add(bg_queue *queue, bg_item item);

void bg_queue_push(bg_queue *queue, const char *text, slong line);

/* Takes over the caption's texts. */
void bg_queue_caption(bg_queue *queue, bg_caption caption, slong line);

/* False if the queue is empty. */
bool bg_queue_pop(bg_item *item, bg_queue *queue);

/* A table that is printed some columns at a time is held until it is whole.
   Each page must have the rows of the first. */
bg_status bg_queue_new_page(bg_context *context, bg_queue *queue, slong line);
void bg_queue_hold(bg_queue *queue, const char *text, slong line);
bg_status bg_queue_release(bg_context *context, bg_queue *queue, slong line);

/* A row whose names are not those of the row before starts a table, under a
   caption with this kind and degree. */
void bg_queue_add_cell(bg_queue *queue, const char *name, const char *value,
                       slong line);
void bg_queue_end_row(bg_queue *queue, const bg_caption *caption);

#endif
