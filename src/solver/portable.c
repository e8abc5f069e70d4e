#include "solver/kernel.h"

#define LANES 2
#define TARGET
#define fused(a, b, c) ((a) * (b) + (c))
typedef double vector __attribute__((vector_size(16), may_alias));
#include "solver/sweeps.h"

const dgc_kernel dgc_portable_kernel = {"portable", NULL, advance};
