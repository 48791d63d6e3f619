// A host in C++: Newton's method with a banded matrix and Dirichlet data, on the kernels of
// fisher.irk, one cell at a time. Prints the solution at x = 0 and t = 2.
#include "fisher.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <vector>

namespace {

// A cell has n dofs, and a step s stages. Vectors of stages are ordered [dof][stage].
constexpr int cells = 40, n = fisher_num_dofs, s = fisher_num_coupled, band = n * s;
constexpr int dofs = cells * (n - 1) + 1, size = dofs * s;
constexpr double left = -10, h = 0.5;
using Vector = std::vector<double>;

double front(double x, double t) {
  return std::pow(1 + std::exp(x / std::sqrt(6) - 5 * t / 6), -2);
}

// Dofs go from left to right: a vertex, the inside of a cell, the next vertex.
int global_dof(int cell, int local) {
  const fisher_dof &dof = fisher_dofs[local];
  return dof.entity_dim == 0 ? (cell + dof.entity) * (n - 1) : cell * (n - 1) + 1 + dof.index;
}

// One Newton step's equations, J correction = r.
struct System {
  std::vector<Vector> J{size, Vector(size)};
  Vector r = Vector(size);

  void add_cell(int cell, const double *values, const fisher_step &step, const Vector &u,
                const Vector &w) {
    const double ends[] = {left + cell * h, left + (cell + 1) * h};
    const fisher_cell data = {values, ends, nullptr, nullptr, {0, 0}, 0};
    int rows[band];
    double cell_u[n], cell_w[band], cell_r[band] = {}, cell_J[band * band] = {};
    for (int k = 0; k < band; k++) {
      rows[k] = global_dof(cell, k / s) * s + k % s;
      cell_u[k / s] = u[rows[k] / s];
      cell_w[k] = w[rows[k]];
    }
    for (int integral = 0; integral < fisher_num_integrals; integral++) {
      fisher_residual(integral, &data, &step, cell_u, cell_w, cell_r);
      fisher_jacobian(integral, &data, &step, cell_u, cell_w, cell_J);
    }
    for (int i = 0; i < band; i++) {
      r[rows[i]] += cell_r[i];
      for (int j = 0; j < band; j++) J[rows[i]][rows[j]] += cell_J[i * band + j];
    }
  }

  // Replaces a row by a Dirichlet condition.
  void fix(int row, double residual) {
    std::fill(J[row].begin(), J[row].end(), 0);
    J[row][row] = 1;
    r[row] = residual;
  }

  // Gaussian elimination within the band; r becomes the solution.
  void solve() {
    for (int k = 0; k < size; k++)
      for (int i = k + 1, end = std::min(k + band, size); i < end; i++) {
        const double factor = J[i][k] / J[k][k];
        for (int j = k; j < end; j++) J[i][j] -= factor * J[k][j];
        r[i] -= factor * r[k];
      }
    for (int k = size - 1; k >= 0; k--) {
      for (int j = k + 1; j < std::min(k + band, size); j++) r[k] -= J[k][j] * r[j];
      r[k] /= J[k][k];
    }
  }
};

// One Newton step on the stage values w. Returns its largest entry.
double correct(const double *values, const fisher_step &step, const Vector &u, Vector &w) {
  System system;
  for (int cell = 0; cell < cells; cell++) system.add_cell(cell, values, step, u, w);
  for (int i = 0; i < s; i++) {
    const double time = step.t + fisher_c[i] * step.dt;
    system.fix(i, w[i] - front(left, time));
    system.fix(size - s + i, w[size - s + i] - front(left + cells * h, time));
  }
  system.solve();
  double largest = 0;
  for (int k = 0; k < size; k++) {
    w[k] -= system.r[k];
    if (std::isnan(w[k])) throw std::runtime_error("a stage value is not a number");
    largest = std::max(largest, std::abs(system.r[k]));
  }
  return largest;
}

void advance(const double *values, const fisher_step &step, Vector &u) {
  constexpr double tolerance = 1e-12;
  constexpr int max_iterations = 20;
  Vector w(size);
  for (int k = 0; k < size; k++) w[k] = u[k / s];
  for (int iteration = 1; correct(values, step, u, w) > tolerance; iteration++)
    if (iteration == max_iterations) throw std::runtime_error("Newton's method did not converge");
  const Vector start = u;
  for (int k = 0; k < size; k++) u[k / s] += fisher_update_weights[k % s] * (w[k] - start[k / s]);
}

} // namespace

int main() {
  std::array<double, fisher_num_values> values;
  fisher_set_values(values.data(), 0, nullptr, nullptr);
  Vector u(dofs);
  for (int cell = 0; cell < cells; cell++)
    for (int k = 0; k < n; k++)
      u[global_dof(cell, k)] = front(left + (cell + fisher_dofs[k].point[0]) * h, 0);
  constexpr double dt = 0.25, end = 2;
  for (int step = 0; step * dt < end; step++) advance(values.data(), {step * dt, dt, 0}, u);
  std::printf("%.15g\n", u[dofs / 2]);
}
