/* Coupled stages extrapolate the polynomial through the last step's start and stage values, which
 * for a collocation method is its collocation polynomial. In Newton's form, with the latest node
 * first, each term estimates the error of the sum before it. Each field stops at its smallest term,
 * so that a transient or an inconsistent initial pressure is not extrapolated at high degree.
 *
 * The stages of other methods lie on no smooth curve, but their errors recur from step to step, so
 * each takes the slope that it had last time. */
#include "stepper/predictor.h"

#include <math.h>

enum { MAX_NODES = IRK_MAX_STAGES + 1 };

typedef struct {
  int count;
  double nodes[MAX_NODES];                       /* falling, in units of the last step */
  double differences[MAX_NODES][IRK_MAX_STAGES]; /* the divided ones, as weights of its secants */
} NewtonForm;

/* The stage with the largest node below `bound`; -1 for the step's start; -2 for neither. */
static int latest_before(const IrkMethod *method, double bound) {
  int latest = -2;
  bound -= IRK_NODE_TOLERANCE;
  for (int i = 0; i < method->s; i++)
    if (method->c[i] < bound && (latest < 0 || method->c[i] > method->c[latest])) latest = i;
  if (bound > 0 && (latest < 0 || method->c[latest] < -IRK_NODE_TOLERANCE)) return -1;
  return latest;
}

static NewtonForm newton_form(const IrkMethod *method) {
  NewtonForm form = {0};
  for (int stage = latest_before(method, INFINITY); stage >= -1; form.count++) {
    form.nodes[form.count] = stage < 0 ? 0 : method->c[stage];
    if (stage >= 0) form.differences[form.count][stage] = 1;
    stage = latest_before(method, form.nodes[form.count]);
  }
  for (int order = 1; order < form.count; order++)
    for (int m = form.count - 1; m >= order; m--)
      for (int j = 0; j < method->s; j++)
        form.differences[m][j] = (form.differences[m][j] - form.differences[m - 1][j]) /
                                 (form.nodes[m] - form.nodes[m - order]);
  return form;
}

/* Adds the squares of the m-th divided differences to squares[field][m]. */
IRK_INLINE void add_squares(size_t s, const NewtonForm *restrict form, const IrkSpace *space,
                            const double *restrict secants, double (*restrict squares)[MAX_NODES]) {
  for (int dof = 0; dof < space->num_owned; dof++) {
    double *sums = squares[irk_space_part_of(space, dof).field];
#pragma GCC unroll 4
    for (size_t m = 1; m <= s; m++) {
      const double difference = irk_dot(s, form->differences[m], secants + dof * s);
      sums[m] += difference * difference;
    }
  }
}

/* The degree with the least error at theta. The term after the last follows its trend. */
static int best_degree(const NewtonForm *form, const double *squares, double theta) {
  const int top = form->count - 1;
  if (top < 2) return top;
  double terms[MAX_NODES + 1], product = 1;
  for (int m = 1; m <= top; m++) {
    product *= fabs(theta - form->nodes[m - 1]);
    terms[m] = sqrt(squares[m]) * product;
  }
  terms[top + 1] = terms[top - 1] > 0 ? terms[top] * terms[top] / terms[top - 1] : terms[top];
  int best = 0;
  for (int degree = 1; degree <= top; degree++)
    if (terms[degree + 1] < terms[best + 1]) best = degree;
  return best;
}

/* Row i gives the polynomial at the new stage i, in units of the new step. */
static IrkSquare extrapolation(const IrkMethod *method, const NewtonForm *form, int degree,
                               double ratio) {
  IrkSquare weights = {0};
  for (int i = 0; i < method->s; i++) {
    double product = 1 / ratio;
    for (int m = 0; m <= degree; m++) {
      for (int j = 0; j < method->s; j++) weights.at[i][j] += product * form->differences[m][j];
      product *= 1 + method->c[i] * ratio - form->nodes[m];
    }
  }
  return weights;
}

/* The weights, by field, give secants from the last step's start, so that moves to the new one. */
IRK_INLINE void fill_secants(size_t s, const IrkSquare *restrict weights, const IrkSpace *space,
                             const IrkStep *past, const IrkStep *step) {
  const double per_step = 1 / step->dt, *restrict before = past->slopes;
  double *restrict secants = step->slopes;
  for (int dof = 0; dof < space->num_owned; dof++) {
    const IrkSquare *own = &weights[irk_space_part_of(space, dof).field];
    const double shift = (past->from[dof] - step->from[dof]) * per_step;
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++)
      secants[dof * s + i] = shift + irk_dot(s, own->at[i], before + dof * s);
  }
}

static PetscErrorCode extrapolate(const IrkMethod *method, const IrkSpace *space,
                                  const IrkStep *past, const IrkStep *step) {
  const size_t s = method->s;
  const int num_fields = space->spec->num_fields;
  const double ratio = step->dt / past->dt;
  const NewtonForm form = newton_form(method);
  double(*squares)[MAX_NODES];
  IrkSquare *weights;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(num_fields, &squares, num_fields, &weights));
  IRK_UNROLL_STAGES(add_squares, s, &form, space, past->slopes, squares);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, squares, num_fields * MAX_NODES, MPI_DOUBLE, MPI_SUM,
                             space->mesh->comm));
  for (int f = 0; f < num_fields; f++)
    weights[f] = extrapolation(method, &form, best_degree(&form, squares[f], 1 + ratio), ratio);
  IRK_UNROLL_STAGES(fill_secants, s, weights, space, past, step);
  PetscCall(PetscFree2(squares, weights));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_predict_slopes(const IrkMethod *method, const IrkSpace *space,
                                  const IrkStep *past, const IrkStep *step) {
  PetscFunctionBeginUser;
  if (method->coupled && method->keeps_secants)
    PetscCall(extrapolate(method, space, past, step));
  else
    PetscCall(PetscArraycpy(step->slopes, past->slopes, (size_t)space->num_owned * method->s));
  PetscFunctionReturn(0);
}
