/* A table's separator, width, first row and header, from its first records. */

#include "check/scanner.h"

enum
{
    HEADER_REACH = 3 /* records above the first row */
};

/* In the order of preference. */
static const char SEPARATORS[] = ",;\t |";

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

/* As "ans =" does, or Julia's "3-element Vector{Float64}:". */
static bool
introduces_array(const char *text)
{
    const char last = text[strlen(text) - 1];

    return last == '=' || (last == ':' && strchr(text, '{') != NULL);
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

    if (!header->comment && introduces_array(scanner->sample[index]))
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

/* Names the lines above the rows that may have held numbers. */
static bg_status
skip_preamble(bg_context *context, bg_scanner *scanner, slong header)
{
    for (slong i = 0; i < scanner->first_row; i++)
    {
        const char *text = scanner->sample[i];
        const slong line = scanner->sample_lines[i];
        bg_record *row = &scanner->row;

        bg_record_split(row, text, ' ');
        if (row->comment || (i == header && scanner->header.numeric == 0))
            continue;
        if (bg_is_run_together(row->fields[0].text))
            return bg_record_require_number(context, row, 0, line);
        if (row->numeric > 0 || (header >= 0 && i > header) ||
            (has_digit(text) && !introduces_array(text)))
            bg_clauses_add(bg_left_out(scanner), "line %ld, %s", line,
                           i == header ? "a header that numbers the columns"
                                       : "which is text");
    }
    return BG_OK;
}

bg_status
bg_scanner_find_table(bg_context *context, bg_scanner *scanner)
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
            return skip_preamble(context, scanner, find_header(scanner));
        }
    }
    if (!scanner->ended)
        return bg_fail(context, BG_BAD_INPUT,
                       "there are no rows of numbers up to line %ld",
                       scanner->line);
    return skip_preamble(context, scanner, -1);
}
