/* Moves numbers between the global arrays and a batch's lanes. Each kind of move is a function of
 * its own that kernels share, to spare the C compiler. */
#ifndef IRKC_EMIT_MOVES_H
#define IRKC_EMIT_MOVES_H

#include "emit/frame.h"

/** Declares and loads the nodes, offsets and sizes that the pointwise part reads. */
void moves_load_cell_inputs(Frame *f);

/** The dofs of one coordinate of a map that is not affine. Returns their array. */
const char *moves_gather_offsets(Frame *f, const Operand *input);

/** As IrkNode. */
typedef struct {
  int copies, num_stages;
} Node;

/** `vector` holds doubles, unless it is `in_kernel_precision`. */
void moves_gather(Frame *f, const Operand *operand, Node node, bool in_kernel_precision,
                  const char *vector, const char *array);
void moves_scatter(Frame *f, const Operand *operand, Node node, const char *array,
                   const char *vector);

#endif
