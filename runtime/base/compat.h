/* PETSc from 3.18 on, under one spelling. Every runtime file gets PETSc through this header. */
#ifndef IRK_BASE_COMPAT_H
#define IRK_BASE_COMPAT_H

#include <petscsf.h>
#include <petscsnes.h>

#if PETSC_VERSION_LT(3, 22, 0)
#define PETSC_CURRENT PETSC_DEFAULT
#endif

#if PETSC_VERSION_LT(3, 25, 0)
#define SNES_DIVERGED_FUNCTION_NANORINF SNES_DIVERGED_FNORM_NAN
#endif

/** A function as MatShellSetOperation takes it. Contexts are freed by their owners: the signature
 *  of PETSc's context destructors changes from release to release. */
#define IRK_MAT_OPERATION(function) ((void (*)(void))(function))

#endif
