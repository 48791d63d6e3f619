/* A kernel while it is being written: its text so far, its arrays and its points. */
#ifndef IRKC_EMIT_FRAME_H
#define IRKC_EMIT_FRAME_H

#include "emit/formula.h"
#include "kernel/operand.h"

typedef struct {
  Emitter *emitter;
  Arena *arena;
  const Kernel *kernel;
  const Precision *precision;
  const IrkCell *cell;
  Formulas formulas;
  Writer body;
  Items declared; /* the arrays and dof runs that all of a batch's code shares */
  long size;      /* an upper bound on the vectors on the stack, callees included */
} Frame;

Frame *frame_create(Emitter *e, const Kernel *kernel);

/** Declares an array of lanes on a writer of this kernel, or of a function that it calls. */
void frame_array(Frame *f, Writer *w, const char *name, int count);

/** As IrkContraction. */
typedef struct {
  int outer, rows, columns, inner;
  bool add;
} Contraction;

void write_contraction(const Frame *f, Writer *w, Contraction shape, const char *table,
                       const char *in, const char *out);

/** Whether this is the first time that the name is asked for. */
bool frame_is_new(Frame *f, const char *name);

/** The points of the rule in the cell; on facets, those of one facet. [point][axis] */
const double *frame_points(const Frame *f, int facet);

/** A reference symbol of the operand at the first of those points: [point][function]. */
const double *frame_tabulate(const Frame *f, const Operand *operand, const Expr *symbol, int facet,
                             int num_points);

/** How many sets of points there are: one for each facet, or one for the cell. */
int frame_num_point_sets(const Frame *f);

#endif
