/* Telling coefficients, D and F apart, by a file's names and shape. */

#include "bernoulli/system.h"
#include "check/checker.h"
#include "check/columns.h"

static const char RHS_NAMES[] = "F rhs b";

static slong
vector_column(const bg_scanner *scanner)
{
    const slong column = bg_column_named(scanner, BG_COEFFICIENT_NAMES);

    return column != BG_NO_COLUMN ? column
                                  : bg_column_named(scanner, RHS_NAMES);
}

/* Whether the header is that of `system`. */
static bool
names_functions(const bg_scanner *scanner)
{
    const char *name = bg_scanner_name(scanner, scanner->width - 2);

    return bg_text_starts(name, "Br_") ||
           (strcmp(bg_scanner_name(scanner, scanner->width - 1), "rhs") == 0 &&
            (bg_text_starts(name, "t^") || bg_text_starts(name, "H_") ||
             bg_text_starts(name, "b_")));
}

/* Few columns are values unless they have the rows of D. */
static bool
is_market_array(const bg_scanner *scanner, slong degree)
{
    const slong rows = scanner->caption.market_rows;

    return scanner->width == 1 ||
           (scanner->width > 3 && scanner->width >= rows) ||
           (degree > 0 && rows == 1) ||
           (degree > 0 && FLINT_ABS(rows - degree) <= 1 &&
            (scanner->width == rows || scanner->width == rows + 1));
}

bool
bg_looks_like_array(bg_inspection *inspection)
{
    const bg_checker *checker = inspection->checker;
    bg_scanner *scanner = &inspection->scanner;
    const slong degree = checker->reference.degree;
    const slong rows = scanner->sample_count - scanner->first_row;
    const slong width = scanner->width - bg_has_index(scanner);

    if (checker->columns != NULL)
        return false;
    if (names_functions(scanner))
        return true;
    if ((rows < degree - 1 || width > degree + 2) &&
        bg_is_transposed(scanner, &inspection->interval, false))
        return false;
    if (scanner->caption.market_rows > 0)
        return is_market_array(scanner, degree);
    if (degree == 0 ||
        bg_column_named(scanner, checker->problem->variable_name) !=
            BG_NO_COLUMN ||
        bg_column_named(scanner, "x") != BG_NO_COLUMN)
        return false;
    return scanner->width == 1 || vector_column(scanner) != BG_NO_COLUMN ||
           (FLINT_ABS(width - degree) <= 2 &&
            (rows <= degree + 2 || degree >= BG_SAMPLE_RECORDS) &&
            (width > 3 || (rows == width && rows > 2)));
}

/* If the header names every function, lists their columns and that of F. */
static slong
find_named(slong *chosen, const bg_scanner *scanner, bg_space space,
           bg_basis basis)
{
    const slong size = bg_space_size(space);

    for (slong i = 0; i < size; i++)
    {
        char *name = bg_space_function_name(space, basis, i);

        chosen[i] = bg_column_named(scanner, name);
        flint_free(name);
        if (chosen[i] == BG_NO_COLUMN)
            return 0;
    }
    chosen[size] = bg_column_named(scanner, RHS_NAMES);
    return size + (chosen[size] != BG_NO_COLUMN);
}

/* Then the matrix is of a higher degree. */
static bool
names_next_function(const bg_scanner *scanner, bg_space space, bg_basis basis)
{
    space.degree++;

    char *name =
        bg_space_function_name(space, basis, bg_space_size(space) - 1);
    const bool named = bg_column_named(scanner, name) != BG_NO_COLUMN;

    flint_free(name);
    return named;
}

/* A matrix may start with columns of labels, and a vector with one of indices.
 */
static slong
count_labels(bg_scanner *scanner, bg_space space)
{
    slong cursor = 0, count = 0;

    if (scanner->caption.market_rows > 0 || !bg_scanner_peek(scanner, &cursor))
        return 0;
    while (count < FLINT_MIN(scanner->width, scanner->row.count) - 1 &&
           (scanner->row.fields[count].kind == BG_FIELD_EMPTY ||
            (scanner->row.fields[count].kind == BG_FIELD_TEXT &&
             (count == 0 ||
              scanner->row.fields[count - 1].kind == BG_FIELD_EMPTY))))
        count++;
    return count > 0 ? count
                     : scanner->width > 1 &&
                           scanner->width != bg_space_size(space) &&
                           !names_functions(scanner) &&
                           scanner->sample_count - scanner->first_row > 1 &&
                           bg_column_is_index(scanner, 0);
}

/* Lists the columns that hold the numbers, and returns how many. A header that
   names the functions of a basis settles that. */
static slong
find_columns(slong *chosen, bg_caption *caption, bg_scanner *scanner,
             bg_space space)
{
    chosen[0] = bg_column_named(scanner, caption->kind == BG_CHECK_RHS
                                             ? RHS_NAMES
                                             : BG_COEFFICIENT_NAMES);
    if (chosen[0] != BG_NO_COLUMN)
        return 1;

    slong named = find_named(chosen, scanner, space, caption->basis);

    for (int basis = 0;
         basis <= BG_LEGENDRE && named == 0 && names_functions(scanner);
         basis++)
    {
        named = find_named(chosen, scanner, space, (bg_basis) basis);
        caption->basis = named > 0 ? (bg_basis) basis : caption->basis;
    }

    if (named > 0 && !names_next_function(scanner, space, caption->basis))
        return named;

    const slong first = count_labels(scanner, space);

    for (slong i = first; i < scanner->width; i++)
        chosen[i - first] = i;
    return scanner->width - first;
}

/* The space at the degree of the reference for `caption`, whose basis it
 * settles. The degree is BG_LEFT_OUT if there is nothing to compare. */
static bg_status
find_space(bg_inspection *inspection, bg_space *space, bg_caption *caption)
{
    const bg_checker *checker = inspection->checker;
    const slong degree = bg_inspection_degree(inspection, caption->degree);

    if (!caption->has_basis)
        caption->basis = checker->basis;
    caption->has_basis = true;
    space->degree = degree == 0 ? caption->degree : degree;
    if (degree == BG_LEFT_OUT)
        return BG_OK;
    if (space->degree == 0)
        return bg_fail(inspection->context, BG_BAD_INPUT,
                       "coefficients, D and F belong to a degree; give it, as "
                       "in --degree 8");
    return bg_study_space(inspection->context, space, checker->problem,
                          space->degree, caption->basis);
}

/* Settles the kind by the shape. For coefficients that hold the lift, the
 * space loses its Dirichlet ends. */
static bg_status
classify(bg_context *context, bg_caption *caption, bg_space *space,
         bg_array *a)
{
    const slong size = bg_space_size(*space), all = space->degree + 1;
    bg_check_kind *kind = &caption->kind;

    if (a->rows == 1 && size > 1 && *kind != BG_CHECK_MATRIX)
    {
        a->rows = a->columns;
        a->columns = 1;
    }
    if (*kind == BG_CHECK_ANY && a->columns > 1)
        *kind = BG_CHECK_MATRIX;
    else if (*kind == BG_CHECK_ANY &&
             (a->rows != size || caption->market_rows > 0))
        *kind = a->rows == size ? BG_CHECK_RHS : BG_CHECK_COEFFICIENTS;
    else if (*kind == BG_CHECK_ANY)
        return bg_fail(context, BG_BAD_INPUT,
                       "%ld numbers are ambiguous: they may be the "
                       "coefficients or the vector F; say which, as in --kind "
                       "rhs",
                       size);
    if (*kind == BG_CHECK_COEFFICIENTS && a->rows == all && a->columns == 1)
        space->dirichlet[0] = space->dirichlet[1] = false;
    else if (a->rows != size ||
             (*kind == BG_CHECK_MATRIX
                  ? a->columns < size || a->columns > size + 1
                  : a->columns != 1))
        return bg_fail(context, BG_BAD_INPUT,
                       "the file holds %ld by %ld numbers; at degree %ld, D "
                       "has %ld by %ld, F has %ld, and there are %ld "
                       "coefficients; for x and u, give --kind values",
                       a->rows, a->columns, space->degree, size, size, size,
                       all);
    return BG_OK;
}

bg_status
bg_check_shaped(bg_inspection *inspection, bg_array *array, bg_caption caption)
{
    bg_space space;
    bg_status status = find_space(inspection, &space, &caption);

    if (status == BG_OK)
        status = classify(inspection->context, &caption, &space, array);
    return status == BG_OK
               ? bg_check_entries(inspection, array, &caption, space)
               : status;
}

static bg_status
read_array(bg_inspection *inspection, bg_array *array, bg_caption *caption,
           bg_space space)
{
    bg_context *context = inspection->context;
    bg_scanner *scanner = &inspection->scanner;
    const slong most = space.degree + 2;
    slong *chosen =
        flint_calloc((size_t) (most + scanner->width), sizeof(slong));
    bg_status status = BG_OK;
    slong count = 1;

    if (scanner->width > 1 ||
        scanner->sample_count - scanner->first_row == most)
        (void) bg_skip_numbering(scanner);
    if (inspection->checker->columns != NULL)
        status = bg_columns_parse(context, chosen, 1, 1, scanner,
                                  inspection->checker->columns);
    else
        count = find_columns(chosen, caption, scanner, space);
    if (caption->kind == BG_CHECK_ANY && count == 1 &&
        *chosen == vector_column(scanner))
        caption->kind =
            *chosen == bg_column_named(scanner, BG_COEFFICIENT_NAMES)
                ? BG_CHECK_COEFFICIENTS
                : BG_CHECK_RHS;
    if (status == BG_OK)
        bg_columns_leave_out(scanner, chosen, count);
    while (bg_scanner_next_row(context, &status, scanner))
        status = bg_array_append(context, array, scanner, chosen, count, most);
    flint_free(chosen);
    return status;
}

bg_status
bg_check_array(bg_inspection *inspection)
{
    bg_scanner *scanner = &inspection->scanner;
    bg_caption caption = scanner->caption;
    bg_array array = {0};
    bg_space space;
    bg_status status = find_space(inspection, &space, &caption);

    if (inspection->checker->kind != BG_CHECK_ANY)
        caption.kind = inspection->checker->kind;
    if (status != BG_OK || space.degree == BG_LEFT_OUT)
        return status;
    status = read_array(inspection, &array, &caption, space);
    if (status == BG_OK && scanner->source.elision > 0)
        status =
            bg_fail(inspection->context, BG_BAD_INPUT,
                    "line %ld: some rows were not printed; write the whole "
                    "array to a file",
                    scanner->source.elision);
    if (status == BG_OK)
        status = bg_check_shaped(inspection, &array, caption);
    bg_array_clear(&array);
    return status;
}
