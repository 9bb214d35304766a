/* The names, the work and the first error of a text being read. */

#include "language/script.h"

#include "base/limits.h"
#include "base/text.h"

enum
{
    BUCKET_COUNT = 2 * BG_MAX_NAMES + 1,
    NEW_NODE_WORK = 32,
    WORK_BETWEEN_CHECKPOINTS = 1 << 16
};

void
bg_script_init(bg_script *script, bg_context *context, bg_graph *graph)
{
    *script = (bg_script){
        .context = context,
        .graph = graph,
        .paid_nodes = graph->length,
        .names = flint_malloc(BG_MAX_NAMES * sizeof(char *)),
        .buckets = flint_calloc(BUCKET_COUNT, sizeof(int32_t)),
    };
}

void
bg_script_clear(bg_script *script)
{
    for (slong i = 0; i < script->name_count; i++)
        flint_free(script->names[i]);
    flint_free(script->names);
    flint_free(script->buckets);
    flint_free(script->tokens);
    flint_free(script->note);
}

static int32_t *
find_bucket(const bg_script *script, const char *name)
{
    uint32_t hash = 2166136261U; /* FNV-1a */

    for (const char *c = name; *c != '\0'; c++)
        hash = (hash ^ (unsigned char) *c) * 16777619U;
    hash %= BUCKET_COUNT;
    while (script->buckets[hash] != 0 &&
           strcmp(script->names[script->buckets[hash] - 1], name) != 0)
        hash = (hash + 1) % BUCKET_COUNT;
    return script->buckets + hash;
}

int32_t
bg_script_find(const bg_script *script, const char *name)
{
    return *find_bucket(script, name) - 1;
}

int32_t
bg_script_intern(bg_script *script, const char *name)
{
    int32_t *bucket = find_bucket(script, name);

    if (*bucket == 0 && script->name_count < BG_MAX_NAMES)
    {
        script->names[script->name_count++] = bg_text_copy(name);
        *bucket = (int32_t) script->name_count;
    }
    return *bucket - 1;
}

bg_node
bg_script_fail(bg_script *script, const bg_token *place, const char *format,
               ...)
{
    char cause[BG_MESSAGE_SIZE];
    va_list arguments;

    if (!bg_script_ok(script))
        return BG_ONE;
    va_start(arguments, format);
    (void) vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    script->status = BG_BAD_INPUT;
    if (place == NULL)
        bg_set_message(script->context, "%s", cause);
    else if (place->origin != NULL && place->line == 1)
        bg_set_message(script->context, "%s, column %d: %s", place->origin,
                       (int) place->column, cause);
    else
        bg_set_message(script->context, "%s%sline %d, column %d: %s",
                       place->origin != NULL ? place->origin : "",
                       place->origin != NULL ? ", " : "", (int) place->line,
                       (int) place->column, cause);
    return BG_ONE;
}

void
bg_script_note(bg_script *script, const char *format, ...)
{
    char line[BG_MESSAGE_SIZE], *before = script->note;
    va_list arguments;

    va_start(arguments, format);
    (void) vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (before != NULL &&
        (strstr(before, line) != NULL || strlen(before) > BG_MESSAGE_SIZE))
        return;
    script->note = before == NULL ? bg_text_copy(line)
                                  : bg_text_format("%s\n%s", before, line);
    flint_free(before);
}

bool
bg_script_spend(bg_script *script, const bg_token *place, slong work)
{
    if (!bg_script_ok(script))
        return false;

    const slong period = script->work / WORK_BETWEEN_CHECKPOINTS;

    script->work +=
        work + NEW_NODE_WORK * (script->graph->length - script->paid_nodes);
    script->paid_nodes = script->graph->length;
    if (script->graph->failure != NULL)
        bg_script_fail(script, place, "%s", script->graph->failure);
    else if (script->work > BG_MAX_READING_WORK)
        bg_script_fail(script, place,
                       "the text is too large once its definitions and "
                       "derivatives are expanded: this is past the limit");
    else if (script->work / WORK_BETWEEN_CHECKPOINTS != period)
        script->status = bg_checkpoint(script->context, NULL, 0);
    return bg_script_ok(script);
}
