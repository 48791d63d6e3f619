/* `irkc run`: build the program unless the cache has it, and become it. */
#ifndef IRKC_DRIVER_RUN_H
#define IRKC_DRIVER_RUN_H

#include "driver/command.h"
#include "driver/toolchain.h"

/** The name under which the emitted source must include its header. */
#define RUN_HEADER "model.h"

/** Returns only after an error, which it has reported. */
void run_program(Arena *arena, const Command *command, const Toolchain *toolchain,
                 const Emitted *emitted);

#endif
