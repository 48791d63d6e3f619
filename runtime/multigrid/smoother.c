/* Chebyshev's iteration on the pencil over its diagonal. A complex mode is divided by its complex
 * diagonal, which leaves its spectrum close to the positive axis, so real coefficients serve. */
#include "multigrid/grid.h"

#include "common/clones.h"

#include <math.h>

enum { BLOCK_DOFS = 64, MAX_BLOCK = BLOCK_DOFS * IRK_MAX_STAGES };

/* The iteration damps the eigenvalues from highest / range(degree) up to SAFETY * highest. */
static const double SAFETY = 1.1, NARROW = 1.6;

static double range(int degree) { return 1 + 0.3 * degree * degree; }

/* Returns whether all entries have an inverse. */
static bool invert_diagonal(IrkGrid *grid) {
  const IrkShifts *shifts = &grid->shifts;
  const int s = shifts->num_columns;
  bool sound = true;
  for (size_t dof = 0; dof < (size_t)grid->num_owned; dof++) {
    if (grid->is_fixed[dof]) continue;
    const double mass = grid->diagonal[2 * dof];
    const double stiffness = (double)shifts->stiffness * grid->diagonal[2 * dof + 1];
    float *inverse = grid->inverse + dof * s;
    for (int i = 0; i < s; i++) {
      const bool paired = i < 2 * shifts->num_pairs;
      const double re = shifts->shifts[i] * mass + stiffness;
      const double im = paired ? shifts->shifts[i + 1] * mass : 0, square = re * re + im * im;
      sound = sound && square > 1e-60 && square < 1e60;
      inverse[i] = (float)(re / square);
      if (paired) inverse[++i] = (float)(-im / square);
    }
  }
  return sound;
}

/* Where the spectrum is narrow, as that of multilinear elements on good cells is, three steps do. A
 * higher degree leaves more of it to the smoother. */
static int choose_degree(const IrkGrid *grid) {
  int degree = grid->layout || grid->highest > NARROW ? 4 : 3;
  for (int f = 0; grid->layout && f < grid->space->spec->num_fields; f++)
    degree = PetscMax(degree, 2 * grid->space->spec->fields[f].element->degree - 2);
  return degree;
}

PetscErrorCode irk_smoother_prepare(IrkGrid *grid, const IrkShifts *shifts, bool *sound) {
  PetscFunctionBeginUser;
  /* The bound is that of the real pencils |shift| M + dt K. */
  grid->shifts = *shifts;
  grid->shifts.num_pairs = 0;
  for (int i = 0; i < 2 * shifts->num_pairs; i++)
    grid->shifts.shifts[i] = irk_shifts_modulus(shifts, i);
  int invertible = invert_diagonal(grid);
  PetscCall(irk_spectrum_estimate(grid));
  grid->degree = choose_degree(grid);
  grid->shifts = *shifts;
  if (shifts->num_pairs && !invert_diagonal(grid)) invertible = false;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &invertible, 1, MPI_INT, MPI_LAND, grid->comm));
  if (!invertible || !(grid->highest > 0)) *sound = false;
  PetscFunctionReturn(0);
}

/* step = keep step + gain inverse residual; solution += step.
 *
 * The columns of all dofs are one flat array, so that the loop fills the widest vectors whatever
 * their number. Two tables of ones and zeros say which entries are real and imaginary parts. */
IRK_CLONES static void relax(IrkGrid *grid, float keep, float gain) {
  const size_t s = grid->shifts.num_columns, block = BLOCK_DOFS * s, count = grid->num_owned * s;
  float is_real[MAX_BLOCK], is_imaginary[MAX_BLOCK];
  for (size_t n = 0; n < block; n += s)
    for (int i = 0; i < (int)s; i++) {
      const bool paired = i < 2 * grid->shifts.num_pairs;
      is_real[n + i] = (float)(paired && i % 2 == 0);
      is_imaginary[n + i] = (float)(paired && i % 2 == 1);
    }
  for (size_t first = 0; first < count; first += block) {
    const float *a = grid->inverse + first, *r = grid->residual + first;
    float *step = grid->step + first, *solution = grid->solution + first;
    const ptrdiff_t length = (ptrdiff_t)PetscMin(block, count - first);
#pragma omp simd
    for (ptrdiff_t n = 0; n < length; n++) {
      const float product = (1 - is_imaginary[n]) * a[n] * r[n] - is_real[n] * a[n + 1] * r[n + 1] +
                            is_imaginary[n] * a[n - 1] * r[n] + is_imaginary[n] * a[n] * r[n - 1];
      step[n] = keep * step[n] + gain * product;
      solution[n] += step[n];
    }
  }
}

PetscErrorCode irk_smoother_apply(IrkGrid *grid) {
  const int s = grid->shifts.num_columns;
  const double high = SAFETY * grid->highest, low = grid->highest / range(grid->degree);
  const double centre = (high + low) / 2, radius = (high - low) / 2;
  double rho = radius / centre, keep = 0, gain = 1 / centre;
  PetscFunctionBeginUser;
  for (int k = 1; k <= grid->degree; k++) {
    PetscCall(irk_halo_collect(grid->halo, s, grid->residual));
    relax(grid, (float)keep, (float)gain);
    if (k == grid->degree) break;
    PetscCall(irk_halo_update(grid->halo, s * sizeof(float), grid->step));
    PetscCall(irk_grid_subtract(grid, grid->step));
    const double next_rho = 1 / (2 * centre / radius - rho);
    keep = next_rho * rho;
    gain = 2 * next_rho / radius;
    rho = next_rho;
  }
  PetscFunctionReturn(0);
}
