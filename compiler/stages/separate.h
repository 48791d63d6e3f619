/* Data that splits as g(t) h(x) needs integrating only once. */
#ifndef IRKC_STAGES_SEPARATE_H
#define IRKC_STAGES_SEPARATE_H

#include "stages/terms.h"

/** Each product costs the runtime a vector. */
enum { MAX_PRODUCTS = 4 };

typedef struct {
  const Expr *amplitude; /* of t and the model's scalars */
  const Expr *shape;     /* free of t */
} Product;

typedef struct {
  int count;
  Product list[MAX_PRODUCTS];
} Products;

/** The term's integrand as a sum of products; none if it is no such sum, or reads the unknown or
 *  the step size. */
Products separate_term(const Model *model, const Term *term);

#endif
