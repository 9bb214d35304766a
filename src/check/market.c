#include "check/market.h"

#include "base/limits.h"
#include "base/text.h"
#include "check/record.h"

typedef struct
{
    bg_context *context;
    bg_market *market;
    bg_lines *lines;
    bg_record row;
    bool sparse;
    int mirror;     /* the sign of the entries across the diagonal; or 0 */
    slong count;    /* of entries, as announced */
    slong place[2]; /* the row and column, from 1, of the last one */
} reading;

bool
bg_is_market_banner(const char *text)
{
    return bg_text_spells(text + strspn(text, " %"), "matrixmarket *") &&
           strchr(text, '%') != NULL;
}

void
bg_market_clear(bg_market *market)
{
    bg_string_clear(&market->texts);
    flint_free(market->entries);
    flint_free(market->lines);
}

static bg_status
next_row(reading *r, bool *found)
{
    bg_status status;

    do
    {
        status = bg_lines_next(r->context, found, r->lines);
        if (status == BG_OK)
            status = bg_checkpoint(r->context, NULL, 0);
        bg_record_split(&r->row, r->lines->text, ' ');
    } while (status == BG_OK && *found &&
             (r->row.comment || r->row.count == 0));
    return status;
}

static bool
get_integers(slong *values, slong count, const bg_record *row, slong width)
{
    bool good = row->count == width;

    for (slong i = 0; i < count && good; i++)
        good = bg_field_get_integer(values + i, row->fields + i) &&
               values[i] >= 0;
    return good;
}

static bg_status
read_banner(reading *r)
{
    bg_record_split(&r->row, r->lines->text, ' ');
    for (slong i = 1; i < r->row.count; i++)
    {
        const char *word = r->row.fields[i].text;

        if (bg_text_spells(word, "coordinate"))
            r->sparse = true;
        else if (bg_text_spells(word, "skew*"))
            r->mirror = -1;
        else if (bg_text_spells(word, "symmetric|hermitian"))
            r->mirror = r->mirror < 0 ? -1 : 1;
        else if (bg_text_spells(word, "complex|pattern"))
            return bg_fail(r->context, BG_BAD_INPUT,
                           "line %ld: the matrix must hold real numbers",
                           r->lines->number);
    }
    return BG_OK;
}

static bg_status
read_size(reading *r)
{
    bg_market *market = r->market;
    slong sizes[3] = {0};
    bool found;
    const bg_status status = next_row(r, &found);

    if (status != BG_OK)
        return status;
    if (!get_integers(sizes, 2 + r->sparse, &r->row, 2 + r->sparse) ||
        sizes[0] == 0 || sizes[1] == 0 || (r->mirror && sizes[0] != sizes[1]))
        return bg_fail(r->context, BG_BAD_INPUT,
                       "line %ld does not give the size of such a matrix",
                       r->lines->number);
    if (sizes[0] > BG_MAX_POINTS / sizes[1])
        return bg_fail(r->context, BG_BAD_INPUT,
                       "line %ld: the matrix is past the limit of %ld entries",
                       r->lines->number, BG_MAX_POINTS);
    market->rows = sizes[0];
    market->columns = sizes[1];
    market->entries =
        flint_calloc((size_t) (sizes[0] * sizes[1]), sizeof(size_t));
    market->lines = flint_calloc((size_t) sizes[0], sizeof(slong));
    bg_string_put(&market->texts, "0", 2);
    r->count = r->sparse   ? sizes[2]
               : r->mirror ? sizes[0] * (sizes[0] + r->mirror) / 2
                           : sizes[0] * sizes[1];
    r->place[0] = r->mirror < 0;
    r->place[1] = 1;
    return BG_OK;
}

/* The allocated text of a + sign b: a decimal, unless either is a fraction. */
static char *
add_texts(const char *a, int sign, const bg_field *b)
{
    bg_field first = {0};
    fmpq *terms = _fmpq_vec_init(2);

    bg_field_read(&first, a);

    const bool finite =
        bg_field_get_fmpq(terms, &first) && bg_field_get_fmpq(terms + 1, b);
    const bool fraction = first.fraction || b->fraction;
    const slong place = FLINT_MIN(FLINT_MIN(first.place, b->place), 0);

    (sign < 0 ? fmpq_sub : fmpq_add)(terms, terms, terms + 1);
    fmpq_set_si(terms + 1, fraction ? 1 : 10, 1);
    fmpq_pow_si(terms + 1, terms + 1, -place);
    fmpq_mul(terms, terms, terms + 1);

    char *digits = fmpq_get_str(NULL, 10, terms);
    char *sum = !finite    ? bg_text_copy("nan")
                : fraction ? bg_text_copy(digits)
                           : bg_text_format("%se%ld", digits, place);

    flint_free(digits);
    bg_field_clear(&first);
    _fmpq_vec_clear(terms, 2);
    return sum;
}

/* Entries at one place add up, as in the assembly of finite elements. */
static void
store(const reading *r, slong i, slong j, int sign, const bg_field *field)
{
    bg_market *market = r->market;
    size_t *entry = market->entries + (i - 1) * market->columns + j - 1;
    char *sum = *entry > 0 || sign < 0
                    ? add_texts(market->texts.text + *entry, sign, field)
                    : NULL;
    const char *text = sum != NULL ? sum : field->text;

    *entry = market->texts.length;
    bg_string_put(&market->texts, text, strlen(text) + 1);
    if (market->lines[i - 1] == 0 || field->kind != BG_FIELD_NUMBER)
        market->lines[i - 1] = r->lines->number;
    flint_free(sum);
}

/* A symmetric file gives one of each pair across the diagonal. `sides` notes,
   for each pair, which one that was. */
static bg_status
read_entry(reading *r, char *sides)
{
    const bg_market *market = r->market;
    const slong column = r->sparse ? 2 : 0, line = r->lines->number;
    slong *place = r->place;

    if (!r->sparse && ++place[0] > market->rows)
    {
        place[1]++;
        place[0] = r->mirror ? place[1] + (r->mirror < 0) : 1;
    }
    if (!get_integers(place, column, &r->row, column + 1) || place[0] < 1 ||
        place[0] > market->rows || place[1] < 1 || place[1] > market->columns)
        return bg_fail(r->context, BG_BAD_INPUT,
                       "line %ld is not an entry of the %ld by %ld matrix",
                       line, market->rows, market->columns);

    const bg_status status =
        bg_record_require_number(r->context, &r->row, column, line);
    const slong i = place[0], j = place[1];

    if (status != BG_OK)
        return status;
    store(r, i, j, 1, r->row.fields + column);
    if (sides == NULL || i == j)
        return BG_OK;
    if (sides[(j - 1) * market->columns + i - 1])
        return bg_fail(r->context, BG_BAD_INPUT,
                       "line %ld is ambiguous: a symmetric file gives both "
                       "(%ld, %ld) and (%ld, %ld); call it general",
                       line, i, j, j, i);
    sides[(i - 1) * market->columns + j - 1] = 1;
    store(r, j, i, r->mirror, r->row.fields + column);
    return BG_OK;
}

bg_status
bg_market_read(bg_context *context, bg_market *market, bg_lines *lines)
{
    reading r = {.context = context, .market = market, .lines = lines};
    bg_status status = read_banner(&r);
    char *sides = NULL;
    slong count = 0;

    if (status == BG_OK)
        status = read_size(&r);
    if (status == BG_OK && r.mirror != 0)
        sides = flint_calloc((size_t) (market->rows * market->columns), 1);
    for (bool found = true; status == BG_OK && found; count += found)
    {
        status = next_row(&r, &found);
        if (status == BG_OK && found)
            status = read_entry(&r, sides);
    }
    flint_free(sides);
    bg_record_clear(&r.row);
    if (status == BG_OK && count != r.count)
        return bg_fail(context, BG_BAD_INPUT,
                       "the file announces %ld entries, and holds %ld",
                       r.count, count);
    return status;
}

bool
bg_market_next(bg_queue *queue, bg_market *market)
{
    const slong row = market->next_row++;
    bg_string text = {0};

    if (row >= market->rows)
        return false;
    for (slong j = 0; j < market->columns; j++)
        bg_string_join(&text, " ",
                       market->texts.text +
                           market->entries[row * market->columns + j]);
    bg_queue_push(queue, text.text, market->lines[row]);
    bg_string_clear(&text);
    return true;
}
