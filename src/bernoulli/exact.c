#include "bernoulli/exact.h"

#include "bernoulli/assemble.h"

/* Operations on machine words that take a few tenths of a second. */
static const double AFFORDABLE_WORK = 1e8;

static const char *
form_obstacle(bg_part_size *size, const bg_weak_form *form)
{
    for (int side = 0; side < 2; side++)
        if (!bg_graph_rational(&form->problem->graph,
                               bg_lift_value(form, side)))
            return "a boundary value is not a rational number";
    for (int part = BG_BY_U; part < BG_PART_COUNT; part++)
        if (!bg_part_is_rational(size, form, (bg_part) part))
            return "a coefficient of the equation or of a condition is not a "
                   "rational number or a rational polynomial of moderate size";

    /* The source does not widen the band. */
    bg_part_size source = {0};

    if (!bg_part_is_rational(&source, form, BG_RESIDUAL))
        return "the source term, or the constant in a condition, is not a "
               "rational number or a rational polynomial of moderate size";
    size->bits = FLINT_MAX(size->bits, source.bits + 4 * source.degree);
    return NULL;
}

static const char *
find_obstacle(bg_part_size *size, const bg_problem *problem)
{
    if (!problem->linear)
        return "the problem is not linear";
    if (bg_graph_rational(&problem->graph, problem->left) == NULL ||
        bg_graph_rational(&problem->graph, problem->right) == NULL)
        return "an end of the interval is not a rational number";
    if (!bg_has_rational_mesh(problem))
        return "a break is not at a rational point";
    if (problem->unproven != NULL)
        return problem->unproven;

    bg_context scratch = {0};
    bg_weak_form form;
    const char *obstacle =
        bg_lifted_form_init(&scratch, &form, problem, 2) == BG_OK
            ? form_obstacle(size, &form)
            : "the conditions define no approximant of a fixed degree";

    bg_weak_form_clear(&form);
    return obstacle;
}

const char *
bg_exact_obstacle(const bg_problem *problem)
{
    return find_obstacle(&(bg_part_size){0}, problem);
}

static double
mesh_bits(const bg_problem *problem)
{
    const bg_graph *graph = &problem->graph;
    double bits =
        (double) fmpq_height_bits(bg_graph_rational(graph, problem->right));

    for (slong i = 0; i < problem->segment_count; i++)
        bits += (double) fmpq_height_bits(
            bg_graph_rational(graph, problem->segments[i].left));
    return bits;
}

bool
bg_exact_is_affordable(const bg_problem *problem, slong degree)
{
    bg_part_size size = {0};

    if (find_obstacle(&size, problem) != NULL)
        return false;

    /* A break fills the matrix, with powers of its position. */
    const double n = (double) degree;
    const double reach =
        problem->segment_count > 1 ? n : (double) size.degree + 2;
    const double width = fmin(2 * reach + 1, n);
    const double bits =
        (double) size.bits + 2 * reach * (mesh_bits(problem) + log2(n + 2));
    const double words = 1 + bits / FLINT_BITS;

    return n * words * n * (100 + width * (width / 3 + words)) <=
           AFFORDABLE_WORK;
}

/* The part made of H_k = (P_k - P_(k-2))/(4k - 2) for k >= 2. */
static void
set_interior(fmpq_poly_t legendre, const fmpq_poly_t unknowns, bg_space space)
{
    const slong fixed = space.dirichlet[0] + space.dirichlet[1];
    const slong length = unknowns->length + fixed;
    fmpz_t multiple, term;

    fmpz_init(multiple);
    fmpz_init(term);
    fmpz_one(multiple);
    for (slong k = 2; k < length; k++)
    {
        fmpz_set_si(term, 4 * k - 2);
        fmpz_lcm(multiple, multiple, term);
    }
    fmpq_poly_zero(legendre);
    fmpq_poly_fit_length(legendre, length);
    _fmpz_vec_zero(legendre->coeffs, length); /* old ones may linger */
    for (slong k = 2; k < length; k++)
    {
        fmpz_divexact_si(term, multiple, 4 * k - 2);
        fmpz_mul(legendre->coeffs + k, term, unknowns->coeffs + k - fixed);
        fmpz_sub(legendre->coeffs + k - 2, legendre->coeffs + k - 2,
                 legendre->coeffs + k);
    }
    fmpz_mul(legendre->den, unknowns->den, multiple);
    _fmpq_poly_set_length(legendre, length);
    fmpq_poly_canonicalise(legendre);
    fmpz_clear(multiple);
    fmpz_clear(term);
}

/* Adds the ends' values, the lift's included, times H_0 = (P_0 - P_1)/2 and
   H_1 = (P_0 + P_1)/2. */
static void
add_ends(fmpq_poly_t legendre, const fmpq_poly_t unknowns,
         const bg_weak_form *form)
{
    slong position = 0;
    fmpq_poly_t line;
    fmpq_t value;

    fmpq_poly_init(line);
    fmpq_init(value);
    for (int side = 0; side < 2; side++)
    {
        fmpq_zero(value);
        if (!form->ends[side].dirichlet)
            fmpq_poly_get_coeff_fmpq(value, unknowns, position++);
        fmpq_add(value, value,
                 bg_graph_rational(&form->problem->graph,
                                   bg_lift_value(form, side)));
        fmpq_div_2exp(value, value, 1);
        fmpq_poly_one(line);
        fmpq_poly_set_coeff_si(line, 1, side ? 1 : -1);
        fmpq_poly_scalar_mul_fmpq(line, line, value);
        fmpq_poly_add(legendre, legendre, line);
    }
    fmpq_poly_clear(line);
    fmpq_clear(value);
}

bg_status
bg_exact_require(bg_context *context, const bg_problem *problem)
{
    const char *obstacle = bg_exact_obstacle(problem);

    if (obstacle == NULL)
        return BG_OK;
    return bg_fail(context, BG_BAD_INPUT, "there are no exact fractions: %s",
                   obstacle);
}

/* Solves the paper's (8), (9) or (10), in the basis of the H_k. */
bg_status
bg_exact_solve(bg_context *context, fmpq_poly_t legendre,
               const bg_problem *problem, slong degree)
{
    bg_solvability solvability = BG_ONE_SOLUTION;
    bg_assembly assembly;
    fmpq_poly_t unknowns;
    bg_weak_form form;
    bg_status status = bg_lifted_form_init(context, &form, problem, degree);

    bg_assembly_init(&assembly,
                     status == BG_OK ? bg_form_space(&form) : (bg_space){0});
    fmpq_poly_init(unknowns);
    if (status == BG_OK)
        status = bg_exact_require(context, problem);
    if (status == BG_OK)
        status = bg_assemble(context, &assembly, &form, NULL, 0);
    if (status == BG_OK)
        status = bg_rows_solve(context, &solvability, unknowns, &assembly.rows,
                               assembly.rows.count);
    if (status == BG_OK && solvability != BG_ONE_SOLUTION)
        status =
            bg_fail(context, BG_NOT_UNIQUE,
                    "the Galerkin system of degree %ld is singular, and the "
                    "data are %s",
                    degree,
                    solvability == BG_MANY_SOLUTIONS
                        ? "consistent: it has infinitely many solutions"
                        : "inconsistent: it has no solution");
    if (status == BG_OK)
    {
        BG_ASSERT(mag_is_zero(assembly.matrix_error) &&
                  mag_is_zero(assembly.rhs_error));
        set_interior(legendre, unknowns, assembly.space);
        add_ends(legendre, unknowns, &form);
    }
    fmpq_poly_clear(unknowns);
    bg_assembly_clear(&assembly);
    bg_weak_form_clear(&form);
    return status;
}
