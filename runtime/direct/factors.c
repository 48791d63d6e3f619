/* A solve is bound by the speed of memory, so each sweep reads one array straight through.
 *
 *   forward:   x_rest -= (L D^-1) x_block
 *   backward:  x_block = D^-1 (x_block - U x_rest)
 *
 * A panel is cut into strips of IRK_BLOCK_FLOATS rows of floats, each stored by columns without
 * padding. The kernels read whole vectors past the end of a short column and ignore those lanes. */
#include "direct/factors.h"

#include "common/clones.h"
#include "direct/buffer.h"

#include <string.h>

enum { STRIP = IRK_BLOCK_FLOATS, LANES = 8, VECTORS = STRIP / LANES };

typedef float Vector __attribute__((vector_size(LANES * sizeof(float))));

typedef struct {
  int size, pivots, num_blocks;
  size_t indices; /* where its unknowns, and then its blocks' sizes, start */
} Record;

typedef struct {
  IrkBuffer buffer;
  size_t count;
} Stream;

struct IrkFactors {
  int width;
  Stream records, indices; /* of Record and of int */
  Stream lower, upper;     /* of float */
  IrkBuffer work;          /* one front's part of x */
};

PetscErrorCode irk_factors_create(int width, IrkFactors **factors) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(factors));
  (*factors)->width = width;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_factors_destroy(IrkFactors **factors) {
  IrkFactors *f = *factors;
  PetscFunctionBeginUser;
  if (!f) PetscFunctionReturn(0);
  free(f->records.buffer.data);
  free(f->indices.buffer.data);
  free(f->lower.buffer.data);
  free(f->upper.buffer.data);
  free(f->work.data);
  PetscCall(PetscFree(*factors));
  PetscFunctionReturn(0);
}

void irk_factors_clear(IrkFactors *factors) {
  factors->records.count = factors->indices.count = 0;
  factors->lower.count = factors->upper.count = 0;
}

/* Makes room for `count` more items, and for reading past them. */
static PetscErrorCode extend(Stream *stream, size_t item, size_t count, void *start) {
  PetscFunctionBeginUser;
  PetscCall(irk_buffer_reserve(&stream->buffer, (stream->count + count + STRIP) * item));
  char *first = (char *)stream->buffer.data + stream->count * item;
  memset(first + count * item, 0, STRIP * item);
  memcpy(start, &first, sizeof first);
  stream->count += count;
  PetscFunctionReturn(0);
}

static float *pack(const IrkFront *front, int row, int rows, int column, int columns, float *to) {
  const int floats = rows * front->width;
  for (int first = 0; first < floats; first += STRIP) {
    const int height = PetscMin(STRIP, floats - first);
    for (int j = 0; j < columns; j++, to += height) {
      memcpy(to, irk_front_at(front, row, column + j) + first, height * sizeof(float));
    }
  }
  return to;
}

PetscErrorCode irk_factors_append(IrkFactors *factors, const IrkFront *front) {
  const int width = front->width;
  Record *record;
  int *indices;
  PetscFunctionBeginUser;
  if (front->pivots == 0) PetscFunctionReturn(0);
  PetscCall(irk_buffer_reserve(&factors->work, sizeof(float) * (front->size * width + STRIP)));
  PetscCall(extend(&factors->records, sizeof *record, 1, &record));
  *record = (Record){front->size, front->pivots, front->num_blocks, factors->indices.count};
  PetscCall(extend(&factors->indices, sizeof(int), front->size + front->num_blocks, &indices));
  PetscCall(PetscArraycpy(indices, front->unknowns, front->size));
  PetscCall(PetscArraycpy(indices + front->size, front->blocks, front->num_blocks));
  for (int b = 0, first = 0; b < front->num_blocks; first += front->blocks[b++]) {
    const int count = front->blocks[b];
    const int next = first + count;
    const int rest = front->size - next;
    float *to;
    PetscCall(extend(&factors->lower, sizeof(float), (size_t)rest * count * width, &to));
    pack(front, next, rest, first, count, to);
    PetscCall(extend(&factors->upper, sizeof(float), (size_t)(rest + count) * count * width, &to));
    to = pack(front, first, count, next, rest, to);
    pack(front, first, count, first, count, to);
  }
  PetscFunctionReturn(0);
}

/* y = strip x, for a strip that `vectors` cover. Both widths keep two sets of sums: those of the
 * even and the odd columns, or those with the real and the imaginary parts of x. */
IRK_INLINE void multiply_vectors(int width, int vectors, int height, int columns,
                                 const float *strip, const float *x, float *y) {
  Vector first[VECTORS] = {0};
  Vector second[VECTORS] = {0};
  const int pairs = columns * width / 2;
  const int offset = width == 1 ? height : 0;
  for (int j = 0; j < pairs; j++, strip += height + offset, x += 2) {
#pragma GCC unroll 4
    for (size_t v = 0; v < (size_t)vectors; v++) {
      Vector a;
      Vector b;
      memcpy(&a, strip + v * LANES, sizeof a);
      memcpy(&b, strip + offset + v * LANES, sizeof b);
      first[v] += a * x[0];
      second[v] += b * x[1];
    }
  }
#pragma GCC unroll 4
  for (size_t v = 0; v < (size_t)vectors; v++) {
    const Vector s = second[v];
    if (width == 2) {
      const Vector signs = {-1, 1, -1, 1, -1, 1, -1, 1};
      first[v] += signs * (Vector){s[1], s[0], s[3], s[2], s[5], s[4], s[7], s[6]};
    } else {
      Vector last = {0};
      if (columns % 2) memcpy(&last, strip + v * LANES, sizeof last);
      first[v] += s + last * (columns % 2 ? x[0] : 0);
    }
    memcpy(y + v * LANES, &first[v], sizeof(Vector));
  }
}

IRK_INLINE void multiply(int width, int height, int columns, const float *strip, const float *x,
                         float y[STRIP]) {
  if (height > 3 * LANES) {
    multiply_vectors(width, 4, height, columns, strip, x, y);
  } else if (height > 2 * LANES) {
    multiply_vectors(width, 3, height, columns, strip, x, y);
  } else if (height > LANES) {
    multiply_vectors(width, 2, height, columns, strip, x, y);
  } else {
    multiply_vectors(width, 1, height, columns, strip, x, y);
  }
}

IRK_INLINE void gather(int width, int count, const int *unknowns, const float *x, float *part) {
  for (size_t i = 0; i < (size_t)count; i++) {
    memcpy(part + i * width, x + (size_t)unknowns[i] * width, width * sizeof(float));
  }
}

IRK_INLINE void scatter(int width, int count, const int *unknowns, const float *part, float *x) {
  for (size_t i = 0; i < (size_t)count; i++) {
    memcpy(x + (size_t)unknowns[i] * width, part + i * width, width * sizeof(float));
  }
}

IRK_INLINE void sweep_forward(const IrkFactors *factors, int width, float *x) {
  const Record *records = factors->records.buffer.data;
  const float *panel = factors->lower.buffer.data;
  float *part = factors->work.data;
  for (size_t f = 0; f < factors->records.count; f++) {
    const Record *front = &records[f];
    const int *unknowns = (const int *)factors->indices.buffer.data + front->indices;
    const int end = front->size * width;
    gather(width, front->size, unknowns, x, part);
    for (int b = 0, first = 0; b < front->num_blocks; b++) {
      const int count = unknowns[front->size + b];
      const int next = first + count * width;
      for (int row = next; row < end; row += STRIP) {
        const int height = PetscMin(STRIP, end - row);
        float product[STRIP] = {0};
        multiply(width, height, count, panel, part + first, product);
        for (int n = 0; n < STRIP; n++) part[row + n] -= product[n];
        panel += (size_t)height * count;
      }
      first = next;
    }
    scatter(width, front->size, unknowns, part, x);
  }
}

IRK_INLINE void sweep_backward(const IrkFactors *factors, int width, float *x) {
  const Record *records = factors->records.buffer.data;
  const float *panel = (const float *)factors->upper.buffer.data + factors->upper.count;
  float *part = factors->work.data;
  for (size_t f = factors->records.count; f-- > 0;) {
    const Record *front = &records[f];
    const int *unknowns = (const int *)factors->indices.buffer.data + front->indices;
    gather(width, front->size, unknowns, x, part);
    for (int b = front->num_blocks - 1, next = front->pivots; b >= 0; b--) {
      const int count = unknowns[front->size + b];
      const int height = count * width;
      const int rest = front->size - next;
      float *own = part + (size_t)(next - count) * width;
      float sum[STRIP] = {0};
      float solution[STRIP];
      panel -= (size_t)height * (rest + count);
      multiply(width, height, rest, panel, own + height, sum);
      for (int n = 0; n < STRIP; n++) sum[n] = own[n] - sum[n];
      multiply(width, height, count, panel + (size_t)height * rest, sum, solution);
      memcpy(own, solution, height * sizeof(float));
      next -= count;
    }
    scatter(width, front->pivots, unknowns, part, x);
  }
}

IRK_CLONES static void solve(const IrkFactors *factors, float *x) {
  if (factors->width == 1) {
    sweep_forward(factors, 1, x);
    sweep_backward(factors, 1, x);
  } else {
    sweep_forward(factors, 2, x);
    sweep_backward(factors, 2, x);
  }
}

void irk_factors_solve(IrkFactors *factors, float *x) { solve(factors, x); }
