#include "common/bernstein.h"

#include <stddef.h>

static const int no_derivatives[3] = {0, 0, 0};

static int binomial(int n, int k) {
  int product = 1;
  for (int i = 1; i <= k; i++) product = product * (n - k + i) / i;
  return product;
}

int irk_bernstein_count(const IrkCell *cell, int degree) {
  if (cell->simplex) return binomial(degree + cell->dim, cell->dim);
  return (degree + 1) * (degree + 1) * (cell->dim == 3 ? degree + 1 : 1);
}

/* De Casteljau's recurrence raises the degree by values, and (B^n_a)' = n (B^n-1_a-1 - B^n-1_a)
 * raises it by derivatives. */
static void evaluate_on_interval(int degree, int derivative, double x, double *values) {
  values[0] = derivative > degree ? 0 : 1;
  for (int n = 1; n <= degree; n++) {
    const bool differentiate = n > degree - derivative;
    const double up = differentiate ? n : x, stay = differentiate ? -n : 1 - x;
    values[n] = up * values[n - 1];
    for (int a = n - 1; a > 0; a--) values[a] = up * values[a - 1] + stay * values[a];
    values[0] *= stay;
  }
}

static void evaluate_on_box(int dim, int degree, const int *derivatives, const double *point,
                            double *values) {
  int count = 1;
  values[0] = 1;
  for (int axis = 0; axis < dim; axis++, count *= degree + 1) {
    double line[IRK_MAX_DEGREE + 1];
    evaluate_on_interval(degree, derivatives[axis], point[axis], line);
    for (int a = degree; a >= 0; a--)
      for (int i = 0; i < count; i++) values[a * count + i] = line[a] * values[i];
  }
}

/* With p_k = L^k / k! for each barycentric coordinate L, a polynomial is n! times a product of p's,
 * and dp_k/dL = p_k-1. This adds one term of Leibniz's rule, in which coordinate i has been
 * differentiated lowered[i] times; the last coordinate is 1 - X - Y - Z. */
static void add_simplex_term(int dim, int degree, double powers[4][IRK_MAX_DEGREE + 1],
                             const int lowered[4], double weight, double *values) {
  for (int c = 0; c <= (dim == 3 ? degree : 0); c++)
    for (int b = 0; b + c <= degree; values += degree - b - c + 1, b++) {
      if (b < lowered[1] || c < lowered[2]) continue;
      const double outer = weight * powers[1][b - lowered[1]] * powers[2][c - lowered[2]];
      const int last = degree - b - c - lowered[3];
      for (int a = lowered[0]; a <= last; a++)
        values[a] += outer * powers[0][a - lowered[0]] * powers[3][last - a];
    }
}

static void evaluate_on_simplex(const IrkCell *cell, int degree, const int *d, const double *point,
                                double *values) {
  const double z = cell->dim == 3 ? point[2] : 0;
  const double barycentric[4] = {point[0], point[1], z, 1 - point[0] - point[1] - z};
  double powers[4][IRK_MAX_DEGREE + 1] = {{1}, {1}, {1}, {1}}, factorial = 1;
  for (int k = 1; k <= degree; k++) {
    factorial *= k;
    for (int i = 0; i < 4; i++) powers[i][k] = powers[i][k - 1] * barycentric[i] / k;
  }
  const int count = irk_bernstein_count(cell, degree);
  for (int n = 0; n < count; n++) values[n] = 0;
  const int dz = cell->dim == 3 ? d[2] : 0;
  if (d[0] + d[1] + dz > degree) return;
  for (int i = 0; i <= d[0]; i++)
    for (int j = 0; j <= d[1]; j++)
      for (int k = 0; k <= dz; k++) {
        const int lowered[4] = {d[0] - i, d[1] - j, dz - k, i + j + k};
        const double weight = factorial * binomial(d[0], i) * binomial(d[1], j) * binomial(dz, k);
        add_simplex_term(cell->dim, degree, powers, lowered, lowered[3] % 2 ? -weight : weight,
                         values);
      }
}

void irk_bernstein_evaluate(const IrkCell *cell, int degree, const int *derivatives,
                            const double *point, double *values) {
  if (!derivatives) derivatives = no_derivatives;
  if (cell->box)
    evaluate_on_box(cell->dim, degree, derivatives, point, values);
  else
    evaluate_on_simplex(cell, degree, derivatives, point, values);
}

static void combine(int num_rows, int count, const double *coefficients, const double *polynomials,
                    double *values) {
  for (int row = 0; row < num_rows; row++, coefficients += count) {
    double sum = 0;
    for (int n = 0; n < count; n++) sum += coefficients[n] * polynomials[n];
    values[row] = sum;
  }
}

void irk_element_evaluate_factors(const IrkElement *element, int derivative, double x,
                                  double *values) {
  double polynomials[IRK_MAX_DEGREE + 1];
  evaluate_on_interval(element->degree, derivative, x, polynomials);
  combine(element->degree + 1, element->degree + 1, element->coefficients, polynomials, values);
}

static void evaluate_lattice(const IrkElement *element, int dim, const int *derivatives,
                             const double *point, double *values) {
  double factors[3][IRK_MAX_DEGREE + 1] = {{1}, {1}, {1}};
  for (int axis = 0; axis < dim; axis++)
    irk_element_evaluate_factors(element, derivatives[axis], point[axis], factors[axis]);
  const int n = element->degree + 1;
  for (int i = 0; i < element->num_functions; i++) {
    const int position = element->lattice[i];
    values[i] =
        factors[0][position % n] * factors[1][position / n % n] * factors[2][position / n / n];
  }
}

void irk_element_evaluate(const IrkElement *element, const int *derivatives, const double *point,
                          double *values) {
  const IrkCell *cell = irk_cell(element->cell);
  if (element->lattice) {
    evaluate_lattice(element, cell->dim, derivatives ? derivatives : no_derivatives, point, values);
    return;
  }
  double polynomials[IRK_MAX_BERNSTEIN];
  irk_bernstein_evaluate(cell, element->span_degree, derivatives, point, polynomials);
  combine(element->num_functions * element->value_size,
          irk_bernstein_count(cell, element->span_degree), element->coefficients, polynomials,
          values);
}

int irk_jet_count(int dim, int order) { return binomial(order + dim, dim); }

void irk_jet_derivatives(int dim, int number, int derivatives[3]) {
  /* Among the derivatives of one order, those along the later axes are again in graded order. */
  int orders[4] = {0};
  for (int axis = 0; axis < dim; axis++) {
    while (irk_jet_count(dim - axis, orders[axis]) <= number) orders[axis]++;
    if (orders[axis] > 0) number -= irk_jet_count(dim - axis, orders[axis] - 1);
  }
  for (int axis = 0; axis < 3; axis++) derivatives[axis] = orders[axis] - orders[axis + 1];
}

void irk_element_evaluate_jets(const IrkElement *element, const double *point, double *jets) {
  const int dim = irk_cell(element->cell)->dim, count = irk_jet_count(dim, element->jet_order);
  double values[IRK_MAX_ELEMENT_VALUES];
  for (int number = 0; number < count; number++) {
    int derivatives[3];
    irk_jet_derivatives(dim, number, derivatives);
    irk_element_evaluate(element, derivatives, point, values);
    for (int row = 0; row < element->num_functions * element->value_size; row++)
      jets[row * count + number] = values[row];
  }
}
