/* Sums of integrals. An integrand is checked against its measure as the two are joined, so that an
 * error points at the term that is at fault. */
#ifndef IRKC_MODEL_FORMS_H
#define IRKC_MODEL_FORMS_H

#include "model/interpreter.h"

typedef struct {
  int count;
  Term *list;
} Terms;

const Sum *sum_of_term(Interpreter *in, Term term);
const Sum *sum_add(Interpreter *in, const Sum *a, const Sum *b);

/** A copy of the terms, in their order; and the sum of some. */
Terms sum_terms(Interpreter *in, const Sum *sum);
const Sum *sum_of_terms(Interpreter *in, Terms terms);

/** integrand * measure, and factor * form for a factor made of numbers and Constants. */
const Sum *sum_integrate(Interpreter *in, Value integrand, const Sum *measure);
const Sum *sum_scale(Interpreter *in, Value factor, const Sum *form);

/** The integrand as its measure needs it: under dS, continuous values get the side "+". */
const Expr *check_integrand(Interpreter *in, const Expr *integrand, IrkMeasure measure, Span span);

/** dx, ds or dS over the whole mesh. */
const Sum *measure_create(Interpreter *in, IrkMeasure measure);

/** One integral for each domain and degree, and none that is zero. */
Form form_merge(Interpreter *in, Terms terms);

/** Records the assembly of a form without a test function, and returns its slot. */
const Expr *form_assemble(Interpreter *in, const Sum *form);

#endif
