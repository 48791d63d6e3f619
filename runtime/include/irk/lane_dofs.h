/* Moves dofs between global vectors and lanes. A vector holds a node's copies and stages side by
 * side, so each lane is moved in chunks of 16 bytes, and shuffles turn chunks into lanes. */
#ifndef IRK_LANE_DOFS_H
#define IRK_LANE_DOFS_H

#include <irk/lanes.h>

/** A run of the dofs of each cell of a batch; `map` has `pitch` dofs a cell. */
typedef struct {
  const IrkBatch *batch;
  const int *map;
  int pitch;
  IrkRun run;
} IrkDofs;

/** What is moved for each of those dofs: it and the next copies - 1, each with all its stages.
 *  In lanes, they are [copy][stage][dof of the run]. */
typedef struct {
  int copies, num_stages;
} IrkNode;

/* Where a vector holds dof i of the run for a lane's cell. */
IRK_INLINE size_t irk_position(IrkDofs dofs, IrkNode node, int i, int lane) {
  const size_t entry =
      dofs.batch->cells[lane] * dofs.pitch + dofs.run.first + (size_t)i * dofs.run.stride;
  return irk_opaque((size_t)dofs.map[entry] * node.num_stages);
}

/* ---- One number at a time ---- */

#define IRK_DEFINE_GATHER(name, Source, Lanes, LANE, lanes)                                        \
  IRK_INLINE void name(IrkDofs dofs, IrkNode node, const Source vector[], Lanes out[]) {           \
    for (int lane = 0; lane < (lanes); lane++)                                                     \
      for (int i = 0; i < dofs.run.count; i++) {                                                   \
        const size_t at = irk_position(dofs, node, i, lane);                                       \
        IRK_UNROLL for (int k = 0; k < node.copies * node.num_stages; k++) {                       \
          LANE(out[k * dofs.run.count + i], lane) = vector[at + k];                                \
        }                                                                                          \
      }                                                                                            \
  }

#define IRK_DEFINE_SCATTER(name, Real, Lanes, LANE)                                                \
  IRK_INLINE void name(IrkDofs dofs, IrkNode node, const Lanes in[], Real vector[]) {              \
    for (int lane = 0; lane < dofs.batch->count; lane++)                                           \
      for (int i = 0; i < dofs.run.count; i++) {                                                   \
        const size_t at = irk_position(dofs, node, i, lane);                                       \
        IRK_UNROLL for (int k = 0; k < node.copies * node.num_stages; k++) {                       \
          vector[at + k] += LANE(in[k * dofs.run.count + i], lane);                                \
        }                                                                                          \
      }                                                                                            \
  }

IRK_DEFINE_GATHER(irk_gather_rounded, double, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)
IRK_DEFINE_SCATTER(irk_scatter_singly, double, IrkLanes, IRK_LANE)
IRK_DEFINE_SCATTER(irk_scatter_singly_f, float, IrkFloatLanes, IRK_FLOAT_LANE)

#if defined(__has_builtin) && IRK_LANES >= 2 && IRK_LANES <= 8
#if __has_builtin(__builtin_shufflevector)
#define IRK_NUM_CHUNKS (IRK_LANES / 2)
#endif
#endif

#ifndef IRK_NUM_CHUNKS

IRK_DEFINE_GATHER(irk_gather, double, IrkLanes, IRK_LANE, IRK_LANES)
IRK_DEFINE_GATHER(irk_gather_f, float, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)
IRK_DEFINE_SCATTER(irk_scatter, double, IrkLanes, IRK_LANE)
IRK_DEFINE_SCATTER(irk_scatter_f, float, IrkFloatLanes, IRK_FLOAT_LANE)

#else

/* ---- Chunks ---- */

typedef double IrkChunk __attribute__((vector_size(16), aligned(4), may_alias));
typedef float IrkFloatChunk __attribute__((vector_size(16), aligned(4), may_alias));

#if IRK_LANES == 2
#define IRK_EACH_CHUNK(F, h) F(0, h)
#define IRK_JOIN(c) (c)[0]
#elif IRK_LANES == 4
#define IRK_EACH_CHUNK(F, h) F(0, h), F(1, h)
#define IRK_JOIN(c) __builtin_shufflevector((c)[0], (c)[1], 0, 1, 2, 3)
#else
#define IRK_EACH_CHUNK(F, h) F(0, h), F(1, h), F(2, h), F(3, h)
#define IRK_JOIN(c)                                                                                \
  __builtin_shufflevector(__builtin_shufflevector((c)[0], (c)[1], 0, 1, 2, 3),                     \
                          __builtin_shufflevector((c)[2], (c)[3], 0, 1, 2, 3), 0, 1, 2, 3, 4, 5,   \
                          6, 7)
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

/* The chunks at vector + at[0], vector + at[step], ..., side by side; and adding to them. */
#define IRK_DEFINE_CHUNKS(f, Real, Lanes, Chunk, step)                                             \
  IRK_INLINE Lanes irk_load_chunks##f(const Real vector[], const size_t at[]) {                    \
    IrkChunk chunks[IRK_NUM_CHUNKS];                                                               \
    IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {                                       \
      chunks[c] = *(const IrkChunk *)&vector[at[c * (step)]];                                      \
    }                                                                                              \
    return (Lanes)IRK_JOIN(chunks);                                                                \
  }                                                                                                \
  IRK_INLINE void irk_add_chunks##f(Lanes chunks, const size_t at[], Real vector[]) {              \
    IRK_UNROLL for (size_t c = 0; c < IRK_NUM_CHUNKS; c++) {                                       \
      ((Chunk *)&vector[at[c * (step)]])[0] += ((const Chunk *)&chunks)[c];                        \
    }                                                                                              \
  }

IRK_DEFINE_CHUNKS(, double, IrkLanes, IrkChunk, 2)
IRK_DEFINE_CHUNKS(_f, float, IrkFloatLanes, IrkFloatChunk, 4)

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

IRK_INLINE void irk_gather(IrkDofs dofs, IrkNode node, const double vector[], IrkLanes out[]) {
  const int count = dofs.run.count, width = node.copies * node.num_stages;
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
  const int count = dofs.run.count, width = node.copies * node.num_stages;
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

static IRK_SHARED __attribute__((unused)) void
irk_scatter_rest(IrkDofs dofs, IrkNode node, const IrkLanes in[], double vector[]) {
  irk_scatter_singly(dofs, node, in, vector);
}

static IRK_SHARED __attribute__((unused)) void
irk_scatter_rest_f(IrkDofs dofs, IrkNode node, const IrkFloatLanes in[], float vector[]) {
  irk_scatter_singly_f(dofs, node, in, vector);
}

IRK_INLINE void irk_scatter(IrkDofs dofs, IrkNode node, const IrkLanes in[], double vector[]) {
  const int count = dofs.run.count, width = node.copies * node.num_stages;
  if (dofs.batch->count < IRK_LANES) {
    irk_scatter_rest(dofs, node, in, vector);
    return;
  }
  IRK_ROLLED for (int i = 0; i < count; i++) {
    size_t at[IRK_LANES];
    irk_positions(dofs, node, i, IRK_LANES, at);
    IRK_UNROLL for (int k = 0; k < width - 1; k += 2) {
      const IrkLanes first = in[k * count + i], second = in[(k + 1) * count + i];
      irk_add_chunks(IRK_ZIP(first, second, 0), at, vector + k);
      irk_add_chunks(IRK_ZIP(first, second, 1), at + 1, vector + k);
    }
    IRK_UNROLL for (int lane = 0; lane < width % 2 * IRK_LANES; lane++) {
      vector[at[lane] + width - 1] += IRK_LANE(in[(width - 1) * count + i], lane);
    }
  }
}

/* What lies past a node has zero added to it. */
IRK_INLINE void irk_scatter_f(IrkDofs dofs, IrkNode node, const IrkFloatLanes in[],
                              float vector[]) {
  const int count = dofs.run.count, width = node.copies * node.num_stages;
  if (dofs.batch->count < IRK_FLOAT_LANES) {
    irk_scatter_rest_f(dofs, node, in, vector);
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
      IRK_UNROLL for (int m = 0; m < 4; m++) irk_add_chunks_f(v[m], at + m, vector + k);
    }
  }
}

#endif
#endif
