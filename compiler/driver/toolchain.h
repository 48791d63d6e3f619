/* What turns emitted C into a program: the C compiler, its flags and the runtime. */
#ifndef IRKC_DRIVER_TOOLCHAIN_H
#define IRKC_DRIVER_TOOLCHAIN_H

#include "base/text.h"

/** Emitted C is always compiled with the first, and with the second unless CFLAGS is set. */
#define REQUIRED_CFLAGS "-std=c11"
#define DEFAULT_CFLAGS "-O2 -march=native -ffp-contract=fast -fno-math-errno"

typedef struct {
  const char *irkc;                  /* this program */
  const char *include_dir, *lib_dir; /* of the runtime; NULL if there is none */
  const char *petsc_cflags;          /* what <irk.h> needs besides */
  const char *cc, *cflags, *mpiexec; /* shell text, as in a Makefile */
} Toolchain;

/** Finds the runtime that belongs to this irkc, be it installed or in its build tree. */
Toolchain toolchain_find(Arena *arena, const char *argv0);

/** Adds all that a program depends on besides its own C: compiler, flags, runtime and processor. */
void toolchain_describe(const Toolchain *toolchain, Text *description);

/** The value of an environment variable, unless it is unset or empty. */
const char *environment_or(const char *name, const char *fallback);

#endif
