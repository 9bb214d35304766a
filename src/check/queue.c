#include "check/queue.h"

#include "base/text.h"

void
bg_caption_clear(bg_caption *caption)
{
    flint_free(caption->ends[0]);
    flint_free(caption->ends[1]);
    *caption = (bg_caption){0};
}

void
bg_queue_clear(bg_queue *queue)
{
    for (bg_item item; bg_queue_pop(&item, queue); flint_free(item.text))
    {
        if (item.caption != NULL)
            bg_caption_clear(item.caption);
        flint_free(item.caption);
    }
    for (slong i = 0; i < queue->held_count; i++)
        bg_string_clear(&queue->held[i].text);
    flint_free(queue->items);
    flint_free(queue->held);
    bg_string_clear(&queue->names);
    bg_string_clear(&queue->values);
    bg_string_clear(&queue->header);
    bg_string_clear(&queue->left_out.list);
}

void
bg_queue_add(bg_queue *queue, bg_item item)
{
    queue->items =
        bg_grow(queue->items, &queue->capacity, queue->count + 1, sizeof item);
    queue->items[queue->count++] = item;
}

void
bg_queue_push(bg_queue *queue, const char *text, slong line)
{
    bg_queue_add(queue, (bg_item){.text = bg_text_copy(text), .line = line});
}

void
bg_queue_caption(bg_queue *queue, bg_caption caption, slong line)
{
    bg_caption *copy = flint_malloc(sizeof *copy);

    *copy = caption;
    bg_queue_add(queue, (bg_item){.caption = copy, .line = line});
    bg_string_clear(&queue->header);
}

bool
bg_queue_pop(bg_item *item, bg_queue *queue)
{
    if (queue->first == queue->count)
        return false;
    *item = queue->items[queue->first++];
    if (queue->first == queue->count)
        queue->first = queue->count = 0;
    return true;
}

bg_status
bg_queue_new_page(bg_context *context, bg_queue *queue, slong line)
{
    if (queue->pages > 1 && queue->held_next != queue->held_count)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: the columns above have %ld rows, and the "
                       "first columns have %ld",
                       line, queue->held_next, queue->held_count);
    queue->pages++;
    queue->held_next = 0;
    return BG_OK;
}

void
bg_queue_hold(bg_queue *queue, const char *text, slong line)
{
    const slong row = queue->held_next++;

    if (row == queue->held_count && queue->pages <= 1)
    {
        queue->held = bg_grow(queue->held, &queue->held_capacity,
                              ++queue->held_count, sizeof *queue->held);
        queue->held[row].line = line;
    }
    if (row < queue->held_count)
        bg_string_join(&queue->held[row].text, " ", text);
}

bg_status
bg_queue_release(bg_context *context, bg_queue *queue, slong line)
{
    const bg_status status = bg_queue_new_page(context, queue, line);

    for (slong i = 0; i < queue->held_count; i++)
        bg_queue_add(queue,
                     (bg_item){.text = bg_string_take(&queue->held[i].text),
                               .line = queue->held[i].line});
    queue->held_count = queue->held_next = queue->pages = 0;
    return status;
}

static void
put_quoted(bg_string *string, const char *text)
{
    const size_t start = string->length + 2;

    bg_string_put(string, " \"", 2);
    bg_string_put(string, text, strlen(text));
    for (size_t i = start; i < string->length; i++)
        if (string->text[i] == '"')
            string->text[i] = '\'';
    bg_string_put(string, "\"", 1);
}

void
bg_queue_add_cell(bg_queue *queue, const char *name, const char *value,
                  slong line)
{
    if (queue->names.length == 0)
        queue->row_line = line;
    put_quoted(&queue->names, name);
    put_quoted(&queue->values, value);
}

void
bg_queue_end_row(bg_queue *queue, const bg_caption *caption)
{
    if (queue->names.length == 0)
        return;
    if (queue->header.length == 0 ||
        strcmp(queue->header.text, queue->names.text) != 0)
    {
        bg_queue_caption(queue, *caption, queue->row_line);
        bg_queue_push(queue, queue->names.text, queue->row_line);
        bg_string_join(&queue->header, "", queue->names.text);
    }
    bg_queue_push(queue, queue->values.text, queue->row_line);
    queue->names.length = queue->values.length = 0;
}
