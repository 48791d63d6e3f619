/* Writes a kernel's loops, with the signature that irk/kernel.h gives its kind. */
#ifndef IRKC_EMIT_LOOPS_H
#define IRKC_EMIT_LOOPS_H

#include "emit/data.h"
#include "kernel/kernel.h"

/** Returns the function's name, which is "NULL" for no kernel. A matrix kernel numbers its blocks
 *  by pass, and within a pass by output. */
const char *emit_kernel(Emitter *e, const Kernel *kernel, const char *stem);

/** Whether the kernel can be written in single precision. */
bool kernel_has_single_precision(const Kernel *kernel);

#endif
