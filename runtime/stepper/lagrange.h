/* The polynomials that interpolate at the stages' times. */
#ifndef IRK_STEPPER_LAGRANGE_H
#define IRK_STEPPER_LAGRANGE_H

#include "base/square.h"

/** The Lagrange polynomials of s distinct nodes at theta, and their integrals from 0 to theta. */
void irk_lagrange_values(int s, const double *nodes, double theta, double *values);
void irk_lagrange_integrals(int s, const double *nodes, double theta, double *integrals);

#endif
