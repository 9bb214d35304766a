#include "check/source.h"

#include "base/text.h"

static const char BLANKS[] = " \t";
static const char DIGITS[] = "0123456789";

/* A line, and what it is made of whatever its separator. Each take_ function
 * that is given one says whether it was its own, refused or not. */
typedef struct
{
    bg_context *context;
    bg_status status;
    char *text; /* from its first character that is not blank */
    slong number;
    slong numbers, words, elisions;
} printed_line;

void
bg_source_init(bg_source *source, FILE *file)
{
    *source = (bg_source){0};
    bg_lines_init(&source->lines, file);
}

void
bg_source_clear(bg_source *source)
{
    bg_lines_clear(&source->lines);
    bg_queue_clear(&source->queue);
    bg_json_free(source->json);
    bg_market_clear(&source->market);
    bg_report_clear(&source->report);
    bg_record_clear(&source->words);
}

/* As numpy, pandas, Julia and Mathematica mark what they do not print. */
static bool
is_elision(const char *text)
{
    return bg_text_spells(text, "...|\u22ee|\u2026|\u22f1|\u22ef") ||
           (bg_text_starts(text, "<<") && strstr(text, ">>") != NULL);
}

static void
count_words(bg_source *source, printed_line *line)
{
    char *copy = bg_text_copy(line->text);

    for (char *next = copy; (next = strpbrk(next, ",;|")) != NULL;)
        *next = ' ';
    bg_record_split(&source->words, copy, ' ');
    flint_free(copy);
    for (slong i = 0; i < source->words.count; i++)
    {
        const bg_field *field = source->words.fields + i;

        if (bg_field_is_numeric(field))
            line->numbers++;
        else if (is_elision(field->text))
            line->elisions++;
        else
            line->words +=
                field->kind == BG_FIELD_TEXT && strcmp(field->text, "..") != 0;
    }
}

static bool
refuse(printed_line *line, const char *cause)
{
    line->status = bg_fail(line->context, BG_BAD_INPUT, "line %ld: %s",
                           line->number, cause);
    return true;
}

static bool
turn_page(bg_source *source, printed_line *line)
{
    line->status =
        bg_queue_new_page(line->context, &source->queue, line->number);
    return true;
}

/* A Markdown fence, or a rule such as --- under a header. */
static bool
is_rule(const char *text)
{
    return bg_text_starts(text, "```") ||
           (text[strspn(text, " \t|:+-=_")] == '\0' &&
            (strstr(text, "--") || strstr(text, "===") || strstr(text, "__")));
}

/* A prompt, or what pandas prints under its rows. */
static bool
is_footer(const printed_line *line)
{
    const char *text = line->text;

    return bg_text_starts(text + strspn(text, DIGITS), " rows x ") ||
           bg_text_starts(text, "dtype: ") ||
           (bg_text_starts(text, "Name: ") && strstr(text, "dtype: ")) ||
           (*text == '>' && line->words >= line->numbers) ||
           bg_text_starts(text, "julia>");
}

/* MATLAB's "1.0e+03 *", and Octave's sentence for it. */
static bool
take_scale(bg_source *source, printed_line *line)
{
    const bg_record *words = &source->words;
    const bool starred =
        words->count == 2 && strcmp(words->fields[1].text, "*") == 0;

    if (!starred && !(words->count == 5 &&
                      bg_text_starts(line->text, "Common scale factor is ")))
        return false;

    const bg_field *factor = words->fields + (starred ? 0 : 4);

    if (factor->kind != BG_FIELD_NUMBER || factor->fraction ||
        factor->digits - factor->trailing_zeros != 1 ||
        factor->text[strspn(factor->text, "0.")] != '1')
        return refuse(line, "a common factor must be a power of ten");
    source->scale = factor->place + factor->trailing_zeros;
    return true;
}

/* MATLAB's "Columns 7 through 9", "Columns 7 and 8" or "Column 7". */
static bool
take_columns(bg_source *source, printed_line *line)
{
    char *rest;
    const long first =
        strtol(line->text + strspn(line->text, "Columns "), &rest, 10);
    const char *second = rest + strspn(rest, " throughand-");
    const char *end = second + strspn(second, DIGITS);
    const long last = end > second ? strtol(second, NULL, 10) : first;

    if (!bg_text_starts(line->text, "Column") || first <= 0 ||
        first >= INT_MAX || end[strspn(end, ": ")] != '\0')
        return false;
    if (first != (source->queue.pages > 0 ? source->next_column : 1))
        return refuse(line, "these columns do not follow those before");
    source->next_column = 1 + FLINT_MIN(last, INT_MAX);
    source->labelled = false;
    return turn_page(source, line);
}

/* Passes a line on, or holds it for the columns to come. */
static void
emit(bg_source *source, const char *text, bool has_label)
{
    bg_queue *queue = &source->queue;
    bg_string scaled = {0};

    for (slong i = 0; source->scale != 0 && i < source->words.count; i++)
    {
        const bg_field *field = source->words.fields + i;

        bg_string_join(&scaled, " ", field->text);
        if (field->kind == BG_FIELD_NUMBER)
            bg_string_print(&scaled, "", "e%ld", source->scale);
    }
    text = scaled.length > 0 ? scaled.text : text;
    if (has_label && queue->pages > 1)
    {
        text += strspn(text, BLANKS);
        text += strcspn(text, BLANKS);
    }
    (queue->pages > 0 ? bg_queue_hold : bg_queue_push)(queue, text,
                                                       source->lines.number);
    bg_string_clear(&scaled);
}

/* R heads a page with "[,1] [,2]", and labels a row "[2,]" and each line of a
   vector "[7]". */
static bool
take_labelled(bg_source *source, printed_line *line)
{
    char *text = line->text;
    const bool heading = bg_text_starts(text, "[,");
    char *end = text + 1 + heading + strspn(text + 1 + heading, DIGITS);
    bg_queue *queue = &source->queue;

    if (*text != '[' || end == text + 1 + heading ||
        (*end != ']' && !bg_text_starts(end, ",]")))
        return false;
    source->labelled = false;
    if (heading)
        return turn_page(source, line);
    if (*end == ']' && end[1 + strspn(end + 1, BLANKS)] == '\0')
    {
        /* After all, a list of one number. */
        *end = '\0';
        emit(source, text + 1, false);
        return true;
    }
    if (*end == ']')
    {
        queue->pages = FLINT_MAX(queue->pages, 1);
        if (!bg_text_starts(text, "[1]") && queue->held_next > 0)
            queue->held_next--;
    }
    source->in_table = true;
    emit(source, strchr(end, ']') + 1, false);
    return true;
}

/* The header of a page of pandas, which ends in a backslash if another
   follows, or of `system`. */
static bool
take_paged_header(bg_source *source, printed_line *line)
{
    char *text = line->text;
    const size_t length = strlen(text);
    const bool of_system = source->report.caption.kind == BG_CHECK_MATRIX &&
                           bg_text_starts(text, "row ");
    const bool more = length > 2 && strcmp(text + length - 2, " \\") == 0;

    if (!of_system && !more && !(source->continued && source->after_blank))
        return false;
    (void) turn_page(source, line);
    text[length - more] = '\0';
    source->continued = more;
    source->labelled = true;
    emit(source, text, of_system);
    return true;
}

static bool
take_elision(bg_source *source, printed_line *line)
{
    const bool omitted = strstr(line->text, "rows omitted") != NULL;

    if (line->elisions > 0 && line->numbers > 0 &&
        line->numbers >= line->words && !omitted)
        return refuse(
            line, "some numbers of the row were not printed; write the array "
                  "to a file, as numpy.savetxt, writedlm and to_csv do");
    if (line->words + line->numbers > 0 && !omitted &&
        !strstr(line->text, "getOption(\"max.print\")"))
        return false;
    source->elision = line->number;
    bg_clauses_add(&source->queue.left_out,
                   "the rows that were not printed, at line %ld",
                   line->number);
    return true;
}

/* Text after an empty line ends a table; text directly under a row is left for
   the scanner to refuse, since it may be a damaged row. */
static void
pass_on(bg_source *source, printed_line *line)
{
    const bool is_text = line->numbers == 0 || line->words > line->numbers;

    if (is_text && source->in_table)
    {
        line->status =
            bg_queue_release(line->context, &source->queue, line->number);
        source->scale = 0;
        if (source->after_blank)
            bg_queue_caption(&source->queue, source->report.caption,
                             line->number);
        source->in_table = !source->after_blank;
    }
    source->in_table |=
        !is_text && (line->numbers > line->words || source->after_rule);
    emit(source, source->lines.text, source->labelled);
}

/* The sentences that follow a table. */
static bool
take_closing(bg_source *source, const printed_line *line)
{
    const char *text = line->text;
    const bool is_sentence = text[strlen(text) - 1] == '.' ||
                             (line->words > line->numbers && line->words > 5);

    source->closing = !bg_report_is_title(text) &&
                      (bg_text_spells(text, "status: *|status at degree *") ||
                       (source->report.caption.kind != BG_CHECK_ANY &&
                        bg_text_spells(text, "the *|on *|note: *")) ||
                       (source->closing && is_sentence && line->words > 0 &&
                        !bg_text_starts(text, "Coefficients of ")));
    return source->closing;
}

static bool
take_report(bg_source *source, printed_line *line)
{
    if (bg_report_is_title(line->text))
        line->status =
            bg_report_start(line->context, &source->queue, &source->report,
                            line->text, line->number);
    else if (!bg_report_take(&source->queue, &source->report, line->text,
                             line->number))
        return false;
    source->in_table = false;
    return true;
}

/* For a line that is passed over, but may be a damaged row. */
static void
leave_out(bg_source *source, const char *what)
{
    bg_clauses_add(&source->queue.left_out, "line %ld, which is %s",
                   source->lines.number, what);
}

/* `text` has neither markup nor blanks at its end. */
static bg_status
take_text(bg_context *context, bg_source *source, char *text)
{
    printed_line line = {.context = context,
                         .text = text + strspn(text, BLANKS),
                         .number = source->lines.number};

    count_words(source, &line);
    if (source->words.comment)
    {
        if (line.numbers >= line.words && (line.numbers || source->in_table))
            leave_out(source, "a comment");
        bg_queue_push(&source->queue, text, line.number);
    }
    else if (is_footer(&line) || take_closing(source, &line))
    {
        if (strpbrk(text, DIGITS) != NULL &&
            (*line.text == '>' || line.numbers >= line.words ||
             (source->closing && source->report.caption.kind == BG_CHECK_ANY)))
            leave_out(source, "text");
        source->after_blank = true;
    }
    else
    {
        if (!take_report(source, &line) && !take_elision(source, &line) &&
            !take_scale(source, &line) && !take_columns(source, &line) &&
            !take_labelled(source, &line) && !take_paged_header(source, &line))
            pass_on(source, &line);
        source->after_blank = source->after_rule = false;
    }
    return line.status;
}

/* Most lines of a long file need no second look. */
static bool
is_further_row(const bg_source *source, const char *text)
{
    return source->in_table && !source->after_blank && source->scale == 0 &&
           source->queue.pages == 0 && !strstr(text, "..") &&
           !bg_text_starts(text + strspn(text, BLANKS), "//") &&
           text[strspn(text, "0123456789.eEdD+-/ \t,;|\"")] == '\0';
}

static bg_status
take_line(bg_context *context, bg_source *source)
{
    char *text = source->lines.text;

    if (!source->started && bg_is_market_banner(text))
    {
        const bg_status status =
            bg_market_read(context, &source->market, &source->lines);

        bg_queue_caption(&source->queue,
                         (bg_caption){.market_rows = source->market.rows}, 1);
        return status;
    }
    bg_report_strip_markup(text, &source->report);
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    if (text[strspn(text, " \t,;\"|")] == '\0')
    {
        /* In a tabular, that was a rule. */
        *(source->report.tabular ? &source->after_rule
                                 : &source->after_blank) = true;
        bg_queue_end_row(&source->queue, &source->report.caption);
        return BG_OK;
    }
    source->started = true;
    if (is_rule(text) && source->in_table && !source->labelled &&
        strpbrk(text, "`+") == NULL)
        leave_out(source, "a rule");
    if (is_rule(text))
        source->after_rule = true;
    else if (is_further_row(source, text))
        bg_queue_push(&source->queue, text, source->lines.number);
    else
        return take_text(context, source, text);
    return BG_OK;
}

static bg_status
advance(bg_context *context, bg_source *source)
{
    bg_queue *queue = &source->queue;
    bg_status status = BG_OK;
    bool found = true;

    if (source->market.rows > 0)
        found = bg_market_next(queue, &source->market);
    else if (source->json != NULL)
        status = bg_json_next(&found, source->json);
    else
    {
        status = bg_lines_next(context, &found, &source->lines);
        if (status == BG_OK && source->lines.json)
            source->json = bg_json_new(context, &source->lines, queue);
        else if (status == BG_OK && found)
            status = take_line(context, source);
    }
    source->ended = !found;
    if (status != BG_OK || found)
        return status;
    bg_queue_end_row(queue, &source->report.caption);
    return bg_queue_release(context, queue, source->lines.number);
}

bg_status
bg_source_next(bg_context *context, bg_item *item, bg_source *source)
{
    bg_status status = BG_OK;

    *item = (bg_item){0};
    while (status == BG_OK && !bg_queue_pop(item, &source->queue) &&
           !source->ended)
        status = bg_interrupted(context) ? bg_checkpoint(context, NULL, 0)
                                         : advance(context, source);
    return status;
}
