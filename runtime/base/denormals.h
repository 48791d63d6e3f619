/* The processor's treatment of denormal numbers, for loops in single precision. */
#ifndef IRK_BASE_DENORMALS_H
#define IRK_BASE_DENORMALS_H

#ifdef __SSE__
#include <xmmintrin.h>
#endif

/** A solution that decays in space soon reaches the denormal floats, on which x86 is a hundred
 *  times slower. This makes them zero, and returns what irk_restore_denormals needs. */
static inline unsigned irk_flush_denormals(void) {
#ifdef __SSE__
  enum { FLUSH_RESULTS = 0x8000, FLUSH_OPERANDS = 0x40 };
  const unsigned saved = _mm_getcsr();
  _mm_setcsr(saved | FLUSH_RESULTS | FLUSH_OPERANDS);
  return saved;
#else
  return 0;
#endif
}

static inline void irk_restore_denormals(unsigned saved) {
#ifdef __SSE__
  _mm_setcsr(saved);
#else
  (void)saved;
#endif
}

#endif
