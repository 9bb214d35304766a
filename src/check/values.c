/* A table of x, u and u', taken row by row to the curve of each degree. */

#include "check/columns.h"
#include "check/curve.h"

static void
describe(bg_findings *findings, const bg_inspection *inspection,
         const slong columns[3])
{
    const bg_problem *problem = inspection->checker->problem;

    if (findings->judged.count > 0 && inspection->scanner.tables > 1 &&
        inspection->scanner.caption.kind == BG_CHECK_ANY &&
        findings->label == 0)
        bg_clauses_add(&findings->note, "several tables are judged as one");
    for (int i = 0; i < 3; i++)
        if (columns[i] != BG_NO_COLUMN)
        {
            char *column = bg_column_text(&inspection->scanner, columns[i]);

            bg_clauses_add(&findings->judged, "%s as %s%s", column,
                           i ? problem->unknown_name : problem->variable_name,
                           i == 2 ? "'" : "");
            flint_free(column);
        }
}

static bg_status
compare_set(bg_inspection *inspection, bg_column_set *set, slong degree_column,
            bool is_first)
{
    bg_scanner *scanner = &inspection->scanner;
    const bg_field *fields[3] = {NULL};
    slong label = set->degree;
    bg_status status =
        bg_column_degree(inspection->context, &label, scanner, degree_column);

    if (status == BG_OK && (is_first || label != set->degree))
    {
        set->degree = label;
        status = bg_curve_find(inspection, &set->findings, label);
        if (status == BG_OK && set->findings != NULL)
            describe(set->findings, inspection, set->columns);
    }
    if (status != BG_OK || set->findings == NULL)
        return status;
    for (int i = 0; i < 3 && status == BG_OK; i++)
        if (set->columns[i] != BG_NO_COLUMN)
            status = bg_scanner_number(inspection->context, fields + i,
                                       scanner, set->columns[i]);
    return status == BG_OK
               ? bg_curve_add(set->findings->curve, fields, scanner->line)
               : status;
}

bg_status
bg_check_values(bg_inspection *inspection)
{
    bg_context *context = inspection->context;
    const char *list = inspection->checker->columns;
    bg_scanner *scanner = &inspection->scanner;
    bg_layout layout = {0};
    const bg_interval *interval = &inspection->interval;
    bool doubtful = false;
    bg_status status =
        bg_orient(context, &doubtful, scanner, interval, list != NULL);
    const slong first_line = scanner->sample_lines[scanner->first_row];

    if (status == BG_OK)
        status = bg_layout_find(context, &layout, scanner, interval, list);
    for (slong row = 0; bg_scanner_next_row(context, &status, scanner); row++)
    {
        for (slong i = 0; i < layout.count && status == BG_OK; i++)
            status = compare_set(inspection, layout.sets + i,
                                 layout.degree_column, row == 0);
        if (status == BG_OK)
            status = bg_checkpoint(context, "comparing", -1);
    }
    if (status == BG_OK && doubtful && inspection->findings != NULL)
        bg_clauses_add(&inspection->findings->note,
                       "line %ld is ambiguous, and was taken for "
                       "a point: if it is a header that numbers "
                       "the columns, start it with #",
                       first_line);
    flint_free(layout.sets);
    return status;
}
