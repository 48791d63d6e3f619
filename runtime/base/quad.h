/* Four doubles in one vector register, for loops that run along stages or along a small matrix. */
#ifndef IRK_BASE_QUAD_H
#define IRK_BASE_QUAD_H

enum { IRK_QUAD = 4 };

/** May be laid over any four consecutive doubles. */
typedef double IrkQuad
    __attribute__((vector_size(IRK_QUAD * sizeof(double)), aligned(8), may_alias));

/** The least multiple of four that is at least n. */
static inline int irk_quad_round_up(int n) { return (n + IRK_QUAD - 1) / IRK_QUAD * IRK_QUAD; }

#endif
