#include "solver/anderson.h"

#include "common/clones.h"

#include <math.h>

enum { DEPTH = 4, SLOTS = DEPTH + 1, CHUNK = 1024 };

/* A difference is left out if less than this share of its square is new. */
static const double LEAST_NOVELTY = 1e-5;

/* The slots form a ring. The newest holds the last f and, in place of dG, the last step less f;
 * adding the next f to each, with the right sign, completes the differences. */
struct IrkAnderson {
  const IrkLayout *layout;
  size_t length;
  int count;                    /* corrections since the restart */
  double unit;                  /* the first one's largest entry, which keeps the floats in range */
  float *weights;               /* [dof][stage]; NULL if there is one field */
  float *dF[SLOTS], *dG[SLOTS]; /* dF is weighted */
  double gram[SLOTS][SLOTS];
};

PetscErrorCode irk_anderson_create(const IrkLayout *layout, IrkAnderson **anderson) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(anderson));
  IrkAnderson *a = *anderson;
  a->layout = layout;
  a->length = (size_t)layout->num_owned * layout->num_stages;
  if (layout->space->spec->num_fields > 1) PetscCall(PetscMalloc1(a->length, &a->weights));
  for (int n = 0; n < SLOTS; n++)
    PetscCall(PetscMalloc2(a->length, &a->dF[n], a->length, &a->dG[n]));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_anderson_destroy(IrkAnderson **anderson) {
  IrkAnderson *a = *anderson;
  PetscFunctionBeginUser;
  if (!a) PetscFunctionReturn(0);
  for (int n = 0; n < SLOTS; n++) PetscCall(PetscFree2(a->dF[n], a->dG[n]));
  PetscCall(PetscFree(a->weights));
  PetscCall(PetscFree(*anderson));
  PetscFunctionReturn(0);
}

void irk_anderson_restart(IrkAnderson *anderson) { anderson->count = 0; }

/* The slot of the given age; 0 is that of the current correction. */
static int slot(const IrkAnderson *a, int age) { return (a->count - age) % SLOTS; }

static PetscErrorCode begin(IrkAnderson *a, const IrkGauge *gauge, Vec f) {
  PetscFunctionBeginUser;
  PetscCall(VecNorm(f, NORM_INFINITY, &a->unit));
  if (a->unit == 0) a->unit = 1;
  if (a->weights) irk_gauge_weights(gauge, a->weights);
  PetscFunctionReturn(0);
}

IRK_INLINE double dot(int count, const float *x, const float *y) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int n = 0; n < count; n++) sum += x[n] * y[n];
  return sum;
}

/* Stores f and completes the last differences. products[age][k] is the product of the slot of
 * that age with f (k = 0) and with the last dF (k = 1). */
IRK_CLONES static void record(IrkAnderson *a, int depth, const double *f, double products[][2]) {
  const double scale = 1 / a->unit;
  for (size_t first = 0; first < a->length; first += CHUNK) {
    const int count = (int)PetscMin(CHUNK, a->length - first);
    float *now = a->dF[slot(a, 0)] + first;
    for (int n = 0; n < count; n++) now[n] = (float)(scale * f[first + n]);
    if (depth > 0) {
      float *dG = a->dG[slot(a, 1)] + first;
      for (int n = 0; n < count; n++) dG[n] += now[n];
    }
    if (a->weights) {
      for (int n = 0; n < count; n++) now[n] *= a->weights[first + n];
    }
    if (depth == 0) continue;
    float *last = a->dF[slot(a, 1)] + first;
    for (int n = 0; n < count; n++) last[n] = now[n] - last[n];
    for (int age = 0; age <= depth; age++) {
      const float *dF = a->dF[slot(a, age)] + first;
      products[age][0] += dot(count, dF, now);
      products[age][1] += dot(count, dF, last);
    }
  }
}

/* Solves the normal equations by Cholesky's method, youngest first, so that it is the older of two
 * nearly dependent differences that is left out. */
static void least_squares(const IrkAnderson *a, int depth, double products[][2], double *gamma) {
  double L[SLOTS][SLOTS] = {{0}};
  for (int j = 1; j <= depth; j++) {
    const double *column = a->gram[slot(a, j)];
    double pivot = column[slot(a, j)];
    for (int k = 1; k < j; k++) pivot -= L[j][k] * L[j][k];
    if (!(pivot > LEAST_NOVELTY * column[slot(a, j)])) continue;
    L[j][j] = sqrt(pivot);
    for (int i = j + 1; i <= depth; i++) {
      L[i][j] = column[slot(a, i)];
      for (int k = 1; k < j; k++) L[i][j] -= L[i][k] * L[j][k];
      L[i][j] /= L[j][j];
    }
    gamma[j] = products[j][0];
    for (int k = 1; k < j; k++) gamma[j] -= L[j][k] * gamma[k];
    gamma[j] /= L[j][j];
  }
  for (int j = depth; j >= 1; j--) {
    if (L[j][j] == 0) continue;
    for (int i = j + 1; i <= depth; i++) gamma[j] -= L[i][j] * gamma[i];
    gamma[j] /= L[j][j];
  }
}

IRK_CLONES static void combine(IrkAnderson *a, int depth, const double *gamma, double *f) {
  const double unit = a->unit;
  for (size_t first = 0; first < a->length; first += CHUNK) {
    const int count = (int)PetscMin(CHUNK, a->length - first);
    float *change = a->dG[slot(a, 0)] + first;
    for (int n = 0; n < count; n++) change[n] = 0;
    for (int age = 1; age <= depth; age++) {
      const float *dG = a->dG[slot(a, age)] + first;
      const float weight = (float)gamma[age];
      for (int n = 0; n < count; n++) change[n] -= weight * dG[n];
    }
    for (int n = 0; n < count; n++) f[first + n] += unit * change[n];
  }
}

PetscErrorCode irk_anderson_accelerate(IrkAnderson *anderson, const IrkGauge *gauge, Vec f) {
  IrkAnderson *a = anderson;
  const int depth = PetscMin(a->count, DEPTH);
  double products[SLOTS][2] = {{0}};
  double gamma[SLOTS] = {0};
  double *entries;
  PetscFunctionBeginUser;
  if (a->count == 0) PetscCall(begin(a, gauge, f));
  PetscCall(VecGetArray(f, &entries));
  record(a, depth, entries, products);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, products, 2 * SLOTS, MPI_DOUBLE, MPI_SUM,
                             a->layout->level->comm));
  for (int age = 1; age <= depth; age++)
    a->gram[slot(a, 1)][slot(a, age)] = a->gram[slot(a, age)][slot(a, 1)] = products[age][1];
  least_squares(a, depth, products, gamma);
  combine(a, depth, gamma, entries);
  PetscCall(VecRestoreArray(f, &entries));
  a->count++;
  PetscFunctionReturn(0);
}
