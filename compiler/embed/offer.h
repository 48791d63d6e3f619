/* What a host is offered of a model, and the parts of the header that describe it. */
#ifndef IRKC_EMBED_OFFER_H
#define IRKC_EMBED_OFFER_H

#include "common/cell.h"
#include "embed/template.h"
#include "stages/stages.h"

/** The sums of integrals that a step needs, in the order of their numbers. */
typedef enum { PART_STAGES, PART_UPDATE, PART_IMPLICIT, PART_EXPLICIT, NUM_PARTS } Part;

typedef struct {
  Arena *arena;
  const Model *model;
  const IrkCell *cell;
  const Space *space; /* the unknown's */
  const Stages *stages;
  int first[NUM_PARTS + 1]; /* each part's first integral; then the total */
  IrkDomain *domains;       /* by integral */
  int num_functions;
  int *functions;   /* those of the model that kernels read, the unknown aside */
  bool *reads_slot; /* whether kernels depend on it */
  bool needs_vertex_sizes;
} Offer;

/** Finds the Functions and the slots that the kernels depend on. Returns false after reporting a
 *  number among them that only the runtime could compute. */
bool offer_find_inputs(Offer *offer);

const Space *offer_function_space(const Offer *offer, int function);
int offer_count_dofs(const Space *space);

/** Each fills the holes of its sections of the header. */
void describe_cell(Filling *filling, const Offer *offer);
void describe_dofs(Filling *filling, const Offer *offer);
void describe_constants(Filling *filling, const Offer *offer);
void describe_step(Filling *filling, const Offer *offer);
void describe_integrals(Filling *filling, const Offer *offer);

/** Prints the table $_name[rows][columns], or $_name[columns] if `rows` is zero. */
void print_table(Text *out, const char *type, const char *name, int rows, int columns,
                 const double *entries);

#endif
