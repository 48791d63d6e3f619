/* Decides which values get a variable, and in which loop. */
#ifndef IRKC_KERNEL_SCHEDULE_H
#define IRKC_KERNEL_SCHEDULE_H

#include "kernel/place.h"

typedef struct {
  const Expr *node;
  unsigned place;
  unsigned scope; /* the place, but that points are only ever visited within a batch of cells */
  int uses;
  bool escapes; /* it is used in another scope */
  int variable; /* its number; -1 if it is written out where it is used */
  int size;     /* in operations, as written out */
} Step;

typedef struct {
  int count;
  Step *steps; /* a value comes after those that it needs */
  ExprMap by_node;
} Schedule;

/** The roots are used in the scope `innermost`. */
Schedule schedule_create(Graph *graph, Places *places, ExprList roots, unsigned innermost);

const Step *schedule_step(const Schedule *schedule, const Expr *e);

/** Whether the variable is an array, filled in a loop of its own and read in later ones. */
bool step_is_stored(const Step *step);

#endif
