/* With D = T A T^T, the inverse is T^-T A^-1 T^-1. Both changes of basis are
   known exactly and A is well conditioned, so a few words of precision serve
   however large the condition of D is. */

#include "bernoulli/conditioning.h"

#include "base/decimal.h"
#include "base/parallel.h"
#include "base/table.h"

enum
{
    MEASURES = 4,
    SPREAD_SIZE = 16
};

/* Entry 0 of each pair is about D, and entry 1 about its inverse. */
typedef struct
{
    const bg_study_case *study;
    const arb_mat_struct *legendre[2];
    arb_mat_struct matrices[2];
    arb_ptr scales; /* the roots of |D_ii| */
    arb_ptr norms[2];
    slong bits, prec;
} job;

static void
carry_over(void *data, slong inverse)
{
    job *work = data;
    const slong size = bg_space_size(work->study->space);
    arb_mat_t change;

    arb_mat_init(change, size, size);
    bg_leading_block(change,
                     inverse ? work->study->backward : work->study->forward,
                     work->prec);
    if (inverse)
        arb_mat_transpose(change, change);
    if (work->study->basis == BG_LEGENDRE)
        arb_mat_set(work->matrices + inverse, work->legendre[inverse]);
    else
        bg_congruence(work->matrices + inverse, change,
                      work->legendre[inverse], work->prec);
    arb_mat_clear(change);
}

/* In the order of the columns. It spoils the matrix. */
static void
measure(void *data, slong inverse)
{
    job *work = data;
    arb_mat_struct *matrix = work->matrices + inverse;
    arb_ptr norms = work->norms[inverse];

    bg_norm_of_sums(norms, matrix, false, work->prec);
    bg_spectral_norm(norms + 1, matrix, work->bits);
    bg_norm_of_sums(norms + 2, matrix, true, work->prec);
    for (slong i = 0; i < arb_mat_nrows(matrix); i++)
        for (slong j = 0; j < arb_mat_nrows(matrix); j++)
        {
            arb_ptr entry = arb_mat_entry(matrix, i, j);

            arb_mul(norms + 3, work->scales + i, work->scales + j, work->prec);
            (inverse ? arb_mul : arb_div)(entry, entry, norms + 3, work->prec);
        }
    bg_spectral_norm(norms + 3, matrix, work->bits);
}

bool
bg_study_condition(const bg_study_case *study, const arb_mat_t matrix,
                   const arb_mat_t inverse, slong digits, bool insist,
                   slong prec)
{
    const slong size = arb_mat_nrows(matrix);
    job work = {.study = study,
                .legendre = {matrix, inverse},
                .scales = _arb_vec_init(size),
                .norms = {_arb_vec_init(MEASURES), _arb_vec_init(MEASURES)},
                .bits = bg_bits_for_digits(digits) + 8,
                .prec = prec};
    bool complete = true;

    arb_mat_init(work.matrices, size, size);
    arb_mat_init(work.matrices + 1, size, size);
    bg_parallel(carry_over, &work, 2, size >= SPREAD_SIZE);
    for (slong i = 0; i < size; i++)
    {
        arb_abs(work.scales + i, arb_mat_entry(work.matrices, i, i));
        arb_sqrt(work.scales + i, work.scales + i, prec);
    }
    bg_parallel(measure, &work, 2, size >= SPREAD_SIZE);
    for (slong i = 0; i < MEASURES; i++)
    {
        arb_ptr product = work.norms[0] + i;

        arb_mul(product, product, work.norms[1] + i, prec);

        char *text = bg_decimal_digits(product, digits);

        if (text == NULL && (insist || arb_is_finite(product)))
            complete = false;
        bg_table_set_cell(study->table, study->row, BG_COLUMN_COND1 + i, text);
    }
    for (int i = 0; i < 2; i++)
    {
        arb_mat_clear(work.matrices + i);
        _arb_vec_clear(work.norms[i], MEASURES);
    }
    _arb_vec_clear(work.scales, size);
    return complete;
}

/* The inverse of D, through that of the small fractions in A. */
static void
exact_inverse(fmpq_mat_t inverse, const bg_study_case *study,
              const bg_galerkin_system *system)
{
    const slong size = bg_space_size(study->space);
    fmpq_mat_t backward, left, right;

    fmpq_mat_window_init(backward, study->backward, 0, 0, size, size);
    fmpq_mat_init(left, size, size);
    fmpq_mat_init(right, size, size);
    bg_rows_get_matrix(left, &system->assembly.rows);
    (void) fmpq_mat_solve(right, left, backward);
    fmpq_mat_transpose(left, backward);
    fmpq_mat_mul(inverse, left, right);
    fmpq_mat_window_clear(backward);
    fmpq_mat_clear(left);
    fmpq_mat_clear(right);
}

void
bg_study_exact_condition(const bg_study_case *study,
                         const bg_galerkin_system *system)
{
    const slong size = bg_space_size(study->space);
    fmpq_mat_t forward, matrix, inverse;
    fmpq_t norm, other;

    fmpq_mat_window_init(forward, study->forward, 0, 0, size, size);
    fmpq_mat_init(matrix, size, size);
    fmpq_mat_init(inverse, size, size);
    fmpq_init(norm);
    fmpq_init(other);
    bg_galerkin_system_exact(matrix, system, forward);
    exact_inverse(inverse, study, system);
    for (int rows = 0; rows < 2; rows++)
    {
        bg_exact_norm_of_sums(norm, matrix, rows);
        bg_exact_norm_of_sums(other, inverse, rows);
        fmpq_mul(norm, norm, other);
        bg_table_set_cell(study->table, study->row,
                          rows ? BG_COLUMN_COND_INF : BG_COLUMN_COND1,
                          bg_decimal_fraction(norm));
    }
    fmpq_mat_window_clear(forward);
    fmpq_mat_clear(matrix);
    fmpq_mat_clear(inverse);
    fmpq_clear(norm);
    fmpq_clear(other);
}
