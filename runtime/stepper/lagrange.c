#include "stepper/lagrange.h"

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
