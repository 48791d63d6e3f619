/* Pointwise linearisation. An integrand is sum_a f_a v_a over the components and derivatives v_a
 * of the test function, and all matrices and Jacobian actions follow from the same f_a. */
#ifndef IRKC_STAGES_COUPLING_H
#define IRKC_STAGES_COUPLING_H

#include "stages/terms.h"

/** coefficient * test * trial, where `test` and `trial` are symbols; a flux has no trial. */
typedef struct {
  const Expr *test, *trial, *coefficient;
} Coupling;

typedef struct {
  int count;
  Coupling *list;
} Couplings;

/** The nonzero f_a. */
Couplings fluxes_of(Graph *graph, const Expr *integrand);

/** Their Gateaux derivatives in the direction SYMBOL_STATE_CHANGE and SYMBOL_RATE_CHANGE. */
Couplings flux_changes_of(Graph *graph, const Expr *integrand);

/** What the term adds to one of the single-stage matrices. Trials are SYMBOL_STATE_CHANGE, and
 *  couplings with the same trial follow each other. */
Couplings couplings_of(Graph *graph, const Term *term, IrkMatrixKind kind);

/** The integrand that they add up to. */
const Expr *couplings_sum(Graph *graph, const Couplings *couplings);

#endif
