#include "check/rational.h"

#include "bernoulli/exact.h"
#include "problem/constants.h"

enum
{
    MOST_DEGREE = 200 /* of a polynomial that is tried in the equation */
};

/* The Legendre series as a polynomial in x. */
static void
expand(fmpq_poly_t polynomial, const bg_problem *problem,
       const fmpq_poly_t legendre)
{
    const fmpq *left = bg_graph_rational(&problem->graph, problem->left);
    const fmpq *right = bg_graph_rational(&problem->graph, problem->right);
    fmpq *number = _fmpq_vec_init(1);
    fmpq_poly_t term;

    fmpq_poly_init(term);
    for (slong k = 0; k < fmpq_poly_length(legendre); k++)
    {
        fmpq_poly_get_coeff_fmpq(number, legendre, k);
        fmpq_poly_legendre_p(term, (ulong) k);
        fmpq_poly_scalar_mul_fmpq(term, term, number);
        fmpq_poly_add(polynomial, polynomial, term);
    }
    fmpq_add(number, left, right);
    fmpq_neg(number, number);
    fmpq_poly_set_fmpq(term, number);
    fmpq_poly_set_coeff_si(term, 1, 2);
    fmpq_sub(number, right, left);
    fmpq_poly_scalar_div_fmpq(term, term, number);
    fmpq_poly_compose(polynomial, polynomial, term);
    fmpq_poly_clear(term);
    _fmpq_vec_clear(number, 1);
}

/* Whether the series meets the equation and both conditions identically. */
static bool
solves(const bg_problem *problem, const fmpq_poly_t legendre)
{
    const bg_node demands[] = {problem->segments->residual,
                               problem->conditions[0], problem->conditions[1]};
    bg_node values[BG_VARIABLE_COUNT];
    fmpq_poly_t polynomial;
    bg_graph graph;
    bool met = true;

    fmpq_poly_init(polynomial);
    bg_graph_init_copy(&graph, &problem->graph);
    expand(polynomial, problem, legendre);
    for (int i = 0; i < BG_VARIABLE_COUNT; i++)
        values[i] = BG_NO_NODE;
    for (int order = 0; order < 3; order++)
    {
        values[BG_U + order] = bg_graph_polynomial(
            &graph, polynomial, bg_graph_variable(&graph, BG_X));
        fmpq_poly_derivative(polynomial, polynomial);
    }
    for (int order = 0; order < 2; order++)
    {
        const bg_node function = values[BG_U + order];

        values[BG_UA + order] = bg_value_at(&graph, function, problem->left);
        values[BG_UB + order] = bg_value_at(&graph, function, problem->right);
    }
    for (int i = 0; i < 3 && met; i++)
    {
        const bg_node rest = bg_graph_substitute(&graph, demands[i], BG_X,
                                                 values, BG_VARIABLE_COUNT);

        met = graph.failure == NULL &&
              bg_graph_get_polynomial(polynomial, &graph, rest) &&
              fmpq_poly_is_zero(polynomial);
    }
    bg_graph_clear(&graph);
    fmpq_poly_clear(polynomial);
    return met;
}

bool
bg_rational_solution(bg_context *context, fmpq_poly_t legendre,
                     const bg_solution *solution, bool is_approximant)
{
    const bg_problem *problem = solution->problem;
    const slong degree = FLINT_MAX(solution->degree, 2);

    if (solution->certainty == BG_EXACT)
    {
        fmpq_poly_set(legendre, solution->legendre);
        return true;
    }

    /* A polynomial that solves the problem is its own approximant. The last
       coefficients of any other solution's do not vanish. */
    return !is_approximant && problem->segment_count == 1 &&
           degree <= MOST_DEGREE && bg_exact_obstacle(problem) == NULL &&
           bg_exact_is_affordable(problem, degree + 2) &&
           bg_exact_solve(context, legendre, problem, degree + 2) == BG_OK &&
           fmpq_poly_degree(legendre) <= degree && solves(problem, legendre);
}

bool
bg_rational_end_value(fmpq_t value, const bg_problem *problem, int side)
{
    fmpq_poly_t line;
    bg_graph graph;
    bool found = false;

    fmpq_poly_init(line);
    bg_graph_init_copy(&graph, &problem->graph);

    const bg_node end = bg_graph_variable(&graph, side ? BG_UB : BG_UA);
    const bg_node x = bg_graph_variable(&graph, BG_X);

    for (int i = 0; i < 2 && !found; i++)
    {
        const bg_node condition =
            bg_graph_replace(&graph, problem->conditions[i], end, x);

        found = graph.failure == NULL &&
                !bg_graph_uses(&graph, condition,
                               BG_USES_VARIABLES & ~BG_USES(BG_X)) &&
                bg_graph_get_polynomial(line, &graph, condition) &&
                fmpq_poly_degree(line) == 1;
    }
    if (found)
    {
        fmpq_set_fmpz_frac(value, line->coeffs, line->coeffs + 1);
        fmpq_neg(value, value);
    }
    bg_graph_clear(&graph);
    fmpq_poly_clear(line);
    return found;
}

/* The values at the ends, then the Legendre series of the slope on [0, 1]:
   there, the slope of P_j is the sum of 2 (2k + 1) P_k for k = j - 1, j - 3,
   ... */
static void
integrated_coordinates(fmpq *c, const fmpq_poly_t legendre, slong degree)
{
    fmpq *tails = _fmpq_vec_init(3), *term = tails + 2;

    for (slong j = degree; j >= 0; j--)
    {
        fmpq_poly_get_coeff_fmpq(term, legendre, j);
        fmpq_add(tails + j % 2, tails + j % 2, term);
        if (j >= 2)
            fmpq_mul_si(c + j, tails + j % 2, 4 * j - 2);
    }
    fmpq_sub(c, tails, tails + 1);
    fmpq_add(c + 1, tails, tails + 1);
    _fmpq_vec_clear(tails, 3);
}

void
bg_rational_coordinates(fmpq_mat_t column, const fmpq_poly_t legendre,
                        bg_space space, bg_basis basis)
{
    const slong size = bg_space_size(space);
    fmpq *c = _fmpq_vec_init(space.degree + 1);
    fmpq_mat_t change;

    integrated_coordinates(c, legendre, space.degree);
    for (int side = 0; side < 2; side++)
        if (space.dirichlet[side] && !space.dirichlet[!side])
            fmpq_sub(c + !side, c + !side, c + side);
    fmpq_mat_init(change, size, size);
    bg_space_change(change, space, BG_LEGENDRE, basis);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++)
            fmpq_addmul(fmpq_mat_entry(column, j, 0),
                        fmpq_mat_entry(change, i, j),
                        c + bg_space_index(space, BG_LEGENDRE, i));
    fmpq_mat_clear(change);
    _fmpq_vec_clear(c, space.degree + 1);
}
