/* Prints the scheduled values of a kernel, or of a plain function, as C expressions. */
#ifndef IRKC_EMIT_FORMULA_H
#define IRKC_EMIT_FORMULA_H

#include "emit/precision.h"
#include "kernel/schedule.h"

typedef struct Formulas {
  Arena *arena;
  const Schedule *schedule;
  const Precision *precision;
  unsigned scope;      /* the loop that is being written */
  int points_per_axis; /* of a product rule */
  const char *(*symbol)(const struct Formulas *formulas, const Expr *e);
  void *context;
} Formulas;

/** A value as the current scope sees it; and the same as lanes, even if it is a scalar. */
const char *formula_value(const Formulas *f, const Expr *e);
const char *formula_lanes(const Formulas *f, const Expr *e);

/** Computes a step that has a variable, which it declares unless that is stored. */
void formula_write_step(const Formulas *f, Writer *w, const Step *step);

/** The step's type, and its variable's name. */
const char *formula_type(const Formulas *f, const Step *step);
const char *formula_variable(const Formulas *f, const Step *step);

/** Where the current scope finds its entry in an array over the loop `scope`. */
const char *formula_index(const Formulas *f, unsigned scope);

/** Whether irk/lane_math.h has this operation in single precision. */
bool formula_has_single_precision(ExprKind kind);

#endif
