/* A part of compat.h: functions that are faulty in some supported FLINT, with
   their names bound to repaired ones. The repairs apply on every version, so
   that all of them run the code that is tested. */

#ifndef BG_BASE_REPAIRS_H
#define BG_BASE_REPAIRS_H

/* From this precision on, FLINT 3.0 to 3.2 may divide by Newton's method,
   which gives NaN if the numerator's midpoint is zero. The functions that
   divide inside FLINT have to be repaired one by one. */
#define BG_NEWTON_DIVISION_BITS 24000

/* A quotient whose midpoint is zero is the same ball at any precision. */
static inline void
bg_arb_div(arb_t z, const arb_t x, const arb_t y, slong prec)
{
    arb_div(z, x, y, arf_is_zero(arb_midref(x)) ? MAG_BITS : prec);
}

static inline void
bg_arb_div_arf(arb_t z, const arb_t x, const arf_t y, slong prec)
{
    arb_div_arf(z, x, y, arf_is_zero(arb_midref(x)) ? MAG_BITS : prec);
}

static inline void
bg_arb_div_fmpz(arb_t z, const arb_t x, const fmpz_t y, slong prec)
{
    arb_div_fmpz(z, x, y, arf_is_zero(arb_midref(x)) ? MAG_BITS : prec);
}

static inline void
bg_arb_vec_scalar_div(arb_ptr z, arb_srcptr x, slong length, const arb_t y,
                      slong prec)
{
    for (slong k = 0; k < length; k++)
        bg_arb_div(z + k, x + k, y, prec);
}

static inline void
bg_arb_poly_scalar_div(arb_poly_t z, const arb_poly_t x, const arb_t y,
                       slong prec)
{
    arb_poly_fit_length(z, x->length);
    bg_arb_vec_scalar_div(z->coeffs, x->coeffs, x->length, y, prec);
    _arb_poly_set_length(z, x->length);
    _arb_poly_normalise(z);
}

static inline void
bg_acb_div(acb_t z, const acb_t x, const acb_t y, slong prec)
{
    acb_t inverse;

    acb_init(inverse);
    if (prec < BG_NEWTON_DIVISION_BITS)
        acb_div(z, x, y, prec);
    else
    {
        acb_inv(inverse, y, prec);
        acb_mul(z, x, inverse, prec);
    }
    acb_clear(inverse);
}

/* Enclosing the error of an approximate inverse divides no ball. */
static inline int
bg_arb_mat_inv(arb_mat_t inverse, const arb_mat_t a, slong prec)
{
    arb_mat_t rough, one;

    if (prec < BG_NEWTON_DIVISION_BITS)
        return arb_mat_inv(inverse, a, prec);
    arb_mat_init(rough, arb_mat_nrows(a), arb_mat_nrows(a));
    arb_mat_init(one, arb_mat_nrows(a), arb_mat_nrows(a));
    arb_mat_one(one);

    const int regular =
        arb_mat_approx_inv(rough, a, prec) &&
        arb_mat_solve_preapprox(inverse, a, one, rough, rough, prec);

    arb_mat_clear(rough);
    arb_mat_clear(one);
    return regular;
}

#define arb_div bg_arb_div
#define arb_div_arf bg_arb_div_arf
#define arb_div_fmpz bg_arb_div_fmpz
#define _arb_vec_scalar_div bg_arb_vec_scalar_div /* NOLINT: FLINT's name */
#define arb_poly_scalar_div bg_arb_poly_scalar_div
#define acb_div bg_acb_div
#define arb_mat_inv bg_arb_mat_inv

/* FLINT 2.9 can leave a small sum in the form of a large one, which then
   compares wrongly, even with zero. */
static inline void
bg_fmpz_addmul_si(fmpz_t sum, const fmpz_t x, slong y)
{
    if (y < 0)
        fmpz_submul_ui(sum, x, -(ulong) y);
    else
        fmpz_addmul_ui(sum, x, (ulong) y);
}

static inline void
bg_fmpz_submul_si(fmpz_t sum, const fmpz_t x, slong y)
{
    if (y < 0)
        fmpz_addmul_ui(sum, x, -(ulong) y);
    else
        fmpz_submul_ui(sum, x, (ulong) y);
}

#define fmpz_addmul_si bg_fmpz_addmul_si
#define fmpz_submul_si bg_fmpz_submul_si

/* Arb ignores the range of exponents that the program has set in MPFR. */
static inline int
bg_arf_get_mpfr(mpfr_t y, const arf_t x, mpfr_rnd_t rounding)
{
    const mpfr_exp_t least = mpfr_get_emin(), most = mpfr_get_emax();

    (void) mpfr_set_emin(mpfr_get_emin_min());
    (void) mpfr_set_emax(mpfr_get_emax_max());

    const int direction = arf_get_mpfr(y, x, rounding);

    (void) mpfr_set_emin(least);
    (void) mpfr_set_emax(most);
    return mpfr_check_range(y, direction, rounding);
}

#define arf_get_mpfr bg_arf_get_mpfr

/* Sets the length, padding with zeros. arb_poly_fit_length does not: old
   coefficients linger after arb_poly_zero, which Arb itself calls too. */
static inline void
bg_poly_pad(arb_poly_t poly, slong length)
{
    arb_poly_fit_length(poly, length);
    for (slong k = poly->length; k < length; k++)
        arb_zero(poly->coeffs + k);
    _arb_poly_set_length(poly, length);
}

#endif
