/* Numbers that look random, and are the same on any rank and in any run. */
#ifndef IRK_BASE_RANDOM_H
#define IRK_BASE_RANDOM_H

#include <stdint.h>

/** One in [-1, 1) for each index. */
static inline double irk_random(uint64_t index) {
  const uint64_t golden = 0x9e3779b97f4a7c15U;
  const uint64_t bits = (index + 1) * golden;
  return (double)((bits ^ bits >> 31) * golden >> 40) / (1 << 23) - 1;
}

#endif
