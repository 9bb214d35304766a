/* By Adams' formula, with w_j = binomial(2j, j)/4^j and i = j + d,

       P_i P_j = sum over 0 <= l <= j of
                 w_l w_(d+l) (2d + 4l + 1) P_(d+2l) * w_(j-l) h_(i+l),

   where h_m = 1/((2m + 1) w_m). The weights are positive and sum to 1, so
   radii do not grow as they would in a recurrence. The first factor belongs to
   a diagonal and the second to an antidiagonal: each entry is a dot product.
 */

#include "bernoulli/products.h"

#include "poly/legendre.h"

static slong
term_count(const arb_poly_t moments, slong d, slong j)
{
    return FLINT_MIN(j + 1, (moments->length - d + 1) / 2);
}

static arb_ptr
diagonal_factors(const arb_poly_t moments, arb_srcptr w, slong d, slong count,
                 slong prec)
{
    arb_ptr factors = _arb_vec_init(count);

    for (slong l = 0; l < count; l++)
    {
        arb_mul(factors + l, w + l, w + d + l, prec);
        arb_mul(factors + l, factors + l, moments->coeffs + d + 2 * l, prec);
        arb_mul_si(factors + l, factors + l, 2 * d + 4 * l + 1, prec);
    }
    return factors;
}

static void
fill(bg_products *products, const arb_poly_t moments, arb_srcptr w,
     arb_ptr const *diagonals, const bg_context *context, slong prec)
{
    const slong degree = products->degree;
    arb_ptr h = _arb_vec_init(2 * degree + 1);
    arb_ptr across = _arb_vec_init(degree + 1); /* indexed by j - l */

    for (slong sum = 0; sum <= 2 * degree && !bg_interrupted(context); sum++)
    {
        arb_mul_si(h + sum, w + sum, 2 * sum + 1, prec);
        arb_inv(h + sum, h + sum, prec);
        for (slong r = sum / 2; r >= 0 && sum - 2 * r < moments->length; r--)
            arb_mul(across + r, w + r, h + sum - r, prec);
        for (slong d = sum % 2;
             d < products->width && d <= sum && sum + d <= 2 * degree; d += 2)
        {
            const slong j = (sum - d) / 2;

            arb_dot(products->entries + j * products->width + d, NULL, 0,
                    diagonals[d], 1, across + j, -1, term_count(moments, d, j),
                    prec);
        }
    }
    _arb_vec_clear(h, 2 * degree + 1);
    _arb_vec_clear(across, degree + 1);
}

void
bg_products_init(bg_products *products, const arb_poly_t moments, slong degree,
                 const bg_context *context, slong prec)
{
    const slong width = FLINT_MIN(moments->length, degree + 1);

    *products = (bg_products){NULL, degree, width};
    if (width == 0)
        return;

    arb_ptr w = bg_central_binomials(2 * degree + 1, prec);
    arb_ptr *diagonals = flint_malloc((size_t) width * sizeof(arb_ptr));

    products->entries = _arb_vec_init((degree + 1) * width);
    for (slong d = 0; d < width; d++)
        diagonals[d] = diagonal_factors(
            moments, w, d, term_count(moments, d, degree - d), prec);
    fill(products, moments, w, diagonals, context, prec);
    for (slong d = 0; d < width; d++)
        _arb_vec_clear(diagonals[d], term_count(moments, d, degree - d));
    flint_free(diagonals);
    _arb_vec_clear(w, 2 * degree + 1);
}

void
bg_products_clear(bg_products *products)
{
    if (products->width > 0)
        _arb_vec_clear(products->entries,
                       (products->degree + 1) * products->width);
}

void
bg_products_add(arb_t sum, const bg_products *products, slong i, slong j,
                int sign, slong prec)
{
    const slong d = FLINT_ABS(i - j);

    if (d < products->width)
        (sign > 0 ? arb_add : arb_sub)(
            sum, sum,
            products->entries + FLINT_MIN(i, j) * products->width + d, prec);
}
