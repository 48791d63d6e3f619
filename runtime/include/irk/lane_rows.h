/* Where the coordinates and the dofs of a batch of cells lie in memory. */
#ifndef IRK_LANE_ROWS_H
#define IRK_LANE_ROWS_H

#include <irk/lanes.h>
#include <string.h>

static IRK_SHARED const void *irk_copy_rows(IrkBatch batch, const char *array, size_t bytes,
                                            char *spare) {
  for (int lane = 0; lane < batch.lanes; lane++) {
    const int entity = batch.first + (lane < batch.count ? lane : batch.count - 1);
    memcpy(spare + lane * bytes, array + (batch.cells ? batch.cells[entity] : entity) * bytes,
           bytes);
  }
  return spare;
}

/** The batch's rows of an array by cell, one after the other. Unless they lie so already, they are
 *  copied to `spare`, whose `size` is that of one row for each lane. */
IRK_INLINE const void *irk_rows(IrkBatch batch, const void *array, void *spare, size_t size) {
  const size_t bytes = size / batch.lanes;
  if (!batch.cells && batch.count == batch.lanes) return (const char *)array + batch.first * bytes;
  return irk_copy_rows(batch, array, bytes, spare);
}

/** In such rows of a dof map: `count` dofs of each cell, `stride` entries apart. */
typedef struct {
  const int *rows;
  int pitch, stride, count;
} IrkDofs;

/** What is moved for each of those dofs: it and the next copies - 1, each with all its stages.
 *  In lanes, they are [copy][stage][dof]. */
typedef struct {
  int copies, num_stages;
} IrkNode;

/** Such rows of doubles. irk_column reads one entry of each; irk_difference subtracts two, before
 *  any rounding to single precision. */
typedef struct {
  const double *rows;
  size_t pitch;
} IrkRows;

/* Where a vector holds dof i for a lane's cell. The empty statement keeps compilers from
 * using gather instructions, which are slower than plain loads on most processors. */
IRK_INLINE size_t irk_position(IrkDofs dofs, IrkNode node, size_t i, size_t lane) {
  size_t dof = (size_t)dofs.rows[lane * dofs.pitch + i * dofs.stride];
  __asm__("" : "+r"(dof));
  return dof * node.num_stages;
}

/* Adds in[copy][stage][dof] to a vector, one number at a time. */
#define IRK_DEFINE_SCATTER(qualifiers, name, Real, Lanes, LANE)                                    \
  qualifiers void name(IrkDofs dofs, IrkNode node, int num_cells, const Lanes in[],                \
                       Real vector[]) {                                                            \
    for (int lane = 0; lane < num_cells; lane++)                                                   \
      for (int i = 0; i < dofs.count; i++) {                                                       \
        const size_t at = irk_position(dofs, node, i, lane);                                       \
        IRK_UNROLL_A_LITTLE for (int k = 0; k < node.copies * node.num_stages; k++) {              \
          vector[at + k] += LANE(in[k * dofs.count + i], lane);                                    \
        }                                                                                          \
      }                                                                                            \
  }

#endif
