#include "language/bindings.h"

#include "base/decoder.h"
#include "base/limits.h"
#include "base/text.h"

bg_bindings *
bg_bindings_new(void)
{
    return flint_calloc(1, sizeof(bg_bindings));
}

void
bg_bindings_free(bg_bindings *bindings)
{
    if (bindings == NULL)
        return;
    for (slong i = 0; i < bindings->count; i++)
    {
        bg_binding *binding = bindings->items + i;

        flint_free(binding->name);
        flint_free(binding->value);
        flint_free(binding->name_label);
        flint_free(binding->value_label);
        fmpq_poly_clear(binding->polynomial);
    }
    flint_free(bindings->items);
    flint_free(bindings);
}

/* Returns NULL after setting the message. */
static bg_binding *
append(bg_context *context, bg_bindings *bindings, const char *name,
       bool has_value)
{
    if (bindings == NULL || name == NULL || !has_value)
        return bg_fail(context, NULL, "a binding needs a name and a value");
    if (strlen(name) > BG_MAX_NAME_BYTES)
        return bg_fail(context, NULL, "a name is past the limit of %d bytes",
                       BG_MAX_NAME_BYTES);
    if (bindings->count == BG_MAX_NAMES)
        return bg_fail(context, NULL, "this is past the limit of %d bindings",
                       BG_MAX_NAMES);
    bindings->items = flint_realloc(bindings->items, (bindings->count + 1) *
                                                         sizeof(bg_binding));

    bg_binding *binding = bindings->items + bindings->count++;

    *binding = (bg_binding){.name = bg_decode_text(name, strlen(name))};
    binding->name_label = bg_text_format("the name '%s'", binding->name);
    binding->value_label =
        bg_text_format("the value given for '%s'", binding->name);
    fmpq_poly_init(binding->polynomial);
    return binding;
}

bg_status
bg_bindings_set(bg_context *context, bg_bindings *bindings, const char *name,
                const char *value)
{
    if (value != NULL && strlen(value) > BG_MAX_TEXT_BYTES)
        return bg_fail(context, BG_BAD_INPUT,
                       "a value is past the size limit of %ld bytes",
                       BG_MAX_TEXT_BYTES);

    bg_binding *binding = append(context, bindings, name, value != NULL);

    if (binding == NULL)
        return BG_BAD_INPUT;
    binding->value = bg_text_copy(value);
    return BG_OK;
}

bg_status
bg_bindings_set_function(bg_context *context, bg_bindings *bindings,
                         const char *name, bg_function_fn function, void *data)
{
    bg_binding *binding = append(context, bindings, name, function != NULL);

    if (binding == NULL)
        return BG_BAD_INPUT;
    binding->function = function;
    binding->data = data;
    return BG_OK;
}

bg_status
bg_bindings_set_polynomial(bg_context *context, bg_bindings *bindings,
                           const char *name, const fmpq_poly_t polynomial)
{
    bg_binding *binding = append(context, bindings, name, polynomial != NULL);

    if (binding == NULL)
        return BG_BAD_INPUT;
    fmpq_poly_set(binding->polynomial, polynomial);
    return BG_OK;
}

bg_node
bg_binding_apply(bg_graph *graph, const bg_binding *binding, bg_node argument)
{
    const bg_callback callback = {binding->function, binding->data, 0};

    return binding->function != NULL
               ? bg_graph_callback(graph, callback, argument)
               : bg_graph_polynomial(graph, binding->polynomial, argument);
}
