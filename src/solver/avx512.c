#include "solver/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define TARGET __attribute__((target("avx512f")))
#define fused _mm512_fmadd_pd
typedef __m512d vector;
#include "solver/sweeps.h"

static bool available(void) {
    return __builtin_cpu_supports("avx512f");
}

const dgc_kernel dgc_avx512_kernel = {"avx512", available, advance};
#endif
