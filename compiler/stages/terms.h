/* Integrals that are ready to become kernels: free of Dt, and each with its quadrature degree. */
#ifndef IRKC_STAGES_TERMS_H
#define IRKC_STAGES_TERMS_H

#include "model/model.h"

typedef struct {
  IrkDomain domain;
  int degree; /* a kernel may use a lower one that is exact for its own integrand */
  const Expr *integrand;
  bool differenced; /* the integrand is g, and the stages take g(t_k, U_k) - g(t, u) */
  Span span;
} Term;

typedef struct {
  int count;
  Term *list;
} Terms;

/** The form with its integrals over one domain and of one degree added up. Dt stays. */
Form form_merged(const Model *model, const Form *form);

/** Appends `part`, which is all or some of the integral, unless it is zero. Unless the integral
 *  names a degree, the part takes the estimate for the whole. */
void terms_add(const Model *model, Terms *terms, const Integral *integral, const Expr *part,
               bool differenced);

/** A form as a function of time, state and rate, with Dt by the chain rule. */
Terms terms_of_form(const Model *model, const Form *form);

/** Gives a term of its own to data that is costly to integrate. It is then integrated once a step,
 *  and the rest may do with fewer points. */
Terms terms_with_sources_apart(const Model *model, const Terms *terms);

#endif
