#include "exact/asymptotic.h"

#include "exact/polynomial.h"
#include "exact/projection.h"
#include "exact/series.h"

dgc_limit *dgc_limits_new(slong count) {
    dgc_limit *limits = flint_malloc((size_t)count * sizeof *limits);
    for (slong i = 0; i < count; i++) {
        limits[i].order = -1;
        fmpq_init(limits[i].steady);
        fmpq_init(limits[i].secular);
    }
    return limits;
}

void dgc_limits_free(dgc_limit *limits, slong count) {
    for (slong i = 0; i < count; i++) {
        fmpq_clear(limits[i].steady);
        fmpq_clear(limits[i].secular);
    }
    flint_free(limits);
}

void dgc_modal_product(fmpq_poly_t product, const dgc_symbol *symbol, const fmpq_poly_struct *r,
                       const fmpq_poly_struct *u, slong length) {
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_zero(product);
    for (slong n = 0; n < symbol->size; n++) {
        fmpq_poly_mullow(term, r + n, u + n, length);
        if (n % 2)
            fmpq_poly_neg(term, term);
        dgc_poly_addmul(product, term, symbol->mass + n);
    }
    fmpq_poly_clear(term);
}

/* s^p stands for h^p g^(p), so s^(p+1) t/h is of order p too. */
void dgc_limit_set(dgc_limit *limit, const fmpq_poly_t steady, const fmpq_poly_t secular) {
    slong p = dgc_valuation(steady), q = dgc_valuation(secular) - 1;
    limit->order = p < 0 || (q >= 0 && q < p) ? FLINT_MAX(q, -1) : p;
    fmpq_poly_get_coeff_fmpq(limit->steady, steady, FLINT_MAX(limit->order, 0));
    fmpq_poly_get_coeff_fmpq(limit->secular, secular, limit->order + 1);
}

typedef struct {
    slong length;
    fmpq_poly_t amplitude; /* of the physical mode in the initial data */
    fmpq_poly_t drift;     /* lambda + a s */
} physical_mode;

/* exact - amplitude value exp(drift t/h), to first order in the drift. */
static void set_limit(dgc_limit *limit, const physical_mode *mode, const fmpq_poly_t exact,
                      const fmpq_poly_t value) {
    fmpq_poly_struct *work = dgc_polys_new(2), *steady = work, *secular = work + 1;
    fmpq_poly_mullow(steady, mode->amplitude, value, mode->length);
    fmpq_poly_neg(steady, steady);
    fmpq_poly_mullow(secular, steady, mode->drift, mode->length + 1);
    fmpq_poly_add(steady, steady, exact);
    dgc_limit_set(limit, steady, secular);
    dgc_polys_free(work, 2);
}

void dgc_error_limits(dgc_limit *limits, const dgc_symbol *symbol, const fmpq_t speed,
                      const fmpq_t penalty, const dgc_init *init) {
    slong size = symbol->size, length = 2 * size + 3;
    int side = fmpq_sgn(speed);
    fmpq_poly_struct *r = dgc_polys_new(size + 1), *u = dgc_polys_new(size);
    fmpq_poly_struct *work = dgc_polys_new(2), *exact = work, *value = work + 1;
    physical_mode mode = {.length = length};
    fmpq_poly_init(mode.amplitude);
    fmpq_poly_init(mode.drift);

    dgc_eigenvalue_series(mode.drift, symbol, speed, penalty, length + 1);
    fmpq_poly_set_coeff_si(mode.drift, 1, 0);
    dgc_eigenvector_series(r, symbol, speed, penalty, length);
    dgc_init_series(u, size - 1, init, side, length);
    dgc_modal_product(mode.amplitude, symbol, r, u, length);
    dgc_modal_product(value, symbol, r, r, length);
    fmpq_poly_div_series(mode.amplitude, mode.amplitude, value, length);

    fmpq_poly_zero(value);
    for (slong n = 0; n <= size; n++) {
        dgc_plane_wave_series(exact, n, length);
        set_limit(limits + DGC_AVERAGE + n, &mode, exact, r + n);
        dgc_poly_addmul(value, r + n, (fmpq_t){{n % 2 ? side : 1, 1}});
    }
    dgc_exp_series(exact, side, 2, length);
    set_limit(limits + DGC_DOWNWIND, &mode, exact, value);
    /* The eigenvector is scaled to have the exact flux. */
    fmpq_poly_scalar_mul_fmpq(exact, exact, speed);
    set_limit(limits + DGC_FLUX, &mode, exact, exact);

    dgc_polys_free(r, size + 1);
    dgc_polys_free(u, size);
    dgc_polys_free(work, 2);
    fmpq_poly_clear(mode.amplitude);
    fmpq_poly_clear(mode.drift);
}
