/* The entry point that libFuzzer calls with each input. A finding is a crash, a sanitizer's report,
 * a leak, a failed assertion, or too much time or memory. */
#ifndef IRK_TESTS_FUZZ_TARGET_H
#define IRK_TESTS_FUZZ_TARGET_H

#undef NDEBUG
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
