#include "study/shape.h"

#include "study/columns.h"

static const char COEFFICIENT_NAMES[] = "a a_i coefficient coefficients coef";
static const char RHS_NAMES[] = "F rhs b";

typedef struct
{
    bg_context *context;
    const bg_checker *checker;
    bg_array *array;
    bg_check_kind *kind;
    bg_space *space;
} reading;

static slong
vector_column(const bg_scanner *scanner)
{
    const slong column = bg_column_named(scanner, COEFFICIENT_NAMES);

    return column != BG_NO_COLUMN ? column
                                  : bg_column_named(scanner, RHS_NAMES);
}

bool
bg_looks_like_array(const bg_checker *checker, bg_scanner *scanner)
{
    const slong degree = checker->reference.degree;
    const slong rows = scanner->sample_count - scanner->first_row;

    if (scanner->banner != NULL)
        return true;
    if (degree == 0 || checker->columns != NULL ||
        bg_column_named(scanner, checker->problem->variable_name) !=
            BG_NO_COLUMN)
        return false;
    return scanner->width == 1 || vector_column(scanner) != BG_NO_COLUMN ||
           (FLINT_ABS(scanner->width - degree) <= 2 &&
            (rows <= degree + 2 || degree >= BG_SAMPLE_RECORDS) &&
            (scanner->width > 3 || bg_scanner_name(scanner, 0)[0] == 'B' ||
             (rows == scanner->width && rows > 2)));
}

/* If the header names every function, lists their columns and that of F. */
static slong
find_named(slong *chosen, const reading *c, const bg_scanner *scanner)
{
    const slong size = bg_space_size(*c->space);

    for (slong i = 0; i < size; i++)
    {
        char *name = bg_space_function_name(*c->space, c->checker->basis, i);

        chosen[i] = bg_column_named(scanner, name);
        flint_free(name);
        if (chosen[i] == BG_NO_COLUMN)
            return 0;
    }
    chosen[size] = bg_column_named(scanner, RHS_NAMES);
    return size + (chosen[size] != BG_NO_COLUMN);
}

/* A matrix may have a column of labels, and a vector one of indices. */
static bool
starts_with_labels(const reading *c, bg_scanner *scanner)
{
    slong cursor = 0;

    return scanner->width > 1 && bg_scanner_peek(scanner, &cursor) &&
           (!bg_field_is_numeric(scanner->row.fields) ||
            (scanner->width != bg_space_size(*c->space) &&
             scanner->sample_count - scanner->first_row > 1 &&
             bg_column_is_index(scanner, 0)));
}

/* Lists the columns that hold the numbers, and returns how many. */
static slong
find_columns(slong *chosen, const reading *c, bg_scanner *scanner)
{
    const bool of_rhs = *c->kind == BG_CHECK_RHS;

    chosen[0] =
        bg_column_named(scanner, of_rhs ? RHS_NAMES : COEFFICIENT_NAMES);
    if (chosen[0] != BG_NO_COLUMN)
        return 1;

    const slong named = find_named(chosen, c, scanner);
    const slong first = starts_with_labels(c, scanner);

    for (slong i = first; named == 0 && i < scanner->width; i++)
        chosen[i - first] = i;
    return named > 0 ? named : scanner->width - first;
}

static bg_status
read_array(const reading *c, bg_scanner *scanner)
{
    const slong most = c->space->degree + 2;
    slong *chosen =
        flint_calloc((size_t) (most + scanner->width), sizeof(slong));
    bg_status status = BG_OK;
    slong count = 1;

    if (c->checker->columns != NULL)
        status = bg_columns_parse(c->context, chosen, 1, 1, scanner,
                                  c->checker->columns);
    else
        count = find_columns(chosen, c, scanner);
    if (*c->kind == BG_CHECK_ANY && count == 1 &&
        *chosen == vector_column(scanner))
        *c->kind = *chosen == bg_column_named(scanner, COEFFICIENT_NAMES)
                       ? BG_CHECK_COEFFICIENTS
                       : BG_CHECK_RHS;
    if (status == BG_OK)
        status =
            bg_array_init(c->context, c->array, scanner, chosen, count, most);
    flint_free(chosen);
    return status;
}

/* Decides the kind by the shape. All degree + 1 coefficients hold the lift. */
static bg_status
classify(const reading *c, bool market)
{
    const slong size = bg_space_size(*c->space), all = c->space->degree + 1;
    bg_check_kind *kind = c->kind;
    bg_array *a = c->array;

    if (a->rows == 1 && size > 1 && *kind != BG_CHECK_MATRIX)
    {
        a->rows = a->columns;
        a->columns = 1;
    }
    if (*kind == BG_CHECK_ANY && a->columns > 1)
        *kind = BG_CHECK_MATRIX;
    else if (*kind == BG_CHECK_ANY && (a->rows != size || market))
        *kind = a->rows == size ? BG_CHECK_RHS : BG_CHECK_COEFFICIENTS;
    else if (*kind == BG_CHECK_ANY)
        return bg_fail(c->context, BG_BAD_INPUT,
                       "%ld numbers are ambiguous: they may be the "
                       "coefficients or the vector F; say which, as in --kind "
                       "rhs",
                       size);
    if (*kind == BG_CHECK_COEFFICIENTS && a->rows == all && a->columns == 1)
        c->space->dirichlet[0] = c->space->dirichlet[1] = false;
    else if (a->rows != size ||
             (*kind == BG_CHECK_MATRIX
                  ? a->columns < size || a->columns > size + 1
                  : a->columns != 1))
        return bg_fail(c->context, BG_BAD_INPUT,
                       "the file holds %ld by %ld numbers; at degree %ld, D "
                       "has %ld by %ld, F has %ld, and there are %ld "
                       "coefficients",
                       a->rows, a->columns, c->space->degree, size, size, size,
                       all);
    return BG_OK;
}

bg_status
bg_shape_read(bg_context *context, bg_array *array, bg_check_kind *kind,
              bg_space *space, const bg_checker *checker, bg_scanner *scanner)
{
    reading work = {context, checker, array, NULL, space};

    work.kind = kind;

    const bg_status status = read_array(&work, scanner);

    return status == BG_OK ? classify(&work, scanner->banner != NULL) : status;
}
