/* The inside of an IrkOperator, for the files of this folder. */
#ifndef IRK_OPERATOR_PRIVATE_H
#define IRK_OPERATOR_PRIVATE_H

#include "operator/coupling.h"

/** The pattern and the kept matrices for one choice of rows. */
typedef struct IrkStore IrkStore;

typedef struct IrkSources IrkSources;

struct IrkOperator {
  IrkLayout layout;

  IrkStages stages; /* w is `point`, and times is `times` */
  double *times;
  const double *load;
  IrkSources *sources;
  bool sources_are_current;
  double *point;          /* [local dof][stage]: where the Jacobian is taken */
  double *zero;           /* [local dof]: stands for a missing u */
  double *input, *output; /* [local dof][stage]: for kernels that cannot work in a Vec's array */
  double *value, *rate;   /* [local dof]: the state of one stage */

  /* What the last linearisation saw, to tell what the next one changes. */
  struct {
    bool valid;
    double dt, model_dt;
    double *times;
  } seen;
  PetscInt64 versions[IRK_NUM_MATRICES], jacobian_version;
  PetscInt64 num_invalidations;

  Mat jacobian;
  IrkCoupling *coupling; /* the Jacobian in terms of M, K and G */
  IrkStore *stores[2];   /* by IrkRowSet */

  IrkOperator *coarser;
  Mat prolongation;
  /* In a coarser operator: its own u, and the finer one's counts when it last caught up. */
  double *injected_u;
  PetscInt64 followed_version, followed_invalidations;

  struct {
    PetscLogEvent residual, action, pattern, matrix, assemble, inject;
  } events;
};

/** The residual of the integrals without the unknown, that of the others, or their action. */
typedef enum { IRK_RUN_SOURCES, IRK_RUN_RESIDUAL, IRK_RUN_ACTION } IrkTask;

/** Adds to sum[local dof][stage]. Only the action reads z. */
PetscErrorCode irk_operator_run_kernels(IrkOperator *op, IrkTask task, const IrkStages *stages,
                                        const double *z, double *sum);

/** Adds the load and the sources of the current step to sum[owned dof][stage]. */
PetscErrorCode irk_sources_add(IrkOperator *op, double *sum);

/** Takes NULL. */
PetscErrorCode irk_sources_destroy(IrkSources **sources);

/** y = J z, for the MatShell. */
PetscErrorCode irk_jacobian_multiply(Mat jacobian, Vec z, Vec y);

/** Records a linearisation, whose w is already in op->point. */
PetscErrorCode irk_operator_note_linearisation(IrkOperator *op);

#endif
