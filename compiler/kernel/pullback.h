/* Rewrites expressions on the reference cell. Afterwards each field is a reference symbol, the
 * geometry is made of inputs, and the "+" side goes unmarked. */
#ifndef IRKC_KERNEL_PULLBACK_H
#define IRKC_KERNEL_PULLBACK_H

#include "kernel/geometry.h"
#include "model/model.h"
#include "symbolic/rewrite.h"

/** Serves all kernels of a model, which share much. */
typedef struct {
  const Model *model;
  Geometry sides[2]; /* "+" and "-" */
  ExprMap image, slopes[3];
} Pullback;

Pullback *pullback_create(const Model *model);

const Expr *pullback(Pullback *p, const Expr *e);

/** The derivative of a pulled-back expression along a reference axis. */
const Expr *pullback_slope(Pullback *p, const Expr *e, int axis);

/** The reference function that an element's map takes to these value_size physical values. */
void pullback_values(Pullback *p, const Element *element, const Expr *const *values,
                     const Expr **reference);

/** The element that a reference symbol is a function of. */
const Element *pullback_element(const Pullback *p, const Symbol *symbol);

/** Whether a reference symbol has one value on the whole cell. */
bool pullback_is_constant(const Pullback *p, const Symbol *symbol);

#endif
