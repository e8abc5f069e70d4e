#include <math.h>

#include "tests/bench/bench.h"

enum {
    LANES = 8,
    LENGTH = 1024 / LANES,
    SWEEPS = 100000
};

static _Alignas(64) double field[LENGTH][4][LANES];

/* This file is compiled with -O3 and contraction, and the compiler picks the widest vectors. */
#if defined(__x86_64__) && !defined(__clang__)
__attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif
static void
sweep(void *context) {
    typedef double vector __attribute__((vector_size(8 * LANES), may_alias));
    const double c = *(const double *)context;
    vector in = {0};
    for (int repeat = 0; repeat < SWEEPS; repeat++) {
        for (int j = 0; j < LENGTH; j++) {
            vector *u = (vector *)field[j], out = (u[0] + u[2]) + (u[1] + u[3]);
            vector even = in - out, odd = 2 * u[0] - (in + out);
            u[3] += 7 * c * (odd + 2 * u[2]);
            u[2] += 5 * c * (even + 2 * u[1]);
            u[1] += 3 * c * odd;
            u[0] += c * even;
            in = out;
        }
    }
}

double bench_bare_rate(void) {
    double ratio = 1e-6;
    for (int i = 0; i < LENGTH * 4 * LANES; i++)
        field[i / (4 * LANES)][i / LANES % 4][i % LANES] = 1 + i % 7;
    double seconds = bench_time(sweep, &ratio, 5);
    bench_require(isfinite(field[0][0][0]), "the bare loop");
    return 4096.0 * SWEEPS / seconds;
}
