/* Moves numbers between global arrays and lanes. Names that end in _f are in single precision.
 *
 *   irk_gather, irk_gather_rounded    read a vector's dofs; the second rounds doubles to floats
 *   irk_scatter                       adds to them, for the first num_cells lanes
 *   irk_column, irk_difference        read a cell's geometry
 *
 * Those here move one number at a time, and serve where lane_chunks.h has no faster ones. */
#ifndef IRK_LANE_DOFS_H
#define IRK_LANE_DOFS_H

#include <irk/lane_chunks.h>

#ifndef IRK_NUM_CHUNKS

#define IRK_DEFINE_GATHER(name, Source, Lanes, LANE, lanes)                                        \
  IRK_INLINE void name(IrkDofs dofs, IrkNode node, const Source vector[], Lanes out[]) {           \
    for (int lane = 0; lane < (lanes); lane++)                                                     \
      for (int i = 0; i < dofs.count; i++) {                                                       \
        const size_t at = irk_position(dofs, node, i, lane);                                       \
        IRK_UNROLL for (int k = 0; k < node.copies * node.num_stages; k++) {                       \
          LANE(out[k * dofs.count + i], lane) = vector[at + k];                                    \
        }                                                                                          \
      }                                                                                            \
  }

IRK_DEFINE_GATHER(irk_gather, double, IrkLanes, IRK_LANE, IRK_LANES)
IRK_DEFINE_GATHER(irk_gather_f, float, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)
IRK_DEFINE_GATHER(irk_gather_rounded, double, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)
IRK_DEFINE_SCATTER(IRK_INLINE, irk_scatter, double, IrkLanes, IRK_LANE)
IRK_DEFINE_SCATTER(IRK_INLINE, irk_scatter_f, float, IrkFloatLanes, IRK_FLOAT_LANE)

#define IRK_DEFINE_COLUMNS(f, Lanes, LANE, lanes)                                                  \
  IRK_INLINE Lanes irk_column##f(IrkRows rows, int k) {                                            \
    Lanes column;                                                                                  \
    for (int lane = 0; lane < (lanes); lane++)                                                     \
      LANE(column, lane) = rows.rows[lane * rows.pitch + k];                                       \
    return column;                                                                                 \
  }                                                                                                \
  IRK_INLINE Lanes irk_difference##f(IrkRows rows, int k, int origin) {                            \
    Lanes column;                                                                                  \
    for (int lane = 0; lane < (lanes); lane++)                                                     \
      LANE(column, lane) =                                                                         \
          rows.rows[lane * rows.pitch + k] - rows.rows[lane * rows.pitch + origin];                \
    return column;                                                                                 \
  }

IRK_DEFINE_COLUMNS(, IrkLanes, IRK_LANE, IRK_LANES)
IRK_DEFINE_COLUMNS(_f, IrkFloatLanes, IRK_FLOAT_LANE, IRK_FLOAT_LANES)

#endif

#endif
