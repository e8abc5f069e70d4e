#include "exact/projection.h"

#include "exact/polynomial.h"
#include "exact/series.h"

static slong at_end(int side, slong n) {
    return side < 0 && n % 2 ? -1 : 1;
}

void dgc_correction_shapes(fmpq_mat_t psi, int side) {
    slong size = fmpq_mat_ncols(psi);
    fmpq_mat_t equations, load, shape;
    fmpq_mat_init(equations, size, size);
    fmpq_mat_init(load, size, 1);
    fmpq_mat_init(shape, size, 1);
    /* v = P_0 gives 0 = 0 while i <= k, so the end condition takes that row. */
    dgc_volume_matrix(equations);
    for (slong m = 0; m < size; m++)
        fmpq_set_si(fmpq_mat_entry(equations, 0, m), at_end(side, m), 1);
    fmpq_set_si(fmpq_mat_entry(shape, size - 1, 0), at_end(side, size - 1), 1);
    for (slong i = 0; i < fmpq_mat_nrows(psi); i++) {
        if (i > 0)
            fmpq_mat_solve(shape, equations, load);
        for (slong n = 0; n < size; n++) {
            fmpq_set(fmpq_mat_entry(psi, i, n), fmpq_mat_entry(shape, n, 0));
            fmpq_mul(fmpq_mat_entry(load, n, 0), fmpq_mat_entry(shape, n, 0),
                     (fmpq_t){{n > 0, 2 * n + 1}});
        }
    }
    fmpq_mat_clear(equations);
    fmpq_mat_clear(load);
    fmpq_mat_clear(shape);
}

/* For a plane wave, h^i u^(i) is s^i u. */
static void add_corrections(fmpq_poly_struct *u, slong size, slong corrections, int side,
                            slong length) {
    fmpq_mat_t psi;
    fmpq_poly_t d;
    fmpq_mat_init(psi, corrections + 1, size);
    fmpq_poly_init(d);
    dgc_correction_shapes(psi, side);
    dgc_exp_series(d, side, 2, length);
    for (slong n = 0; n < size; n++)
        dgc_poly_addmul(d, u + n, (fmpq_t){{-at_end(side, n), 1}});
    for (slong i = 0; i <= corrections; i++) {
        for (slong n = 0; n < size; n++)
            dgc_poly_addmul(u + n, d, fmpq_mat_entry(psi, i, n));
        fmpq_poly_shift_left(d, d, 1);
        fmpq_poly_truncate(d, length);
        fmpq_poly_neg(d, d);
    }
    fmpq_mat_clear(psi);
    fmpq_poly_clear(d);
}

/* At the nodes a polynomial equals its remainder modulo the node polynomial. Interpolation
 * reduces the data; a quadrature rule reduces the whole integrand. */
static void sampled_series(fmpq_poly_t u, slong n, const dgc_init *init, slong length) {
    fmpq_poly_struct *work = dgc_polys_new(3), *nodes = work, *term = work + 1, *test = work + 2;
    fmpq_t c;
    fmpq_init(c);
    dgc_node_polynomial(nodes, init->nodes);
    fmpq_poly_one(term);
    fmpq_poly_legendre_p(test, (ulong)n);
    if (init->kind == DGC_INIT_QUADRATURE)
        fmpq_poly_swap(term, test);
    fmpq_poly_scalar_mul_fmpq(test, test, (fmpq_t){{2 * n + 1, 2}});
    fmpq_poly_zero(u);
    for (slong i = 0; i < length; i++) {
        fmpq_poly_rem(term, term, nodes);
        dgc_inner_product(c, term, test);
        fmpq_poly_set_coeff_fmpq(u, i, c);
        fmpq_poly_shift_left(term, term, 1);
        fmpq_poly_scalar_div_si(term, term, 2 * (i + 1));
    }
    dgc_polys_free(work, 3);
    fmpq_clear(c);
}

void dgc_init_series(fmpq_poly_struct *u, slong degree, const dgc_init *init, int side,
                     slong length) {
    for (slong n = 0; n <= degree; n++) {
        if (init->kind == DGC_INIT_L2 || init->kind == DGC_INIT_SPECIAL)
            dgc_plane_wave_series(u + n, n, length);
        else
            sampled_series(u + n, n, init, length);
    }
    if (init->kind == DGC_INIT_SPECIAL)
        add_corrections(u, degree + 1, init->corrections, side, length);
}
