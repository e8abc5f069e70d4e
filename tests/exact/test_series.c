#include "exact/asymptotic.h"
#include "exact/polynomial.h"
#include "exact/series.h"
#include "tests/support/support.h"

static void assert_terms(slong k, dgc_mass mass, slong speed, slong penalty,
                         slong dissipation_order, const char *dissipation, slong dispersion_order,
                         const char *dispersion) {
    dgc_symbol symbol;
    dgc_term *terms = dgc_terms_new(2);
    dgc_symbol_init(&symbol, k, mass);
    dgc_leading_terms(terms, terms + 1, &symbol, (fmpq_t){{speed, 1}}, (fmpq_t){{penalty, 1}});
    assert_int_equal(terms[0].order, dissipation_order);
    assert_int_equal(terms[1].order, dispersion_order);
    if (dissipation)
        assert_rational(terms[0].coefficient, dissipation);
    assert_rational(terms[1].coefficient, dispersion);
    dgc_symbol_clear(&symbol);
    dgc_terms_free(terms, 2);
}

/* The expected values were computed independently, in high-precision floating point. */
TEST(leading_terms) {
    assert_terms(1, DGC_MASS_EXACT, 1, 1, 4, "-1/72", 5, "-1/270");
    assert_terms(2, DGC_MASS_EXACT, 1, 1, 6, "-1/7200", 7, "-1/42000");
    assert_terms(3, DGC_MASS_EXACT, 1, 1, 8, "-1/1411200", 9, "-1/11113200");
    assert_terms(1, DGC_MASS_EXACT, 1, 0, -1, "0", 3, "-1/48");
    assert_terms(2, DGC_MASS_EXACT, 1, 0, -1, "0", 7, "1/16800");
    assert_terms(3, DGC_MASS_EXACT, 1, 0, -1, "0", 7, "-1/806400");
    assert_terms(1, DGC_MASS_LOBATTO, 1, 1, 4, NULL, 3, "1/6");
    assert_terms(2, DGC_MASS_LOBATTO, 1, 1, 6, NULL, 5, "1/480");
    assert_terms(3, DGC_MASS_LOBATTO, 1, 1, 8, NULL, 7, "1/75600");
}

TEST(speed_scales_and_mirrors) {
    assert_terms(1, DGC_MASS_EXACT, -2, 2, 4, "-1/36", 5, "1/135");
    assert_terms(0, DGC_MASS_EXACT, 0, 1, 2, "-1/2", -1, "0");
    assert_terms(2, DGC_MASS_EXACT, 0, 1, -1, "0", -1, "0");
}

TEST(lobatto_mass_changes_one_entry) {
    dgc_symbol symbol;
    dgc_symbol_init(&symbol, 4, DGC_MASS_LOBATTO);
    assert_rational(symbol.mass + 3, "1/7");
    assert_rational(symbol.mass + 4, "1/4");
    dgc_symbol_clear(&symbol);
}

TEST(pade_approximant) {
    fmpq_poly_struct *polys = dgc_polys_new(3);
    dgc_pade_exp(polys, polys + 1, 1, 2);
    fmpq_poly_set_str(polys + 2, "2  1 1/3");
    assert_true(fmpq_poly_equal(polys, polys + 2));
    fmpq_poly_set_str(polys + 2, "3  1 -2/3 1/6");
    assert_true(fmpq_poly_equal(polys + 1, polys + 2));
    dgc_polys_free(polys, 3);
}

TEST(legendre_basis_round_trip) {
    fmpq_poly_struct *polys = dgc_polys_new(3);
    fmpq_poly_set_str(polys, "4  1 0 0 5");
    dgc_to_legendre(polys + 1, polys);
    fmpq_poly_set_str(polys + 2, "4  1 3 0 2");
    assert_true(fmpq_poly_equal(polys + 1, polys + 2));
    dgc_from_legendre(polys + 1, polys + 1);
    assert_true(fmpq_poly_equal(polys + 1, polys));
    dgc_polys_free(polys, 3);
}

/* Interpolating at the Gauss points is the L2 projection by that rule. */
TEST(two_names_of_one_initialisation) {
    const fmpq_t one = {{1, 1}};
    dgc_symbol symbol;
    dgc_symbol_init(&symbol, 2, DGC_MASS_EXACT);
    slong count = dgc_limit_count(&symbol);
    dgc_limit *limits = dgc_limits_new(2 * count), *other = limits + count;
    dgc_error_limits(limits, &symbol, one, one,
                     &(dgc_init){DGC_INIT_INTERPOLATE, 0, {DGC_GAUSS, 3}});
    dgc_error_limits(other, &symbol, one, one, &(dgc_init){DGC_INIT_QUADRATURE, 0, {DGC_GAUSS, 3}});
    for (slong q = DGC_DOWNWIND; q < count; q++) {
        assert_int_equal(limits[q].order, other[q].order);
        assert_true(fmpq_equal(limits[q].steady, other[q].steady));
    }
    assert_int_equal(limits[DGC_AVERAGE].order, 5);
    dgc_limits_free(limits, 2 * count);
    dgc_symbol_clear(&symbol);
}

RUN_TESTS(CASE(leading_terms), CASE(speed_scales_and_mirrors), CASE(lobatto_mass_changes_one_entry),
          CASE(pade_approximant), CASE(legendre_basis_round_trip),
          CASE(two_names_of_one_initialisation))
