#include "stability/taylor.h"

acb_poly_struct *dgc_taylor_new(slong count) {
    acb_poly_struct *models = flint_malloc((size_t)count * sizeof *models);
    for (slong i = 0; i < count; i++)
        acb_poly_init(models + i);
    return models;
}

void dgc_taylor_free(acb_poly_struct *models, slong count) {
    for (slong i = 0; i < count; i++)
        acb_poly_clear(models + i);
    flint_free(models);
}

/* Adds the terms from `first` on, each times [-1, 1]. */
static void add_terms(acb_t ball, const acb_poly_t f, slong first) {
    for (slong i = first; i < f->length; i++) {
        arb_add_error(acb_realref(ball), acb_realref(f->coeffs + i));
        arb_add_error(acb_imagref(ball), acb_imagref(f->coeffs + i));
    }
}

void dgc_taylor_mul(acb_poly_t f, const acb_poly_t g, const acb_poly_t h, dgc_taylor size) {
    acb_poly_mullow_classical(f, g, h, g->length + h->length, size.prec);
    if (f->length > size.terms) {
        add_terms(f->coeffs, f, size.terms);
        acb_poly_truncate(f, size.terms);
    }
}

void dgc_taylor_conj(acb_poly_t f, const acb_poly_t g) {
    acb_poly_set(f, g);
    for (slong i = 0; i < f->length; i++)
        acb_conj(f->coeffs + i, f->coeffs + i);
}

void dgc_taylor_real(acb_poly_t f, const acb_poly_t g) {
    acb_poly_set(f, g);
    for (slong i = 0; i < f->length; i++)
        arb_zero(acb_imagref(f->coeffs + i));
    _acb_poly_normalise(f);
}

void dgc_taylor_abs_square(acb_poly_t f, const acb_poly_t g, dgc_taylor size) {
    acb_poly_t conjugate;
    acb_poly_init(conjugate);
    dgc_taylor_conj(conjugate, g);
    dgc_taylor_mul(f, g, conjugate, size);
    dgc_taylor_real(f, f);
    acb_poly_clear(conjugate);
}

void dgc_taylor_addmul(acb_poly_t f, const acb_poly_t g, const acb_t c, slong prec) {
    acb_poly_fit_length(f, g->length);
    for (; f->length < g->length; f->length++)
        acb_zero(f->coeffs + f->length);
    _acb_vec_scalar_addmul(f->coeffs, g->coeffs, g->length, c, prec);
    _acb_poly_normalise(f);
}

void dgc_taylor_compose(acb_poly_t f, const acb_poly_t poly, const acb_poly_t g, dgc_taylor size) {
    acb_t c;
    acb_init(c);
    acb_poly_zero(f);
    for (slong i = poly->length - 1; i >= 0; i--) {
        dgc_taylor_mul(f, f, g, size);
        acb_poly_get_coeff_acb(c, f, 0);
        acb_add(c, c, poly->coeffs + i, size.prec);
        acb_poly_set_coeff_acb(f, 0, c);
    }
    acb_clear(c);
}

/* The rest of the series of exp(i y), for real y, is at most its first term. */
void dgc_taylor_phase(acb_poly_t w, const arb_t theta, dgc_taylor size) {
    acb_t term, step;
    mag_t rest;
    acb_init(term);
    acb_init(step);
    mag_init(rest);
    arb_get_mid_arb(acb_imagref(term), theta);
    acb_exp(term, term, size.prec);
    arf_set_mag(arb_midref(acb_imagref(step)), arb_radref(theta));
    acb_poly_zero(w);
    for (slong i = 0; i < size.terms; i++) {
        acb_poly_set_coeff_acb(w, i, term);
        acb_mul(term, term, step, size.prec);
        acb_div_si(term, term, i + 1, size.prec);
    }
    acb_get_mag(rest, term);
    acb_add_error_mag(w->coeffs, rest);
    acb_clear(term);
    acb_clear(step);
    mag_clear(rest);
}

void dgc_taylor_range(acb_t range, const acb_poly_t f, slong prec) {
    acb_poly_get_coeff_acb(range, f, 0);
    acb_set_round(range, range, prec);
    add_terms(range, f, 1);
}

int dgc_taylor_sign(const acb_poly_t f) {
    acb_t range;
    acb_init(range);
    dgc_taylor_range(range, f, 64);
    int sign = arb_is_positive(acb_realref(range)) - arb_is_negative(acb_realref(range));
    acb_clear(range);
    return sign;
}

void dgc_halve(arb_t half, const arb_t ball, int side) {
    mag_mul_2exp_si(arb_radref(half), arb_radref(ball), -1);
    arf_set_mag(arb_midref(half), arb_radref(half));
    if (side < 0)
        arf_neg(arb_midref(half), arb_midref(half));
    arf_add(arb_midref(half), arb_midref(half), arb_midref(ball), ARF_PREC_EXACT, ARF_RND_DOWN);
}
