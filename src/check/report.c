#include "check/report.h"

#include "base/limits.h"
#include "base/text.h"
#include "check/record.h"

static const char LETTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
static const char DEGREE_TITLE[] = "Galerkin approximant of degree ";
static const char SYSTEM_TITLE[] = "The Galerkin system D a = F of degree ";
static const char COEFFICIENTS_TITLE[] = "Coefficients of degree ";

const char *const bg_basis_names[] = {"bernoulli", "monomial", "bernstein",
                                      "legendre"};

void
bg_report_clear(bg_report *report)
{
    bg_string_clear(&report->sentence);
    bg_string_clear(&report->degrees);
}

static const char *
skip_group(const char *text)
{
    const char *end = strchr(text, '}');

    return *text == '{' && end != NULL ? end + 1 : text;
}

/* `from` follows a backslash. Returns where to go on. A command that is not
   known leaves its name, so it is never taken for a number. */
static const char *
strip_command(char **to, const char *start, const char *from)
{
    const size_t length = strspn(from, LETTERS);
    const char *rest = from + length, *power = rest + strspn(rest, " ");
    char name[16] = "";

    memcpy(name, from, FLINT_MIN(length, sizeof name - 1));
    if (length == 0)
        return from + (*from == '\\' || *from == ',');
    if (bg_text_spells(name, "multicolumn"))
        return skip_group(skip_group(rest));
    if (bg_text_spells(name, "cline|cmidrule"))
        return skip_group(rest);
    if (bg_text_spells(
            name,
            "hline|toprule|midrule|bottomrule|num|text|textbf|mathrm|mathbf"))
        return rest;
    if (!bg_text_spells(name, "times|cdot") || !bg_text_starts(power, "10^"))
        return from;
    while (*to > start && (*to)[-1] == ' ')
        --*to;
    *(*to)++ = 'e';
    return power + 3;
}

static void
strip_latex(char *text)
{
    char *to = text;

    for (const char *from = text; *from != '\0';)
    {
        const char character = *from++;

        if (character == '\\')
            from = strip_command(&to, text, from);
        else if (strchr("${}", character) == NULL)
            *to++ = (char) (character == '&' ? '|' : character);
    }
    *to = '\0';
}

void
bg_report_strip_markup(char *text, bg_report *report)
{
    const char *start = text + strspn(text, " \t");
    char *to = text;

    if (!report->tabular && strchr(text, '\\') == NULL)
        return;
    if (bg_text_starts(start, "\\begin{") || bg_text_starts(start, "\\end{") ||
        bg_text_starts(start, "\\caption"))
    {
        if (strstr(start, "{tabular") || strstr(start, "{longtable"))
            report->tabular = start[1] == 'b';
        if (strchr(start, '&') == NULL)
            *text = '\0';
    }
    else if (report->tabular || *start == '\\' ||
             (strchr(text, '&') && strstr(text, "\\\\")))
        strip_latex(text);
    else if (*start == '|' || report->caption.kind != BG_CHECK_ANY)
    {
        for (const char *from = text; *from != '\0'; from++)
            if (*from != '\\')
                *to++ = *from;
        *to = '\0';
    }
}

slong
bg_report_degree(const char *text)
{
    const long degree = strtol(text, NULL, 10);

    return degree > 0 && degree <= BG_MAX_DEGREE ? degree : 0;
}

void
bg_report_basis(bg_caption *caption, const char *text)
{
    for (int basis = 0; basis <= BG_LEGENDRE; basis++)
        if (bg_text_starts(text, bg_basis_names[basis]))
        {
            caption->has_basis = true;
            caption->basis = (bg_basis) basis;
        }
}

bool
bg_report_is_title(const char *text)
{
    return (bg_text_starts(text, "Solution ") &&
            (strstr(text, ": one polynomial of degree ") ||
             strstr(text, " pieces of degree up to "))) ||
           bg_text_starts(text, DEGREE_TITLE) ||
           bg_text_starts(text, "Galerkin approximants, ") ||
           bg_text_starts(text, SYSTEM_TITLE);
}

bg_status
bg_report_start(bg_context *context, bg_queue *queue, bg_report *report,
                const char *text, slong line)
{
    const char *basis = strstr(text, ", in the ");
    const slong before = report->degree;

    if (bg_text_starts(text, DEGREE_TITLE))
        report->degree = bg_report_degree(text + strlen(DEGREE_TITLE));
    if (before > 0 && report->degree != before)
        return bg_fail(context, BG_BAD_INPUT,
                       "line %ld starts a report on another degree; give it a "
                       "file of its own, or solve with --degree %ld,%ld",
                       line, before, report->degree);

    const bg_status status = bg_queue_release(context, queue, line);

    report->several = bg_text_starts(text, "Galerkin approximants");
    report->caption = (bg_caption){.kind = BG_CHECK_VALUES};
    if (bg_text_starts(text, SYSTEM_TITLE) && basis != NULL)
    {
        report->caption.kind = BG_CHECK_MATRIX;
        report->caption.degree = bg_report_degree(text + strlen(SYSTEM_TITLE));
        bg_report_basis(&report->caption, basis + strlen(", in the "));
    }
    bg_queue_caption(queue, report->caption, line);
    return status;
}

/* "Coefficients of degree 3 on [0, 1]:", which may be wrapped. */
static void
take_caption(bg_queue *queue, bg_report *report, const char *text, slong line)
{
    static const char around[] = " ,[]{}:";

    bg_string_join(&report->sentence, " ", text);
    if (strchr(text, ':') == NULL)
        return;

    char *sentence = bg_string_take(&report->sentence);
    const char *next = strstr(sentence, " on ");
    bg_caption caption = {.kind = BG_CHECK_COEFFICIENTS, .has_basis = true};

    if (report->several)
        caption.degree =
            bg_report_degree(sentence + strlen(COEFFICIENTS_TITLE));
    for (int side = 0; side < 2 && next != NULL; side++)
    {
        next += side == 0 ? strlen(" on ") : 0;
        next += strspn(next, around);
        caption.ends[side] =
            bg_text_format("%.*s", (int) strcspn(next, around), next);
        next += strcspn(next, around);
    }
    bg_queue_caption(queue, caption, line);
    flint_free(sentence);
}

/* The number of times that "degree N" makes up the line, or 0. */
static slong
count_degrees(const char *text)
{
    slong count = 0;

    for (; *(text += strspn(text, " |")) != '\0'; count++)
    {
        if (!bg_text_starts(text, "degree ") || !bg_report_degree(text + 7))
            return 0;
        text += 7 + strspn(text + 7, "0123456789");
    }
    return count;
}

/* Names each column as Markdown does: "u, degree 4". The groups are equally
   wide, and follow x and perhaps the closed form. */
static void
take_header(bg_queue *queue, bg_report *report, const char *text, slong line)
{
    const char separator[] = {strchr(text, '|') != NULL ? '|' : ' ', '\0'};
    char *degrees = bg_string_take(&report->degrees);
    const char *degree = degrees;
    bg_string header = {0};
    bg_record names = {0};

    bg_record_split(&names, text, *separator);

    const slong first =
        1 + (names.count > 1 && strcmp(names.fields[1].text, "exact") == 0);
    const slong groups = count_degrees(degrees);
    const slong width = groups > 0 && (names.count - first) % groups == 0
                            ? (names.count - first) / groups
                            : 0;

    for (slong i = 0; i < names.count; i++)
    {
        const bool grouped = i >= first && width > 0;

        if (grouped && (i - first) % width == 0)
            degree = strstr(degree, "degree ") + 7;
        if (grouped)
            bg_string_print(&header, separator, "\"%s, degree %ld\"",
                            names.fields[i].text, bg_report_degree(degree));
        else
            bg_string_join(&header, separator, names.fields[i].text);
    }
    bg_queue_caption(queue, report->caption, line);
    bg_queue_push(queue, header.length > 0 ? header.text : "", line);
    bg_string_clear(&header);
    bg_record_clear(&names);
    flint_free(degrees);
}

/* A table too wide for the page has a paragraph for each row. */
static bool
take_cell(bg_queue *queue, const char *text, slong line)
{
    const char *sign = strstr(text, " = ");
    const char *value = sign ? sign + strspn(sign, " =") : NULL;

    if (value == NULL || value[strcspn(value, " ")] != '\0')
        return false;
    while (sign > text && sign[-1] == ' ')
        sign--;

    char *name = bg_text_format("%.*s", (int) (sign - text), text);

    bg_queue_add_cell(queue, name, value, line);
    flint_free(name);
    return true;
}

bool
bg_report_take(bg_queue *queue, bg_report *report, const char *text,
               slong line)
{
    const bool inside = report->caption.kind != BG_CHECK_ANY;

    if (report->sentence.length > 0 ||
        (inside && bg_text_starts(text, COEFFICIENTS_TITLE)))
        take_caption(queue, report, text, line);
    else if (report->degrees.length > 0)
        take_header(queue, report, text, line);
    else if (count_degrees(text) > !inside)
        bg_string_join(&report->degrees, "", text);
    else
        return inside && take_cell(queue, text, line);
    return true;
}
