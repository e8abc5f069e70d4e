#include "ball/rule.h"
#include "tests/support/support.h"

TEST(gauss_nodes_match_arb) {
    static const slong sizes[] = {1, 2, 7, 64, 301};
    arb_ptr own = _arb_vec_init(2);
    for (long i = 0; i < DGC_COUNT(sizes); i++) {
        slong n = sizes[i];
        dgc_rule rule;
        dgc_rule_init(&rule, n);
        assert_int_equal(dgc_rule_compute(&rule, DGC_GAUSS, 200, 2, NULL), DGC_OK);
        for (slong q = 0; q < n; q++) {
            arb_hypgeom_legendre_p_ui_root(own, own + 1, (ulong)n, (ulong)(n - 1 - q), 400);
            assert_agree(rule.nodes + q, own, 200);
            assert_agree(rule.weights + q, own + 1, 200);
        }
        dgc_rule_clear(&rule);
    }
    _arb_vec_clear(own, 2);
}

TEST(large_rules_integrate_a_parabola) {
    arb_ptr work = _arb_vec_init(2), sum = work, square = work + 1;
    for (int family = 0; family < DGC_RULE_FAMILIES; family++) {
        dgc_rule rule;
        dgc_rule_init(&rule, 500 + family);
        assert_int_equal(dgc_rule_compute(&rule, (dgc_family)family, 100, 2, NULL), DGC_OK);
        arb_zero(sum);
        for (slong q = 0; q < rule.points; q++) {
            assert_true(arb_rel_accuracy_bits(rule.weights + q) >= 100);
            arb_mul(square, rule.nodes + q, rule.nodes + q, 200);
            arb_addmul(sum, square, rule.weights + q, 200);
        }
        assert_within(sum, "0.666666666666666666666666666666667 +/- 1e-28");
        dgc_rule_clear(&rule);
    }
    _arb_vec_clear(work, 2);
}

TEST(doubles_are_correctly_rounded) {
    double x[3], w[3];
    assert_int_equal(dgc_rule_doubles(x, w, (dgc_nodes){DGC_RADAU_LEFT, 2}, 1, NULL), DGC_OK);
    assert_true(x[0] == -1 && x[1] == 1.0 / 3 && w[0] == 0.5 && w[1] == 1.5);
    assert_int_equal(dgc_rule_doubles(x, w, (dgc_nodes){DGC_GAUSS, 3}, 1, NULL), DGC_OK);
    assert_true(x[1] == 0 && w[0] == 5.0 / 9 && w[1] == 8.0 / 9);
}

RUN_TESTS(CASE(gauss_nodes_match_arb), CASE(large_rules_integrate_a_parabola),
          CASE(doubles_are_correctly_rounded))
