/* libFuzzer's entry. FUZZ_TARGET names the reader. */
#include <stdint.h>
#include <stdlib.h>

#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *name = getenv("FUZZ_TARGET");
    fuzz_target(name ? name : "formula", (const char *)data, size);
    return 0;
}
