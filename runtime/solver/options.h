/* A model's solver_parameters in PETSc's options database. */
#ifndef IRK_SOLVER_OPTIONS_H
#define IRK_SOLVER_OPTIONS_H

#include "base/compat.h"

#include <irk/descriptor.h>

enum { IRK_OPTION_NAME_SIZE = 512 };

typedef struct {
  IrkOptions options;
  char *prefix;   /* never NULL */
  bool *inserted; /* [option]: false where the command line had it first */
} IrkSettings;

/** Enters each option that the database does not hold yet. `prefix` may be NULL. */
PetscErrorCode irk_settings_publish(IrkOptions options, const char *prefix, IrkSettings *settings);

/** Takes them out again, so that no later solver inherits them. */
PetscErrorCode irk_settings_withdraw(IrkSettings *settings);

/** Whether the database has this key under the prefix or, if the key ends in '_', any that starts
 *  so. Asking does not count as reading. */
PetscErrorCode irk_settings_have(const IrkSettings *settings, const char *key, bool *found);

PetscErrorCode irk_settings_warn_of_unread(const IrkSettings *settings, MPI_Comm comm);

#endif
