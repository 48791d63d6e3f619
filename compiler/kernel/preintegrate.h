/* If a kernel is linear in its inputs, with coefficients that are the same at all points of a cell,
 * the sums over the points can be done now. What is left is a small matrix for each pair of an
 * output's and an input's entries. */
#ifndef IRKC_KERNEL_PREINTEGRATE_H
#define IRKC_KERNEL_PREINTEGRATE_H

#include "kernel/kernel.h"

/** If that is possible and saves work, fills the pass's pairs and values, and the inputs. */
void preintegrate(Kernel *kernel, Pass *pass);

#endif
