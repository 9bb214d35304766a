#include "check/source.h"

#include "base/text.h"

static const char BLANKS[] = " \t";
static const char DIGITS[] = "0123456789";
static const char IN_FULL[] =
    "write the array to a file, as numpy.savetxt, writedlm and to_csv do";

/* What a line is made of, whatever its separator. */
typedef struct
{
    slong numbers, words, elisions;
    bool comment;
} census;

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
    return strcmp(text, "...") == 0 || strcmp(text, "\u22ee") == 0 ||
           strcmp(text, "\u2026") == 0 || strcmp(text, "\u22f1") == 0 ||
           strcmp(text, "\u22ef") == 0 ||
           (bg_text_starts(text, "<<") && strstr(text, ">>") != NULL);
}

static census
take_census(bg_source *source, const char *text)
{
    char *copy = bg_text_copy(text);
    census found = {0};

    for (char *next = copy; (next = strpbrk(next, ",;|")) != NULL;)
        *next = ' ';
    bg_record_split(&source->words, copy, ' ');
    flint_free(copy);
    found.comment = source->words.comment;
    for (slong i = 0; i < source->words.count; i++)
    {
        const bg_field *field = source->words.fields + i;

        if (bg_field_is_numeric(field))
            found.numbers++;
        else if (is_elision(field->text))
            found.elisions++;
        else
            found.words +=
                field->kind == BG_FIELD_TEXT && strcmp(field->text, "..") != 0;
    }
    return found;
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
is_footer(const char *text, census found)
{
    return bg_text_starts(text + strspn(text, DIGITS), " rows x ") ||
           bg_text_starts(text, "dtype: ") ||
           (bg_text_starts(text, "Name: ") && strstr(text, "dtype: ")) ||
           (*text == '>' && found.words >= found.numbers) ||
           bg_text_starts(text, "julia>");
}

/* MATLAB's "1.0e+03 *", and Octave's sentence for it. */
static bg_status
take_scale(bg_context *context, bool *taken, bg_source *source,
           const char *text)
{
    const bg_record *words = &source->words;
    const bool starred =
        words->count == 2 && strcmp(words->fields[1].text, "*") == 0;

    *taken = starred || (words->count == 5 &&
                         bg_text_starts(text, "Common scale factor is "));
    if (!*taken)
        return BG_OK;

    const bg_field *factor = words->fields + (starred ? 0 : 4);

    if (factor->kind != BG_FIELD_NUMBER || factor->fraction ||
        factor->digits - factor->trailing_zeros != 1 ||
        factor->text[strspn(factor->text, "0.")] != '1')
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: a common factor must be a power of ten",
                       source->lines.number);
    source->scale = factor->place + factor->trailing_zeros;
    return BG_OK;
}

/* MATLAB's "Columns 7 through 9", "Columns 7 and 8" or "Column 7". */
static bg_status
take_columns(bg_context *context, bool *taken, bg_source *source,
             const char *text)
{
    const char *numbers = text + strspn(text, "Columns ");
    const slong line = source->lines.number;
    char *rest;
    const long first = strtol(numbers, &rest, 10);
    const char *second = rest + strspn(rest, " throughand-");
    const char *end = second + strspn(second, DIGITS);

    *taken = bg_text_starts(text, "Column") && first > 0 && first < INT_MAX &&
             end[strspn(end, ": ")] == '\0';
    if (!*taken)
        return BG_OK;
    if (first != (source->queue.pages > 0 ? source->next_column : 1))
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: these columns do not follow those before",
                       line);
    source->next_column =
        1 +
        (end > second ? FLINT_MIN(strtol(second, NULL, 10), INT_MAX) : first);
    source->labelled = false;
    return bg_queue_new_page(context, &source->queue, line);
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
        char *cell = field->kind == BG_FIELD_NUMBER
                         ? bg_text_format("%se%ld", field->text, source->scale)
                         : bg_text_copy(field->text);

        bg_string_join(&scaled, " ", cell);
        flint_free(cell);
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
static bg_status
take_labelled(bg_context *context, bool *taken, bg_source *source,
              const char *text)
{
    const bool heading = bg_text_starts(text, "[,");
    const char *rest = text + 1 + heading + strspn(text + 1 + heading, DIGITS);
    const bool of_vector = !heading && *rest == ']';
    bg_queue *queue = &source->queue;

    *taken = *text == '[' && rest > text + 1 + heading &&
             (*rest == ']' || bg_text_starts(rest, ",]"));
    if (!*taken)
        return BG_OK;
    source->labelled = false;
    if (heading)
        return bg_queue_new_page(context, queue, source->lines.number);
    rest = strchr(rest, ']') + 1;
    if (of_vector && rest[strspn(rest, BLANKS)] == '\0')
    {
        /* After all, a list of one number. */
        char *number =
            bg_text_format("%.*s", (int) (rest - text - 2), text + 1);

        emit(source, number, false);
        flint_free(number);
        return BG_OK;
    }
    if (of_vector)
    {
        queue->pages = FLINT_MAX(queue->pages, 1);
        if (!bg_text_starts(text, "[1]") && queue->held_next > 0)
            queue->held_next--;
    }
    source->in_table = true;
    emit(source, rest, false);
    return BG_OK;
}

/* The header of a page of pandas, which ends in a backslash if another
   follows, or of `system`. */
static bg_status
take_paged_header(bg_context *context, bool *taken, bg_source *source,
                  char *text)
{
    const size_t length = strlen(text);
    const bool of_system = source->report.caption.kind == BG_CHECK_MATRIX &&
                           bg_text_starts(text, "row ");
    const bool more = length > 2 && strcmp(text + length - 2, " \\") == 0;

    *taken = of_system || more || (source->continued && source->after_blank);
    if (!*taken)
        return BG_OK;

    const bg_status status =
        bg_queue_new_page(context, &source->queue, source->lines.number);

    text[length - more] = '\0';
    source->continued = more;
    source->labelled = true;
    emit(source, text, of_system);
    return status;
}

static bg_status
take_elision(bg_context *context, bool *taken, bg_source *source,
             const char *text, census found)
{
    const slong line = source->lines.number;

    if (found.elisions > 0 && found.numbers > 0 &&
        found.numbers >= found.words && !strstr(text, "rows omitted"))
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld: some numbers of the row were not printed; "
                       "%s",
                       line, IN_FULL);
    *taken = (found.words == 0 && found.numbers == 0) ||
             strstr(text, "rows omitted") ||
             strstr(text, "getOption(\"max.print\")");
    if (*taken)
    {
        source->elision = line;
        bg_clauses_add(&source->queue.left_out,
                       bg_text_format("the rows that were not printed, at "
                                      "line %ld",
                                      line));
    }
    return BG_OK;
}

/* Text after an empty line ends a table; text directly under a row is left for
   the scanner to refuse, since it may be a damaged row. */
static bg_status
take_plain(bg_context *context, bg_source *source, const char *text,
           census found)
{
    const bool is_text = found.numbers == 0 || found.words > found.numbers;
    const slong line = source->lines.number;
    bg_status status = BG_OK;

    if (is_text && source->in_table)
    {
        status = bg_queue_release(context, &source->queue, line);
        source->scale = 0;
        if (source->after_blank)
            bg_queue_caption(&source->queue, source->report.caption, line);
        source->in_table = !source->after_blank;
    }
    source->in_table |=
        !is_text && (found.numbers > found.words || source->after_rule);
    emit(source, text, source->labelled);
    return status;
}

static bool
take_closing(bg_source *source, const char *text, census found)
{
    const bool is_sentence = text[strlen(text) - 1] == '.' ||
                             (found.words > found.numbers && found.words > 5);

    source->closing = bg_report_is_closing(&source->report, text) ||
                      (source->closing && is_sentence && found.words > 0 &&
                       !bg_report_is_title(text) &&
                       !bg_text_starts(text, "Coefficients of "));
    return source->closing;
}

static bg_status
start_report(bg_context *context, bg_source *source, const char *title)
{
    static const char words[] = "Galerkin approximant of degree ";
    const slong before = source->degree, line = source->lines.number;

    if (bg_text_starts(title, words))
        source->degree = bg_report_degree(title + strlen(words));
    if (before > 0 && source->degree != before)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld starts a report on another degree; give it a "
                       "file of its own, or solve with --degree %ld,%ld",
                       line, before, source->degree);
    return bg_queue_release(context, &source->queue, line);
}

/* `text` has neither markup nor blanks at its end. */
static bg_status
take_text(bg_context *context, bg_source *source, char *text)
{
    char *start = text + strspn(text, BLANKS);
    const census found = take_census(source, text);
    bg_status status = BG_OK;
    bool taken = false;

    if (found.comment)
    {
        bg_queue_push(&source->queue, text, source->lines.number);
        return BG_OK;
    }
    if (is_footer(start, found) || take_closing(source, start, found))
    {
        source->after_blank = true;
        return BG_OK;
    }
    if (bg_report_is_title(start))
        status = start_report(context, source, start);
    if (status == BG_OK && bg_report_take(&source->queue, &source->report,
                                          start, source->lines.number))
    {
        taken = true;
        source->in_table = false;
    }
    if (status == BG_OK && !taken)
        status = take_elision(context, &taken, source, start, found);
    if (status == BG_OK && !taken)
        status = take_scale(context, &taken, source, start);
    if (status == BG_OK && !taken)
        status = take_columns(context, &taken, source, start);
    if (status == BG_OK && !taken)
        status = take_labelled(context, &taken, source, start);
    if (status == BG_OK && !taken)
        status = take_paged_header(context, &taken, source, start);
    if (status == BG_OK && !taken)
        status = take_plain(context, source, text, found);
    source->after_blank = source->after_rule = false;
    return status;
}

/* Most lines of a long file need no second look. */
static bool
is_further_row(const bg_source *source, const char *text)
{
    return source->in_table && !source->after_blank && source->scale == 0 &&
           source->queue.pages == 0 && strstr(text, "..") == NULL &&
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
        status = bg_json_next(context, &found, queue, source->json);
    else
    {
        status = bg_lines_next(context, &found, &source->lines);
        if (status == BG_OK && source->lines.json)
            source->json = bg_json_new(&source->lines);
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
