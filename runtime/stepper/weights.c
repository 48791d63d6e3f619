#include "stepper/weights.h"

#include <math.h>

/* Below this, relative to its size, a row lies in the span of others. Published tableaux come with
 * as few as eleven digits. */
static const double dependence = 1e-9;

IRK_INLINE void apply(size_t s, const IrkSquare *restrict matrix, size_t count,
                      const double *restrict from, double *restrict to) {
  for (size_t n = 0; n < count; n++)
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++) to[n * s + i] = irk_dot(s, matrix->at[i], from + n * s);
}

void irk_square_apply(size_t s, const IrkSquare *matrix, size_t count, const double *from,
                      double *to) {
  IRK_UNROLL_STAGES(apply, s, matrix, count, from, to);
}

IrkSquare irk_square_identity(int s) {
  IrkSquare identity = {0};
  for (int i = 0; i < s; i++) identity.at[i][i] = 1;
  return identity;
}

IrkSquare irk_square_unpack(int s, const double *rows) {
  IrkSquare matrix = {0};
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++) matrix.at[i][j] = rows[i * s + j];
  return matrix;
}

void irk_square_combine(int s, const double *row, const IrkSquare *matrix, double *out) {
  for (int j = 0; j < s; j++) {
    out[j] = 0;
    for (int k = 0; k < s; k++) out[j] += row[k] * matrix->at[k][j];
  }
}

IrkSquare irk_square_product(int s, const IrkSquare *left, const IrkSquare *right) {
  IrkSquare product = {0};
  for (int i = 0; i < s; i++) irk_square_combine(s, left->at[i], right, product.at[i]);
  return product;
}

/* Column j of the inverse is the solution of matrix x = e_j. */
bool irk_square_invert(int s, const IrkSquare *matrix, IrkSquare *inverse) {
  for (int j = 0; j < s; j++) {
    IrkConditions conditions = {.s = s};
    for (int i = 0; i < s; i++)
      if (irk_conditions_add(&conditions, matrix->at[i], i == j) != IRK_INDEPENDENT) return false;
    for (int i = 0; i < s; i++) inverse->at[i][j] = conditions.solution[i];
  }
  return true;
}

/* Gram-Schmidt, done twice to stay orthogonal. Moving the solution along the new direction leaves
 * the earlier conditions met. */
IrkVerdict irk_conditions_add(IrkConditions *conditions, const double *row, double value) {
  const int s = conditions->s;
  const double missing = value - irk_dot(s, row, conditions->solution);
  double rest[IRK_MAX_STAGES];
  for (int j = 0; j < s; j++) rest[j] = row[j];
  for (int pass = 0; pass < 2; pass++)
    for (int k = 0; k < conditions->rank; k++) {
      const double overlap = irk_dot(s, rest, conditions->basis.at[k]);
      for (int j = 0; j < s; j++) rest[j] -= overlap * conditions->basis.at[k][j];
    }
  const double length = sqrt(irk_dot(s, rest, rest));
  if (conditions->rank == s || length <= dependence * sqrt(irk_dot(s, row, row)))
    return fabs(missing) <= dependence ? IRK_IMPLIED : IRK_CONTRADICTED;
  double *direction = conditions->basis.at[conditions->rank++];
  for (int j = 0; j < s; j++) {
    direction[j] = rest[j] / length;
    conditions->solution[j] += missing / length * direction[j];
  }
  return IRK_INDEPENDENT;
}

void irk_lagrange_values(int s, const double *nodes, double theta, double *values) {
  for (int j = 0; j < s; j++) {
    values[j] = 1;
    for (int m = 0; m < s; m++)
      if (m != j) values[j] *= (theta - nodes[m]) / (nodes[j] - nodes[m]);
  }
}

/* Each polynomial is built in Bernstein form on [0, theta], where its mean is the mean of its
 * coefficients. */
void irk_lagrange_integrals(int s, const double *nodes, double theta, double *integrals) {
  for (int j = 0; j < s; j++) {
    double coefficients[IRK_MAX_STAGES + 1] = {1};
    int degree = 0;
    for (int m = 0; m < s; m++) {
      if (m == j) continue;
      const double gap = nodes[j] - nodes[m];
      const double left = -nodes[m] / gap, right = (theta - nodes[m]) / gap;
      degree++;
      for (int k = degree; k > 0; k--)
        coefficients[k] =
            ((degree - k) * left * coefficients[k] + k * right * coefficients[k - 1]) / degree;
      coefficients[0] *= left;
    }
    integrals[j] = 0;
    for (int k = 0; k < s; k++) integrals[j] += theta * coefficients[k] / s;
  }
}
