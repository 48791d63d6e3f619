/* The Makefile that goes beside the emitted C. */
#ifndef IRKC_DRIVER_MAKEFILE_H
#define IRKC_DRIVER_MAKEFILE_H

#include "driver/command.h"
#include "driver/toolchain.h"

/** Writes it beside `source`, unless the folder has one that irkc did not write or that was edited
 *  since. Returns false after reporting an error. */
bool makefile_write(Arena *arena, const Command *command, const Toolchain *toolchain,
                    const char *source);

#endif
