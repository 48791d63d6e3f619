/* Kernels work on a batch of cells at once, one cell in each lane of a SIMD vector. This header
 * has the vector types and the loop that contracts them. It needs only C11 and the vector
 * extensions of GCC and Clang.
 *
 * The width follows the target; -DIRK_LANES=n overrides it with a power of two. Emitted code sets
 * IRK_MAX_LANES where a full batch would not fit on the stack. */
#ifndef IRK_LANES_H
#define IRK_LANES_H

#include <irk/kernel.h>
#include <stdbool.h>
#include <stddef.h>

#ifndef IRK_LANES
#if defined(__AVX512F__)
#define IRK_LANES 8
#elif defined(__AVX__)
#define IRK_LANES 4
#else
#define IRK_LANES 2
#endif
#endif

#if defined(IRK_MAX_LANES) && IRK_LANES > IRK_MAX_LANES
#undef IRK_LANES
#define IRK_LANES IRK_MAX_LANES
#endif

#if IRK_LANES == 1
#define IRK_FLOAT_LANES 1
typedef double IrkLanes;
typedef float IrkFloatLanes;
#else
#define IRK_FLOAT_LANES (2 * IRK_LANES)
typedef double IrkLanes __attribute__((vector_size(8 * IRK_LANES)));
typedef float IrkFloatLanes __attribute__((vector_size(8 * IRK_LANES)));
#endif

/** One lane of a variable of either type. */
#define IRK_LANE(lanes, lane) ((double *)&(lanes))[lane]
#define IRK_FLOAT_LANE(lanes, lane) ((float *)&(lanes))[lane]

/* Callers pass sizes as literals, so inlining specialises each loop. Clang would unroll by a count
 * before it inlines, and would split wide vectors unless told. */
#ifdef __clang__
#define IRK_INLINE                                                                                 \
  static inline __attribute__((always_inline, unused, min_vector_width(64 * IRK_LANES)))
#define IRK_UNROLL _Pragma("clang loop unroll(full)")
#define IRK_UNROLL_A_LOT IRK_UNROLL
#define IRK_UNROLL_A_LITTLE
#pragma clang diagnostic ignored "-Wpass-failed"
#else
#define IRK_INLINE static inline __attribute__((always_inline, unused))
#define IRK_UNROLL _Pragma("GCC unroll 16")
#define IRK_UNROLL_A_LOT _Pragma("GCC unroll 64")
#define IRK_UNROLL_A_LITTLE _Pragma("GCC unroll 6")
#endif
#define IRK_ROLLED _Pragma("GCC unroll 1")

/* A function that is compiled once for all kernels that call it. */
#define IRK_SHARED __attribute__((noinline, unused))

/** The cells on one side of the entities first, first + 1, ... */
typedef struct {
  const int *cells; /* as in IrkEntities */
  int first, lanes;
  int count; /* lanes past this many repeat the last cell */
} IrkBatch;

IRK_INLINE IrkBatch irk_batch(const IrkEntities *entities, int side, int first, int lanes) {
  const int left = entities->count - first;
  return (IrkBatch){entities->cells[side], first, lanes, left < lanes ? left : lanes};
}

/** For n x n points on a facet between hexahedra: the number in "-" of each point of "+". */
IRK_INLINE void irk_match_points(int n, int orientation, int *across) {
  for (int q = 0; q < n * n; q++) {
    const int a = orientation & 1 ? q / n : q % n, b = orientation & 1 ? q % n : q / n;
    across[q] = (orientation & 2 ? n - 1 - a : a) + n * (orientation & 4 ? n - 1 - b : b);
  }
}

/** Hands rows of a block to the sink: entries[row][column], from `first_row` to `last_row`. */
IRK_INLINE void irk_give_rows(const IrkSink *sink, IrkBatch batch, int block, int first_row,
                              int last_row, const IrkLanes *entries) {
  const int num_rows = last_row - first_row + 1;
  const IrkPiece piece = {
      batch.first, batch.count, block, first_row, num_rows, IRK_LANES, (const double *)entries};
  sink->take(sink->context, &piece);
}

/** out[outer][rows][inner] = table[rows][columns] in[outer][columns][inner], or += with `add`. */
typedef struct {
  int outer, rows, columns, inner;
  bool add;
} IrkContraction;

/* Sums for this many rows stay in registers, of which x86 has 16 before AVX-512. */
#if defined(__x86_64__) && !defined(__AVX512F__)
enum { IRK_ROW_BLOCK = 10 };
#else
enum { IRK_ROW_BLOCK = 12 };
#endif

/* A table of up to this many entries is unrolled whole, so that its zeros cost nothing. */
enum { IRK_SMALL_TABLE = 160 };
#define IRK_KNOWN_ZERO(entry) (__builtin_constant_p(entry) && (entry) == 0)

/* NOLINTBEGIN(bugprone-macro-parentheses): the last two arguments are pragmas. */
#define IRK_DEFINE_ROWS(name, Real, Lanes, UNROLL_COLUMNS, UNROLL_BLOCKS)                          \
  IRK_INLINE void name##_block(IrkContraction shape, size_t rows, const Real *table,               \
                               const Lanes in[restrict], Lanes out[restrict]) {                    \
    const size_t columns = shape.columns, inner = shape.inner;                                     \
    Lanes sums[IRK_ROW_BLOCK];                                                                     \
    IRK_UNROLL for (size_t i = 0; i < rows; i++) {                                                 \
      const Lanes product = table[i * columns] * in[0];                                            \
      sums[i] = shape.add ? out[i * inner] + product : product;                                    \
    }                                                                                              \
    UNROLL_COLUMNS for (size_t j = 1; j < columns; j++) {                                          \
      IRK_UNROLL for (size_t i = 0; i < rows; i++) {                                               \
        const Real entry = table[i * columns + j];                                                 \
        if (!IRK_KNOWN_ZERO(entry)) sums[i] += entry * in[j * inner];                              \
      }                                                                                            \
    }                                                                                              \
    IRK_UNROLL for (size_t i = 0; i < rows; i++) { out[i * inner] = sums[i]; }                     \
  }                                                                                                \
  IRK_INLINE void name(IrkContraction shape, const Real *table, const Lanes in[], Lanes out[]) {   \
    const size_t rows = shape.rows, columns = shape.columns, inner = shape.inner;                  \
    const size_t num_blocks = (rows + IRK_ROW_BLOCK - 1) / IRK_ROW_BLOCK;                          \
    const size_t block = (rows + num_blocks - 1) / num_blocks, whole = rows - rows % block;        \
    UNROLL_BLOCKS for (size_t i = 0; i < whole; i += block) {                                      \
      name##_block(shape, block, table + i * columns, in, out + i * inner);                        \
    }                                                                                              \
    name##_block(shape, rows - whole, table + whole * columns, in, out + whole * inner);           \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

#define IRK_DEFINE_CONTRACT(name, Real, Lanes)                                                     \
  IRK_DEFINE_ROWS(name##_small, Real, Lanes, IRK_UNROLL_A_LOT, IRK_UNROLL)                         \
  IRK_DEFINE_ROWS(name##_large, Real, Lanes, IRK_UNROLL_A_LITTLE, )                                \
  IRK_INLINE void name(IrkContraction shape, const Real *table, const Lanes in[], Lanes out[]) {   \
    const size_t rows = shape.rows, columns = shape.columns, inner = shape.inner;                  \
    for (size_t a = 0; a < (size_t)shape.outer; a++)                                               \
      for (size_t b = 0; b < inner; b++) {                                                         \
        const Lanes *from = in + a * columns * inner + b;                                          \
        if (rows * columns <= IRK_SMALL_TABLE)                                                     \
          name##_small(shape, table, from, out + a * rows * inner + b);                            \
        else                                                                                       \
          name##_large(shape, table, from, out + a * rows * inner + b);                            \
      }                                                                                            \
  }

#define IRK_DEFINE_SCALE(name, Lanes)                                                              \
  IRK_INLINE void name(int count, Lanes factor, const Lanes in[], Lanes out[]) {                   \
    IRK_UNROLL_A_LITTLE for (int i = 0; i < count; i++) out[i] = factor * in[i];                   \
  }

IRK_DEFINE_SCALE(irk_scale, IrkLanes)
IRK_DEFINE_SCALE(irk_scale_f, IrkFloatLanes)
IRK_DEFINE_CONTRACT(irk_contract, double, IrkLanes)
IRK_DEFINE_CONTRACT(irk_contract_f, float, IrkFloatLanes)

#endif
