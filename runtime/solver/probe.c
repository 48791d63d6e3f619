/* The power method on I - B J, from a random vector: what B sees dies out, and the rest stays. The
 * vector's entries are near one and its norm is the largest of them, so that a mode shows whether
 * it covers a few dofs or all. */
#include "solver/probe.h"

#include "base/random.h"

#include <math.h>

enum { FEW_ITERATIONS = 4, MOST_ITERATIONS = 20 };

/* An error this small has died out, and one of which B J gives this share is seen. */
static const double GONE = 0.1;
static const double SEEN = 0.1;
/* Below this share of a random vector's image, an image is all rounding errors. */
static const double ROUNDING = 1e-14;

typedef struct {
  const IrkLayout *layout;
  Mat jacobian;
  Vec error, image, seen;       /* e, J e and B J e */
  double *sizes, *first_images; /* [field] */
} Probe;

static PetscErrorCode start_at_random(const Probe *probe) {
  const IrkLayout *layout = probe->layout;
  const size_t s = layout->num_stages;
  double *e;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayWrite(probe->error, &e));
  for (size_t dof = 0; dof < (size_t)layout->num_owned; dof++)
    for (size_t i = 0; i < s; i++)
      e[dof * s + i] =
          layout->is_fixed[dof] ? 0 : 1 + irk_random(layout->space->global[dof] * s + i) / 2;
  PetscCall(VecRestoreArrayWrite(probe->error, &e));
  PetscFunctionReturn(0);
}

/* sizes[field] = its largest entry; NaN counts as infinite. */
static PetscErrorCode measure_fields(const IrkLayout *layout, Vec vector, double *sizes) {
  const int num_fields = layout->space->spec->num_fields;
  const size_t s = layout->num_stages;
  const double *x;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(sizes, num_fields));
  PetscCall(VecGetArrayRead(vector, &x));
  for (int dof = 0; dof < layout->num_owned; dof++) {
    double *size = &sizes[irk_space_part_of(layout->space, dof).field];
    for (size_t n = dof * s; n < (dof + 1) * s; n++)
      if (!(fabs(x[n]) <= *size)) *size = isnan(x[n]) ? INFINITY : fabs(x[n]);
  }
  PetscCall(VecRestoreArrayRead(vector, &x));
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, sizes, num_fields, MPI_DOUBLE, MPI_MAX, layout->level->comm));
  PetscFunctionReturn(0);
}

/* Multipliers are left out: they follow the other fields, in units of their own. */
static PetscErrorCode measure(const Probe *probe, Vec vector, double *size) {
  const IrkLayout *layout = probe->layout;
  PetscFunctionBeginUser;
  PetscCall(measure_fields(layout, vector, probe->sizes));
  *size = 0;
  for (int f = 0; f < layout->space->spec->num_fields; f++) {
    const IrkFieldTraits *traits = &layout->system->traits[f];
    if (traits->differential || traits->has_diagonal) *size = fmax(*size, probe->sizes[f]);
  }
  PetscFunctionReturn(0);
}

/* An algebraic field may have a null space that the model does not declare. No inverse sees that,
 * and no harm comes of it. */
static PetscErrorCode is_null_vector(const Probe *probe, double size, bool *is_null) {
  const IrkLayout *layout = probe->layout;
  const int num_fields = layout->space->spec->num_fields;
  PetscFunctionBeginUser;
  *is_null = true;
  PetscCall(measure_fields(layout, probe->error, probe->sizes));
  for (int f = 0; f < num_fields; f++)
    if (layout->system->traits[f].differential && probe->sizes[f] > GONE) *is_null = false;
  PetscCall(measure_fields(layout, probe->image, probe->sizes));
  for (int f = 0; f < num_fields; f++)
    if (probe->sizes[f] > ROUNDING * fmax(size, 1) * probe->first_images[f]) *is_null = false;
  PetscFunctionReturn(0);
}

/* e -= B J e */
static PetscErrorCode sweep(const Probe *probe, const IrkMethod *method, void *self) {
  PetscFunctionBeginUser;
  PetscCall(MatMult(probe->jacobian, probe->error, probe->image));
  PetscCall(method->apply(self, probe->image, probe->seen));
  PetscCall(VecAXPY(probe->error, -1, probe->seen));
  if (probe->layout->null_space)
    PetscCall(MatNullSpaceRemove(probe->layout->null_space, probe->error));
  PetscFunctionReturn(0);
}

/* Sets `share` to |B J e| / |e| for the e that stays, or to 1 if none does. */
static PetscErrorCode iterate(const Probe *probe, const IrkMethod *method, void *self,
                              double *share) {
  double size = 0, seen;
  bool is_null;
  PetscFunctionBeginUser;
  *share = INFINITY;
  for (int k = 1; k <= MOST_ITERATIONS; k++) {
    const double last_share = *share;
    PetscCall(sweep(probe, method, self));
    if (k == 1) PetscCall(measure_fields(probe->layout, probe->image, probe->first_images));
    PetscCall(measure(probe, probe->error, &size));
    *share = 1;
    if (size <= GONE || isinf(size)) PetscFunctionReturn(0);
    PetscCall(measure(probe, probe->seen, &seen));
    *share = seen / size;
    const bool settled = *share > SEEN || *share > 0.7 * last_share;
    if (k >= FEW_ITERATIONS && settled) break;
  }
  PetscCall(is_null_vector(probe, size, &is_null));
  if (is_null) *share = 1;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_probe_sight(IrkOperator *op, const IrkMethod *method, void *self,
                               double *sight) {
  Probe probe = {.layout = irk_operator_layout(op), .jacobian = irk_operator_jacobian(op)};
  const int num_fields = probe.layout->space->spec->num_fields;
  double share;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(num_fields, &probe.sizes, num_fields, &probe.first_images));
  PetscCall(irk_operator_create_vector(op, &probe.error));
  PetscCall(irk_operator_create_vector(op, &probe.image));
  PetscCall(irk_operator_create_vector(op, &probe.seen));
  PetscCall(start_at_random(&probe));
  PetscCall(iterate(&probe, method, self, &share));
  *sight = fmin(1, share / SEEN);
  PetscCall(PetscInfo(NULL, "%s sees the share %g of its worst error\n", method->name, share));
  PetscCall(VecDestroy(&probe.error));
  PetscCall(VecDestroy(&probe.image));
  PetscCall(VecDestroy(&probe.seen));
  PetscCall(PetscFree2(probe.sizes, probe.first_images));
  PetscFunctionReturn(0);
}
