/* The moves of lane_dofs.h by shuffles, if the compiler has them. A vector holds a node's copies
 * and stages side by side, so each lane moves in chunks of 16 bytes, which are then transposed. */
#ifndef IRK_LANE_CHUNKS_H
#define IRK_LANE_CHUNKS_H

#include <irk/lane_rows.h>

#if defined(__has_builtin) && IRK_LANES >= 2 && IRK_LANES <= 8
#if __has_builtin(__builtin_shufflevector)
#define IRK_NUM_CHUNKS (IRK_LANES / 2)
#endif
#endif

#ifdef IRK_NUM_CHUNKS

typedef double IrkChunk __attribute__((vector_size(16), aligned(4), may_alias));
typedef float IrkFloatChunk __attribute__((vector_size(16), aligned(4), may_alias));

#if IRK_LANES == 2
#define IRK_EACH_CHUNK(F, h) F(0, h)
#define IRK_JOIN(c) (c)[0]
#elif IRK_LANES == 4
#define IRK_EACH_CHUNK(F, h) F(0, h), F(1, h)
#define IRK_JOIN(c) IRK_JOIN_TWO((c)[0], (c)[1])
#else
#define IRK_EACH_CHUNK(F, h) F(0, h), F(1, h), F(2, h), F(3, h)
#define IRK_JOIN(c)                                                                                \
  __builtin_shufflevector(IRK_JOIN_TWO((c)[0], (c)[1]), IRK_JOIN_TWO((c)[2], (c)[3]), 0, 1, 2, 3,  \
                          4, 5, 6, 7)
#endif

/* GCC inserts a chunk straight from memory only when told to. */
#if defined(__AVX__) && !defined(__clang__)
#define IRK_JOIN_TWO(a, b) __builtin_ia32_vinsertf128_pd256(__builtin_ia32_pd256_pd(a), b, 1)
#else
#define IRK_JOIN_TWO(a, b) __builtin_shufflevector(a, b, 0, 1, 2, 3)
#endif

/* Within each chunk, interleaves the lower (h = 0) or upper (h = 1) halves of a and b. */
#define IRK_DOUBLES_OF(c, h) 2 * (c) + (h), IRK_LANES + 2 * (c) + (h)
#define IRK_FLOATS_OF(c, h)                                                                        \
  4 * (c) + 2 * (h), IRK_FLOAT_LANES + 4 * (c) + 2 * (h), 4 * (c) + 2 * (h) + 1,                   \
      IRK_FLOAT_LANES + 4 * (c) + 2 * (h) + 1
#define IRK_ZIP(a, b, h) __builtin_shufflevector(a, b, IRK_EACH_CHUNK(IRK_DOUBLES_OF, h))
#define IRK_ZIP_F(a, b, h) __builtin_shufflevector(a, b, IRK_EACH_CHUNK(IRK_FLOATS_OF, h))

/* Transposes each 4 x 4 matrix whose rows are the same chunk of the four vectors. */
IRK_INLINE void irk_transpose_f(IrkFloatLanes v[4]) {
  const IrkLanes low[] = {(IrkLanes)IRK_ZIP_F(v[0], v[1], 0), (IrkLanes)IRK_ZIP_F(v[2], v[3], 0)};
  const IrkLanes high[] = {(IrkLanes)IRK_ZIP_F(v[0], v[1], 1), (IrkLanes)IRK_ZIP_F(v[2], v[3], 1)};
  v[0] = (IrkFloatLanes)IRK_ZIP(low[0], low[1], 0);
  v[1] = (IrkFloatLanes)IRK_ZIP(low[0], low[1], 1);
  v[2] = (IrkFloatLanes)IRK_ZIP(high[0], high[1], 0);
  v[3] = (IrkFloatLanes)IRK_ZIP(high[0], high[1], 1);
}

/* The chunks at vector + at[0], vector + at[step], ..., side by side. */
#define IRK_DEFINE_LOAD(name, Real, Lanes, step)                                                   \
  IRK_INLINE Lanes name(const Real vector[], const size_t at[]) {                                  \
    IrkChunk chunks[IRK_NUM_CHUNKS];                                                               \
    IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {                                       \
      chunks[c] = *(const IrkChunk *)&vector[at[c * (step)]];                                      \
    }                                                                                              \
    return (Lanes)IRK_JOIN(chunks);                                                                \
  }

IRK_DEFINE_LOAD(irk_load_chunks, double, IrkLanes, 2)
IRK_DEFINE_LOAD(irk_load_chunks_f, float, IrkFloatLanes, 4)

IRK_INLINE void irk_add_chunks(IrkLanes chunks, double *const nodes[], int k) {
  IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {
    *(IrkChunk *)&nodes[2 * c][k] += ((const IrkChunk *)&chunks)[c];
  }
}

/* Adds only the first `count` floats of each chunk: a store that overlaps the next node would stall
 * the load of that node. */
IRK_INLINE void irk_add_chunks_f(IrkFloatLanes chunks, int count, const size_t at[],
                                 float vector[]) {
  typedef float Pair __attribute__((vector_size(8), aligned(4), may_alias));
  IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {
    float *to = &vector[at[4 * c]];
    const IrkFloatChunk chunk = ((const IrkFloatChunk *)&chunks)[c];
    if (count >= 4) *(IrkFloatChunk *)to += chunk;
    if (count == 2 || count == 3) *(Pair *)to += __builtin_shufflevector(chunk, chunk, 0, 1);
    if (count == 1 || count == 3) to[count - 1] += chunk[count - 1];
  }
}

IRK_INLINE void irk_positions(IrkDofs dofs, IrkNode node, int i, int lanes, size_t at[]) {
  IRK_UNROLL for (int lane = 0; lane < lanes; lane++) at[lane] = irk_position(dofs, node, i, lane);
}

IRK_INLINE IrkLanes irk_load_lanes(const double vector[], const size_t at[]) {
  IrkChunk chunks[IRK_NUM_CHUNKS];
  IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {
    chunks[c] = (IrkChunk){vector[at[2 * c]], vector[at[2 * c + 1]]};
  }
  return IRK_JOIN(chunks);
}

/* Two vectors of doubles as one of floats. */
#define IRK_FOUR_FROM(c, h) 4 * (c), 4 * (c) + 1, 4 * (c) + 2, 4 * (c) + 3
IRK_INLINE IrkFloatLanes irk_round(IrkLanes first, IrkLanes second) {
  typedef float Half __attribute__((vector_size(4 * IRK_LANES)));
  return __builtin_shufflevector(__builtin_convertvector(first, Half),
                                 __builtin_convertvector(second, Half),
                                 IRK_EACH_CHUNK(IRK_FOUR_FROM, 0));
}

IRK_INLINE IrkLanes irk_column_from(IrkRows rows, int k, int first_lane) {
  size_t at[IRK_LANES];
  IRK_UNROLL for (int lane = 0; lane < IRK_LANES; lane++) {
    at[lane] = (first_lane + lane) * rows.pitch;
  }
  return irk_load_lanes(rows.rows + k, at);
}

IRK_INLINE IrkLanes irk_column(IrkRows rows, int k) { return irk_column_from(rows, k, 0); }

IRK_INLINE IrkLanes irk_difference(IrkRows rows, int k, int origin) {
  return irk_column(rows, k) - irk_column(rows, origin);
}

IRK_INLINE IrkFloatLanes irk_column_f(IrkRows rows, int k) {
  return irk_round(irk_column(rows, k), irk_column_from(rows, k, IRK_LANES));
}

IRK_INLINE IrkFloatLanes irk_difference_f(IrkRows rows, int k, int origin) {
  return irk_round(irk_difference(rows, k, origin),
                   irk_column_from(rows, k, IRK_LANES) - irk_column_from(rows, origin, IRK_LANES));
}

IRK_INLINE void irk_gather_rounded(IrkDofs dofs, IrkNode node, const double vector[],
                                   IrkFloatLanes out[]) {
  IRK_ROLLED for (int i = 0; i < dofs.count; i++) {
    size_t at[IRK_FLOAT_LANES];
    irk_positions(dofs, node, i, IRK_FLOAT_LANES, at);
    IRK_UNROLL for (int k = 0; k < node.copies * node.num_stages; k++) {
      out[k * dofs.count + i] =
          irk_round(irk_load_lanes(vector + k, at), irk_load_lanes(vector + k, at + IRK_LANES));
    }
  }
}

IRK_INLINE void irk_gather(IrkDofs dofs, IrkNode node, const double vector[], IrkLanes out[]) {
  const int count = dofs.count, width = node.copies * node.num_stages;
  IRK_ROLLED for (int i = 0; i < count; i++) {
    size_t at[IRK_LANES];
    irk_positions(dofs, node, i, IRK_LANES, at);
    IRK_UNROLL for (int k = 0; k < width - 1; k += 2) {
      const IrkLanes even = irk_load_chunks(vector + k, at),
                     odd = irk_load_chunks(vector + k, at + 1);
      out[k * count + i] = IRK_ZIP(even, odd, 0);
      out[(k + 1) * count + i] = IRK_ZIP(even, odd, 1);
    }
    if (width % 2) out[(width - 1) * count + i] = irk_load_lanes(vector + width - 1, at);
  }
}

/* A node's last chunk may reach into the next node, or into IRK_PENCIL_SLACK. */
IRK_INLINE void irk_gather_f(IrkDofs dofs, IrkNode node, const float vector[],
                             IrkFloatLanes out[]) {
  const int count = dofs.count, width = node.copies * node.num_stages;
  IRK_ROLLED for (int i = 0; i < count; i++) {
    size_t at[IRK_FLOAT_LANES];
    irk_positions(dofs, node, i, IRK_FLOAT_LANES, at);
    IRK_UNROLL for (int k = 0; k < width; k += 4) {
      IrkFloatLanes v[4];
      IRK_UNROLL for (int m = 0; m < 4; m++) v[m] = irk_load_chunks_f(vector + k, at + m);
      irk_transpose_f(v);
      IRK_UNROLL for (int m = 0; m < 4; m++) {
        if (k + m < width) out[(k + m) * count + i] = v[m];
      }
    }
  }
}

/* For a batch that is not full. */
IRK_DEFINE_SCATTER(static IRK_SHARED, irk_scatter_rest, double, IrkLanes, IRK_LANE)
IRK_DEFINE_SCATTER(static IRK_SHARED, irk_scatter_rest_f, float, IrkFloatLanes, IRK_FLOAT_LANE)

IRK_INLINE void irk_scatter(IrkDofs dofs, IrkNode node, int num_cells, const IrkLanes in[],
                            double vector[]) {
  const int count = dofs.count, width = node.copies * node.num_stages;
  if (num_cells < IRK_LANES) {
    irk_scatter_rest(dofs, node, num_cells, in, vector);
    return;
  }
  IRK_ROLLED for (int i = 0; i < count; i++) {
    double *nodes[IRK_LANES];
    IRK_UNROLL for (int lane = 0; lane < IRK_LANES; lane++) {
      double *address = vector + irk_position(dofs, node, i, lane);
      __asm__("" : "+r"(address)); /* or GCC computes it anew for each chunk */
      nodes[lane] = address;
    }
    IRK_UNROLL for (int k = 0; k < width - 1; k += 2) {
      const IrkLanes first = in[k * count + i], second = in[(k + 1) * count + i];
      irk_add_chunks(IRK_ZIP(first, second, 0), nodes, k);
      irk_add_chunks(IRK_ZIP(first, second, 1), nodes + 1, k);
    }
    IRK_UNROLL for (int lane = 0; lane < width % 2 * IRK_LANES; lane++) {
      nodes[lane][width - 1] += IRK_LANE(in[(width - 1) * count + i], lane);
    }
  }
}

IRK_INLINE void irk_scatter_f(IrkDofs dofs, IrkNode node, int num_cells, const IrkFloatLanes in[],
                              float vector[]) {
  const int count = dofs.count, width = node.copies * node.num_stages;
  if (num_cells < IRK_FLOAT_LANES) {
    irk_scatter_rest_f(dofs, node, num_cells, in, vector);
    return;
  }
  IRK_ROLLED for (int i = 0; i < count; i++) {
    size_t at[IRK_FLOAT_LANES];
    irk_positions(dofs, node, i, IRK_FLOAT_LANES, at);
    IRK_UNROLL for (int k = 0; k < width; k += 4) {
      IrkFloatLanes v[4];
      IRK_UNROLL for (int m = 0; m < 4; m++) v[m] =
          k + m < width ? in[(k + m) * count + i] : (IrkFloatLanes){0};
      irk_transpose_f(v);
      IRK_UNROLL for (int m = 0; m < 4; m++) irk_add_chunks_f(v[m], width - k, at + m, vector + k);
    }
  }
}

#endif

#endif
