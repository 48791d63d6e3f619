/* A host in plain C: its own mesh of the unit square, its own matrix-free solver, and the batched
 * kernels of diffusion.irk. Prints the solution in a corner at t = 1. */
#include "diffusion.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { N = 16, VERTICES = (N + 1) * (N + 1), CELLS = 2 * N * N, CORNERS = 3 * CELLS };
enum { S = diffusion_num_coupled, SIZE = VERTICES * S };

static int vertex_at[CORNERS]; /* [cell][corner], rising within a cell; for CG1 also the dofs */
static double coordinates[CORNERS][2], values[diffusion_num_values];
static const diffusion_cell cells = {.values = values, .coordinates = &coordinates[0][0]};

static void build_mesh(double *u) {
  const int offsets[6] = {0, 1, N + 2, 0, N + 1, N + 2}; /* the two triangles of a square */
  const double pi = acos(-1);
  for (int k = 0; k < CORNERS; k++) {
    const int square = k / 6, lower_left = square / N * (N + 1) + square % N;
    const int vertex = lower_left + offsets[k % 6];
    const int column = vertex % (N + 1), row = vertex / (N + 1);
    vertex_at[k] = vertex;
    coordinates[k][0] = (double)column / N;
    coordinates[k][1] = (double)row / N;
    u[vertex] = cos(pi * coordinates[k][0]) * cos(pi * coordinates[k][1]);
  }
}

/* y = J z; or if z is NULL, the residual. Both at w = 0, which is enough for a linear problem. */
static void apply(const diffusion_step *step, const double *u, const double *z, double *y) {
  static double cell_u[CORNERS], cell_w[CORNERS * S], cell_z[CORNERS * S], cell_y[CORNERS * S];
  for (int k = 0; k < CORNERS * S; k++) {
    cell_u[k / S] = u[vertex_at[k / S]];
    cell_z[k] = z ? z[vertex_at[k / S] * S + k % S] : 0;
    cell_y[k] = 0;
  }
  for (int integral = 0; integral < diffusion_num_integrals; integral++)
    if (z)
      diffusion_action_batch(integral, CELLS, &cells, step, cell_u, cell_w, cell_z, cell_y);
    else
      diffusion_residual_batch(integral, CELLS, &cells, step, cell_u, cell_w, cell_y);
  memset(y, 0, SIZE * sizeof *y);
  for (int k = 0; k < CORNERS * S; k++) y[vertex_at[k / S] * S + k % S] += cell_y[k];
}

static double dot(const double *a, const double *b) {
  double sum = 0;
  for (int k = 0; k < SIZE; k++) sum += a[k] * b[k];
  return sum;
}

/* Solves the stage equations by the minimal residual iteration. Returns whether it converged. */
static bool solve(const diffusion_step *step, const double *u, double *w) {
  double r[SIZE], change[SIZE];
  memset(w, 0, SIZE * sizeof *w);
  apply(step, u, NULL, r);
  const double tolerance = 1e-11, goal = tolerance * tolerance * dot(r, r);
  for (int iteration = 0; iteration < 10000 && dot(r, r) > goal; iteration++) {
    apply(step, u, r, change);
    const double length = dot(change, r) / dot(change, change);
    for (int k = 0; k < SIZE; k++) {
      w[k] -= length * r[k];
      r[k] -= length * change[k];
    }
  }
  return dot(r, r) <= goal;
}

int main(void) {
  double u[VERTICES], w[SIZE];
  build_mesh(u);
  if (diffusion_set_values(values, 1, (const char *[]){"kappa"}, (double[]){0.05})) return 1;
  for (int n = 0; n < 10; n++) {
    const diffusion_step step = {.t = 0.1 * n, .dt = 0.1};
    if (!solve(&step, u, w)) return 1;
    for (int k = 0; k < SIZE; k++) u[k / S] += step.dt * diffusion_update_weights[k % S] * w[k];
  }
  printf("%.15g\n", u[0]);
  return 0;
}
