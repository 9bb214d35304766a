/* Between nodes and rational polynomials in x. */

#include "expr/graph.h"

/* Beyond these, expanding costs more than it saves. */
static const double MOST_DEGREE = 2000, MOST_BITS = 2e7;

bg_node
bg_graph_polynomial(bg_graph *graph, const fmpq_poly_t polynomial, bg_node a)
{
    bg_node sum = BG_ZERO;
    fmpq_t coefficient;

    fmpq_init(coefficient);
    for (slong k = fmpq_poly_degree(polynomial); k >= 0; k--)
    {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, k);
        sum = bg_graph_mul(graph, sum, a);
        sum = bg_graph_add(graph, sum, bg_graph_number(graph, coefficient));
    }
    fmpq_clear(coefficient);
    return sum;
}

static bool
is_small(const fmpq_poly_t polynomial, double power)
{
    const slong top =
        _fmpz_vec_max_bits(polynomial->coeffs, polynomial->length);
    const double bits = (double) (FLINT_ABS(top) + fmpz_bits(polynomial->den));
    const double degree = power * (double) (polynomial->length - 1);

    return degree <= MOST_DEGREE && (degree + 1) * power * bits <= MOST_BITS;
}

static bool
expand_power(fmpq_poly_t result, const fmpq_poly_t base, const fmpq *exponent)
{
    if (exponent == NULL || !fmpz_is_one(fmpq_denref(exponent)) ||
        fmpq_sgn(exponent) < 0 || !is_small(base, fmpq_get_d(exponent)))
        return false;
    fmpq_poly_pow(result, base, fmpz_get_ui(fmpq_numref(exponent)));
    return true;
}

static bool
expand(fmpq_poly_struct *all, const bg_graph *graph, bg_node node)
{
    const bg_graph_entry *entry = graph->entries + node;
    const fmpq_poly_struct *a = all + FLINT_MAX(entry->argument[0], 0);
    const fmpq_poly_struct *b = all + FLINT_MAX(entry->argument[1], 0);
    fmpq_poly_struct *result = all + node;

    if (entry->op == BG_OP_NUMBER)
        fmpq_poly_set_fmpq(result, bg_graph_rational(graph, node));
    else if (entry->op == BG_OP_VARIABLE && entry->index == BG_X)
        fmpq_poly_set_coeff_si(result, 1, 1);
    else if (entry->op == BG_OP_NEG)
        fmpq_poly_neg(result, a);
    else if (entry->op == BG_OP_ADD)
        fmpq_poly_add(result, a, b);
    else if (entry->op == BG_OP_SUB)
        fmpq_poly_sub(result, a, b);
    else if (entry->op == BG_OP_MUL)
        fmpq_poly_mul(result, a, b);
    else if (entry->op == BG_OP_DIV)
        return !fmpq_poly_is_zero(b) && fmpq_poly_divides(result, a, b);
    else
        return entry->op == BG_OP_POW &&
               expand_power(result, a,
                            bg_graph_rational(graph, entry->argument[1]));
    return is_small(result, 1);
}

bool
bg_graph_get_polynomial(fmpq_poly_t polynomial, const bg_graph *graph,
                        bg_node node)
{
    bg_node *parts = bg_graph_parts(graph, &node, 1, 0);
    fmpq_poly_struct *all =
        flint_malloc(((size_t) node + 1) * sizeof(fmpq_poly_struct));
    bool expanded = true;

    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
    {
        fmpq_poly_init(all + *part);
        expanded = expanded && expand(all, graph, *part);
    }
    if (expanded)
        fmpq_poly_swap(polynomial, all + node);
    for (const bg_node *part = parts; *part != BG_NO_NODE; part++)
        fmpq_poly_clear(all + *part);
    flint_free(parts);
    flint_free(all);
    return expanded;
}
