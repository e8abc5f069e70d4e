#include "ball/roots.h"

#include <complex.h>
#include <float.h>
#include <math.h>

enum {
    LARGEST_DOUBLE_DEGREE = 20 /* beyond it the monomial basis leaves float64 no digits */
};

static double complex to_double(const acb_t z) {
    return arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR) +
           I * arf_get_d(arb_midref(acb_imagref(z)), ARF_RND_NEAR);
}

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static double complex reciprocal(double complex z) {
    return conj(z) / (creal(z) * creal(z) + cimag(z) * cimag(z));
}

/* One sweep of Aberth's method. Returns true if every residual was down to rounding before it. */
static bool sweep(double complex *z, const double complex *c, slong degree) {
    bool converged = true;
    for (slong i = 0; i < degree; i++) {
        double complex value = 0, slope = 0, repulsion = 0;
        double scale = 0, modulus = cabs(z[i]);
        for (slong j = degree; j >= 0; j--) {
            slope = slope * z[i] + value;
            value = value * z[i] + c[j];
            scale = scale * modulus + size_of(c[j]);
        }
        if (size_of(value) <= 4 * DBL_EPSILON * scale)
            continue;
        for (slong j = 0; j < degree; j++)
            repulsion += j == i ? 0 : reciprocal(z[i] - z[j]);
        z[i] -= value * reciprocal(slope - value * repulsion);
        converged = false;
    }
    return converged;
}

/* Float64 is a hundred times faster than balls at finding where the roots are. */
static bool estimate_in_doubles(acb_ptr roots, const acb_poly_t poly, bool warm) {
    slong degree = acb_poly_degree(poly);
    if (degree > LARGEST_DOUBLE_DEGREE)
        return false;
    double complex z[LARGEST_DOUBLE_DEGREE], c[LARGEST_DOUBLE_DEGREE + 1];
    double radius = 0;
    for (slong j = degree; j >= 0; j--) {
        c[j] = to_double(poly->coeffs + j);
        if (j < degree && !warm)
            radius = fmax(radius, pow(cabs(c[j] / c[degree]), 1 / (double)(degree - j)));
    }
    for (slong i = 0; i < degree; i++)
        z[i] = warm ? to_double(roots + i)
                    : radius * cexp(I * (0.4 + 6.28 * (double)i / (double)degree));
    bool converged = false;
    for (int round = 0; round < 100 && !converged; round++)
        converged = sweep(z, c, degree);
    for (slong i = 0; i < degree; i++) /* a cluster is left to the balls */
        for (slong j = 0; j < i; j++)
            converged = converged && size_of(z[i] - z[j]) > 1e-5 * (size_of(z[i]) + size_of(z[j]));
    for (slong i = 0; i < degree && converged; i++)
        acb_set_d_d(roots + i, creal(z[i]), cimag(z[i]));
    return converged;
}

/* A cold start takes many iterations, so they are run at a low precision first. */
static slong find_in_balls(acb_ptr roots, const acb_poly_t poly, bool warm, slong prec) {
    slong degree = acb_poly_degree(poly), rough = 64 + 4 * degree;
    if (!warm && rough < prec)
        acb_poly_find_roots(roots, poly, NULL, 100 + 8 * degree, rough);
    return acb_poly_find_roots(roots, poly, warm || rough < prec ? roots : NULL, 100 + 8 * degree,
                               prec);
}

void dgc_estimate_roots(acb_ptr roots, const acb_poly_t poly, bool warm, slong prec) {
    slong degree = acb_poly_degree(poly);
    if (degree > 0 && !estimate_in_doubles(roots, poly, warm))
        find_in_balls(roots, poly, warm, prec);
    for (slong i = 0; i < degree; i++)
        acb_get_mid(roots + i, roots + i);
}

/* Since f'/f is the sum of 1/(z - root), some root is within degree |f/f'| of z. */
static void enclose(acb_t root, const acb_poly_t poly, int rounds, slong prec) {
    acb_ptr work = _acb_vec_init(2), step = work, slope = work + 1;
    mag_t radius;
    mag_init(radius);
    /* Each round doubles the digits, so the early ones need few. */
    for (slong round = 0, bits = rounds ? 128 : prec;; round++, bits = FLINT_MIN(2 * bits, prec)) {
        acb_get_mid(root, root);
        acb_poly_evaluate2_horner(step, slope, poly, root, bits);
        acb_div(step, step, slope, bits);
        bool settled = !acb_is_finite(step) || acb_rel_accuracy_bits(step) < 4;
        if (round == rounds || (settled && bits >= prec))
            break;
        if (!settled)
            acb_sub(root, root, step, bits);
    }
    acb_get_mag(radius, step);
    mag_mul_ui(radius, radius, (ulong)acb_poly_degree(poly));
    acb_add_error_mag(root, radius);
    _acb_vec_clear(work, 2);
    mag_clear(radius);
}

void dgc_refine_root(acb_t root, const acb_poly_t poly, slong prec) {
    enclose(root, poly, 60, prec);
}

static bool isolate_from_doubles(acb_ptr roots, const acb_poly_t poly, bool warm, int rounds,
                                 slong prec) {
    bool isolated = estimate_in_doubles(roots, poly, warm);
    for (slong i = 0; i < acb_poly_degree(poly) && isolated; i++) {
        enclose(roots + i, poly, rounds, prec);
        isolated = acb_is_finite(roots + i);
        for (slong j = 0; j < i; j++)
            isolated = isolated && !acb_overlaps(roots + i, roots + j);
    }
    return isolated;
}

bool dgc_separate_roots(acb_ptr roots, const acb_poly_t poly, bool warm) {
    return acb_poly_degree(poly) > 0 && isolate_from_doubles(roots, poly, warm, 0, 64);
}

bool dgc_isolate_roots(acb_ptr roots, const acb_poly_t poly, bool warm, slong prec) {
    slong degree = acb_poly_degree(poly);
    return degree < 1 || isolate_from_doubles(roots, poly, warm, 60, prec) ||
           find_in_balls(roots, poly, warm && degree > LARGEST_DOUBLE_DEGREE, prec) == degree;
}
