/* The store of nodes, in which equal entries are one. */

#include "expr/store.h"

enum
{
    MOST_NODES = 2000000,
    FIRST_BUCKETS = 128
};

static const ulong MIXER = 0x9E3779B1;

static ulong
hash_number(const fmpq_t value)
{
    const ulong prime = 2147483647;

    return fmpz_fdiv_ui(fmpq_numref(value), prime) * MIXER +
           fmpz_fdiv_ui(fmpq_denref(value), prime);
}

static ulong
hash_entry(const bg_graph *graph, const bg_graph_entry *entry)
{
    ulong hash = entry->op == BG_OP_NUMBER
                     ? hash_number(graph->numbers + entry->index)
                     : (ulong) entry->index * 64 + entry->op;

    for (int i = 0; i < 3; i++)
        hash = hash * MIXER + (ulong) entry->argument[i];
    hash *= MIXER;
    return hash ^ (hash >> 17);
}

static bool
are_equal(const bg_graph *graph, const bg_graph_entry *a,
          const bg_graph_entry *b)
{
    if (a->op != b->op)
        return false;
    if (a->op == BG_OP_NUMBER)
        return fmpq_equal(graph->numbers + a->index,
                          graph->numbers + b->index);
    return a->index == b->index &&
           memcmp(a->argument, b->argument, sizeof a->argument) == 0;
}

/* The bucket that holds the entry, or else the empty one that would. */
static bg_node *
find_bucket(const bg_graph *graph, const bg_graph_entry *entry)
{
    const ulong mask = (ulong) graph->bucket_count - 1;
    ulong i = hash_entry(graph, entry) & mask;

    while (graph->buckets[i] != BG_NO_NODE &&
           !are_equal(graph, graph->entries + graph->buckets[i], entry))
        i = (i + 1) & mask;
    return graph->buckets + i;
}

static void
reserve(bg_graph *graph, slong bucket_count)
{
    graph->capacity = bucket_count / 2;
    graph->entries = flint_realloc(graph->entries, (size_t) graph->capacity *
                                                       sizeof(bg_graph_entry));
    graph->bucket_count = bucket_count;
    graph->buckets =
        flint_realloc(graph->buckets, (size_t) bucket_count * sizeof(bg_node));
    for (slong i = 0; i < bucket_count; i++)
        graph->buckets[i] = BG_NO_NODE;
    for (bg_node node = 0; node < graph->length; node++)
        *find_bucket(graph, graph->entries + node) = node;
}

bg_node
bg_graph_fail(bg_graph *graph, const char *failure)
{
    if (graph->failure == NULL)
        graph->failure = failure;
    return BG_ONE;
}

static uint32_t
own_uses(const bg_graph_entry *entry)
{
    if (entry->op == BG_OP_VARIABLE)
        return BG_USES(entry->index);
    if (entry->op == BG_OP_CALLBACK)
        return BG_USES_CALLBACK;
    if (entry->op == BG_OP_ABS)
        return BG_USES_KINK;
    return entry->op == BG_OP_SIGN || entry->op == BG_OP_STEP ? BG_USES_JUMP
                                                              : 0;
}

bg_node
bg_graph_intern(bg_graph *graph, bg_op op, bg_node a, bg_node b, bg_node c,
                int32_t index)
{
    bg_graph_entry entry = {op, {a, b, c}, index, 0};

    if (graph->length == graph->capacity)
        reserve(graph, 2 * graph->bucket_count);

    bg_node *bucket = find_bucket(graph, &entry);

    if (*bucket != BG_NO_NODE)
        return *bucket;
    if (graph->length >= MOST_NODES)
        return bg_graph_fail(graph, "the expression is too large");
    entry.uses = own_uses(&entry);
    for (int i = 0; i < bg_graph_arity(&entry); i++)
        entry.uses |= graph->entries[entry.argument[i]].uses;

    /* A constant has neither kinks nor jumps. */
    if ((entry.uses & BG_USES_VARIABLES) == 0)
        entry.uses &= BG_USES_CALLBACK;
    *bucket = (bg_node) graph->length;
    graph->entries[graph->length++] = entry;
    return *bucket;
}

static void
push_number(bg_graph *graph, const fmpq_t value)
{
    fmpq copy;

    /* `value` may point into the array that moves. */
    fmpq_init(&copy);
    fmpq_set(&copy, value);
    if (graph->number_count == graph->number_capacity)
    {
        graph->number_capacity = 2 * graph->number_capacity + 16;
        graph->numbers = flint_realloc(
            graph->numbers, (size_t) graph->number_capacity * sizeof(fmpq));
    }
    graph->numbers[graph->number_count++] = copy;
}

bg_node
bg_graph_number(bg_graph *graph, const fmpq_t value)
{
    const slong length = graph->length;

    push_number(graph, value);

    const bg_node node =
        bg_graph_intern(graph, BG_OP_NUMBER, BG_NO_NODE, BG_NO_NODE,
                        BG_NO_NODE, (int32_t) graph->number_count - 1);

    if (graph->length == length)
        fmpq_clear(graph->numbers + --graph->number_count);
    return node;
}

bg_node
bg_graph_integer(bg_graph *graph, slong value)
{
    fmpq_t number;

    fmpq_init(number);
    fmpq_set_si(number, value, 1);

    const bg_node node = bg_graph_number(graph, number);

    fmpq_clear(number);
    return node;
}

bg_node
bg_graph_pi(bg_graph *graph)
{
    return bg_graph_intern(graph, BG_OP_PI, BG_NO_NODE, BG_NO_NODE, BG_NO_NODE,
                           0);
}

bg_node
bg_graph_variable(bg_graph *graph, bg_variable variable)
{
    return bg_graph_intern(graph, BG_OP_VARIABLE, BG_NO_NODE, BG_NO_NODE,
                           BG_NO_NODE, variable);
}

bg_node
bg_graph_callback(bg_graph *graph, bg_callback callback, bg_node a)
{
    int32_t index = 0;

    while (index < graph->callback_count &&
           (graph->callbacks[index].function != callback.function ||
            graph->callbacks[index].data != callback.data ||
            graph->callbacks[index].order != callback.order))
        index++;
    if (index == graph->callback_count)
    {
        graph->callbacks =
            flint_realloc(graph->callbacks, (size_t) ++graph->callback_count *
                                                sizeof(bg_callback));
        graph->callbacks[index] = callback;
    }
    return bg_graph_intern(graph, BG_OP_CALLBACK, a, BG_NO_NODE, BG_NO_NODE,
                           index);
}

const fmpq *
bg_graph_rational(const bg_graph *graph, bg_node node)
{
    const bg_graph_entry *entry = graph->entries + node;

    return entry->op == BG_OP_NUMBER ? graph->numbers + entry->index : NULL;
}

static void
mark(ulong *marks, const bg_graph *graph, bg_node node, uint32_t mask)
{
    if (mask == 0 || bg_graph_uses(graph, node, mask))
        marks[node / FLINT_BITS] |= UWORD(1) << node % FLINT_BITS;
}

/* A bit for each node, so that a small part of a large graph is cheap. */
bg_node *
bg_graph_parts(const bg_graph *graph, const bg_node *nodes, slong count,
               uint32_t mask)
{
    const slong words = graph->length / FLINT_BITS + 1;
    ulong *marks = flint_calloc((size_t) words, sizeof(ulong));
    size_t length = 0;

    for (slong i = 0; i < count; i++)
        mark(marks, graph, nodes[i], mask);
    for (slong word = words - 1; word >= 0; word--)
        for (int bit = FLINT_BITS - 1; bit >= 0 && marks[word] != 0; bit--)
        {
            if ((marks[word] >> bit & 1) == 0)
                continue;

            const bg_graph_entry *entry =
                graph->entries + word * FLINT_BITS + bit;

            length++;
            for (int i = 0; i < bg_graph_arity(entry); i++)
                mark(marks, graph, entry->argument[i], mask);
        }

    bg_node *parts = flint_malloc((length + 1) * sizeof(bg_node)),
            *next = parts;

    for (slong word = 0; word < words; word++)
        for (int bit = 0; bit < FLINT_BITS && marks[word] != 0; bit++)
            if (marks[word] >> bit & 1)
                *next++ = (bg_node) (word * FLINT_BITS + bit);
    *next = BG_NO_NODE;
    flint_free(marks);
    return parts;
}

void
bg_graph_init(bg_graph *graph)
{
    *graph = (bg_graph){.length = 0};
    reserve(graph, FIRST_BUCKETS);
    bg_graph_integer(graph, 0);
    bg_graph_integer(graph, 1);
}

void
bg_graph_init_copy(bg_graph *graph, const bg_graph *source)
{
    const size_t callback_bytes =
        (size_t) source->callback_count * sizeof(bg_callback);

    *graph = (bg_graph){.failure = source->failure,
                        .length = source->length,
                        .callback_count = source->callback_count};
    for (slong i = 0; i < source->number_count; i++)
        push_number(graph, source->numbers + i);
    if (callback_bytes > 0)
        graph->callbacks = memcpy(flint_malloc(callback_bytes),
                                  source->callbacks, callback_bytes);

    const size_t bytes = (size_t) source->length * sizeof(bg_graph_entry);

    graph->entries = memcpy(flint_malloc(bytes), source->entries, bytes);
    reserve(graph, source->bucket_count);
}

void
bg_graph_clear(bg_graph *graph)
{
    for (slong i = 0; i < graph->number_count; i++)
        fmpq_clear(graph->numbers + i);
    flint_free(graph->numbers);
    flint_free(graph->entries);
    flint_free(graph->callbacks);
    flint_free(graph->buckets);
}

void
bg_node_list_append(bg_node_list *list, bg_node node)
{
    /* The capacity is the count, rounded up to a power of two. */
    if ((list->count & (list->count - 1)) == 0)
        list->nodes = flint_realloc(
            list->nodes, (size_t) (2 * list->count + 1) * sizeof(bg_node));
    list->nodes[list->count++] = node;
}
