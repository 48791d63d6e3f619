/* Rounding coordinates so that their last bits, which depend on the compiler and the processor, do
 * not count. The thresholds lie away from the round numbers that meshes are made of. The cells'
 * order and a mesh's fingerprint rest on them, and so does every checkpoint. Private to mesh/. */
#ifndef IRK_MESH_ROUNDING_H
#define IRK_MESH_ROUNDING_H

#include <math.h>

/** Added to a scaled coordinate before it is made a whole number. */
#define IRK_ROUNDING_OFFSET 0.2345

/** About the binary logarithm of a length. */
static inline int irk_rounded_exponent(double length) { return ilogb(1.2345 * length); }

#endif
