/* bg_rows_solve: Cramer's rule, modulo primes whose product exceeds twice
   every minor of the augmented matrix. No nonzero minor vanishes modulo all of
   them, so the largest rank that they show is the true one. */

#include "bernoulli/rows.h"

enum
{
    PRIME_BITS = FLINT_BITS - 3
};

/* A row without denominators; entries[length] is its right-hand side. */
typedef struct
{
    slong first, length;
    fmpz *entries;
} integer_row;

typedef struct
{
    integer_row *rows;
    slong size;
    slong width; /* of a row during elimination, at most */
    slong prime_count;
} integer_system;

/* An echelon form. The row that starts with 1 in column c is stored, from that
   column on, at rows + c * width; lengths[c] is 0 if there is none. */
typedef struct
{
    nmod_t mod;
    ulong *rows, *rhs, *work;
    slong *lengths;
    slong rank;
    ulong determinant;
    bool consistent;
} echelon;

static void
integer_row_init(integer_row *row, const bg_row *source, slong size)
{
    const slong length =
        FLINT_MAX(0, FLINT_MIN(source->length, size - source->first));
    fmpq *fractions = _fmpq_vec_init(length + 1);
    fmpz_t denominator;

    *row = (integer_row){length > 0 ? source->first : 0, length,
                         _fmpz_vec_init(length + 1)};
    fmpz_init(denominator);
    for (slong k = 0; k < length; k++)
        fmpq_set(fractions + k, source->entries + k);
    fmpq_set(fractions + length, source->rhs);
    _fmpq_vec_get_fmpz_vec_fmpz(row->entries, denominator, fractions,
                                length + 1);
    fmpz_clear(denominator);
    _fmpq_vec_clear(fractions, length + 1);
}

/* Hadamard's bound, after an expansion along the right-hand side. */
static slong
count_primes(const integer_system *system)
{
    mag_t bound, rhs, norm, entry;

    mag_init(bound);
    mag_init(rhs);
    mag_init(norm);
    mag_init(entry);
    mag_one(bound);
    mag_one(rhs);
    for (slong i = 0; i < system->size; i++)
    {
        const integer_row *row = system->rows + i;

        mag_one(norm);
        for (slong k = 0; k < row->length; k++)
        {
            mag_set_fmpz(entry, row->entries + k);
            mag_hypot(norm, norm, entry);
        }
        mag_mul(bound, bound, norm);
        mag_set_fmpz(entry, row->entries + row->length);
        mag_add(rhs, rhs, entry);
    }
    mag_mul(bound, bound, rhs);

    const slong bits = fmpz_get_si(MAG_EXPREF(bound)) + 1;

    mag_clear(bound);
    mag_clear(rhs);
    mag_clear(norm);
    mag_clear(entry);
    return bits / PRIME_BITS + 1;
}

static void
system_init(integer_system *system, const bg_rows *rows, slong size)
{
    slong reach = 0;

    system->rows = flint_malloc((size_t) size * sizeof(integer_row));
    system->size = size;
    system->width = 1;
    for (slong i = 0; i < size; i++)
    {
        integer_row *row = system->rows + i;

        integer_row_init(row, rows->of + i, size);
        reach = FLINT_MAX(reach, row->first + row->length);
        if (row->length > 0)
            system->width = FLINT_MAX(system->width, reach - row->first);
    }
    system->prime_count = count_primes(system);
}

static void
system_clear(integer_system *system)
{
    for (slong i = 0; i < system->size; i++)
        _fmpz_vec_clear(system->rows[i].entries, system->rows[i].length + 1);
    flint_free(system->rows);
}

static void
echelon_init(echelon *form, const integer_system *system)
{
    const size_t size = (size_t) system->size;

    form->rows = flint_malloc(size * (size_t) system->width * sizeof(ulong));
    form->rhs = flint_malloc(size * sizeof(ulong));
    form->work = flint_calloc(size, sizeof(ulong));
    form->lengths = flint_malloc(size * sizeof(slong));
}

static void
echelon_clear(echelon *form)
{
    flint_free(form->rows);
    flint_free(form->rhs);
    flint_free(form->work);
    flint_free(form->lengths);
}

/* Moves the work row, which is zero from `reach` on, into the form. */
static void
add_pivot(echelon *form, slong column, slong reach, ulong rhs, slong width)
{
    const ulong inverse = n_invmod(form->work[column], form->mod.n);
    const slong length = reach - column;

    form->determinant =
        nmod_mul(form->determinant, form->work[column], form->mod);
    for (slong later = column + 1; later < reach; later++)
        if (form->lengths[later] > 0)
            form->determinant = nmod_neg(form->determinant, form->mod);
    _nmod_vec_scalar_mul_nmod(form->rows + column * width, form->work + column,
                              length, inverse, form->mod);
    _nmod_vec_zero(form->work + column, length);
    form->rhs[column] = nmod_mul(rhs, inverse, form->mod);
    form->lengths[column] = length;
    form->rank++;
}

static void
add_row(echelon *form, const integer_row *row, slong reach, slong width)
{
    const nmod_t mod = form->mod;
    ulong rhs = fmpz_fdiv_ui(row->entries + row->length, mod.n);

    for (slong k = 0; k < row->length; k++)
        form->work[row->first + k] = fmpz_fdiv_ui(row->entries + k, mod.n);
    for (slong column = row->first; column < reach; column++)
    {
        const ulong factor = nmod_neg(form->work[column], mod);

        if (factor == 0)
            continue;
        if (form->lengths[column] == 0)
        {
            add_pivot(form, column, reach, rhs, width);
            return;
        }
        _nmod_vec_scalar_addmul_nmod(form->work + column,
                                     form->rows + column * width,
                                     form->lengths[column], factor, mod);
        rhs = nmod_add(rhs, nmod_mul(factor, form->rhs[column], mod), mod);
    }
    form->consistent = form->consistent && rhs == 0;
}

static void
eliminate(echelon *form, const integer_system *system, ulong prime)
{
    slong reach = 0;

    nmod_init(&form->mod, prime);
    memset(form->lengths, 0, (size_t) system->size * sizeof(slong));
    form->rank = 0;
    form->determinant = 1;
    form->consistent = true;
    for (slong i = 0; i < system->size; i++)
    {
        const integer_row *row = system->rows + i;

        reach = FLINT_MAX(reach, row->first + row->length);
        add_row(form, row, reach, system->width);
    }
}

/* Stores the unknowns times the determinant, and then the determinant. */
static void
store_residues(ulong *residues, echelon *form, const integer_system *system)
{
    const nmod_t mod = form->mod;

    for (slong column = system->size - 1; column >= 0; column--)
    {
        const ulong *row = form->rows + column * system->width;
        ulong *x = form->rhs + column;

        *x = nmod_mul(*x, form->determinant, mod);
        for (slong k = 1; k < form->lengths[column]; k++)
            *x = nmod_sub(*x, nmod_mul(row[k], x[k], mod), mod);
        residues[column * system->prime_count] = *x;
    }
    residues[system->size * system->prime_count] = form->determinant;
}

/* With NULL `residues`, stops at the first prime that shows full rank. The
   primes themselves follow the determinant's residues. */
static bg_status
run_primes(bg_context *context, bg_solvability *solvability, ulong *residues,
           const integer_system *system)
{
    const slong count = system->prime_count, size = system->size;
    const slong wanted = residues != NULL ? count : 1;
    slong found = 0, rank = 0, augmented_rank = 0;
    ulong prime = UWORD(1) << PRIME_BITS;
    bg_status status = BG_OK;
    echelon form;

    echelon_init(&form, system);
    for (slong tried = 0;
         status == BG_OK && found < wanted && (found > 0 || tried < count);
         tried++)
    {
        prime = n_nextprime(prime, 1);
        eliminate(&form, system, prime);
        rank = FLINT_MAX(rank, form.rank);
        augmented_rank =
            FLINT_MAX(augmented_rank, form.rank + !form.consistent);
        if (form.rank == size && residues != NULL)
        {
            store_residues(residues + found, &form, system);
            residues[(size + 1) * count + found] = prime;
        }
        found += form.rank == size;
        status = bg_checkpoint(context, residues ? "exact solve" : NULL,
                               (double) found / (double) count);
    }
    echelon_clear(&form);
    if (rank == size)
        *solvability = BG_ONE_SOLUTION;
    else
        *solvability =
            rank == augmented_rank ? BG_MANY_SOLUTIONS : BG_NO_SOLUTION;
    return status;
}

static bg_status
reconstruct(bg_context *context, fmpz *values, const ulong *residues,
            const integer_system *system)
{
    const slong count = system->prime_count, size = system->size;
    bg_status status = BG_OK;
    fmpz_comb_t comb;
    fmpz_comb_temp_t scratch;

    fmpz_comb_init(comb, residues + (size + 1) * count, count);
    fmpz_comb_temp_init(scratch, comb);
    for (slong i = 0; i <= size && status == BG_OK; i++)
    {
        fmpz_multi_CRT_ui(values + i, residues + i * count, comb, scratch, 1);
        status = bg_checkpoint(context, "reconstructing fractions",
                               (double) i / (double) size);
    }
    fmpz_comb_temp_clear(scratch);
    fmpz_comb_clear(comb);
    return status;
}

/* Substitutes the numerators `values`, which their denominator follows. */
static bool
satisfies(const fmpz *values, const integer_system *system)
{
    const fmpz *denominator = values + system->size;
    bool satisfied = !fmpz_is_zero(denominator);
    fmpz_t sum;

    fmpz_init(sum);
    for (slong i = 0; i < system->size && satisfied; i++)
    {
        const integer_row *row = system->rows + i;

        _fmpz_vec_dot(sum, row->entries, values + row->first, row->length);
        fmpz_submul(sum, row->entries + row->length, denominator);
        satisfied = fmpz_is_zero(sum);
    }
    fmpz_clear(sum);
    return satisfied;
}

static bg_status
solve(bg_context *context, bg_solvability *solvability, fmpq_poly_t solution,
      const integer_system *system)
{
    const slong size = system->size;
    ulong *residues = flint_malloc((size_t) (size + 2) * sizeof(ulong) *
                                   (size_t) system->prime_count);
    fmpz *values = _fmpz_vec_init(size + 1);
    bg_status status = run_primes(context, solvability, residues, system);
    const bool unique = *solvability == BG_ONE_SOLUTION;

    if (status == BG_OK && unique)
        status = reconstruct(context, values, residues, system);
    if (status == BG_OK && unique && !satisfies(values, system))
        status = bg_fail(context, BG_NO_CONVERGENCE,
                         "internal error: the exact solution fails its check");
    if (status == BG_OK && unique)
    {
        fmpq_poly_fit_length(solution, size);
        _fmpz_vec_swap(solution->coeffs, values, size);
        fmpz_swap(solution->den, values + size);
        _fmpq_poly_set_length(solution, size);
        fmpq_poly_canonicalise(solution);
    }
    _fmpz_vec_clear(values, size + 1);
    flint_free(residues);
    return status;
}

bg_status
bg_rows_solve(bg_context *context, bg_solvability *solvability,
              fmpq_poly_struct *solution, const bg_rows *rows, slong size)
{
    integer_system system;

    system_init(&system, rows, size);

    const slong words = system.width + (solution ? 3 * system.prime_count : 0);
    bg_status status = bg_require_memory(
        context, (double) size * (double) words * sizeof(ulong),
        "the exact solve");

    if (status == BG_OK && solution == NULL)
        status = run_primes(context, solvability, NULL, &system);
    else if (status == BG_OK)
        status = solve(context, solvability, solution, &system);
    system_clear(&system);
    return status;
}
