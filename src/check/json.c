#include "check/json.h"

#include "base/limits.h"
#include "base/text.h"
#include "check/report.h"

enum
{
    MOST_DEPTH = 16,

    /* Only a second result shows that the degree of the first tells it from
       others. So many of its rows wait for that. */
    MOST_WAITING = 50000
};

typedef struct
{
    bool array, ignored;
    bg_string key; /* of the member being read */
    bg_string row; /* the scalars of an array */
    slong line;
} level;

struct bg_json
{
    bg_context *context;
    bg_lines *lines;
    bg_queue *queue;
    level levels[MOST_DEPTH];
    slong depth;
    int32_t next; /* a character that was read ahead, or 0 */
    bool expects_key;
    bg_string token;

    bool own;        /* written by berngal */
    bool unlabelled; /* some result's numbers came before its degree */
    bool waiting, too_late, has_coefficients;
    slong results, degree;
    bg_caption caption;
};

static bool
is_key(const level *object, const char *key)
{
    return object->key.length > 0 && strcmp(object->key.text, key) == 0;
}

/* Whether the innermost container, or the one `up` from it, is the value of
   this key. */
static bool
is_under(const bg_json *json, slong up, const char *key)
{
    return json->depth - up >= 2 &&
           is_key(json->levels + json->depth - up - 2, key);
}

static void
push_level(bg_json *json, bool array)
{
    level *own = json->levels + json->depth++;

    own->array = array;
    own->ignored = (json->depth > 1 && own[-1].ignored) ||
                   (json->own && is_under(json, 0, "set"));
    own->key.length = own->row.length = 0;
    own->line = json->lines->next_number;
    json->expects_key = !array;
}

bg_json *
bg_json_new(bg_context *context, bg_lines *lines, bg_queue *queue)
{
    bg_json *json = flint_malloc(sizeof *json);

    *json = (bg_json){
        .context = context, .lines = lines, .queue = queue, .next = '"'};
    for (const char *at = lines->text; *at && json->depth < MOST_DEPTH; at++)
        if (*at == '[' || *at == '{')
            push_level(json, *at == '[');
    return json;
}

void
bg_json_free(bg_json *json)
{
    if (json == NULL)
        return;
    for (int i = 0; i < MOST_DEPTH; i++)
    {
        bg_string_clear(&json->levels[i].key);
        bg_string_clear(&json->levels[i].row);
    }
    bg_string_clear(&json->token);
    bg_caption_clear(&json->caption);
    flint_free(json);
}

static bg_status
malformed(const bg_json *json, const char *cause)
{
    return bg_fail(json->context, BG_BAD_INPUT, "line %ld: the JSON %s",
                   json->lines->next_number, cause);
}

/* A string or a bare word. Escapes stay, since no number has any. */
static bg_status
read_token(bg_json *json, int32_t character)
{
    const bool quoted = character == '"';
    bg_status status =
        quoted ? bg_lines_character(json->context, &character, json->lines)
               : BG_OK;

    json->token.length = 0;
    bg_string_put(&json->token, "", 0);
    for (bool escaped = false; status == BG_OK;
         status = bg_lines_character(json->context, &character, json->lines))
    {
        char bytes[BG_UTF8_MAX];

        if (character == BG_END_OF_TEXT)
            return malformed(json, "ends too early");
        if (quoted ? character == '"' && !escaped
                   : character < 128 && strchr(" \t\n,:[]{}\"", character))
            break;
        if (json->token.length > 8 * BG_MAX_TEXT_BYTES)
            return malformed(json, "has a text past the limit");
        escaped = !escaped && character == '\\';
        bg_string_put(&json->token, bytes,
                      (size_t) bg_utf8_encode(bytes, character));
    }
    json->next = quoted ? 0 : character;
    return status;
}

static bg_caption
result_caption(const bg_json *json, bg_check_kind kind)
{
    return (bg_caption){.kind = json->own ? kind : BG_CHECK_ANY,
                        .degree =
                            json->own && (json->waiting || json->results > 1)
                                ? json->degree
                                : 0,
                        .keyed = json->own,
                        .has_basis = json->own};
}

/* Lets the first result go, with its degree only if others follow. */
static void
stop_waiting(bg_json *json, bool several)
{
    for (slong i = json->queue->first; i < json->queue->count && !several; i++)
        if (json->waiting && json->queue->items[i].caption != NULL)
            json->queue->items[i].caption->degree = 0;
    json->waiting = false;
}

static bg_status
open_result(bg_json *json)
{
    if (json->too_late)
        return bg_fail(json->context, BG_BAD_INPUT,
                       "line %ld: several results of more than %d points each "
                       "are read only from CSV",
                       json->lines->next_number, MOST_WAITING);
    stop_waiting(json, true);
    json->waiting = ++json->results == 1;
    json->has_coefficients = false;
    json->degree = 0;
    bg_caption_clear(&json->caption);
    return BG_OK;
}

static void
open_coefficients(bg_json *json, level *own)
{
    bg_caption caption = result_caption(json, BG_CHECK_COEFFICIENTS);

    own->ignored = json->has_coefficients;
    if (own->ignored)
        bg_clauses_add(&json->queue->left_out,
                       "the copy of the coefficients under \"pieces\"");
    json->has_coefficients |= !is_under(json, 2, "pieces");
    for (int side = 0; side < 2; side++)
    {
        caption.ends[side] = json->caption.ends[side];
        json->caption.ends[side] = NULL;
    }
    bg_queue_caption(json->queue, caption, own->line);
}

static bg_status
open_container(bg_json *json, bool array)
{
    if (json->depth == MOST_DEPTH)
        return malformed(json, "is nested too deeply");
    if (json->expects_key)
        return malformed(json, "lacks a key");

    /* An object that holds a container is no row. */
    if (json->queue->names.length > 0)
        bg_clauses_add(&json->queue->left_out,
                       "the single values of the object at "
                       "line %ld",
                       json->queue->row_line);
    json->queue->names.length = json->queue->values.length = 0;
    push_level(json, array);
    if (!array && is_under(json, 1, "results"))
        return open_result(json);
    json->own |= is_under(json, 2, "results") && is_under(json, 0, "pieces");
    if (!json->own)
        return BG_OK;
    json->unlabelled |=
        json->degree == 0 &&
        (is_under(json, 0, "points") || is_under(json, 0, "coefficients"));
    if ((json->unlabelled && json->results > 1) ||
        (is_under(json, 0, "coefficients") && is_under(json, 2, "pieces") &&
         !json->has_coefficients && json->caption.ends[1] == NULL))
        return malformed(json,
                         "gives numbers before their degree or their piece; "
                         "keep berngal's order of keys");
    if (is_under(json, 0, "coefficients"))
        open_coefficients(json, json->levels + json->depth - 1);
    else if (is_under(json, 0, "matrix"))
        bg_queue_caption(json->queue,
                         (bg_caption){.kind = BG_CHECK_MATRIX,
                                      .degree = json->degree,
                                      .has_basis = json->caption.has_basis,
                                      .basis = json->caption.basis},
                         json->lines->next_number);
    else if (is_under(json, 0, "points"))
        bg_string_clear(&json->queue->header);
    return is_under(json, 0, "matrix") || is_under(json, 0, "rhs")
               ? bg_queue_new_page(json->context, json->queue,
                                   json->lines->next_number)
               : BG_OK;
}

static bg_status
close_container(bg_json *json, bool array)
{
    if (json->depth == 0 || json->levels[json->depth - 1].array != array)
        return malformed(json, "has a bracket that closes nothing");

    const level *own = json->levels + json->depth - 1;
    const bg_caption caption = result_caption(json, BG_CHECK_VALUES);

    if (!array && own->row.length == 0)
        bg_queue_end_row(json->queue, &caption);
    else if (own->row.length > 0 && json->own && is_under(json, 1, "matrix"))
        bg_queue_hold(json->queue, own->row.text, own->line);
    else if (own->row.length > 0)
        bg_queue_push(json->queue, own->row.text, own->line);
    json->expects_key = false;
    if (--json->depth > 0)
        return BG_OK;
    stop_waiting(json, false);
    return bg_queue_release(json->context, json->queue,
                            json->lines->next_number);
}

static void
take_element(bg_json *json, level *own, const char *value)
{
    const slong line = json->lines->next_number;

    if (json->own && is_under(json, 0, "rhs"))
        bg_queue_hold(json->queue, value, line);
    else if (json->own && is_under(json, 0, "coefficients"))
        bg_queue_push(json->queue, value, line);
    else
    {
        /* A column under its key becomes a row after its label. */
        if (own->row.length == 0 && json->depth > 1 && own[-1].key.length > 0)
            bg_string_print(&own->row, " ", "\"%s\"", own[-1].key.text);
        bg_string_print(&own->row, " ", "\"%s\"", value);
    }
}

static void
take_member(bg_json *json, const level *own, const char *value)
{
    const bool of_piece = is_under(json, 1, "pieces");

    if (json->depth == 1 && is_key(own, "format") && *value == '1')
    {
        json->own = true;
        json->queue->names.length = json->queue->values.length = 0;
    }
    if (!json->own || is_under(json, 1, "points"))
        bg_queue_add_cell(json->queue, own->key.text, value,
                          json->lines->next_number);
    if (is_under(json, 1, "points"))
        return;
    if (is_key(own, "degree") && !of_piece)
        json->degree = bg_report_degree(value);
    else if (is_key(own, "basis"))
        bg_report_basis(&json->caption, value);
    else if (of_piece && (is_key(own, "from") || is_key(own, "to")))
    {
        char **end = json->caption.ends + is_key(own, "to");

        flint_free(*end);
        *end = bg_text_copy(value);
    }
}

/* pandas writes a column as an object, whose keys are its index. */
static bool
is_indexed_column(const bg_json *json)
{
    const level *own = json->levels + json->depth - 1;

    return json->depth == 2 && !own[-1].array && own->key.length > 0 &&
           strspn(own->key.text, "0123456789") == own->key.length;
}

static bg_status
take_scalar(bg_json *json, int32_t first)
{
    if (json->depth == 0)
        return malformed(json, "is followed by other text");

    level *own = json->levels + json->depth - 1;
    const bg_status status = read_token(json, first);
    const char *value = json->token.text;

    if (status != BG_OK)
        return status;
    if (first != '"' && strcmp(value, "null") == 0)
        value = "NaN";
    if (json->expects_key)
    {
        own->key.length = 0;
        bg_string_join(&own->key, "", value);
        json->expects_key = false;
        return BG_OK;
    }
    if (!own->ignored && (own->array || is_indexed_column(json)))
        take_element(json, own, value);
    else if (!own->ignored)
        take_member(json, own, value);
    return BG_OK;
}

static bg_status
take(bg_json *json, int32_t character)
{
    switch (character)
    {
    case '{':
    case '[':
        return open_container(json, character == '[');
    case '}':
    case ']':
        return close_container(json, character == ']');
    case ',':
        json->expects_key =
            json->depth > 0 && !json->levels[json->depth - 1].array;
        return BG_OK;
    case ':':
    case '\n':
        return BG_OK;
    default:
        return bg_is_blank(character) || (character == '`' && json->depth == 0)
                   ? BG_OK
                   : take_scalar(json, character);
    }
}

bg_status
bg_json_next(bool *found, bg_json *json)
{
    bg_status status = BG_OK;

    while (status == BG_OK && (json->queue->count == 0 || json->waiting))
    {
        int32_t character = json->next;

        json->next = 0;
        if (character == 0)
            status =
                bg_lines_character(json->context, &character, json->lines);
        *found = character != BG_END_OF_TEXT;
        if (status == BG_OK && !*found)
            return json->depth > 0 ? malformed(json, "ends too early") : BG_OK;
        if (status == BG_OK)
            status = take(json, character);
        if (json->waiting && json->queue->count > MOST_WAITING)
        {
            stop_waiting(json, false);
            json->too_late = true;
        }
    }
    return status;
}
