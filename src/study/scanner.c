#include "study/scanner.h"

#include "base/limits.h"
#include "base/text.h"

enum
{
    HEADER_REACH = 3 /* records above the first row */
};

/* In the order of preference. */
static const char SEPARATORS[] = ",;\t |";

static bool
is_blank_row(const char *text)
{
    const size_t length = strspn(text, " \t,;\"|");

    /* Also a Markdown fence, and a rule under a header, as --- or ===. */
    return text[length] == '\0' || strncmp(text, "```", 3) == 0 ||
           (text[strspn(text, " \t|:+-=")] == '\0' &&
            (strstr(text, "---") != NULL || strstr(text, "===") != NULL));
}

/* Of a run of comments only the last is kept, which may be a header. */
static bg_status
read_sample(bg_context *context, bg_scanner *scanner)
{
    bool found = true, after_comment = false;
    size_t bytes = 0;

    while (scanner->sample_count < BG_SAMPLE_RECORDS &&
           bytes < (size_t) BG_MAX_LINE_BYTES)
    {
        bg_status status = bg_lines_next(context, &found, &scanner->lines);
        const char *text = scanner->lines.text;

        if (status == BG_OK)
            status = bg_checkpoint(context, NULL, 0);
        if (status != BG_OK || !found)
        {
            scanner->whole = true;
            return status;
        }
        if (is_blank_row(text))
            continue;
        if (scanner->sample_count == 0 &&
            strncmp(text, "%%MatrixMarket", 14) == 0)
            scanner->banner = bg_text_copy(text);
        bg_record_split(&scanner->row, text, ' ');
        if (scanner->row.comment && scanner->row.count == 0)
            continue;
        if (scanner->row.comment && after_comment)
            flint_free(scanner->sample[--scanner->sample_count]);
        after_comment = scanner->row.comment;
        bytes += scanner->lines.length;
        scanner->sample[scanner->sample_count] = bg_text_copy(text);
        scanner->sample_lines[scanner->sample_count++] = scanner->lines.number;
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

/* pandas numbers the columns of a frame that has no names: ",0,1". */
static bool
counts_columns(const bg_record *row)
{
    for (slong i = 1; i < row->count; i++)
    {
        slong value;

        if (!bg_field_get_integer(&value, row->fields + i) || value != i - 1 ||
            row->fields[i].mark != 0)
            return false;
    }
    return row->count > 2 && row->fields[0].kind == BG_FIELD_EMPTY;
}

/* Whether a record before the table could be a row, damaged or not. Such a one
   is never skipped as a title. */
static bool
could_be_row(const bg_record *row, fit table)
{
    bool measured = false, all_digits = true;
    slong first = 0;

    if (row->comment || row->numeric == 0 || counts_columns(row))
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
    return header->numeric == 0 && header->count > scanner->offset &&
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

/* A header may be set apart otherwise than the rows. */
static void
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
}

static bg_status
find_table(bg_context *context, bg_scanner *scanner)
{
    fit best = {0};

    for (const char *next = scanner->banner ? " " : SEPARATORS; *next; next++)
    {
        const fit own = try_separator(scanner, *next);

        if (own.quality > best.quality)
        {
            best = own;
            scanner->separator = *next;
        }
    }
    scanner->width = best.width;
    for (; best.width > 0 && scanner->first_row < scanner->sample_count;
         scanner->first_row++)
    {
        bg_record_split(&scanner->row, scanner->sample[scanner->first_row],
                        scanner->separator);
        if (could_be_row(&scanner->row, best))
        {
            scanner->position = scanner->first_row;
            find_header(scanner);
            return BG_OK;
        }
    }
    if (scanner->whole)
        return bg_fail(context, BG_BAD_INPUT, "there are no rows of numbers");
    return bg_fail(context, BG_BAD_INPUT,
                   "there are no rows of numbers up to line %ld",
                   scanner->lines.number);
}

bg_status
bg_scanner_init(bg_context *context, bg_scanner *scanner, FILE *file)
{
    *scanner = (bg_scanner){.separator = ' '};
    bg_lines_init(&scanner->lines, file);
    bg_record_init(&scanner->header);
    bg_record_init(&scanner->row);

    const bg_status status = read_sample(context, scanner);

    return status == BG_OK ? find_table(context, scanner) : status;
}

void
bg_scanner_clear(bg_scanner *scanner)
{
    for (slong i = 0; i < scanner->sample_count; i++)
        flint_free(scanner->sample[i]);
    flint_free(scanner->banner);
    bg_lines_clear(&scanner->lines);
    bg_record_clear(&scanner->header);
    bg_record_clear(&scanner->row);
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

    if (row->count == scanner->width || scanner->banner != NULL)
        return BG_OK;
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
    while (!*found && !scanner->whole)
    {
        const bg_status status =
            bg_lines_next(context, found, &scanner->lines);

        if (status != BG_OK || !*found)
            return status;
        if (bg_interrupted(context))
            return bg_checkpoint(context, NULL, 0);
        scanner->line = scanner->lines.number;
        bg_record_split(&scanner->row, scanner->lines.text,
                        scanner->separator);
        *found = !scanner->row.comment && !is_blank_row(scanner->lines.text);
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
    const bg_field *own = scanner->row.fields + column;

    if (column >= scanner->row.count || own->kind == BG_FIELD_EMPTY)
        return bg_fail(context, BG_BAD_INPUT, "line %ld: field %ld is empty",
                       scanner->line, column + 1);
    if (own->kind == BG_FIELD_TEXT || own->kind == BG_FIELD_OUT_OF_RANGE)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld, field %ld: '%.40s' %s", scanner->line,
                       column + 1, own->text,
                       own->kind == BG_FIELD_TEXT
                           ? "is not a number"
                           : "is past the limit on digits or exponents");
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
