/* Bounding every solution of a chain, by a Riccati sweep from each end (Lemma
 * 8). */

#include "proof/chain.h"

/* What a sweep knows at a node: row . y = factor * m + offset, where m is the
   value of its first row at the end where it started. */
enum
{
    ROW = 0,
    FACTOR = 2,
    OFFSET = 3,
    RELATION = 4
};

/* Balls about zero that hold a link's f. */
static void
get_load(arb_ptr load, const bg_link *link, const bg_defect *defect)
{
    mag_t by_mass;

    mag_init(by_mass);
    for (int i = 0; i < 2; i++)
    {
        mag_ptr size = arb_radref(load + i);

        mag_mul(size, link->gain[BG_PEAK][i], defect->residual[BG_PEAK]);
        mag_mul(by_mass, link->gain[BG_MASS][i], defect->residual[BG_MASS]);
        mag_min(size, size, by_mass);
        if (link->is_junction)
            mag_set(size, defect->junction[i]);
    }
    mag_clear(by_mass);
}

/* Divides `length` balls in place. A divisor that may be zero makes them NaN,
   which no later operation undoes. */
static void
divide(arb_ptr balls, slong length, const arb_t divisor, slong prec)
{
    if (arb_is_finite(divisor) && !arb_contains_zero(divisor))
        _arb_vec_scalar_div(balls, balls, length, divisor, prec);
    else
        _arb_vec_indeterminate(balls, length);
}

/* The determinant of the matrix with the rows a and b. */
static void
cross(arb_t result, arb_srcptr a, arb_srcptr b, slong prec)
{
    arb_mul(result, a, b + 1, prec);
    arb_submul(result, a + 1, b, prec);
}

static void
get_determinant(arb_t result, const arb_mat_t matrix, slong prec)
{
    cross(result, arb_mat_entry(matrix, 0, 0), arb_mat_entry(matrix, 1, 0),
          prec);
}

static void
multiply_row(arb_ptr image, arb_srcptr row, const arb_mat_t matrix, slong prec)
{
    for (int j = 0; j < 2; j++)
    {
        arb_mul(image + j, row, arb_mat_entry(matrix, 0, j), prec);
        arb_addmul(image + j, row + 1, arb_mat_entry(matrix, 1, j), prec);
    }
}

/* The entry that is further from zero, measured by its own radius. */
static int
choose_pivot(arb_srcptr row)
{
    return arb_contains_zero(row) ||
           (!arb_contains_zero(row + 1) &&
            arb_rel_accuracy_bits(row + 1) > arb_rel_accuracy_bits(row));
}

/* Replaces `row` by row * matrix / scale, with one entry exactly 1. The other
   comes from the identity in Lemma 8, so that radii do not compound. */
static void
turn(arb_ptr row, arb_t scale, const arb_mat_t matrix, slong prec)
{
    arb_ptr work = _arb_vec_init(8);
    arb_ptr middle = work, central = work + 2, image = work + 4;
    arb_ptr shift = work + 6, determinant = work + 7;
    int pivot;

    for (int i = 0; i < 2; i++)
        arb_get_mid_arb(middle + i, row + i);
    multiply_row(image, row, matrix, prec);
    multiply_row(central, middle, matrix, prec);
    pivot = choose_pivot(image);
    arb_set(scale, image + pivot);

    for (int i = 0; i < 2; i++)
        arf_zero(arb_midref(row + i));
    cross(shift, row, middle, prec);
    get_determinant(determinant, matrix, prec);
    arb_mul(shift, shift, determinant, prec);
    divide(shift, 1, scale, prec);
    arb_add_error(central + 1 - pivot, shift);
    divide(central + 1 - pivot, 1, central + pivot, prec);
    arb_swap(row + 1 - pivot, central + 1 - pivot);
    arb_one(row + pivot);
    _arb_vec_clear(work, 8);
}

static void
get_adjugate(arb_mat_t adjugate, const arb_mat_t matrix)
{
    for (int i = 0; i < 2; i++)
    {
        arb_set(arb_mat_entry(adjugate, i, i),
                arb_mat_entry(matrix, 1 - i, 1 - i));
        arb_neg(arb_mat_entry(adjugate, i, 1 - i),
                arb_mat_entry(matrix, i, 1 - i));
    }
}

/* Carries a relation across a link, from the node on the side `from`. */
static void
carry(arb_ptr relation, const bg_link *link, int from, arb_srcptr load,
      slong prec)
{
    arb_mat_t adjugate;
    arb_t scale, ratio;

    arb_mat_init(adjugate, 2, 2);
    arb_init(scale);
    arb_init(ratio);
    get_adjugate(adjugate, link->side[from]);
    turn(relation + ROW, scale, adjugate, prec);
    get_determinant(ratio, link->side[from], prec);
    divide(ratio, 1, scale, prec);
    arb_neg(ratio, ratio);
    _arb_vec_scalar_mul(relation + FACTOR, relation + FACTOR, 2, ratio, prec);
    for (int i = 0; i < 2; i++)
        arb_addmul(relation + OFFSET, relation + ROW + i, load + i, prec);
    turn(relation + ROW, scale, link->side[1 - from], prec);
    divide(relation + FACTOR, 2, scale, prec);
    arb_mat_clear(adjugate);
    arb_clear(scale);
    arb_clear(ratio);
}

/* The part of condition i that is about one end (0 left, 1 right). */
static arb_srcptr
condition_row(const bg_chain *chain, int i, int end)
{
    return arb_mat_entry(chain->links[chain->count - 1].side[1 - end], i, 0);
}

/* Any first row is valid. That of the end's own condition is the best. */
static void
start_relation(arb_ptr relation, const bg_chain *chain, int end)
{
    arb_one(relation + FACTOR);
    arb_one(relation + ROW + 1);
    arb_mul_si(relation + ROW, chain->slope, end == 0 ? -1 : 1, chain->prec);
    for (int i = 0; i < 2; i++)
        if (_arb_vec_is_zero(condition_row(chain, i, 1 - end), 2))
            for (int j = 0; j < 2; j++)
                arb_get_mid_arb(relation + ROW + j,
                                condition_row(chain, i, end) + j);
}

typedef struct
{
    const bg_chain *chain;
    arb_ptr loads;     /* two per link */
    arb_ptr relations; /* per node, from the left and from the right */
} sweeps;

static arb_ptr
relation_at(const sweeps *s, slong node, int end)
{
    return s->relations + (2 * node + end) * RELATION;
}

static void
sweep(sweeps *s, int end)
{
    const bg_chain *chain = s->chain;
    const slong step = end == 0 ? 1 : -1;
    slong node = end * (chain->count - 1);

    start_relation(relation_at(s, node, end), chain, end);
    for (slong left = chain->count - 1; left > 0; left--, node += step)
    {
        arb_ptr next = relation_at(s, node + step, end);

        _arb_vec_set(next, relation_at(s, node, end), RELATION);
        carry(next, chain->links + node - end, end,
              s->loads + 2 * (node - end), chain->prec);
    }
}

/* Cramer's rule for a . y = values[0] and b . y = values[1]. */
static void
solve_pair(arb_ptr y, arb_srcptr a, arb_srcptr b, arb_srcptr values,
           slong prec)
{
    arb_t determinant;

    arb_init(determinant);
    cross(determinant, a, b, prec);
    arb_mul(y, values, b + 1, prec);
    arb_submul(y, values + 1, a + 1, prec);
    arb_mul(y + 1, values + 1, a, prec);
    arb_submul(y + 1, values, b, prec);
    divide(y, 2, determinant, prec);
    arb_clear(determinant);
}

/* Adds one end's part of condition i to the equation row . m = value. */
static void
add_end(arb_ptr row, arb_t value, const sweeps *s, int i, int end)
{
    const slong node = end * (s->chain->count - 1), prec = s->chain->prec;
    arb_srcptr part = condition_row(s->chain, i, end);
    arb_t weight, determinant;

    arb_init(weight);
    arb_init(determinant);
    for (int from = 0; from < 2; from++)
    {
        arb_srcptr own = relation_at(s, node, from);
        arb_srcptr other = relation_at(s, node, 1 - from);

        cross(weight, part, other + ROW, prec);
        cross(determinant, own + ROW, other + ROW, prec);
        divide(weight, 1, determinant, prec);
        arb_addmul(row + from, weight, own + FACTOR, prec);
        arb_submul(value, weight, own + OFFSET, prec);
    }
    arb_clear(weight);
    arb_clear(determinant);
}

/* Solves the conditions for the m of both sweeps. */
static void
close_chain(arb_ptr m, const sweeps *s)
{
    arb_ptr rows = _arb_vec_init(4), values = _arb_vec_init(2);

    _arb_vec_set(values, s->loads + 2 * (s->chain->count - 1), 2);
    for (slong i = 0; i < 2; i++)
        for (int end = 0; end < 2; end++)
            add_end(rows + 2 * i, values + i, s, (int) i, end);
    solve_pair(m, rows, rows + 2, values, s->chain->prec);
    _arb_vec_clear(rows, 4);
    _arb_vec_clear(values, 2);
}

static void
solve_nodes(arb_ptr nodes, const sweeps *s)
{
    const slong prec = s->chain->prec;
    arb_ptr m = _arb_vec_init(2), values = _arb_vec_init(2);

    close_chain(m, s);
    for (slong k = 0; k < s->chain->count; k++)
    {
        for (int end = 0; end < 2; end++)
        {
            arb_srcptr relation = relation_at(s, k, end);

            arb_mul(values + end, relation + FACTOR, m + end, prec);
            arb_add(values + end, values + end, relation + OFFSET, prec);
        }
        solve_pair(nodes + 2 * k, relation_at(s, k, 0) + ROW,
                   relation_at(s, k, 1) + ROW, values, prec);
    }
    _arb_vec_clear(m, 2);
    _arb_vec_clear(values, 2);
}

/* Raises `error` to cover y between a link's two nodes. */
static void
cover_link(mag_t error[2], const bg_link *link, arb_srcptr nodes,
           arb_srcptr load)
{
    mag_t sum, size;

    mag_init(sum);
    mag_init(size);
    for (int i = 0; i < 2; i++)
    {
        mag_zero(sum);
        for (int j = 0; j < BG_SPREAD_COLUMNS; j++)
        {
            arb_get_mag(size, j < BG_SPREAD_LOAD ? nodes + j
                                                 : load + j - BG_SPREAD_LOAD);
            mag_addmul(sum, size, link->spread[i][j]);
        }
        mag_max(error[i], error[i], sum);
    }
    mag_clear(sum);
    mag_clear(size);
}

bool
bg_chain_bound(mag_t error[2], const bg_chain *chain, const bg_defect *defects)
{
    const slong count = chain->count;
    sweeps s = {chain, _arb_vec_init(2 * count),
                _arb_vec_init(2 * count * RELATION)};
    arb_ptr nodes = _arb_vec_init(2 * count);
    bool determined;

    for (slong k = 0; k < count; k++)
        get_load(s.loads + 2 * k, chain->links + k,
                 defects + chain->links[k].piece);
    sweep(&s, 0);
    sweep(&s, 1);
    solve_nodes(nodes, &s);

    determined = _arb_vec_is_finite(nodes, 2 * count);
    mag_zero(error[0]);
    mag_zero(error[1]);
    for (slong k = 0; k + 1 < count; k++)
        cover_link(error, chain->links + k, nodes + 2 * k, s.loads + 2 * k);
    _arb_vec_clear(s.loads, 2 * count);
    _arb_vec_clear(s.relations, 2 * count * RELATION);
    _arb_vec_clear(nodes, 2 * count);
    return determined && mag_is_finite(error[0]) && mag_is_finite(error[1]);
}
