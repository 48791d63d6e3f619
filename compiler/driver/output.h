/* Writing the emitted files where the user asked, and over none of the user's own. */
#ifndef IRKC_DRIVER_OUTPUT_H
#define IRKC_DRIVER_OUTPUT_H

#include "driver/command.h"
#include "driver/toolchain.h"

/** The name, without its folder, of the header that goes with the output. */
const char *output_header_name(Arena *arena, const Command *command);

/** Returns false after reporting an error. */
bool output_write(Arena *arena, const Command *command, const Toolchain *toolchain,
                  const Model *model, const Emitted *emitted);

#endif
