/* A model's run-time scalars, and the user's settings of its Constants. */
#ifndef IRK_STEPPER_SCALARS_H
#define IRK_STEPPER_SCALARS_H

#include "base/compat.h"

#include <irk/descriptor.h>

/** What a user's setting of a slot replaces. */
typedef enum {
  IRK_SETTING_NONE,
  IRK_SETTING_FIRST, /* its first value, which the model may go on to change */
  IRK_SETTING_ALL    /* every value that the model gives it */
} IrkSettingKind;

typedef struct {
  IrkSettingKind kind;
  double value;
} IrkSetting;

typedef struct {
  MPI_Comm comm;
  const IrkModel *model;
  double *values;       /* [slot] */
  IrkSetting *settings; /* [slot] */
  double *measured;     /* [set-up action]: what it assembled or evaluated; NaN until it has run */
} IrkScalars;

PetscErrorCode irk_scalars_create(MPI_Comm comm, const IrkModel *model, IrkScalars *scalars);
PetscErrorCode irk_scalars_destroy(IrkScalars *scalars);

/** The value that an IRK_COMPUTE action gives its slot. */
double irk_scalars_compute(const IrkScalars *scalars, const IrkAction *action);

/** The Constant of that name, which must have `size` entries. */
PetscErrorCode irk_scalars_find(const IrkScalars *scalars, const char *name, int size,
                                const IrkConstant **constant);

/** Records a setting, and gives every slot the value that set-up would now leave in it. */
PetscErrorCode irk_scalars_set(IrkScalars *scalars, const IrkConstant *constant,
                               IrkSettingKind kind, const double *values);

/** Refuses the Constant's setting if the values from before it made another mesh. */
PetscErrorCode irk_scalars_check_mesh(const IrkScalars *scalars, const IrkConstant *constant,
                                      const double *before);

#endif
