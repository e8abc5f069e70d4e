#include "solver/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define fused _mm256_fmadd_pd
typedef __m256d vector;
#include "solver/sweeps.h"

static bool available(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

const dgc_kernel dgc_avx2_kernel = {"avx2", available, advance};
#endif
