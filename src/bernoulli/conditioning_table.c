/* The table of condition numbers and errors, degree by degree. */

#include "base/limits.h"
#include "base/table.h"
#include "base/text.h"
#include "bernoulli/conditioning.h"

enum
{
    GUARD_BITS = 40,
    SINGULAR_BITS = 2048 /* more than the digits, as for the approximant */
};

typedef struct
{
    fmpq_mat_t forward, backward;
    slong degree; /* 0 while they are not initialised */
} change_pair;

typedef struct
{
    bg_context *context;
    const bg_problem *problem;
    const bg_basis *bases;
    slong basis_count, degree_count;
    bg_space largest;
    bg_table *table;
    change_pair changes[BG_LEGENDRE + 1];
    bg_galerkin_system system;
    slong system_degree; /* 0 while there is none */
    bg_error_study errors;
} survey;

static void
drop_changes(change_pair *pair)
{
    if (pair->degree > 0)
    {
        fmpq_mat_clear(pair->forward);
        fmpq_mat_clear(pair->backward);
    }
    pair->degree = 0;
}

static bg_study_case
prepare_case(survey *s, slong basis_index, slong degree_index, bg_space space)
{
    const bg_basis basis = s->bases[basis_index];
    const bg_space needed = basis == BG_BERNSTEIN ? space : s->largest;
    const slong size = bg_space_size(needed);
    change_pair *pair = s->changes + basis;

    if (pair->degree != needed.degree)
    {
        drop_changes(pair);
        pair->degree = needed.degree;
        fmpq_mat_init(pair->forward, size, size);
        fmpq_mat_init(pair->backward, size, size);
        bg_space_change(pair->forward, needed, basis, BG_LEGENDRE);
        bg_space_change(pair->backward, needed, BG_LEGENDRE, basis);
    }
    return (bg_study_case){
        space,         basis,
        s->table,      basis_index * s->degree_count + degree_index,
        pair->forward, pair->backward};
}

static void
drop_system(survey *s)
{
    if (s->system_degree > 0)
        bg_galerkin_system_clear(&s->system);
    s->system_degree = 0;
}

static bool
is_exact(const survey *s)
{
    return s->problem->linear && mag_is_zero(s->system.assembly.matrix_error);
}

static bg_status
require_system(survey *s, slong degree, slong prec)
{
    if (s->problem->linear)
        degree = s->largest.degree;
    if (s->system_degree == degree && s->system.prec >= prec)
        return BG_OK;
    drop_system(s);

    const bg_status status = bg_galerkin_system_init(s->context, &s->system,
                                                     s->problem, degree, prec);

    s->system_degree = degree;
    if (status != BG_OK)
        drop_system(s);
    return status;
}

/* Enough for the digits and for the floats, unless A is ill conditioned. */
static slong
first_precision(const survey *s)
{
    slong prec = bg_bits_for_digits(s->context->options.digits) + GUARD_BITS;

    for (slong i = 0; i < s->basis_count; i++)
        prec =
            FLINT_MAX(prec, bg_float_study_prec(&s->errors, s->largest.degree,
                                                s->bases[i]));
    return prec + 4 * (slong) FLINT_BIT_COUNT((ulong) s->largest.degree);
}

/* `*complete` stays false if the precision is too low. */
static void
try_conditions(bool *complete, bool *regular, survey *s, slong index,
               bg_space space, slong prec, bool insist)
{
    const slong size = bg_space_size(space);
    arb_mat_t matrix, inverse;

    arb_mat_init(matrix, size, size);
    arb_mat_init(inverse, size, size);
    bg_galerkin_system_matrix(matrix, &s->system, prec);
    *complete = *regular = arb_mat_inv(inverse, matrix, prec);
    for (slong i = 0; i < s->basis_count && *complete; i++)
    {
        const bg_study_case study = prepare_case(s, i, index, space);

        *complete = bg_study_condition(
            &study, matrix, inverse, s->context->options.digits, insist, prec);
    }
    arb_mat_clear(matrix);
    arb_mat_clear(inverse);
}

static bg_status
check_exact_system(survey *s, bg_space space)
{
    bg_solvability solvability = BG_ONE_SOLUTION;
    bg_status status = BG_OK;

    if (is_exact(s))
        status = bg_rows_solve(s->context, &solvability, NULL,
                               &s->system.assembly.rows, bg_space_size(space));
    else if (s->context->options.rational)
        return bg_fail(
            s->context, BG_BAD_INPUT, "there are no exact fractions: %s",
            s->problem->linear ? "the entries of the matrix are not rational"
                               : "the problem is not linear");
    if (status == BG_OK && solvability != BG_ONE_SOLUTION)
        return bg_fail(s->context, BG_NOT_UNIQUE, "the matrix is singular");
    return status;
}

static bg_status
set_conditions(survey *s, slong index, bg_space space)
{
    const slong bits = bg_bits_for_digits(s->context->options.digits);
    bool complete = false, regular = false;
    slong prec =
        bits + GUARD_BITS + 4 * (slong) FLINT_BIT_COUNT((ulong) space.degree);
    const slong first = prec;
    bg_status status = require_system(s, space.degree, first_precision(s));

    if (status == BG_OK)
        status = check_exact_system(s, space);
    for (; status == BG_OK && !complete; prec *= 2)
    {
        if (!regular && !is_exact(s) && prec > 2 * (bits + SINGULAR_BITS))
            return bg_fail(s->context, BG_NOT_UNIQUE,
                           "the matrix is singular, as far as %ld digits can "
                           "tell",
                           3 * prec / 20);
        if (prec > BG_MAX_PRECISION)
            return bg_fail(s->context, BG_LIMIT,
                           "the condition numbers need more than the limit of "
                           "%ld bits",
                           BG_MAX_PRECISION);
        if (!is_exact(s))
            status = require_system(s, space.degree, prec);
        if (status == BG_OK)
            try_conditions(&complete, &regular, s, index, space, prec,
                           prec <= 2 * first);
        if (status == BG_OK)
            status = bg_checkpoint(s->context, NULL, 0);
    }
    return status;
}

static bg_status
set_errors(survey *s, slong index, bg_space space)
{
    arb_poly_t series;
    char *error;

    arb_poly_init(series);

    bg_status status =
        bg_study_error(&error, series, &s->errors, space.degree);

    for (slong i = 0; i < s->basis_count && status == BG_OK; i++)
    {
        const bg_study_case study = prepare_case(s, i, index, space);

        if (s->context->options.rational)
            bg_study_exact_condition(&study, &s->system);
        if (error != NULL)
            bg_table_set_cell(s->table, study.row, BG_COLUMN_ERROR,
                              bg_text_copy(error));
        if (!bg_table_cell(s->table, study.row, BG_COLUMN_COND2_SCALED))
            bg_table_set_cell(s->table, study.row, BG_COLUMN_NOTE,
                              bg_text_copy("a zero on the diagonal leaves no "
                                           "scaled condition number"));
        status = bg_study_float_error(&s->errors, &study, &s->system, series);
    }
    flint_free(error);
    arb_poly_clear(series);
    return status;
}

/* NULL, or why the matrix, the approximant or the solution that the last
   degree rests on is only estimated. */
static const char *
find_unproven(const survey *s)
{
    const bg_solution *solution = s->errors.reference.solution;

    if (solution != NULL && solution->certainty == BG_ESTIMATED)
    {
        const char *reason = bg_solution_property(solution, "reason");

        return reason != NULL ? reason : "the solution has no proof";
    }
    if (s->system_degree > 0 && s->system.assembly.unproven != NULL)
        return s->system.assembly.unproven;
    return s->errors.unproven;
}

static bg_status
study_degree(survey *s, slong index, slong degree)
{
    static const char *const names[] = {"bernoulli", "monomial", "bernstein",
                                        "legendre"};
    bg_space space = s->largest;

    space.degree = degree;
    s->errors.unproven = NULL;

    bg_status status = set_conditions(s, index, space);

    if (status == BG_OK)
        status = set_errors(s, index, space);

    const bool noted = status == BG_NOT_UNIQUE || status == BG_NO_CONVERGENCE;
    const char *unproven = find_unproven(s);

    if (unproven != NULL && bg_table_property(s->table, "reason") == NULL)
        bg_table_set_property(s->table, "reason", bg_text_copy(unproven));
    for (slong i = 0; i < s->basis_count; i++)
    {
        const slong row = i * s->degree_count + index;

        bg_table_set_cell(s->table, row, BG_COLUMN_DEGREE,
                          bg_text_format("%ld", degree));
        bg_table_set_cell(s->table, row, BG_COLUMN_BASIS,
                          bg_text_copy(names[s->bases[i]]));
        bg_table_set_cell(s->table, row, BG_COLUMN_SIZE,
                          bg_text_format("%ld", bg_space_size(space)));
        bg_table_set_cell(s->table, row, BG_COLUMN_STATUS,
                          bg_status_text(false, unproven));
        if (noted)
            bg_table_set_cell(s->table, row, BG_COLUMN_NOTE,
                              bg_text_copy(bg_context_message(s->context)));
    }
    return noted ? BG_OK : status;
}

static bg_status
check_request(survey *s, const long *degrees, long float_bits)
{
    if (s->degree_count < 1 || s->basis_count < 1)
        return bg_fail(s->context, BG_BAD_INPUT,
                       "the study needs a degree and a basis");
    if (float_bits < 2 || float_bits > BG_MAX_FLOAT_BITS)
        return bg_fail(s->context, BG_BAD_INPUT,
                       "floats must have between 2 and the limit of %ld bits",
                       BG_MAX_FLOAT_BITS);
    for (slong i = 0; i < FLINT_MAX(s->degree_count, s->basis_count); i++)
    {
        bg_space space;
        const bg_status status = bg_study_space(s->context, &space, s->problem,
                                                degrees[i % s->degree_count],
                                                s->bases[i % s->basis_count]);

        if (status != BG_OK)
            return status;
        if (space.degree > s->largest.degree)
            s->largest = space;
    }
    return bg_require_memory(s->context,
                             (double) s->largest.degree *
                                 (double) (s->largest.degree + 256) *
                                 (double) float_bits,
                             "the floating-point system");
}

/* The library's steps would hide the progress through the degrees. */
typedef struct
{
    bg_progress_fn progress;
    void *data;
    double fraction;
} relay;

static int
relay_progress(void *data, const char *stage, double fraction)
{
    const relay *outer = data;

    (void) stage;
    (void) fraction;
    return outer->progress != NULL &&
           outer->progress(outer->data, "conditioning", outer->fraction);
}

static bg_status
run_survey(survey *s, const long *degrees)
{
    bg_context *context = s->context; /* the survey's own copy */
    relay outer = {context->progress, context->progress_data, 0};
    bg_status status = BG_OK;
    double total = 0;

    for (slong i = 0; i < s->degree_count; i++)
        total += pow((double) degrees[i], 2.5);
    context->progress = relay_progress;
    context->progress_data = &outer;
    for (slong i = 0; i < s->degree_count && status == BG_OK; i++)
    {
        status = bg_checkpoint(context, "", 0);
        if (status == BG_OK)
            status = study_degree(s, i, degrees[i]);
        outer.fraction += pow((double) degrees[i], 2.5) / total;
    }
    return status;
}

bg_status
bg_conditioning(bg_context *context, bg_table **table,
                const bg_problem *problem, const long *degrees,
                size_t degree_count, const bg_basis *bases, size_t basis_count,
                long float_bits)
{
    static const char *const names[] = {
        "degree",       "basis", "size",        "cond1", "cond2", "cond_inf",
        "cond2_scaled", "error", "float_error", "note",  "status"};
    bg_context own = *context;
    survey s = {.context = &own,
                .problem = problem,
                .bases = bases,
                .basis_count = (slong) basis_count,
                .degree_count = (slong) degree_count};
    bg_status status = check_request(&s, degrees, float_bits);

    *table = NULL;
    if (status != BG_OK)
        return status;
    s.table =
        bg_table_new(s.degree_count * s.basis_count, BG_COLUMN_COUNT, names);
    bg_error_study_init(&s.errors, &own, problem, float_bits);
    status = run_survey(&s, degrees);
    bg_table_set_property(
        s.table, "status",
        bg_status_text(false, bg_table_property(s.table, "reason")));
    if (s.errors.trouble != NULL)
        bg_table_set_property(
            s.table, "note",
            bg_text_format("errors are missing or short, for want of the "
                           "true solution: %s",
                           s.errors.trouble));
    bg_error_study_clear(&s.errors);
    drop_system(&s);
    for (int basis = 0; basis <= BG_LEGENDRE; basis++)
        drop_changes(s.changes + basis);
    if (status == BG_OK)
        *table = s.table;
    else
        bg_table_free(s.table);
    return status;
}
