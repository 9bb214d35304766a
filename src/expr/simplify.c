/* Each part of the expression becomes a fraction of integer polynomials in the
   atoms. The invariant: on the domain, the fraction's denominator is not zero
   and its value is the part's. */

#include "expr/simplify.h"

enum
{
    /* These keep FLINT's factoring to milliseconds. */
    MAX_PARTS = 1000,
    MAX_ATOMS = 24,
    MAX_TERMS = 200,
    MAX_DEGREE = 100,
    MAX_BITS = 4000
};

typedef struct
{
    fmpz_mpoly_t top, bottom;
} fraction;

typedef struct
{
    bg_graph *graph;
    fmpz_mpoly_ctx_t ring;
    bg_node atoms[MAX_ATOMS];
    const fraction *squares[MAX_ATOMS]; /* of the square roots; else NULL */
    slong atom_count;
    bg_node domain;
    bool failed;
} algebra;

static void
fraction_init(fraction *f, const algebra *a)
{
    fmpz_mpoly_init(f->top, a->ring);
    fmpz_mpoly_init(f->bottom, a->ring);
    fmpz_mpoly_one(f->top, a->ring);
    fmpz_mpoly_one(f->bottom, a->ring);
}

static void
fraction_clear(fraction *f, const algebra *a)
{
    fmpz_mpoly_clear(f->top, a->ring);
    fmpz_mpoly_clear(f->bottom, a->ring);
}

static bool
is_large(const fmpz_mpoly_t p, const algebra *a)
{
    return fmpz_mpoly_length(p, a->ring) > MAX_TERMS ||
           fmpz_mpoly_total_degree_si(p, a->ring) > MAX_DEGREE ||
           FLINT_ABS(fmpz_mpoly_max_bits(p)) > MAX_BITS;
}

/* Multiplies p by the denominator of the atom's square, and puts that square
   for the atom's own in each term that holds it. */
static void
replace_square(fmpz_mpoly_t p, const algebra *a, slong atom)
{
    fmpz_mpoly_t square, high, low;

    fmpz_mpoly_init(square, a->ring);
    fmpz_mpoly_init(high, a->ring);
    fmpz_mpoly_init(low, a->ring);
    fmpz_mpoly_gen(square, atom, a->ring);
    fmpz_mpoly_mul(square, square, square, a->ring);
    fmpz_mpoly_divrem(high, low, p, square, a->ring);
    fmpz_mpoly_mul(high, high, a->squares[atom]->top, a->ring);
    fmpz_mpoly_mul(low, low, a->squares[atom]->bottom, a->ring);
    fmpz_mpoly_add(p, high, low, a->ring);
    fmpz_mpoly_clear(square, a->ring);
    fmpz_mpoly_clear(high, a->ring);
    fmpz_mpoly_clear(low, a->ring);
}

/* A square holds only earlier atoms, so the later ones go first. */
static void
reduce(fraction *f, algebra *a)
{
    fmpz_mpoly_t common;

    for (slong i = a->atom_count - 1; i >= 0; i--)
        while (a->squares[i] != NULL && !a->failed &&
               (fmpz_mpoly_degree_si(f->top, i, a->ring) > 1 ||
                fmpz_mpoly_degree_si(f->bottom, i, a->ring) > 1))
        {
            replace_square(f->top, a, i);
            replace_square(f->bottom, a, i);
            a->failed = is_large(f->top, a) || is_large(f->bottom, a);
        }
    fmpz_mpoly_init(common, a->ring);
    a->failed = a->failed || is_large(f->top, a) || is_large(f->bottom, a) ||
                fmpz_mpoly_is_zero(f->bottom, a->ring) ||
                !fmpz_mpoly_gcd(common, f->top, f->bottom, a->ring) ||
                !fmpz_mpoly_divides(f->top, f->top, common, a->ring) ||
                !fmpz_mpoly_divides(f->bottom, f->bottom, common, a->ring);
    fmpz_mpoly_clear(common, a->ring);
}

/* f = f top/bottom */
static void
multiply(fraction *f, const fmpz_mpoly_t top, const fmpz_mpoly_t bottom,
         algebra *a)
{
    fmpz_mpoly_mul(f->top, f->top, top, a->ring);
    fmpz_mpoly_mul(f->bottom, f->bottom, bottom, a->ring);
    reduce(f, a);
}

static void
multiply_by_atom(fraction *f, bg_node node, const fraction *square, algebra *a)
{
    slong i = 0;
    fraction atom;

    while (i < a->atom_count && a->atoms[i] != node)
        i++;
    a->failed = a->failed || i == MAX_ATOMS;
    if (a->failed)
        return;
    if (i == a->atom_count)
    {
        a->atoms[a->atom_count++] = node;
        a->squares[i] = square;
        a->domain = bg_graph_add(a->graph, a->domain, node);
    }
    fraction_init(&atom, a);
    fmpz_mpoly_gen(atom.top, i, a->ring);
    multiply(f, atom.top, atom.bottom, a);
    fraction_clear(&atom, a);
}

static bg_node
integer_node(bg_graph *graph, const fmpz_t n)
{
    fmpq_t value;

    fmpq_init(value);
    fmpz_set(fmpq_numref(value), n);

    const bg_node node = bg_graph_number(graph, value);

    fmpq_clear(value);
    return node;
}

static bg_node
times_power(bg_graph *graph, bg_node factor, bg_node base, slong exponent)
{
    const bg_node power = bg_graph_integer(graph, exponent);

    return bg_graph_mul(graph, factor, bg_graph_pow(graph, base, power));
}

static bg_node
polynomial_node(const fmpz_mpoly_t p, const algebra *a)
{
    bg_node sum = BG_ZERO;

    for (slong k = 0; k < fmpz_mpoly_length(p, a->ring); k++)
    {
        bg_node term = integer_node(a->graph, p->coeffs + k);

        for (slong i = 0; i < a->atom_count; i++)
            term =
                times_power(a->graph, term, a->atoms[i],
                            fmpz_mpoly_get_term_var_exp_si(p, k, i, a->ring));
        sum = bg_graph_add(a->graph, sum, term);
    }
    return sum;
}

static bool
is_polynomial_in_x(const fmpz_mpoly_t p, const algebra *a)
{
    bool plain = true;

    for (slong i = 0; i < a->atom_count; i++)
        plain = plain && (fmpz_mpoly_degree_si(p, i, a->ring) <= 0 ||
                          a->atoms[i] == bg_graph_variable(a->graph, BG_X));
    return plain;
}

/* The product of p's irreducible factors, but for those in x alone, whose
   product is `*plain`. */
static bg_node
factored_node(bg_node *plain, const fmpz_mpoly_t p, algebra *a)
{
    fmpz_mpoly_factor_t factors;

    fmpz_mpoly_factor_init(factors, a->ring);
    a->failed = a->failed || !fmpz_mpoly_factor(factors, p, a->ring);

    bg_node product = BG_ONE;

    *plain = integer_node(a->graph, factors->constant);
    for (slong k = 0; !a->failed && k < factors->num; k++)
    {
        bg_node *into =
            is_polynomial_in_x(factors->poly + k, a) ? plain : &product;

        *into =
            times_power(a->graph, *into, polynomial_node(factors->poly + k, a),
                        fmpz_get_si(factors->exp + k));
    }
    fmpz_mpoly_factor_clear(factors, a->ring);
    return product;
}

/* f = f base^power. The domain gets the core of a divisor, whose sign cannot
   make it cancel against a term that is there already. */
static void
multiply_by_power(fraction *f, const fraction *base, slong power, algebra *a)
{
    a->failed = a->failed || FLINT_ABS(power) > MAX_DEGREE ||
                (power < 0 && fmpz_mpoly_is_zero(base->top, a->ring));
    if (power < 0 && !a->failed)
    {
        bg_node plain;
        const bg_node divisor =
            bg_graph_multiple(a->graph, factored_node(&plain, base->top, a))
                .core;

        a->domain = bg_graph_add(a->graph, a->domain,
                                 bg_graph_div(a->graph, BG_ONE, divisor));
    }
    for (slong k = 0; k < FLINT_ABS(power) && !a->failed; k++)
        multiply(f, power > 0 ? base->top : base->bottom,
                 power > 0 ? base->bottom : base->top, a);
}

/* b^(n + r), with 0 <= r < 1, is b^n times the atom b^r. */
static void
set_rational_power(fraction *f, const fraction *base, bg_node node, algebra *a)
{
    bg_graph *graph = a->graph;
    const bg_node b = graph->entries[node].argument[0];
    const bg_node exponent = graph->entries[node].argument[1];
    const fmpq *value = bg_graph_rational(graph, exponent);
    fmpz_t n;

    fmpz_init(n);
    fmpz_fdiv_q(n, fmpq_numref(value), fmpq_denref(value));

    const bool half = fmpz_equal_ui(fmpq_denref(value), 2);
    const bg_node r = bg_graph_sub(graph, exponent, integer_node(graph, n));

    multiply_by_power(f, base, fmpz_get_si(n), a);
    if (half)
        multiply_by_atom(f, bg_graph_unary(graph, BG_OP_SQRT, b), base, a);
    else if (r != BG_ZERO)
        multiply_by_atom(f, bg_graph_pow(graph, b, r), NULL, a);
    fmpz_clear(n);
}

static void
set_sum(fraction *f, const fraction *x, const fraction *y, bool subtract,
        algebra *a)
{
    fmpz_mpoly_mul(f->top, x->top, y->bottom, a->ring);
    fmpz_mpoly_mul(f->bottom, y->top, x->bottom, a->ring);
    (subtract ? fmpz_mpoly_sub : fmpz_mpoly_add)(f->top, f->top, f->bottom,
                                                 a->ring);
    fmpz_mpoly_mul(f->bottom, x->bottom, y->bottom, a->ring);
    reduce(f, a);
}

/* Whether the algebra looks inside a node. */
static bool
is_algebraic(const bg_graph *graph, bg_node node)
{
    const bg_graph_entry *entry = graph->entries + node;

    if (entry->op == BG_OP_POW)
        return bg_graph_rational(graph, entry->argument[1]) != NULL;
    return entry->op == BG_OP_NUMBER || entry->op == BG_OP_ADD ||
           entry->op == BG_OP_SUB || entry->op == BG_OP_MUL ||
           entry->op == BG_OP_DIV || entry->op == BG_OP_NEG ||
           entry->op == BG_OP_SQRT;
}

/* Sets all[node], which is 1 at first, from the fractions of its arguments. */
static void
convert(fraction *all, bg_node node, algebra *a)
{
    const bg_graph_entry entry = a->graph->entries[node];
    const fraction *x = all + FLINT_MAX(entry.argument[0], 0);
    const fraction *y = all + FLINT_MAX(entry.argument[1], 0);
    const fmpq *number = bg_graph_rational(a->graph, node);
    fraction *f = all + node;

    if (number != NULL)
    {
        fmpz_mpoly_set_fmpz(f->top, fmpq_numref(number), a->ring);
        fmpz_mpoly_set_fmpz(f->bottom, fmpq_denref(number), a->ring);
        reduce(f, a);
    }
    else if (!is_algebraic(a->graph, node) || entry.op == BG_OP_SQRT)
        multiply_by_atom(f, node, entry.op == BG_OP_SQRT ? x : NULL, a);
    else if (entry.op == BG_OP_ADD || entry.op == BG_OP_SUB)
        set_sum(f, x, y, entry.op == BG_OP_SUB, a);
    else if (entry.op == BG_OP_POW)
        set_rational_power(f, x, node, a);
    else
    {
        multiply_by_power(f, x, 1, a);
        if (entry.op == BG_OP_NEG)
            fmpz_mpoly_neg(f->top, f->top, a->ring);
        else
            multiply_by_power(f, y, entry.op == BG_OP_MUL ? 1 : -1, a);
    }
}

static bool
keeps_functions(const fraction *f, const algebra *a)
{
    bool kept = true;

    for (slong i = 0; i < a->atom_count; i++)
        kept = kept && (a->graph->entries[a->atoms[i]].op == BG_OP_VARIABLE ||
                        fmpz_mpoly_degree_si(f->top, i, a->ring) > 0 ||
                        fmpz_mpoly_degree_si(f->bottom, i, a->ring) > 0);
    return kept;
}

bool
bg_graph_simplify(bg_simplified *result, bg_graph *graph, bg_node node)
{
    const char *const failure = graph->failure;
    algebra a = {.graph = graph, .domain = BG_ZERO};
    bool *needed = flint_calloc((size_t) node + 1, sizeof(bool));
    fraction *all = flint_malloc(((size_t) node + 1) * sizeof(fraction));
    slong count = 0;

    needed[node] = true;
    for (bg_node part = node; part >= 0; part--)
        if (needed[part] && is_algebraic(graph, part))
            for (int k = 0; k < bg_graph_arity(graph->entries + part); k++)
                needed[graph->entries[part].argument[k]] = true;
    fmpz_mpoly_ctx_init(a.ring, MAX_ATOMS, ORD_LEX);
    for (bg_node part = 0; part <= node; part++)
        if (needed[part])
        {
            fraction_init(all + part, &a);
            a.failed = a.failed || ++count > MAX_PARTS;
            if (!a.failed)
                convert(all, part, &a);
        }
    if (!a.failed)
    {
        bg_node plain[2];
        const bg_node top = factored_node(plain, all[node].top, &a);
        const bg_node bottom = factored_node(plain + 1, all[node].bottom, &a);

        /* A divisor in x alone stays apart, so that its zeros can be seen. */
        const bg_node factor = bg_graph_div(graph, plain[0], plain[1]);

        *result = (bg_simplified){
            bg_graph_mul(graph, factor, bg_graph_div(graph, top, bottom)),
            a.domain, keeps_functions(all + node, &a)};
    }
    for (bg_node part = 0; part <= node; part++)
        if (needed[part])
            fraction_clear(all + part, &a);
    fmpz_mpoly_ctx_clear(a.ring);
    flint_free(all);
    flint_free(needed);

    /* A failure spoils only the nodes that were built here. */
    a.failed = a.failed || graph->failure != failure;
    graph->failure = failure;
    return !a.failed;
}
