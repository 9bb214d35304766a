#include "study/scanner.h"

#include "base/limits.h"
#include "base/text.h"

enum
{
    HEADER_REACH = 3 /* records above the first row */
};

/* In the order of preference. */
static const char SEPARATORS[] = ",;\t |";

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

/* How well a separator explains the sample. */
typedef struct
{
    slong width;    /* the commonest, among records that hold a number */
    slong numeric;  /* the most numbers in a record of that width */
    double quality; /* their shares of numbers, summed */
} fit;

static fit
try_separator(bg_scanner *scanner, char separator)
{
    fit each[BG_SAMPLE_RECORDS], best = {0};
    bg_record *row = &scanner->row;

    for (slong i = 0; i < scanner->sample_count; i++)
    {
        bg_record_split(row, scanner->sample[i], separator);
        each[i] = (fit){0};
        if (!row->comment && row->numeric > 0)
            each[i] = (fit){row->count, row->numeric,
                            (double) row->numeric / (double) row->filled};

        fit total = {.width = each[i].width};

        for (slong j = 0; j <= i; j++)
            if (each[j].width == total.width)
            {
                total.quality += each[j].quality;
                total.numeric = FLINT_MAX(total.numeric, each[j].numeric);
            }
        if (total.quality > best.quality ||
            (total.quality == best.quality && total.width > best.width))
            best = total;
    }
    return best;
}

static bool
has_digit(const char *text)
{
    return strpbrk(text, "0123456789") != NULL;
}

bool
bg_record_counts_columns(const bg_record *row, slong first)
{
    for (slong i = first; i < row->count; i++)
    {
        slong value;

        if (!bg_field_get_integer(&value, row->fields + i) ||
            value != i - first || row->fields[i].mark != 0)
            return false;
    }
    return row->count > first;
}

/* pandas numbers the columns of a frame that has no names, and leaves its
   index without one: ",0,1" in a file, "0 1" on the screen. */
static bool
heads_index(const bg_record *row, slong width)
{
    return row->fields[0].kind == BG_FIELD_EMPTY
               ? row->count == width && bg_record_counts_columns(row, 1)
               : row->count == width - 1 && row->count > 1 &&
                     bg_record_counts_columns(row, 0);
}

/* Whether a record before the table could be a row, damaged or not. Such a one
   is never skipped as a title. */
static bool
could_be_row(const bg_record *row, fit table)
{
    bool measured = false, all_digits = true;
    slong first = 0;

    if (row->comment || row->numeric == 0 || heads_index(row, table.width))
        return false;
    while (row->fields[first].kind == BG_FIELD_EMPTY)
        first++;
    for (slong i = first; i < row->count; i++)
    {
        const bg_field *field = row->fields + i;

        measured |= bg_field_is_numeric(field) && field->mark != 0;
        all_digits &= field->kind != BG_FIELD_TEXT || has_digit(field->text);
    }
    if (row->count == table.width &&
        (row->numeric >= table.numeric || all_digits || measured))
        return true;
    return bg_field_is_numeric(row->fields + first) &&
           2 * row->numeric >= row->filled;
}

/* R leaves the column of row names without a name, and a last column may have
   a name and no values. */
static bool
fits_as_header(bg_scanner *scanner, slong index, char separator)
{
    bg_record *header = &scanner->header;
    const bool own = separator == scanner->separator;

    bg_record_split(header, scanner->sample[index], separator);
    scanner->offset =
        own && !header->comment && header->count == scanner->width - 1;

    /* Such a line introduces an array, as "ans =" or Julia's "3-element
       Vector{Float64}:". */
    if (!header->comment &&
        strchr("=:",
               scanner->sample[index][strlen(scanner->sample[index]) - 1]))
        return false;
    return (header->numeric == 0 || heads_index(header, scanner->width)) &&
           header->count > scanner->offset &&
           (header->count + scanner->offset == scanner->width ||
            (own && separator != ' ' && header->count > scanner->width));
}

/* Names beat a title or a line of units, and a line beats a comment. */
static int
header_rank(const bg_record *header)
{
    bool familiar = false;

    for (slong i = 0; i < header->count; i++)
    {
        const char *name = header->fields[i].text;

        familiar |= *name != '\0' && strchr("xXuU", *name) != NULL &&
                    strchr(" ([", name[1]) != NULL;
    }
    return 1 + 2 * familiar + !header->comment;
}

/* A header may be set apart otherwise than the rows. Returns its place in
   the sample, or -1. */
static slong
find_header(bg_scanner *scanner)
{
    slong best_index = 0;
    int best_rank = 0;
    char best_separator = 0;

    for (slong i = scanner->first_row - 1;
         i >= FLINT_MAX(0, scanner->first_row - HEADER_REACH); i--)
        for (size_t k = 0; k < sizeof SEPARATORS; k++)
        {
            const char *separator =
                k ? SEPARATORS + k - 1 : &scanner->separator;

            if (fits_as_header(scanner, i, *separator) &&
                header_rank(&scanner->header) > best_rank)
            {
                best_rank = header_rank(&scanner->header);
                best_index = i;
                best_separator = *separator;
            }
        }
    if (best_rank == 0 || !fits_as_header(scanner, best_index, best_separator))
        scanner->header.count = scanner->offset = 0;
    return best_rank > 0 ? best_index : -1;
}

/* Names the lines above the rows that hold a number and are no header. */
static bg_status
skip_preamble(bg_context *context, bg_scanner *scanner, slong header)
{
    for (slong i = 0; i < scanner->first_row; i++)
    {
        bg_record *row = &scanner->row;

        bg_record_split(row, scanner->sample[i], ' ');
        if (row->comment || i == header)
            continue;
        if (bg_is_run_together(row->fields[0].text))
            return bg_record_require_number(context, row, 0,
                                            scanner->sample_lines[i]);
        if (row->numeric == 0)
            bg_record_split(row, scanner->sample[i], scanner->separator);
        if (row->numeric > 0)
            bg_scanner_leave_out(scanner,
                                 bg_text_format("line %ld, which is text",
                                                scanner->sample_lines[i]));
    }
    return BG_OK;
}

/* Leaves the width at 0 if there are no rows. */
static bg_status
find_table(bg_context *context, bg_scanner *scanner)
{
    fit best = {0};

    for (const char *next = scanner->caption.market_rows ? " " : SEPARATORS;
         *next; next++)
    {
        const fit own = try_separator(scanner, *next);

        if (own.quality > best.quality)
        {
            best = own;
            scanner->separator = *next;
        }
    }

    /* After a table, a sentence with a number in it is no further one. */
    if (scanner->tables > 0 && best.numeric < 2 && best.width > 2)
        best.width = 0;
    for (; scanner->first_row < scanner->sample_count; scanner->first_row++)
    {
        bg_record_split(&scanner->row, scanner->sample[scanner->first_row],
                        scanner->separator);
        if (best.width > 0 && could_be_row(&scanner->row, best))
        {
            scanner->width = best.width;
            scanner->position = scanner->first_row;
            return skip_preamble(context, scanner, find_header(scanner));
        }
    }
    if (!scanner->ended)
        return bg_fail(context, BG_BAD_INPUT,
                       "there are no rows of numbers up to line %ld",
                       scanner->line);
    return skip_preamble(context, scanner, -1);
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
    scanner->sample_count = scanner->first_row = scanner->position = 0;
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
    return status == BG_OK ? find_table(context, scanner) : status;
}

bg_status
bg_scanner_next_table(bg_context *context, bool *found, bg_scanner *scanner)
{
    bg_status status = BG_OK;

    *found = false;
    while (status == BG_OK && !*found &&
           (!scanner->ended || scanner->next_caption != NULL))
    {
        take_caption(scanner);
        status = read_table(context, scanner);
        *found = scanner->width > 0;
    }
    scanner->tables += *found;
    if (status == BG_OK && scanner->tables == 0)
        return bg_fail(context, BG_BAD_INPUT, "there are no rows of numbers");
    return status;
}

bg_status
bg_scanner_transpose(bg_context *context, bg_scanner *scanner)
{
    bg_queue *queue = &scanner->source.queue, turned = {0};
    bg_status status = BG_OK;
    bg_item item;

    for (bool found = true; status == BG_OK && found;)
    {
        status = bg_scanner_next(context, &found, scanner);
        if (status == BG_OK && found)
            status = bg_queue_new_page(context, &turned, scanner->line);
        for (slong i = 0; status == BG_OK && found && i < scanner->width; i++)
        {
            char *cell = bg_text_format("\"%s\"", scanner->row.fields[i].text);

            bg_queue_hold(&turned, cell, scanner->line);
            flint_free(cell);
        }
    }
    (void) bg_queue_release(context, &turned, 0);

    /* The new rows go before all that was read ahead. */
    if (scanner->next_caption != NULL)
        bg_queue_caption(&turned, *scanner->next_caption, 0);
    flint_free(scanner->next_caption);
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

void
bg_scanner_leave_out(bg_scanner *scanner, char *clause)
{
    bg_clauses_add(&scanner->source.queue.left_out, clause);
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

bg_status
bg_scanner_next(bg_context *context, bool *found, bg_scanner *scanner)
{
    slong cursor = scanner->position - scanner->first_row;

    *found = bg_scanner_peek(scanner, &cursor);
    scanner->position = scanner->first_row + cursor;
    while (!*found && !scanner->ended)
    {
        char *text;
        const bg_status status = read_line(context, &text, scanner);

        if (text == NULL)
            return status;
        bg_record_split(&scanner->row, text, scanner->separator);
        flint_free(text);
        *found = !scanner->row.comment;
    }
    return *found ? check_width(context, scanner) : BG_OK;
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
