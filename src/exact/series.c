#include "exact/series.h"

#include "exact/polynomial.h"

/* chi[0](lambda) exp(-s) + chi[1](lambda) + chi[2](lambda) exp(s) */
static void substitute(fmpq_poly_t value, const fmpq_poly_struct *chi, const fmpq_poly_t lambda,
                       slong length) {
    fmpq_poly_struct *work = dgc_polys_new(2), *term = work, *phase = work + 1;
    fmpq_poly_zero(value);
    for (int d = 0; d < DGC_SHIFTS; d++) {
        fmpq_poly_compose_series_horner(term, chi + d, lambda, length);
        dgc_exp_series(phase, d - 1, 1, length);
        fmpq_poly_mullow(term, term, phase, length);
        fmpq_poly_add(value, value, term);
    }
    dgc_polys_free(work, 2);
}

/* Newton's method. The derivative vanishes to order v = 1 when a second branch leaves 0 with
 * another slope (the central flux at odd k), and to order 0 otherwise. By Hensel's lemma a
 * residual of O(s^(length + v)) fixes the root modulo s^length. */
void dgc_eigenvalue_series(fmpq_poly_t lambda, const dgc_symbol *symbol, const fmpq_t speed,
                           const fmpq_t penalty, slong length) {
    fmpq_poly_struct *work = dgc_polys_new(2 * DGC_SHIFTS + 2);
    fmpq_poly_struct *f = work, *slope = work + 1, *chi = work + 2, *chi_prime = chi + DGC_SHIFTS;
    dgc_symbol_characteristic(chi, symbol, speed, penalty);
    for (int d = 0; d < DGC_SHIFTS; d++)
        fmpq_poly_derivative(chi_prime + d, chi + d);
    fmpq_poly_zero(lambda);
    fmpq_poly_set_coeff_fmpq(lambda, 1, speed);
    fmpq_poly_neg(lambda, lambda);
    for (;;) {
        substitute(f, chi, lambda, length + 2);
        if (fmpq_poly_is_zero(f))
            break;
        substitute(slope, chi_prime, lambda, length + 2);
        slong v = dgc_valuation(slope);
        fmpq_poly_shift_right(f, f, v);
        fmpq_poly_shift_right(slope, slope, v);
        /* A step doubles the number of good terms, so more are not worth computing. */
        fmpq_poly_div_series(f, f, slope, FLINT_MIN(2 * dgc_valuation(f) + 1, length + 2 - v));
        fmpq_poly_sub(lambda, lambda, f);
    }
    fmpq_poly_truncate(lambda, length);
    dgc_polys_free(work, 2 * DGC_SHIFTS + 2);
}

/* Row n of the weak form is lambda mass_n r_n = a ((volume r)_n - exp(s/2) + (-1)^n exp(-s/2)),
 * and the volume matrix is strictly lower triangular. Each division by lambda costs one term. */
void dgc_eigenvector_series(fmpq_poly_struct *r, const dgc_symbol *symbol, const fmpq_t speed,
                            const fmpq_t penalty, slong length) {
    fmpq_poly_struct *work = dgc_polys_new(3), *inverse = work, *right = work + 1, *left = work + 2;
    slong terms = length + symbol->size;
    dgc_eigenvalue_series(inverse, symbol, speed, penalty, terms + 1);
    fmpq_poly_shift_right(inverse, inverse, 1);
    fmpq_poly_scalar_div_fmpq(inverse, inverse, speed);
    fmpq_poly_inv_series(inverse, inverse, terms);
    dgc_exp_series(right, 1, 2, terms);
    dgc_exp_series(left, -1, 2, terms);
    for (slong n = 0; n < symbol->size; n++) {
        fmpq_poly_sub(r + n, left, right);
        fmpq_poly_neg(left, left);
        for (slong m = 0; m < n; m++)
            dgc_poly_addmul(r + n, r + m, fmpq_mat_entry(symbol->volume, n, m));
        fmpq_poly_shift_right(r + n, r + n, 1);
        fmpq_poly_mullow(r + n, r + n, inverse, terms - n - 1);
        fmpq_poly_scalar_div_fmpq(r + n, r + n, symbol->mass + n);
    }
    for (slong n = 0; n < symbol->size; n++)
        fmpq_poly_truncate(r + n, length);
    dgc_polys_free(work, 3);
}

/* Term by term, p_n = (2n+1)/2 times the integral of P_n exp(s xi/2). */
void dgc_plane_wave_series(fmpq_poly_t p, slong n, slong length) {
    fmpq_poly_struct *work = dgc_polys_new(2), *legendre = work, *term = work + 1;
    fmpq_t c;
    fmpq_init(c);
    fmpq_poly_legendre_p(legendre, (ulong)n);
    fmpq_poly_set_fmpq(term, (fmpq_t){{2 * n + 1, 2}});
    fmpq_poly_zero(p);
    for (slong i = 0; i < length; i++) {
        if (i >= n && (i - n) % 2 == 0) {
            dgc_inner_product(c, legendre, term);
            fmpq_poly_set_coeff_fmpq(p, i, c);
        }
        fmpq_poly_shift_left(term, term, 1);
        fmpq_poly_scalar_div_si(term, term, 2 * (i + 1));
    }
    dgc_polys_free(work, 2);
    fmpq_clear(c);
}

dgc_term *dgc_terms_new(slong count) {
    dgc_term *terms = flint_malloc((size_t)count * sizeof *terms);
    for (slong i = 0; i < count; i++) {
        terms[i].order = -1;
        fmpq_init(terms[i].coefficient);
    }
    return terms;
}

void dgc_terms_free(dgc_term *terms, slong count) {
    for (slong i = 0; i < count; i++)
        fmpq_clear(terms[i].coefficient);
    flint_free(terms);
}

/* The first nonzero term among the powers first, first + 2, ..., with i^p folded in. */
static void find_term(dgc_term *term, const fmpq_poly_t lambda, slong first) {
    term->order = -1;
    fmpq_zero(term->coefficient);
    for (slong p = first; p < lambda->length && term->order < 0; p += 2) {
        fmpq_poly_get_coeff_fmpq(term->coefficient, lambda, p);
        if (p % 4 >= 2)
            fmpq_neg(term->coefficient, term->coefficient);
        if (!fmpq_is_zero(term->coefficient))
            term->order = p;
    }
}

void dgc_leading_terms(dgc_term *dissipation, dgc_term *dispersion, const dgc_symbol *symbol,
                       const fmpq_t speed, const fmpq_t penalty) {
    /* With M = 0 the symbol is skew-adjoint and with a = 0 it is self-adjoint, so one part of
     * lambda vanishes; with a = 0 and k > 0 every continuous function is steady. In all other
     * cases the term exists, and the search ends. */
    bool disperses = !fmpq_is_zero(speed);
    bool dissipates = !fmpq_is_zero(penalty) && (disperses || symbol->size == 1);
    fmpq_poly_t lambda;
    fmpq_poly_init(lambda);
    for (slong length = 2 * symbol->size + 4;; length *= 2) {
        dgc_eigenvalue_series(lambda, symbol, speed, penalty, length);
        find_term(dissipation, lambda, 2);
        find_term(dispersion, lambda, 3);
        if ((dissipation->order >= 0 || !dissipates) && (dispersion->order >= 0 || !disperses))
            break;
    }
    fmpq_poly_clear(lambda);
}

void dgc_mode_defects(dgc_term *defects, const dgc_symbol *symbol, const fmpq_t speed,
                      const fmpq_t penalty) {
    slong length = 2 * symbol->size + 4;
    fmpq_poly_struct *r = dgc_polys_new(symbol->size + 1), *p = r + symbol->size;
    dgc_eigenvector_series(r, symbol, speed, penalty, length);
    for (slong n = 0; n < symbol->size; n++) {
        dgc_plane_wave_series(p, n, length);
        fmpq_poly_sub(p, p, r + n);
        defects[n].order = dgc_valuation(p);
        fmpq_poly_get_coeff_fmpq(defects[n].coefficient, p, FLINT_MAX(defects[n].order, 0));
    }
    dgc_polys_free(r, symbol->size + 1);
}
