/* Looking up a Constant, a Function or a monitor by the name that the model gave it. */
#ifndef IRK_STEPPER_NAMES_H
#define IRK_STEPPER_NAMES_H

#include "base/compat.h"

#include <irk/descriptor.h>

typedef enum { IRK_NAMED_CONSTANT, IRK_NAMED_FUNCTION, IRK_NAMED_MONITOR } IrkNamedKind;

/** The index into the model's list of that kind. An unknown name is an error that lists the known
 *  ones. */
PetscErrorCode irk_names_find(MPI_Comm comm, const IrkModel *model, IrkNamedKind kind,
                              const char *name, int *index);

#endif
