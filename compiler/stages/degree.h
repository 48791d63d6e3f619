/* How accurate a quadrature rule an integrand needs. */
#ifndef IRKC_STAGES_DEGREE_H
#define IRKC_STAGES_DEGREE_H

#include "model/model.h"

/** UFL's estimate, raised for the Jacobian of cells that are not affine. Unless the integrand is a
 *  polynomial it is capped at 40, 30 or 20 in one, two or three dimensions. */
int degree_estimate(const Model *model, const Expr *integrand);

/** Whether a rule can be exact: the integrand is a polynomial on affine cells. */
bool degree_is_finite(const Model *model, const Expr *integrand);

/** `degree`, or a lower one if that is exact too. */
int degree_needed(const Model *model, const Expr *integrand, int degree);

#endif
