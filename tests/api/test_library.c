#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

#include "dgcert/dgcert.h"
#include "tests/support/support.h"

enum {
    SIZE = 3 * 300
};

static const dgc_options options = {.degree = 2,
                                    .cells = 300,
                                    .initial = {"exp(sin(x)) + 0.25*abs(x-2.5)"},
                                    .flux = "lf:0.75",
                                    .time = "0.5",
                                    .rk = "rk4",
                                    .steps = 400};

typedef struct {
    const dgc_problem *problem;
    double exact[SIZE], radii[SIZE], solved[SIZE], lower, upper, nodes[5], weights[5];
    dgc_check_result check;
    long failures;
} results;

static void *compute(void *context) {
    results *r = context;
    r->failures += dgc_exact(r->exact, r->radii, r->problem, NULL) != DGC_OK;
    r->failures += dgc_solve(r->solved, r->problem, NULL) != DGC_OK;
    r->failures +=
        dgc_exact_error(&r->lower, &r->upper, r->problem, "mode:1", "l2", NULL) != DGC_OK;
    r->failures += dgc_quadrature_rule(r->nodes, r->weights, "lobatto", 5, NULL) != DGC_OK;
    r->failures += dgc_check(&r->check, r->solved, &options, NULL, NULL) != DGC_OK;
    return NULL;
}

TEST(results_agree_with_each_other) {
    dgc_problem *problem = make_problem(options);
    results r = {problem, .failures = 0};
    compute(&r);
    assert_int_equal(r.failures, 0);
    assert_int_equal(dgc_problem_size(problem), SIZE);
    for (int i = 0; i < SIZE; i++) {
        assert_true(r.radii[i] <= 0x1p-52 * fabs(r.exact[i]) + 1e-19);
        assert_near(r.solved[i], r.exact[i], r.check.bound);
    }
    assert_true(0 < r.lower && r.lower < r.upper && r.upper < r.lower * (1 + 0x1p-50));
    assert_true(r.nodes[0] == -1 && r.weights[0] == 0.1 && r.weights[2] == 32.0 / 45);

    dgc_error error;
    dgc_options other = options;
    other.flux = "upwind";
    assert_failure(dgc_check(NULL, r.solved, &other, NULL, &error), DGC_MISMATCH, &error,
                   "--flux lf:3/4");
    assert_failure(dgc_exact_error(&r.lower, &r.upper, problem, "mode:1", "l3", &error),
                   DGC_BAD_INPUT, &error, "l3");
    dgc_problem_free(problem);
}

/* Under the sanitizer this also finds what a thread leaves behind. */
TEST(threads_may_share_a_problem) {
    static results r[4];
    pthread_t threads[4];
    dgc_problem *problem = make_problem(options);
    for (int i = 0; i < 4; i++) {
        r[i].problem = problem;
        assert_int_equal(pthread_create(threads + i, NULL, compute, r + i), 0);
    }
    for (int i = 0; i < 4; i++)
        pthread_join(threads[i], NULL);
    assert_int_equal(r[0].failures, 0);
    for (int i = 1; i < 4; i++)
        assert_memory_equal(r, r + i, sizeof *r);
    dgc_problem_free(problem);
}

TEST(a_decimal_comma_in_the_locale_changes_nothing) {
    static results r[2];
    for (int i = 0; i < 2; i++) {
        assert_non_null(setlocale(LC_ALL, i ? "C" : "comma"));
        assert_string_equal(localeconv()->decimal_point, i ? "." : ",");
        dgc_problem *problem = make_problem(options);
        r[i].problem = problem;
        compute(r + i);
        r[i].problem = NULL;
        dgc_problem_free(problem);
    }
    assert_int_equal(r[0].failures, 0);
    assert_memory_equal(r, r + 1, sizeof *r);
}

RUN_TESTS(CASE(results_agree_with_each_other), CASE(threads_may_share_a_problem),
          CASE(a_decimal_comma_in_the_locale_changes_nothing))
