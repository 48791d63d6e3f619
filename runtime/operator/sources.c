/* The terms of the residual that do not depend on the unknown. One that is an amplitude in time
 * times a shape in space is integrated once; any other, once a step. */
#include "operator/private.h"

#include "operator/form.h"

struct IrkSources {
  int num_shapes;
  const IrkProduct **products;  /* [shape] */
  double *shapes;               /* [shape][local dof] */
  double *weights;              /* [shape][stage], for this step */
  double *others;               /* [local dof][stage], for this step; NULL if there are none */
  PetscInt64 num_invalidations; /* of the operator, when the shapes were integrated */
};

static PetscErrorCode create_sources(IrkOperator *op) {
  const IrkSystem *system = op->layout.system;
  const size_t n = op->layout.num_local, s = op->layout.num_stages;
  bool has_others = false;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(&op->sources));
  IrkSources *self = op->sources;
  self->num_invalidations = -1;
  for (int k = 0; k < system->num_integrals; k++) {
    self->num_shapes += system->integrals[k].num_products;
    has_others |= system->integrals[k].residual && !system->integrals[k].action;
  }
  PetscCall(PetscMalloc3(self->num_shapes, &self->products, self->num_shapes * n, &self->shapes,
                         self->num_shapes * s, &self->weights));
  if (has_others) PetscCall(PetscMalloc1(n * s, &self->others));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_sources_destroy(IrkSources **sources) {
  PetscFunctionBeginUser;
  if (!*sources) PetscFunctionReturn(0);
  PetscCall(PetscFree3((*sources)->products, (*sources)->shapes, (*sources)->weights));
  PetscCall(PetscFree((*sources)->others));
  PetscCall(PetscFree(*sources));
  PetscFunctionReturn(0);
}

static PetscErrorCode integrate_shapes(IrkOperator *op) {
  IrkSources *self = op->sources;
  const IrkSystem *system = op->layout.system;
  const IrkState state = {.u = op->zero};
  const size_t n = op->layout.num_local;
  size_t shape = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(self->shapes, self->num_shapes * n));
  for (int k = 0; k < system->num_integrals; k++) {
    const IrkSystemIntegral *integral = &system->integrals[k];
    for (int p = 0; p < integral->num_products; p++, shape++) {
      const IrkForm form = {1, &(IrkIntegral){integral->domain, integral->products[p].shape}};
      self->products[shape] = &integral->products[p];
      PetscCall(irk_form_add(op->layout.level, &form, &state, self->shapes + shape * n));
    }
  }
  self->num_invalidations = op->num_invalidations;
  PetscFunctionReturn(0);
}

/* Equation i has F_i for derivatives, and sum_k dt L_ik F_k for values. */
static void weigh_shape(const IrkOperator *op, const IrkProduct *product, double *weights) {
  const IrkSystem *system = op->layout.system;
  const int s = system->num_stages;
  for (int i = 0; i < s; i++) weights[i] = 0;
  for (int k = 0; k < s; k++) {
    const double amplitude = product->amplitude(op->layout.level->data.values, op->times[k]);
    for (int i = 0; i < s; i++) {
      const double share =
          system->solves_for_values ? op->stages.dt * system->L[i * s + k] : i == k;
      if (share != 0) weights[i] += share * amplitude;
    }
  }
}

static PetscErrorCode begin_step(IrkOperator *op) {
  IrkSources *self = op->sources;
  const size_t s = op->layout.num_stages;
  PetscFunctionBeginUser;
  if (self->num_invalidations != op->num_invalidations) PetscCall(integrate_shapes(op));
  for (int shape = 0; shape < self->num_shapes; shape++)
    weigh_shape(op, self->products[shape], self->weights + shape * s);
  if (self->others) {
    PetscCall(PetscArrayzero(self->others, op->layout.num_local * s));
    PetscCall(irk_operator_run_kernels(op, IRK_RUN_SOURCES, &op->stages, NULL, self->others));
  }
  op->sources_are_current = true;
  PetscFunctionReturn(0);
}

static void add_array(size_t count, const double *term, double *sum) {
  for (size_t k = 0; term && k < count; k++) sum[k] += term[k];
}

PetscErrorCode irk_sources_add(IrkOperator *op, double *sum) {
  const size_t num_owned = op->layout.num_owned, s = op->layout.num_stages;
  PetscFunctionBeginUser;
  if (!op->sources) PetscCall(create_sources(op));
  if (!op->sources_are_current) PetscCall(begin_step(op));
  const IrkSources *self = op->sources;
  add_array(num_owned * s, op->load, sum);
  add_array(num_owned * s, self->others, sum);
  for (size_t n = 0; n < (size_t)self->num_shapes; n++) {
    const double *shape = self->shapes + n * op->layout.num_local, *weights = self->weights + n * s;
    for (size_t i = 0; i < s; i++) {
      const double weight = weights[i];
      for (size_t dof = 0; dof < num_owned; dof++) sum[dof * s + i] += weight * shape[dof];
    }
  }
  PetscFunctionReturn(0);
}
