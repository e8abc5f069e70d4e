#include "stability/curve.h"

#include "ball/roots.h"

void dgc_curve_init(dgc_curve *curve, const dgc_wave_symbol *wave, const dgc_symbol *symbol,
                    slong terms) {
    *curve = (dgc_curve){wave, symbol, .size = {terms, wave->prec}};
    slong zeros = wave->size;
    for (int d = 0; d < DGC_SHIFTS; d++)
        if (wave->chi[d]->length > 0)
            zeros = FLINT_MIN(zeros, arb_poly_valuation(wave->chi[d]));
    curve->count = wave->size - zeros;
    for (int d = 0; d < DGC_SHIFTS; d++) {
        acb_poly_init(curve->chi[d]);
        acb_poly_set_arb_poly(curve->chi[d], wave->chi[d]);
        acb_poly_shift_right(curve->chi[d], curve->chi[d], zeros);
    }
}

void dgc_curve_clear(dgc_curve *curve) {
    for (int d = 0; d < DGC_SHIFTS; d++)
        acb_poly_clear(curve->chi[d]);
}

static void phase_at_middle(acb_t w, const arb_t theta, slong prec) {
    arb_get_mid_arb(acb_realref(w), theta);
    arb_sin_cos(acb_imagref(w), acb_realref(w), acb_realref(w), prec);
}

static void polynomial_at_middle(acb_poly_t chi, const dgc_curve *curve, const arb_t theta) {
    acb_t w;
    acb_init(w);
    phase_at_middle(w, theta, curve->size.prec);
    dgc_wave_characteristic(chi, curve->wave, w);
    acb_poly_shift_right(chi, chi, curve->wave->size - curve->count);
    acb_clear(w);
}

void dgc_curve_estimates(acb_ptr estimates, const dgc_curve *curve, const arb_t theta, bool warm) {
    acb_poly_t chi;
    acb_poly_init(chi);
    polynomial_at_middle(chi, curve, theta);
    dgc_estimate_roots(estimates, chi, warm, curve->size.prec);
    acb_poly_clear(chi);
}

/* |chi(z; theta)| over the interval, by Taylor's theorem in theta. */
static void bound_residual(mag_t bound, const dgc_curve *curve, const acb_t z, const acb_t w,
                           const mag_t r) {
    slong prec = curve->size.prec;
    acb_ptr parts = _acb_vec_init(DGC_SHIFTS + 1), sum = parts + DGC_SHIFTS;
    mag_t term;
    mag_init(term);
    for (int d = 0; d < DGC_SHIFTS; d++)
        acb_poly_evaluate(parts + d, curve->chi[d], z, prec);
    acb_div(parts, parts, w, prec);
    acb_mul(parts + 2, parts + 2, w, prec);
    acb_get_mag(bound, parts);
    acb_get_mag(term, parts + 2);
    mag_add(bound, bound, term);
    mag_mul(bound, bound, r);
    mag_mul_2exp_si(bound, bound, -1);
    acb_sub(sum, parts + 2, parts, prec);
    acb_get_mag(term, sum);
    mag_add(bound, bound, term);
    mag_mul(bound, bound, r);
    acb_add(sum, parts, parts + 1, prec);
    acb_add(sum, sum, parts + 2, prec);
    acb_get_mag(term, sum);
    mag_add(bound, bound, term);
    _acb_vec_clear(parts, DGC_SHIFTS + 1);
    mag_clear(term);
}

/* A monic chi is the characteristic polynomial of diag(z) - W (1, ..., 1), where
 * W_i = chi(z_i)/prod(z_i - z_j). Gershgorin's theorem gives the discs of radius n |W_i|. */
void dgc_curve_cover(acb_ptr discs, const dgc_curve *curve, const arb_t theta,
                     acb_srcptr estimates) {
    acb_t w, gap;
    mag_t radius, distance;
    acb_init(w);
    acb_init(gap);
    mag_init(radius);
    mag_init(distance);
    phase_at_middle(w, theta, curve->size.prec);
    for (slong i = 0; i < curve->count; i++) {
        bound_residual(radius, curve, estimates + i, w, arb_radref(theta));
        mag_mul_ui(radius, radius, (ulong)curve->count);
        for (slong j = 0; j < curve->count; j++) {
            if (j == i)
                continue;
            acb_sub(gap, estimates + i, estimates + j, 32);
            acb_get_mag_lower(distance, gap);
            mag_div(radius, radius, distance);
        }
        acb_set(discs + i, estimates + i);
        acb_add_error_mag(discs + i, radius);
    }
    acb_clear(w);
    acb_clear(gap);
    mag_clear(radius);
    mag_clear(distance);
}

void dgc_curve_refine(acb_t lambda, const dgc_curve *curve, const arb_t theta) {
    acb_poly_t chi;
    acb_poly_init(chi);
    polynomial_at_middle(chi, curve, theta);
    dgc_refine_root(lambda, chi, curve->size.prec);
    acb_poly_clear(chi);
}

/* Model j is the coefficient of delta^j in chi(z + delta; theta). */
static void expand_about(acb_poly_struct *local, const dgc_curve *curve, const arb_t theta,
                         const acb_t z) {
    acb_poly_struct *work = dgc_taylor_new(DGC_SHIFTS + 1), *shifted = work + DGC_SHIFTS;
    dgc_taylor_phase(work + 2, theta, curve->size);
    dgc_taylor_conj(work, work + 2);
    acb_poly_one(work + 1);
    for (int d = 0; d < DGC_SHIFTS; d++) {
        acb_poly_taylor_shift(shifted, curve->chi[d], z, curve->size.prec);
        for (slong j = 0; j < shifted->length; j++)
            dgc_taylor_addmul(local + j, work + d, shifted->coeffs + j, curve->size.prec);
    }
    dgc_taylor_free(work, DGC_SHIFTS + 1);
}

/* chi and, unless `slope` is NULL, its derivative at z + delta, by Horner's rule. */
static void evaluate(acb_poly_t value, acb_poly_t slope, const acb_poly_struct *local, slong degree,
                     const acb_poly_t delta, dgc_taylor size) {
    acb_poly_zero(value);
    if (slope)
        acb_poly_zero(slope);
    for (slong j = degree; j >= 0; j--) {
        if (slope) {
            dgc_taylor_mul(slope, slope, delta, size);
            acb_poly_add(slope, slope, value, size.prec);
        }
        dgc_taylor_mul(value, value, delta, size);
        acb_poly_add(value, value, local + j, size.prec);
    }
}

static void drop_radii(acb_poly_t f) {
    for (slong i = 0; i < f->length; i++)
        acb_get_mid(f->coeffs + i, f->coeffs + i);
    _acb_poly_normalise(f);
}

/* Let c be the slope at the middle and R = 2 |residual|/|c|. If |1 - chi'/c| < 1/2 within R of the
 * polynomial, then z - chi(z)/c maps that disc into itself, and its fixed point is a root. */
static bool validate(acb_poly_t delta, const acb_poly_struct *local, const dgc_curve *curve) {
    acb_poly_struct *work = dgc_taylor_new(3), *value = work, *slope = work + 1, *ball = work + 2;
    acb_ptr numbers = _acb_vec_init(2), c = numbers, range = numbers + 1;
    mag_t radius;
    mag_init(radius);
    acb_poly_get_coeff_acb(c, local + 1, 0);
    acb_get_mid(c, c);
    evaluate(value, NULL, local, curve->count, delta, curve->size);
    dgc_taylor_range(range, value, 32);
    acb_div(range, range, c, 32);
    acb_get_mag(radius, range);
    mag_mul_2exp_si(radius, radius, 1);
    acb_poly_get_coeff_acb(range, delta, 0);
    acb_add_error_mag(range, radius);
    acb_poly_set_coeff_acb(delta, 0, range);

    dgc_taylor_range(range, delta, 32);
    acb_poly_set_acb(ball, range);
    evaluate(value, slope, local, curve->count, ball, (dgc_taylor){1, 32});
    dgc_taylor_range(range, slope, 32);
    acb_div(range, range, c, 32);
    acb_sub_ui(range, range, 1, 32);
    acb_get_mag(radius, range);
    bool contracts = acb_is_finite(range) && mag_cmp_2exp_si(radius, -1) < 0;
    dgc_taylor_free(work, 3);
    _acb_vec_clear(numbers, 2);
    mag_clear(radius);
    return contracts;
}

bool dgc_curve_model(acb_poly_t lambda, const dgc_curve *curve, const arb_t theta,
                     const acb_t estimate) {
    acb_poly_struct *local = dgc_taylor_new(curve->count + 3), *value = local + curve->count + 1;
    acb_poly_struct *slope = value + 1;
    acb_t z, c;
    acb_init(z);
    acb_init(c);
    acb_get_mid(z, estimate);
    expand_about(local, curve, theta, z);
    acb_poly_zero(lambda);
    for (slong terms = 2; terms < 2 * curve->size.terms;
         terms *= 2) { /* Newton's method on series */
        dgc_taylor size = {FLINT_MIN(terms, curve->size.terms), curve->size.prec};
        evaluate(value, slope, local, curve->count, lambda, size);
        drop_radii(value);
        drop_radii(slope);
        acb_poly_div_series(value, value, slope, size.terms, size.prec);
        acb_poly_sub(lambda, lambda, value, size.prec);
        drop_radii(lambda);
    }
    bool valid = validate(lambda, local, curve);
    acb_poly_get_coeff_acb(c, lambda, 0);
    acb_add(c, c, z, curve->size.prec);
    acb_poly_set_coeff_acb(lambda, 0, c);
    dgc_taylor_free(local, curve->count + 3);
    acb_clear(z);
    acb_clear(c);
    return valid;
}

/* The strong form is A = -a D + c j, where D differentiates, j u is the jump and
 * mass_n c_n = ((M - a) w - (-1)^n (M + a))/2. An eigenvector is its jump times v/lambda^(k+1) with
 * v = lambda^(k+1) (lambda + a D)^-1 c, and the energy identity gives S = 2 |v|^2/M. Row n is
 * solved for v_n/lambda^n, from the top. */
void dgc_curve_energy(acb_poly_t s, const dgc_curve *curve, const acb_poly_t lambda,
                      const arb_t theta, dgc_taylor size) {
    const dgc_wave_symbol *wave = curve->wave;
    slong count = wave->size, prec = size.prec;
    acb_poly_struct *v = dgc_taylor_new(count + 4), *w = v + count, *power = w + 1, *sum = w + 2,
                    *rho = w + 3;
    acb_t c;
    acb_init(c);
    dgc_taylor_phase(w, theta, size);
    dgc_taylor_abs_square(rho, lambda, size);
    arb_sub(acb_realref(c), wave->penalty, wave->speed, prec);
    acb_poly_scalar_mul(w, w, c, prec);
    acb_poly_one(power);
    acb_poly_zero(s);
    for (slong n = count - 1; n >= 0; n--) {
        for (slong m = count - 1; m > n; m--) { /* (D u)_n = (2n+1) (volume' u)_n */
            dgc_taylor_mul(sum, sum, lambda, size);
            acb_set_fmpq(c, fmpq_mat_entry(curve->symbol->volume, m, n), prec);
            acb_mul_arb(c, c, wave->speed, prec);
            acb_mul_si(c, c, -(2 * n + 1), prec);
            dgc_taylor_addmul(sum, v + m, c, prec);
        }
        arb_add(acb_realref(c), wave->penalty, wave->speed, prec);
        acb_poly_set_acb(v + n, c);
        (n % 2 ? acb_poly_add : acb_poly_sub)(v + n, w, v + n, prec);
        acb_set_fmpq(c, curve->symbol->mass + n, prec);
        acb_mul_2exp_si(c, c, 1);
        acb_poly_scalar_div(v + n, v + n, c, prec);
        dgc_taylor_mul(v + n, v + n, power, size);
        acb_poly_add(v + n, v + n, sum, prec);
        dgc_taylor_mul(power, power, lambda, size);
        dgc_taylor_mul(s, s, rho, size);
        dgc_taylor_abs_square(sum, v + n, size);
        acb_div_arb(c, c, wave->penalty, prec);
        dgc_taylor_addmul(s, sum, c, prec);
        acb_poly_zero(sum);
    }
    dgc_taylor_free(v, count + 4);
    acb_clear(c);
}
