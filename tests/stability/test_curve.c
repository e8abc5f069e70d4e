#include "stability/curve.h"
#include "stability/region.h"
#include "tests/support/support.h"

enum {
    PREC = 200
};

typedef void (*curve_test)(const dgc_curve *curve, const arb_t theta, acb_srcptr estimates);

static void on_random_curves(curve_test test) {
    static const char *const fluxes[] = {"upwind", "lf:1/5", "lf:7"}, *const speeds[] = {"1",
                                                                                         "-2/3"};
    uint64_t seed = 4;
    for (int round = 0; round < 24; round++) {
        int k = (int)random_below(&seed, 7);
        dgc_options options = {k, speeds[round % 2], .flux = fluxes[round % 3],
                               .mass = k && random_below(&seed, 2) ? "lobatto" : "exact"};
        dgc_scheme scheme;
        dgc_symbol symbol;
        dgc_wave_symbol wave;
        dgc_curve curve;
        arb_t theta;
        acb_ptr estimates = _acb_vec_init(k + 1);
        arb_init(theta);
        assert_int_equal(dgc_scheme_init(&scheme, &options, NULL), DGC_OK);
        dgc_symbol_init(&symbol, k, scheme.mass);
        dgc_wave_symbol_init(&wave, &symbol, &scheme, 0, PREC);
        dgc_curve_init(&curve, &wave, &symbol, 3);
        arb_set_d(theta, (double)(1 + random_below(&seed, 24)) / 8);
        mag_set_ui_2exp_si(arb_radref(theta), 1, -9);
        dgc_curve_estimates(estimates, &curve, theta, false);
        test(&curve, theta, estimates);
        _acb_vec_clear(estimates, k + 1);
        arb_clear(theta);
        dgc_curve_clear(&curve);
        dgc_wave_symbol_clear(&wave);
        dgc_symbol_clear(&symbol);
        dgc_scheme_clear(&scheme);
    }
}

/* At an end of the interval, where the remainders matter most. */
static void check_enclosures(const dgc_curve *curve, const arb_t theta, acb_srcptr estimates) {
    slong n = curve->count;
    acb_ptr discs = _acb_vec_init(2 * n + 2), truth = discs + n, w = truth + n, value = w + 1;
    acb_poly_t model;
    acb_poly_init(model);
    arb_get_ubound_arf(arb_midref(acb_imagref(w)), theta, PREC);
    acb_exp(w, w, PREC);
    assert_true(dgc_wave_eigenvalues(truth, curve->wave, w));
    dgc_curve_cover(discs, curve, theta, estimates);
    acb_one(w);
    for (slong i = 0; i < n; i++) {
        assert_true(dgc_curve_model(model, curve, theta, estimates + i));
        acb_poly_evaluate(value, model, w, PREC);
        assert_true(mag_cmp_2exp_si(arb_radref(acb_realref(value)), -10) < 0);
        int in_model = 0, in_disc = 0;
        for (slong j = 0; j < n; j++) {
            in_model += acb_contains(value, truth + j);
            in_disc += acb_contains(discs + j, truth + i);
        }
        assert_int_equal(in_model, 1);
        assert_true(in_disc >= 1);
    }
    _acb_vec_clear(discs, 2 * n + 2);
    acb_poly_clear(model);
}

static void check_energy(const dgc_curve *curve, const arb_t theta, acb_srcptr estimates) {
    acb_poly_struct *models = dgc_taylor_new(2);
    arb_ptr work = _arb_vec_init(2), angle = work, x = work + 1;
    acb_t lambda;
    acb_init(lambda);
    arb_get_mid_arb(angle, theta);
    for (slong i = 0; i < curve->count; i++) {
        acb_set(lambda, estimates + i);
        dgc_curve_refine(lambda, curve, angle);
        acb_poly_set_acb(models, lambda);
        dgc_curve_energy(models + 1, curve, models, angle, (dgc_taylor){1, PREC});
        acb_abs(x, lambda, PREC);
        arb_pow_ui(x, x, 2 * (ulong)curve->count, PREC);
        arb_div(x, x, acb_realref(models[1].coeffs), PREC);
        arb_neg(x, x);
        assert_agree(x, acb_realref(lambda), 100);
    }
    dgc_taylor_free(models, 2);
    _arb_vec_clear(work, 2);
    acb_clear(lambda);
}

TEST(discs_and_models_hold_the_eigenvalues) {
    on_random_curves(check_enclosures);
}

TEST(the_energy_gives_the_real_part) {
    on_random_curves(check_energy);
}

static void assert_reach(const char *name, bool imaginary, const char *ball) {
    dgc_method method;
    dgc_region region;
    arb_t reach;
    dgc_method_init(&method);
    arb_init(reach);
    dgc_method_parse(&method, name, NULL);
    dgc_region_init(&region, &method, (fmpq_t){{0, 1}});
    dgc_region_reach(reach, &region, imaginary, 100);
    assert_within(reach, ball);
    assert_false(dgc_region_holds_half_plane(&region));
    dgc_region_clear(&region);
    dgc_method_clear(&method);
    arb_clear(reach);
}

TEST(the_reach_along_the_axes) {
    assert_reach("ssprk3", true, "1.73205080756887729353 +/- 1e-20");
    assert_reach("ssprk2", true, "0");
    assert_reach("euler", false, "2 +/- 1e-25");
    assert_reach("poly:1,1,1/8", false, "8 +/- 1e-25"); /* it only touches the edge at 4 */
}

RUN_TESTS(CASE(discs_and_models_hold_the_eigenvalues), CASE(the_energy_gives_the_real_part),
          CASE(the_reach_along_the_axes))
