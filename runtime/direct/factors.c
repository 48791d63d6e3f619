/* A solve is bound by the speed of memory, so each sweep reads one stream of strips straight
 * through: the lower one from its start, and the upper one from its end.
 *
 *   forward:   x_rest -= (L D^-1) x_block
 *   backward:  x_block = D^-1 (x_block - U x_rest) */
#include "direct/factors.h"

#include "direct/buffer.h"
#include "direct/strip.h"

#include <math.h>

enum { STRIP = IRK_BLOCK_FLOATS, MARGIN = 2 * IRK_STRIP_LOOKAHEAD };

typedef struct {
  int size, pivots, num_blocks;
  size_t indices; /* where its unknowns, and then its blocks' sizes, start */
} Record;

/* The items have a margin on both sides, for reads that run past them. */
typedef struct {
  IrkBuffer buffer;
  size_t bytes;
} Stream;

typedef struct {
  Stream numbers, scales;
} Strips;

struct IrkFactors {
  int width;
  bool compact;
  Stream records, indices;
  Strips lower, upper;
  IrkBuffer work; /* one front's part of x */
};

static void *start_of(const Stream *stream) { return (char *)stream->buffer.data + MARGIN; }

static void *end_of(const Stream *stream) { return (char *)start_of(stream) + stream->bytes; }

static PetscErrorCode make_room(Stream *stream, size_t bytes) {
  return irk_buffer_reserve(&stream->buffer, stream->bytes + bytes + (size_t)2 * MARGIN);
}

static PetscErrorCode append(Stream *stream, const void *items, size_t bytes) {
  PetscFunctionBeginUser;
  PetscCall(make_room(stream, bytes));
  memcpy(end_of(stream), items, bytes);
  stream->bytes += bytes;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_factors_create(int width, bool compact, double entries, IrkFactors **factors) {
  const size_t bytes = (size_t)entries * width * irk_strip_number_size(compact);
  PetscFunctionBeginUser;
  PetscCall(PetscNew(factors));
  IrkFactors *f = *factors;
  *f = (IrkFactors){.width = width, .compact = compact};
  PetscCall(make_room(&f->lower.numbers, bytes / 2));
  PetscCall(make_room(&f->lower.scales, 0));
  PetscCall(make_room(&f->upper.numbers, bytes / 2));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_factors_destroy(IrkFactors **factors) {
  IrkFactors *f = *factors;
  PetscFunctionBeginUser;
  if (!f) PetscFunctionReturn(0);
  irk_buffer_free(&f->records.buffer);
  irk_buffer_free(&f->indices.buffer);
  irk_buffer_free(&f->lower.numbers.buffer);
  irk_buffer_free(&f->lower.scales.buffer);
  irk_buffer_free(&f->upper.numbers.buffer);
  irk_buffer_free(&f->upper.scales.buffer);
  irk_buffer_free(&f->work);
  PetscCall(PetscFree(*factors));
  PetscFunctionReturn(0);
}

/* Returns the scale. Adding 1.5 * 2^23 leaves the rounded number in a float's low bits. */
IRK_CLONES static float round_to_shorts(size_t count, const float *numbers, uint16_t *shorts) {
  float largest = 0;
#pragma omp simd reduction(max : largest)
  for (size_t n = 0; n < count; n++) largest = PetscMax(largest, fabsf(numbers[n]));
  const float scale = fmaxf(largest, 1e-30F) / INT16_MAX;
  const float inverse = 1 / scale;
  for (size_t n = 0; n < count; n++) {
    const float shifted = inverse * numbers[n] + 0x1.8p23F;
    uint32_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    shorts[n] = (uint16_t)bits;
  }
  return scale;
}

/* Copies whole strips' worth of floats; each column overwrites the excess of the one before. */
IRK_CLONES static void copy_columns(int height, int columns, const float *from, ptrdiff_t step,
                                    float *to) {
  for (ptrdiff_t j = 0; j < columns; j++)
    for (int n = 0; n < STRIP; n++) to[j * height + n] = from[j * step + n];
}

/* `corner` is the strip's first number in the front. */
static PetscErrorCode append_strip(IrkFactors *factors, Strips *strips, const IrkFront *front,
                                   const float *corner, int height, int columns) {
  const size_t count = (size_t)height * columns;
  const size_t bytes = count * irk_strip_number_size(factors->compact);
  ptrdiff_t step = (ptrdiff_t)front->size * front->width;
  PetscFunctionBeginUser;
  PetscCall(make_room(&strips->numbers, bytes));
  if (strips == &factors->upper && columns > 0) {
    corner += (columns - 1) * step;
    step = -step;
  }
  void *end = end_of(&strips->numbers);
  copy_columns(height, columns, corner, step, factors->compact ? front->work : end);
  const float scale = factors->compact ? round_to_shorts(count, front->work, end) : 1;
  strips->numbers.bytes += bytes;
  PetscCall(append(&strips->scales, &scale, sizeof scale));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_factors_append(IrkFactors *factors, const IrkFront *front) {
  const int width = front->width;
  const Record record = {front->size, front->pivots, front->num_blocks,
                         factors->indices.bytes / sizeof(int)};
  PetscFunctionBeginUser;
  if (front->pivots == 0) PetscFunctionReturn(0);
  PetscCall(irk_buffer_reserve(&factors->work, sizeof(float) * (front->size * width + STRIP)));
  PetscCall(append(&factors->records, &record, sizeof record));
  PetscCall(append(&factors->indices, front->unknowns, sizeof(int) * front->size));
  PetscCall(append(&factors->indices, front->blocks, sizeof(int) * front->num_blocks));
  for (int b = 0, first = 0; b < front->num_blocks; first += front->blocks[b++]) {
    const int count = front->blocks[b];
    const int next = first + count;
    for (int row = next; row < front->size; row += STRIP / width) {
      const int height = PetscMin(STRIP, (front->size - row) * width);
      PetscCall(append_strip(factors, &factors->lower, front, irk_front_at(front, row, first),
                             height, count));
    }
    PetscCall(append_strip(factors, &factors->upper, front, irk_front_at(front, first, first),
                           count * width, count));
    PetscCall(append_strip(factors, &factors->upper, front, irk_front_at(front, first, next),
                           count * width, front->size - next));
  }
  PetscFunctionReturn(0);
}

IRK_INLINE void gather(int width, int count, const int *unknowns, const float *x, float *part) {
  for (size_t i = 0; i < (size_t)count; i++)
    memcpy(part + i * width, x + (size_t)unknowns[i] * width, width * sizeof(float));
}

IRK_INLINE void scatter(int width, int count, const int *unknowns, const float *part, float *x) {
  for (size_t i = 0; i < (size_t)count; i++)
    memcpy(x + (size_t)unknowns[i] * width, part + i * width, width * sizeof(float));
}

IRK_INLINE void sweep_forward(const IrkFactors *factors, int width, bool compact, float *x) {
  const IrkStripFormat format = {width, compact, 1};
  const Record *last = end_of(&factors->records);
  const char *position = start_of(&factors->lower.numbers);
  const float *scale = start_of(&factors->lower.scales);
  float *part = factors->work.data;
  float product[STRIP] = {0};
  for (const Record *front = start_of(&factors->records); front < last; front++) {
    const int *unknowns = (const int *)start_of(&factors->indices) + front->indices;
    const int end = front->size * width;
    gather(width, front->size, unknowns, x, part);
    for (int b = 0, first = 0; b < front->num_blocks; b++) {
      const int count = unknowns[front->size + b];
      const int next = first + count * width;
      for (int row = next; row < end; row += STRIP) {
        const int height = PetscMin(STRIP, end - row);
        irk_strip_multiply(format, height, count, &position, *scale++, part + first, product);
        for (int n = 0; n < STRIP; n++) part[row + n] -= product[n];
      }
      first = next;
    }
    scatter(width, front->size, unknowns, part, x);
  }
}

IRK_INLINE void sweep_backward(const IrkFactors *factors, int width, bool compact, float *x) {
  const IrkStripFormat format = {width, compact, -1};
  const Record *first = start_of(&factors->records);
  const char *position = end_of(&factors->upper.numbers);
  const float *scale = end_of(&factors->upper.scales);
  float *part = factors->work.data;
  float sum[STRIP] = {0};
  for (const Record *front = end_of(&factors->records); front-- > first;) {
    const int *unknowns = (const int *)start_of(&factors->indices) + front->indices;
    gather(width, front->size, unknowns, x, part);
    for (int b = front->num_blocks - 1, next = front->pivots; b >= 0; b--) {
      const int count = unknowns[front->size + b];
      const int height = count * width;
      float *own = part + (size_t)(next - count) * width;
      irk_strip_multiply(format, height, front->size - next, &position, *--scale, own + height,
                         sum);
      for (int n = 0; n < STRIP; n++) sum[n] = own[n] - sum[n];
      irk_strip_multiply(format, height, count, &position, *--scale, sum, sum);
      memcpy(own, sum, height * sizeof(float));
      next -= count;
    }
    scatter(width, front->pivots, unknowns, part, x);
  }
}

IRK_INLINE void sweep(const IrkFactors *factors, int width, bool compact, float *x) {
  sweep_forward(factors, width, compact, x);
  sweep_backward(factors, width, compact, x);
}

IRK_CLONES static void solve(const IrkFactors *factors, float *x) {
  if (factors->width == 1 && factors->compact) {
    sweep(factors, 1, true, x);
  } else if (factors->width == 1) {
    sweep(factors, 1, false, x);
  } else if (factors->compact) {
    sweep(factors, 2, true, x);
  } else {
    sweep(factors, 2, false, x);
  }
}

void irk_factors_solve(IrkFactors *factors, float *x) { solve(factors, x); }
