#include "check/scanner.h"

#include "base/limits.h"
#include "base/text.h"

/* The next line of this table. `*text` is allocated, or NULL at its end. */
static bg_status
read_line(bg_context *context, char **text, bg_scanner *scanner)
{
    bg_item item;
    const bg_status status = bg_source_next(context, &item, &scanner->source);

    *text = item.text;
    scanner->line = item.line;
    scanner->ended = item.text == NULL;
    scanner->next_caption = item.caption;
    return status;
}

/* Of a run of comments only the last is kept, which may be a header. */
static bg_status
read_sample(bg_context *context, bg_scanner *scanner)
{
    bool after_comment = false;
    size_t bytes = 0;

    while (scanner->sample_count < BG_SAMPLE_RECORDS &&
           (bytes < (size_t) BG_MAX_LINE_BYTES ||
            scanner->sample_count <= BG_MOST_TRANSPOSED))
    {
        char *text;
        const bg_status status = read_line(context, &text, scanner);

        if (text == NULL)
            return status;
        bg_record_split(&scanner->row, text, ' ');
        if (scanner->row.count == 0)
        {
            flint_free(text);
            continue;
        }
        if (scanner->row.comment && after_comment)
            flint_free(scanner->sample[--scanner->sample_count]);
        after_comment = scanner->row.comment;
        bytes += strlen(text);
        scanner->sample[scanner->sample_count] = text;
        scanner->sample_lines[scanner->sample_count++] = scanner->line;
    }
    return BG_OK;
}

void
bg_scanner_init(bg_scanner *scanner, FILE *file)
{
    *scanner = (bg_scanner){0};
    bg_source_init(&scanner->source, file);
}

static void
forget_table(bg_scanner *scanner)
{
    for (slong i = 0; i < scanner->sample_count; i++)
        flint_free(scanner->sample[i]);
    scanner->sample_count = scanner->first_row = scanner->cursor = 0;
    scanner->width = scanner->header.count = scanner->offset = 0;
    scanner->separator = ' ';
    scanner->transposed = false;
}

static void
take_caption(bg_scanner *scanner)
{
    bg_caption_clear(&scanner->caption);
    if (scanner->next_caption != NULL)
        scanner->caption = *scanner->next_caption;
    flint_free(scanner->next_caption);
    scanner->next_caption = NULL;
}

void
bg_scanner_clear(bg_scanner *scanner)
{
    forget_table(scanner);
    take_caption(scanner);
    bg_caption_clear(&scanner->caption);
    bg_source_clear(&scanner->source);
    bg_record_clear(&scanner->header);
    bg_record_clear(&scanner->row);
}

static bg_status
read_table(bg_context *context, bg_scanner *scanner)
{
    forget_table(scanner);

    const bg_status status = read_sample(context, scanner);

    scanner->whole = scanner->ended;
    return status == BG_OK ? bg_scanner_find_table(context, scanner) : status;
}

bool
bg_scanner_next_table(bg_context *context, bg_status *status,
                      bg_scanner *scanner)
{
    while (scanner->tables > 0 &&
           bg_scanner_next_row(context, status, scanner))
        continue;
    while (*status == BG_OK &&
           (!scanner->ended || scanner->next_caption != NULL))
    {
        take_caption(scanner);
        *status = read_table(context, scanner);
        if (scanner->width > 0)
        {
            scanner->tables++;
            return *status == BG_OK;
        }
    }
    if (*status == BG_OK && scanner->tables == 0)
        *status =
            bg_fail(context, BG_BAD_INPUT, "there are no rows of numbers");
    return false;
}

bg_status
bg_scanner_transpose(bg_context *context, bg_scanner *scanner)
{
    bg_queue *queue = &scanner->source.queue, turned = {0};
    bg_status status = BG_OK;
    bg_item item;

    while (bg_scanner_next_row(context, &status, scanner))
    {
        status = bg_queue_new_page(context, &turned, scanner->line);
        for (slong i = 0; status == BG_OK && i < scanner->width; i++)
        {
            char *cell = bg_text_format("\"%s\"", scanner->row.fields[i].text);

            bg_queue_hold(&turned, cell, scanner->line);
            flint_free(cell);
        }
    }
    (void) bg_queue_release(context, &turned, 0);

    /* The new rows go before all that was read ahead. */
    if (scanner->next_caption != NULL)
        bg_queue_add(&turned, (bg_item){.caption = scanner->next_caption});
    scanner->next_caption = NULL;
    while (bg_queue_pop(&item, queue))
        bg_queue_add(&turned, item);
    while (bg_queue_pop(&item, &turned))
        bg_queue_add(queue, item);
    bg_queue_clear(&turned);
    if (status == BG_OK)
        status = read_table(context, scanner);
    scanner->transposed = true;
    return status;
}

bool
bg_scanner_peek(bg_scanner *scanner, slong *cursor)
{
    while (scanner->first_row + *cursor < scanner->sample_count)
    {
        const slong index = scanner->first_row + (*cursor)++;

        bg_record_split(&scanner->row, scanner->sample[index],
                        scanner->separator);
        scanner->line = scanner->sample_lines[index];
        if (!scanner->row.comment)
            return true;
    }
    return false;
}

static bg_status
check_width(bg_context *context, const bg_scanner *scanner)
{
    const bg_record *row = &scanner->row;

    const slong named = scanner->header.count + scanner->offset;

    /* Under a header, the last cells of a row may be empty. */
    if (row->count == scanner->width ||
        (named >= scanner->width && row->count <= named &&
         row->cells >= named && row->numeric > 1))
        return BG_OK;
    for (slong i = 0; i < row->count; i++)
        if (bg_is_run_together(row->fields[i].text))
            return bg_record_require_number(context, row, i, scanner->line);
    if (row->numeric == 0)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: '%.40s' is not a number; start a comment "
                       "with #",
                       scanner->line, row->fields[0].text);
    return bg_fail(context, BG_BAD_INPUT,
                   "line %ld has %ld field%s, and most rows have %ld%s",
                   scanner->line, row->count, row->count == 1 ? "" : "s",
                   scanner->width,
                   scanner->separator == ',' && scanner->mark == 0
                       ? "; decimal commas need another separator, or quotes"
                       : "");
}

bool
bg_scanner_next_row(bg_context *context, bg_status *status,
                    bg_scanner *scanner)
{
    bool found =
        *status == BG_OK && bg_scanner_peek(scanner, &scanner->cursor);

    while (*status == BG_OK && !found && !scanner->ended)
    {
        char *text;

        *status = read_line(context, &text, scanner);
        if (text == NULL)
            return false;
        bg_record_split(&scanner->row, text, scanner->separator);
        flint_free(text);
        found = !scanner->row.comment;
    }
    if (found)
        *status = check_width(context, scanner);
    return found && *status == BG_OK;
}

const char *
bg_scanner_name(const bg_scanner *scanner, slong column)
{
    column -= scanner->offset;
    return column >= 0 && column < scanner->header.count
               ? scanner->header.fields[column].text
               : "";
}

bg_status
bg_scanner_number(bg_context *context, const bg_field **field,
                  bg_scanner *scanner, slong column)
{
    const bg_status status = bg_record_require_number(context, &scanner->row,
                                                      column, scanner->line);

    if (status != BG_OK)
        return status;

    const bg_field *own = scanner->row.fields + column;

    if (own->kind == BG_FIELD_NUMBER && own->mark != 0)
    {
        if (scanner->mark != 0 && scanner->mark != own->mark)
            return bg_fail(context, BG_BAD_INPUT,
                           "line %ld: '%.40s' is ambiguous, since the file "
                           "has both decimal points and decimal commas",
                           scanner->line, own->text);
        scanner->mark = own->mark;
    }
    *field = own;
    return BG_OK;
}
