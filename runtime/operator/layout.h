/* A system on one level: its sizes, the dofs that it leaves alone and the constants that it cannot
 * see. Functions that return an error code are collective. */
#ifndef IRK_OPERATOR_LAYOUT_H
#define IRK_OPERATOR_LAYOUT_H

#include "operator/level.h"

/** The dofs that a solve leaves as they are, and the fields that it finds up to a constant. */
typedef struct {
  int num_conditions;
  const IrkCondition *conditions; /* only their parts and markers are read */
  int num_frozen_fields;
  const int *frozen_fields;
  int num_null_fields;
  const int *null_fields;
} IrkConstraints;

/** What never changes in an operator. */
typedef struct {
  IrkLevel *level;
  const IrkSystem *system;
  IrkSpace *space;
  int num_stages;
  int num_owned, num_local; /* dofs of one stage */
  int num_ranks;
  IrkConstraints constraints;
  const bool *is_fixed; /* [local dof]: whether it is constrained */
  int num_fixed;
  const int *fixed; /* the constrained local dofs, rising */
  /* For each null field that is not frozen and each stage, its normalised constant; or NULL. The
   * Jacobian carries it, and the residual is made orthogonal to it. */
  MatNullSpace null_space;
} IrkLayout;

/** The level, the system and the arrays in `constraints` (NULL: none) are borrowed for good. */
PetscErrorCode irk_layout_build(IrkLevel *level, const IrkSystem *system,
                                const IrkConstraints *constraints, IrkLayout *layout);
PetscErrorCode irk_layout_free(IrkLayout *layout);

/** Its null space for vectors [dof][columns], or NULL. The caller destroys it. */
PetscErrorCode irk_layout_create_null_space(const IrkLayout *layout, int columns,
                                            MatNullSpace *null_space);

/** A MatShell on vectors [dof][columns]. */
PetscErrorCode irk_layout_create_shell(const IrkLayout *layout, int columns, void *context,
                                       PetscErrorCode (*multiply)(Mat, Vec, Vec), Mat *shell);

/** Whether the system is one that the stepper solves in every step, unlike a projection. */
bool irk_layout_is_stepped(const IrkLayout *layout);

/** Copies the rows of the constrained owned dofs between two arrays [dof][columns]. */
void irk_layout_copy_fixed(const IrkLayout *layout, int columns, const double *from, double *to);

#endif
