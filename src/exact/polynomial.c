#include "exact/polynomial.h"

void dgc_equispaced_node(fmpq_t node, slong i, slong points) {
    fmpq_set_si(node, 2 * i - (points - 1), (ulong)FLINT_MAX(points - 1, 1));
}

void dgc_node_polynomial(fmpq_poly_t poly, dgc_nodes nodes) {
    fmpq_poly_t term;
    fmpq_t node;
    fmpq_poly_init(term);
    fmpq_init(node);
    slong n = nodes.points;
    if (nodes.family == DGC_EQUISPACED) {
        fmpq_poly_one(poly);
        fmpq_poly_set_coeff_si(term, 1, -1);
        for (slong i = 0; i < n; i++) {
            dgc_equispaced_node(node, i, n);
            fmpq_poly_set_coeff_fmpq(term, 0, node);
            fmpq_poly_mul(poly, poly, term);
        }
    } else {
        fmpq_poly_legendre_p(poly, (ulong)n);
        if (nodes.family != DGC_GAUSS)
            fmpq_poly_legendre_p(term, (ulong)(n - 1 - (nodes.family == DGC_LOBATTO)));
        (nodes.family == DGC_RADAU_LEFT ? fmpq_poly_add : fmpq_poly_sub)(poly, poly, term);
    }
    fmpq_poly_clear(term);
    fmpq_clear(node);
}

void dgc_poly_addmul(fmpq_poly_t sum, const fmpq_poly_t poly, const fmpq_t c) {
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_scalar_mul_fmpq(term, poly, c);
    fmpq_poly_add(sum, sum, term);
    fmpq_poly_clear(term);
}

void dgc_squarefree_part(fmpz_poly_t part, const fmpq_poly_t poly) {
    fmpz_poly_t repeated;
    fmpz_poly_init(repeated);
    fmpq_poly_get_numerator(part, poly);
    fmpz_poly_derivative(repeated, part);
    fmpz_poly_gcd(repeated, repeated, part);
    if (part->length > 0)
        fmpz_poly_div(part, part, repeated);
    fmpz_poly_clear(repeated);
}

void dgc_poly_reflect(fmpq_poly_t result, const fmpq_poly_t poly) {
    fmpq_poly_set(result, poly);
    for (slong i = 1; i < result->length; i += 2)
        fmpz_neg(result->coeffs + i, result->coeffs + i);
}

void dgc_to_legendre(fmpq_poly_t coefficients, const fmpq_poly_t poly) {
    fmpq_poly_t rest, legendre;
    fmpq_t c, leading;
    fmpq_poly_init(rest);
    fmpq_poly_init(legendre);
    fmpq_init(c);
    fmpq_init(leading);
    fmpq_poly_set(rest, poly);
    fmpq_poly_zero(coefficients);
    while (!fmpq_poly_is_zero(rest)) {
        slong n = fmpq_poly_degree(rest);
        fmpq_poly_legendre_p(legendre, (ulong)n);
        fmpq_poly_get_coeff_fmpq(c, rest, n);
        fmpq_poly_get_coeff_fmpq(leading, legendre, n);
        fmpq_div(c, c, leading);
        fmpq_poly_set_coeff_fmpq(coefficients, n, c);
        fmpq_neg(c, c);
        dgc_poly_addmul(rest, legendre, c);
    }
    fmpq_poly_clear(rest);
    fmpq_poly_clear(legendre);
    fmpq_clear(c);
    fmpq_clear(leading);
}

void dgc_from_legendre(fmpq_poly_t poly, const fmpq_poly_t coefficients) {
    fmpq_poly_t sum, legendre;
    fmpq_t c;
    fmpq_poly_init(sum);
    fmpq_poly_init(legendre);
    fmpq_init(c);
    for (slong n = 0; n < coefficients->length; n++) {
        fmpq_poly_get_coeff_fmpq(c, coefficients, n);
        fmpq_poly_legendre_p(legendre, (ulong)n);
        dgc_poly_addmul(sum, legendre, c);
    }
    fmpq_poly_swap(poly, sum);
    fmpq_poly_clear(sum);
    fmpq_poly_clear(legendre);
    fmpq_clear(c);
}

void dgc_inner_product(fmpq_t value, const fmpq_poly_t f, const fmpq_poly_t g) {
    fmpq_poly_t primitive;
    fmpq_t lower;
    fmpq_poly_init(primitive);
    fmpq_init(lower);
    fmpq_poly_mul(primitive, f, g);
    fmpq_poly_integral(primitive, primitive);
    fmpq_poly_evaluate_fmpz(value, primitive, (fmpz_t){1});
    fmpq_poly_evaluate_fmpz(lower, primitive, (fmpz_t){-1});
    fmpq_sub(value, value, lower);
    fmpq_poly_clear(primitive);
    fmpq_clear(lower);
}

void dgc_exp_series(fmpq_poly_t series, slong p, ulong q, slong length) {
    fmpq_poly_zero(series);
    fmpq_poly_set_coeff_si(series, 1, p);
    fmpq_poly_scalar_div_ui(series, series, q);
    fmpq_poly_exp_series(series, series, length);
}

/* Euclid's algorithm on z^(m+n+1) and the series keeps r = t exp(z) modulo z^(m+n+1), and the
 * first remainder of degree at most m is the numerator. */
void dgc_pade_exp(fmpq_poly_t numerator, fmpq_poly_t denominator, slong m, slong n) {
    fmpq_poly_struct *work = dgc_polys_new(4);
    fmpq_poly_struct *r = work, *t = work + 1, *quotient = work + 2, *remainder = work + 3;
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_poly_set_coeff_si(r, m + n + 1, 1);
    dgc_exp_series(numerator, 1, 1, m + n + 1);
    fmpq_poly_one(denominator);
    while (fmpq_poly_degree(numerator) > m) {
        fmpq_poly_divrem(quotient, remainder, r, numerator);
        fmpq_poly_swap(r, numerator);
        fmpq_poly_swap(numerator, remainder);
        fmpq_poly_mul(quotient, quotient, denominator);
        fmpq_poly_sub(t, t, quotient);
        fmpq_poly_swap(t, denominator);
    }
    fmpq_poly_get_coeff_fmpq(scale, denominator, 0);
    fmpq_poly_scalar_div_fmpq(numerator, numerator, scale);
    fmpq_poly_scalar_div_fmpq(denominator, denominator, scale);
    dgc_polys_free(work, 4);
    fmpq_clear(scale);
}

slong dgc_valuation(const fmpq_poly_t poly) {
    for (slong i = 0; i < poly->length; i++)
        if (!fmpz_is_zero(poly->coeffs + i))
            return i;
    return -1;
}

fmpq_poly_struct *dgc_polys_new(slong count) {
    fmpq_poly_struct *polys = flint_malloc((size_t)count * sizeof *polys);
    for (slong i = 0; i < count; i++)
        fmpq_poly_init(polys + i);
    return polys;
}

void dgc_polys_free(fmpq_poly_struct *polys, slong count) {
    for (slong i = 0; i < count; i++)
        fmpq_poly_clear(polys + i);
    flint_free(polys);
}
