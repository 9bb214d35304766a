#include "bernoulli/system.h"

#include "base/limits.h"
#include "bernoulli/approximant.h"
#include "bernoulli/exact.h"
#include "bernoulli/hierarchy.h"

enum
{
    GUARD_BITS = 48,
    ATTEMPTS = 4
};

static slong
guard_bits(slong degree)
{
    return GUARD_BITS + 6 * (slong) FLINT_BIT_COUNT((ulong) degree);
}

bg_status
bg_galerkin_system_init(bg_context *context, bg_galerkin_system *system,
                        const bg_problem *problem, slong degree, slong prec)
{
    const char *unproven = NULL;
    bg_status status =
        bg_lifted_form_init(context, &system->form, problem, degree);

    system->prec = prec;
    arb_poly_init(system->approximant);
    bg_assembly_init(&system->assembly, status == BG_OK
                                            ? bg_form_space(&system->form)
                                            : (bg_space){0});
    if (status == BG_OK && !problem->linear)
        status =
            bg_approximant_series(context, system->approximant, &unproven,
                                  problem, degree, prec + guard_bits(degree));
    if (status == BG_OK)
        status =
            bg_assemble(context, &system->assembly, &system->form,
                        problem->linear ? NULL : system->approximant, prec);
    if (unproven != NULL)
        system->assembly.unproven = unproven;
    return status;
}

void
bg_galerkin_system_clear(bg_galerkin_system *system)
{
    bg_weak_form_clear(&system->form);
    bg_assembly_clear(&system->assembly);
    arb_poly_clear(system->approximant);
}

void
bg_galerkin_system_matrix(arb_mat_t matrix, const bg_galerkin_system *system,
                          slong prec)
{
    const slong size = arb_mat_nrows(matrix);

    arb_mat_zero(matrix);
    for (slong i = 0; i < size; i++)
    {
        const bg_row *row = system->assembly.rows.of + i;

        for (slong k = 0; k < row->length && row->first + k < size; k++)
            arb_set_fmpq(arb_mat_entry(matrix, i, row->first + k),
                         row->entries + k, prec);
    }
    arb_mat_add_error_mag(matrix, system->assembly.matrix_error);
}

void
bg_lifted_coordinates(arb_mat_t column, const arb_poly_t series,
                      bg_space space, slong prec)
{
    arb_ptr c = _arb_vec_init(space.degree + 1);

    bg_hierarchy_from_chebyshev(c, space.degree, series, prec);
    for (int side = 0; side < 2; side++)
        if (space.dirichlet[side] && !space.dirichlet[!side])
            arb_sub(c + !side, c + !side, c + side, prec);
    for (slong i = 0; i < bg_space_size(space); i++)
    {
        const slong k = bg_space_index(space, BG_LEGENDRE, i);

        arb_mul_2exp_si(arb_mat_entry(column, i, 0), c + k,
                        bg_hierarchy_shift(k));
    }
    _arb_vec_clear(c, space.degree + 1);
}

void
bg_galerkin_system_balls(arb_mat_t augmented, const bg_galerkin_system *system,
                         const arb_mat_struct *change, slong prec)
{
    const bg_assembly *assembly = &system->assembly;
    const slong size = arb_mat_nrows(augmented);
    arb_mat_t matrix, rhs;

    arb_mat_init(matrix, size, size);
    arb_mat_init(rhs, size, 1);
    bg_galerkin_system_matrix(matrix, system, prec);
    if (system->form.linear)
    {
        for (slong i = 0; i < size; i++)
            arb_set_fmpq(arb_mat_entry(rhs, i, 0), assembly->rows.of[i].rhs,
                         prec);
        arb_mat_add_error_mag(rhs, assembly->rhs_error);
    }
    else
    {
        /* Newton's step from the approximant stays there, so F is D a. */
        bg_lifted_coordinates(rhs, system->approximant, assembly->space, prec);
        arb_mat_mul(rhs, matrix, rhs, prec);
    }
    if (change != NULL)
    {
        bg_congruence(matrix, change, matrix, prec);
        arb_mat_mul(rhs, change, rhs, prec);
    }
    for (slong i = 0; i < size; i++)
    {
        _arb_vec_swap(arb_mat_entry(augmented, i, 0),
                      arb_mat_entry(matrix, i, 0), size);
        arb_swap(arb_mat_entry(augmented, i, size), arb_mat_entry(rhs, i, 0));
    }
    arb_mat_clear(matrix);
    arb_mat_clear(rhs);
}

void
bg_galerkin_system_exact(fmpq_mat_t matrix, const bg_galerkin_system *system,
                         const fmpq_mat_t change)
{
    const slong size = fmpq_mat_nrows(matrix);
    fmpq_mat_t half, transposed;

    fmpq_mat_init(half, size, size);
    fmpq_mat_init(transposed, size, size);
    bg_rows_get_matrix(matrix, &system->assembly.rows);
    fmpq_mat_mul(half, change, matrix);
    fmpq_mat_transpose(transposed, change);
    fmpq_mat_mul(matrix, half, transposed);
    fmpq_mat_clear(half);
    fmpq_mat_clear(transposed);
}

void
bg_congruence(arb_mat_t result, const arb_mat_t change, const arb_mat_t matrix,
              slong prec)
{
    arb_mat_t transposed;

    arb_mat_init(transposed, arb_mat_ncols(change), arb_mat_nrows(change));
    arb_mat_transpose(transposed, change);
    arb_mat_mul(result, change, matrix, prec);
    arb_mat_mul(result, result, transposed, prec);
    arb_mat_clear(transposed);
}

void
bg_leading_block(arb_mat_t balls, const fmpq_mat_t fractions, slong prec)
{
    for (slong i = 0; i < arb_mat_nrows(balls); i++)
        for (slong j = 0; j < arb_mat_ncols(balls); j++)
            arb_set_fmpq(arb_mat_entry(balls, i, j),
                         fmpq_mat_entry(fractions, i, j), prec);
}

bg_status
bg_study_space(bg_context *context, bg_space *space, const bg_problem *problem,
               slong degree, bg_basis basis)
{
    const double n = (double) degree;
    bg_weak_form form;

    if ((unsigned) basis > BG_LEGENDRE)
        return bg_fail(context, BG_BAD_INPUT, "there is no basis %d", basis);
    if (degree > BG_MAX_STUDY_DEGREE)
        return bg_fail(
            context, BG_BAD_INPUT,
            "degree %ld is past the limit of %ld for whole matrices", degree,
            BG_MAX_STUDY_DEGREE);

    const bg_status status =
        bg_weak_form_init(context, &form, problem, degree);

    *space = bg_form_space(&form);
    bg_weak_form_clear(&form);
    if (status != BG_OK)
        return status;
    return bg_require_memory(
        context, n * n * (500 + 2 * n + 4 * (double) context->options.digits),
        "the matrix");
}

/* The paper's (8) to (10) as it prints them, if the basis is Bernoulli's. With
   T that basis in terms of the H_k, D is T A T^T and F is T b, where A and b
   are assembled. */
bg_status
bg_system_fractions(bg_context *context, fmpq_mat_t augmented,
                    const bg_problem *problem, bg_space space, bg_basis basis)
{
    const slong size = bg_space_size(space);
    bg_galerkin_system system;
    const bg_status status =
        bg_galerkin_system_init(context, &system, problem, space.degree, 0);
    fmpq_mat_t change, matrix;

    fmpq_mat_init(change, size, size);
    fmpq_mat_init(matrix, size, size);
    if (status == BG_OK)
    {
        bg_space_change(change, space, basis, BG_LEGENDRE);
        bg_galerkin_system_exact(matrix, &system, change);
    }
    for (slong i = 0; i < size && status == BG_OK; i++)
        for (slong j = 0; j < size; j++)
        {
            fmpq_swap(fmpq_mat_entry(augmented, i, j),
                      fmpq_mat_entry(matrix, i, j));
            fmpq_addmul(fmpq_mat_entry(augmented, i, size),
                        fmpq_mat_entry(change, i, j),
                        system.assembly.rows.of[j].rhs);
        }
    fmpq_mat_clear(change);
    fmpq_mat_clear(matrix);
    bg_galerkin_system_clear(&system);
    return status;
}

static bool
has_bits(const arb_mat_t matrix, slong bits)
{
    for (slong i = 0; i < arb_mat_nrows(matrix); i++)
        for (slong j = 0; j < arb_mat_ncols(matrix); j++)
            if (!arb_contains_zero(arb_mat_entry(matrix, i, j)) &&
                arb_rel_accuracy_bits(arb_mat_entry(matrix, i, j)) < bits)
                return false;
    return true;
}

static bg_status
enclose_system(bg_context *context, arb_mat_t augmented, const char **unproven,
               const bg_problem *problem, bg_space space, bg_basis basis,
               slong bits)
{
    const slong size = bg_space_size(space);
    slong prec = bits + guard_bits(space.degree);
    bg_status status = BG_OK;
    fmpq_mat_t fractions;
    arb_mat_t change;

    fmpq_mat_init(fractions, size, size);
    arb_mat_init(change, size, size);
    bg_space_change(fractions, space, basis, BG_LEGENDRE);
    for (int i = 0; i < ATTEMPTS && status == BG_OK; i++, prec *= 2)
    {
        bg_galerkin_system system;

        status = bg_galerkin_system_init(context, &system, problem,
                                         space.degree, prec);
        arb_mat_set_fmpq_mat(change, fractions, prec);
        if (status == BG_OK)
            bg_galerkin_system_balls(augmented, &system, change, prec);
        *unproven = system.assembly.unproven;
        bg_galerkin_system_clear(&system);
        if (has_bits(augmented, bits))
            break;
    }
    fmpq_mat_clear(fractions);
    arb_mat_clear(change);
    if (status == BG_OK && *unproven != NULL &&
        context->options.proof == BG_PROOF_REQUIRE)
        return bg_fail(context, BG_NO_PROOF, "no proof: %s", *unproven);
    return status;
}

bg_status
bg_system_balls(bg_context *context, arb_mat_t augmented,
                const char **unproven, bool *exact, const bg_problem *problem,
                bg_space space, bg_basis basis, slong bits)
{
    const slong size = bg_space_size(space);
    fmpq_mat_t fractions;

    *unproven = NULL;
    *exact = bg_exact_obstacle(problem) == NULL;
    if (!*exact)
        return enclose_system(context, augmented, unproven, problem, space,
                              basis, bits);
    fmpq_mat_init(fractions, size, size + 1);

    const bg_status status =
        bg_system_fractions(context, fractions, problem, space, basis);

    arb_mat_set_fmpq_mat(augmented, fractions, bits + GUARD_BITS);
    fmpq_mat_clear(fractions);
    return status;
}
