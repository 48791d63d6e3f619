#include "stepper/method.h"

#include "stepper/lagrange.h"

#include <math.h>

static bool are_distinct(int s, const double *c) {
  for (int i = 0; i < s; i++)
    for (int j = 0; j < i; j++)
      if (fabs(c[i] - c[j]) < IRK_NODE_TOLERANCE) return false;
  return true;
}

void irk_method_analyse(const IrkStepperSpec *spec, IrkMethod *method) {
  const IrkTableau *tableau = &spec->tableau;
  const int s = tableau->num_stages;
  *method = (IrkMethod){.spec = spec, .s = s, .b = tableau->b, .c = tableau->c};
  method->A = irk_square_unpack(s, tableau->A);
  method->invertible = irk_square_invert(s, &method->A, &method->inverse);
  method->coupled = spec->stage_type == IRK_STAGE_DERIV || spec->stage_type == IRK_STAGE_VALUE;
  method->distinct_nodes = are_distinct(s, tableau->c);
  method->keeps_secants =
      spec->stages->solves_for_values || (method->coupled && method->invertible);
  method->has_rates = !method->keeps_secants || method->invertible;
  method->to_rates = method->keeps_secants ? method->inverse : irk_square_identity(s);
  method->to_secants = method->keeps_secants ? irk_square_identity(s) : method->A;
}

int irk_method_find_algebraic(const IrkMethod *method, const IrkSpace *space) {
  for (int field = 0; field < space->spec->num_fields; field++)
    if (irk_method_is_algebraic(method, field)) return field;
  return -1;
}

void irk_method_interpolate(const IrkMethod *method, const IrkSpace *space, const IrkStep *step,
                            double theta, bool consistent, double *out) {
  const int s = method->s;
  double basis[IRK_MAX_STAGES], through_start[IRK_MAX_STAGES], through_stages[IRK_MAX_STAGES];
  irk_lagrange_integrals(s, method->c, theta, basis);
  irk_square_combine(s, basis, &method->to_rates, through_start);
  irk_lagrange_values(s, method->c, theta, basis);
  irk_square_combine(s, basis, &method->to_secants, through_stages);
  for (int dof = 0; dof < space->num_owned; dof++) {
    const bool trusted =
        consistent || !irk_method_is_algebraic(method, irk_space_part_of(space, dof).field);
    const double *weights = trusted ? through_start : through_stages;
    out[dof] = step->from[dof] + step->dt * irk_dot(s, weights, step->slopes + (size_t)dof * s);
  }
}
