/* Hot loops that use the processor's widest vectors, in a library that runs on any x86-64. */
#ifndef IRK_COMMON_CLONES_H
#define IRK_COMMON_CLONES_H

#include "config.h"

/** Put before a static function: it is compiled for AVX-512, for AVX2 with FMA and for the
 *  baseline, and the loader picks one. It is never inlined, so give it a whole loop. */
#ifdef HAVE_TARGET_CLONES
#define IRK_CLONES __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define IRK_CLONES
#endif

/** For the helpers of such a function, which otherwise may be compiled for the baseline alone. */
#define IRK_INLINE static inline __attribute__((always_inline))

#endif
