#include "base/square.h"

#include <math.h>

/* Below this, relative to its size, a row lies in the span of others. Published tableaux come with
 * as few as eleven digits. */
static const double DEPENDENCE = 1e-9;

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

IrkSquare irk_square_scale(int s, double factor, const IrkSquare *matrix) {
  IrkSquare scaled = {0};
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++) scaled.at[i][j] = factor * matrix->at[i][j];
  return scaled;
}

IrkSquare irk_square_transpose(int s, const IrkSquare *matrix) {
  IrkSquare transpose = {0};
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++) transpose.at[i][j] = matrix->at[j][i];
  return transpose;
}

bool irk_square_is_identity(int s, const IrkSquare *matrix) {
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++)
      if (matrix->at[i][j] != (i == j)) return false;
  return true;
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
  if (conditions->rank == s || length <= DEPENDENCE * sqrt(irk_dot(s, row, row)))
    return fabs(missing) <= DEPENDENCE ? IRK_IMPLIED : IRK_CONTRADICTED;
  double *direction = conditions->basis.at[conditions->rank++];
  for (int j = 0; j < s; j++) {
    direction[j] = rest[j] / length;
    conditions->solution[j] += missing / length * direction[j];
  }
  return IRK_INDEPENDENT;
}
